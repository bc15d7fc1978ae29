//! The paper's inverter I on the tree alone, for callers that have no checked program.
//!
//! It knows no scopes or types, and gives nothing where the inverse depends on them. The tools use the inverter of
//! `janus-analysis`, which knows them.

use crate::ast::{self, AstNode, Stmt};
use crate::lines::indentation;
use crate::{
    Edit, Options, Parse, SyntaxKind, SyntaxNode, TextRange, Width, keep_override, line_ending, with_comments,
};

/// The program with every body inverted, formatted; nothing if it has a syntax error, or if the
/// text alone does not tell its inverse.
///
/// Each name now stands for the inverse procedure, so `call p` stays `call p`. `read` stays too: the
/// inverse program reads the final tape from its other end.
pub fn invert_program(parse: &Parse) -> Option<String> {
    let options = Options { dialect: Some(parse.dialect), ints: Some(parse.ints) };
    let source = crate::format(parse)?;
    let file = crate::parse(&source, options).file();
    if needs_analysis(file.syntax(), file.range()) {
        return None;
    }
    let inverter = Inverter { source: &source, newline: line_ending(&source), callees: Callees::Inverted };
    let bodies =
        file.main_body().into_iter().chain(file.procedures().filter_map(|procedure| procedure.body()));
    let edits = bodies.filter_map(|body| {
        let is_main = is_of_main(&body);
        let is_declaration = |statement: &Stmt| is_main && matches!(statement, Stmt::Decl(_));
        inverter.sequence(&body.statements().skip_while(is_declaration).collect::<Vec<_>>())
    });
    let inverted = crate::clauses::inverted(&inverter.splice(file.range(), edits.collect()), parse.dialect);
    keep_override(&source, crate::format(&crate::parse(&inverted, options)).unwrap_or(inverted))
}

/// The edit that inverts consecutive statements of one block of `source`, with their comments.
/// `call` becomes `uncall`.
/// Gives nothing if one of them is a `read`, whose inverse has no syntax, or if the text alone does not tell
/// their inverse.
pub fn invert_statements(source: &str, statements: &[Stmt]) -> Option<Edit> {
    let reads =
        |statement: &Stmt| statement.syntax().descendants().any(|node| node.kind() == SyntaxKind::ReadStmt);
    let (first, last) = (statements.first()?, statements.last()?);
    let file = first.syntax().ancestors().last()?;
    if statements.iter().any(reads) || needs_analysis(&file, first.range().cover(last.range())) {
        return None;
    }
    let inverter = Inverter { source, newline: line_ending(source), callees: Callees::Unchanged };
    let edit = inverter.sequence(statements)?;
    let edited = inverter.splice(file.text_range(), vec![edit.clone()]);
    // A `// janus:` comment may have moved out of the first lines, or into them.
    if keep_override(source, edited.clone())? == edited { Some(edit) } else { None }
}

/// Whether the inverse of something within `range` may depend on a scope or a type.
fn needs_analysis(file: &SyntaxNode, range: TextRange) -> bool {
    let has_widths = file.descendants_with_tokens().any(|part| Width::of_keyword(part.kind()).is_some());
    let is_literal = |expression: &ast::Expr| matches!(expression, ast::Expr::Literal(_));
    let may_be_narrow = |step: ast::Expr| {
        step.syntax()
            .descendants()
            .any(|part| matches!(part.kind(), SyntaxKind::Place | SyntaxKind::CastExpr))
    };
    file.descendants().any(|node| {
        if let Some(block) = ast::Block::cast(node.clone()) {
            return unmovable_declarations(&block).iter().any(|&found| range.contains_range(found));
        }
        if !range.contains_range(node.text_range()) {
            return false;
        }
        // The names of such a list would have to be parted.
        if ast::DeclStmt::cast(node.clone()).is_some_and(|list| list.declarations().count() > 1) {
            return node.first_token().is_some_and(|first| first.kind() == SyntaxKind::AncillaKw);
        }
        if let Some(list) = ast::ParamList::cast(node.clone()) {
            // Such a size is checked before the body, so the inverse would have to check it after.
            return !list
                .params()
                .flat_map(|parameter| parameter.sizes())
                .flatten()
                .all(|size| is_literal(&size));
        }
        // The negated step wraps to its own width, which may be narrower than the counter's.
        has_widths
            && ast::IterateStmt::cast(node).and_then(|iterate| iterate.step()).is_some_and(may_be_narrow)
    })
}

/// An `ancilla` that ends at a `delocal` or that is a variable of `main`, and a `constant` that cannot stay first.
fn unmovable_declarations(block: &ast::Block) -> Vec<TextRange> {
    let (mut found, mut open_locals, mut is_late) = (Vec::new(), 0, false);
    for statement in block.statements() {
        is_late |= !matches!(statement, Stmt::Decl(_));
        let keyword = statement.keyword();
        if let Stmt::Local(list) = &statement {
            let count = list.declarations().count() as isize;
            open_locals += if keyword == SyntaxKind::LocalKw { count } else { -count };
        }
        let is_unmovable = keyword == SyntaxKind::AncillaKw
            && (open_locals > 0 || !is_late && is_of_main(block))
            || keyword == SyntaxKind::ConstantKw && is_late;
        if is_unmovable {
            found.push(statement.range());
        }
    }
    found
}

