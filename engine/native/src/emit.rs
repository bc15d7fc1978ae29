//! Writes a region as one Cranelift function.
//!
//! At each node the emitter has the set of terms that are *known*: computed and checked on every way there,
//! and not changed since. Each has a Cranelift variable that holds it.

mod arithmetic;
mod arrays;
mod calls;
mod effects;
mod flow;
mod memory;
mod stacks;
mod values;

use crate::code::{Exit, Fields};
use crate::graph::{Graph, NodeId, ScopeId};
use crate::terms::{Register, Term, TermId, Terms};
use crate::{Source, Unavailable};
use calls::FrameView;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature};
use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use fixedbitset::FixedBitSet;
use flow::Arrival;
use janus_guarded::Operator;
use memory::Address;
use rustc_hash::FxHashMap;
use std::mem::offset_of;

/// Every access is in bounds and aligned.
const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// The variables that the whole function has, with the fields that they start from.
const REGISTERS: [(Register, usize); 3] = [
    (Register::Base, offset_of!(Fields, base)),
    (Register::Top, offset_of!(Fields, top)),
    (Register::Depth, offset_of!(Fields, depth)),
];

/// What one attempt at writing the function learns for the next.
#[derive(Default)]
struct Lessons {
    terms: Terms,
    /// For the head of a cycle, the terms that turned out not to be known on the way back to it.
    lost: FxHashMap<NodeId, FixedBitSet>,
    has_learnt: bool,
}

struct Emitter<'a> {
    graph: &'a Graph,
    source: &'a dyn Source,
    lessons: &'a mut Lessons,
    builder: FunctionBuilder<'a>,

    /// The pointer to the [`Fields`].
    fields: ir::Value,
    fuel: Variable,
    /// By [`Register`].
    registers: [Variable; 3],
    variables: FxHashMap<TermId, Variable>,
    /// Takes the number of an exit.
    epilogue: ir::Block,
    exits: Vec<Exit>,
    blocks: Vec<ir::Block>,
    arrivals: Vec<Option<Arrival>>,
    frames: FxHashMap<ScopeId, FrameView>,
    /// The slots that references are known to lead to.
    slot_references: FxHashMap<TermId, Address>,
    opaque_terms: usize,

    // The step that is being written.
    node: NodeId,
    known: FixedBitSet,
    /// Steps that are taken, and not yet counted off the fuel.
    uncounted: u32,
    give_up: Option<ir::Block>,
}

pub(crate) fn machine_code(graph: &Graph, source: &dyn Source) -> Result<(Vec<u8>, Vec<Exit>), Unavailable> {
    let processor = this_processor().map_err(Unavailable)?;
    let mut lessons = Lessons::default();
    // An attempt assumes that a cycle keeps all that is known on entering it. Each failure only loses terms.
    let (function, exits) = loop {
        let attempt = function(graph, source, &mut lessons, &*processor);
        if !std::mem::take(&mut lessons.has_learnt) {
            break attempt;
        }
    };
    let mut context = cranelift_codegen::Context::for_function(function);
    let compiled = context.compile(&*processor, &mut ControlPlane::default());
    let compiled = compiled.map_err(|error| Unavailable(format!("{:?}", error.inner)))?;
    if !compiled.buffer.relocs().is_empty() {
        return Err(Unavailable("the code would need to be linked".to_owned()));
    }
    Ok((compiled.code_buffer().to_vec(), exits))
}

fn this_processor() -> Result<OwnedTargetIsa, String> {
    let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
    let mut flags = settings::builder();
    // A large frame must touch each of its pages in turn, or it could step over the stack's guard page.
    let choices = [
        ("opt_level", "speed"),
        ("enable_verifier", verifies),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ];
    for (name, value) in choices {
        flags.set(name, value).map_err(|error| error.to_string())?;
    }
    let processor = cranelift_native::builder()?
        .finish(settings::Flags::new(flags))
        .map_err(|error| error.to_string())?;
    // Other processors need their instruction caches flushed, and some have shorter pointers.
    if processor.name() == "x64" && size_of::<usize>() == 8 {
        Ok(processor)
    } else {
        Err("this is not x86-64".to_owned())
    }
}

