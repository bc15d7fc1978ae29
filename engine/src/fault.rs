//! Why no rule applies. The rules give a [`Cause`], and `views::wording` turns that into a [`Fault`].

mod cause;

pub(crate) use cause::{Cause, Ending, Mismatch, Noun, Resource, Result, Stuck};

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
        use FaultKind::{DepthLimit, IntegerLimit, Interrupted, OutputLimit, StepLimit, StoreLimit};
        matches!(self, IntegerLimit | StoreLimit | DepthLimit | StepLimit | OutputLimit | Interrupted)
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
        Fault::message_of(&self.reason, &self.values)
    }

    /// Also for a failure that is no fault, so that both read alike.
    #[doc(hidden)]
    pub fn message_of(reason: &str, values: &[(String, String)]) -> String {
        let values: Vec<String> = values.iter().map(|(place, value)| format!("{place} = {value}")).collect();
        if values.is_empty() { reason.to_owned() } else { format!("{reason} ({})", values.join(", ")) }
    }
}
