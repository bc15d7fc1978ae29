//! The `janus` command line.

mod arguments;
mod interrupt;
mod report;
mod run;
mod source;
mod tools;
mod trace;
mod verify;

use arguments::{Cli, Command};
use clap::{CommandFactory, Parser};
use std::io::{self, Write};
use std::process::ExitCode;

/// Why a command did not succeed. Those without a message have been reported.
#[derive(Debug)]
enum Failure {
    Program,
    /// A limit was reached, or the client broke off.
    Aborted(String),
    Usage(String),
    Interrupted,
    Output(io::Error),
    /// Of several files, the worst status.
    Status(u8),
}

type Outcome = Result<(), Failure>;

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let outcome = janus_io::spawn(move || execute(command)).map_err(Failure::Output);
    match outcome.map(|thread| thread.join()) {
        Ok(Ok(Ok(()))) => ExitCode::SUCCESS,
        Ok(Ok(Err(failure))) | Err(failure) => ExitCode::from(failure.report()),
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
    }
}

fn execute(command: Command) -> Outcome {
    let out = &mut io::BufWriter::new(io::stdout());
    let outcome = match command {
        Command::Run(arguments) => run::run(&arguments, out),
        Command::Trace { run, round_trip } => trace::trace(&run, round_trip, out),
        Command::Check { files, json: false, language } => tools::check(&files, &language, out),
        Command::Check { files, json: true, language } => tools::check_as_json(&files, &language, out),
        Command::Verify(arguments) => verify::verify(&arguments, out),
        Command::Cfg { file, format, procedure, language } => {
            tools::cfg(&file, format, procedure.as_deref(), &language, out)
        }
        Command::Invert { file, language } => tools::invert(&file, &language, out),
        Command::Fmt { files, check: false, language } => tools::fmt(&files, &language, out),
        Command::Fmt { files, check: true, language } => tools::check_format(&files, &language, out),
        Command::Lsp { client_process, .. } => {
            janus_server::serve_process(client_process, io::stdin(), io::stdout()).map_err(Failure::Aborted)
        }
        Command::Dap(_) => janus_adapter::serve(io::stdin(), io::stdout()).map_err(Failure::Output),
        Command::Completions { shell } => {
            // `clap_complete` panics if it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "janus", &mut script);
            out.write_all(&script).map_err(Failure::Output)
        }
    };
    outcome.and(out.flush().map_err(Failure::Output))
}

impl Failure {
    /// Prints the message, if there is one, and returns the exit status.
    fn report(self) -> u8 {
        let (status, message) = match self {
            Failure::Program => return 1,
            Failure::Status(status) => return status,
            Failure::Interrupted => return 130,
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
            Failure::Output(error) => (2, format!("cannot write the output: {error}")),
            Failure::Aborted(message) => (1, message),
            Failure::Usage(message) => (2, message),
        };
        _ = writeln!(io::stderr(), "error: {message}");
        status
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

impl From<janus_io::ReadError> for Failure {
    fn from(error: janus_io::ReadError) -> Failure {
        match error {
            janus_io::ReadError::Unreadable(message) => Failure::Usage(message),
            janus_io::ReadError::TooLarge(message) => Failure::Aborted(message),
        }
    }
}
