//! Entering and leaving procedures.

use super::*;

impl Machine {
    /// Call and UnCall.
    pub(super) fn enter(
        &mut self,
        program: &Program,
        callee: ProcedureId,
        arguments: &[Argument],
        site: u32,
        range: TextRange,
    ) -> Result<()> {
        if self.depth >= self.limits.depth {
            let reason =
                format!("calls nest deeper than the limit of {}; does the recursion end?", self.limits.depth);
            return Err(Fault::new(FaultKind::DepthLimit, range, reason));
        }
        let parameters = &program[callee].parameters;
        let (mut locations, mut values) = (Vec::with_capacity(arguments.len()), Vec::new());
        for (argument, &parameter) in arguments.iter().zip(parameters) {
            match argument {
                Argument::Reference(place) => locations.push(self.argument(place, parameter)?),
                Argument::Temporary(declaration) => {
                    values.push(self.declared_value(self.depth, declaration)?)
                }
            }
        }
        let frame_size = self.layout.frame_sizes[callee.index()] as usize;
        self.admit_values(&values, frame_size, range)?;

        let base = self.memory.top;
        let (mut locations, mut values) = (locations.into_iter(), values.into_iter());
        for (argument, &parameter) in arguments.iter().zip(parameters) {
            let location = match argument {
                Argument::Reference(_) => locations.next(),
                Argument::Temporary(declaration) => {
                    values.next().map(|value| self.create(declaration.variable, value))
                }
            };
            location
                .iter()
                .for_each(|location| self.memory.bind(base + self.layout.slot(parameter), location));
        }
        self.memory.top += frame_size;
        self.depth += 1;
        if self.depth == self.frames.len() {
            self.frames.resize((2 * self.depth).min(self.limits.depth + 1), Frame::default());
        }
        self.frames[self.depth] = Frame {
            site,
            returns: self.code.returns(site),
            base: if program.dialect == Dialect::Extended { base as u32 } else { 0 },
        };
        Ok(())
    }

    /// Locates an argument, and checks what its parameter's type left open.
    fn argument(&self, place: &Place, parameter: VariableId) -> Result<Location> {
        let here = self.evaluator(self.depth);
        let location = here.locate(place)?;
        match (&self.program[parameter].ty, &location.site) {
            (Type::Array { sizes, any_rank, .. }, Site::Array { shape, .. }) => {
                let actual = self.memory.sizes(*shape);
                let fits = |(wanted, &size): (&Option<u64>, &usize)| {
                    wanted.is_none_or(|wanted| wanted == size as u64)
                };
                if *any_rank || sizes.len() == actual.len() && sizes.iter().zip(&actual).all(fits) {
                    return Ok(location);
                }
                let (argument, wanted) = (self.program.quote(place.range), self.program.signature(parameter));
                let reason = format!(
                    "{argument} has the size {}, but the parameter is `{wanted}`",
                    crate::inspect::brackets(&actual)
                );
                Err(Fault::new(FaultKind::ArraySize, place.range, reason))
            }
            (Type::Array { .. }, _) => Err(here.wrong_kind(place, &location, "an array")),
            (_, Site::Array { .. }) => Err(here.wrong_kind(place, &location, "an integer")),
            _ => Ok(location),
        }
    }

    /// Return1 and Return2. The arguments must mean what they meant at the call, so that it can be entered again.
    pub(super) fn leave(&mut self, program: &Program, direction: Direction) -> Result<EdgeId> {
        let (call, caller) = (self.call_at(self.depth, direction), self.depth - 1);
        let Action::Call { callee, arguments } = program.action(call) else {
            return Ok(program[call].exits[0]);
        };
        for (argument, &parameter) in arguments.iter().zip(&program[*callee].parameters) {
            match argument {
                Argument::Reference(place)
                    if self.evaluator(caller).locate(place)?.site
                        != self.variable(self.depth, parameter).site =>
                {
                    let argument = program.quote(place.range);
                    let reason = format!(
                        "the call changed an index of its argument {argument}, so it could not be undone"
                    );
                    return Err(Fault::new(FaultKind::ArgumentChanged, place.range, reason));
                }
                Argument::Reference(_) => {}
                Argument::Temporary(temporary) => {
                    self.expect_declared(
                        caller,
                        temporary,
                        FaultKind::ArgumentChanged,
                        program[temporary.variable].range,
                    )?;
                }
            }
        }
        self.memory.top -= self.layout.frame_sizes[callee.index()] as usize;
        self.depth = caller;
        for argument in arguments.iter().rev() {
            if let Argument::Temporary(temporary) = argument {
                self.destroy(temporary.variable);
            }
        }
        Ok(program[call].exits[0])
    }
}
