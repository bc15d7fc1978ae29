//! The one labelled program, which hints, graphs, traces, breakpoints and the machine all read.

use crate::{Action, Declaration, Operand};
use janus_syntax::{Diagnostic, Dialect, SyntaxKind, TextRange, TextSize, Width};
use std::{fmt, ops::Index, ops::Range};

#[derive(Debug)]
pub struct Program {
    pub source: String,
    pub dialect: Dialect,
    pub ints: Width,
    pub(crate) variables: Vec<Variable>,
    /// The store: the globals, or the declarations of `main`.
    pub globals: Vec<Declaration>,
    /// In textual order. The main body of a core program is the first.
    pub(crate) procedures: Vec<Procedure>,
    pub(crate) steps: Vec<Step>,
    pub(crate) blocks: Vec<Block>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) contexts: Vec<Context>,
    /// The `ancilla` parameters, each under the temporary that remembers its first value.
    pub(crate) ancilla_copies: rustc_hash::FxHashMap<VariableId, VariableId>,
}

macro_rules! ids {
    ($($(#[$doc:meta])* $id:ident: $item:ident in $field:ident from $first:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(u32);

        impl $id {
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32 + $first)
            }

            /// Counts from zero.
            #[inline]
            pub fn index(self) -> usize {
                (self.0 - $first) as usize
            }
        }

        impl Index<$id> for Program {
            type Output = $item;

            #[inline]
            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl Program {
            pub fn $field(&self) -> impl ExactSizeIterator<Item = $id> + DoubleEndedIterator + use<> {
                (0..self.$field.len()).map($id::new)
            }
        }
    )*};
}

ids! {
    /// The paper's ℓ.
    Label: Block in blocks from 1;
    /// Unlike a pair of labels, it tells apart the two edges of an `if` whose branches are both left out.
    EdgeId: Edge in edges from 0;
    ProcedureId: Procedure in procedures from 0;
    VariableId: Variable in variables from 0;
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Box<str>,
    pub kind: VariableKind,
    pub ty: Type,
    pub constant: bool,
    /// Its name where it is declared or, in core, first used.
    pub range: TextRange,
    /// Where its name can be used.
    pub scope: TextRange,
    pub owner: Option<ProcedureId>,
    /// For a local, the innermost local that was open before it.
    pub outer: Option<VariableId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    /// Also a declaration of `main`.
    Global,
    Parameter,
    Local,
    /// A local that has no name in the text.
    Temporary,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Int(Width),
    /// `sizes` has the sizes known before running. A parameter without any takes any rank.
    Array {
        cell: Width,
        sizes: Box<[Option<u64>]>,
        any_rank: bool,
    },
    /// A core array, which has a cell for every integer.
    Sparse(Width),
    Stack,
}

#[derive(Debug)]
pub struct Procedure {
    pub name: Box<str>,
    /// The leading statements of a core program, which cannot be called.
    pub is_main_body: bool,
    pub range: TextRange,
    pub name_range: TextRange,
    pub parameters: Vec<VariableId>,
    pub(crate) role: Role,
    pub(crate) has_errors: bool,
    /// Its actions, as indices of `steps`.
    pub(crate) steps: Range<usize>,
    /// The body as written, and its inverse.
    pub(crate) bodies: Vec<Body>,
}

/// The two senses in which a procedure can be "main".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The leading statements of a core program.
    MainBody,
    /// `main` in the extended dialect, whose declarations are the store, and which cannot be called.
    Main,
    /// Any other, even if it is the entry.
    Ordinary,
}

impl Procedure {
    #[doc(hidden)]
    pub fn role(&self) -> Role {
        self.role
    }
}

#[derive(Debug)]
pub struct Body {
    pub procedure: ProcedureId,
    pub inverse: bool,
    pub start: Label,
    pub stop: Label,
    pub statements: Vec<Statement>,
    /// The edges that leave `start` and reach `stop`.
    pub first_edge: EdgeId,
    pub last_edge: EdgeId,
}

