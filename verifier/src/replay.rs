//! Runs one input on the machine, and checks the clauses on the way.

mod failure;
pub(crate) mod probe;

pub(crate) use failure::CONTRACT_FAILED;
pub use failure::Failure;

use crate::evaluate::{Evaluator, Frame, Variables};
use crate::input::{input_variables, reachable};
use crate::{Clause, Contracts, Input, Store, Undefined, Value};
use failure::Occasion;
use janus_analysis::{Action, EdgeId, Label, ProcedureId, Program, Role, VariableId};
use janus_engine::{Bounds, Direction, FaultKind, Launch, LaunchError, Limits, Machine};
use janus_syntax::{Dialect, TextRange};
use probe::Probe;
use std::sync::Arc;

/// The effort that [`replay`] allows. A step of the fast code costs 1.
pub(crate) const PATIENT_EFFORT: u64 = 200_000_000;

/// What a step of the rules, a stop, a node of a clause and a slice of a run cost beside a fast step.
const RULE_EFFORT: u64 = 30;
const STOP_EFFORT: u64 = 30;
const NODE_EFFORT: u64 = 10;
const SLICE_EFFORT: u64 = 200_000;

/// Thousands of machines are started, so each gets this fraction of the usual limits.
const LIMITS_DIVISOR: usize = 16;
/// A core array takes megabytes to set up under those limits, and a short run cannot fill it.
const SHORT_CORE_DIVISOR: usize = 512;
const SHORT_EFFORT: u64 = 100_000;
/// Few enough that a run on huge integers, whose steps are all slow, is soon given up.
const STEPS_AT_ONCE: u64 = 2_000;

#[derive(Clone, Debug)]
pub enum Outcome {
    /// The run ended, and every clause was true.
    Held,
    Failed(Box<Failure>),
    /// It does not meet `requires`, or its values do not suit their types.
    Rejected,
    /// The run met a limit, which says nothing of the contract.
    Unfinished,
}

/// Runs one input to its end. This can take a second; a [`Replayer`] does it in slices.
pub fn replay(
    program: &Arc<Program>,
    contracts: &Arc<Contracts>,
    procedure: ProcedureId,
    input: &Input,
) -> Outcome {
    Replayer::new(program, contracts, procedure).run(input, PATIENT_EFFORT)
}

/// Runs inputs of one procedure, one after another. Nothing that it can reach may have errors.
pub struct Replayer {
    program: Arc<Program>,
    contracts: Arc<Contracts>,
    procedure: ProcedureId,
    variables: Vec<VariableId>,
    /// Kept from one input to the next, with its compiled code.
    machine: Option<Machine>,
    /// The input of the current run, with the values that it left out.
    input: Input,
    effort: u64,
    /// What it took to start the run, which does not count against `most_effort`.
    first_effort: u64,
    most_effort: u64,
    pub(crate) probe: Option<Probe>,
}

impl Replayer {
    pub fn new(program: &Arc<Program>, contracts: &Arc<Contracts>, procedure: ProcedureId) -> Replayer {
        let variables = match program[procedure].role() {
            Role::Main => crate::input::store_variables(program, procedure),
            Role::MainBody | Role::Ordinary => input_variables(program, contracts, procedure),
        };
        Replayer {
            program: Arc::clone(program),
            contracts: Arc::clone(contracts),
            procedure,
            variables,
            machine: None,
            input: Input::default(),
            effort: 0,
            first_effort: 0,
            most_effort: 0,
            probe: None,
        }
    }

    /// A run that takes more than `most_effort`, which is about its steps, is unfinished.
    pub fn run(&mut self, input: &Input, most_effort: u64) -> Outcome {
        let mut outcome = self.start(input, most_effort);
        loop {
            match outcome {
                Some(outcome) => return outcome,
                None => outcome = self.resume(),
            }
        }
    }

