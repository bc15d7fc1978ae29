//! What every call of a procedure is certain to do with its parameters.

use crate::effects::Outside;
use crate::expression::Reading;
use crate::{Action, Int, Label, Place, ProcedureId, Program, Statement, Type};
use janus_syntax::TextRange;
use typed_index_collections::TiVec;

/// Longer summaries would find little more, and could grow without bound through a recursion.
const SUMMARY_LENGTH: usize = 64;

/// Each entry has the statement that does it.
#[derive(Clone, Default)]
pub(super) struct Summary {
    pub changes: Vec<(Outside, TextRange)>,
    /// Pairs that must be different places, since a statement changes one and uses the other.
    pub conflicts: Vec<([Path; 2], TextRange)>,
}

/// A parameter, or a cell of it at constant indices.
#[derive(Clone, PartialEq)]
pub(super) struct Path {
    pub parameter: Outside,
    pub indices: Vec<Int>,
}

impl Path {
    fn of(program: &Program, place: &Place) -> Option<Path> {
        Some(Path { parameter: Outside::of(program, place.variable)?, indices: place.constant_indices()? })
    }

    /// Its indices within the variable of `argument`, if they are all constant.
    pub(super) fn indices_within(&self, argument: &Place) -> Option<Vec<Int>> {
        let mut indices = argument.constant_indices()?;
        indices.extend_from_slice(&self.indices);
        Some(indices)
    }
}

pub(super) fn of_procedures(program: &Program) -> TiVec<ProcedureId, Summary> {
    let mut summaries = program.table_of_procedures(Summary::default());
    for procedure in program.callees_first() {
        let mut summariser = Summariser { program, callees: &summaries, summary: Summary::default() };
        summariser.sequence(&program.written_body(procedure).statements);
        summaries[procedure] = summariser.summary;
    }
    summaries
}

struct Summariser<'a> {
    program: &'a Program,
    callees: &'a TiVec<ProcedureId, Summary>,
    summary: Summary,
}

impl Summariser<'_> {
    fn sequence(&mut self, statements: &[Statement]) {
        for statement in statements {
            match statement {
                Statement::Block(label) => self.block(*label),
                Statement::Loop(parts) => self.sequence(&parts.first),
                Statement::If(_) => {}
            }
        }
    }

    fn block(&mut self, label: Label) {
        let program = self.program;
        let (action, statement) = (program.action(label), program.range(label));
        for target in action.targets() {
            self.change(target, statement);
            if program[target.variable].ty == Type::Stack {
                continue;
            }
            action.visit_reads(&mut |read, reading| {
                if reading == Reading::Always && read.variable != target.variable {
                    self.conflict([Path::of(program, target), Path::of(program, read)], statement);
                }
            });
        }
        if let Action::Swap(left, right) = action {
            self.conflict([Path::of(program, left), Path::of(program, right)], statement);
        }
        let Some((callee, arguments)) = action.as_call() else { return };
        let inner = &self.callees[callee];
        for &(parameter, statement) in &inner.changes {
            if let Some(place) = parameter.argument(arguments) {
                self.change(place, statement);
            }
        }
        let in_caller = |path: &Path| {
            let place = path.parameter.argument(arguments)?;
            Some(Path {
                parameter: Outside::of(program, place.variable)?,
                indices: path.indices_within(place)?,
            })
        };
        for (paths, statement) in &inner.conflicts {
            self.conflict(paths.each_ref().map(in_caller), *statement);
        }
    }

    fn change(&mut self, place: &Place, statement: TextRange) {
        let Some(parameter) = Outside::of(self.program, place.variable) else { return };
        let changes = &mut self.summary.changes;
        if changes.len() < SUMMARY_LENGTH && changes.iter().all(|&(known, _)| known != parameter) {
            changes.push((parameter, statement));
        }
    }

    fn conflict(&mut self, paths: [Option<Path>; 2], statement: TextRange) {
        let [Some(a), Some(b)] = paths else { return };
        if a.parameter == b.parameter {
            return;
        }
        let (pair, conflicts) = ([a, b], &mut self.summary.conflicts);
        if conflicts.len() < SUMMARY_LENGTH && conflicts.iter().all(|(known, _)| *known != pair) {
            conflicts.push((pair, statement));
        }
    }
}
