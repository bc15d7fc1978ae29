//! Renaming, checked by analysing the result: every name must still mean what it meant.

use super::*;
use janus_analysis::Symbol;

pub(crate) fn prepare(document: &Document, offset: TextSize) -> Option<TextRange> {
    Some(document.occurrence_at(offset)?.range)
}

pub(crate) fn rename(document: &Document, offset: TextSize, new: &str) -> Result<Vec<Edit>, String> {
    let name = document.occurrence_at(offset).ok_or("there is no variable or procedure here to rename")?;
    let (program, dialect) = (document.program(), document.program().dialect);
    if dialect.keywords().any(|keyword| keyword.text() == new) {
        return Err(format!("`{new}` is a keyword of the {dialect} dialect"));
    }
    if !dialect.is_name(new) {
        return Err(format!(
            "`{new}` is not a name: start with a letter or `_`, and go on with those, digits or `'`"
        ));
    }
    let edits: Vec<Edit> =
        navigation::occurrences(document, offset).map(|name| Edit::replace(name.range, new)).collect();
    let after = janus_analysis::analyse(&apply(document.text(), &edits), Options::default());

    let errors =
        |analysis: &Analysis| analysis.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let meanings =
        |analysis: &Analysis| analysis.occurrences.iter().map(|name| name.symbol).collect::<Vec<_>>();
    let noun = if matches!(name.symbol, Symbol::Procedure(_)) { "procedure" } else { "variable" };
    let entry_changes = program.entry(None).is_ok_and(|entry| after.program.entry(None) != Ok(entry));
    if after.program.dialect != dialect {
        Err(format!("with `{new}`, the file would be read as the {} dialect", after.program.dialect))
    } else if entry_changes {
        Err("this would change which procedure the program starts from".to_owned())
    } else if errors(&after) > errors(&document.analysis) || meanings(&after) != meanings(&document.analysis)
    {
        Err(format!("`{new}` is already used as the name of a {noun} where this one is"))
    } else {
        Ok(edits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::actions::tests::fixture;
    use expect_test::expect;

    #[test]
    fn renaming_refuses_what_would_change_the_meaning() {
        let renamed = |text, name| {
            let (document, cursor) = fixture(text);
            rename(&document, cursor.start(), name)
                .map_or_else(|why| why, |edits| apply(document.text(), &edits))
        };
        let scoped = "procedure p(int x, int y) local int $0t delocal int t local int u delocal int u";
        let results = [
            renamed(scoped, "u"),
            renamed(scoped, "y"),
            renamed(scoped, "size"),
            renamed(scoped, "2x"),
            renamed("$0a += b call c procedure c skip", "c"),
            renamed("$0a += 1 b += 1", "b"),
            renamed("a += 1 call $0p procedure p skip procedure q skip", "q"),
            renamed("procedure $0main() skip", "start"),
        ];
        expect![[r#"
        procedure p(int x, int y) local int u delocal int u local int u delocal int u
        `y` is already used as the name of a variable where this one is
        `size` is a keyword of the extended dialect
        `2x` is not a name: start with a letter or `_`, and go on with those, digits or `'`
        c += b call c procedure c skip
        `b` is already used as the name of a variable where this one is
        `q` is already used as the name of a procedure where this one is
        this would change which procedure the program starts from"#]]
        .assert_eq(&results.join("\n"));
    }
}
