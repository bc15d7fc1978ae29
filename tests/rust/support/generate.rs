//! Generated programs without static errors, each with a procedure to start and a store to start from.
//!
//! proptest makes and shrinks a [`sketch::Sketch`], in which names are only numbers that pick among whatever is
//! in scope. So every sketch, however it is shrunk, can be written out as a program.

mod sketch;
mod write_expressions;
mod write_program;
mod write_statements;
mod write_structs;

use janus_analysis::{Analysis, Int, analyse};
use janus_engine::{Launch, Machine};
use janus_syntax::{Dialect, Lines, Options};
use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};
use std::cell::RefCell;
use std::fmt;

/// A program and a way to start it.
#[derive(Clone)]
pub(crate) struct Case {
    pub text: String,
    pub entry: String,
    /// The first values of the entry's variables, as `--value` takes them.
    pub values: Vec<(String, String)>,
    pub starts_at_end: bool,
    /// For the choices that a property makes itself.
    pub seed: u64,
}

impl Case {
    pub(crate) fn launch(&self) -> Launch {
        let input = (1..=6).map(Int::from).collect();
        let mut launch = Launch { input: Some(input), backward: self.starts_at_end, ..Launch::default() };
        for (name, value) in &self.values {
            launch.changes.set_whole(name, value).unwrap();
        }
        launch
    }

    pub(crate) fn analysis(&self) -> Analysis {
        analyse(&self.text, Options::default())
    }

    /// Nothing if a declaration of `main` faults.
    pub(crate) fn machine(&self) -> Option<Machine> {
        let analysis = self.analysis();
        let entry = analysis.program.entry(Some(&self.entry)).unwrap();
        assert_eq!(analysis.blocking_errors(Some(entry)), []);
        match Machine::new(analysis.program, entry, self.launch()) {
            Ok(machine) => Some(machine),
            Err(janus_engine::LaunchError::Fault(_)) => None,
            Err(janus_engine::LaunchError::Values(problem)) => panic!("{problem}"),
        }
    }

    pub(crate) fn with_text(&self, text: String) -> Case {
        Case { text, ..self.clone() }
    }

    pub(crate) fn rng(&self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.seed)
    }
}

/// As the command that runs it.
impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\njanus run - --input 1,2,3,4,5,6 --entry {}", self.entry)?;
        for (name, value) in &self.values {
            write!(f, " --value '{name}={value}'")?;
        }
        let direction = if self.starts_at_end { " --backward" } else { "" };
        write!(f, "{direction} <<'END'\n{}\nEND", self.text)
    }
}

/// Tries `property` on `count` cases, and fails with the smallest one that makes it panic.
/// `JANUS_SEEDS=100` tries a hundred times as many, and `JANUS_SEED=7` tries others.
pub(crate) fn for_all(dialects: &'static [Dialect], count: u32, property: impl FnMut(&Case)) {
    let setting = |name: &str| std::env::var(name).ok().map(|number| number.parse::<u32>().unwrap());
    let config = Config {
        cases: count * setting("JANUS_SEEDS").unwrap_or(1),
        rng_seed: RngSeed::Fixed(setting("JANUS_SEED").unwrap_or(0).into()),
        failure_persistence: None,
        max_shrink_iters: 4_000,
        ..Config::default()
    };
    let cases = (sketch::sketch(dialects), any::<u64>().no_shrink())
        .prop_filter_map("a declaration has an error", |(sketch, seed)| {
            without_errors(write_program::case(&sketch, seed))
        });
    let property = RefCell::new(property);
    let result = TestRunner::new(config).run(&cases, |case| {
        property.borrow_mut()(&case);
        Ok::<(), TestCaseError>(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

/// The checker proves that some generated statements must fault, and calls those errors. They become `skip`.
fn without_errors(mut case: Case) -> Option<Case> {
    loop {
        let analysis = case.analysis();
        assert!(!analysis.parse.has_errors(), "{:?} in {case:?}", analysis.parse.errors);
        let Some(error) = analysis.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) else {
            // A core variable exists only if the program uses it.
            let program = &analysis.program;
            case.values.retain(|(name, _)| program.variables().any(|id| program.written_name(id) == name));
            return Some(case);
        };
        let lines = Lines::new(&case.text);
        let line = lines.line(lines.line_and_column(error.range.start()).0 - 1)?;
        if !is_simple_statement(&case.text[line]) {
            return None;
        }
        case.text.replace_range(std::ops::Range::<usize>::from(line), "skip");
    }
}

fn is_simple_statement(line: &str) -> bool {
    let marks = ["+=", "-=", "^=", "*=", "/=", "<=>", "call ", "push(", "pop(", "read "];
    marks.iter().any(|mark| line.contains(mark)) && !line.contains(" then ")
}
