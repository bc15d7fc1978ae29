//! Seeded programs without static errors. Many run to their end, and many stick.

use fastrand::Rng;
use janus_syntax::Dialect::{self, Classic, Core, Extended};
use janus_syntax::Options;

const ATTEMPTS: usize = 100;
const PROCEDURES: usize = 3;
const EDGE_CASES: [&str; 8] = [
    "127",
    "255",
    "65536",
    "2147483647",
    "4294967296",
    "9223372036854775807",
    "(-9223372036854775807 - 1)",
    "18446744073709551615",
];

pub(crate) fn program(seed: u64, dialect: Dialect) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut errors = Vec::new();
    for _ in 0..ATTEMPTS {
        let ty = ["int", "int", "int", "u8", "i16", "u32", "i64", "u64"][rng.usize(..8)];
        let text =
            Generator { rng: &mut rng, dialect, ty, procedure: 0, locals: Vec::new(), counters: 0 }.program();
        let analysis = janus_analysis::analyse(&text, Options::default());
        assert_eq!(analysis.parse.errors, [], "{text}");
        assert_eq!(analysis.program.dialect, dialect, "{text}");
        match analysis.diagnostics.into_iter().find(|diagnostic| diagnostic.is_error()) {
            Some(error) => errors.push(error.message),
            None => return text,
        }
    }
    panic!("every program had an error: {errors:#?}")
}

struct Generator<'a> {
    rng: &'a mut Rng,
    dialect: Dialect,
    /// Of every integer and cell.
    ty: &'static str,
    procedure: usize,
    locals: Vec<String>,
    counters: usize,
}