#[derive(Debug)]
pub enum Statement<L = Label> {
    Block(L),
    If(Box<Compound<L>>),
    Loop(Box<Compound<L>>),
}

/// `if opening then first else second fi closing`, or `from opening do first loop second until closing`.
#[derive(Debug)]
pub struct Compound<L = Label> {
    pub opening: L,
    pub first: Vec<Statement<L>>,
    pub second: Vec<Statement<L>>,
    pub closing: L,
}

#[derive(Debug)]
pub struct Block {
    pub kind: BlockKind,
    /// The action runs the other way: `-=`, `/=`, `uncall`, `delocal`, `pop`.
    pub reversed: bool,
    pub procedure: ProcedureId,
    /// It belongs to the inverse procedure.
    pub inverse: bool,
    /// The same block in the opposite body.
    pub mirror: Label,
    /// The paper's ctx: the other condition of its `if` or loop. Otherwise the block itself.
    pub partner: Label,
    /// The edges taken when a test is true and false. For other blocks, both are the one way on.
    pub exits: [EdgeId; 2],
    pub(crate) step: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Start,
    Stop,
    Statement,
    IfTest,
    IfAssertion,
    LoopAssertion,
    LoopTest,
}

#[derive(Debug)]
pub struct Edge {
    pub from: Label,
    pub to: Label,
    /// The same edge in the opposite body, where it points the other way.
    pub mirror: EdgeId,
    /// The innermost local that is alive on this edge.
    pub local: Option<VariableId>,
    pub(crate) context: Option<u32>,
}

/// An entry of the paper's π for an `if` or a loop. These follow from the edge, so nothing stores them.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub branch: Branch,
    pub opening: Label,
    pub closing: Label,
    pub(crate) parent: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    IfTrue,
    IfFalse,
    Loop1,
    Loop2,
}

/// An action with its source; shared by a block and its mirror.
#[derive(Debug)]
pub(crate) struct Step {
    pub action: Action,
    pub reversed: bool,
    pub range: TextRange,
    pub spelling: Spelling,
}

#[derive(Debug)]
pub(crate) enum Spelling {
    /// The source text, which is its own inverse.
    Verbatim,
    /// The source text, in whose inverse this token changes.
    Flipping(TextRange, SyntaxKind),
    /// The texts as written and inverted, of a block that stands for only a part of its source.
    Derived(Box<[String; 2]>),
}

impl Program {
    #[inline]
    pub fn action(&self, label: Label) -> &Action {
        &self.steps[self[label].step as usize].action
    }

    /// A block of an inverse procedure has the range of the text that it inverts.
    pub fn range(&self, label: Label) -> TextRange {
        self.steps[self[label].step as usize].range
    }

    /// The block as the paper would print it, on one line.
    pub fn text(&self, label: Label) -> String {
        let Step { range, spelling, .. } = &self.steps[self[label].step as usize];
        let text = match spelling {
            Spelling::Derived(texts) => texts[usize::from(self[label].inverse)].clone(),
            Spelling::Flipping(token, kind) if self[label].inverse => {
                let before = &self.source[TextRange::new(range.start(), token.start())];
                let after = &self.source[TextRange::new(token.end(), range.end())];
                format!("{before}{}{after}", kind.inverse().text())
            }
            _ => self.source[*range].to_owned(),
        };
        if text.contains(['\n', '\r']) { text.split_whitespace().collect::<Vec<_>>().join(" ") } else { text }
    }

    #[inline]
    pub fn body(&self, procedure: ProcedureId, inverse: bool) -> &Body {
        &self[procedure].bodies[usize::from(inverse)]
    }

    pub fn body_of(&self, label: Label) -> &Body {
        self.body(self[label].procedure, self[label].inverse)
    }

