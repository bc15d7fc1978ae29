//! `iterate`, which is short for a local counter and a loop.

use super::*;

impl<'a> Lowerer<'a> {
    /// `iterate` stands for `local i = a  from i = a loop … i += s until i = b + s  delocal i = b + s`.
    pub(super) fn iterate(&mut self, node: &ast::IterateStmt) -> Option<[Statement<u32>; 3]> {
        let counter = node.counter();
        let declared = counter.as_ref().map(|counter| self.declared(counter));
        let width = declared.as_ref().map_or(self.ints, |declared| declared.ty.width());
        let end = node
            .token(SyntaxKind::EndKw)
            .map_or(TextRange::empty(node.range().end()), |end| end.text_range());
        let at = |kind, range| Expr { kind, width, range };
        let by = node.step().map(|step| self.expression(Some(step), width));
        let last = self.expression(node.last(), width);
        let variable = counter
            .as_ref()
            .and_then(|c| self.declare(c, VariableKind::Local, Type::Int(width), end.start()));
        let (Some(counter), Some(declared), Some(variable)) = (counter, declared, variable) else {
            self.block(node.body());
            return None;
        };
        if declared.ty != Type::Int(width) || counter.qualifier().is_some() {
            self.error(Code::TypeMismatch, counter.range(), "`iterate` counts with a plain integer");
        }
        let hidden = self.enter(variable);
        let first_step = self.steps.len();
        let mut body = self.block(node.body());
        self.leave(variable, hidden, end.start());

        let text = |part: Option<ast::Expr>, default: &'a str| match part {
            Some(part @ ast::Expr::Binary(_)) => format!("({})", &self.source[part.range()]),
            part => part.map_or(default, |part| &self.source[part.range()]).to_owned(),
        };
        let name = self.name_of(&counter);
        let (first_text, by_text) = (text(counter.value(), "0"), text(node.step(), "1"));
        // The sum has the counter's width. Written plainly, it would have that of a narrower operand.
        let keyword = counter.type_keyword().map_or("int", |keyword| keyword.kind().text());
        let cast = |operand: Option<&Expr>| match operand {
            Some(operand) if operand.width != width => format!("({keyword}) "),
            _ => String::new(),
        };
        let past_text =
            format!("{}{} + {}{by_text}", cast(Some(&last)), text(node.last(), ""), cast(by.as_ref()));
        let typed_name = Type::Int(width).declare(name, self.ints);
        let keyword = TextRange::at(node.range().start(), TextSize::of("iterate"));
        let to = node.token(SyntaxKind::ToKw).zip(node.last());
        let to = to.map_or(keyword, |(to, last)| to.text_range().cover(last.range()));

        let place = Place { variable, indices: Box::default(), range: self.variable(variable).range };
        let first = match declared.value {
            Initialiser::Value(first) => first,
            _ => at(ExprKind::Constant(Int::ZERO), counter.range()),
        };
        let first = if first.width == width {
            first
        } else {
            at(ExprKind::Unary(Unary::Cast, Box::new(first)), counter.range())
        };
        let by = by.unwrap_or(at(ExprKind::Constant(1.into()), end));
        let may_change_counter = |step: &Step| {
            let passed = if let Action::Call { arguments, .. } = &step.action { &arguments[..] } else { &[] };
            step.action
                .targets()
                .chain(passed.iter().filter_map(Argument::reference))
                .any(|place| place.variable == variable)
        };
        if let Some(warning) = endless([&first, &by, &last], width, to)
            .filter(|_| !self.steps[first_step..].iter().any(may_change_counter))
        {
            self.report(warning);
        }
        let past = at(ExprKind::Binary(Binary::Add, Box::new([last, by.clone()])), to);
        let local = |value: &Expr| {
            Action::Local(Declaration {
                variable,
                sizes: Vec::new(),
                value: Initialiser::Value(value.clone()),
            })
        };
        let reaches = |value: &Expr, range| {
            let sides = Box::new([at(ExprKind::Load(place.clone()), place.range), value.clone()]);
            Action::Condition(at(ExprKind::Binary(Binary::Equal, sides), range))
        };
        let equation = |value: &str| derived(format!("{name} = {value}"), format!("{name} = {value}"));

        let opens = local_spelling(&format!("{typed_name} = {first_text}"), false);
        let opens = self.step(local(&first), false, keyword, opens);
        let opening =
            self.step(reaches(&first, counter.range()), false, counter.range(), equation(&first_text));
        let advance = Action::Update { target: place.clone(), operator: Update::Add, value: by };
        let spelling = derived(format!("{name} += {by_text}"), format!("{name} -= {by_text}"));
        body.push(Statement::Block(self.step(advance, false, end, spelling)));
        let closing = self.step(reaches(&past, to), false, to, equation(&past_text));
        let closes =
            self.step(local(&past), true, end, local_spelling(&format!("{typed_name} = {past_text}"), true));
        let repetition =
            Statement::Loop(Box::new(Compound { opening, first: Vec::new(), second: body, closing }));
        Some([Statement::Block(opens), repetition, Statement::Block(closes)])
    }
}

/// Literal bounds with which the counter misses the last value, or wraps round to the first.
fn endless(bounds: [&Expr; 3], width: Width, range: TextRange) -> Option<Diagnostic> {
    let [Some(first), Some(step), Some(last)] = bounds.map(|bound| bound.constant()?.small().map(i128::from))
    else {
        return None;
    };
    let distance = last + step - first;
    if width != Width::Unbounded {
        let message = format!(
            "the value after {last} wraps round to {first} in `{width}`, so this loop runs no round; count with a wider type"
        );
        let wraps = distance != 0 && Int::from_wide(distance).wrap(width).is_zero();
        return wraps.then(|| Diagnostic::new(Code::LiteralRange, range, message));
    }
    let message = format!("counting from {first} by {step} never comes to {last}, so this loop does not end");
    (distance != 0 && (step == 0 || distance % step != 0 || distance / step < 0))
        .then(|| Diagnostic::new(Code::EndlessIterate, range, message))
}
