//! Places the blocks of a body. Janus has no jumps, so nesting boxes as the statements nest gives a drawing
//! in which no edges cross: a general layout library would have to rediscover that.

use crate::{BlockKind, Body, Compound, EdgeId, Label, Program, Statement};

pub(super) const NODE_HEIGHT: i64 = 26;
const CHARACTER_WIDTH: f64 = 7.3;
const LONGEST_TEXT: usize = 44;
const ROW_GAP: i64 = 24;
const COLUMN_GAP: i64 = 22;
/// Room beside a test for the name of an edge.
const NAME_ROOM: i64 = 44;

pub(super) type Point = (i64, i64);

/// The x axis runs through the middle of `start` and `stop`.
#[derive(Default)]
pub(super) struct Layout {
    pub nodes: Vec<Node>,
    pub routes: Vec<(EdgeId, Vec<Point>)>,
    pub extent: Extent,
}

pub(super) struct Node {
    pub label: Label,
    pub text: String,
    /// The middle of its upper side.
    pub top: Point,
    pub half_width: i64,
}

/// How far some statements reach from the line that enters and leaves them.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub left: i64,
    pub right: i64,
    pub height: i64,
}

/// The extents of a compound statement, and where its two parts' lines are.
#[derive(Clone, Copy)]
struct Plan {
    extent: Extent,
    heights: [i64; 2],
    lanes: [i64; 2],
}

pub(super) fn layout(program: &Program, body: &Body) -> Layout {
    let mut placer = Placer { program, layout: Layout::default(), plans: Default::default() };
    let ends = [body.start, body.stop].map(Statement::Block);
    let statements: Vec<&Statement> =
        [&ends[0]].into_iter().chain(&body.statements).chain([&ends[1]]).collect();
    placer.layout.extent = placer.measure(statements.iter().copied());
    placer.sequence(statements.into_iter(), (0, 0));
    placer.layout
}

struct Placer<'a> {
    program: &'a Program,
    layout: Layout,
    plans: rustc_hash::FxHashMap<Label, Plan>,
}

