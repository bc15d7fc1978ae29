//! Procedures: all headers first, so that a call can be checked above its callee, and then the bodies.

use super::Lowerer;
use crate::label::Outline;
use crate::program::{Sense, Spelling, StepId};
use crate::{Action, Procedure, ProcedureId, Role};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Dialect, SyntaxToken, TextRange, TextSize};
use typed_index_collections::TiVec;

impl Lowerer<'_> {
    pub(super) fn procedures(&mut self, file: &ast::File) -> TiVec<ProcedureId, Outline> {
        let nodes: Vec<ast::Procedure> = file.procedures().collect();
        let main_body = file.main_body();
        let is_named_main = |node: &ast::Procedure| node.name().is_some_and(|name| name.text() == "main");
        // A core program has a main body even if it is empty, unless a `procedure main` takes its place.
        let has_main_body =
            self.dialect == Dialect::Core && (main_body.is_some() || !nodes.iter().any(is_named_main));
        if has_main_body {
            let range = main_body.as_ref().map_or(TextRange::default(), AstNode::range);
            self.add_procedure("main", range, TextRange::empty(range.start()), Role::MainBody);
        }
        let main = nodes
            .iter()
            .find(|node| is_named_main(node))
            .or_else(|| nodes.iter().find(|node| is_meant_as_main(node)));
        for node in &nodes {
            let is_main = self.dialect == Dialect::Extended && (is_named_main(node) || Some(node) == main);
            self.header(node, if is_main { Role::Main } else { Role::Ordinary });
        }

        let mut outlines = TiVec::new();
        if has_main_body {
            outlines.push(self.body(outlines.next_key(), main_body, None));
        }
        for node in &nodes {
            outlines.push(self.body(outlines.next_key(), node.body(), node.param_list()));
        }
        outlines
    }

    fn add_procedure(
        &mut self,
        name: &str,
        range: TextRange,
        name_range: TextRange,
        role: Role,
    ) -> ProcedureId {
        self.procedures.push_and_get_key(Procedure {
            name: name.into(),
            is_main_body: role == Role::MainBody,
            range,
            name_range,
            parameters: Vec::new(),
            role,
            has_errors: false,
            steps: StepId::from(0)..StepId::from(0),
            bodies: Vec::new(),
        })
    }

    fn header(&mut self, node: &ast::Procedure, role: Role) {
        let name = node.name();
        let keyword = TextRange::at(node.range().start(), TextSize::of("procedure"));
        let name_range = name.as_ref().map_or(keyword, SyntaxToken::text_range);
        let text = name.as_ref().map_or("", SyntaxToken::text);
        let id = self.add_procedure(text, node.range(), name_range, role);
        self.owner = Some(id);
        if let Some(name) = &name {
            self.define_procedure(name, id);
        }
        if role == Role::Main && text != "main" {
            let message = format!("a program starts at `main`, in small letters; `{text}` is another name");
            self.report(Diagnostic::new(Code::InvalidMain, name_range, message).with_replacement("main"));
        }
        let Some(list) = node.param_list() else { return };
        if role == Role::Main && list.params().next().is_some() {
            let message = "`main` takes no parameters; declare its variables in its body";
            self.error(Code::InvalidMain, list.range(), message);
        }
        self.procedures[id].parameters =
            list.params().flat_map(|parameter| self.parameter(&parameter, node.range())).collect();
    }

    fn body(
        &mut self,
        id: ProcedureId,
        block: Option<ast::Block>,
        parameters: Option<ast::ParamList>,
    ) -> Outline {
        self.owner = Some(id);
        let Procedure { range, name_range, role, .. } = self.procedures[id];
        let start = self.step(Action::Skip, Sense::Plain, name_range, Spelling::derived("start", "stop"));
        if self.dialect == Dialect::Extended {
            self.names.clear();
        }
        let (mut statements, mut epilogue) = self.enter_parameters(id, parameters);

        let nodes: Vec<ast::Stmt> = block.iter().flat_map(ast::Block::statements).collect();
        let mut rest = &nodes[..];
        while role == Role::Main
            && let [ast::Stmt::Decl(first), others @ ..] = rest
        {
            for declaration in first.declarations() {
                epilogue.extend(self.global(&declaration, range));
            }
            rest = others;
        }
        self.initial_values.clear();
        if let Some(block) = &block {
            statements.extend(self.sequence(rest, block));
        }
        statements.extend(epilogue.into_iter().rev());
        self.innermost_local = None;

        let end = TextRange::empty(range.end());
        let stop = self.step(Action::Skip, Sense::Plain, end, Spelling::derived("stop", "start"));
        self.procedures[id].steps = start..self.steps.next_key();
        Outline { start, statements, stop }
    }
}

/// `Main` or `MAIN`, with a declaration that only `main` may have.
fn is_meant_as_main(node: &ast::Procedure) -> bool {
    let Some(ast::Stmt::Decl(first)) = node.body().and_then(|body| body.statements().next()) else {
        return false;
    };
    node.name().is_some_and(|name| name.text().eq_ignore_ascii_case("main"))
        && first.declaration().is_some_and(|declaration| declaration.qualifier().is_none())
}
