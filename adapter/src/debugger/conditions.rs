//! A breakpoint's condition, hit count and log message.

use super::Debugger;
use janus_analysis::{EdgeId, Operand};
use std::{cell::RefCell, collections::HashMap, rc::Rc};

/// `3` or `== 3`, `> 3` and the other comparisons, or `% 3` for every third.
#[derive(Clone, Copy)]
pub(super) struct HitCondition {
    test: fn(i64, i64) -> bool,
    number: i64,
}

impl HitCondition {
    pub(super) fn parse(text: &str) -> Result<HitCondition, String> {
        let wrong =
            || format!("`{text}` is not a hit count; write `3`, `>= 3` (or another comparison) or `% 3`");
        let (operator, number) = text.split_at(text.find(|c: char| c.is_ascii_digit()).ok_or_else(wrong)?);
        let number = number.trim().parse().map_err(|_| wrong())?;
        let test: fn(i64, i64) -> bool = match operator.trim() {
            "" | "=" | "==" => |hit, number| hit == number,
            "!=" => |hit, number| hit != number,
            "<" => |hit, number| hit < number,
            "<=" => |hit, number| hit <= number,
            ">" => |hit, number| hit > number,
            ">=" => |hit, number| hit >= number,
            "%" if number > 0 => |hit, number| hit % number == 0,
            _ => return Err(wrong()),
        };
        Ok(HitCondition { test, number })
    }

    pub(super) fn accepts(self, hit: i64) -> bool {
        (self.test)(hit, self.number)
    }
}

/// An expression that is checked for each edge on which it is used: in an inverse procedure, a `delocal`
/// is a `local`, so the same line has other variables.
#[derive(Clone)]
pub(super) struct Expression {
    text: String,
    checked: RefCell<HashMap<EdgeId, Result<Rc<Operand>, String>>>,
}

impl Expression {
    /// It must make sense on at least one of `edges`.
    pub(super) fn new(text: &str, debugger: &Debugger, edges: &[EdgeId]) -> Result<Expression, String> {
        let expression = Expression { text: text.to_owned(), checked: RefCell::default() };
        edges.iter().map(|&edge| expression.on(edge, debugger)).reduce(Result::or).transpose()?;
        Ok(expression)
    }

    pub(super) fn on(&self, edge: EdgeId, debugger: &Debugger) -> Result<Rc<Operand>, String> {
        self.checked
            .borrow_mut()
            .entry(edge)
            .or_insert_with(|| debugger.check(&self.text, edge).map(Rc::new))
            .clone()
    }
}

/// Text with `{expression}` in it.
#[derive(Clone)]
pub(super) struct Template {
    parts: Vec<(String, Expression)>,
    ending: String,
}

impl Template {
    pub(super) fn parse(
        mut text: &str,
        check: impl Fn(&str) -> Result<Expression, String>,
    ) -> Result<Template, String> {
        let mut parts = Vec::new();
        while let Some((before, rest)) = text.split_once('{')
            && let Some((expression, after)) = rest.split_once('}')
        {
            parts.push((before.to_owned(), check(expression)?));
            text = after;
        }
        Ok(Template { parts, ending: text.to_owned() })
    }

    pub(super) fn fill(&self, value: impl Fn(&Expression) -> String) -> String {
        self.parts.iter().map(|(text, expression)| text.clone() + &value(expression)).collect::<String>()
            + &self.ending
    }
}
