//! `iterate`, which is short for a local counter and a loop:
//!
//! ```text
//! iterate int i = a by s to b          local int i = a
//!     …                                from i = a loop … i += s until i = b + s
//! end                                  delocal int i = b + s
//! ```

use super::Lowerer;
use crate::program::{Sense, Spelling, StepId};
use crate::{Action, Binary, Compound, Declaration, Expr, ExprKind, Initialiser, Int, Place, Statement};
use crate::{Element, Unary, Update, VariableId, VariableKind, WrittenType};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, SyntaxKind, TextRange, TextSize, Width};
use std::ops::Range;

/// An `iterate` as it is written.
pub(crate) struct Iteration {
    pub counter: VariableId,
    pub first: Expr,
    pub step: Expr,
    pub last: Expr,
    /// `to b`
    pub to_clause: TextRange,
    pub body: Range<StepId>,
}

/// How the blocks of an `iterate` spell `a`, `s` and `b + s`.
struct BoundTexts {
    first: String,
    step: String,
    past: String,
}

impl Lowerer<'_> {
    pub(super) fn iterate(&mut self, node: &ast::IterateStmt) -> Option<[Statement<StepId>; 3]> {
        let counter = node.counter();
        let declared = counter.as_ref().map(|counter| self.declared(counter));
        let width = declared.as_ref().map_or(self.ints, |declared| declared.ty.plain(self.ints).width());
        let end = end_range(node);
        let step = match node.step() {
            Some(step) => self.expression(Some(step), width),
            None => Expr { kind: ExprKind::Constant(1.into()), width, range: end },
        };
        let last = self.expression(node.last(), width);
        let is_char = declared.as_ref().is_some_and(|declared| declared.ty.element == Element::Char);
        let element = if is_char { Element::Char } else { Element::Integer(width) };
        let ty = WrittenType { element, sizes: Box::default() };
        let variable =
            counter.as_ref().and_then(|counter| self.declare(counter, VariableKind::Local, &ty, end.start()));
        let (Some(counter), Some(mut declared), Some(variable)) = (counter, declared, variable) else {
            self.block(node.body());
            return None;
        };
        if declared.ty != ty && declared.ty.element != Element::Unknown
            || width == Width::BOOL
            || counter.qualifier().is_some()
        {
            self.error(Code::TypeMismatch, counter.range(), "`iterate` counts with a plain integer");
        }
        let hidden = self.enter(variable);
        let first_step = self.steps.next_key();
        let body = self.block(node.body());
        self.leave(variable, hidden, end.start());

        let to_clause = match (node.token(SyntaxKind::ToKw), node.last()) {
            (Some(to), Some(last)) => to.text_range().cover(last.range()),
            _ => keyword_range(node),
        };
        let first = first_value(declared.values.swap_remove(0), width, counter.range());
        let body_steps = first_step..self.steps.next_key();
        let iteration = Iteration { counter: variable, first, step, last, to_clause, body: body_steps };
        let statements = self.expand(node, &counter, &iteration, body);
        self.notes.iterations.push(iteration);
        Some(statements)
    }

    fn expand(
        &mut self,
        node: &ast::IterateStmt,
        counter: &ast::Decl,
        iteration: &Iteration,
        mut body: Vec<Statement<StepId>>,
    ) -> [Statement<StepId>; 3] {
        let Iteration { counter: variable, ref first, ref step, ref last, to_clause, .. } = *iteration;
        let (name, width) = (self.name_of(counter), first.width);
        let place = Place::whole(variable, self.variable(variable).range);
        let expression = |kind, range| Expr { kind, width, range };
        let past =
            expression(ExprKind::Binary(Binary::Add, Box::new([last.clone(), step.clone()])), to_clause);
        let texts = self.bound_texts(node, counter, iteration);

        let typed_name = format!("{} {name}", counter.type_text());
        let local = |lowerer: &mut Self, sense, value: &Expr, text: &str, range| {
            let declaration =
                Declaration { variable, sizes: Vec::new(), value: Initialiser::Value(value.clone()) };
            let spelling = Spelling::local(&format!("{typed_name} = {text}"), sense);
            Statement::Block(lowerer.step(Action::Local(declaration), sense, range, spelling))
        };
        let counter_is = |lowerer: &mut Self, value: &Expr, text: &str, range| {
            let sides = Box::new([expression(ExprKind::Load(place.clone()), place.range), value.clone()]);
            let condition = Action::Condition(expression(ExprKind::Binary(Binary::Equal, sides), range));
            let equation = format!("{name} = {text}");
            lowerer.step(condition, Sense::Plain, range, Spelling::derived(&equation, &equation))
        };

        let begins = local(self, Sense::Plain, first, &texts.first, keyword_range(node));
        let opening = counter_is(self, first, &texts.first, counter.range());
        let advance = Action::Update { target: place.clone(), operator: Update::Add, value: step.clone() };
        let spelling =
            Spelling::derived(format!("{name} += {}", texts.step), format!("{name} -= {}", texts.step));
        let end = end_range(node);
        body.push(Statement::Block(self.step(advance, Sense::Plain, end, spelling)));
        let closing = counter_is(self, &past, &texts.past, to_clause);
        let ends = local(self, Sense::Reversed, &past, &texts.past, end);
        [
            begins,
            Statement::Loop(Box::new(Compound { opening, first: Vec::new(), second: body, closing })),
            ends,
        ]
    }

    fn bound_texts(&self, node: &ast::IterateStmt, counter: &ast::Decl, iteration: &Iteration) -> BoundTexts {
        let text = |bound: Option<ast::Expr>, default: &str| match bound {
            Some(compound) if compound.is_compound() => format!("({})", &self.source[compound.range()]),
            Some(simple) => self.source[simple.range()].to_owned(),
            None => default.to_owned(),
        };
        // The sum has the counter's width. Written plainly, it would have that of its operands.
        let cast = |operand: &Expr| {
            if operand.width == iteration.first.width {
                return String::new();
            }
            format!("({}) ", counter.type_text())
        };
        let (step, last) = (text(node.step(), "1"), text(node.last(), ""));
        let past = format!("{}{last} + {}{step}", cast(&iteration.last), cast(&iteration.step));
        BoundTexts { first: text(counter.value(), "0"), step, past }
    }
}

/// The counter's first value, in the counter's width.
fn first_value(value: Initialiser, width: Width, range: TextRange) -> Expr {
    let kind = match value {
        Initialiser::Value(first) if first.width == width => return first,
        Initialiser::Value(first) => ExprKind::Unary(Unary::Cast, Box::new(first)),
        Initialiser::Zero | Initialiser::Cells(_) | Initialiser::Copy(_) => ExprKind::Constant(Int::ZERO),
    };
    Expr { kind, width, range }
}

fn keyword_range(node: &ast::IterateStmt) -> TextRange {
    TextRange::at(node.range().start(), TextSize::of("iterate"))
}

fn end_range(node: &ast::IterateStmt) -> TextRange {
    node.token(SyntaxKind::EndKw).map_or(TextRange::empty(node.range().end()), |end| end.text_range())
}
