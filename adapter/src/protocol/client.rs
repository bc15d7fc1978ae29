//! What a client says of itself in `initialize`: what it can do, how it counts, and how it names files.

use super::requests::Lenient;
use crate::File;
use dap::requests::PathFormat;
use dap::types::{BreakpointLocation, Source};
use janus_syntax::{Columns, Lines, Position, TextRange, TextSize};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Client {
    #[serde(rename = "clientID")]
    id: Lenient<KnownClient>,
    lines_start_at1: Lenient<bool>,
    columns_start_at1: Lenient<bool>,
    path_format: Lenient<PathFormat>,
    supports_progress_reporting: Lenient<bool>,
    supports_invalidated_event: Lenient<bool>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum KnownClient {
    VsCode,
    Neovim,
    Dape,
}

impl Client {
    pub(crate) fn shows_progress(&self) -> bool {
        self.supports_progress_reporting.0 == Some(true)
    }

    pub(crate) fn can_invalidate(&self) -> bool {
        self.supports_invalidated_event.0 == Some(true)
    }

    /// If it may, VS Code often leaves a false "Load More Stack Frames" row. It pages a deep stack anyway.
    pub(crate) fn may_delay_frames(&self) -> bool {
        self.id.0 != Some(KnownClient::VsCode)
    }

    /// Our Neovim plugin writes the step number beside the description of a stop.
    pub(crate) fn shows_step_itself(&self) -> bool {
        self.id.0 == Some(KnownClient::Neovim)
    }

    /// The known clients count the `start` of a completion from 0, whatever they have said of columns.
    pub(crate) fn completion_start(&self, column: u32) -> u32 {
        if self.id.0.is_some() { column } else { column + self.first_column() }
    }

    /// A line of the client's, counted from 0.
    pub(crate) fn line(&self, line: i64) -> u32 {
        from_zero(line, self.first_line())
    }

    /// A column of the client's, counted from 0.
    pub(crate) fn column(&self, column: i64) -> u32 {
        from_zero(column, self.first_column())
    }

    pub(crate) fn offset(&self, lines: &Lines, line: i64, column: i64) -> TextSize {
        lines.offset(Position { line: self.line(line), column: self.column(column) }, Columns::Utf16)
    }

    pub(crate) fn range(&self, lines: &Lines, range: TextRange) -> BreakpointLocation {
        let (start, end) =
            (lines.position(range.start(), Columns::Utf16), lines.position(range.end(), Columns::Utf16));
        BreakpointLocation {
            line: (start.line + self.first_line()).into(),
            column: Some((start.column + self.first_column()).into()),
            end_line: Some((end.line + self.first_line()).into()),
            end_column: Some((end.column + self.first_column()).into()),
        }
    }

    pub(crate) fn source(&self, file: &File) -> Source {
        let path = if matches!(self.path_format.0, Some(PathFormat::Uri)) { &file.uri } else { &file.path };
        Source { name: Some(file.name.clone()), path: Some(path.clone()), ..Source::default() }
    }

    fn first_line(&self) -> u32 {
        if self.lines_start_at1.0 == Some(false) { 0 } else { 1 }
    }

    fn first_column(&self) -> u32 {
        if self.columns_start_at1.0 == Some(false) { 0 } else { 1 }
    }
}

fn from_zero(number: i64, first: u32) -> u32 {
    number.saturating_sub(first.into()).clamp(0, u32::MAX.into()) as u32
}
