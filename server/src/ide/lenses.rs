//! The commands that stand above each procedure.

use super::Document;
use super::inputs::{self, Run};
use janus_analysis::ProcedureId;
use janus_engine::Direction;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lens {
    pub procedure: ProcedureId,
    pub kind: LensKind,
    /// The user will be asked for values first.
    asks: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LensKind {
    Run,
    Debug,
    RunBackward,
    DebugBackward,
    DebugFromEnd,
    ShowGraph,
}

impl Lens {
    pub(crate) fn title(self) -> String {
        let name = match self.kind {
            LensKind::Run => "Run",
            LensKind::Debug => "Debug",
            LensKind::RunBackward => "Run backward",
            LensKind::DebugBackward => "Debug backward",
            LensKind::DebugFromEnd => "Debug from the end",
            LensKind::ShowGraph => "Show graph",
        };
        if self.asks { format!("{name}…") } else { name.to_owned() }
    }
}

pub(crate) fn lenses(document: &Document, limit: usize) -> Vec<Lens> {
    let program = document.program();
    let own_entry = program.entry(None).ok();
    let readers = inputs::readers(program);
    let mut lenses = Vec::new();
    for procedure in program.procedures() {
        if lenses.len() >= limit {
            break;
        }
        if program[procedure].name.is_empty() || program[procedure].range.is_empty() {
            continue;
        }
        let asks = |direction| {
            let run = Run { entry: procedure, direction };
            readers.contains(&procedure) || !inputs::variables(document, run, own_entry).is_empty()
        };
        let (asks_forward, asks_backward) = (asks(Direction::Forward), asks(Direction::Backward));
        lenses.push(Lens { procedure, kind: LensKind::Run, asks: asks_forward });
        lenses.push(Lens { procedure, kind: LensKind::Debug, asks: asks_forward });
        lenses.push(Lens { procedure, kind: LensKind::RunBackward, asks: asks_backward });
        lenses.push(Lens { procedure, kind: LensKind::DebugBackward, asks: asks_backward });
        if Some(procedure) == own_entry {
            lenses.push(Lens { procedure, kind: LensKind::DebugFromEnd, asks: asks_forward });
        }
        lenses.push(Lens { procedure, kind: LensKind::ShowGraph, asks: false });
    }
    lenses
}

#[cfg(test)]
mod tests {
    use super::*;
    use expect_test::{Expect, expect};

    fn check(text: &str, expected: Expect) {
        let document = Document::new(text);
        let mut lines = String::new();
        for group in lenses(&document, usize::MAX).chunk_by(|a, b| a.procedure == b.procedure) {
            let titles: Vec<String> = group.iter().map(|lens| lens.title()).collect();
            lines += &format!("{}: {}\n", document.program()[group[0].procedure].name, titles.join(" | "));
        }
        expected.assert_eq(&lines);
    }

    #[test]
    fn every_procedure_runs_both_ways_and_dots_announce_a_prompt() {
        check(
            "procedure p(int a) a += 1 procedure q() skip procedure main() int x call p(x)",
            expect![[r#"
            p: Run… | Debug… | Run backward… | Debug backward… | Show graph
            q: Run | Debug | Run backward | Debug backward | Show graph
            main: Run | Debug | Run backward… | Debug backward… | Debug from the end | Show graph
        "#]],
        );
    }

    #[test]
    fn a_read_asks_for_the_tape() {
        check(
            "x procedure get read x procedure main call get",
            expect![[r#"
            get: Run… | Debug… | Run backward… | Debug backward… | Show graph
            main: Run… | Debug… | Run backward… | Debug backward… | Debug from the end… | Show graph
        "#]],
        );
    }
}
