//! The core under a host like a browser's: files in memory with Windows names, and a clock that is wound by hand.

use crate::{File, Host, Session};
use serde_json::{Value, json};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

#[derive(Default)]
struct World {
    files: RefCell<HashMap<String, Vec<u8>>>,
    time: Cell<Duration>,
}

impl Host for Rc<World> {
    /// Each look at the clock takes a millisecond.
    fn now(&self) -> Duration {
        self.time.replace(self.time.get() + Duration::from_millis(1))
    }

    fn locate(&self, folder: Option<&str>, name: &str) -> Result<File, String> {
        let path = folder.map_or(name.to_owned(), |folder| format!("{folder}\\{name}"));
        Ok(File {
            name: path.rsplit('\\').next().unwrap().to_owned(),
            uri: format!("file:///{}", path.replace('\\', "/")),
            identity: path.to_lowercase(),
            path,
        })
    }

    fn read(&self, file: &File, _: usize) -> Result<Vec<u8>, String> {
        self.files.borrow().get(&file.identity).cloned().ok_or("there is no such file".to_owned())
    }
}

struct Editor {
    world: Rc<World>,
    session: Session,
}

impl Editor {
    fn with_program(text: &str) -> Editor {
        let world = Rc::new(World::default());
        let mut editor = Editor { session: Session::new(Rc::clone(&world)), world };
        editor.save("c:\\work\\p.ja", text.as_bytes());
        editor.send("initialize", json!({"supportsProgressReporting": true}));
        editor
    }

    fn save(&self, identity: &str, bytes: &[u8]) {
        self.world.files.borrow_mut().insert(identity.to_owned(), bytes.to_vec());
    }

    fn launch(&mut self) {
        self.send("launch", json!({"program": "C:\\work\\p.ja", "stopOnEntry": true}));
        self.send("configurationDone", Value::Null);
    }

    fn send(&mut self, command: &str, arguments: Value) -> Vec<Value> {
        let request = json!({"seq": 1, "type": "request", "command": command, "arguments": arguments});
        self.session.handle_text(&request.to_string());
        self.received()
    }

    fn received(&mut self) -> Vec<Value> {
        self.session.take_messages().iter().map(|text| serde_json::from_str(text).unwrap()).collect()
    }
}

fn names(messages: &[Value]) -> Vec<&str> {
    messages
        .iter()
        .map(|message| message["event"].as_str().or(message["command"].as_str()).unwrap())
        .collect()
}

#[test]
fn the_host_says_which_names_are_one_file_and_supplies_its_bytes() {
    let mut editor = Editor::with_program("x += y\nx += 1");
    let store: Vec<u8> = "{\"y\": 4}".encode_utf16().flat_map(u16::to_le_bytes).collect();
    editor.save("c:\\work\\store.json", &store);
    editor.send("launch", json!({"cwd": "C:\\work", "program": "p.ja", "store": "store.json"}));
    let placed = editor.send("setBreakpoints", json!({"source": {"path": "c:\\work\\p.ja"}, "lines": [2]}));
    assert_eq!(
        placed[0]["body"]["breakpoints"][0]["source"],
        json!({"name": "p.ja", "path": "C:\\work\\p.ja"})
    );
    let messages = editor.send("configurationDone", Value::Null);
    assert_eq!(names(&messages), ["configurationDone", "stopped", "janus/configuration"]);
    assert_eq!(messages[2]["body"]["store"], json!({"x": 4, "y": 4}));
    assert!(!editor.session.has_work());
}

#[test]
fn a_missing_file_fails_the_launch_in_the_hosts_words() {
    let messages = Editor::with_program("").send("launch", json!({"program": "D:\\q.ja"}));
    assert_eq!(names(&messages), ["launch", "output", "terminated"]);
    assert_eq!(messages[0]["message"], "cannot read D:\\q.ja: there is no such file");
}

