//! Why no rule applies.

use janus_analysis::{ArithmeticError, BlockKind, Label, Program, limits};
use janus_syntax::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub range: TextRange,
    pub reason: String,
    /// The other end of the construct, such as the test that chose the branch.
    pub related: Option<(TextRange, String)>,
    /// The places that the block names, with their values.
    pub values: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Assertion,
    Delocal,
    ArgumentChanged,
    Aliasing,
    DivisionByZero,
    InvalidOperand,
    InformationLost,
    IndexOutOfRange,
    ArraySize,
    TypeMismatch,
    ConstantChanged,
    EmptyStack,
    Pop,
    EndOfInput,
    UndefinedProcedure,
    UserError,
    IntegerLimit,
    StoreLimit,
    DepthLimit,
    StepLimit,
    OutputLimit,
    Interrupted,
}

pub(crate) type Result<T> = std::result::Result<T, Box<Fault>>;

impl FaultKind {
    /// The stable name that JSON output and the debugger give it.
    pub fn code(self) -> &'static str {
        match self {
            Self::Assertion => "assertion-failed",
            Self::Delocal => "delocal-failed",
            Self::ArgumentChanged => "argument-changed",
            Self::Aliasing => "aliasing",
            Self::DivisionByZero => "division-by-zero",
            Self::InvalidOperand => "invalid-operand",
            Self::InformationLost => "information-lost",
            Self::IndexOutOfRange => "index-out-of-range",
            Self::ArraySize => "array-size",
            Self::TypeMismatch => "type-mismatch",
            Self::ConstantChanged => "constant-changed",
            Self::EmptyStack => "empty-stack",
            Self::Pop => "pop-failed",
            Self::EndOfInput => "end-of-input",
            Self::UndefinedProcedure => "undefined-procedure",
            Self::UserError => "user-error",
            Self::IntegerLimit => "integer-limit",
            Self::StoreLimit => "store-limit",
            Self::DepthLimit => "depth-limit",
            Self::StepLimit => "step-limit",
            Self::OutputLimit => "output-limit",
            Self::Interrupted => "interrupted",
        }
    }

    /// Whether the run was cut short, and the program did nothing wrong.
    pub fn is_limit(self) -> bool {
        self as u8 >= Self::IntegerLimit as u8
    }
}

impl Fault {
    pub fn new(kind: FaultKind, range: TextRange, reason: impl Into<String>) -> Box<Fault> {
        Box::new(Fault { kind, range, reason: reason.into(), related: None, values: Vec::new() })
    }

    pub fn step_limit(range: TextRange, steps: u64) -> Box<Fault> {
        Fault::new(
            FaultKind::StepLimit,
            range,
            format!("the run has not ended after the limit of {steps} steps"),
        )
    }

    pub fn interrupted(range: TextRange, steps: u64) -> Box<Fault> {
        Fault::new(FaultKind::Interrupted, range, format!("interrupted here, after {steps} steps"))
    }

    /// The reason and the values, on one line.
    pub fn message(&self) -> String {
        let values: Vec<String> =
            self.values.iter().map(|(place, value)| format!("{place} = {value}")).collect();
        if values.is_empty() {
            self.reason.clone()
        } else {
            format!("{} ({})", self.reason, values.join(", "))
        }
    }

    pub(crate) fn arithmetic(error: ArithmeticError, range: TextRange) -> Box<Fault> {
        match error {
            ArithmeticError::ZeroDivisor => Fault::new(FaultKind::DivisionByZero, range, "division by zero"),
            ArithmeticError::NegativeShift => {
                Fault::new(FaultKind::InvalidOperand, range, "the shift count is negative")
            }
            ArithmeticError::NegativeExponent => {
                Fault::new(FaultKind::InvalidOperand, range, "the exponent is negative")
            }
            ArithmeticError::TooLarge => {
                let reason =
                    format!("the result is past the limit of {} bits for an integer", limits::INTEGER_BITS);
                Fault::new(FaultKind::IntegerLimit, range, reason)
            }
        }
    }

    /// `label` is a condition that had to be `expected`, in the order in which its construct is being run.
    pub(crate) fn assertion(program: &Program, label: Label, expected: bool) -> Box<Fault> {
        let block = &program[label];
        let (why, note) = match (block.kind, expected) {
            (BlockKind::IfAssertion, true) => {
                ("after the `then` branch", "this test was true, and chose the branch")
            }
            (BlockKind::IfAssertion, false) => {
                ("after the `else` branch", "this test was false, and chose the branch")
            }
            (_, true) => ("on entering the loop", "the loop's other condition"),
            (_, false) => {
                ("on every round after the first", "this test was false, so the loop went round again")
            }
        };
        let range = program.range(label);
        let text = program.text(label);
        let condition = if text.len() > 80 { program.quote(range) } else { format!("`{text}`") };
        let reason = format!("the assertion {condition} should be {expected} {why}, but it is {}", !expected);
        let mut fault = Fault::new(FaultKind::Assertion, range, reason);
        fault.related = Some((program.range(block.partner), note.to_owned()));
        fault
    }

    pub(crate) fn note_value(&mut self, place: String, value: impl FnOnce() -> Option<String>) {
        const SHOWN: usize = 12;
        if self.values.len() < SHOWN && self.values.iter().all(|(known, _)| *known != place) {
            self.values.extend(value().map(|value| (place, value)));
        }
    }
}
