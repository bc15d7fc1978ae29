//! The tree of a frame's scopes and variables.

use super::Debugger;
use super::expressions::Named;
use super::handles::{Handle, List, Parent, Scope};
use super::structs::Node;
use janus_analysis::{Int, VariableId, VariableKind};
use janus_engine::{Contents, Direction, Part, Style};
use janus_syntax::Dialect;
use std::ops::Range;

/// A client that asks for all of a longer list gets it in groups.
const PAGE: usize = 1_000;
/// So does one that asks for more items than this.
const LARGEST_PAGE: usize = 100_000;

pub(crate) const SHORT_VALUE: Style = Style { hexadecimal: false, items: 20, bits: 1 << 16 };
/// Not shortened, as far as a message can hold it.
pub(crate) const WHOLE_VALUE: Style = Style { items: LARGEST_PAGE, ..Style::WHOLE };

#[derive(Default)]
pub(crate) struct Variable {
    pub name: String,
    pub value: String,
    pub ty: Option<String>,
    /// What evaluates to it.
    pub expression: Option<String>,
    /// The handle of its items, and their number.
    pub items: Option<(Handle, usize)>,
    /// The handle of its fields, if it is a struct.
    pub fields: Option<Handle>,
    /// It cannot be set.
    pub is_fixed: bool,
}

impl Variable {
    pub(super) fn fixed(name: &str, value: String) -> Variable {
        Variable { name: name.to_owned(), value, is_fixed: true, ..Variable::default() }
    }
}

/// A row of a scope.
#[derive(Clone, Copy)]
enum Member {
    Whole(VariableId),
    /// Of a local struct that has only partly begun or ended.
    Leaf(VariableId),
}

/// Which of the children are wanted.
#[derive(Clone, Copy, Default)]
pub(crate) struct Page {
    pub skip: usize,
    pub count: Option<usize>,
}

impl Page {
    fn of(self, all: Range<usize>) -> Range<usize> {
        let start = all.start.saturating_add(self.skip).min(all.end);
        start..start.saturating_add(self.count.unwrap_or(usize::MAX)).min(all.end)
    }
}

impl Debugger {
    /// A client opens the first scope, so one that is empty does not come first.
    pub(crate) fn scopes(&mut self, depth: usize) -> Vec<(Scope, Handle)> {
        let order: &[Scope] = match self.machine.program().dialect {
            Dialect::Core | Dialect::Classic => &[Scope::Globals, Scope::Machine],
            Dialect::Extended if self.locals(depth).is_empty() => {
                &[Scope::Globals, Scope::Locals, Scope::Machine]
            }
            Dialect::Extended => &[Scope::Locals, Scope::Globals, Scope::Machine],
        };
        let mut scopes = Vec::new();
        for &scope in order {
            let depth = if scope == Scope::Locals { depth } else { 0 };
            scopes.push((scope, self.handles.add(Parent::Scope { scope, depth })));
        }
        scopes
    }

    /// Whether its children are numbered, rather than named.
    pub(crate) fn is_list(&self, handle: Handle) -> bool {
        matches!(self.handles.get(handle), Ok(Parent::Items(..)))
    }

    pub(crate) fn children(
        &mut self,
        handle: Handle,
        page: Page,
        style: Style,
    ) -> Result<Vec<Variable>, String> {
        Ok(match self.handles.get(handle)?.clone() {
            Parent::Scope { scope: Scope::Machine, .. } => {
                let mut all = self.machine_variables();
                all.drain(page.of(0..all.len())).collect()
            }
            Parent::Scope { scope, depth } => self.scope_variables(scope, depth, page, style),
            Parent::Fields(whole) => {
                let mut fields = self.fields(&whole);
                let wanted = fields.drain(page.of(0..fields.len()));
                wanted.map(|(name, field)| self.row(name, field, style)).collect()
            }
            Parent::Items(list, all) => {
                let wanted = page.of(all);
                let most = if page.count.is_some() { LARGEST_PAGE } else { PAGE };
                if wanted.len() > most {
                    self.groups(&list, wanted)
                } else {
                    self.items(&list, wanted, style)
                }
            }
        })
    }

