//! The server over its real protocol. What each feature answers is tested in the `server` crate.

use crate::support::lsp::{Client, URI, applied, at, everything, position_of, span};
use crate::support::{example, janus};
use serde_json::{Value, json};
use std::io::Write;

fn hint_texts(client: &mut Client) -> String {
    let text = |hint: &Value| match &hint["label"] {
        Value::Array(parts) => parts.iter().map(|part| part["value"].as_str().unwrap()).collect(),
        label => label.as_str().unwrap().to_owned(),
    };
    client
        .ask("inlayHint", json!({"range": everything()}))
        .as_array()
        .unwrap()
        .iter()
        .map(text)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn sum3_has_its_labels_edges_and_graph() {
    let mut client = Client::new();
    assert_eq!(client.open(&example("sum3.janus")), json!([]));
    assert_eq!(
        hint_texts(&mut client),
        "ℓ1 start ℓ2 ℓ3 ℓ4 stop ℓ5 start ℓ6 ℓ7 ℓ8 →9|10 ℓ9 →11 ℓ10 ℓ11 →13 ℓ12 →7 ℓ13 →14|12 ℓ14 ℓ15 stop"
    );
    let edge = &client.ask("inlayHint", json!({"range": span((9, 0), (9, 99))}))[1];
    assert_eq!(
        edge["label"][3],
        json!({"value": "10", "location": {"uri": URI, "range": span((12, 12), (12, 16))}})
    );
    assert_eq!(
        client.ask("janus/cfg", json!({})),
        janus(&["cfg", "examples/sum3.janus", "--format", "json"], "").json()
    );
    let graph = client.ask("janus/graph", json!({"position": at(8, 0), "inverse": true}));
    assert!(
        graph["procedure"] == "sumMul3"
            && graph["content"].as_str().unwrap().contains("n -= total")
            && graph["blocks"][0]["label"] == 16
    );
    let inverse = client.ask("janus/inverse", json!({}));
    let text = inverse["text"].as_str().unwrap();
    assert_eq!(text, janus(&["invert", "examples/sum3.janus"], "").stdout);
    let (block, start) = (&inverse["blocks"][1], text.find("n -= total").unwrap());
    assert_eq!((&block["label"], &block["range"]["start"]), (&json!(17), &position_of(text, start)));
}

#[test]
fn settings_apply_without_a_restart_whether_pushed_or_pulled() {
    let capabilities = json!({"workspace": {"configuration": true, "inlayHint": {"refreshSupport": true}}});
    let mut client = Client::start(
        json!({"capabilities": capabilities, "initializationOptions": {"inlayHints": {"edges": "all"}}}),
    );
    client.open("x += 1");
    assert_eq!(hint_texts(&mut client), "ℓ1 start →2 ℓ2 →3 ℓ3 stop");
    let pull = client.wait(|message| message["method"] == "workspace/configuration");
    client.write(
        &json!({"jsonrpc": "2.0", "id": pull["id"], "result": [{"inlayHints": {"labels": false}}]})
            .to_string(),
    );
    client.wait(|message| message["method"] == "workspace/inlayHint/refresh");
    assert_eq!(hint_texts(&mut client), "→2 →3");
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"janus": {"inlayHints": {"edges": "none"}}}}),
    );
    assert_eq!(hint_texts(&mut client), "");
}

#[test]
fn the_editor_and_check_give_the_same_diagnostics() {
    let text = "procedure f(int a, int b, int spare)\n a += b\nprocedure main()\n int x\n call f(x, x, 0)\n y += 1 || 0 && x";
    let shown = Client::new().open(text);
    let place =
        |found: &Value| ["line", "character"].map(|key| found["range"]["start"][key].as_u64().unwrap() + 1);
    let shown: Vec<_> = shown
        .as_array()
        .unwrap()
        .iter()
        .map(|found| json!([found["code"], found["message"], place(found)]))
        .collect();
    let checked = janus(&["check", "-", "--json"], text).json();
    let checked = checked["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| json!([found["code"], found["message"], [found["line"], found["column"]]]));
    assert_eq!((shown.len(), checked.collect()), (4, shown));
}

#[test]
fn a_failing_assertion_shows_after_the_static_diagnostics_and_goes_with_its_cause() {
    let mut client = Client::new();
    assert_eq!(client.open(&example("wrong-fi.ja")), json!([]));
    let warning = client.published()["diagnostics"][0].take();
    assert_eq!(
        (&warning["code"], &warning["severity"], &warning["range"]),
        (&json!("assertion-failed"), &json!(2), &span((7, 7), (7, 15)))
    );
    assert!(warning["message"].as_str().unwrap().contains("paid = 75"));
    assert_eq!(warning["relatedInformation"][0]["location"]["range"]["start"], at(4, 7));

    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"janus": {"backgroundRun": {"enable": false}}}}),
    );
    assert_eq!(client.published()["diagnostics"], json!([]));
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert_eq!(client.published(), json!({"uri": URI, "diagnostics": []}));
}

