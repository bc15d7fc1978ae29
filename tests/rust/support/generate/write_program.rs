//! Writes a sketch's procedures, its declarations and its first store.

use super::Case;
use super::sketch::{Declaration, Kind, Pick, Qualifier, Sketch};
use super::write_structs::struct_value;
use janus_analysis::Int;
use janus_syntax::{Dialect, Width};

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub name: String,
    pub kind: Kind,
    /// The type's keyword.
    pub width: &'static str,
    /// The sizes that an array is meant to have. A parameter may be given others.
    pub sizes: Vec<usize>,
    /// A parameter without sizes, which takes an array of any rank.
    pub takes_any_rank: bool,
    /// A constant or an ancilla, or something that an enclosing statement needs to find unchanged.
    pub is_kept: bool,
}

pub(super) struct Writer<'a> {
    pub sketch: &'a Sketch,
    /// For each procedure, `main` first.
    pub parameters: Vec<Vec<Variable>>,
    /// The procedure being written.
    pub procedure: usize,
    pub scope: Vec<Variable>,
    /// The globals that count the rounds of loops, where there are no locals.
    pub counters: Vec<String>,
    /// Procedures that only check the size of an array, to be written at the end.
    pub size_checks: Vec<String>,
    pub names_used: usize,
    pub lines: Vec<String>,
}

pub(super) fn case(sketch: &Sketch, seed: u64) -> Case {
    let mut writer = Writer {
        sketch,
        parameters: Vec::new(),
        procedure: 0,
        scope: Vec::new(),
        counters: Vec::new(),
        size_checks: Vec::new(),
        names_used: 0,
        lines: Vec::new(),
    };
    let entry = sketch.entry.of(&Vec::from_iter(0..sketch.procedures.len()));
    let store = match sketch.dialect {
        Dialect::Extended => writer.extended_program().swap_remove(entry),
        Dialect::Core | Dialect::Classic => writer.program_of_globals(),
    };
    writer.add_override();
    let text = writer.lines.join("\n") + "\n";
    let values = writer.first_values(&store);
    Case { text, entry: procedure_name(entry), values, starts_at_end: sketch.starts_at_end, seed }
}

pub(super) fn procedure_name(number: usize) -> String {
    if number == 0 { "main".to_owned() } else { format!("p{number}") }
}

