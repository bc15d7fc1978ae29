//! Renaming, checked by analysing the result: every name must still mean what it meant.

use super::actions::gate::Gate;
use super::{Document, apply, navigation};
use janus_analysis::{Analysis, Program, Role, Symbol};
use janus_syntax::{Code, Dialect, Edit, TextRange, TextSize};
use janus_verifier::Highlight;

pub(crate) fn prepare(document: &Document, offset: TextSize) -> Option<TextRange> {
    let counter =
        document.counter_mentions(offset).into_iter().find(|range| range.contains_inclusive(offset));
    counter.or(document.occurrence_at(offset).map(|name| name.range))
}

pub(crate) fn rename(document: &Document, offset: TextSize, new: &str) -> Result<Vec<Edit>, String> {
    prepare(document, offset).ok_or("there is no variable or procedure here to rename")?;
    let program = document.program();
    check_spelling(program.dialect, new)?;
    let edits: Vec<Edit> =
        navigation::mentions(document, offset).into_iter().map(|range| Edit::replace(range, new)).collect();
    let renamed = Document::new(&apply(document.text(), &edits));
    let after = &renamed.analysis;

    if after.program.dialect != program.dialect {
        return Err(format!("with `{new}`, the file would be read as the {} dialect", after.program.dialect));
    }
    if entry(program).is_some() && entry(&after.program) != entry(program) {
        return Err("this would change which procedure the program starts from".to_owned());
    }
    let new_error = Gate::new(document).new_error(after, &edits, None);
    let is_duplicate =
        |code| matches!(code, Code::DuplicateVariable | Code::DuplicateProcedure | Code::InvalidDefinition);
    if let Some(error) = new_error
        && !is_duplicate(error.code)
    {
        return Err(format!("with `{new}`, the program would have an error: {}", error.message));
    }
    if new_error.is_some() || !meanings(after).eq(meanings(&document.analysis)) {
        let symbol = document.occurrence_at(offset).map(|name| name.symbol);
        let noun = match symbol {
            Some(Symbol::Procedure(_)) => "procedure",
            Some(Symbol::Variable(_)) | None => "variable",
            Some(Symbol::Field(_)) => "field",
            Some(Symbol::Struct(_) | Symbol::Define(_)) => "type, a constant or a variable",
        };
        return Err(format!("`{new}` is already used as the name of a {noun} where this one is"));
    }
    if renamed.contracts.warnings.len() > document.contracts.warnings.len()
        || clause_meanings(&renamed) != clause_meanings(document)
    {
        return Err(format!("`{new}` already means something else in a clause that has this name"));
    }
    Ok(edits)
}

/// For each token of each clause, its variable, or the place among the tokens of the `forall` that counts it.
fn clause_meanings(document: &Document) -> Vec<(Option<Symbol>, Option<usize>)> {
    let mut meanings = Vec::new();
    for clause in &document.contracts.texts {
        for &(highlight, range) in &clause.tokens {
            let name = document.occurrence_at(range.start()).filter(|name| name.range == range);
            let counter = clause.tokens.iter().position(|&(_, other)| highlight == Highlight::Counter(other));
            meanings.push((name.map(|name| name.symbol), counter));
        }
    }
    meanings
}

fn check_spelling(dialect: Dialect, name: &str) -> Result<(), String> {
    if dialect.keywords().any(|keyword| keyword.text() == name) {
        return Err(format!("`{name}` is a keyword of the {dialect} dialect"));
    }
    if !dialect.is_name(name) {
        return Err(format!(
            "`{name}` is not a name: start with a letter or `_`, and go on with those, digits or `'`"
        ));
    }
    Ok(())
}

/// The role tells apart a core program's `procedure main` from the empty main body that would take its place.
fn entry(program: &Program) -> Option<(usize, Role)> {
    let entry = program.entry(None).ok()?;
    Some((entry.index(), program[entry].role()))
}

fn meanings(analysis: &Analysis) -> impl Iterator<Item = Symbol> {
    analysis.occurrences.iter().map(|name| name.symbol)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::with_selection;
    use expect_test::expect;

    fn renamed(marked: &str, name: &str) -> String {
        let (document, cursor) = with_selection(marked);
        match rename(&document, cursor.start(), name) {
            Ok(edits) => apply(document.text(), &edits),
            Err(reason) => reason,
        }
    }

    #[test]
    fn every_use_is_renamed() {
        let results = [
            renamed("procedure p(int x) local int $0t delocal int t local int u delocal int u", "u"),
            renamed("$0a += b call c procedure c skip", "c"),
            renamed("procedure p(int a[n], ancilla int $0n) iterate int i = n by n to n skip end", "k"),
            renamed("procedure main() ancilla int $0n = 1 int a[n] skip constant int c = n show(n)", "k"),
        ];
        expect![[r#"
            procedure p(int x) local int u delocal int u local int u delocal int u
            c += b call c procedure c skip
            procedure p(int a[k], ancilla int k) iterate int i = k by k to k skip end
            procedure main() ancilla int k = 1 int a[k] skip constant int c = k show(k)"#]]
        .assert_eq(&results.join("\n"));
    }

    #[test]
    fn renaming_refuses_what_would_change_the_meaning() {
        let scoped = "procedure p(int x, int y) local int $0t delocal int t";
        let results = [
            renamed(scoped, "y"),
            renamed(scoped, "size"),
            renamed(scoped, "2x"),
            renamed("$0a += 1 b += 1", "b"),
            renamed("a += 1 call $0p procedure p skip procedure q skip", "q"),
            renamed("procedure main() int $0x x += y", "y"),
            renamed("procedure $0main() skip", "start"),
            renamed("// janus: dialect=core\nprocedure $0main x += 1", "start"),
            renamed("x procedure $0first x += 1 procedure last x += 2", "main"),
            renamed("x procedure $0main x += 1 procedure last x += 2", "first"),
        ];
        expect![[r#"
            `y` is already used as the name of a variable where this one is
            `size` is a keyword of the extended dialect
            `2x` is not a name: start with a letter or `_`, and go on with those, digits or `'`
            `b` is already used as the name of a variable where this one is
            `q` is already used as the name of a procedure where this one is
            with `y`, the program would have an error: `y` is read by the statement that changes it, so this could not be undone: going backwards needs the old value, which is gone
            this would change which procedure the program starts from
            this would change which procedure the program starts from
            this would change which procedure the program starts from
            this would change which procedure the program starts from"#]].assert_eq(&results.join("\n"));
    }
}