#[test]
fn positions_count_in_the_agreed_units() {
    for (offered, agreed, column) in [
        (json!(["utf-8", "utf-16"]), "utf-8", 16),
        (json!(["utf-32"]), "utf-32", 13),
        (json!([]), "utf-16", 14),
    ] {
        let mut client = Client::start(json!({"capabilities": {"general": {"positionEncodings": offered}}}));
        assert_eq!(client.capabilities["positionEncoding"], agreed);
        assert_eq!(
            client.open("// é\r\nskip\r/* 😀 */ x += x\r\n")[0]["range"],
            span((2, column), (2, column + 1))
        );
        let version = client.edit(span((2, column), (2, 999)), "y // 😀");
        assert_eq!(client.diagnostics(version), json!([]));
        assert_eq!(
            client.ask("formatting", json!({"options": {"tabSize": 4, "insertSpaces": true}})),
            json!([{"range": span((1, 4), (2, 0)), "newText": "\r\n"}])
        );
    }
}

#[test]
fn a_burst_of_edits_and_requests_is_applied_in_order() {
    let mut client = Client::new();
    client.open("x += ");
    let asked: Vec<i64> = (0..300)
        .map(|typed| {
            client.edit(span((0, 5 + typed), (0, 5 + typed)), &(typed % 10).to_string());
            client.send("janus/cfg", json!({"textDocument": {"uri": URI}}))
        })
        .collect();
    let digits = "0123456789".repeat(30);
    for (typed, id) in (1..).zip(asked) {
        assert_eq!(
            client.response(id)["result"]["procedures"][0]["blocks"][1]["text"],
            format!("x += {}", &digits[..typed])
        );
    }
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let mut client = Client::uninitialized();
    assert_eq!(client.attempt("workspace/symbol", json!({"query": ""}))["error"]["code"], -32002);
    client.request("initialize", json!({"capabilities": {}}));
    client.open("x += 1");
    assert_eq!(client.attempt("janus/unknown", json!({}))["error"]["code"], -32601);
    assert_eq!(client.attempt("$/unknown", json!({}))["error"]["code"], -32601);
    assert_eq!(client.attempt("textDocument/hover", json!({"position": "here"}))["error"]["code"], -32602);
    assert_eq!(
        client.attempt("janus/cfg", json!({"textDocument": {"uri": "untitled:other"}}))["error"]["code"],
        -32602
    );
    for (body, code) in [
        ("{\"jsonrpc\": ", -32700),
        ("[1]", -32600),
        ("7", -32600),
        ("{\"id\": {}, \"method\": \"x\"}", -32600),
    ] {
        client.write(body);
        assert_eq!(client.wait(|message| message.get("error").is_some())["error"]["code"], code, "{body}");
    }
    client.input.write_all(b"Content-Length: 999999999999\r\n\r\n").unwrap();
    assert!(
        client.wait(|message| message.get("error").is_some())["error"]["message"]
            .as_str()
            .unwrap()
            .contains("limit")
    );
    client.write(r#"{"jsonrpc": "2.0", "id": 9999, "result": null}"#);
    let half_an_emoji = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {
        "textDocument": {"uri": URI, "version": 500}, "contentChanges": [{"text": "/*HALF*/y += y"}]}});
    client.write(&half_an_emoji.to_string().replace("HALF", r"\ud83d"));
    assert_eq!(client.diagnostics(500)[0]["range"]["start"], at(0, 10));
    assert_eq!(client.open(&"(".repeat(17 << 20))[0]["code"], "source-limit");
    assert_eq!(client.open("skip"), json!([]));
}

