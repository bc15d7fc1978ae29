//! Verification as a client sees it, on a host with one thread and no solver.

use crate::lsp::Next;
use crate::lsp::editor::{Editor, at};
use expect_test::expect;
use janus_engine::{Bounds, Direction, Launch, Machine, StoreValues};
use janus_syntax::{Columns, Lines, Options, Position};
use serde_json::{Value, json};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const PROGRAM: &str = "\
//@ requires x >= 0 && x < 4
procedure bump(int x)
    if x > 1 then
        x += 10
    fi x > 12

//@ requires y >= 0 && y < 3
//@ ensures y = old(y) + 1
procedure next(int y)
    y += 1

procedure halve(int z)
    z /= 2

procedure main()
    int n = 4
    int m
    call halve(n)
    call bump(m)
    call next(m)
";

const PAY: &str = "\
//@ requires balance >= 0 && bill > 0
procedure pay(int balance, int bill)
    if balance >= bill then
        balance -= bill
    fi balance >= 0
";

fn start(code_action: Value) -> Editor {
    Editor::start(json!({
        "capabilities": {"workspace": {"codeLens": {"refreshSupport": true}}, "textDocument": {"codeAction": code_action}},
        "initializationOptions": {"commands": ["janus.debugInput"]},
    }))
}

fn literals() -> Value {
    json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}})
}

fn verified(text: &str) -> Editor {
    let mut editor = start(literals());
    editor.open(text);
    pause(&mut editor);
    editor
}

fn pause(editor: &mut Editor) {
    editor.settle();
    editor.wait(400);
    editor.settle();
}

fn lenses(editor: &mut Editor) -> Vec<Value> {
    let lenses = editor.ask("textDocument/codeLens", json!({}));
    lenses.as_array().unwrap().iter().map(|lens| lens["command"].clone()).collect()
}

fn titles(commands: &[Value]) -> String {
    commands.iter().map(|command| command["title"].as_str().unwrap()).collect::<Vec<_>>().join(" | ")
}

fn lens_titles(editor: &mut Editor) -> String {
    titles(&lenses(editor))
}

/// Each publication since the last look, as the line and the code of each diagnostic.
fn publications(editor: &mut Editor) -> Vec<String> {
    let describe =
        |found: &Value| format!("{}:{}", found["range"]["start"]["line"], found["code"].as_str().unwrap());
    let mut all = Vec::new();
    for call in editor.take_calls("textDocument/publishDiagnostics") {
        all.push(
            call["params"]["diagnostics"]
                .as_array()
                .unwrap()
                .iter()
                .map(describe)
                .collect::<Vec<_>>()
                .join(" "),
        );
    }
    all
}

fn last_diagnostics(editor: &mut Editor) -> Value {
    editor.take_calls("textDocument/publishDiagnostics").pop().unwrap()["params"]["diagnostics"].take()
}

fn messages(editor: &mut Editor) -> Vec<String> {
    let calls = editor.take_calls("window/showMessage");
    calls.iter().map(|call| call["params"]["message"].as_str().unwrap().to_owned()).collect()
}

fn take_proofs(editor: &Editor) -> Vec<String> {
    std::mem::take(&mut editor.world.lock().unwrap().proofs)
}

fn configure(editor: &mut Editor, settings: Value) {
    editor.notify("workspace/didChangeConfiguration", json!({"settings": {"janus": settings}}));
}

fn verify(editor: &Editor, procedure: &str) -> Value {
    json!({"command": "janus.verify", "arguments": [{"uri": editor.uri, "procedure": procedure}]})
}

const INVOKED: u8 = 1;
const AUTOMATIC: u8 = 2;

fn actions(editor: &mut Editor, cursor: Value, trigger: u8) -> Vec<Value> {
    let params = json!({"range": {"start": cursor, "end": cursor}, "context": {"diagnostics": [], "triggerKind": trigger}});
    editor.ask("textDocument/codeAction", params).as_array().unwrap().clone()
}

fn applied(text: &str, action: &Value) -> String {
    let (lines, mut result) = (Lines::new(text), text.to_owned());
    let offset = |at: &Value| {
        let [line, column] = ["line", "character"].map(|key| at[key].as_u64().unwrap() as u32);
        usize::from(lines.offset(Position { line, column }, Columns::Utf16))
    };
    for edit in action["edit"]["changes"]["untitled:one"].as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        result.replace_range(range, edit["newText"].as_str().unwrap());
    }
    result
}