    /// Gives nothing if the run has begun, and [`Replayer::resume`] must go on with it.
    pub fn start(&mut self, input: &Input, most_effort: u64) -> Option<Outcome> {
        (self.effort, self.first_effort, self.most_effort) = (0, 0, most_effort);
        let mut machine = match self.launch(input) {
            Ok(machine) => machine,
            Err(outcome) => return Some(outcome),
        };
        self.input.clone_from(input);
        for &variable in &self.variables {
            // `old` must see what the machine has, which may have given an array another size.
            if !self.input.store.get(&variable).is_some_and(|value| value.has_sizes_of(&machine, variable)) {
                self.input.store.insert(variable, Value::of_variable(&machine, 0, variable));
            }
        }
        let contracts = Arc::clone(&self.contracts);
        let outcome = self.check(&machine, &contracts.of(self.procedure).requires, Occasion::Start);
        self.first_effort = std::mem::take(&mut self.effort) + machine.store_size() as u64;
        let outcome = match outcome {
            Some(Outcome::Failed(_)) => Some(Outcome::Rejected),
            Some(other) => Some(other),
            None => self.arrive(&mut machine),
        };
        self.machine = Some(machine);
        outcome
    }

    /// Goes on for a few milliseconds at most.
    pub fn resume(&mut self) -> Option<Outcome> {
        let Some(mut machine) = self.machine.take() else { return Some(Outcome::Unfinished) };
        let pause = self.effort + SLICE_EFFORT;
        let mut outcome = None;
        while outcome.is_none() && self.effort < pause {
            outcome = self.advance(&mut machine);
        }
        self.machine = Some(machine);
        outcome
    }

    /// What the last run has cost so far.
    pub fn effort(&self) -> u64 {
        self.first_effort + self.effort
    }

    /// The machine where the last run ended or failed.
    pub fn machine(&self) -> Option<&Machine> {
        self.machine.as_ref()
    }

    fn launch(&mut self, input: &Input) -> Result<Machine, Outcome> {
        let is_short_core = self.program.dialect == Dialect::Core && self.most_effort <= SHORT_EFFORT;
        let limits = Limits::reduced(if is_short_core { SHORT_CORE_DIVISOR } else { LIMITS_DIVISOR });
        let mut launch = Launch { limits, ..Launch::default() };
        launch.input = Some(input.tape.clone());
        if self.program[self.procedure].role() != Role::Main {
            launch.store = Some(input.store_values(&self.program).map_err(|_| Outcome::Rejected)?);
        }
        let started = match self.machine.take() {
            Some(mut machine) => machine.restart(&launch).map(|()| machine),
            None => Machine::new(Arc::clone(&self.program), self.procedure, launch),
        };
        let mut machine = match started {
            Ok(machine) => machine,
            Err(LaunchError::Values(_)) => return Err(Outcome::Rejected),
            Err(LaunchError::Fault(fault)) if fault.kind.is_limit() => return Err(Outcome::Unfinished),
            Err(LaunchError::Fault(fault)) => {
                return Err(Outcome::Failed(Box::new(Failure::of_declaration(input, *fault))));
            }
        };
        machine.set_stops(self.stops());
        Ok(machine)
    }

    /// The edges on which a clause is checked, or the probe waits.
    fn stops(&self) -> Vec<EdgeId> {
        let (program, mut stops) = (&*self.program, Vec::new());
        for procedure in reachable(program, self.procedure) {
            let (contract, body) = (self.contracts.of(procedure), program.body(procedure, false));
            if !contract.requires.is_empty() {
                stops.extend([body.first_edge, program.body(procedure, true).last_edge]);
            }
            if procedure == self.procedure {
                stops.extend(contract.invariants.keys().flat_map(|&label| program.entrances(label)));
            }
        }
        if let Some(probe) = &self.probe {
            stops.extend(probe.stops(program));
        }
        stops
    }

