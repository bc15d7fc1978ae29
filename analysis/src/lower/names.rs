//! Declaring and resolving names.

use super::Lowerer;
use crate::program::root_name;
use crate::{Access, Declaration, Initialiser, Occurrence, ProcedureId, Symbol, Type, Variable};
use crate::{VariableId, VariableKind};
use janus_syntax::{
    Code, Diagnostic, Dialect, Edit, SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize, Width,
};

/// Looking for a near name takes time for each name in scope, so only the first errors get one.
const SUGGESTED_ERRORS: usize = 50;

impl Lowerer<'_> {
    pub(super) fn define_procedure(&mut self, name: &SyntaxToken, id: ProcedureId) {
        self.occur(name, Symbol::Procedure(id), Access::Declare);
        let first = *self.procedure_names.entry(name.text().into()).or_insert(id);
        if first != id {
            let message = format!("there is already a procedure `{}`; rename one of them", name.text());
            let error = Diagnostic::new(Code::DuplicateProcedure, name.text_range(), message);
            self.report(error.with_related(self.procedures[first].name_range, "first defined here"));
        }
    }

    pub(super) fn resolve_procedure(&mut self, name: &SyntaxToken, access: Access) -> Option<ProcedureId> {
        let found = self.procedure_names.get(name.text()).copied();
        match found {
            Some(id) => self.occur(name, Symbol::Procedure(id), access),
            None => {
                let message = format!("there is no procedure `{}`", name.text());
                let error = Diagnostic::new(Code::UndefinedProcedure, name.text_range(), message);
                // Always kept, since whether it stops a run depends on where the call stands.
                self.diagnostics.push(self.suggest(error, name.text(), self.procedure_names.keys()));
            }
        }
        found
    }

    pub(super) fn add_variable(
        &mut self,
        name: &str,
        range: TextRange,
        kind: VariableKind,
        ty: Type,
    ) -> VariableId {
        let owner = if self.dialect == Dialect::Extended { self.owner } else { None };
        let outer = self.innermost_local;
        let variable =
            Variable { name: name.into(), kind, ty, constant: false, range, scope: range, owner, outer };
        self.variables.to_mut().push_and_get_key(variable)
    }

    /// Brings a variable into scope, and returns the one that it wrongly hides.
    pub(super) fn bind(&mut self, id: VariableId) -> Option<VariableId> {
        let (name, range): (Box<str>, _) =
            (root_name(&self.variable(id).name).into(), self.variable(id).range);
        if let Some(&define) = self.definitions.define_names.get(&name) {
            let message = format!("`{name}` is already a `#define`; rename one of them");
            let error = Diagnostic::new(Code::DuplicateVariable, range, message);
            self.report(error.with_related(self.definitions.defines[define].name_range, "defined here"));
        }
        self.occurrences.push(Occurrence { range, symbol: Symbol::Variable(id), access: Access::Declare });
        let hidden = self.names.insert(name.clone(), id)?;
        let message = format!("there is already a variable `{name}` here; rename one of them");
        let error = Diagnostic::new(Code::DuplicateVariable, range, message);
        self.report(error.with_related(self.variable(hidden).range, "first declared here"));
        Some(hidden)
    }

    /// `type_if_new` is what this use makes of a core variable that has not been used before.
    pub(super) fn resolve_variable(
        &mut self,
        name: &SyntaxToken,
        type_if_new: fn(Width) -> Type,
        access: Access,
    ) -> Option<VariableId> {
        let found = match self.names.get(name.text()).copied() {
            Some(id) => id,
            None if self.use_define(name).is_some() => {
                let message = format!("`{}` is a `#define`, but a variable is needed here", name.text());
                self.error(Code::TypeMismatch, name.text_range(), message);
                return None;
            }
            None if self.declares_on_use => self.declare_by_use(name, type_if_new(self.ints)),
            None => {
                let message = format!("`{}` is not declared here", name.text());
                let error = Diagnostic::new(Code::UndeclaredVariable, name.text_range(), message);
                if let Some(hash) = hash_before(name) {
                    let message =
                        format!("{}; `#` is \"not equal\", and a comment starts with `//`", error.message);
                    self.report(
                        Diagnostic { message, ..error }
                            .with_fix("Make it a comment", [Edit::replace(hash, "//")]),
                    );
                    return None;
                }
                self.report(self.suggest(
                    error,
                    name.text(),
                    self.names.keys().chain(self.definitions.define_names.keys()),
                ));
                return None;
            }
        };
        self.occur(name, Symbol::Variable(found), access);
        Some(found)
    }

    fn declare_by_use(&mut self, name: &SyntaxToken, ty: Type) -> VariableId {
        let variable = self.add_variable(name.text(), name.text_range(), VariableKind::Global, ty);
        self.variable_mut(variable).scope = TextRange::up_to(TextSize::of(self.source));
        self.names.insert(name.text().into(), variable);
        self.globals.push(Declaration { variable, sizes: Vec::new(), value: Initialiser::Zero });
        variable
    }

    /// Lets the editor find the known names in text that did not parse.
    pub(super) fn resolve_quietly(&mut self, node: &SyntaxNode) {
        for name in node.descendants_with_tokens().filter_map(|element| element.into_token()) {
            if name.kind() == SyntaxKind::Ident
                && let Some(&id) = self.names.get(name.text())
            {
                self.occur(&name, Symbol::Variable(id), Access::Read);
            }
        }
    }

    pub(super) fn occur(&mut self, name: &SyntaxToken, symbol: Symbol, access: Access) {
        self.occurrences.push(Occurrence { range: name.text_range(), symbol, access });
    }

    pub(super) fn suggest<'n>(
        &self,
        mut error: Diagnostic,
        name: &str,
        known: impl Iterator<Item = &'n Box<str>>,
    ) -> Diagnostic {
        if self.diagnostics.len() > SUGGESTED_ERRORS || name.len() > 100 {
            return error;
        }
        let lower = name.to_lowercase();
        let allowed = if name.len() < 3 { 0 } else { name.len().div_ceil(3) };
        let distance = |other: &str| strsim::osa_distance(&lower, &other.to_lowercase());
        let similar = known.filter(|other| other.len().abs_diff(name.len()) <= allowed.max(1));
        match similar.map(|other| (distance(other), other)).min() {
            Some((distance, nearest)) if distance <= allowed => {
                error.message.push_str(&format!("; did you mean `{nearest}`?"));
                error.with_replacement(nearest)
            }
            // Short names are all near each other, so the message does not guess; the editor still offers it.
            Some((1, nearest)) if name.len() > 1 => error.with_replacement(nearest),
            _ => error,
        }
    }
}

/// The `#` of `x += 5 # bonus`, which in the classic dialect is an operator.
fn hash_before(name: &SyntaxToken) -> Option<TextRange> {
    let ends_line = name.next_token().is_none_or(|next| next.text().contains(['\n', '\r']));
    let mut before = std::iter::successors(name.prev_token(), SyntaxToken::prev_token);
    let operator = before.find(|token| !token.kind().is_trivia())?;
    let is_in_update = name.parent_ancestors().any(|node| node.kind() == SyntaxKind::UpdateStmt);
    if operator.text() == "#" && ends_line && is_in_update { Some(operator.text_range()) } else { None }
}
