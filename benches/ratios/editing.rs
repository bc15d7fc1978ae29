//! From a keystroke to each answer, as the file grows; and the server's memory over many edits.

use crate::client::{Client, compare_memory};
use crate::timed;
use serde_json::{Value, json};
use std::time::Duration;

const URI: &str = "untitled:bench";
const KEYSTROKES: usize = 21;
const SCREEN_LINES: usize = 60;

/// Procedures of ten lines, each of which calls the next.
fn program(lines: usize) -> String {
    let procedure = |number: usize| {
        format!(
            "procedure p{number}(int x, int a[])\n    local int k = 0\n    from k = 0 loop\n        if a[k] > x then\n            \
             a[k] -= x * 2 + k\n        fi a[k] % 3 = 1\n        k += 1\n    until k = size(a)\n    delocal int k = size(a)\n    call p{}(x, a)\n",
            (number + 1) % (lines / 10)
        )
    };
    "procedure main()\n    int x\n    int a[4]\n    x += 1\n    call p0(x, a)\n".to_owned()
        + &(0..lines / 10).map(procedure).collect::<String>()
}

struct Editor {
    client: Client,
    version: usize,
}

impl Editor {
    fn open(lines: usize) -> Editor {
        let mut editor = Editor { client: Client::start("lsp"), version: 0 };
        editor.request("initialize", json!({"capabilities": {}}));
        let document = json!({"uri": URI, "languageId": "janus", "version": 0, "text": program(lines)});
        editor.client.send(&json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": document}}));
        assert_eq!(editor.diagnostics(), json!([]));
        editor
    }

    fn request(&mut self, method: &str, params: Value) {
        self.client.send(&json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}));
        let answer = self.client.receive();
        assert!(answer.len() > 100 && String::from_utf8_lossy(&answer[..40]).contains(r#""result":"#));
    }

    fn diagnostics(&mut self) -> Value {
        let version = self.version;
        self.client.wait(|message| message["params"]["version"] == version)["params"]["diagnostics"].take()
    }

    fn keystroke(&mut self) -> Duration {
        self.version += 1;
        let range = json!({"start": {"line": 3, "character": 9}, "end": {"line": 3, "character": 10}});
        let params = json!({"textDocument": {"uri": URI, "version": self.version}, "contentChanges": [{"range": range, "text": (self.version % 10).to_string()}]});
        timed(|| {
            self.client
                .send(&json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params}));
            self.diagnostics();
        })
    }
}

pub(crate) fn report() {
    println!(
        "\n| median ms | keystroke to diagnostics | then hints for a screen | all hints | all tokens | completion |\n|---|---|---|---|---|---|"
    );
    let rows = [2_000, 20_000].map(|lines| {
        let mut editor = Editor::open(lines);
        let asked = [("inlayHint", SCREEN_LINES), ("inlayHint", lines + 5), ("semanticTokens/full", 0), ("completion", 0)];
        let round = |_| {
            let keystroke = editor.keystroke();
            let answers = asked.map(|(method, last_line)| {
                let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": last_line, "character": 0}});
                let params = json!({"textDocument": {"uri": URI}, "range": range, "position": {"line": 4, "character": 10}});
                timed(|| editor.request(&format!("textDocument/{method}"), params))
            });
            [&[keystroke][..], &answers].concat()
        };
        let rounds: Vec<Vec<Duration>> = (0..KEYSTROKES).map(round).collect();
        let median = |column: usize| {
            let mut times: Vec<_> = rounds.iter().map(|round| round[column]).collect();
            times.sort();
            times[KEYSTROKES / 2].as_secs_f64() * 1e3
        };
        (0..=asked.len()).map(median).collect::<Vec<_>>()
    });
    let growth = rows[1].iter().zip(&rows[0]).map(|(large, small)| large / small).collect();
    for (title, row) in [("2,000 lines", &rows[0]), ("20,000 lines", &rows[1]), ("ratio", &growth)] {
        println!("| {title} |{}", row.iter().map(|figure| format!(" {figure:.1} |")).collect::<String>());
    }

    let mut editor = Editor::open(2_000);
    let [early, late] = [1_000, 9_000].map(|edits| {
        (0..edits).for_each(|_| _ = editor.keystroke());
        editor.client.peak_kilobytes()
    });
    compare_memory("\nPeak memory after 1,000 edits of 2,000 lines, and after 10,000", early, late);
}
