//! Problems in a program's text. `docs/diagnostics.md` explains each code.

use crate::{TextRange, TextSize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub range: TextRange,
    pub message: String,
    pub related: Vec<(TextRange, String)>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// In order of position, and disjoint.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Severity {
    Error,
    Warning,
}

macro_rules! codes {
    ($($severity:ident $name:ident $text:literal,)*) => {
        /// The kind of a diagnostic. Its name never changes, since users filter by it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code { $($name,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$name => $text,)* }
            }

            fn severity(self) -> Severity {
                match self { $(Code::$name => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    Error Syntax "syntax",
    Error Unclosed "unclosed",
    Error PlainAssignment "plain-assignment",
    Error PastedCharacter "pasted-character",
    Error KeywordCase "keyword-case",
    Error OtherDialect "other-dialect",
    Error Unsupported "unsupported",
    Error SourceLimit "source-limit",
    Error UndefinedProcedure "undefined-procedure",
    Error DuplicateProcedure "duplicate-procedure",
    Error UndeclaredVariable "undeclared-variable",
    Error DuplicateVariable "duplicate-variable",
    Error MisplacedDeclaration "misplaced-declaration",
    Error InvalidMain "invalid-main",
    Error SelfReference "self-reference",
    Error AliasedArguments "aliased-arguments",
    Error TypeMismatch "type-mismatch",
    Error ArgumentCount "argument-count",
    Error ArraySize "array-size",
    Error IndexOutOfRange "index-out-of-range",
    Error MissingDelocal "missing-delocal",
    Error DelocalMismatch "delocal-mismatch",
    Error PrintfFormat "printf-format",
    Error ConstantChanged "constant-changed",
    Warning InvalidOverride "invalid-override",
    Warning Precedence "precedence",
    Warning LiteralRange "literal-range",
    Warning ConstantFrom "constant-from",
    Warning ConstantUntil "constant-until",
    Warning Contradiction "contradiction",
    Warning ImpossibleDelocal "impossible-delocal",
    Warning EndlessIterate "endless-iterate",
    Warning Unused "unused",
    Warning TooManyDiagnostics "too-many-diagnostics",
    Error NotText "not-text",
    Warning Misleading "misleading",
    Error UndefinedType "undefined-type",
    Error UndefinedField "undefined-field",
    Error InvalidDefinition "invalid-definition",
    Warning InvalidClause "invalid-clause",
}

impl Diagnostic {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        Diagnostic { code, range, message: message.into(), related: Vec::new(), fixes: Vec::new() }
    }

    pub fn with_related(mut self, range: TextRange, message: impl Into<String>) -> Self {
        self.related.push((range, message.into()));
        self
    }

    pub fn with_fix(mut self, title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        self.fixes.push(Fix { title: title.into(), edits: edits.into_iter().collect() });
        self
    }

    /// Offers to put `text` in the place of what the diagnostic points at.
    pub fn with_replacement(self, text: &str) -> Self {
        let edit = Edit::replace(self.range, text);
        self.with_fix(format!("Replace with `{text}`"), [edit])
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}

impl Edit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Self {
        Edit { range, text: text.into() }
    }

    pub fn insert(offset: TextSize, text: impl Into<String>) -> Self {
        Edit::replace(TextRange::empty(offset), text)
    }

    /// Adds a line after the one that holds `after`, indented like the line that holds `like`.
    /// Where more code follows on that line, the new text goes between.
    pub fn line_after(source: &str, after: TextSize, like: TextSize, line: &str) -> Self {
        let rest = crate::lines::first_line(&source[usize::from(after)..]);
        let code = rest.trim_start();
        if !(code.is_empty() || code.starts_with("//") || code.starts_with([';', '#'])) {
            return Edit::insert(after, format!(" {line}"));
        }
        let indentation = crate::lines::indentation(source, like);
        Edit::insert(after + TextSize::of(rest), format!("{}{indentation}{line}", crate::line_ending(source)))
    }
}