impl Generator<'_> {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn program(&mut self) -> String {
        let ty = self.ty;
        let setup = format!("x += {}\ny += {}\na[1] += 2\nb[2] += 1\n", self.rng.u8(..4), self.rng.u8(..4));
        let main = setup + &self.block(3, 5);
        let mut procedures = String::new();
        for number in 1..=PROCEDURES {
            self.procedure = number;
            let parameters =
                format!("({ty} x, {ty} y, {ty} z, {ty} a[], {ty} b[4], {ty} m[][], stack s, stack t)");
            procedures += &format!(
                "procedure p{number}{}\n{}",
                if self.dialect == Extended { &parameters } else { "" },
                self.block(2, 3)
            );
        }
        match self.dialect {
            Core => main + &procedures,
            Classic => {
                let counters: String = (0..self.counters).map(|number| format!(" c{number}")).collect();
                format!("x y z a[4] b[4]{counters}\n{procedures}procedure main\n{main}")
            }
            Extended => format!(
                "{procedures}procedure main()\n{ty} x\n{ty} y\n{ty} z = 1\n{ty} a[4]\n{ty} b[] = {{3, 0, 1, 2}}\n{ty} m[2][4] = {{{{1}}, {{2, 3}}}}\nstack s\nstack t\npush(2, s)\n{main}"
            ),
        }
    }

    fn block(&mut self, depth: u8, longest: usize) -> String {
        (0..self.rng.usize(1..=longest))
            .map(|_| {
                self.statement(depth)
                    + self.pick(&["\n", "\n", "\n", "\n\n", " // note\n", " /* c */ ", "\n// above\n"])
            })
            .collect()
    }

    fn part(&mut self, keyword: &str, depth: u8) -> String {
        if self.chance(80) { format!(" {keyword}\n{}", self.block(depth - 1, 2)) } else { " ".to_owned() }
    }

    fn fresh(&mut self) -> String {
        self.counters += 1;
        format!("c{}", self.counters - 1)
    }

    fn statement(&mut self, depth: u8) -> String {
        match self.rng.u8(..if self.dialect == Extended { 19 } else { 12 }) {
            0 | 1 if depth > 0 => {
                let test = self.expression(2, "");
                let assertion = if self.chance(92) { test.clone() } else { self.expression(1, "") };
                format!("if {test}{}{}fi {assertion}", self.part("then", depth), self.part("else", depth))
            }
            2 if depth > 0 => self.repetition(depth),
            3..=5 if self.procedure < PROCEDURES => self.call(),
            6 => {
                let left = self.cell("");
                format!("{left} <=> {}", self.cell(&left[..1]))
            }
            7 if self.dialect == Classic => format!("{} {}", self.pick(&["read", "write"]), self.cell("")),
            7 => "skip".to_owned(),
            12 | 13 if depth > 0 => self.local(depth),
            14 if depth > 0 => {
                let (name, range) = (
                    self.fresh(),
                    self.pick(&["0 to 2", "3 by -1 to 1", "0 by 2 to 2", "1 to 0", "size(a) - 3 to 2"]),
                );
                format!("iterate int {name} = {range}\n{}end", self.block(depth - 1, 2))
            }
            15 => format!(
                "push({}, {})",
                if self.chance(60) { self.cell("") } else { self.expression(1, "") },
                self.pick(&["s", "t"])
            ),
            16 => {
                let (item, other) = (self.cell(""), self.cell(""));
                let item = self.pick(&[&item, "top(s)", "size(s)"]).to_owned();
                format!("push({item}, s) pop({}, s)", if self.chance(85) { &item } else { &other })
            }
            17 => self
                .pick(&[
                    "a <=> b",
                    "s <=> t",
                    "m[0] <=> m[1]",
                    "m[x & 1] <=> a",
                    "show(x, a, s)",
                    "printf(\"%d %t\", y, t)",
                    "assert x != 77",
                ])
                .to_owned(),
            18 => {
                let (target, factor) = (self.cell(""), self.pick(&["2", "3", "-1", "(z | 1)"]));
                format!(
                    "{target} *= {factor}{}",
                    if self.chance(50) {
                        format!(" {target} /= {}", self.pick(&[factor, factor, "2"]))
                    } else {
                        String::new()
                    }
                )
            }
            _ => {
                let target = self.cell("");
                format!("{target} {} {}", self.pick(&["+=", "-=", "^="]), self.expression(2, &target[..1]))
            }
        }
    }

    fn repetition(&mut self, depth: u8) -> String {
        let (counter, rounds) = (self.fresh(), self.rng.u8(..4));
        let (first, second) = (self.part("do", depth), self.part("loop", depth));
        let second = if second.trim().is_empty() { " loop\n".to_owned() } else { second };
        let step = if self.chance(95) { format!("{counter} += 1") } else { "skip".to_owned() };
        let repetition = format!("from {counter} = 0{first}{second}{step}\nuntil {counter} >= {rounds}");
        match self.dialect {
            Extended => format!("local int {counter}\n{repetition}\ndelocal int {counter} = {rounds}"),
            _ => format!("{repetition}\n{counter} -= {rounds}"),
        }
    }

    fn call(&mut self) -> String {
        let head = format!(
            "{} p{}",
            self.pick(&["call", "uncall"]),
            self.rng.usize(self.procedure + 1..=PROCEDURES)
        );
        if self.dialect != Extended {
            return head;
        }
        let integers = ["x", "y", "z"].map(|own| match self.rng.u8(..10) {
            0..=3 => self.cell(""),
            4 => self.expression(1, ""),
            _ => own.to_owned(),
        });
        let (first, second) = (self.pick(&["a", "a", "b", "m[1]"]), self.pick(&["b", "b", "a", "m[y & 1]"]));
        format!(
            "{head}({}, {first}, {second}, m, s, {})",
            integers.join(", "),
            self.pick(&["t", "t", "t", "s", "nil"])
        )
    }

    fn local(&mut self, depth: u8) -> String {
        let (name, ty, value) = (self.fresh(), self.ty, self.expression(1, ""));
        let declaration = match self.rng.u8(..7) {
            0 => format!("{ty} {name}[2] = {{{value}}}"),
            1 => format!("{ty} {name}[] = a"),
            2 => format!("stack {name} = {}", self.pick(&["nil", "s"])),
            _ => format!("{ty} {name} = {value}"),
        };
        let is_integer = !declaration.contains(&format!("{name}[")) && !declaration.starts_with("stack");
        self.locals.extend(is_integer.then_some(name));
        let body = self.block(depth - 1, 2);
        self.locals.truncate(self.locals.len() - usize::from(is_integer));
        match self.rng.u8(..5) {
            0 => format!(
                "if 1 then\ny ^= 1\n{} {declaration}\n{body}fi 1",
                self.pick(&["ancilla", "constant"])
            ),
            _ => format!("local {declaration}\n{body}delocal {declaration}"),
        }
    }

    /// Leaves out the variable `avoided`, but outside core only if it is an integer.
    fn cell(&mut self, avoided: &str) -> String {
        loop {
            let name = self.pick(&["x", "y", "z", "a", "b", "m", "c"]);
            let avoids = name == avoided && (self.dialect == Core || !"abm".contains(name));
            match name {
                _ if avoids => {}
                "c" if !self.locals.is_empty() => {
                    return self.locals[self.rng.usize(..self.locals.len())].clone();
                }
                "m" if self.dialect == Extended => {
                    return format!("m[{}][{}]", self.pick(&["0", "1", "z & 1"]), self.index(avoided, name));
                }
                "c" | "m" => {}
                "a" | "b" => return format!("{name}[{}]", self.index(avoided, name)),
                _ => return name.to_owned(),
            }
        }
    }

    fn index(&mut self, avoided: &str, array: &str) -> String {
        let inner = self.pick(&["x", "y", "z", "a[0]", "b[1]"]);
        let is_forbidden = inner.starts_with(avoided) && !avoided.is_empty()
            || self.dialect == Core && inner.starts_with(array);
        match self.rng.u8(..20) {
            _ if is_forbidden => "3".to_owned(),
            0 => inner.to_owned(),
            1 if self.dialect == Core => format!("{inner} - 5000000"),
            2..=5 => format!("{inner} & 3"),
            6..=9 => format!("({inner} + 1) % 4"),
            _ => self.rng.u8(..4).to_string(),
        }
    }

    fn expression(&mut self, depth: u8, avoided: &str) -> String {
        const SHARED: [&str; 18] =
            ["+", "+", "-", "*", "/", "%", "&", "|", "^", "&&", "||", "=", "==", "!=", "<", ">", "<=", ">="];
        match self.rng.u8(..if depth == 0 { 6 } else { 14 }) {
            0 if self.chance(30) => self.pick(&EDGE_CASES).to_owned(),
            0 | 1 => self.rng.u8(..6).to_string(),
            2 if self.dialect == Extended => self
                .pick(&["size(a)", "size(s)", "empty(t)", "size(m[0])", "(!empty(s) && top(s))", "true"])
                .to_owned(),
            2..=5 => self.cell(avoided),
            6 => {
                let operators: &[&str] = if self.dialect == Extended {
                    &["-", "!", "~", "(u8) ", "(i32) ", "(u64) "]
                } else {
                    &["-", "!", "~"]
                };
                format!("({}{})", self.pick(operators), self.expression(depth - 1, avoided))
            }
            7 if self.dialect != Core => {
                let operator = self.pick(&["<<", ">>", if self.dialect == Classic { "*/" } else { "**" }]);
                let count = if operator == "*/" {
                    self.expression(0, avoided)
                } else {
                    self.pick(&["0", "1", "3", "31", "64"]).to_owned()
                };
                format!("(({} % 99999999999) {operator} {count})", self.expression(depth - 1, avoided))
            }
            _ => {
                let (left, operator) = (self.expression(depth - 1, avoided), self.pick(&SHARED));
                let is_safe = "/%".contains(operator) && self.chance(90);
                let right = if is_safe {
                    self.pick(&["3", "4", "-2", "7", "-1"]).to_owned()
                } else {
                    self.expression(depth - 1, avoided)
                };
                format!("({left} {operator} {right})")
            }
        }
    }
}
