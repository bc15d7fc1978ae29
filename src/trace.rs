//! `janus trace`.

use crate::arguments::{RunArguments, Semantics};
use crate::run::{Session, failure, refuse};
use crate::source::Source;
use crate::{Failure, Outcome};
use janus_engine::reference::Line;
use janus_engine::{Direction, Fault, FaultKind};
use serde_json::Value;
use std::io::{self, Write};

/// Deeper judgements are not indented further, and show their depth as a number.
const DEEPEST_INDENT: usize = 30;

pub(crate) fn trace(arguments: &RunArguments, round_trip: bool, out: &mut impl Write) -> Outcome {
    if round_trip && arguments.semantics != Semantics::Reversible {
        return Err(Failure::Usage(
            "only the reversible semantics has backward rules, so no other can make a round trip".to_owned(),
        ));
    }
    let source = Source::read(&arguments.file)?;
    let mut session = match Session::start(arguments, &source, false)? {
        Ok(session) => session,
        Err(problems) => return refuse(&problems, &source),
    };
    let direction = session.direction;
    let (steps, result) = if arguments.semantics == Semantics::Reversible {
        write_configuration(&mut session, direction, None, out)?;
        let max_steps = session.max_steps();
        let result = walk(&mut session, direction, max_steps, out)?;
        (session.machine.step_number().unsigned_abs(), result)
    } else {
        let (mut written, mut number) = (Ok(()), 0);
        let ending = session.run_reference(Some(&mut |line| {
            number += u64::from(line.rule.is_some());
            written = write_line(&line, number, arguments.json, out);
            written.is_ok()
        }));
        written.map(|()| ending)?
    };
    if let Err(fault) = &result {
        out.flush()?;
        session.describe(fault, steps, &source).print_to_stderr(&source);
    }
    let goes_back = round_trip && !result.as_ref().is_err_and(|fault| fault.kind == FaultKind::Interrupted);
    let way_back = if goes_back { walk(&mut session, direction.opposite(), steps, out)? } else { Ok(()) };
    way_back.and(result).map_err(|fault| failure(&fault))
}

fn walk(
    session: &mut Session,
    direction: Direction,
    steps: u64,
    out: &mut impl Write,
) -> io::Result<Result<(), Box<Fault>>> {
    let mut taken = 0;
    while !session.machine.is_at_end(direction) {
        let machine = &mut session.machine;
        let stepped = match session.supervisor.is_interrupted() {
            true => Err(session.cut_short(direction)),
            false if taken == steps => {
                Err(Fault::step_limit(machine.program().range(machine.block_ahead(direction)), steps))
            }
            false => machine.step(direction),
        };
        if stepped.is_err() {
            return Ok(stepped);
        }
        taken += 1;
        write_configuration(session, direction, session.machine.last_rule(direction), out)?;
    }
    Ok(Ok(()))
}

fn write_configuration(
    session: &mut Session,
    direction: Direction,
    rule: Option<&str>,
    out: &mut impl Write,
) -> io::Result<()> {
    let machine = &mut session.machine;
    let output = machine.take_output();
    if !session.arguments.json {
        let arrow = if direction == Direction::Forward { '⇀' } else { '↽' };
        let rule = rule.map(|rule| format!("{arrow} {rule}")).unwrap_or_default();
        writeln!(out, "{:>4} {rule:<11} {}", machine.step_number(), machine.configuration_text())?;
        return output.lines().try_for_each(|line| writeln!(out, "{:17}output: {line}", ""));
    }
    let edge = &machine.program()[machine.edge()];
    write!(
        out,
        r#"{{"step": {}, "direction": "{}", "rule": {}"#,
        machine.step_number(),
        direction.name(),
        Value::from(rule)
    )?;
    write!(
        out,
        r#", "last": {}, "next": {}, "stack": {}"#,
        edge.from,
        edge.to,
        machine.control_stack().collect::<Value>()
    )?;
    write!(out, r#", "store": {}"#, machine.store_json())?;
    if !output.is_empty() {
        write!(out, r#", "output": {}"#, Value::from(output))?;
    }
    writeln!(out, "}}")
}

fn write_line(line: &Line, number: u64, json: bool, out: &mut impl Write) -> io::Result<()> {
    let Line { rule, text, statement, store, stack, depth } = line;
    match (json, depth) {
        (false, None) => writeln!(
            out,
            "{number:>4} {:<11} {text}",
            rule.map(|rule| format!("→ {rule}")).unwrap_or_default()
        ),
        (false, Some(depth)) => {
            let deeper = if *depth > DEEPEST_INDENT { format!("[{depth}] ") } else { String::new() };
            writeln!(
                out,
                "{}{deeper}{}  {text}",
                "  ".repeat(DEEPEST_INDENT.min(*depth)),
                rule.unwrap_or_default()
            )
        }
        (true, _) => {
            write!(out, r#"{{"step": {number}, "direction": "forward", "rule": {}"#, Value::from(*rule))?;
            write!(out, r#", "statement": {}"#, Value::from(statement.as_str()))?;
            stack.iter().try_for_each(|stack| write!(out, r#", "stack": {}"#, Value::from(stack.clone())))?;
            depth.iter().try_for_each(|depth| write!(out, r#", "depth": {depth}"#))?;
            writeln!(out, r#", "store": {store}}}"#)
        }
    }
}