    /// The bodies that have labels in the paper, in order: a main body's inverse is not among them.
    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        let inverses = self.procedures.iter().filter(|procedure| !procedure.is_main_body);
        self.procedures
            .iter()
            .map(|procedure| &procedure.bodies[0])
            .chain(inverses.map(|inverse| &inverse.bodies[1]))
    }

    /// The edges that leave a block: the true one first.
    pub fn exits(&self, label: Label) -> &[EdgeId] {
        let block = &self[label];
        match block.kind {
            BlockKind::Stop => &[],
            BlockKind::IfTest | BlockKind::LoopTest => &block.exits,
            _ => &block.exits[..1],
        }
    }

    pub fn entrances(&self, label: Label) -> impl Iterator<Item = EdgeId> {
        self.exits(self[label].mirror).iter().map(|&edge| self[edge].mirror)
    }

    /// The branches and loops around an edge, innermost first.
    pub fn contexts(&self, edge: EdgeId) -> impl Iterator<Item = &Context> {
        let get = |index: Option<u32>| index.map(|index| &self.contexts[index as usize]);
        std::iter::successors(get(self[edge].context), move |context| get(context.parent))
    }

    /// The value that the assertion at the end of this edge must have. True for any other edge.
    pub fn expected(&self, edge: EdgeId) -> bool {
        let to = self[edge].to;
        !self.contexts(edge).next().is_some_and(|context| match context.branch {
            Branch::IfFalse => context.closing == to,
            Branch::Loop2 => context.opening == to,
            Branch::IfTrue | Branch::Loop1 => false,
        })
    }

    /// The parameters and then the live locals on an edge, outermost first.
    pub fn locals(&self, edge: EdgeId) -> Vec<VariableId> {
        let mut locals: Vec<_> =
            std::iter::successors(self[edge].local, |&local| self[local].outer).collect();
        locals.extend(self[self[self[edge].to].procedure].parameters.iter().rev());
        locals.reverse();
        locals
    }

    /// The `ancilla` parameter whose first value this temporary remembers.
    #[doc(hidden)]
    pub fn ancilla_of(&self, copy: VariableId) -> Option<VariableId> {
        self.ancilla_copies.get(&copy).copied()
    }

    /// Checks an expression or a place from outside the program. Later variables of `visible` hide earlier ones.
    pub fn operand(&self, text: &str, visible: &[VariableId]) -> Result<Operand, Diagnostic> {
        crate::lower::operand(self, text, visible)
    }

    /// A piece of the source in backticks, on one line and shortened if it is long.
    pub fn quote(&self, range: TextRange) -> String {
        crate::checks::quote(&self.source, range)
    }

    pub fn procedure_named(&self, name: &str) -> Option<ProcedureId> {
        let named = |&id: &ProcedureId| *self[id].name == *name;
        self.procedures().filter(named).min_by_key(|&id| self[id].is_main_body)
    }

    /// The procedure that holds `offset`, or else the last one before it.
    pub fn procedure_at(&self, offset: TextSize) -> Option<ProcedureId> {
        let after = self.procedures.partition_point(|procedure| procedure.range.start() <= offset);
        after.checked_sub(1).map(ProcedureId::new)
    }

    /// Where a run starts: the procedure called `name`, or else the dialect's own entry.
    pub fn entry(&self, name: Option<&str>) -> Result<ProcedureId, String> {
        if let Some(name) = name {
            return self.procedure_named(name).ok_or_else(|| {
                let names: Vec<&str> =
                    self.procedures.iter().take(20).map(|procedure| &*procedure.name).collect();
                format!("there is no procedure `{name}` to start from; the program has: {}", names.join(", "))
            });
        }
        let entry = match self.dialect {
            Dialect::Core => {
                let main_body = self.procedures().find(|&id| self[id].is_main_body);
                if main_body.is_some_and(|id| self.body(id, false).statements.is_empty()) {
                    self.procedure_named("main_fwd").or(main_body)
                } else {
                    main_body.or(self.procedure_named("main"))
                }
            }
            Dialect::Classic => self
                .procedure_named("main")
                .or(self.procedure_named("main_fwd"))
                .or(self.procedures().next_back()),
            Dialect::Extended => self.procedure_named("main"),
        };
        entry
            .ok_or_else(|| "there is no `main` procedure to run; write one, or name another entry".to_owned())
    }

    /// For each procedure, whether a run from `entry` can call it.
    pub fn reachable_from(&self, entry: ProcedureId) -> Vec<bool> {
        let mut reachable = vec![false; self.procedures.len()];
        let mut pending = vec![entry];
        while let Some(procedure) = pending.pop() {
            if !std::mem::replace(&mut reachable[procedure.index()], true) {
                pending.extend(self.calls_in(procedure).map(|(callee, _)| callee));
            }
        }
        reachable
    }

    /// The names of missing procedures that are called only in a branch of an `if`. Generated extended programs
    /// dispatch to abstract methods in branches that they never take, and must still run.
    pub(crate) fn doubtful_calls(&self) -> rustc_hash::FxHashSet<TextRange> {
        let in_branch = |label: Label| {
            self.contexts(self[label].exits[0])
                .any(|context| matches!(context.branch, Branch::IfTrue | Branch::IfFalse))
        };
        let name = |label: Label| match self.action(label) {
            Action::Undefined(name) if self.dialect == Dialect::Extended && in_branch(label) => Some(*name),
            _ => None,
        };
        self.blocks().filter_map(name).collect()
    }

    pub(crate) fn actions_of(&self, procedure: ProcedureId) -> impl Iterator<Item = &Action> {
        self.steps[self[procedure].steps.clone()].iter().map(|step| &step.action)
    }

    pub(crate) fn calls_in(
        &self,
        caller: ProcedureId,
    ) -> impl Iterator<Item = (ProcedureId, &[crate::Argument])> {
        self.actions_of(caller).filter_map(|action| match action {
            Action::Call { callee, arguments } => Some((*callee, &arguments[..])),
            _ => None,
        })
    }

    /// Callees before their callers, except within a recursion.
    pub(crate) fn callees_first(&self) -> Vec<ProcedureId> {
        let mut order = Vec::new();
        let mut seen = vec![false; self.procedures.len()];
        let mut pending: Vec<_> = self.procedures().map(|procedure| (procedure, false)).collect();
        while let Some((procedure, callees_done)) = pending.pop() {
            if callees_done {
                order.push(procedure);
            } else if !std::mem::replace(&mut seen[procedure.index()], true) {
                pending.push((procedure, true));
                pending.extend(self.calls_in(procedure).map(|(callee, _)| (callee, false)));
            }
        }
        order
    }

    /// `name`, or `name⁻¹` for an inverse.
    pub fn title(&self, body: &Body) -> String {
        format!("{}{}", self[body.procedure].name, if body.inverse { "⁻¹" } else { "" })
    }

    /// The variable as a declaration would give it: `int a[3]`.
    pub fn signature(&self, variable: VariableId) -> String {
        let Variable { name, ty, constant, .. } = &self[variable];
        format!("{}{}", if *constant { "constant " } else { "" }, ty.declare(name, self.ints))
    }
}

impl Body {
    pub fn labels(&self) -> impl DoubleEndedIterator<Item = Label> + use<> {
        (self.start.0..=self.stop.0).map(Label)
    }
}

impl Label {
    pub fn number(self) -> u32 {
        self.0
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Type {
    /// The width of the integer, or of the cells. A stack holds integers of any size.
    pub fn width(&self) -> Width {
        match self {
            Type::Int(width) | Type::Array { cell: width, .. } | Type::Sparse(width) => *width,
            Type::Stack => Width::Unbounded,
        }
    }

    /// `name` declared with this type, in a program whose `int` is `ints`.
    pub fn declare(&self, name: &str, ints: Width) -> String {
        let keyword = if self.width() == ints { "int".to_owned() } else { self.width().to_string() };
        let bracket = |size: &Option<u64>| size.map_or("[]".to_owned(), |size| format!("[{size}]"));
        match self {
            Type::Int(_) => format!("{keyword} {name}"),
            Type::Array { sizes, .. } => {
                format!("{keyword} {name}{}", sizes.iter().map(bracket).collect::<String>())
            }
            Type::Sparse(_) => format!("{keyword} {name}[]"),
            Type::Stack => format!("stack {name}"),
        }
    }
}
