//! `print`, `printf`, `show`, `write` and `error`.

use super::expressions::{Shape, as_place};
use super::*;

impl Lowerer<'_> {
    pub(super) fn failure(&mut self, node: &ast::ErrorStmt) -> Option<Action> {
        match node.arg_list() {
            Some(list) => self.sole_string(&list, "error").map(Action::Fail),
            None => Some(Action::Fail(node.token(SyntaxKind::Ident)?.text().to_owned())),
        }
    }

    pub(super) fn print(&mut self, node: &ast::PrintStmt, keyword: SyntaxKind) -> Option<Vec<Piece>> {
        if keyword == SyntaxKind::WriteKw {
            return Some(vec![Piece::Value(Operand::Value(self.expression(node.written(), self.ints)))]);
        }
        let list = node.arg_list()?;
        match keyword {
            SyntaxKind::PrintKw => Some(vec![Piece::Text(self.sole_string(&list, "print")?)]),
            SyntaxKind::ShowKw => self.show(&list),
            _ => self.printf(&list),
        }
    }

    fn sole_string(&mut self, list: &ast::ArgList, keyword: &str) -> Option<String> {
        let mut arguments = list.arguments();
        let text =
            arguments.next().and_then(|argument| string(&argument)).filter(|_| arguments.next().is_none());
        if text.is_none() {
            self.resolve_quietly(list.syntax());
            let hint = if keyword == "print" { "; for values, use `printf` or `show`" } else { "" };
            let message = format!("`{keyword}` takes one string{hint}");
            self.wrong_count(list, Diagnostic::new(Code::TypeMismatch, list.range(), message));
        }
        text
    }

    fn show(&mut self, list: &ast::ArgList) -> Option<Vec<Piece>> {
        let shown =
            list.arguments().map(|argument| self.place_of(&argument, Access::Read, "a variable", |_| true));
        let places: Vec<Place> = shown.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
        if places.is_empty() {
            self.wrong_count(
                list,
                Diagnostic::new(Code::ArgumentCount, list.range(), "`show` needs a variable"),
            );
        }
        let pieces = places.into_iter().flat_map(|place| [Piece::Text(", ".to_owned()), Piece::Named(place)]);
        Some(pieces.skip(1).collect())
    }

    fn printf(&mut self, list: &ast::ArgList) -> Option<Vec<Piece>> {
        let mut arguments = list.arguments();
        let first = arguments.next();
        let range = first.as_ref().map_or(list.range(), AstNode::range);
        let parsed = match first.as_ref().and_then(string) {
            Some(format) => split_format(&format),
            None => Err("`printf` needs a format string first".to_owned()),
        };
        let arguments: Vec<ast::Expr> = arguments.collect();
        let counted = parsed.and_then(|(texts, conversions)| {
            let wanted = checks::count(conversions.len(), "value", "values");
            let problem = format!("this format takes {wanted}, but gets {}", arguments.len());
            if conversions.len() == arguments.len() { Ok((texts, conversions)) } else { Err(problem) }
        });
        let (texts, conversions) = match counted {
            Ok(format) => format,
            Err(message) => {
                arguments.iter().for_each(|argument| _ = self.operand(argument, Access::Read, self.ints));
                self.wrong_count(list, Diagnostic::new(Code::PrintfFormat, range, message));
                return None;
            }
        };
        let values: Vec<_> =
            arguments.iter().zip(conversions).map(|(node, letter)| self.formatted(node, letter)).collect();
        let mut values = values.into_iter().map(Piece::Value);
        Some(texts.into_iter().flat_map(|text| [Some(Piece::Text(text)), values.next()]).flatten().collect())
    }

    fn formatted(&mut self, node: &ast::Expr, conversion: char) -> Operand {
        let operand = self.operand(node, Access::Read, self.ints);
        let shape = match &operand {
            Operand::Place(place) => self.shape(place),
            Operand::Value(_) if as_place(node).is_some() => return operand,
            Operand::Value(_) => Shape::Int,
        };
        let (fits, wanted) = match conversion {
            'd' => (shape.may_be_int(), "an integer"),
            'a' => (shape.may_be_array(), "an array"),
            _ => (shape == Shape::Stack, "a stack"),
        };
        if !fits {
            let message = format!(
                "`%{conversion}` prints {wanted}, but {} is {}",
                self.quote(node.range()),
                shape.noun()
            );
            self.error(Code::PrintfFormat, node.range(), message);
        }
        operand
    }
}

fn string(node: &ast::Expr) -> Option<String> {
    match node {
        ast::Expr::Literal(literal) => literal.string(),
        _ => None,
    }
}

/// The conversion letters of a format, and the texts before, between and after them.
fn split_format(format: &str) -> Result<(Vec<String>, Vec<char>), String> {
    let (mut texts, mut conversions, mut text) = (Vec::new(), Vec::new(), String::new());
    let mut characters = format.chars();
    while let Some(character) = characters.next() {
        match if character == '%' { characters.next().or(Some(' ')) } else { None } {
            None => text.push(character),
            Some('%') => text.push('%'),
            Some(letter @ ('d' | 'a' | 't')) => {
                texts.push(std::mem::take(&mut text));
                conversions.push(letter);
            }
            Some(other) => {
                let other = other.escape_debug();
                return Err(format!(
                    "`%{other}` is no conversion; use `%d` (integer), `%a` (array), `%t` (stack) or `%%`"
                ));
            }
        }
    }
    texts.push(text);
    Ok((texts, conversions))
}
