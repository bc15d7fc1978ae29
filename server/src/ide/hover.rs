//! What a name is, what a procedure touches, and a statement's label, edges and inverse.

use super::*;
use janus_analysis::{Access, BlockKind, Label, Symbol};

const INVERSE_LINES: usize = 16;
/// A longer statement is not inverted just to show its first lines.
const INVERSE_BYTES: u32 = 1 << 16;
const LISTED_NAMES: usize = 40;

#[derive(Debug, PartialEq)]
pub(crate) enum Section {
    Code(String),
    Text(String),
    Divider,
}

pub(crate) fn hover(document: &Document, offset: TextSize) -> Option<(TextRange, Vec<Section>)> {
    let token = document.token_at(offset).filter(|token| !token.kind().is_trivia() || token.text() == " ")?;
    let name = document.occurrence_at(offset);
    let mut sections = match name.map(|name| name.symbol) {
        Some(Symbol::Variable(id)) => variable(document, id),
        Some(Symbol::Procedure(id)) => procedure(document, id),
        None => Vec::new(),
    };
    sections.extend(explanation(token.kind()).map(|text| Section::Text(text.to_owned())));
    let block = block_at(document, &token);
    if let Some(label) = block {
        sections.extend((!sections.is_empty()).then_some(Section::Divider));
        sections.extend(statement(document, label, &token));
    }
    let range = name
        .map(|name| name.range)
        .or(block.map(|label| document.program().range(label).cover(token.text_range())));
    (!sections.is_empty()).then(|| (range.unwrap_or(token.text_range()), sections))
}

fn explanation(keyword: SyntaxKind) -> Option<&'static str> {
    use SyntaxKind::*;
    Some(match keyword {
        ThenKw => "Runs if the test is true. The assertion after fi must then be true.",
        ElseKw => "Runs if the test is false. The assertion after fi must then be false.",
        DoKw => "Runs in every round, before the test after until.",
        LoopKw => "Runs between rounds, when the test after until is false.",
        IterateKw => "Counts up to the last value inclusive. It stands for a local counter and a from loop.",
        SizeKw => "The length of an array's first dimension, or the number of entries on a stack.",
        TopKw => "The top entry of a stack, which must not be empty.",
        EmptyKw => "1 if the stack has no entries, else 0.",
        AncillaKw => "May change, but must have its first value again where it ends.",
        ConstantKw => "Cannot be changed, under any name.",
        _ => return None,
    })
}

fn variable(document: &Document, id: VariableId) -> Vec<Section> {
    let (program, variable) = (document.program(), &document.program()[id]);
    let role = match (variable.kind, variable.owner.map(|owner| &program[owner].name)) {
        (VariableKind::Parameter, Some(owner)) => format!("Parameter of {owner}, passed by reference."),
        (VariableKind::Global, Some(_)) => "Variable of main, and so part of the store.".to_owned(),
        (VariableKind::Global, None) => "Global variable.".to_owned(),
        _ => "Local variable.".to_owned(),
    };
    // A core variable has no declaration, and the comments by a parameter are the procedure's.
    let is_documented = program.dialect != Dialect::Core && variable.kind != VariableKind::Parameter;
    let documentation = is_documented.then(|| document.documentation(variable.range)).flatten();
    [Section::Code(program.signature(id)), Section::Text(role)]
        .into_iter()
        .chain(documentation.map(Section::Text))
        .collect()
}

fn procedure(document: &Document, id: ProcedureId) -> Vec<Section> {
    let (program, effects) = (document.program(), &document.analysis.effects);
    let is_main = program.dialect == Dialect::Extended && *program[id].name == *"main";
    // No caller sees what `main` does, so its effect is read off its names.
    let names = if is_main { document.occurrences_in(program[id].range) } else { &[] };
    let uses: rustc_hash::FxHashSet<_> = names.iter().map(|name| (name.symbol, name.access as u8)).collect();
    let has = |variable, access: Access| uses.contains(&(Symbol::Variable(variable), access as u8));
    let outside: Vec<VariableId> = match program.dialect {
        Dialect::Extended if !is_main => program[id].parameters.clone(),
        _ => program.globals.iter().map(|global| global.variable).collect(),
    };
    let list = |verb: &str, touches: &dyn Fn(VariableId) -> bool| {
        let mut names: Vec<&str> = outside
            .iter()
            .filter(|&&variable| touches(variable))
            .map(|&variable| &*program[variable].name)
            .collect();
        if names.len() > LISTED_NAMES {
            names.splice(LISTED_NAMES.., ["…"]);
        }
        Section::Text(format!(
            "{verb}: {}",
            if names.is_empty() { "nothing".to_owned() } else { names.join(", ") }
        ))
    };
    let labels =
        |inverse| format!("ℓ{}–ℓ{}", program.body(id, inverse).start, program.body(id, inverse).stop);
    let mut sections = vec![Section::Code(format!("procedure {}", document.signature(id)))];
    sections.extend(document.documentation(program[id].name_range).map(Section::Text));
    sections
        .push(list("Reads", &|variable| effects.reads(program, id, variable) || has(variable, Access::Read)));
    sections.push(list("Changes", &|variable| {
        effects.changes(program, id, variable) || has(variable, Access::Write)
    }));
    sections.push(Section::Text(format!("Labels {}; inverted, {}", labels(false), labels(true))));
    sections
}