fn is_of_main(block: &ast::Block) -> bool {
    let name = block.syntax().parent().and_then(ast::Procedure::cast).and_then(|owner| owner.name());
    name.is_some_and(|name| name.text() == "main")
}

struct Inverter<'a> {
    source: &'a str,
    newline: &'static str,
    callees: Callees,
}

/// What the names of procedures stand for where the inverse text will be.
#[derive(PartialEq)]
enum Callees {
    Unchanged,
    Inverted,
}

/// An inverted statement with its comments.
struct Piece {
    text: String,
    /// It has a line comment, so it cannot share a line with its new neighbours.
    own_line: bool,
}

impl Inverter<'_> {
    fn sequence(&self, statements: &[Stmt]) -> Option<Edit> {
        let extents: Vec<TextRange> = statements.iter().map(with_comments).collect();
        let range = extents.first()?.cover(*extents.last()?);
        // An `ancilla` lasts to the end of its block, so only at the start of one can it stay as it is.
        let kept = statements.iter().take_while(|statement| matches!(statement, Stmt::Decl(_))).count();
        let mut open_locals = Vec::new();
        let mut pieces = Vec::new();
        let mut openings = Vec::new();
        for (statement, &extent) in statements.iter().zip(&extents).skip(kept) {
            let mut edits = self.statement(statement, &mut open_locals);
            if let Some((qualifier, rest)) = self.block_scoped(statement) {
                openings.push(format!("local{rest}"));
                edits.push(Edit::replace(qualifier, "delocal"));
            }
            pieces.push(Piece { text: self.splice(extent, edits), own_line: extent != statement.range() });
        }
        let line_break = format!("{}{}", self.newline, self.indentation(&statements[0]));
        let gap =
            |after: usize| &self.source[TextRange::new(extents[after].end(), extents[after + 1].start())];
        let Some(first) = extents.get(kept) else { return Some(Edit::replace(range, &self.source[range])) };
        let mut text = self.source[TextRange::new(range.start(), first.start())].to_owned();
        let following = &self.source[usize::from(range.end())..];
        for opening in openings {
            text.extend([&opening, &line_break].map(String::as_str));
        }
        for (index, piece) in pieces.iter().enumerate().rev() {
            text.push_str(&piece.text);
            if index > 0 {
                let between = gap(kept + index - 1);
                if (piece.own_line || pieces[index - 1].own_line) && !starts_with_line_break(between) {
                    text.push_str(&line_break);
                    text.push_str(between.trim_start());
                } else {
                    text.push_str(if between.is_empty() { " " } else { between });
                }
            } else if piece.own_line && !following.is_empty() && !starts_with_line_break(following) {
                text.push_str(&line_break);
            }
        }
        Some(Edit::replace(range, text))
    }

    /// Looks only nearby, since a whole program may be on one line.
    fn indentation(&self, statement: &Stmt) -> &str {
        const NEARBY: usize = 400;
        let start = usize::from(statement.range().start());
        let nearby = &self.source[self.source.ceil_char_boundary(start.saturating_sub(NEARBY))..start];
        indentation(nearby, crate::TextSize::of(nearby))
    }

    /// The `ancilla` or `constant` keyword of such a statement, and the text after it.
    fn block_scoped(&self, statement: &Stmt) -> Option<(TextRange, &str)> {
        let Stmt::Decl(declaration) = statement else { return None };
        let declaration = declaration.declaration()?;
        let qualifier = declaration.token(declaration.qualifier()?)?.text_range();
        Some((qualifier, &self.source[TextRange::new(qualifier.end(), declaration.range().end())]))
    }

    /// The edits, in order, that invert one statement.
    fn statement(&self, statement: &Stmt, open_locals: &mut Vec<String>) -> Vec<Edit> {
        let flip =
            |token: crate::SyntaxToken| Edit::replace(token.text_range(), token.kind().inverse().text());
        let keyword = || statement.syntax().first_token().map(flip);
        match statement {
            Stmt::Update(update) => update.operator().map(flip).into_iter().collect(),
            Stmt::Call(_) if self.callees == Callees::Unchanged => keyword().into_iter().collect(),
            Stmt::Stack(_) => keyword().into_iter().collect(),
            Stmt::Local(local) => keyword()
                .into_iter()
                .chain(self.in_opening_order(statement.keyword(), local, open_locals))
                .collect(),
            Stmt::If(conditional) => self.compound(conditional.parts()),
            Stmt::Loop(repetition) => self.compound(repetition.parts()),
            Stmt::Iterate(iterate) => self.iterate(iterate).unwrap_or_default(),
            Stmt::Call(_)
            | Stmt::Swap(_)
            | Stmt::Skip(_)
            | Stmt::Decl(_)
            | Stmt::Assert(_)
            | Stmt::Error(_)
            | Stmt::Print(_)
            | Stmt::Read(_) => Vec::new(),
        }
    }

    /// A `delocal` may list its variables in any order, but a `local` opens them from left to right.
    fn in_opening_order(
        &self,
        keyword: SyntaxKind,
        list: &ast::LocalStmt,
        open: &mut Vec<String>,
    ) -> Vec<Edit> {
        let name =
            |declaration: &ast::Decl| declaration.name().map(|name| name.to_string()).unwrap_or_default();
        if keyword == SyntaxKind::LocalKw {
            open.extend(list.declarations().map(|declaration| name(&declaration)));
            return Vec::new();
        }
        let mut sorted: Vec<ast::Decl> = list.declarations().collect();
        let closed = open.split_off(open.len().saturating_sub(sorted.len()));
        sorted.sort_by_cached_key(|declaration| closed.iter().position(|open| *open == name(declaration)));
        let is_in_order = list.declarations().eq(sorted.iter().cloned());
        let with_type = |old: ast::Decl, new: ast::Decl| {
            if new.shares_type() && !is_in_order {
                Edit::replace(old.range(), format!("{} {}", new.type_text(), &self.source[new.range()]))
            } else {
                self.replace(old.range(), new.range())
            }
        };
        list.declarations().zip(sorted).map(|(old, new)| with_type(old, new)).collect()
    }

    fn compound(&self, parts: ast::Compound) -> Vec<Edit> {
        let bodies = [parts.first, parts.second].into_iter().filter_map(|block| self.block(block));
        let (Some(opening), Some(closing)) = (parts.opening, parts.closing) else { return bodies.collect() };
        let first = self.replace(opening.range(), closing.range());
        let last = self.replace(closing.range(), opening.range());
        [first].into_iter().chain(bodies).chain([last]).collect()
    }

    /// `i = a by s to b` becomes `i = b by -s to a`.
    fn iterate(&self, iterate: &ast::IterateStmt) -> Option<Vec<Edit>> {
        let (counter, last) = (iterate.counter()?, iterate.last()?);
        let mut edits = vec![match counter.value() {
            Some(first) => self.replace(first.range(), last.range()),
            None => Edit::insert(counter.range().end(), format!(" = {}", &self.source[last.range()])),
        }];
        match iterate.step() {
            None => edits.push(Edit::insert(counter.range().end(), " by -1")),
            Some(step) => {
                let clause = TextRange::new(counter.range().end(), step.range().end());
                let is_default = self.source[clause].trim() == "by -1";
                edits.push(if is_default { Edit::replace(clause, "") } else { self.negate(&step) });
            }
        }
        edits.push(match counter.value() {
            Some(first) => self.replace(last.range(), first.range()),
            None => Edit::replace(last.range(), "0"),
        });
        edits.extend(self.block(iterate.body()));
        Some(edits)
    }

    fn negate(&self, step: &ast::Expr) -> Edit {
        let text = &self.source[step.range()];
        let negated = if let ast::Expr::Unary(unary) = step
            && unary.operator() == SyntaxKind::Minus
            && !has_comment(step.syntax())
        {
            if let Some(ast::Expr::Paren(paren)) = unary.operand()
                && let Some(ast::Expr::Binary(inner)) = paren.inner()
            {
                self.source[inner.range()].to_owned()
            } else {
                text[1..].to_owned()
            }
        } else if step.is_compound() {
            format!("-({text})")
        } else {
            format!("-{text}")
        };
        Edit::replace(step.range(), negated)
    }

    fn block(&self, block: Option<ast::Block>) -> Option<Edit> {
        self.sequence(&block?.statements().collect::<Vec<_>>())
    }

    fn replace(&self, old: TextRange, new: TextRange) -> Edit {
        Edit::replace(old, &self.source[new])
    }

    /// Applies ordered edits to a part of the source, keeping apart words that would run together.
    fn splice(&self, range: TextRange, edits: Vec<Edit>) -> String {
        let is_word = |character: char| character.is_alphanumeric() || "_'".contains(character);
        let mut text = String::new();
        let mut append = |part: &str| {
            if text.ends_with(is_word) && part.starts_with(is_word) {
                text.push(' ');
            }
            text.push_str(part);
        };
        let mut copied = range.start();
        for edit in edits {
            append(&self.source[TextRange::new(copied, edit.range.start())]);
            append(&edit.text);
            copied = edit.range.end();
        }
        append(&self.source[TextRange::new(copied, range.end())]);
        text
    }
}

fn has_comment(node: &SyntaxNode) -> bool {
    node.descendants_with_tokens().any(|element| element.kind() == SyntaxKind::Comment)
}

fn starts_with_line_break(text: &str) -> bool {
    text.trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
}
