//! What the editing features know of the clauses of contracts.

use super::Document;
use janus_analysis::{Access, Occurrence, ProcedureId, Program, Symbol};
use janus_syntax::{SyntaxKind, TextRange, TextSize};
use janus_verifier::{ClauseKind, ClauseText, Contracts, Highlight};

/// The variables that the clauses name, in order of position. A clause that is half written has them too, so
/// that a rename does not leave it behind.
pub(super) fn names(program: &Program, contracts: &Contracts) -> Vec<Occurrence> {
    let mut names = contracts.occurrences.clone();
    for clause in &contracts.texts {
        for (position, &(highlight, range)) in clause.tokens.iter().enumerate() {
            let is_field = position > 0 && &program.source[clause.tokens[position - 1].1] == ".";
            let is_known =
                contracts.occurrences.binary_search_by_key(&range.start(), |name| name.range.start()).is_ok();
            if highlight != Highlight::Code(SyntaxKind::Ident) || is_field || is_known {
                continue;
            }
            if let Some(&id) = clause.visible.iter().find(|&&id| *program[id].name == program.source[range]) {
                names.push(Occurrence { range, symbol: Symbol::Variable(id), access: Access::Read });
            }
        }
    }
    names.sort_by_key(|name| name.range.start());
    names.dedup_by_key(|name| name.range);
    names
}

/// The `requires` and `ensures` comments of a procedure.
pub(super) fn above(contracts: &Contracts, procedure: ProcedureId) -> impl Iterator<Item = &ClauseText> {
    contracts.texts.iter().filter(move |clause| {
        clause.procedure == Some(procedure)
            && matches!(clause.kind, Some(ClauseKind::Requires | ClauseKind::Ensures))
    })
}

impl Document {
    /// The clause that holds `offset`, or ends there.
    pub(super) fn clause_at(&self, offset: TextSize) -> Option<&ClauseText> {
        let all = &self.contracts.texts;
        let last_started = all[..all.partition_point(|clause| clause.comment.start() < offset)].last()?;
        if offset <= last_started.comment.end() { Some(last_started) } else { None }
    }

    /// The first of the clauses between the code at `offset` and the code before it.
    pub(super) fn first_clause_before(&self, offset: TextSize) -> Option<TextRange> {
        let gap_start = self.code_before(offset).map_or(0.into(), |code| code.text_range().end());
        let all = &self.contracts.texts;
        let first = all.get(all.partition_point(|clause| clause.comment.start() < gap_start))?;
        if first.comment.end() <= offset { Some(first.comment) } else { None }
    }

    /// Each mention of the `forall` counter at `offset`, its declaration first. None if no counter is there.
    pub(super) fn counter_mentions(&self, offset: TextSize) -> Vec<TextRange> {
        let Some(clause) = self.clause_at(offset) else { return Vec::new() };
        let is_counter_here = |&&(highlight, range): &&(Highlight, TextRange)| {
            matches!(highlight, Highlight::Counter(_)) && range.contains_inclusive(offset)
        };
        let Some(&(counter, _)) = clause.tokens.iter().find(is_counter_here) else { return Vec::new() };
        clause.tokens.iter().filter(|(highlight, _)| *highlight == counter).map(|&(_, range)| range).collect()
    }
}

#[cfg(test)]
mod tests;