impl Writer<'_> {
    pub(super) fn is_extended(&self) -> bool {
        self.sketch.dialect == Dialect::Extended
    }

    pub(super) fn has_other_spelling(&self) -> bool {
        self.sketch.dialect != Dialect::Core && self.sketch.spelling.of(&[false, false, true])
    }

    /// Whether this is a classic program in the spelling of 1982.
    pub(super) fn is_old(&self) -> bool {
        self.has_other_spelling() && !self.is_extended()
    }

    pub(super) fn line(&mut self, text: impl Into<String>) {
        self.lines.push(text.into());
    }

    pub(super) fn fresh_name(&mut self, letter: char) -> String {
        self.names_used += 1;
        format!("{letter}{}", self.names_used)
    }

    pub(super) fn width(&self, pick: Pick) -> &'static str {
        let [first, second] = self.sketch.widths;
        if self.is_extended() { pick.of(&["int", "int", first, first, second]) } else { "int" }
    }

    pub(super) fn variable(&mut self, declaration: &Declaration) -> Variable {
        let (letter, sizes) = match declaration.kind {
            Kind::Integer => ('x', Vec::new()),
            Kind::Array { rank: 1 } => ('a', vec![declaration.form.of(&[4, 4, 4, 2, 3, 1])]),
            Kind::Array { .. } => ('m', vec![2, declaration.form.of(&[4, 4, 2])]),
            Kind::Stack => ('s', Vec::new()),
            Kind::Struct => ('r', declaration.form.of(&[vec![], vec![], vec![2]])),
        };
        let width = match declaration.kind {
            Kind::Integer | Kind::Array { .. } => self.width(declaration.width),
            Kind::Stack => "stack",
            Kind::Struct => declaration.width.of(&["Inner", "Inner", "Outer"]),
        };
        Variable {
            name: self.fresh_name(letter),
            kind: declaration.kind,
            width,
            sizes,
            takes_any_rank: false,
            is_kept: declaration.qualifier != Qualifier::None,
        }
    }

    fn program_of_globals(&mut self) -> Vec<Variable> {
        for name in ["x", "y", "z", "w", "a", "b"] {
            let is_array = matches!(name, "a" | "b");
            self.scope.push(Variable {
                name: name.to_owned(),
                kind: if is_array { Kind::Array { rank: 1 } } else { Kind::Integer },
                width: "int",
                sizes: if is_array { vec![4] } else { Vec::new() },
                takes_any_rank: false,
                is_kept: false,
            });
        }
        self.parameters = vec![Vec::new(); self.sketch.procedures.len()];
        for (number, procedure) in self.sketch.procedures.iter().enumerate() {
            self.procedure = number;
            if number > 0 || self.sketch.dialect == Dialect::Classic {
                self.line(format!("procedure {}", procedure_name(number)));
            }
            self.block(&procedure.body);
        }
        if self.sketch.dialect == Dialect::Classic {
            let globals =
                if self.is_old() { "int x, y = 0, z\nint w int a[4], b[4]\n" } else { "x y z w a[4] b[4] " };
            self.lines.insert(0, format!("{globals}{}", self.counters.join(" ")));
        }
        std::mem::take(&mut self.scope)
    }

    /// Returns, for each procedure, the variables of the store if it is the entry.
    fn extended_program(&mut self) -> Vec<Vec<Variable>> {
        self.parameters.push(Vec::new());
        let mut headers = vec!["procedure main()".to_owned()];
        for (number, procedure) in self.sketch.procedures.iter().enumerate().skip(1) {
            let (mut parameters, mut texts) = (Vec::new(), Vec::new());
            let declarations = if self.has_empty_main() { &[] } else { &procedure.variables[..] };
            for declaration in declarations {
                texts.push(self.parameter(declaration, &mut parameters));
            }
            headers.push(format!("procedure {}({})", procedure_name(number), texts.join(", ")));
            self.parameters.push(parameters);
        }
        let mut stores = self.parameters.clone();
        for (number, procedure) in self.sketch.procedures.iter().enumerate().rev() {
            self.procedure = number;
            self.scope.clear();
            for parameter in self.parameters[number].clone() {
                self.enter(parameter);
            }
            self.line(&headers[number]);
            if number == 0 && self.has_empty_main() {
                self.call_each_procedure();
                continue;
            }
            if number == 0 {
                for declaration in &procedure.variables {
                    let variable = self.variable(declaration);
                    let [text, _] = self.both_ends(&variable, declaration);
                    self.line(format!("{}{text}", qualifier_text(declaration.qualifier)));
                    if !variable.is_kept {
                        stores[0].push(variable.clone());
                    }
                    self.enter(variable);
                }
            }
            if self.has_empty_main() {
                self.block_with_own_local(&procedure.body);
            } else {
                self.block(&procedure.body);
            }
        }
        self.lines.append(&mut self.size_checks);
        self.definitions();
        stores
    }

    /// Whether `main` has no variable and the others no parameter, so that all values are in locals.
    fn has_empty_main(&self) -> bool {
        self.sketch.procedures.len() > 2 && self.sketch.entry.next().of(&Vec::from_iter(0..8)) == 7
    }

    fn call_each_procedure(&mut self) {
        for number in 1..self.sketch.procedures.len() {
            self.line(format!("call {}()", procedure_name(number)));
        }
    }

    /// Adds a parameter to `parameters`, and returns its text.
    fn parameter(&mut self, declaration: &Declaration, parameters: &mut Vec<Variable>) -> String {
        let mut variable = self.variable(declaration);
        let size = parameters.iter().find(|earlier| earlier.kind == Kind::Integer);
        let brackets = match (declaration.form.next().of(&[0, 0, 0, 1, 1, 2, 3]), size) {
            _ if variable.sizes.is_empty() => String::new(),
            (1, _) => brackets(&variable.sizes),
            (0 | 3, _) | (_, None) if variable.kind == Kind::Struct => "[]".to_owned(),
            (2, Some(size)) if variable.sizes.len() == 1 => {
                // The size that the array is meant to have, unless the integer is or becomes negative.
                format!("[{} + ({} < 0)]", variable.sizes[0], size.name)
            }
            (3, _) if variable.sizes.len() == 2 => format!("[{}][]", variable.sizes[0]),
            _ => {
                variable.takes_any_rank = true;
                "[]".repeat(declaration.width.of(&[1, variable.sizes.len()]))
            }
        };
        let text = format!(
            "{}{} {}{brackets}",
            qualifier_text(declaration.qualifier),
            variable.width,
            variable.name
        );
        parameters.push(variable);
        text
    }

    /// A declaration's text where the variable begins, and where it ends.
    pub(super) fn both_ends(&mut self, variable: &Variable, declaration: &Declaration) -> [String; 2] {
        let head = format!("{} {}", variable.width, variable.name);
        let value = self.expression(&declaration.value);
        let original = declaration.form.among(&self.variables_like(variable));
        let sized = format!("{head}{}", brackets(&variable.sizes));
        let text = match (variable.kind, declaration.form.next().of(&[0, 0, 1, 2, 3]), original) {
            (Kind::Struct, ..) => self.struct_declaration(variable, declaration),
            (Kind::Integer, 1, _) => head,
            (Kind::Integer, ..) => format!("{head} = {value}"),
            (Kind::Stack, 1, Some(original)) => format!("{head} = {}", original.name),
            (Kind::Stack, 2, _) => format!("{head} = {{{value}, 3}}"),
            (Kind::Array { rank: 1 }, 2, _) if variable.width == "char" => {
                format!("{head}[] = \"{}\"", &"ok!"[..variable.sizes[0] - 1])
            }
            (Kind::Array { .. }, 1, None) => format!("{sized} = 0"),
            (Kind::Stack, ..) => format!("{head} = nil"),
            (Kind::Array { rank }, 1, Some(original)) => {
                format!("{head}{} = {}", "[]".repeat(rank), original.name)
            }
            (Kind::Array { rank }, 2, _) => {
                format!("{sized} = {}{value}{}", "{".repeat(rank), "}".repeat(rank))
            }
            (Kind::Array { rank: 1 }, 3, _) => {
                let computed = format!("{head}[{} + ({value} > 1)]", variable.sizes[0]);
                let ends = [
                    [computed.clone(), computed.clone()],
                    [sized.clone(), computed.clone()],
                    [computed, sized],
                ];
                return declaration.width.of(&ends);
            }
            (Kind::Array { .. }, ..) => sized,
        };
        [text.clone(), text]
    }

    pub(super) fn variables_like(&self, wanted: &Variable) -> Vec<Variable> {
        let is_like = |other: &&Variable| {
            (other.kind, other.width, &other.sizes) == (wanted.kind, wanted.width, &wanted.sizes)
        };
        self.scope.iter().filter(is_like).cloned().collect()
    }

    /// A short core or classic program could be taken for another dialect, so the comment names it too.
    fn add_override(&mut self) {
        let Some((ints, position)) = self.sketch.ints else {
            let guessed =
                janus_syntax::parse(&self.lines.join("\n"), janus_syntax::Options::default()).dialect;
            if guessed != self.sketch.dialect {
                self.lines.insert(0, format!("// janus: dialect={}", self.sketch.dialect));
            }
            return;
        };
        let bits = match ints {
            Width::Unbounded => "unbounded".to_owned(),
            Width::Signed(bits) | Width::Unsigned(bits) => bits.to_string(),
        };
        let line = position.of(&[0, 0, 1, 3, 6, 9]).min(self.lines.len());
        self.lines.insert(line, format!("// janus: dialect={} ints={bits}", self.sketch.dialect));
    }

    fn first_values(&self, store: &[Variable]) -> Vec<(String, String)> {
        let ints = janus_syntax::parse(&self.lines.join("\n"), janus_syntax::Options::default()).ints;
        let mut numbers = self.sketch.values.iter().cycle();
        let mut values = Vec::new();
        for (position, variable) in store.iter().enumerate() {
            let width = match variable.width.split_at(1) {
                _ if variable.kind == Kind::Struct => ints,
                ("b", "ool") => Width::BOOL,
                ("c", "har") => Width::CHAR,
                ("i", "nt") => ints,
                ("i", bits) => Width::Signed(bits.parse().unwrap()),
                ("u", bits) => Width::Unsigned(bits.parse().unwrap()),
                _ => Width::Unbounded,
            };
            let mut number =
                || Int::parse(&numbers.next().unwrap().0.to_string()).unwrap().wrap(width).to_string();
            let text = match variable.kind {
                Kind::Struct => struct_value(variable, &mut number),
                Kind::Stack => {
                    format!("<{}]", Vec::from_iter((0..position % 3).map(|_| number())).join(", "))
                }
                _ if variable.takes_any_rank && self.sketch.entry.next().of(&[false, false, false, true]) => {
                    let other_rank: &[usize] = if variable.sizes.len() == 1 { &[2, 2] } else { &[1] };
                    nested(other_rank, &mut number)
                }
                _ => nested(&variable.sizes, &mut number),
            };
            values.push((variable.name.clone(), text));
        }
        values
    }
}

fn nested(sizes: &[usize], number: &mut impl FnMut() -> String) -> String {
    let Some((&length, inner)) = sizes.split_first() else { return number() };
    let items: Vec<String> = (0..length).map(|_| nested(inner, number)).collect();
    format!("{{{}}}", items.join(", "))
}

pub(super) fn brackets(sizes: &[usize]) -> String {
    sizes.iter().map(|size| format!("[{size}]")).collect()
}

pub(super) fn qualifier_text(qualifier: Qualifier) -> &'static str {
    match qualifier {
        Qualifier::None => "",
        Qualifier::Ancilla => "ancilla ",
        Qualifier::Constant => "constant ",
    }
}
