//! The symbols on which some obligation or test depends. A log that is only written needs no invariant.

use crate::proof::system::{Event, System};
use crate::proof::term::{Symbol, Term, Terms};
use rustc_hash::FxHashSet;

pub(super) fn relevant_symbols(system: &System, terms: &mut Terms) -> FxHashSet<Symbol> {
    let (mut pending, mut sources): (Vec<Term>, Vec<(Symbol, Term)>) = Default::default();
    for event in system.all_events() {
        match event {
            Event::Require(fact, _) | Event::Assume(fact) | Event::Horizon(fact) => pending.push(*fact),
            Event::Loop(repetition) => {
                pending.extend([repetition.guard, repetition.exit]);
                sources.extend(repetition.entry.iter().chain(&repetition.next));
            }
            Event::Call(call) => {
                let results = &system.routines[call.routine].results;
                pending.push(call.guard);
                sources.extend(call.arguments.iter().chain(results));
                for &(formal, result) in &call.results {
                    let Some(result) = terms.as_symbol(result) else { continue };
                    sources.push((result, terms.apply(formal, Vec::new())));
                }
            }
        }
    }
    let mut relevant = FxHashSet::default();
    while !pending.is_empty() {
        for term in terms.subterms(&std::mem::take(&mut pending)) {
            if let Some(symbol) = terms.as_symbol(term).filter(|&symbol| relevant.insert(symbol)) {
                pending
                    .extend(sources.iter().filter(|(bound, _)| *bound == symbol).map(|&(_, source)| source));
            }
        }
    }
    relevant
}