    /// The child of a handle, by the name that [`Debugger::children`] gave it.
    pub(crate) fn child(&self, handle: Handle, child: &str) -> Result<Named, String> {
        let missing = || format!("`{child}` is not a variable of the program");
        match self.handles.get(handle)? {
            &Parent::Scope { scope, depth } => {
                let mut members = self.members(scope, depth).into_iter();
                let member = members.find(|&member| self.member_name(member) == child).ok_or_else(missing)?;
                self.member_node(member, depth).into_plain()
            }
            Parent::Fields(whole) => {
                let (_, field) =
                    self.fields(whole).into_iter().find(|(name, _)| name == child).ok_or_else(missing)?;
                field.into_plain()
            }
            Parent::Items(List::Structs(array), _) => {
                let index = Int::parse(child.trim_matches(['[', ']'])).ok_or_else(missing)?;
                self.struct_element(array, &index)?.into_plain()
            }
            Parent::Items(List::Elements(whole), _) => {
                let index = Int::parse(child.trim_matches(['[', ']'])).ok_or_else(missing)?;
                let location = self.machine.element(&whole.location, &index)?;
                Ok(Named {
                    location,
                    expression: format!("{}[{index}]", whole.expression),
                    depth: whole.depth,
                })
            }
            Parent::Items(List::ControlStack, _) => Err(missing()),
        }
    }

    pub(super) fn variable(&mut self, name: String, place: Named, style: Style) -> Variable {
        let length = match self.machine.contents(&place.location) {
            Contents::Array(length) | Contents::Stack(length) => length,
            Contents::Int(_) => 0,
        };
        Variable {
            name,
            value: self.machine.render(&place.location, style),
            ty: None,
            fields: None,
            expression: Some(place.expression.clone()),
            is_fixed: place.location.is_constant(),
            items: self.offer(List::Elements(place), 0..length),
        }
    }

    /// Lets the client ask for these items, if there are any.
    pub(super) fn offer(&mut self, list: List, positions: Range<usize>) -> Option<(Handle, usize)> {
        match positions.len() {
            0 => None,
            length => Some((self.handles.add(Parent::Items(list, positions)), length)),
        }
    }

    fn members(&self, scope: Scope, depth: usize) -> Vec<Member> {
        let variables = match scope {
            Scope::Locals => self.locals(depth),
            Scope::Globals => self.machine.store_variables().to_vec(),
            Scope::Machine => Vec::new(),
        };
        let program = self.machine.program();
        let mut members = Vec::new();
        for leaves in variables.chunk_by(|&a, &b| program.head(a) == program.head(b)) {
            if leaves.len() == program.leaves(leaves[0]).len() {
                members.push(Member::Whole(program.head(leaves[0])));
            } else {
                members.extend(leaves.iter().copied().map(Member::Leaf));
            }
        }
        members
    }

    fn member_name(&self, member: Member) -> &str {
        match member {
            Member::Whole(id) => self.machine.program().written_name(id),
            Member::Leaf(id) => &self.machine.program()[id].name,
        }
    }

    fn member_node(&self, member: Member, depth: usize) -> Node {
        let part = match member {
            Member::Whole(id) => self.machine.whole_variable(depth, id),
            Member::Leaf(id) => Part::Plain(self.machine.variable(depth, id)),
        };
        Node::new(part, self.member_name(member).to_owned(), depth)
    }

    /// The parameters and the locals of a frame that have a name in the text.
    fn locals(&self, depth: usize) -> Vec<VariableId> {
        let program = self.machine.program();
        let mut locals = program.locals(self.machine.frame_edge(depth));
        locals.retain(|&id| program[id].kind != VariableKind::Temporary);
        locals
    }

