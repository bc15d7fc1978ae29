//! The call hierarchy. Calls and uncalls of one procedure are separate entries.

use super::*;
use janus_analysis::{Access, Symbol};
use std::collections::BTreeMap;

pub(crate) struct Calls {
    /// The caller for incoming calls, and the callee for outgoing ones.
    pub procedure: ProcedureId,
    pub are_uncalls: bool,
    pub sites: Vec<TextRange>,
}

/// The procedure that is named at `offset`, or else the one around it.
pub(crate) fn procedure_at(document: &Document, offset: TextSize) -> Option<ProcedureId> {
    match document.occurrence_at(offset).map(|name| name.symbol) {
        Some(Symbol::Procedure(id)) => Some(id),
        _ => document.program().procedure_at(offset),
    }
}

pub(crate) fn incoming(document: &Document, callee: ProcedureId) -> Vec<Calls> {
    let sites = document.analysis.occurrences.iter().filter(|name| name.symbol == Symbol::Procedure(callee));
    group(sites.filter_map(|name| Some((document.program().procedure_at(name.range.start())?, name))))
}

pub(crate) fn outgoing(document: &Document, caller: ProcedureId) -> Vec<Calls> {
    let names = document.occurrences_in(document.program()[caller].range).iter();
    group(names.filter_map(|name| {
        if let Symbol::Procedure(callee) = name.symbol { Some((callee, name)) } else { None }
    }))
}

fn group<'a>(sites: impl Iterator<Item = (ProcedureId, &'a Occurrence)>) -> Vec<Calls> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (procedure, name) in sites.filter(|(_, name)| name.access != Access::Declare) {
        groups.entry((procedure, name.access == Access::Uncall)).or_default().push(name.range);
    }
    groups
        .into_iter()
        .take(structure::MOST_SYMBOLS)
        .map(|((procedure, are_uncalls), sites)| Calls { procedure, are_uncalls, sites })
        .collect()
}