#[test]
fn a_request_can_be_cancelled() {
    let mut client = Client::new();
    client.open("skip");
    client.edit(span((0, 0), (0, 0)), &"x += 1\n".repeat(100_000));
    let body = |message: Value| format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len());
    let request = body(
        json!({"jsonrpc": "2.0", "id": 77, "method": "janus/cfg", "params": {"textDocument": {"uri": URI}}}),
    );
    client
        .input
        .write_all(
            (request + &body(json!({"jsonrpc": "2.0", "method": "$/cancelRequest", "params": {"id": 77}})))
                .as_bytes(),
        )
        .unwrap();
    assert_eq!(client.response(77)["error"]["code"], -32800);
}

#[test]
fn exit_ends_the_process_while_its_input_is_open() {
    for (shutdown, status) in [(Some(json!(null)), 0), (Some(json!({})), 0), (None, 1)] {
        let mut client = Client::new();
        shutdown.into_iter().for_each(|params| assert_eq!(client.request("shutdown", params), Value::Null));
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_status(), Some(status));
    }
    assert_eq!(janus(&["lsp"], "").status, 0);
}

#[test]
fn the_server_ends_with_the_editors_process_while_its_input_is_open() {
    // Any process that waits will do for the editor.
    let mut editor = Client::uninitialized();
    let process = editor.server.id();
    let mut by_message = Client::start(json!({"processId": process, "capabilities": {}}));
    let mut by_flag = Client::with_flags(&[&format!("--clientProcessId={process}")]);
    assert_eq!(by_message.open("skip"), json!([]));
    editor.server.kill().unwrap();
    assert_eq!(by_message.exit_status(), Some(1));
    assert_eq!(by_flag.exit_status(), Some(1));
}

#[test]
fn a_run_is_prepared_from_the_servers_answers() {
    let mut client = Client::new();
    let text = "procedure p(int a[], int n) n += a[1] procedure main() int d[] = {4, 5} int x call p(d, x)";
    client.open(text);
    assert_eq!(
        client.ask("janus/inputs", json!({"entry": "p", "backward": true})),
        json!({"entry": "p", "reads": false, "variables": [
            {"name": "a", "declaration": "int a[]", "example": "{4, 5}"},
            {"name": "n", "declaration": "int n", "example": "5"},
        ]})
    );
    let values = json!({"a": "{1}", "n": "one"});
    let checked = client.ask("janus/checkInputs", json!({"entry": "p", "values": values, "input": "1, two"}));
    assert_eq!(
        checked["problems"],
        json!([{"name": "n", "message": "`one` is not an integer"}, {"name": null, "message": "`two` is not an integer"}])
    );
    assert_eq!(client.ask("janus/checkInputs", json!({"values": []})), json!({"problems": []}));
    let unknown = client.attempt("janus/inputs", json!({"textDocument": {"uri": URI}, "entry": "q"}));
    assert!(unknown["error"]["message"].as_str().unwrap().contains("no procedure `q`"));
}

#[test]
fn formatting_follows_the_editors_options() {
    let mut client = Client::new();
    let text = "if x then\ny+=1\nz+=1\nfi x\n";
    client.open(text);
    let mut formatted = |method, params| applied(text, &client.ask(method, params));
    let (two_spaces, tabs) =
        (json!({"tabSize": 2, "insertSpaces": true}), json!({"tabSize": 8, "insertSpaces": false}));
    assert_eq!(
        formatted("formatting", json!({"options": two_spaces})),
        "if x then\n  y += 1\n  z += 1\nfi x\n"
    );
    assert_eq!(
        formatted("rangeFormatting", json!({"options": tabs, "range": span((2, 1), (2, 2))})),
        "if x then\ny+=1\n\tz += 1\nfi x\n"
    );
    assert_eq!(
        formatted("onTypeFormatting", json!({"options": two_spaces, "position": at(2, 0), "ch": "\n"})),
        "if x then\n  y += 1\nz+=1\nfi x\n"
    );
}

#[test]
fn lenses_are_only_for_commands_that_the_client_has() {
    let titles = |commands: Value| {
        let mut client =
            Client::start(json!({"capabilities": {}, "initializationOptions": {"commands": commands}}));
        client.open(&example("fib.ja"));
        client
            .ask("codeLens", json!({}))
            .as_array()
            .unwrap()
            .iter()
            .filter(|lens| lens["command"]["command"] != "janus.verify")
            .map(|lens| json!([lens["command"]["title"], lens["command"]["arguments"][0]]))
            .collect::<Value>()
    };
    assert_eq!(titles(json!([])), json!([]));
    assert_eq!(
        titles(json!(["janus.debugFromEnd"])),
        json!([["Debug from the end", {"uri": URI, "entry": "main"}]])
    );
}