    fn scope_variables(&mut self, scope: Scope, depth: usize, page: Page, style: Style) -> Vec<Variable> {
        let program = self.machine.program().clone();
        let members = self.members(scope, depth);
        let innermost_locals = self.locals(self.machine.depth());
        let mut variables = Vec::new();
        for &member in &members[page.of(0..members.len())] {
            let mut variable =
                self.row(self.member_name(member).to_owned(), self.member_node(member, depth), style);
            let Member::Whole(id) = member else {
                variables.push(Variable { expression: None, ..variable });
                continue;
            };
            variable.ty = Some(program.declare(&program.written_type(id), "").replace(' ', ""));
            // A client would evaluate the name in the innermost frame, where a local may hide it.
            let hides_it = |&local: &VariableId| {
                program.head(local) != id && program.written_name(local) == program.written_name(id)
            };
            if scope == Scope::Globals && innermost_locals.iter().any(hides_it) {
                variable.expression = None;
            }
            variables.push(variable);
        }
        variables
    }

    fn items(&mut self, list: &List, positions: Range<usize>, style: Style) -> Vec<Variable> {
        let whole = match list {
            List::Elements(whole) => whole,
            List::Structs(array) => return self.struct_rows(array, positions, style),
            List::ControlStack => {
                let entries = self.machine.control_stack().skip(positions.start);
                return positions
                    .zip(entries)
                    .map(|(index, entry)| Variable::fixed(&format!("[{index}]"), entry))
                    .collect();
            }
        };
        let is_stack = matches!(self.machine.contents(&whole.location), Contents::Stack(_));
        let elements: Vec<_> =
            self.machine.elements(&whole.location, positions.start).take(positions.len()).collect();
        let mut variables = Vec::new();
        for (index, location) in elements {
            let place =
                Named { location, expression: format!("{}[{index}]", whole.expression), depth: whole.depth };
            let mut variable = self.variable(format!("[{index}]"), place, style);
            // Janus has no expression for an entry of a stack.
            if is_stack {
                variable.expression = None;
            }
            variables.push(variable);
        }
        variables
    }

    /// At most a page of groups, which together have these items.
    fn groups(&mut self, list: &List, positions: Range<usize>) -> Vec<Variable> {
        let mut size = PAGE;
        while positions.len().div_ceil(size) > PAGE {
            size *= PAGE;
        }
        let mut groups = Vec::new();
        for start in positions.clone().step_by(size) {
            let end = positions.end.min(start + size);
            let group = Variable::fixed(&format!("[{start}..{}]", end - 1), String::new());
            groups.push(Variable { items: self.offer(list.clone(), start..end), ..group });
        }
        groups
    }

    fn machine_variables(&mut self) -> Vec<Variable> {
        let stack_items = self.offer(List::ControlStack, 0..self.control_stack_length());
        let machine = &self.machine;
        let block = |direction| {
            let label = machine.block_ahead(direction);
            format!("{label}: {}", machine.program().text(label))
        };
        let rule = match (self.last_rule(), self.direction()) {
            (None, _) => "none".to_owned(),
            (Some(rule), Direction::Forward) => rule.to_owned(),
            (Some(rule), Direction::Backward) => format!("{rule} (backward)"),
        };
        let mut variables = vec![
            Variable::fixed("step", machine.step_number().to_string()),
            Variable::fixed("last rule", rule),
            Variable::fixed("ℓ", block(Direction::Backward)),
            Variable::fixed("ℓ′", block(Direction::Forward)),
            Variable {
                items: stack_items,
                ..Variable::fixed("π", machine.control_stack_text(SHORT_VALUE.items))
            },
        ];
        if let Some(tape) = machine.tape().json() {
            variables.push(Variable::fixed("input", tape));
        }
        variables
    }

    /// π has an entry for each call, and for each `if` and loop that a frame is in.
    fn control_stack_length(&self) -> usize {
        let machine = &self.machine;
        let contexts = |depth| machine.program().contexts(machine.frame_edge(depth)).count();
        machine.depth() + (0..=machine.depth()).map(contexts).sum::<usize>()
    }
}
