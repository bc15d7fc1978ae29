//! Push and Pop.

use super::*;

impl Machine {
    fn stack_address(&self, stack: &Place) -> Result<usize> {
        let [location] = self.targets([stack])?;
        Ok(self.memory.span(&location.site).start)
    }

    pub(super) fn push(&mut self, item: &Operand, stack: &Place) -> Result<()> {
        let address = self.stack_address(stack)?;
        let (source, value) = match item {
            Operand::Place(place) => {
                self.target_cell(place).map(|(location, value)| (Some(location), value))?
            }
            Operand::Value(expression) => (None, self.evaluator(self.depth).value(expression)?),
        };
        self.admit(1, 0, if source.is_some() { 0 } else { heap_bytes(&value) }, stack.range)?;
        source.into_iter().for_each(|source| self.memory.write(&source.site, Int::ZERO));
        self.memory.push(address, value);
        self.memory.watches.touch(&Site::Stack(address));
        Ok(())
    }

    /// Takes the top off before it looks at `item`, which so sees the stack that `push` showed it.
    pub(super) fn pop(&mut self, item: &Operand, stack: &Place) -> Result<()> {
        let address = self.stack_address(stack)?;
        let Some(top) = self.memory.pop(address) else {
            let reason = format!("{} is empty, so there is nothing to pop", self.program.quote(stack.range));
            return Err(Fault::new(FaultKind::EmptyStack, stack.range, reason));
        };
        match self.pop_destination(item, &top) {
            Ok(destination) => {
                destination.into_iter().for_each(|cell| self.memory.write(&cell.site, top.clone()))
            }
            Err(fault) => {
                self.memory.push(address, top);
                return Err(fault);
            }
        }
        self.memory.watches.touch(&Site::Stack(address));
        Ok(())
    }

    fn pop_destination(&self, item: &Operand, top: &Int) -> Result<Option<Location>> {
        let (kind, range, problem) = match item {
            Operand::Place(place) => match self.target_cell(place)? {
                (_, old) if !old.is_zero() => (
                    FaultKind::Pop,
                    place.range,
                    format!("should be 0 before a pop, but it is {}", old.abbreviated()),
                ),
                (cell, _) if top.fits(cell.width) => return Ok(Some(cell)),
                (cell, _) => {
                    let problem =
                        format!("is a `{}`, which cannot hold the top, {}", cell.width, top.abbreviated());
                    (FaultKind::InformationLost, place.range, problem)
                }
            },
            Operand::Value(expression) => match self.evaluator(self.depth).value(expression)? {
                value if value == *top => return Ok(None),
                value => {
                    let problem = format!(
                        "should equal the top, {}, but it is {}",
                        top.abbreviated(),
                        value.abbreviated()
                    );
                    (FaultKind::Pop, expression.range, problem)
                }
            },
        };
        Err(Fault::new(kind, range, format!("{} {problem}", self.program.quote(range))))
    }
}