#[test]
fn contracts_are_verified_after_a_pause_and_other_procedures_are_left_alone() {
    let mut editor = start(literals());
    editor.open(PROGRAM);
    assert_eq!(lens_titles(&mut editor), "Verifying… | Verifying… | Verify | Verify");
    assert_eq!(publications(&mut editor), [""]);
    pause(&mut editor);
    assert_eq!(lens_titles(&mut editor), "✗ Refuted by x = 2: debug | Tested on 3 inputs | Verify | Verify");
    assert!(!editor.take_calls("workspace/codeLens/refresh").is_empty());
    let diagnostics = last_diagnostics(&mut editor);
    assert_eq!(diagnostics.as_array().unwrap().len(), 1);
    assert_eq!(diagnostics[0]["range"], json!({"start": at(4, 7), "end": at(4, 13)}));
    assert_eq!(diagnostics[0]["relatedInformation"][0]["location"]["range"]["start"], at(2, 7));
    expect!["`bump` fails for x = 2: the assertion `x > 12` should be true after the `then` branch, but it is false (x = 12)"].assert_eq(diagnostics[0]["message"].as_str().unwrap());
    assert_eq!(messages(&mut editor), [""; 0]);
}

#[test]
fn an_edit_elsewhere_moves_a_refutation_and_verifies_nothing_again() {
    let text = PROGRAM.replace("fi x > 12", "fi x > 11\n    assert x != 13");
    let mut editor = verified(&text);
    let before = lens_titles(&mut editor);
    publications(&mut editor);
    take_proofs(&editor);

    editor.replace_text(&format!(
        "// New.\n{}",
        text.replace("z /= 2", "z /= 4").replace("y += 1", "y+=1 // one")
    ));
    pause(&mut editor);
    assert_eq!(publications(&mut editor), ["6:assertion-failed"]);
    editor.replace_text(&text.replace("z /= 2", "z /="));
    pause(&mut editor);
    assert_eq!(publications(&mut editor), ["13:syntax 5:assertion-failed"]);
    assert_eq!(lens_titles(&mut editor), before);
    assert_eq!(take_proofs(&editor), [""; 0]);
}

#[test]
fn the_last_verdict_stands_until_the_next_is_found() {
    let mut editor = verified(PROGRAM);
    publications(&mut editor);
    editor.replace_text(&PROGRAM.replace("x += 10", "x +=\n 11"));
    let waiting = lenses(&mut editor);
    assert_eq!(waiting[0]["title"], "✗ Refuted by x = 2, before the edit");
    assert_eq!(waiting[0]["command"], "janus.verify");
    assert_eq!(publications(&mut editor), ["5:assertion-failed"]);
    pause(&mut editor);
    assert_eq!(lenses(&mut editor)[0]["title"], "Tested on 4 inputs");
    assert_eq!(publications(&mut editor), [""]);

    editor.replace_text(&PROGRAM.replace("x < 4", "x <"));
    pause(&mut editor);
    assert_eq!(lenses(&mut editor)[0]["title"], "Tested on 4 inputs, before the edit");
    assert_eq!(publications(&mut editor), ["0:invalid-clause"]);
}

#[test]
fn a_request_is_answered_between_two_slices_of_the_search_and_an_edit_ends_it() {
    let mut editor = start(literals());
    editor.open("//@ requires x >= 0\nprocedure p(int x, int y) y += x");
    editor.wait(400);
    for _ in 0..6 {
        assert_eq!(editor.poll(), Next::PollAfter(Duration::ZERO));
    }
    let id = editor.send("textDocument/codeLens", json!({}));
    editor.poll();
    assert_eq!(editor.response(id)["result"][0]["command"]["title"], "Verifying…");
    editor.replace_text("procedure p(int x, int y) y += x");
    pause(&mut editor);
    assert_eq!(editor.settle(), Next::Idle);
    assert_eq!(take_proofs(&editor), [""; 0]);
}

#[test]
fn the_verify_lens_works_in_a_client_that_can_do_nothing() {
    let mut editor = Editor::new();
    editor.open(PROGRAM);
    configure(&mut editor, json!({"backgroundVerification": {"enable": false}}));
    pause(&mut editor);
    assert_eq!(lens_titles(&mut editor), "Verify | Verify | Verify | Verify");
    assert_eq!(publications(&mut editor), [""]);

    let lens = lenses(&mut editor).remove(2);
    assert!(
        editor.capabilities["executeCommandProvider"]["commands"]
            .as_array()
            .unwrap()
            .contains(&lens["command"])
    );
    let result = editor.ask("workspace/executeCommand", lens);
    assert_eq!(result["verdict"], "refuted");
    assert_eq!(messages(&mut editor), [result["message"].as_str().unwrap()]);
    assert_eq!(lens_titles(&mut editor), "Verify | Verify | ✗ Refuted by z = 1 | Verify");
    assert_eq!(last_diagnostics(&mut editor)[0]["range"]["start"]["line"], 12);

    editor.replace_text(&PROGRAM.replace("z /= 2", "z /= 2 skip"));
    pause(&mut editor);
    assert_eq!(lens_titles(&mut editor), "Verify | Verify | Verify | Verify");
    assert_eq!(publications(&mut editor), [""]);
}

