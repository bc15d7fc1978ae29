//! Procedures, their two bodies, and the entry.

use super::{EdgeId, Label, ProcedureId, Program, StepId, VariableId};
use janus_syntax::{Dialect, TextRange, TextSize};
use std::ops::Range;

#[derive(Debug)]
pub struct Procedure {
    pub name: Box<str>,
    /// The leading statements of a core program, which cannot be called.
    pub is_main_body: bool,
    pub range: TextRange,
    pub name_range: TextRange,
    pub parameters: Vec<VariableId>,
    pub(crate) role: Role,
    pub(crate) has_errors: bool,
    pub(crate) steps: Range<StepId>,
    /// The body as written, and its inverse.
    pub(crate) bodies: Vec<Body>,
}

/// The two senses in which a procedure can be "main".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The leading statements of a core program.
    MainBody,
    /// `main` in the extended dialect, whose declarations are the store, and which cannot be called.
    Main,
    /// Any other, even if it is the entry.
    Ordinary,
}

impl Procedure {
    #[doc(hidden)]
    pub fn role(&self) -> Role {
        self.role
    }
}

#[derive(Debug)]
pub struct Body {
    pub procedure: ProcedureId,
    pub inverse: bool,
    pub start: Label,
    pub stop: Label,
    pub statements: Vec<Statement>,
    /// The edges that leave `start` and reach `stop`.
    pub first_edge: EdgeId,
    pub last_edge: EdgeId,
}

#[derive(Debug)]
pub enum Statement<L = Label> {
    Block(L),
    If(Box<Compound<L>>),
    Loop(Box<Compound<L>>),
}

/// `if opening then first else second fi closing`, or `from opening do first loop second until closing`.
#[derive(Debug)]
pub struct Compound<L = Label> {
    pub opening: L,
    pub first: Vec<Statement<L>>,
    pub second: Vec<Statement<L>>,
    pub closing: L,
}

/// Which of a procedure's two bodies is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Orientation {
    Written,
    Inverse,
}

impl Body {
    pub fn labels(&self) -> impl DoubleEndedIterator<Item = Label> + use<> {
        (self.start.index()..=self.stop.index()).map(Label::from)
    }
}

impl Program {
    #[inline]
    pub fn body(&self, procedure: ProcedureId, inverse: bool) -> &Body {
        &self[procedure].bodies[usize::from(inverse)]
    }

    pub(crate) fn written_body(&self, procedure: ProcedureId) -> &Body {
        self.body(procedure, false)
    }

    pub(crate) fn inverse_body(&self, procedure: ProcedureId) -> &Body {
        self.body(procedure, true)
    }

    pub fn body_of(&self, label: Label) -> &Body {
        self.body(self[label].procedure, self[label].inverse)
    }

    /// The bodies that have labels in the paper, in order: a main body's inverse is not among them.
    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        let written = self.procedures().map(|id| self.written_body(id));
        let callable = self.procedures().filter(|&id| self[id].role != Role::MainBody);
        written.chain(callable.map(|id| self.inverse_body(id)))
    }

    /// `name`, or `name⁻¹` for an inverse.
    pub fn title(&self, body: &Body) -> String {
        format!("{}{}", self[body.procedure].name, if body.inverse { "⁻¹" } else { "" })
    }

    pub fn procedure_named(&self, name: &str) -> Option<ProcedureId> {
        let named = |&id: &ProcedureId| *self[id].name == *name;
        self.procedures().filter(named).min_by_key(|&id| self[id].is_main_body)
    }

    /// The procedure that holds `offset`, or else the last one before it.
    pub fn procedure_at(&self, offset: TextSize) -> Option<ProcedureId> {
        let after = self.procedures.partition_point(|procedure| procedure.range.start() <= offset);
        after.index().checked_sub(1).map(ProcedureId::from)
    }

    /// Where a run starts: the procedure called `name`, or else the dialect's own entry.
    pub fn entry(&self, name: Option<&str>) -> Result<ProcedureId, String> {
        if let Some(name) = name {
            return self.procedure_named(name).ok_or_else(|| {
                let names: Vec<&str> =
                    self.procedures.iter().take(20).map(|procedure| &*procedure.name).collect();
                format!("there is no procedure `{name}` to start from; the program has: {}", names.join(", "))
            });
        }
        let entry = match self.dialect {
            Dialect::Core => {
                let main_body = self.procedures().find(|&id| self[id].is_main_body);
                if main_body.is_some_and(|id| self.written_body(id).statements.is_empty()) {
                    self.procedure_named("main_fwd").or(main_body)
                } else {
                    main_body.or(self.procedure_named("main"))
                }
            }
            Dialect::Classic => self
                .procedure_named("main")
                .or(self.procedure_named("main_fwd"))
                .or(self.procedures().next_back()),
            Dialect::Extended => self.procedure_named("main"),
        };
        entry.ok_or_else(|| {
            let advice = match self.procedures.iter().find(|other| other.name.eq_ignore_ascii_case("main")) {
                Some(other) => format!("write `{}` in small letters", other.name),
                None => "write one".to_owned(),
            };
            format!("there is no `main` procedure to run; {advice}, or name another entry")
        })
    }
}
