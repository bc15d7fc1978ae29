//! The structs of a generated program. A struct comes into scope with its parts, as if they were variables.

use super::sketch::{Declaration, Kind};
use super::write_program::{Variable, Writer, brackets};

impl Writer<'_> {
    pub(super) fn definitions(&mut self) {
        let [first, second] = self.sketch.widths;
        if self.has_other_spelling() {
            self.line("#define TWO (1 + 1)");
            self.line(format!("#define word {first}"));
        }
        if self.lines.iter().any(|line| line.contains("Inner") || line.contains("Outer")) {
            let (word, two) = if self.has_other_spelling() { ("word", "TWO") } else { (first, "2") };
            self.line(format!("struct Outer {{ int n, Inner parts[{two}], {second} cells[4] }}"));
            self.line(format!("struct Inner {{\n{word} x;\nint y;\n}}"));
        }
    }

    pub(super) fn enter(&mut self, variable: Variable) {
        self.scope.push(variable.clone());
        if variable.kind != Kind::Struct {
            return;
        }
        let [first, second] = self.sketch.widths;
        let part = |selector: &str, kind, width, sizes: &[usize]| Variable {
            name: format!("{}{selector}", variable.name),
            kind,
            width,
            sizes: sizes.to_vec(),
            ..variable.clone()
        };
        let parts = if !variable.sizes.is_empty() {
            // An index that is computed may read a field that is being changed.
            let integer =
                self.scope.iter().rev().find(|other| other.kind == Kind::Integer && other.name.len() < 12);
            let computed = integer.map_or("[0]".to_owned(), |integer| format!("[{} & 1]", integer.name));
            vec![
                part("[1]", Kind::Struct, variable.width, &[]),
                part(&computed, Kind::Struct, variable.width, &[]),
            ]
        } else if variable.width == "Inner" {
            vec![part(".x", Kind::Integer, first, &[]), part(".y", Kind::Integer, "int", &[])]
        } else {
            vec![
                part(".n", Kind::Integer, "int", &[]),
                part(".parts", Kind::Struct, "Inner", &[2]),
                part(".cells", Kind::Array { rank: 1 }, second, &[4]),
            ]
        };
        for part in parts {
            self.enter(part);
        }
    }

    pub(super) fn struct_declaration(&self, variable: &Variable, declaration: &Declaration) -> String {
        let (ty, name, sizes) = (variable.width, &variable.name, brackets(&variable.sizes));
        let value = self.expression(&declaration.value);
        let one = if ty == "Inner" {
            format!("{{1, {value}}}")
        } else {
            format!("{{{value}, {{{{0}}, {{1, 2}}}}, {{1}}}}")
        };
        match (
            declaration.form.next().of(&[0, 1, 2, 3]),
            declaration.form.among(&self.variables_like(variable)),
        ) {
            (1, Some(original)) => format!("{ty} {name}{sizes} = {}", original.name),
            (2, _) if sizes.is_empty() => format!("{ty} {name} = {one}"),
            (2, _) => format!("{ty} {name}{sizes} = {{{one}}}"),
            (3, _) => format!("{ty}{sizes} {name}"),
            _ => format!("{ty} {name}{sizes}"),
        }
    }
}

/// A first value, as a run prints it. `number` gives a value of `int`.
pub(super) fn struct_value(variable: &Variable, number: &mut impl FnMut() -> String) -> String {
    let mut one = || match variable.width {
        "Inner" => format!("{{x = 1, y = {}}}", number()),
        _ => format!("{{n = {}, parts = {{{{y = {}}}, {{1, 2}}}}, cells = {{0, 1}}}}", number(), number()),
    };
    if variable.sizes.is_empty() { one() } else { format!("{{{}, {}}}", one(), one()) }
}