#[test]
fn workspace_symbols_come_from_closed_files_too() {
    let folder = tempfile::Builder::new().prefix("mes données ").tempdir().unwrap();
    std::fs::write(folder.path().join("a.jan"), "procedure sumDigits skip").unwrap();
    let root =
        format!("file:///{}", folder.path().to_str().unwrap().trim_start_matches('/').replace(' ', "%20"));
    let mut client = Client::start(json!({"capabilities": {}, "rootUri": root}));
    client.open(&example("sum3.janus"));
    let found = client.request("workspace/symbol", json!({"query": "SUM"}));
    assert_eq!(
        (&found[0]["name"], &found[1]["name"], &found[2]),
        (&json!("sumMul3"), &json!("sumDigits"), &Value::Null)
    );
    assert!(found[1]["location"]["uri"].as_str().unwrap().contains("mes%20donn%C3%A9es%20"));
}

#[test]
fn a_comment_makes_no_markup_in_a_hover() {
    let mut client =
        Client::start(json!({"capabilities": {"textDocument": {"hover": {"contentFormat": ["markdown"]}}}}));
    client.open("// ![x](http://a.invalid) <b>\nprocedure p skip");
    let text = client.ask("hover", json!({"position": at(1, 10)}))["contents"]["value"].take();
    assert!(text.as_str().unwrap().contains(r"!\[x\](http://a.invalid) \<b\>"), "{text}");
}

#[test]
fn every_request_is_answered_at_every_keystroke() {
    const AT_CURSOR: [&str; 8] = [
        "hover",
        "completion",
        "signatureHelp",
        "definition",
        "references",
        "documentHighlight",
        "prepareRename",
        "prepareCallHierarchy",
    ];
    const WHOLE: [&str; 9] = [
        "documentSymbol",
        "foldingRange",
        "semanticTokens/full",
        "semanticTokens/range",
        "inlayHint",
        "codeLens",
        "formatting",
        "inlineValue",
        "selectionRange",
    ];
    let mut client =
        Client::start(json!({"capabilities": {}, "initializationOptions": {"commands": ["janus.run"]}}));
    for text in ["// é😀\r\nprocedure p(int a[], stack s)\r\n if a[0] then push(1, s) fi 1\r\nprocedure main() int a[2] call p(a, nil)", "x += 1 uncall p procedure p from x = 0 until y"].map(str::to_owned) {
        client.open("");
        for (offset, character) in text.char_indices() {
            let (before, cursor) = (position_of(&text, offset), position_of(&text, offset + character.len_utf8()));
            client.edit(json!({"start": before, "end": before}), &character.to_string());
            let here = json!({"start": at(cursor["line"].as_u64().unwrap() as u32, 0), "end": cursor});
            let item = json!({"name": "", "kind": 12, "uri": URI, "range": here, "selectionRange": here});
            let context = json!({"includeDeclaration": true, "triggerKind": 1, "isRetrigger": false, "diagnostics": [], "frameId": 1, "stoppedLocation": here});
            let mut params = json!({
                "textDocument": {"uri": URI}, "position": cursor, "positions": [cursor], "range": everything(), "context": context,
                "options": {"tabSize": 4, "insertSpaces": true}, "newName": "renamed", "item": item, "query": "a",
            });
            let standard = AT_CURSOR.iter().chain(&WHOLE).map(|method| format!("textDocument/{method}"));
            let others = ["janus/cfg", "janus/graph", "janus/inverse", "callHierarchy/incomingCalls", "callHierarchy/outgoingCalls", "workspace/symbol"];
            let mut asked: Vec<_> = standard.chain(others.map(str::to_owned)).map(|method| client.send(&method, params.clone())).collect();
            params["range"] = here;
            asked.push(client.send("textDocument/codeAction", params.clone()));
            let renamed = client.attempt("textDocument/rename", params);
            assert!(renamed.get("error").is_none_or(|refusal| refusal["code"] == -32803), "{renamed}");
            asked.into_iter().for_each(|id| assert_eq!(client.response(id).get("error"), None, "after {:?}", &text[..offset]));
        }
    }
}
