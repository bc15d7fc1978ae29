//! Fixes that define a missing name. The others come with their diagnostics.

use super::*;
use janus_analysis::{Int, Symbol, Type};
use janus_syntax::{Code, Diagnostic, Fix};

/// For an array whose uses do not say how large it is.
const GUESSED_SIZE: i64 = 10;

pub(super) fn definition_for(document: &Document, diagnostic: &Diagnostic) -> Vec<Fix> {
    let owner = document.program().procedure_at(diagnostic.range.start());
    let Some((name, owner)) = document.token_before(diagnostic.range.end()).zip(owner) else {
        return Vec::new();
    };
    match diagnostic.code {
        Code::UndeclaredVariable => {
            [declare_variable, add_parameter].iter().filter_map(|fix| fix(document, &name, owner)).collect()
        }
        Code::UndefinedProcedure => create_procedure(document, &name, owner).into_iter().collect(),
        _ => Vec::new(),
    }
}

fn declare_variable(document: &Document, name: &SyntaxToken, owner: ProcedureId) -> Option<Fix> {
    let (program, text, newline) =
        (document.program(), document.text(), janus_syntax::line_ending(document.text()));
    let place = ast::Place::cast(name.parent()?)?;
    let declaration = type_from_use(document, &place).declare(name.text(), program.ints);
    if program.dialect == Dialect::Classic {
        let declaration = declaration.strip_prefix("int ")?;
        let edit = match document.analysis.parse.file().globals().last() {
            Some(last) => Edit::line_after(text, last.range().end(), last.range().start(), declaration),
            None => Edit::insert(
                program[program.procedures().next()?].range.start(),
                format!("{declaration}{newline}{newline}"),
            ),
        };
        return Some(Fix { title: format!("Declare the global `{declaration}`"), edits: vec![edit] });
    }
    let body = document.procedure_node(owner)?.body()?.range();
    let before = Edit::insert(body.start(), "");
    let line = |line: &str| Edit {
        text: format!("{line}{newline}{}", document.indentation(body.start())),
        ..before.clone()
    };
    if *program[owner].name == *"main" {
        let declared = document
            .procedure_node(owner)?
            .body()?
            .statements()
            .take_while(|statement| matches!(statement, ast::Stmt::Decl(_)));
        let last = declared.take_while(|earlier| earlier.range().end() <= place.range().start()).last();
        let edit = last.map_or_else(
            || line(&declaration),
            |last| Edit::line_after(text, last.range().end(), last.range().start(), &declaration),
        );
        return Some(Fix { title: format!("Declare `{declaration}`"), edits: vec![edit] });
    }
    let end = Edit::line_after(text, body.end(), body.start(), &format!("delocal {declaration}"));
    Some(Fix {
        title: format!("Declare the local `{declaration}`"),
        edits: vec![line(&format!("local {declaration}")), end],
    })
}

fn add_parameter(document: &Document, name: &SyntaxToken, owner: ProcedureId) -> Option<Fix> {
    let (program, list) = (document.program(), document.procedure_node(owner)?.param_list()?);
    let closing = list.token(SyntaxKind::RParen).filter(|_| *program[owner].name != *"main")?;
    let mut ty = type_from_use(document, &ast::Place::cast(name.parent()?)?);
    if let Type::Array { sizes, .. } = &mut ty {
        sizes.fill(None);
    }
    let (declaration, separator) =
        (ty.declare(name.text(), program.ints), if program[owner].parameters.is_empty() { "" } else { ", " });
    let edit = Edit::insert(closing.text_range().start(), format!("{separator}{declaration}"));
    Some(Fix { title: format!("Add the parameter `{declaration}`"), edits: vec![edit] })
}

fn type_from_use(document: &Document, place: &ast::Place) -> Type {
    let (program, parent) = (document.program(), place.syntax().parent());
    let size = |index: ast::Expr| {
        let literal = Int::parse(&document.text()[index.range()]).and_then(|index| index.small());
        Some(literal.map_or(GUESSED_SIZE, |index| index.saturating_add(1).max(GUESSED_SIZE)) as u64)
    };
    let sizes: Box<[_]> = place.indices().map(size).collect();
    let position =
        parent.iter().flat_map(|list| list.children()).position(|argument| argument == *place.syntax());
    let statement = parent.as_ref().and_then(|list| list.parent()).and_then(ast::Stmt::cast);
    let parameter =
        |call: &ast::CallStmt| match document.occurrence_at(call.name()?.text_range().start())?.symbol {
            Symbol::Procedure(callee) => {
                program[callee].parameters.get(position?).map(|&parameter| &program[parameter].ty)
            }
            Symbol::Variable(_) => None,
        };
    match statement {
        _ if !sizes.is_empty() => Type::Array { cell: program.ints, sizes, any_rank: false },
        _ if let Some(query) = parent.and_then(ast::QueryExpr::cast) => match query.keyword() {
            SyntaxKind::SizeKw => {
                Type::Array { cell: program.ints, sizes: [Some(GUESSED_SIZE as u64)].into(), any_rank: false }
            }
            _ => Type::Stack,
        },
        Some(ast::Stmt::Stack(_)) if position == Some(1) => Type::Stack,
        Some(ast::Stmt::Call(call)) if let Some(ty) = parameter(&call) => match ty {
            Type::Array { cell, sizes, .. } => Type::Array {
                cell: *cell,
                sizes: sizes.iter().map(|size| size.or(Some(GUESSED_SIZE as u64))).collect(),
                any_rank: false,
            },
            other => other.clone(),
        },
        _ => Type::Int(program.ints),
    }
}

fn create_procedure(document: &Document, name: &SyntaxToken, caller: ProcedureId) -> Option<Fix> {
    let (program, call) = (document.program(), ast::CallStmt::cast(name.parent()?)?);
    let mut taken = rustc_hash::FxHashSet::default();
    let parameter = |(number, argument): (usize, ast::Expr)| {
        let known =
            match (&argument, document.occurrence_at(argument.range().start()).map(|name| name.symbol)) {
                (ast::Expr::Place(place), Some(Symbol::Variable(id))) => {
                    Some((&program[id], place.indices().count()))
                }
                _ => None,
            };
        let ty = known.map_or(Type::Int(program.ints), |(variable, indices)| match &variable.ty {
            Type::Array { cell, sizes, .. } if indices < sizes.len() => {
                Type::Array { cell: *cell, sizes: vec![None; sizes.len() - indices].into(), any_rank: true }
            }
            Type::Stack => Type::Stack,
            other => Type::Int(other.width()),
        });
        let own_name =
            known.filter(|(_, indices)| *indices == 0).map(|(variable, _)| variable.name.to_string());
        let name = own_name
            .into_iter()
            .chain((number..).map(|number| format!("value{number}")))
            .find(|name| taken.insert(name.clone()));
        ty.declare(&name.unwrap_or_default(), program.ints)
    };
    let parameters: Vec<String> =
        (1..).zip(call.arg_list().iter().flat_map(ast::ArgList::arguments)).map(parameter).collect();
    let header = if program.dialect == Dialect::Extended {
        format!("{name}({})", parameters.join(", "))
    } else {
        name.to_string()
    };
    Some(Fix {
        title: format!("Create the procedure `{name}`"),
        edits: vec![actions::add_procedure(document, caller, &header, "    skip")],
    })
}
