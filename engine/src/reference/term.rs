//! Statements as terms, and the paper's inverter on them.

use janus_analysis::{Action, Binary, Compound, Expr, Label, Place, ProcedureId, Program, Statement};

/// A sequence is a slice: `s1 s2` is its first term and the rest. The empty one is `skip`.
/// Conditions are given by their labels.
#[derive(Clone, Debug)]
pub(super) enum Term<'a> {
    Assign { label: Label, target: &'a Place, operator: Binary, value: &'a Expr },
    Swap(Label, &'a Place, &'a Place),
    Call(Label, ProcedureId),
    Uncall(Label, ProcedureId),
    Skip(Label),
    If(Box<Parts<'a>>),
    Loop(Box<Parts<'a>>),
}

/// `if e1 then s1 else s2 fi e2`, or `from e1 do s1 loop s2 until e2`.
#[derive(Clone, Debug)]
pub(super) struct Parts<'a> {
    pub e1: Label,
    pub s1: Vec<Term<'a>>,
    pub s2: Vec<Term<'a>>,
    pub e2: Label,
}

/// Each body, and its inverse.
pub(super) struct Procedures<'a>(Vec<[Vec<Term<'a>>; 2]>);

impl<'a> Procedures<'a> {
    pub(super) fn of(program: &'a Program) -> Self {
        let bodies = program.procedures().map(|id| terms(program, &program.body(id, false).statements));
        Procedures(bodies.map(|body| [body.clone(), invert(body)]).collect())
    }

    /// Γ(id)
    pub(super) fn body(&self, procedure: ProcedureId) -> &[Term<'a>] {
        &self.0[procedure.index()][0]
    }

    /// I⟦Γ(id)⟧
    pub(super) fn inverse_body(&self, procedure: ProcedureId) -> &[Term<'a>] {
        &self.0[procedure.index()][1]
    }
}

fn terms<'a>(program: &'a Program, statements: &[Statement]) -> Vec<Term<'a>> {
    let parts = |parts: &Compound| {
        let (s1, s2) = (terms(program, &parts.first), terms(program, &parts.second));
        Box::new(Parts { e1: parts.opening, s1, s2, e2: parts.closing })
    };
    let term = |statement: &Statement| match *statement {
        Statement::If(ref compound) => Term::If(parts(compound)),
        Statement::Loop(ref compound) => Term::Loop(parts(compound)),
        Statement::Block(label) => simple_term(program, label),
    };
    statements.iter().map(term).collect()
}

fn simple_term(program: &Program, label: Label) -> Term<'_> {
    let reversed = program[label].reversed;
    match program.action(label) {
        Action::Update { target, operator, value } => {
            Term::Assign { label, target, operator: operator.operator(reversed), value }
        }
        Action::Swap(left, right) => Term::Swap(label, left, right),
        Action::Call { callee, .. } if reversed => Term::Uncall(label, *callee),
        Action::Call { callee, .. } => Term::Call(label, *callee),
        Action::Skip => Term::Skip(label),
        // The core dialect has none of these, and a procedure with an error is never run.
        Action::Condition(_)
        | Action::Local(_)
        | Action::Push { .. }
        | Action::Read(_)
        | Action::Assert(_)
        | Action::Restored(_)
        | Action::Fail(_)
        | Action::Print(_)
        | Action::Undefined(_)
        | Action::Invalid => Term::Skip(label),
    }
}

/// I⟦s⟧
fn invert(statement: Vec<Term>) -> Vec<Term> {
    fn parts(Parts { e1, s1, s2, e2 }: Parts) -> Box<Parts> {
        Box::new(Parts { e1: e2, s1: invert(s1), s2: invert(s2), e2: e1 })
    }
    let inverse = |term| match term {
        Term::Assign { label, target, operator, value } => {
            let inverses = [(Binary::Add, Binary::Subtract), (Binary::Subtract, Binary::Add)];
            // `^=` is its own inverse.
            let operator = inverses.iter().find(|pair| pair.0 == operator).map_or(operator, |pair| pair.1);
            Term::Assign { label, target, operator, value }
        }
        Term::If(conditional) => Term::If(parts(*conditional)),
        Term::Loop(repetition) => Term::Loop(parts(*repetition)),
        Term::Call(label, procedure) => Term::Uncall(label, procedure),
        Term::Uncall(label, procedure) => Term::Call(label, procedure),
        Term::Skip(_) | Term::Swap(..) => term,
    };
    statement.into_iter().rev().map(inverse).collect()
}

impl Term<'_> {
    pub(super) fn label(&self) -> Label {
        match self {
            Term::Assign { label, .. } | Term::Swap(label, ..) | Term::Skip(label) => *label,
            Term::Call(label, _) | Term::Uncall(label, _) => *label,
            Term::If(parts) | Term::Loop(parts) => parts.e1,
        }
    }
}

/// A statement on one line. What is nested in it, or comes after its first terms, is `…`.
pub(super) fn text(program: &Program, statement: &[Term]) -> String {
    const SHOWN: usize = 3;
    let term = |term: &Term| match term {
        Term::Assign { label, operator, .. } => {
            let is_inverted = (*operator == Binary::Subtract) != program[*label].reversed;
            program.text(if is_inverted { program[*label].mirror } else { *label })
        }
        Term::Swap(label, ..) | Term::Skip(label) => program.text(*label),
        Term::Call(_, procedure) => format!("call {}", program[*procedure].name),
        Term::Uncall(_, procedure) => format!("uncall {}", program[*procedure].name),
        Term::If(parts) => format!("if {} … fi {}", program.text(parts.e1), program.text(parts.e2)),
        Term::Loop(parts) => format!("from {} … until {}", program.text(parts.e1), program.text(parts.e2)),
    };
    let mut terms: Vec<String> = statement.iter().take(SHOWN).map(term).collect();
    if statement.len() > SHOWN {
        terms.push("…".to_owned());
    }
    if terms.is_empty() { "skip".to_owned() } else { terms.join("; ") }
}

/// The paper's (e1,s1,e2,s2).
pub(super) fn loop_text(program: &Program, parts: &Parts) -> String {
    format!("({}, s1, {}, s2)", program.text(parts.e1), program.text(parts.e2))
}
