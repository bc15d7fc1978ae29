//! The client's way of counting lines and columns, and of naming files.

use janus_syntax::{Columns, Lines, Position, TextRange, TextSize};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Default)]
pub(super) struct Coordinates {
    lines_from_zero: bool,
    columns_from_zero: bool,
    uses_uris: bool,
}

impl Coordinates {
    pub(super) fn of(initialize: &Value) -> Coordinates {
        Coordinates {
            lines_from_zero: initialize["linesStartAt1"] == false,
            columns_from_zero: initialize["columnsStartAt1"] == false,
            uses_uris: initialize["pathFormat"] == "uri",
        }
    }

    pub(super) fn line(self, client_line: i64) -> u32 {
        from_zero(client_line, self.lines_from_zero)
    }

    pub(super) fn column(self, client_column: i64) -> u32 {
        from_zero(client_column, self.columns_from_zero)
    }

    pub(super) fn client_column(self, column: u32) -> u32 {
        column + u32::from(!self.columns_from_zero)
    }

    pub(super) fn offset(self, lines: &Lines, line: i64, column: i64) -> TextSize {
        lines.offset(Position { line: self.line(line), column: self.column(column) }, Columns::Utf16)
    }

    /// Adds `line`, `column`, `endLine` and `endColumn` to an object.
    pub(super) fn locate(self, mut object: Value, lines: &Lines, range: TextRange) -> Value {
        for (offset, [line, column]) in
            [(range.start(), ["line", "column"]), (range.end(), ["endLine", "endColumn"])]
        {
            let position = lines.position(offset, Columns::Utf16);
            object[line] = (position.line + u32::from(!self.lines_from_zero)).into();
            object[column] = self.client_column(position.column).into();
        }
        object
    }

    pub(super) fn source(self, path: &Path) -> Value {
        let uri = url::Url::from_file_path(path).ok().filter(|_| self.uses_uris);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        json!({"name": name, "path": uri.map_or_else(|| path.to_string_lossy().into_owned(), String::from)})
    }
}

fn from_zero(number: i64, starts_at_zero: bool) -> u32 {
    number.saturating_sub(i64::from(!starts_at_zero)).clamp(0, u32::MAX.into()) as u32
}

/// A path or a `file:` URI.
pub(super) fn path(text: &str) -> PathBuf {
    let from_uri = url::Url::parse(text)
        .ok()
        .filter(|url| url.scheme() == "file")
        .and_then(|url| url.to_file_path().ok());
    from_uri.unwrap_or_else(|| text.into())
}

/// One form for all spellings of a file: links, `..`, and the case of a drive letter.
pub(super) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