#[test]
fn a_requested_verification_ends_with_an_edit_a_cancellation_or_the_file() {
    let mut editor = start(literals());
    editor.open(PROGRAM);
    let id = editor.send("workspace/executeCommand", verify(&editor, "next"));
    editor.poll();
    editor.replace_text(PROGRAM);
    editor.settle();
    assert_eq!(editor.response(id)["result"], Value::Null);

    let id = editor.send("workspace/executeCommand", verify(&editor, "main"));
    editor.poll();
    editor.notify("$/cancelRequest", json!({"id": id}));
    editor.settle();
    assert_eq!(editor.response(id)["error"]["code"], -32800);
    assert_eq!(lenses(&mut editor)[3]["title"], "Verify");

    let id = editor.send("workspace/executeCommand", verify(&editor, "next"));
    editor.poll();
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri}}));
    editor.settle();
    assert_eq!(editor.response(id)["result"], Value::Null);
    assert_eq!(take_proofs(&editor), [""; 0]);
}

#[test]
fn a_wrong_request_says_what_is_wrong() {
    let mut editor = verified("procedure p(int x) x += x");
    let mut error = |params: Value| {
        let id = editor.send("workspace/executeCommand", params);
        editor.settle();
        editor.response(id)["error"]["message"].take()
    };
    assert_eq!(error(json!({"command": "janus.verify"})), "`janus.verify` takes `{uri, procedure}`");
    let missing =
        json!({"command": "janus.verify", "arguments": [{"uri": "untitled:one", "procedure": "q"}]});
    assert_eq!(error(missing), "there is no such procedure");
    assert_eq!(editor.ask("workspace/executeCommand", verify(&editor, "p"))["verdict"], "unknown");
    assert_eq!(messages(&mut editor), ["`p` has no verdict: the program has errors"]);
}

#[test]
fn a_bad_solver_gets_one_note_and_a_new_solver_gets_a_new_try() {
    let text = PROGRAM.replace("x > 12", "x > 11");
    let mut editor = start(literals());
    editor.world.lock().unwrap().solver_note = Some("no solver".to_owned());
    editor.open(&text);
    pause(&mut editor);
    editor.replace_text(&text.replace("y < 3", "y < 2"));
    pause(&mut editor);
    assert_eq!(take_proofs(&editor), ["", "", ""]);
    assert_eq!(messages(&mut editor), ["no solver"]);

    editor.world.lock().unwrap().solver_note = None;
    configure(&mut editor, json!({"solver": "/opt/z3"}));
    pause(&mut editor);
    assert_eq!(take_proofs(&editor), ["/opt/z3", "/opt/z3"]);
}

/// Launches as a debugger does from the argument of the first refuted lens, and tells where that stops.
fn debugged(text: &str) -> String {
    let lens =
        lenses(&mut verified(text)).into_iter().find(|lens| lens["command"] == "janus.debugInput").unwrap();
    let argument = &lens["arguments"][0];
    let mut changes = StoreValues::default();
    for (name, value) in argument["values"].as_object().unwrap() {
        changes.set_whole(name, value.as_str().unwrap()).unwrap();
    }
    let input = argument["input"].as_str().map(|tape| janus_engine::parse_integers(tape).unwrap());
    let program = janus_analysis::analyse(text, Options::default()).program;
    let entry = program.entry(argument["entry"].as_str()).unwrap();
    let mut machine =
        Machine::new(program.clone(), entry, Launch { changes, input, ..Launch::default() }).unwrap();
    let outcome = machine.run(Direction::Forward, Bounds::steps(argument["step"].as_u64().unwrap_or(1000)));
    let why = match outcome {
        Ok(()) => argument["message"].as_str().unwrap().to_owned(),
        Err(fault) => fault.kind.code().to_owned(),
    };
    format!(
        "{} before `{}`: {why}",
        machine.store_json(),
        program.text(machine.block_ahead(Direction::Forward))
    )
}