impl Placer<'_> {
    fn text(&self, label: Label) -> String {
        let keyword = match self.program[label].kind {
            BlockKind::IfTest => "if ",
            BlockKind::IfAssertion => "fi ",
            BlockKind::LoopAssertion => "from ",
            BlockKind::LoopTest => "until ",
            _ => "",
        };
        let text = format!("{keyword}{}", self.program.text(label));
        if text.chars().count() <= LONGEST_TEXT {
            text
        } else {
            text.chars().take(LONGEST_TEXT - 1).chain(['…']).collect()
        }
    }

    fn half_width(&self, label: Label) -> i64 {
        let wide = |character: char| if character >= '\u{2e80}' { 2 } else { 1 };
        let characters = format!("ℓ{label} {}", self.text(label)).chars().map(wide).sum::<u32>();
        (f64::from(characters) * CHARACTER_WIDTH / 2.0) as i64 + 12
    }

    fn measure<'s>(&mut self, statements: impl Iterator<Item = &'s Statement>) -> Extent {
        let mut all = Extent { height: -ROW_GAP, ..Extent::default() };
        for statement in statements {
            let one = match statement {
                Statement::Block(label) => {
                    let half = self.half_width(*label);
                    Extent { left: half, right: half, height: NODE_HEIGHT }
                }
                Statement::If(parts) => self.plan(parts, false),
                Statement::Loop(parts) => self.plan(parts, true),
            };
            all = Extent {
                left: all.left.max(one.left),
                right: all.right.max(one.right),
                height: all.height + ROW_GAP + one.height,
            };
        }
        all
    }

    /// An `if` has its branches on either side. A loop has `do` in line, and `loop` to the right.
    fn plan(&mut self, parts: &Compound, is_loop: bool) -> Extent {
        let [first, second] = [&parts.first, &parts.second].map(|part| self.measure(part.iter()));
        let half = self.half_width(parts.opening).max(self.half_width(parts.closing));
        let beside = half + NAME_ROOM;
        let lanes = match is_loop {
            true => [0, beside.max(first.right + COLUMN_GAP + second.left)],
            false => [-beside.max(first.right + COLUMN_GAP / 2), beside.max(second.left + COLUMN_GAP / 2)],
        };
        let inner = first.height.max(second.height);
        let way_up = if is_loop && tests_first(parts) { COLUMN_GAP } else { 0 };
        let height = 2 * NODE_HEIGHT + 2 * ROW_GAP + inner + way_up / 2;
        let extent =
            Extent { left: half.max(first.left - lanes[0]), right: lanes[1] + second.right + way_up, height };
        self.plans.insert(parts.opening, Plan { extent, heights: [first.height, second.height], lanes });
        extent
    }

    /// Places statements downwards from `top`, with the edges between them.
    fn sequence<'s>(&mut self, statements: impl Iterator<Item = &'s Statement>, (x, mut y): Point) {
        // The last block, and the height of its lower side.
        let mut previous: Option<(Label, i64)> = None;
        for statement in statements {
            if let Some((previous, bottom)) = previous {
                self.route(self.program[previous].exits[0], vec![(x, bottom), (x, y + ROW_GAP)]);
                y += ROW_GAP;
            }
            y += match statement {
                Statement::Block(label) => {
                    self.node(*label, (x, y));
                    NODE_HEIGHT
                }
                Statement::If(parts) => self.conditional(parts, (x, y)),
                Statement::Loop(parts) if tests_first(parts) => self.while_loop(parts, (x, y)),
                Statement::Loop(parts) => self.repetition(parts, (x, y)),
            };
            previous = Some((exit(statement), y - self.below_exit(statement)));
        }
    }

    fn conditional(&mut self, parts: &Compound, (x, y): Point) -> i64 {
        let (plan, [upper, lower], [test, assertion]) = self.conditions(parts, (x, y));
        for (branch, (statements, side)) in [(&parts.first, -1), (&parts.second, 1)].into_iter().enumerate() {
            let lane = x + plan.lanes[branch];
            let leaving = vec![(x + side * test, upper), (lane, upper)];
            let arriving = vec![(lane, lower), (x + side * assertion, lower)];
            let top = (lane, y + NODE_HEIGHT + ROW_GAP);
            self.part(
                statements,
                self.program[parts.opening].exits[branch],
                leaving,
                top,
                plan.heights[branch],
                arriving,
            );
        }
        plan.extent.height
    }

    fn repetition(&mut self, parts: &Compound, (x, y): Point) -> i64 {
        let (plan, [upper, lower], [assertion, test]) = self.conditions(parts, (x, y));
        let (below, above) = (vec![(x, y + NODE_HEIGHT)], vec![(x, lower - NODE_HEIGHT / 2)]);
        let top = y + NODE_HEIGHT + ROW_GAP;
        self.part(
            &parts.first,
            self.program[parts.opening].exits[0],
            below,
            (x, top),
            plan.heights[0],
            above,
        );

        // The `loop` part runs from the test up to the assertion: it is placed downwards and then turned over.
        let lane = x + plan.lanes[1];
        let (first_node, first_route) = (self.layout.nodes.len(), self.layout.routes.len());
        let (leaving, arriving) =
            (vec![(x + test, upper), (lane, upper)], vec![(lane, lower), (x + assertion, lower)]);
        let centred = top + (plan.heights[0] - plan.heights[1]).max(0) / 2;
        self.part(
            &parts.second,
            self.program[parts.closing].exits[1],
            leaving,
            (lane, centred),
            plan.heights[1],
            arriving,
        );
        self.layout.nodes[first_node..]
            .iter_mut()
            .for_each(|node| node.top.1 = upper + lower - node.top.1 - NODE_HEIGHT);
        let points = self.layout.routes[first_route..].iter_mut().flat_map(|(_, points)| points);
        points.for_each(|point| point.1 = upper + lower - point.1);
        plan.extent.height
    }

    /// The test comes straight under the assertion, and the body reads downwards beside them.
    fn while_loop(&mut self, parts: &Compound, (x, y): Point) -> i64 {
        let (plan, test_top) = (self.plans[&parts.opening], y + NODE_HEIGHT + ROW_GAP);
        let (assertion, test) = (self.node(parts.opening, (x, y)), self.node(parts.closing, (x, test_top)));
        self.route(self.program[parts.opening].exits[0], vec![(x, y + NODE_HEIGHT), (x, test_top)]);
        let (lane, side, bottom) =
            (x + plan.lanes[1], x + plan.extent.right - COLUMN_GAP / 3, y + plan.extent.height);
        let (upper, middle) = (y + NODE_HEIGHT / 2, test_top + NODE_HEIGHT / 2);
        let leaving = vec![(x + test, middle), (lane, middle)];
        let arriving = vec![(lane, bottom), (side, bottom), (side, upper), (x + assertion, upper)];
        let top = (lane, test_top + NODE_HEIGHT + ROW_GAP);
        self.part(
            &parts.second,
            self.program[parts.closing].exits[1],
            leaving,
            top,
            plan.heights[1],
            arriving,
        );
        plan.extent.height
    }

    /// How far a statement reaches below its last block.
    fn below_exit(&self, statement: &Statement) -> i64 {
        match statement {
            Statement::Loop(parts) if tests_first(parts) => {
                self.plans[&parts.opening].extent.height - 2 * NODE_HEIGHT - ROW_GAP
            }
            _ => 0,
        }
    }

    /// Places a compound statement's two conditions. Returns their middles' heights and their half widths.
    fn conditions(&mut self, parts: &Compound, (x, y): Point) -> (Plan, [i64; 2], [i64; 2]) {
        let plan = self.plans[&parts.opening];
        let bottom = y + plan.extent.height - NODE_HEIGHT;
        let half_widths = [self.node(parts.opening, (x, y)), self.node(parts.closing, (x, bottom))];
        (plan, [y + NODE_HEIGHT / 2, bottom + NODE_HEIGHT / 2], half_widths)
    }

    fn part(
        &mut self,
        statements: &[Statement],
        edge: EdgeId,
        mut leaving: Vec<Point>,
        top: Point,
        height: i64,
        mut arriving: Vec<Point>,
    ) {
        let Some(last) = statements.last() else {
            leaving.append(&mut arriving);
            return self.route(edge, leaving);
        };
        leaving.push(top);
        self.route(edge, leaving);
        self.sequence(statements.iter(), top);
        arriving.insert(0, (top.0, top.1 + height - self.below_exit(last)));
        self.route(self.program[exit(last)].exits[0], arriving);
    }

    fn node(&mut self, label: Label, top: Point) -> i64 {
        let half_width = self.half_width(label);
        self.layout.nodes.push(Node { label, text: self.text(label), top, half_width });
        half_width
    }

    fn route(&mut self, edge: EdgeId, points: Vec<Point>) {
        self.layout.routes.push((edge, points));
    }
}

/// A loop with only a `loop` part, like C's `while`.
fn tests_first(parts: &Compound) -> bool {
    parts.first.is_empty() && !parts.second.is_empty()
}

/// The paper's `exit`.
fn exit(statement: &Statement) -> Label {
    match statement {
        Statement::Block(label) => *label,
        Statement::If(parts) | Statement::Loop(parts) => parts.closing,
    }
}
