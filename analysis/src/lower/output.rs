//! `print`, `printf`, `show`, `write` and `error`.

use super::Lowerer;
use super::fields::Resolved;
use super::places::Shape;
use crate::{Access, Action, Expr, ExprKind, Operand, Piece, wording};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, SyntaxKind, Width};

impl Lowerer<'_> {
    pub(super) fn failure(&mut self, node: &ast::ErrorStmt) -> Option<Action> {
        match node.arg_list() {
            Some(list) => self.sole_string(&list, "error").map(Action::Fail),
            None => Some(Action::Fail(node.token(SyntaxKind::Ident)?.text().to_owned())),
        }
    }

    pub(super) fn print(&mut self, node: &ast::PrintStmt, keyword: SyntaxKind) -> Option<Vec<Piece>> {
        match keyword {
            SyntaxKind::WriteKw => {
                Some(vec![Piece::Value(Operand::Value(self.expression(node.written(), self.ints)))])
            }
            SyntaxKind::PrintKw => Some(vec![Piece::Text(self.sole_string(&node.arg_list()?, "print")?)]),
            SyntaxKind::ShowKw => self.show(&node.arg_list()?),
            SyntaxKind::PrintfKw => self.printf(&node.arg_list()?),
            other => self.unknown_token(other, node.range()),
        }
    }

    fn sole_string(&mut self, list: &ast::ArgList, keyword: &str) -> Option<String> {
        if let [only] = &list.arguments().collect::<Vec<_>>()[..]
            && let Some((text, _)) = self.text(only)
        {
            return Some(text);
        }
        self.resolve_quietly(list.syntax());
        let hint = if keyword == "print" { "; for values, use `printf` or `show`" } else { "" };
        let message = format!("`{keyword}` takes one string{hint}");
        self.wrong_count(list, Diagnostic::new(Code::TypeMismatch, list.range(), message));
        None
    }

    fn show(&mut self, list: &ast::ArgList) -> Option<Vec<Piece>> {
        let places: Vec<Option<Piece>> = list.arguments().map(|node| self.shown(&node)).collect();
        if places.is_empty() {
            let error = Diagnostic::new(Code::ArgumentCount, list.range(), "`show` needs a variable");
            self.wrong_count(list, error);
        }
        let mut pieces = Vec::new();
        for place in places {
            if !pieces.is_empty() {
                pieces.push(Piece::Text(", ".to_owned()));
            }
            pieces.push(place?);
        }
        Some(pieces)
    }

    fn shown(&mut self, node: &ast::Expr) -> Option<Piece> {
        let Some(place) = self.as_place(node) else {
            return self.place_of(node, Access::Read, "a variable", |_| true).map(Piece::Named);
        };
        Some(match self.resolve(&place, Access::Read)? {
            Resolved::Plain(place) => Piece::Named(place),
            Resolved::Record(record) => Piece::NamedRecord(record),
        })
    }

    fn printf(&mut self, list: &ast::ArgList) -> Option<Vec<Piece>> {
        let mut arguments = list.arguments();
        let first = arguments.next();
        let values: Vec<ast::Expr> = arguments.collect();
        let text = first.as_ref().and_then(|first| self.text(first)).map(|(text, _)| text);
        let format = match Format::for_values(text, values.len()) {
            Ok(format) => format,
            Err(message) => {
                self.check_operands(&values);
                let range = first.as_ref().map_or(list.range(), AstNode::range);
                self.wrong_count(list, Diagnostic::new(Code::PrintfFormat, range, message));
                return None;
            }
        };
        let mut pieces = Vec::new();
        for ((before, conversion), value) in format.conversions.into_iter().zip(&values) {
            pieces.push(Piece::Text(before));
            pieces.push(self.formatted(value, conversion));
        }
        pieces.push(Piece::Text(format.tail));
        Some(pieces)
    }

    fn formatted(&mut self, node: &ast::Expr, conversion: Conversion) -> Piece {
        match conversion {
            Conversion::Truth => return Piece::Truth(self.expression(Some(node.clone()), self.ints)),
            Conversion::Characters if let Some((text, _)) = self.text(node) => return Piece::Text(text),
            Conversion::Characters | Conversion::Integer | Conversion::Array | Conversion::Stack => {}
        }
        let operand = self.operand(node);
        let shape = match &operand {
            Operand::Place(place) => self.shape(place),
            // A place that did not resolve has its error already.
            Operand::Value(_) if self.as_place(node).is_some() => return Piece::Value(operand),
            Operand::Value(_) => Shape::Int,
        };
        let (fits, purpose) = match conversion {
            Conversion::Integer | Conversion::Truth => (shape.may_be_int(), "`%d` prints an integer"),
            Conversion::Array => (shape.may_be_array(), "`%a` prints an array"),
            Conversion::Characters => (shape.may_be_array(), "`%s` prints an array of `char`"),
            Conversion::Stack => (shape == Shape::Stack, "`%t` prints a stack"),
        };
        if !fits {
            let message = format!("{purpose}, but {} is {}", self.quote(node.range()), shape.noun());
            self.error(Code::PrintfFormat, node.range(), message);
        }
        let Operand::Place(place) = operand else { return Piece::Value(operand) };
        let (width, range) = (self.width(&place), place.range);
        if fits && conversion == Conversion::Characters {
            if width != Width::CHAR || matches!(self.shape(&place), Shape::Array(Some([_, _, ..]))) {
                let message =
                    format!("`%s` prints one row of `char`, which {} is not; use `%a`", self.quote(range));
                self.error(Code::PrintfFormat, range, message);
            }
            return Piece::Characters(place);
        }
        // As a place, a `bool` would print as a word.
        if conversion == Conversion::Integer && width == Width::BOOL {
            return Piece::Value(Operand::Value(Expr { kind: ExprKind::Load(place), width, range }));
        }
        Piece::Value(Operand::Place(place))
    }
}

#[derive(Default)]
struct Format {
    /// Each with the text before it.
    conversions: Vec<(String, Conversion)>,
    tail: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Conversion {
    Truth,
    Characters,
    Integer,
    Array,
    Stack,
}

impl Format {
    fn for_values(text: Option<String>, given: usize) -> Result<Format, String> {
        let format = Format::parse(&text.ok_or("`printf` needs a format string first")?)?;
        if format.conversions.len() != given {
            let wanted = wording::count(format.conversions.len(), "value", "values");
            return Err(format!("this format takes {wanted}, but gets {given}"));
        }
        Ok(format)
    }

    fn parse(text: &str) -> Result<Format, String> {
        let mut format = Format::default();
        let mut characters = text.chars();
        while let Some(character) = characters.next() {
            if character != '%' {
                format.tail.push(character);
                continue;
            }
            let conversion = match characters.next().unwrap_or(' ') {
                'd' => Conversion::Integer,
                'b' => Conversion::Truth,
                's' => Conversion::Characters,
                'a' => Conversion::Array,
                't' => Conversion::Stack,
                '%' => {
                    format.tail.push('%');
                    continue;
                }
                other => {
                    let other = other.escape_debug();
                    return Err(format!(
                        "`%{other}` is no conversion; use `%d` (integer), `%a` (array), `%t` (stack), `%s` (string), `%b` (truth) or `%%`"
                    ));
                }
            };
            format.conversions.push((std::mem::take(&mut format.tail), conversion));
        }
        Ok(format)
    }
}
