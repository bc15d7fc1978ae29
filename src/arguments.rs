//! The commands and their flags.

use clap::{Args, Parser, Subcommand, ValueEnum};
use janus_syntax::{Dialect, Options, Width};
use std::path::PathBuf;
use std::time::Duration;

/// Run, check, invert and debug programs in Janus, the reversible language.
#[derive(Parser)]
#[command(
    name = "janus",
    version,
    after_help = "Examples:
  janus run fib.ja --set n=30             Run with another input
  janus trace sum3.janus --round-trip     Every configuration, there and back
  janus check *.ja                        Find mistakes without running
  janus verify fib.ja                     Judge the contracts on every input
  janus cfg fib.ja --format svg > g.svg   Draw the control-flow graphs

FILE may be `-` for standard input. Exit status: 0 for success, 1 for an error in
the program or a limit reached, 2 for a wrong call or an unreadable file."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Run a program; print its output and then the final store
    #[command(after_help = "Examples:
  janus run fib.ja --set n=200
  janus run fib.ja --json > final.json
  janus run fib.ja --backward --store final.json")]
    Run(RunArguments),
    /// Print each configuration with the rule that led to it
    #[command(after_help = "Examples:
  janus trace sum3.janus --round-trip
  janus trace sum3.janus --semantics big-step")]
    Trace {
        #[command(flatten)]
        run: RunArguments,
        /// Then go back to the start, also from a stuck state
        #[arg(long)]
        round_trip: bool,
    },
    /// Print diagnostics; run nothing
    #[command(after_help = "Example:\n  janus check fib.ja sort.ja")]
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        language: Language,
    },
    /// Judge whether procedures keep their contracts on every input
    #[command(after_help = "A contract stands above its procedure:
  //@ requires n >= 0 && zero(result)
  //@ ensures result >= old(n)

The verdict is proved, refuted (with an input; the status is 1), tested or unknown.

Examples:
  janus verify fib.ja
  janus verify fib.ja --procedure fib --solver none --json")]
    Verify(VerifyArguments),
    /// Print the labelled program and its control-flow graphs
    #[command(after_help = "Example:\n  janus cfg sum3.janus --format svg --procedure sumMul3 > graph.svg")]
    Cfg {
        file: PathBuf,
        #[arg(long, value_enum, default_value_t)]
        format: GraphFormat,
        /// Only this procedure and its inverse
        #[arg(long, value_name = "NAME")]
        procedure: Option<String>,
        #[command(flatten)]
        language: Language,
    },
    /// Print the inverse program, comments kept
    #[command(after_help = "Example:\n  janus invert fib.ja | janus run - --store final.json")]
    Invert {
        file: PathBuf,
        #[command(flatten)]
        language: Language,
    },
    /// Format files in place
    #[command(after_help = "Examples:\n  janus fmt *.ja\n  janus fmt - < fib.ja")]
    Fmt {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Only report the files that would change
        #[arg(long)]
        check: bool,
        #[command(flatten)]
        language: Language,
    },
    /// Serve the Language Server Protocol on standard input and output
    Lsp {
        #[command(flatten)]
        transport: Transport,
        /// End when this process, the editor's, has ended
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process: Option<u32>,
    },
    /// Serve the Debug Adapter Protocol on standard input and output
    Dap(Transport),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(janus completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(crate) struct RunArguments {
    pub file: PathBuf,
    /// Start from this procedure
    #[arg(long, value_name = "NAME")]
    pub entry: Option<String>,
    /// Change one location of the first store, as in 'a[2]=5'; repeatable
    #[arg(long, value_name = "LOCATION=VALUE")]
    pub set: Vec<String>,
    /// Give a whole variable a value, as in 'a={3, 1, 2}', which also sizes a parameter; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    pub value: Vec<String>,
    /// Replace the first store: a store, or the output of `run --json`
    #[arg(long, value_name = "FILE.json")]
    pub store: Option<PathBuf>,
    /// The tape for `read`
    #[arg(long, value_name = "1,2,3", allow_hyphen_values = true)]
    pub input: Option<String>,
    /// Start at the entry's end, and use the backward rules
    #[arg(long)]
    pub backward: bool,
    /// Fail if the run takes more steps
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// The last two are for the core dialect
    #[arg(long, value_enum, default_value_t)]
    pub semantics: Semantics,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub language: Language,
}

#[derive(Args)]
pub(crate) struct VerifyArguments {
    pub file: PathBuf,
    /// Judge this procedure, even if it has no contract; repeatable
    #[arg(long, value_name = "NAME")]
    pub procedure: Vec<String>,
    /// What proves contracts [default: z3, if it is on PATH]
    #[arg(long, value_name = "z3|none|PATH")]
    pub solver: Option<PathBuf>,
    /// The time for each procedure
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub language: Language,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("write a positive number of seconds")
}

#[derive(Args)]
pub(crate) struct Language {
    /// Override the dialect that the text suggests
    #[arg(long, value_name = "core|classic|extended")]
    dialect: Option<Dialect>,
    /// The width of `int`
    #[arg(long, value_name = "unbounded|8|16|32|64")]
    ints: Option<Width>,
}

#[derive(Args)]
pub(crate) struct Transport {
    /// Accepted for clients that pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(crate) enum Semantics {
    #[default]
    Reversible,
    SmallStep,
    BigStep,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum GraphFormat {
    #[default]
    Text,
    Json,
    Dot,
    Svg,
}

impl Language {
    pub(crate) fn options(&self) -> Options {
        Options { dialect: self.dialect, ints: self.ints }
    }
}
