//! The call hierarchy. Calls and uncalls of one procedure are separate entries.

use super::Document;
use super::outline::MOST_SYMBOLS;
use janus_analysis::{Access, Occurrence, ProcedureId, Symbol};
use janus_syntax::{TextRange, TextSize};
use std::collections::BTreeMap;

pub(crate) struct Calls {
    /// The caller for incoming calls, and the callee for outgoing ones.
    pub procedure: ProcedureId,
    pub kind: CallKind,
    /// The callee's name in each of them.
    pub names: Vec<TextRange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum CallKind {
    Call,
    Uncall,
}

/// The procedure that is named at `offset`, or else the one around it.
pub(crate) fn procedure_at(document: &Document, offset: TextSize) -> Option<ProcedureId> {
    match document.occurrence_at(offset).map(|name| name.symbol) {
        Some(Symbol::Procedure(id)) => Some(id),
        Some(Symbol::Variable(_) | Symbol::Struct(_) | Symbol::Field(_) | Symbol::Define(_)) | None => {
            document.program().procedure_at(offset)
        }
    }
}

pub(crate) fn incoming(document: &Document, callee: ProcedureId) -> Vec<Calls> {
    let mut names = Vec::new();
    for name in &document.analysis.occurrences {
        if name.symbol == Symbol::Procedure(callee)
            && let Some(caller) = document.program().procedure_at(name.range.start())
        {
            names.push((caller, name));
        }
    }
    group(names)
}

pub(crate) fn outgoing(document: &Document, caller: ProcedureId) -> Vec<Calls> {
    let mut names = Vec::new();
    for name in document.occurrences_in(document.program()[caller].range) {
        if let Symbol::Procedure(callee) = name.symbol {
            names.push((callee, name));
        }
    }
    group(names)
}

fn group(names: Vec<(ProcedureId, &Occurrence)>) -> Vec<Calls> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (procedure, name) in names {
        let kind = match name.access {
            Access::Call => CallKind::Call,
            Access::Uncall => CallKind::Uncall,
            Access::Declare | Access::Delocal | Access::Read | Access::Write => continue,
        };
        groups.entry((procedure, kind)).or_default().push(name.range);
    }
    let groups = groups.into_iter().take(MOST_SYMBOLS);
    groups.map(|((procedure, kind), names)| Calls { procedure, kind, names }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::with_cursor;

    #[test]
    fn calls_are_told_from_uncalls() {
        let (document, cursor) = with_cursor("call p uncall p call p procedure $0p call q procedure q skip");
        let procedure = procedure_at(&document, cursor).unwrap();
        let counts = |groups: Vec<Calls>| -> Vec<_> {
            let count =
                |calls: Calls| (&*document.program()[calls.procedure].name, calls.kind, calls.names.len());
            groups.into_iter().map(count).collect()
        };
        assert_eq!(
            counts(incoming(&document, procedure)),
            [("main", CallKind::Call, 2), ("main", CallKind::Uncall, 1)]
        );
        assert_eq!(counts(outgoing(&document, procedure)), [("q", CallKind::Call, 1)]);
    }
}