#[test]
fn the_lens_of_a_refutation_leads_a_debugger_to_the_failure() {
    let stops = [
        "//@ requires size(a) = 2 && size(s) = 1\nprocedure p(int a[], stack s) a[top(s)] += 1 procedure main() int a[9] skip",
        "//@ ensures x > old(x)\nprocedure p(int x) x -= 1",
        "//@ requires n >= 0\nprocedure p(int n)\n//@ invariant i < 2\niterate int i = 0 to n skip end",
        "//@ requires x = 0\nprocedure p(int x) x += 5 call q(x)\n//@ requires y < 5\nprocedure q(int y) skip",
        "//@ requires x = 0\nprocedure p(int x) uncall q(x)\n//@ requires y >= 0\nprocedure q(int y) y += 1",
        "skip\n//@ requires i = -2\nprocedure p if a[i] then skip fi 0",
        "a[500] x\n//@ requires x = 0\nprocedure p read x if a[499] && x then skip fi 0",
        "//@ invariant i < 1\nfrom i = 0 loop i += 1 until i = 2",
        "//@ ensures c = 1\nprocedure main() constant int c = 2 skip",
    ];
    expect![[r#"
        {"s": [-1]} before `a[top(s)] += 1`: index-out-of-range
        {"x": -1} before `stop`: `p` ensures `x > old(x)`, but at its end that is false (x = -1, old(x) = 0)
        {"n": 1} before `i = 0`: after a round of the loop, the invariant `i < 2` is false (i = 2)
        {"x": 5} before `skip`: `q` requires `y < 5`, but at this call that is false (y = 5)
        {"x": -1} before `stop`: `q` requires `y >= 0`, but after this uncall that is false (y = -1)
        {"a[-2]": 1, "i": -2} before `0`: assertion-failed
        {"a[499]": 1, "x": 1} before `0`: assertion-failed
        {"i": 1} before `i = 0`: after a round of the loop, the invariant `i < 1` is false (i = 1)
        {"c": 2} before `stop`: `main` ensures `c = 1`, but at its end that is false (c = 2)"#]]
    .assert_eq(&stops.map(debugged).join("\n"));
}

#[test]
fn a_refuted_fi_has_expressions_that_pass_and_a_way_to_the_debugger() {
    let mut editor = verified(PROGRAM);
    let offered = actions(&mut editor, at(4, 5), AUTOMATIC);
    expect!["Write `fi x > 1` (tested) | Debug `bump` with x = 2"].assert_eq(&titles(&offered));
    assert_eq!(offered.last().unwrap()["command"]["arguments"], lenses(&mut editor)[0]["arguments"]);
    editor.replace_text(&applied(PROGRAM, &offered[0]));
    pause(&mut editor);
    assert_eq!(lenses(&mut editor)[0]["title"], "Tested on 4 inputs");
}

#[test]
fn a_missing_value_gets_help_at_once_only_if_the_user_asks() {
    let text = "procedure p(int x)\n    local int t = x\n    x += 1\n    delocal int t =\n";
    let mut editor = start(literals());
    editor.open(text);
    assert_eq!(titles(&actions(&mut editor, at(3, 19), AUTOMATIC)), "");
    let offered = actions(&mut editor, at(3, 19), INVOKED);
    assert_eq!(applied(text, &offered[0]), text.replace("t =\n", "t = x - 1\n"));

    let text = "procedure p(int x, int y)\n    if x > 0 then\n        y += 1\n    fi\n";
    let offered = actions(&mut verified(text), at(3, 6), AUTOMATIC);
    assert!(offered.iter().any(|action| applied(text, action).ends_with("fi x > 0\n")), "{offered:?}");
}

#[test]
fn where_nothing_can_be_right_the_two_inputs_are_shown_and_a_record_is_offered() {
    let mut editor = verified(PAY);
    let message = last_diagnostics(&mut editor)[0]["message"].take();
    expect![[r#"
        `pay` fails for balance = 0, bill = 1: the assertion `balance >= 0` should be false after the `else` branch, but it is true (balance = 0)
        no assertion can be right: the run from balance = 1, bill = 1 takes `then`, and the run from balance = 0, bill = 1 takes `else`, but both get here with balance = 0, bill = 1; a backward run could not tell which branch to undo"#]].assert_eq(message.as_str().unwrap());
    let offered = actions(&mut editor, at(4, 9), AUTOMATIC);
    expect!["Record the branch in a new variable `taken` | Explain why nothing here tells (balance = 1, bill = 1) from (balance = 0, bill = 1) | Debug `pay` with balance = 0, bill = 1"].assert_eq(&titles(&offered));
    editor.ask("workspace/executeCommand", offered[1]["command"].clone());
    assert!(message.as_str().unwrap().ends_with(&messages(&mut editor)[0]));

    editor.replace_text(&format!("{PAY}\n"));
    editor.settle();
    assert_eq!(last_diagnostics(&mut editor)[0]["message"], message);
    editor.replace_text(&applied(PAY, &offered[0]));
    pause(&mut editor);
    assert_eq!(last_diagnostics(&mut editor), json!([]));
    assert!(lens_titles(&mut editor).starts_with("Tested"));
}

#[test]
fn a_contract_is_suggested_on_resolve_or_else_when_the_user_asks() {
    let suggestion =
        |offered: Vec<Value>| offered.into_iter().find(|action| action["title"] == "Suggest a contract");
    let mut editor = verified(PROGRAM);
    assert_eq!(suggestion(actions(&mut editor, at(11, 12), AUTOMATIC)), None);
    assert_eq!(suggestion(actions(&mut editor, at(14, 12), INVOKED)), None);
    let wanted = applied(PROGRAM, &suggestion(actions(&mut editor, at(11, 12), INVOKED)).unwrap());
    expect!["//@ requires z >= 0 && z % 2 = 0"].assert_eq(wanted.lines().nth(11).unwrap());

    let mut abilities = literals();
    abilities["dataSupport"] = json!(true);
    abilities["resolveSupport"] = json!({"properties": ["edit"]});
    let mut editor = start(abilities);
    editor.open(PROGRAM);
    let action = suggestion(actions(&mut editor, at(11, 12), AUTOMATIC)).unwrap();
    assert_eq!(action.get("edit"), None);
    assert_eq!(applied(PROGRAM, &editor.ask("codeAction/resolve", action.clone())), wanted);

    editor.replace_text(PROGRAM);
    let id = editor.send("codeAction/resolve", action);
    editor.settle();
    assert_eq!(editor.response(id)["error"]["code"], -32801);
}

#[test]
fn a_click_on_a_verdict_that_is_no_proof_says_why_and_tries_again() {
    let mut editor = verified(PROGRAM);
    take_proofs(&editor);
    let lens = lenses(&mut editor).remove(1);
    assert_eq!(editor.ask("workspace/executeCommand", lens)["verdict"], "tested");
    assert_eq!(
        messages(&mut editor),
        ["`next` did not fail on 3 inputs, but is not proved: there is no solver"]
    );
    assert_eq!(take_proofs(&editor), [""]);
}

/// Does the held jobs until a proof is under way on another thread, and gives the flag that ends it.
fn start_endless_proof(editor: &mut Editor) -> Arc<AtomicBool> {
    loop {
        editor.settle();
        let job = editor.world.lock().unwrap().held_jobs.as_mut().unwrap().remove(0);
        let thread = std::thread::spawn(move || job.finish());
        while !thread.is_finished() {
            if let Some(flag) = &editor.world.lock().unwrap().cancelled {
                return flag.clone();
            }
            std::thread::yield_now();
        }
    }
}

#[test]
fn a_proof_is_cancelled_by_all_that_makes_it_pointless() {
    const TEXT: &str = "//@ requires x = 0\nprocedure p(int x) x += 1";
    let endings: [fn(&mut Editor); 5] = [
        |editor| editor.replace_text(TEXT),
        |editor| editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri}})),
        |editor| configure(editor, json!({"backgroundVerification": {"enable": false}})),
        |editor| configure(editor, json!({"solver": "none"})),
        |editor| _ = editor.send("shutdown", json!({})),
    ];
    let proving = |begin: fn(&mut Editor)| {
        let mut editor = start(literals());
        editor.world.lock().unwrap().held_jobs = Some(Vec::new());
        editor.open(TEXT);
        begin(&mut editor);
        let cancelled = start_endless_proof(&mut editor);
        assert_eq!(lens_titles(&mut editor), "Verifying…");
        assert!(!cancelled.load(Ordering::Relaxed));
        (editor, cancelled)
    };
    for end in endings {
        let (mut editor, cancelled) = proving(pause);
        end(&mut editor);
        editor.settle();
        assert!(cancelled.load(Ordering::Relaxed));
    }

    let (mut editor, cancelled) =
        proving(|editor| assert_eq!(editor.send("workspace/executeCommand", verify(editor, "p")), 2));
    editor.notify("$/cancelRequest", json!({"id": 2}));
    editor.settle();
    assert!(cancelled.load(Ordering::Relaxed));

    let (editor, cancelled) = proving(pause);
    drop(editor);
    assert!(cancelled.load(Ordering::Relaxed));
}