/// The block that holds a token, or that its keyword introduces.
fn block_at(document: &Document, token: &SyntaxToken) -> Option<Label> {
    use SyntaxKind::{FiKw, FromKw, IfKw, UntilKw};
    let (program, range) = (document.program(), token.text_range());
    let labels = program.body(program.procedure_at(range.start())?, false).labels();
    let mut blocks =
        labels.filter(|&label| !matches!(program[label].kind, BlockKind::Start | BlockKind::Stop));
    if matches!(token.kind(), IfKw | FiKw | FromKw | UntilKw) {
        let condition = token.parent()?.children().find(|child| child.text_range().start() >= range.end())?;
        return blocks.find(|&label| program.range(label) == condition.text_range());
    }
    blocks.find(|&label| program.range(label).contains_range(range))
}

fn statement(document: &Document, label: Label, token: &SyntaxToken) -> Vec<Section> {
    let (program, block) = (document.program(), &document.program()[label]);
    let from: Vec<String> = program.entrances(label).map(|edge| format!("ℓ{}", program[edge].from)).collect();
    let to = match *program.exits(label) {
        [yes, no] => format!("ℓ{} if true, ℓ{} if false", program[yes].to, program[no].to),
        ref others => others.iter().map(|&edge| format!("ℓ{}", program[edge].to)).collect(),
    };
    let role = match block.kind {
        _ if token
            .parent_ancestors()
            .find_map(ast::Stmt::cast)
            .is_some_and(|owner| matches!(owner, ast::Stmt::Iterate(_))) =>
        {
            format!(", the iterate's block {}", program.text(label))
        }
        BlockKind::IfTest => {
            format!(", the test that chooses the branch; its assertion is ℓ{}", block.partner)
        }
        BlockKind::IfAssertion => format!(", the assertion that must agree with the test ℓ{}", block.partner),
        BlockKind::LoopAssertion => {
            ", the assertion that must be true on entry and false on later rounds".to_owned()
        }
        BlockKind::LoopTest => ", the test that ends the loop".to_owned(),
        _ => String::new(),
    };
    let compound = token.parent_ancestors().find_map(ast::Stmt::cast).filter(|statement| {
        matches!(statement, ast::Stmt::If(_) | ast::Stmt::Loop(_) | ast::Stmt::Iterate(_))
            && u32::from(statement.range().len()) < INVERSE_BYTES
    });
    let inverse = compound
        .and_then(|statement| inverse_of_compound(document, statement))
        .unwrap_or_else(|| program.text(block.mirror));
    let inverse_label =
        if program[block.procedure].is_main_body { String::new() } else { format!(" (ℓ{})", block.mirror) };
    vec![
        Section::Text(format!("ℓ{label}{role}")),
        Section::Text(format!("In from {}; out to {to}", from.join(" and "))),
        Section::Text(format!("Inverse{inverse_label}:")),
        Section::Code(inverse),
    ]
}

fn inverse_of_compound(document: &Document, statement: ast::Stmt) -> Option<String> {
    let indentation = document.indentation(statement.range().start());
    let errors = &document.analysis.parse.errors;
    if errors.iter().any(|error| error.is_error() && statement.range().intersect(error.range).is_some()) {
        return None;
    }
    let inverse = match janus_analysis::invert_statements(&document.analysis, &[statement]) {
        Ok(edit) => edit.text,
        Err(problem) => {
            let line = document.line_number(problem.range.start()) + 1;
            return Some(format!("// On line {line}, {}.", problem.message));
        }
    };
    let mut lines: Vec<&str> =
        inverse.lines().map(|line| line.strip_prefix(indentation).unwrap_or(line)).collect();
    if lines.len() > INVERSE_LINES {
        lines.splice(INVERSE_LINES - 2..lines.len() - 1, ["    …"]);
    }
    Some(lines.join("\n"))
}