#[test]
fn an_endless_run_is_worked_in_slices_until_it_is_paused() {
    let mut editor = Editor::with_program("from i = 0 loop i += 1 until 0");
    editor.launch();
    assert_eq!(names(&editor.send("continue", Value::Null)), ["continue", "continued"]);
    editor.world.time.set(Duration::from_secs(5));
    assert!(editor.session.has_work() && editor.session.delay().is_zero());
    editor.session.work();
    assert_eq!(names(&editor.received()), ["progressStart"]);
    assert_eq!(
        names(&editor.send("pause", Value::Null)),
        ["pause", "progressEnd", "stopped", "janus/configuration"]
    );
    assert!(!editor.session.has_work());
}

#[test]
fn a_restart_after_an_edit_does_not_wait_for_ever_for_breakpoints() {
    let mut editor = Editor::with_program("x += 1");
    editor.launch();
    editor.save("c:\\work\\p.ja", b"x += 2");
    assert_eq!(names(&editor.send("restart", Value::Null)), ["restart", "continued", "initialized"]);
    let delay = editor.session.delay();
    assert!(editor.session.has_work() && !delay.is_zero());
    editor.world.time.set(editor.world.time.get() + delay);
    editor.session.work();
    assert_eq!(names(&editor.received()), ["stopped", "janus/configuration"]);
}

#[test]
fn a_new_store_at_a_fault_is_a_new_stop_at_the_same_step() {
    for (command, arguments) in [
        ("evaluate", json!({"expression": "set y = 1"})),
        ("setExpression", json!({"expression": "y", "value": "1"})),
    ] {
        let mut editor = Editor::with_program("z += 1\nx += 1 / y");
        editor.launch();
        editor.send("continue", Value::Null);
        let messages = editor.send(command, arguments.clone());
        assert_eq!(names(&messages), [command, "continued", "stopped", "janus/configuration"]);
        assert_eq!(messages[2]["body"]["description"], "Step 1");
        assert_eq!(names(&editor.send(command, arguments)), [command, "janus/configuration"]);
    }
}

#[test]
fn a_request_that_is_not_understood_says_where() {
    let mut editor = Editor::with_program("");
    for (command, arguments, problem) in [
        ("dance", json!({}), "the request `dance` is not supported"),
        ("scopes", json!({}), "the arguments are malformed: missing field `frameId`"),
        (
            "evaluate",
            json!({"expression": 5}),
            "the arguments are malformed: expression: invalid type: integer `5`, expected a string",
        ),
    ] {
        assert_eq!(editor.send(command, arguments)[0]["message"], problem);
    }
    let odd_client = json!({"clientID": 7, "pathFormat": "new", "linesStartAt1": "yes"});
    assert_eq!(editor.send("initialize", odd_client)[0]["success"], true);
}

#[test]
fn a_launch_can_stop_at_a_step_and_name_the_failure_there() {
    let mut editor = Editor::with_program("x += 1\nx += 2\nx += 4");
    editor.send("launch", json!({"program": "C:\\work\\p.ja", "startAt": 2, "failure": "`x` is wrong"}));
    let messages = editor.send("configurationDone", Value::Null);
    assert_eq!(names(&messages), ["configurationDone", "output", "stopped", "janus/configuration"]);
    assert_eq!(messages[2]["body"]["reason"], "exception");
    assert_eq!(messages[2]["body"]["text"], "`x` is wrong");
    assert_eq!(messages[3]["body"]["store"], json!({"x": 3}));
    assert_eq!(
        editor.send("exceptionInfo", json!({"threadId": 1}))[0]["body"]["exceptionId"],
        "contract-failed"
    );

    let messages = editor.send("stepBack", json!({"threadId": 1}));
    assert_eq!(messages.last().unwrap()["body"]["store"], json!({"x": 1}));
    assert_eq!(editor.send("exceptionInfo", json!({"threadId": 1}))[0]["success"], false);
}