fn function(
    graph: &Graph,
    source: &dyn Source,
    lessons: &mut Lessons,
    processor: &dyn TargetIsa,
) -> (ir::Function, Vec<Exit>) {
    let mut function = ir::Function::new();
    function.signature = Signature::new(processor.default_call_conv());
    function.signature.params = vec![AbiParam::new(I64), AbiParam::new(I32)];
    function.signature.returns = vec![AbiParam::new(I32)];
    let mut context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut function, &mut context);

    let (start, epilogue) = (builder.create_block(), builder.create_block());
    builder.append_block_params_for_function_params(start);
    builder.append_block_param(epilogue, I32);
    builder.switch_to_block(start);
    let (fields, entry) = (builder.block_params(start)[0], builder.block_params(start)[1]);
    let mut emitter = Emitter {
        fuel: builder.declare_var(I64),
        registers: REGISTERS.map(|_| builder.declare_var(I64)),
        blocks: graph.nodes.iter().map(|_| builder.create_block()).collect(),
        arrivals: graph.nodes.iter().map(|_| None).collect(),
        graph,
        source,
        lessons,
        builder,
        fields,
        epilogue,
        variables: FxHashMap::default(),
        exits: Vec::new(),
        frames: FxHashMap::default(),
        slot_references: FxHashMap::default(),
        opaque_terms: 0,
        node: NodeId(0),
        known: FixedBitSet::new(),
        uncounted: 0,
        give_up: None,
    };
    emitter.region(entry);
    let Emitter { mut builder, exits, .. } = emitter;
    builder.seal_all_blocks();
    builder.finalize(processor.frontend_config());
    (function, exits)
}

impl Emitter<'_> {
    fn term(&mut self, term: Term) -> TermId {
        self.lessons.terms.id(term)
    }

    fn constant(&mut self, value: i64) -> TermId {
        self.term(Term::Constant(value))
    }

    /// A register plus a constant.
    fn above(&mut self, register: Register, distance: i64) -> TermId {
        let (register, distance) = (self.term(Term::Register(register)), self.constant(distance));
        self.binary(Operator::Add, register, distance)
    }

    /// Names a value that has just been computed. What was made from its last value is no longer known.
    fn opaque(&mut self, value: ir::Value) -> TermId {
        self.opaque_terms += 1;
        let term = Term::Opaque(self.opaque_terms);
        let id = self.term(term.clone());
        self.forget(|other| *other == term);
        self.remember(id, value);
        id
    }

    /// The value of a term. Computing it may give up.
    fn value_of(&mut self, id: TermId) -> ir::Value {
        if self.known.contains(id.0) {
            return self.builder.use_var(self.variables[&id]);
        }
        let term = self.lessons.terms.get(id).clone();
        let value = match term {
            Term::Constant(constant) => return self.builder.ins().iconst(I64, constant),
            Term::Register(register) => return self.builder.use_var(self.registers[register as usize]),
            Term::Field(offset) => return self.field(offset),
            Term::Below(..) => return self.truth_as_word(id),
            Term::Binary(operator, ..) if operator.is_comparison() => return self.truth_as_word(id),
            Term::Binary(operator, left, right) => self.compute(operator, left, right),
            Term::Narrow(narrowing, operand) => self.narrow(narrowing, operand),
            Term::Block { start, ref lengths, .. } => self.checked_block(start, lengths),
            Term::Part { whole, index } => self.checked_part(whole, index),
            Term::Word(pointer) => self.load(pointer),
            Term::Length(pointer) => self.load_length(pointer),
            Term::Content(pointer) => self.load_integer(pointer),
            Term::Unwatched(pointer) => self.is_unwatched(pointer),
            Term::Opaque(_) | Term::Holds(_) => {
                unreachable!("an opaque term is used at once, and a fact has no value")
            }
        };
        if !self.is_cheap(&term) {
            self.remember(id, value);
        }
        value
    }

    /// Whether it costs less to compute a term again than to keep it in a register.
    fn is_cheap(&self, term: &Term) -> bool {
        let terms = &self.lessons.terms;
        match *term {
            Term::Binary(Operator::Add, left, right) => {
                matches!(terms.get(left), Term::Register(_)) && terms.constant(right).is_some()
            }
            // An instruction's address can have a constant offset.
            Term::Part { whole, index } => {
                terms.constant(index).is_some() && self.lengths_left(whole).len() == 1
            }
            _ => false,
        }
    }

    fn remember(&mut self, id: TermId, value: ir::Value) {
        let variable = *self.variables.entry(id).or_insert_with(|| self.builder.declare_var(I64));
        self.builder.def_var(variable, value);
        self.known.grow_and_insert(id.0);
    }

    fn forget(&mut self, is_changed: impl Fn(&Term) -> bool) {
        self.known.difference_with(&self.lessons.terms.affected(is_changed));
    }

    fn set_register(&mut self, register: Register, value: ir::Value) {
        self.builder.def_var(self.registers[register as usize], value);
        self.forget(|term| *term == Term::Register(register));
    }

    /// A field that stays the same. It is read once, and Cranelift decides where to keep it.
    fn field(&mut self, offset: usize) -> ir::Value {
        self.builder.ins().load(I64, TRUSTED.with_readonly().with_can_move(), self.fields, offset as i32)
    }

    fn changing_field(&mut self, offset: usize) -> ir::Value {
        self.builder.ins().load(I64, TRUSTED, self.fields, offset as i32)
    }

    fn set_field(&mut self, offset: usize, value: ir::Value) {
        self.builder.ins().store(TRUSTED, value, self.fields, offset as i32);
    }
}
