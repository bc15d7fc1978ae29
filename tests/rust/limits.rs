//! Within each limit a program works, and past it there is a clear refusal.

use crate::support::{JANUS, janus, run};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

#[test]
fn past_a_limit_the_error_names_it() {
    let main = |body: &str| format!("procedure main() int x {body}");
    for (program, code) in [
        (format!("x += 1{}", " + y".repeat(100_000)), "source-limit"),
        (format!("x += {}1", "(".repeat(100_000)), "source-limit"),
        (format!("x += {}1", "-".repeat(100_000)), "source-limit"),
        (format!("x += {}1", "a[".repeat(100_000)), "source-limit"),
        ("if 1 then ".repeat(100_000), "source-limit"),
        (main(&format!("int a[] = {}", "{".repeat(100_000))), "source-limit"),
        (format!("x += {}", "9".repeat(2_000_000)), "source-limit"),
        ("skip ".repeat(500_001), "source-limit"),
        (main(&"iterate int i = 0 to 1 end ".repeat(125_000)), "source-limit"),
        (main("x += 9 ** 99999999999"), "integer-limit"),
        (main("x += 1 << 99999999999"), "integer-limit"),
        (main("int a[99999][99999]"), "array-size"),
        (main("x += 1 << 40 local int a[x] delocal int a[x]"), "store-limit"),
        ("call p procedure p call p".to_owned(), "depth-limit"),
        (
            "procedure p() local int a[9999999] call p() delocal int a[9999999] procedure main() call p()"
                .to_owned(),
            "store-limit",
        ),
        (main("stack s from x = 0 loop x += 1 push(1 << 1000000, s) until x < 0"), "store-limit"),
        (
            main(&format!("from x = 0 loop x += 1 print(\"{}\") until x < 0", "a".repeat(100_000))),
            "output-limit",
        ),
    ] {
        let error = &run(&program, &[])["error"];
        assert!(
            error["code"] == code && error["message"].as_str().unwrap().contains("limit"),
            "{}: {error}",
            &program[..25]
        );
    }
    let [text, result, found] = [&["run", "-"][..], &["run", "-", "--json"], &["check", "-", "--json"]]
        .map(|command| janus(command, vec![b' '; (16 << 20) + 1]));
    assert_eq!([text.status, result.status, found.status], [1; 3]);
    assert!(text.stderr.contains("limit of 16 MiB"));
    assert_eq!(result.json()["error"]["code"], "source-limit");
    assert_eq!(found.json()["diagnostics"][0]["code"], "source-limit");
}

#[test]
fn graphs_past_the_limit_are_refused_but_one_procedure_is_drawn() {
    let program = format!("call small procedure small skip procedure large {}", "skip ".repeat(250_000));
    let all = janus(&["cfg", "-", "--format", "svg"], &program);
    assert!(all.status == 1 && all.stderr.contains("limit of 500000"), "{}", all.stderr);
    assert_eq!(janus(&["cfg", "-", "--format", "svg", "--procedure", "small"], &program).status, 0);
}

#[test]
fn every_command_handles_the_deepest_program() {
    let nested = format!("{}x += 1\n{}", "if 1 then\n".repeat(1_990), "fi 1\n".repeat(1_990));
    let chain = format!("y += 1 x += y{}", " * y".repeat(1_990));
    let brackets = format!("x += {}1{}", "(".repeat(1_990), ")".repeat(1_990));
    for program in [nested, chain, brackets] {
        assert_eq!(run(&program, &[])["store"]["x"], 1);
        for command in [
            &["fmt", "-"][..],
            &["invert", "-"],
            &["cfg", "-", "--format", "svg"],
            &["run", "-", "--semantics", "big-step"],
        ] {
            assert_eq!(janus(command, &program).status, 0, "{command:?}");
        }
    }
}

#[test]
fn a_million_calls_and_200_000_statements_run() {
    let deep = "procedure down(int n) if n then n -= 1 call down(n) n += 1 fi n procedure main() int n = 1000000 call down(n)";
    assert_eq!(run(deep, &[])["steps"], 6_000_004);
    assert_eq!(run(&"x += 1\n".repeat(200_000), &[])["store"], json!({"x": 200_000}));
}

#[test]
fn diagnostics_are_cut_off_but_a_late_error_still_stops_the_run() {
    let program = format!("call late\nprocedure early\n{}procedure late y += y", "x += x\n".repeat(5_000));
    let found = janus(&["check", "-", "--json"], &program).json()["diagnostics"].take();
    assert_eq!(
        (found.as_array().unwrap().len(), &found[1_000]["code"]),
        (1_001, &json!("too-many-diagnostics"))
    );
    assert_eq!(run(&program, &[])["error"]["line"], 5_003);
}

/// An endless run whose first line of output has been read.
fn endless(command: &str, body: &str) -> Child {
    let piped = Stdio::piped;
    let mut child = Command::new(JANUS)
        .args([command, "-"])
        .stdin(piped())
        .stdout(piped())
        .stderr(piped())
        .spawn()
        .unwrap();
    write!(
        child.stdin.take().unwrap(),
        "procedure main() int x show(x)\nfrom x = 0 loop x += 1 {body} until x < 0"
    )
    .unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    child
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    for command in ["run", "trace"] {
        let mut child = endless(command, "show(x)");
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[test]
#[cfg(unix)]
fn an_interrupt_says_where_the_run_was() {
    let child = endless("run", "");
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    let output = child.wait_with_output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(130)
            && message.contains("interrupted here")
            && message.contains("<stdin>:2:"),
        "{message}"
    );
}
