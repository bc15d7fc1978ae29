//! Writes a sketch's statements. Unless one is reckless, what its conditions read is kept from changing inside
//! it, so that most runs go a long way. Aliases still get round that.

use super::sketch::{Cell, Declaration, Expression, Form, Kind, Pick, Qualifier, Statement};
use super::write_program::{Variable, Writer, brackets, procedure_name, qualifier_text};
use janus_syntax::Dialect;

/// The argument for each parameter, taken round again if there are more parameters.
type Arguments = [(Cell, Expression)];

impl Writer<'_> {
    pub(super) fn block(&mut self, statements: &[Statement]) {
        let (outer, start) = (self.scope.clone(), self.lines.len());
        for statement in statements {
            self.statement(statement);
        }
        if self.lines.len() == start {
            self.line("skip");
        }
        self.scope = outer;
    }

    /// The statements, within a local that changes before and after them.
    pub(super) fn block_with_own_local(&mut self, statements: &[Statement]) {
        let name = self.counter("int");
        self.line(format!("local int {name} = 0"));
        self.line(format!("{name} += 7"));
        self.block(statements);
        self.line(format!("{name} -= 7"));
        self.line(format!("delocal int {name} = 0"));
    }

    fn statement(&mut self, statement: &Statement) {
        let start = self.lines.len();
        // What this statement keeps is free again after it, but an ancilla lasts to the end of the block.
        let outer = self.scope.clone();
        match &statement.form {
            Form::Skip => self.line("skip"),
            Form::Update(cell, operator, value) => {
                self.update(*cell, operator.of(&["+=", "-=", "^="]), value)
            }
            Form::Scale(cell, form, value) => self.scale(*cell, *form, value),
            Form::Swap(left, right) => self.swap(*left, *right),
            Form::SwapWhole(left, right) => self.swap_whole(*left, *right),
            Form::Push(form, cell, value, body) => self.push(statement, *form, *cell, value, body),
            Form::Output(form, cell) => self.output(*form, *cell),
            Form::Assert(value) if self.is_extended() => {
                self.line(format!("assert {} != 4", self.expression(value)))
            }
            Form::Assert(_) => {}
            Form::Call(callee, arguments) => {
                let later = Vec::from_iter(self.procedure + 1..self.parameters.len());
                if let Some(number) = callee.among(&later) {
                    self.call(number, callee.next(), arguments);
                }
            }
            Form::Recursion(callee, arguments) => self.recursion(*callee, arguments),
            Form::If(test, then, otherwise) => self.conditional(statement, test, then, otherwise),
            Form::Loop(rounds, first, second) => self.repetition(statement, *rounds, first, second),
            Form::Iterate(width, bounds, body) if self.is_extended() => self.iterate(*width, *bounds, body),
            Form::Local(declaration, body) if self.is_extended() => self.local(statement, declaration, body),
            Form::Iterate(_, _, body) | Form::Local(_, body) => self.block(body),
            Form::ToEndOfBlock(declaration) if self.is_extended() => {
                return self.ancilla(statement, declaration);
            }
            Form::ToEndOfBlock(_) => {}
        }
        self.scope = outer;
        if self.lines.len() > start {
            match statement.comment.of(&[0, 0, 0, 0, 0, 0, 1, 2, 3]) {
                1 => self.lines[start] += " // beside",
                2 => self.lines.insert(start, "// above".to_owned()),
                3 => self.lines[start].insert_str(0, "/* before */ "),
                _ => {}
            }
        }
    }

    /// Keeps the variables that `text` names from changing.
    fn keep(&mut self, statement: &Statement, text: &str) {
        let words: Vec<&str> = text.split(|character: char| !character.is_alphanumeric()).collect();
        for variable in &mut self.scope {
            variable.is_kept |= !statement.is_reckless
                && variable.name.split(['.', '[']).next().is_some_and(|root| words.contains(&root));
        }
    }

    /// Takes a variable that may change out of scope, where reading it in the same statement is an error.
    fn target(&mut self, cell: Cell, is_wanted: impl Fn(&Variable) -> bool) -> Option<(Variable, String)> {
        let can_change = |variable: &Variable| variable.kind.has_cells() && !variable.is_kept;
        let variable =
            cell.variable.among(&self.variables(|variable| can_change(variable) && is_wanted(variable)))?;
        let text = self.cell(&variable, cell);
        if variable.kind == Kind::Integer
            || self.sketch.dialect == Dialect::Core
            || !cell.indices[1].is_rare()
        {
            self.scope.retain(|other| other.name != variable.name);
        }
        Some((variable, text))
    }

    fn update(&mut self, cell: Cell, operator: &str, value: &Expression) {
        if let Some((variable, target)) = self.target(cell, |_| true) {
            let operator = match operator {
                _ if variable.width == "bool" => "^=",
                "^=" if self.is_old() => "!=",
                _ => operator,
            };
            self.line(format!("{target} {operator} {}", self.expression(value)));
        }
    }

    fn scale(&mut self, cell: Cell, form: Pick, value: &Expression) {
        if !self.is_extended() {
            return self.update(cell, "^=", value);
        }
        let Some((_, target)) = self.target(cell, |_| true) else { return };
        let value = self.expression(value);
        let factor = form.of(&["2", "3", "-1", &format!("{value} | 1"), &value]).to_owned();
        for operator in form.next().of(&[&["*=", "/="][..], &["*=", "/="], &["*="], &["*="], &["/="]]) {
            self.line(format!("{target} {operator} {factor}"));
        }
    }

    fn swap(&mut self, left: Cell, right: Cell) {
        let Some((first, left)) = self.target(left, |_| true) else { return };
        if let Some((_, right)) = self.target(right, |other| other.width == first.width) {
            self.line(format!("{left} {} {right}", if self.is_old() { ":" } else { "<=>" }));
        }
    }

    fn swap_whole(&mut self, left: Cell, right: Cell) {
        let wholes = self.variables(|variable| variable.kind != Kind::Integer && !variable.is_kept);
        let Some(first) = left.variable.among(&wholes) else { return };
        if !self.is_extended() {
            return;
        }
        let others = self.variables_like(&first);
        let others =
            Vec::from_iter(others.into_iter().filter(|other| other.name != first.name && !other.is_kept));
        match right.variable.among(&others) {
            Some(second) => self.line(format!("{} <=> {}", first.name, second.name)),
            None if first.sizes.len() == 2 => {
                self.line(format!("{0}[{1}] <=> {0}[1]", first.name, self.index(&first, 2, left.indices[0])))
            }
            None => {}
        }
    }

    fn push(
        &mut self,
        statement: &Statement,
        form: Pick,
        cell: Cell,
        value: &Expression,
        body: &[Statement],
    ) {
        let stacks = self.variables(|variable| variable.kind == Kind::Stack && !variable.is_kept);
        let Some(stack) = form.among(&stacks) else { return self.block(body) };
        let scope = self.scope.clone();
        let item = match self.target(cell, |_| true) {
            Some((_, cell)) if form.next().of(&[true, true, false]) => cell,
            _ => format!("0 + {}", self.expression(value)),
        };
        self.scope = scope;
        let arguments = format!("({item}, {})", stack.name);
        self.line(format!("{}{arguments}", if form.is_rare() { "pop" } else { "push" }));
        self.keep(statement, &arguments);
        self.block(body);
        if cell.indices[0].of(&[true, true, false]) {
            self.line(format!("pop{arguments}"));
        }
    }

    fn output(&mut self, form: Pick, cell: Cell) {
        let value = self.expression(&Expression::Read(cell));
        match (self.sketch.dialect, cell.variable.among(&self.scope)) {
            (Dialect::Extended, _) if form.next().of(&[false, false, true]) => self.read(cell),
            (Dialect::Extended, Some(shown)) if form.of(&[true, false]) => {
                self.line(format!("show({})", shown.name))
            }
            (Dialect::Extended, _) => self.line(format!("printf(\"it is %d\", {value})")),
            (Dialect::Classic, _) if form.of(&[true, false, false, false]) => {
                self.line(format!("write {value}"))
            }
            (Dialect::Classic, _) => self.read(cell),
            (Dialect::Core, _) => self.line("skip"),
        }
    }

    fn read(&mut self, cell: Cell) {
        if let Some((_, target)) = self.target(cell, |_| true) {
            self.line(format!("read {target}"));
        }
    }

    fn call(&mut self, callee: usize, form: Pick, arguments: &Arguments) {
        let head = format!("{} {}", form.of(&["call", "call", "uncall"]), procedure_name(callee));
        if !self.is_extended() {
            return self.line(head);
        }
        let (mut texts, mut locals) = (Vec::new(), Vec::new());
        for (parameter, (cell, value)) in self.parameters[callee].clone().iter().zip(arguments.iter().cycle())
        {
            if let Some(text) = self.argument(parameter, *cell, value) {
                texts.push(text);
                continue;
            }
            // Nothing here suits the parameter, so a local is made for it.
            texts.push(self.fresh_name('t'));
            locals.push(format!(
                "{} {}{}",
                parameter.width,
                texts[texts.len() - 1],
                brackets(&parameter.sizes)
            ));
        }
        let call = format!("({})", texts.join(", "));
        if locals.is_empty() {
            return self.line(format!("{head}{call}"));
        }
        // Calling it back brings the locals to zero again.
        let undo = head.strip_prefix("un").map_or(format!("un{head}"), str::to_owned);
        self.line(format!("local {}", locals.join(", ")));
        self.line(format!("{head}{call}"));
        self.line(format!("{undo}{call}"));
        self.line(format!("delocal {}", locals.join(", ")));
    }

    fn argument(&mut self, parameter: &Variable, cell: Cell, value: &Expression) -> Option<String> {
        let is_careless = cell.indices[1].is_rare() || cell.indices[0].is_rare();
        let suits = |other: &Variable| {
            let has_shape = match parameter.kind {
                Kind::Integer | Kind::Stack => true,
                Kind::Struct => other.sizes == parameter.sizes,
                Kind::Array { .. } if is_careless => !other.sizes.is_empty(),
                Kind::Array { .. } => other.sizes.ends_with(&parameter.sizes),
            };
            has_shape
                && other.width == parameter.width
                && (parameter.is_kept || !other.is_kept || is_careless)
        };
        let is_value = parameter.is_kept && cell.indices[0].of(&[true, false]) || cell.variable.is_rare();
        match (parameter.kind, cell.variable.among(&self.variables(suits))) {
            (Kind::Integer, _) if is_value => Some(format!("0 + {}", self.expression(value))),
            (Kind::Stack, _) if is_value => Some("nil".to_owned()),
            (_, None) => None,
            (kind, Some(variable)) => {
                let text = match kind {
                    Kind::Integer => self.cell(&variable, cell),
                    Kind::Array { rank } if variable.sizes.len() > rank && !is_careless => {
                        format!("{}[{}]", variable.name, self.index(&variable, 2, cell.indices[0]))
                    }
                    Kind::Array { .. } | Kind::Stack | Kind::Struct => variable.name.clone(),
                };
                // Most variables are passed once, and the others become aliases.
                if cell.indices[1].of(&[true, true, true, false]) {
                    self.scope.retain(|other| other.name != variable.name);
                }
                Some(text)
            }
        }
    }

    fn recursion(&mut self, callee: Pick, arguments: &Arguments) {
        let counters = self.variables(|variable| {
            variable.kind == Kind::Integer && variable.width != "bool" && !variable.is_kept
        });
        let Some(counter) = callee.next().among(&counters) else { return };
        let others = Vec::from_iter(1..self.parameters.len());
        let is_itself = self.procedure > 0 && callee.of(&[true, true, false]);
        let Some(number) = (if is_itself { Some(self.procedure) } else { callee.among(&others) }) else {
            return;
        };
        let name = counter.name;
        self.line(format!("if {name} > 0 && {name} < 5 then"));
        self.line(format!("{name} -= 1"));
        if is_itself && self.is_extended() && !callee.is_rare() {
            let own: Vec<&str> =
                self.parameters[number].iter().map(|parameter| parameter.name.as_str()).collect();
            self.line(format!("call {}({})", procedure_name(number), own.join(", ")));
        } else {
            self.call(number, callee, arguments);
        }
        self.line(format!("{name} += 1"));
        self.line(format!("fi {name} > 0 && {name} < 5"));
    }

    fn conditional(
        &mut self,
        statement: &Statement,
        test: &Expression,
        then: &[Statement],
        otherwise: &[Statement],
    ) {
        let test = self.expression(test);
        self.keep(statement, &test);
        if then.is_empty() && otherwise.is_empty() {
            return self.line(format!("if {test} then skip else skip fi {test}"));
        }
        self.line(format!("if {test}"));
        self.part("then", then);
        self.part("else", otherwise);
        self.line(format!("fi {test}"));
    }

    fn part(&mut self, keyword: &str, statements: &[Statement]) {
        if !statements.is_empty() {
            self.line(keyword);
            self.block(statements);
        }
    }

    fn repetition(&mut self, statement: &Statement, rounds: Pick, first: &[Statement], second: &[Statement]) {
        let (counter, rounds) = (self.counter("int"), rounds.of(&[2, 0, 1, 3, 7]));
        if self.is_extended() {
            self.line(format!("local int {counter} = 0"));
        } else {
            self.counters.push(counter.clone());
        }
        self.line(format!("from {counter} = 0"));
        self.part("do", first);
        self.line("loop");
        self.line(if statement.is_reckless { "skip".to_owned() } else { format!("{counter} += 1") });
        self.block(second);
        self.line(format!("until {counter} >= {rounds}"));
        if self.is_extended() {
            self.line(format!("delocal int {counter} = {rounds}"));
        } else {
            self.line(format!("{counter} -= {rounds}"));
        }
    }

    /// Brings a new integer into scope, which statements may read.
    fn counter(&mut self, width: &'static str) -> String {
        let name = self.fresh_name('c');
        self.scope.push(Variable {
            name: name.clone(),
            kind: Kind::Integer,
            width,
            sizes: Vec::new(),
            takes_any_rank: false,
            is_kept: true,
        });
        name
    }

    fn iterate(&mut self, width: Pick, bounds: Pick, body: &[Statement]) {
        let mut ranges = Vec::from(["0 to 2", "3 by -1 to 1", "0 by 2 to 4", "1 to 0"].map(str::to_owned));
        if let Some(step) = bounds.next().among(&self.variables(|variable| variable.kind == Kind::Integer)) {
            let name = step.name;
            ranges.push(format!("0 by {name} % 2 + 1 to 4"));
            ranges.push(format!("0 by {name} to {name}"));
            ranges.push(format!("{name} to {name} + 2"));
            ranges.push(format!("1 to {name} & 3"));
            for variable in &mut self.scope {
                variable.is_kept |= variable.name == name;
            }
        }
        let width = if self.width(width) == "bool" { "int" } else { self.width(width) };
        let counter = self.counter(width);
        self.line(format!("iterate {width} {counter} = {}", bounds.of(&ranges)));
        self.block(body);
        self.line("end");
    }

    fn local(&mut self, statement: &Statement, declaration: &Declaration, body: &[Statement]) {
        let variable = self.variable(declaration);
        let [opening, closing] = self.both_ends(&variable, declaration);
        // A second name shares the type.
        let has_list = variable.kind == Kind::Integer && declaration.form.of(&[false, false, false, true]);
        let second = if has_list { format!(", {}", self.fresh_name('v')) } else { String::new() };
        let closing = closing + &second;
        self.line(format!("local {opening}{second}"));
        self.enter(Variable { is_kept: false, ..variable.clone() });
        self.keep(statement, &format!("{opening} {closing}"));
        if variable.kind == Kind::Integer && statement.comment.next().of(&[false, false, false, true]) {
            let copy = self.fresh_name('v');
            self.line(format!("ancilla {} {copy} = {}", variable.width, variable.name));
            self.keep(statement, &variable.name);
        }
        if variable.kind == (Kind::Array { rank: 1 }) && opening != closing {
            self.check_size(&variable);
        }
        // No block of their own, so an ancilla among them ends at this `delocal`.
        for inner in body {
            self.statement(inner);
        }
        self.line(format!("delocal {closing}"));
    }

    /// Passes an array to a parameter of its usual size, which it need not have in both directions.
    fn check_size(&mut self, array: &Variable) {
        let name = self.fresh_name('q');
        self.line(format!("call {name}({})", array.name));
        self.size_checks.push(format!("procedure {name}({} a{})", array.width, brackets(&array.sizes)));
        self.size_checks.push("skip".to_owned());
    }

    fn ancilla(&mut self, statement: &Statement, declaration: &Declaration) {
        let qualifier = match declaration.qualifier {
            Qualifier::None => declaration.width.of(&[Qualifier::Ancilla, Qualifier::Constant]),
            qualifier => qualifier,
        };
        let variable = self.variable(declaration);
        let [text, _] = self.both_ends(&variable, declaration);
        // At the start of `main`, it would be one of the declarations.
        if self.procedure == 0 {
            self.line("skip");
        }
        self.line(format!("{}{text}", qualifier_text(qualifier)));
        self.enter(Variable { is_kept: qualifier == Qualifier::Constant, ..variable });
        self.keep(statement, &text);
    }
}