    /// Runs to the next stop, or for a while.
    fn advance(&mut self, machine: &mut Machine) -> Option<Outcome> {
        if self.effort >= self.most_effort {
            return Some(Outcome::Unfinished);
        }
        let (first_step, by_rules) = (machine.step_number(), machine.steps_by_rules());
        let result = machine.run(Direction::Forward, Bounds::steps(STEPS_AT_ONCE));
        let taken = machine.step_number().abs_diff(first_step);
        let printed = machine.take_output().len() as u64;
        self.effort += taken + STOP_EFFORT + RULE_EFFORT * (machine.steps_by_rules() - by_rules) + printed;
        match result {
            // A longer tape would let the run go on.
            Err(fault) if fault.kind.is_limit() || fault.kind == FaultKind::EndOfInput => {
                Some(Outcome::Unfinished)
            }
            Err(fault) if is_wrong_size(machine, fault.range) => Some(Outcome::Rejected),
            Err(fault) => Some(Outcome::Failed(Box::new(Failure::of_fault(&self.input, machine, *fault)))),
            Ok(()) if machine.is_at_stop() || machine.is_at_end(Direction::Forward) => self.arrive(machine),
            Ok(()) => {
                // The machine pauses early only when its steps were very costly.
                if taken < STEPS_AT_ONCE {
                    self.effort += SLICE_EFFORT;
                }
                None
            }
        }
    }

    fn arrive(&mut self, machine: &mut Machine) -> Option<Outcome> {
        if let Some(outcome) = self.check_edge(machine) {
            return Some(outcome);
        }
        let probe = self.probe.as_mut()?;
        if probe.is_stuck(machine) {
            return Some(Outcome::Unfinished);
        }
        if probe.pass(machine) { self.check_edge(machine) } else { None }
    }

    /// Checks the clauses that belong on the machine's edge.
    fn check_edge(&mut self, machine: &Machine) -> Option<Outcome> {
        let (program, contracts) = (Arc::clone(&self.program), Arc::clone(&self.contracts));
        let (edge, next) = (machine.edge(), machine.block_ahead(Direction::Forward));
        let (body, contract) = (program.body_of(next), contracts.of(program[next].procedure));
        let mut outcome = None;
        if machine.depth() > 0 {
            if !body.inverse && edge == body.first_edge {
                outcome = self.check(machine, &contract.requires, Occasion::Call);
            } else if body.inverse && edge == body.last_edge {
                outcome = self.check(machine, &contract.requires, Occasion::Uncall);
            }
        } else if edge == body.last_edge {
            outcome = self.check(machine, &contract.ensures, Occasion::End).or(Some(Outcome::Held));
        } else if let Some(invariants) = contract.invariants.get(&next) {
            let is_entry = program.expected(edge);
            outcome =
                self.check(machine, invariants, if is_entry { Occasion::Entry } else { Occasion::Round });
        }
        outcome
    }

    /// Nothing if all the clauses are true.
    fn check(&mut self, machine: &Machine, clauses: &[Clause], occasion: Occasion) -> Option<Outcome> {
        let old: &Store = &self.input.store;
        for clause in clauses {
            let frame = Frame::of(machine);
            // At the start the input is the store, and it lists no zeros that `zero` would have to look at.
            let now: &dyn Variables = if let Occasion::Start = occasion { old } else { &frame };
            let mut evaluator = Evaluator::new(old, now);
            let holds = evaluator.is_true(&clause.term);
            self.effort += NODE_EFFORT * (evaluator.work + frame.cells_read());
            match holds {
                Ok(true) => {}
                Err(Undefined::Limit) => return Some(Outcome::Unfinished),
                Ok(false) | Err(Undefined::Fault(_)) => {
                    let failure = Failure::of_clause(&self.input, machine, clause, occasion);
                    return Some(Outcome::Failed(Box::new(failure)));
                }
            }
        }
        None
    }
}

/// Whether the entry has refused the size of its own parameter, as `int a[n]` does. That is no input of it.
fn is_wrong_size(machine: &Machine, range: TextRange) -> bool {
    let (program, label) = (machine.program(), machine.block_ahead(Direction::Forward));
    machine.depth() == 0 && is_size_assertion(program, label) && program.range(label).contains_range(range)
}

/// Whether the block stands for the size in a parameter such as `int a[n]`.
pub fn is_size_assertion(program: &Program, label: Label) -> bool {
    let parameters = &program[program[label].procedure].parameters;
    matches!(program.action(label), Action::Assert(_))
        && parameters.iter().any(|&id| program.range(label).contains_range(program[id].range))
}
