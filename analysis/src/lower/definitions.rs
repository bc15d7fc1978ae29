//! The `struct`s and `#define`s of a file. They hold everywhere in it, so each is checked after those that it names.

use super::Lowerer;
use crate::{Access, Define, DefineId, Meaning, Struct, StructId, Symbol};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, SyntaxKind, SyntaxNode, SyntaxToken, TextRange};
use rustc_hash::FxHashMap;

/// A definition that is being checked, with the names in it that have not been followed yet.
struct Visit {
    symbol: Symbol,
    pending: Vec<SyntaxToken>,
}

impl Lowerer<'_> {
    pub(super) fn definitions(&mut self, file: &ast::File) {
        let mut order = Vec::new();
        for node in definition_nodes(file, self.source) {
            order.extend(self.add_definition(&node).map(|symbol| (symbol, node)));
        }
        let nodes: FxHashMap<Symbol, SyntaxNode> = order.iter().cloned().collect();
        let visit = |symbol| Visit { symbol, pending: used_names(&nodes[&symbol]) };
        // Whether each definition that has been reached is finished. A chain of them may be too long to recurse on.
        let mut is_finished = FxHashMap::default();
        for (root, _) in order {
            if is_finished.contains_key(&root) {
                continue;
            }
            is_finished.insert(root, false);
            let mut path = vec![visit(root)];
            while let Some(Visit { symbol, pending }) = path.last_mut() {
                let symbol = *symbol;
                let Some(name) = pending.pop() else {
                    self.check_definition(symbol, &nodes[&symbol]);
                    is_finished.insert(symbol, true);
                    path.pop();
                    continue;
                };
                let Some(used) = self.defined(name.text()) else { continue };
                match is_finished.get(&used) {
                    Some(true) => {}
                    Some(false) => self.report_circle(used, symbol, &name),
                    None => {
                        is_finished.insert(used, false);
                        path.push(visit(used));
                    }
                }
            }
        }
    }

    /// The struct or the `#define` of this name.
    pub(super) fn defined(&self, name: &str) -> Option<Symbol> {
        let define = self.definitions.define_names.get(name).copied().map(Symbol::Define);
        define.or_else(|| self.definitions.struct_names.get(name).copied().map(Symbol::Struct))
    }

    fn add_definition(&mut self, node: &SyntaxNode) -> Option<Symbol> {
        let mut tokens = node.children_with_tokens().filter_map(|child| child.into_token());
        let token = tokens.find(|token| token.kind() == SyntaxKind::Ident)?;
        let (name, range, name_range): (Box<str>, _, _) =
            (token.text().into(), node.text_range(), token.text_range());
        let earlier = self.defined(&name);
        let definitions = self.definitions.to_mut();
        let symbol = if node.kind() == SyntaxKind::Define {
            let define = Define { name: name.clone(), range, name_range, meaning: Meaning::Unknown };
            let id: DefineId = definitions.defines.push_and_get_key(define);
            definitions.define_names.entry(name).or_insert(id);
            Symbol::Define(id)
        } else {
            let structure = Struct {
                name: name.clone(),
                range,
                name_range,
                fields: Vec::new(),
                leaves: Vec::new(),
                depth: 1,
            };
            let id: StructId = definitions.structs.push_and_get_key(structure);
            definitions.struct_names.entry(name).or_insert(id);
            Symbol::Struct(id)
        };
        self.occur(&token, symbol, Access::Declare);
        if let Some((_, first)) = earlier.and_then(|earlier| self.definition_name(earlier)) {
            let message = format!("`{}` is already defined; rename one of them", token.text());
            let error = Diagnostic::new(Code::InvalidDefinition, name_range, message);
            self.report(error.with_related(first, "first defined here"));
        }
        Some(symbol)
    }

    fn definition_name(&self, symbol: Symbol) -> Option<(&str, TextRange)> {
        match symbol {
            Symbol::Struct(id) => {
                Some((&self.definitions.structs[id].name, self.definitions.structs[id].name_range))
            }
            Symbol::Define(id) => {
                Some((&self.definitions.defines[id].name, self.definitions.defines[id].name_range))
            }
            Symbol::Variable(_) | Symbol::Procedure(_) | Symbol::Field(_) => None,
        }
    }

    fn check_definition(&mut self, symbol: Symbol, node: &SyntaxNode) {
        if let (Symbol::Struct(id), Some(node)) = (symbol, ast::StructDef::cast(node.clone())) {
            self.structure(id, &node);
        } else if let (Symbol::Define(id), Some(node)) = (symbol, ast::Define::cast(node.clone())) {
            let meaning = self.meaning(&node);
            self.definitions.to_mut().defines[id].meaning = meaning;
        }
    }

    /// `name` stands in `user` for `used`, whose definition leads to `user`.
    fn report_circle(&mut self, used: Symbol, user: Symbol, name: &SyntaxToken) {
        let through = match self.definition_name(user) {
            Some((other, _)) if user != used => format!(" through `{other}`"),
            _ => String::new(),
        };
        let message = if let Symbol::Struct(_) = used {
            format!(
                "the struct `{}` contains itself{through}, so it would have no end; link by an index instead",
                name.text()
            )
        } else {
            format!("the `#define` of `{}` names itself{through}, so it has no meaning", name.text())
        };
        self.error(Code::InvalidDefinition, name.text_range(), message);
    }
}

/// In order of position.
fn definition_nodes(file: &ast::File, source: &str) -> Vec<SyntaxNode> {
    let is_definition = |node: &SyntaxNode| matches!(node.kind(), SyntaxKind::StructDef | SyntaxKind::Define);
    // Only a `#define` can be inside a procedure, and walking those takes time.
    if source.contains("#define") {
        file.syntax().descendants().filter(is_definition).collect()
    } else {
        file.syntax().children().filter(is_definition).collect()
    }
}

/// The types and the values that a definition names.
fn used_names(definition: &SyntaxNode) -> Vec<SyntaxToken> {
    let mut names = Vec::new();
    for element in definition.descendants_with_tokens() {
        if element.kind() == SyntaxKind::TypeName {
            names.extend(element.into_token());
        } else if let Some(place) = element.into_node().and_then(ast::Place::cast) {
            names.extend(place.name());
        }
    }
    names
}
