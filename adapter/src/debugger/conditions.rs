//! A breakpoint's condition, hit count and log message.

use super::Debugger;
use janus_analysis::{EdgeId, Expr, ExprKind, Operand};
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

/// An expression that is checked anew for each edge on which it is used. One line can have different variables
/// on different edges: in an inverse body, its `delocal` is a `local`.
#[derive(Clone)]
pub(super) struct Expression {
    text: String,
    checked: RefCell<HashMap<EdgeId, Result<Rc<Operand>, String>>>,
}

impl PartialEq for Expression {
    fn eq(&self, other: &Expression) -> bool {
        self.text == other.text
    }
}

impl Expression {
    /// It must make sense on at least one of `edges`.
    pub(super) fn new(text: &str, debugger: &Debugger, edges: &[EdgeId]) -> Result<Expression, String> {
        let expression = Expression { text: text.to_owned(), checked: RefCell::default() };
        let mut last_problem = None;
        for &edge in edges {
            match expression.on(edge, debugger) {
                Ok(_) => return Ok(expression),
                Err(problem) => last_problem = Some(problem),
            }
        }
        last_problem.map_or(Ok(expression), Err)
    }

    /// Nothing if it has an error on this edge.
    pub(super) fn as_test(&self, edge: EdgeId, debugger: &Debugger) -> Option<Expr> {
        Some(match &*self.on(edge, debugger).ok()? {
            Operand::Value(expression) => expression.clone(),
            Operand::Place(place) => {
                let width = debugger.machine.program()[place.variable].ty.width();
                Expr { kind: ExprKind::Load(place.clone()), width, range: place.range }
            }
        })
    }

    pub(super) fn on(&self, edge: EdgeId, debugger: &Debugger) -> Result<Rc<Operand>, String> {
        let mut checked = self.checked.borrow_mut();
        checked.entry(edge).or_insert_with(|| debugger.check(&self.text, edge).map(Rc::new)).clone()
    }
}

/// Text with `{expression}` in it.
#[derive(Clone)]
pub(super) struct Template {
    /// Each expression, with the text before it.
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
        let mut message = String::new();
        for (before, expression) in &self.parts {
            message += before;
            message += &value(expression);
        }
        message + &self.ending
    }
}
