//! Places the blocks of a body so that it reads downwards: the only edges that go up are those that start a
//! loop's next round. Janus has no jumps, so nesting the boxes as the statements nest gives a drawing in which
//! no edges cross. A general layout library would have to rediscover that.

use super::caption::Caption;
use crate::{Body, Compound, EdgeId, Label, Program, Statement};
use rustc_hash::FxHashMap;

/// The length of an edge from one block to the next.
const ROW_GAP: i64 = 17;
/// How far an edge goes on below a block before it turns, and the room between parallel turns.
const TURN: i64 = 9;
/// Between an edge and the blocks that it passes.
const LANE_GAP: i64 = 14;
/// Beside a test, for the word `true` or `false`.
const NAME_ROOM: i64 = 42;
/// Between a loop's outermost edges and the border of its shade.
const SHADE_PADDING: i64 = 8;
/// Branches that would be wider than this side by side go one below the other.
const WIDEST_FORK: i64 = 640;

/// x is 0 in the middle of `start` and `stop`, and y is 0 at the top of `start`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Point {
    pub x: i64,
    pub y: i64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub left: i64,
    pub right: i64,
    pub top: i64,
    pub bottom: i64,
}

#[derive(Default)]
pub(super) struct Layout {
    pub nodes: Vec<Node>,
    pub routes: Vec<Route>,
    /// What each loop covers.
    pub loops: Vec<Area>,
    pub reach: Reach,
    pub height: i64,
}

pub(super) struct Node {
    pub label: Label,
    pub caption: Caption,
    pub area: Area,
}

/// An edge, as horizontal and vertical lines.
pub(super) struct Route {
    pub edge: EdgeId,
    pub points: Vec<Point>,
}

/// How far some statements reach to each side of the line on which control enters and leaves them.
#[derive(Clone, Copy, Default)]
pub(super) struct Reach {
    pub left: i64,
    pub right: i64,
}

/// Where the edges that leave the middle line of a compound statement run.
#[derive(Clone, Copy)]
struct Plan {
    lanes: Reach,
    has_parts_side_by_side: bool,
}

pub(super) fn layout(program: &Program, body: &Body) -> Layout {
    let mut placer = Placer { program, layout: Layout::default(), plans: FxHashMap::default() };
    let ends = placer.block_reach(body.start).max(placer.block_reach(body.stop));
    placer.layout.reach = placer.measure(&body.statements).max(ends);

    let start = placer.node(body.start, Point { x: 0, y: 0 });
    let route = placer.sequence(&body.statements, Route::below(start, body.first_edge));
    placer.layout.height = placer.enter(body.stop, route).bottom;
    placer.layout
}

struct Placer<'a> {
    program: &'a Program,
    layout: Layout,
    /// By the statement's first block.
    plans: FxHashMap<Label, Plan>,
}

/// First the widths are found, from the inside out.
impl Placer<'_> {
    fn measure(&mut self, statements: &[Statement]) -> Reach {
        let mut reach = Reach::default();
        for statement in statements {
            reach = reach.max(match statement {
                Statement::Block(label) => self.block_reach(*label),
                Statement::If(parts) => self.plan_conditional(parts),
                Statement::Loop(parts) => self.plan_loop(parts),
            });
        }
        reach
    }

    fn block_reach(&self, label: Label) -> Reach {
        let half_width = Caption::of(self.program, label).half_width;
        Reach { left: half_width, right: half_width }
    }

    fn plan_conditional(&mut self, parts: &Compound) -> Reach {
        let (first, second) = (self.measure(&parts.first), self.measure(&parts.second));
        let (test, assertion) = (self.block_reach(parts.opening), self.block_reach(parts.closing));
        let beside_conditions = (test.right + NAME_ROOM).max(assertion.right + LANE_GAP);
        let has_both_branches = !parts.first.is_empty() && !parts.second.is_empty();

        let lanes = Reach {
            left: beside_conditions.max(first.right + LANE_GAP),
            right: beside_conditions.max(second.left + LANE_GAP),
        };
        let fork = Reach { left: lanes.left + first.left, right: lanes.right + second.right };
        if has_both_branches && fork.left + fork.right <= WIDEST_FORK {
            self.plans.insert(parts.opening, Plan { lanes, has_parts_side_by_side: true });
            return fork;
        }

        let column = first.max(second).max(test).max(assertion);
        let lanes = Reach {
            left: if has_both_branches { column.left + LANE_GAP } else { column.left },
            right: beside_conditions.max(column.right + LANE_GAP),
        };
        self.plans.insert(parts.opening, Plan { lanes, has_parts_side_by_side: false });
        lanes
    }

    fn plan_loop(&mut self, parts: &Compound) -> Reach {
        let inner = self.measure(&parts.first).max(self.measure(&parts.second));
        let test = self.block_reach(parts.closing);
        let column = inner.max(self.block_reach(parts.opening)).max(test);
        let lanes = if parts.second.is_empty() {
            Reach { left: (column.left + LANE_GAP).max(test.left + NAME_ROOM), right: column.right }
        } else {
            Reach {
                left: column.left + LANE_GAP,
                right: (column.right + LANE_GAP).max(test.right + NAME_ROOM),
            }
        };
        self.plans.insert(parts.opening, Plan { lanes, has_parts_side_by_side: false });
        Reach { left: lanes.left + SHADE_PADDING, right: lanes.right + SHADE_PADDING }
    }
}

/// Then the blocks are placed from the top down. Each statement hangs from the unfinished edge that enters it,
/// and gives the unfinished edge that leaves it.
impl Placer<'_> {
    fn sequence(&mut self, statements: &[Statement], mut route: Route) -> Route {
        for statement in statements {
            route = match statement {
                Statement::Block(label) => {
                    let area = self.enter(*label, route);
                    Route::below(area, self.program[*label].exits[0])
                }
                Statement::If(parts) => self.conditional(parts, route),
                Statement::Loop(parts) => self.repetition(parts, route),
            };
        }
        route
    }

    fn conditional(&mut self, parts: &Compound, route: Route) -> Route {
        let plan = self.plans[&parts.opening];
        let x = route.end().x;
        let (left_lane, right_lane) = (x - plan.lanes.left, x + plan.lanes.right);
        let test = self.enter(parts.opening, route);
        let [if_true, if_false] = self.program[parts.opening].exits;

        let assertion = if plan.has_parts_side_by_side {
            let first = Route::beside(test, if_true, left_lane).down_to(test.bottom);
            let first = self.sequence(&parts.first, first);
            let second = Route::beside(test, if_false, right_lane).down_to(test.bottom);
            let second = self.sequence(&parts.second, second);
            let assertion =
                self.node(parts.closing, Point { x, y: first.end().y.max(second.end().y) + TURN });
            self.enter_side(assertion, first);
            self.enter_side(assertion, second);
            assertion
        } else if parts.first.is_empty() || parts.second.is_empty() {
            let (branch, taken, skipping) = if parts.second.is_empty() {
                (&parts.first, if_true, if_false)
            } else {
                (&parts.second, if_false, if_true)
            };
            let branch = self.sequence(branch, Route::below_test(test, taken));
            let assertion = self.enter(parts.closing, branch);
            self.enter_side(assertion, Route::beside(test, skipping, right_lane));
            assertion
        } else {
            let first = self.sequence(&parts.first, Route::below_test(test, if_true)).turn_to(left_lane);
            let second = Route::beside(test, if_false, right_lane).down_to(first.end().y).turn_to(x);
            let second = self.sequence(&parts.second, second);
            let assertion = self.enter(parts.closing, second);
            self.enter_side(assertion, first);
            assertion
        };
        Route::below(assertion, self.program[parts.closing].exits[0])
    }

    /// One column in the order of a round: the assertion, the `do` part, the test, the `loop` part.
    /// The way back is on the left, and the way out on the right.
    fn repetition(&mut self, parts: &Compound, route: Route) -> Route {
        let plan = self.plans[&parts.opening];
        let Point { x, y } = route.end();
        let (left_lane, right_lane) = (x - plan.lanes.left, x + plan.lanes.right);
        let assertion = self.enter(parts.opening, route.down_to(y + SHADE_PADDING));
        let first =
            self.sequence(&parts.first, Route::below(assertion, self.program[parts.opening].exits[0]));
        let test = self.enter(parts.closing, first);
        let [if_true, if_false] = self.program[parts.closing].exits;

        let (way_back, way_out) = if parts.second.is_empty() {
            (
                Route::beside(test, if_false, left_lane),
                Route::below(test, if_true).down_to(test.bottom + TURN),
            )
        } else {
            let second = self.sequence(&parts.second, Route::below_test(test, if_false)).turn_to(left_lane);
            let way_out = Route::beside(test, if_true, right_lane).down_to(second.end().y).turn_to(x);
            (second, way_out)
        };
        self.enter_side(assertion, way_back);
        let bottom = way_out.end().y + SHADE_PADDING;
        self.layout.loops.push(Area {
            left: left_lane - SHADE_PADDING,
            right: right_lane + SHADE_PADDING,
            top: assertion.top - SHADE_PADDING - TURN / 2,
            bottom,
        });
        way_out.down_to(bottom)
    }

    /// Places a block below the end of an edge, which it finishes.
    fn enter(&mut self, label: Label, route: Route) -> Area {
        let top = route.end().y + ROW_GAP;
        let route = route.down_to(top);
        let area = self.node(label, route.end());
        self.layout.routes.push(route);
        area
    }

    /// Finishes an edge that runs in a lane beside a block.
    fn enter_side(&mut self, block: Area, route: Route) {
        let lane = route.end().x;
        let y = block.middle().y;
        let mut route = route.down_to(y);
        route.points.push(Point { x: block.side_towards(lane), y });
        self.layout.routes.push(route);
    }

    /// `top` is the middle of its upper side.
    fn node(&mut self, label: Label, top: Point) -> Area {
        let caption = Caption::of(self.program, label);
        let area = Area {
            left: top.x - caption.half_width,
            right: top.x + caption.half_width,
            top: top.y,
            bottom: top.y + caption.height,
        };
        self.layout.nodes.push(Node { label, caption, area });
        area
    }
}

impl Route {
    fn below(block: Area, edge: EdgeId) -> Route {
        Route { edge, points: vec![Point { x: block.middle().x, y: block.bottom }] }
    }

    /// It is longer, so that its name fits beside it.
    fn below_test(test: Area, edge: EdgeId) -> Route {
        Route::below(test, edge).down_to(test.bottom + TURN / 2)
    }

    fn beside(block: Area, edge: EdgeId, lane: i64) -> Route {
        let y = block.middle().y;
        Route { edge, points: vec![Point { x: block.side_towards(lane), y }, Point { x: lane, y }] }
    }

    fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    /// Goes on vertically, which for a loop's way back is upwards.
    fn down_to(mut self, y: i64) -> Route {
        let x = self.end().x;
        if let [.., before, _] = self.points[..]
            && before.x == x
        {
            self.points.pop();
        }
        self.points.push(Point { x, y });
        self
    }

    fn turn_to(self, lane: i64) -> Route {
        let y = self.end().y + TURN;
        let mut route = self.down_to(y);
        route.points.push(Point { x: lane, y });
        route
    }
}

impl Area {
    fn middle(self) -> Point {
        Point { x: (self.left + self.right) / 2, y: (self.top + self.bottom).div_euclid(2) }
    }

    fn side_towards(self, lane: i64) -> i64 {
        if lane < self.left { self.left } else { self.right }
    }
}

impl Reach {
    fn max(self, other: Reach) -> Reach {
        Reach { left: self.left.max(other.left), right: self.right.max(other.right) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::BlockKind;

    const LONG_CALL: &str =
        "call a_procedure_with_a_long_name(first_argument, second_argument, third_argument, last_argument)";

    /// Every `if` and loop whose parts are left out or are one of `inner`.
    fn compounds(inner: &[String]) -> Vec<String> {
        let mut all = Vec::new();
        for [opener, first_word, second_word, closer] in
            [["if", "then", "else", "fi"], ["from", "do", "loop", "until"]]
        {
            let parts = |word| inner.iter().map(move |text| format!("{word} {text}")).chain([String::new()]);
            for first in parts(first_word) {
                for second in parts(second_word) {
                    all.push(format!("{opener} x {first} {second} {closer} x + 1 = x * x"));
                }
            }
        }
        all
    }

    fn laid_out(statements: &str, check: impl Fn(&Program, &Layout)) {
        let text = format!("procedure p(int x) {statements}");
        let program = crate::analyse(&text, Default::default()).program;
        for body in program.bodies() {
            check(&program, &layout(&program, body));
        }
    }

    fn for_every_nesting(check: impl Fn(&Program, &Layout)) {
        let mut inner = vec!["skip".to_owned(), LONG_CALL.to_owned()];
        inner.extend(compounds(&inner));
        for statement in compounds(&inner) {
            laid_out(&statement, &check);
        }
    }

    fn segments(route: &Route) -> impl Iterator<Item = Area> {
        route.points.windows(2).map(|pair| Area {
            left: pair[0].x.min(pair[1].x),
            right: pair[0].x.max(pair[1].x),
            top: pair[0].y.min(pair[1].y),
            bottom: pair[0].y.max(pair[1].y),
        })
    }

    fn touch(a: Area, b: Area) -> bool {
        a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom
    }

    #[test]
    fn nothing_crosses_or_overlaps() {
        for_every_nesting(|program, layout| {
            let mut shapes: Vec<Vec<Area>> =
                layout.routes.iter().map(|route| segments(route).collect()).collect();
            for Node { area, .. } in &layout.nodes {
                // Edges end on a block's border.
                let Area { left, right, top, bottom } = *area;
                shapes.push(vec![Area {
                    left: left + 1,
                    right: right - 1,
                    top: top + 1,
                    bottom: bottom - 1,
                }]);
            }
            for (index, shape) in shapes.iter().enumerate() {
                for &part in shape {
                    let is_inside = -layout.reach.left <= part.left && part.right <= layout.reach.right;
                    let is_alone = shapes[..index].iter().flatten().all(|&other| !touch(part, other));
                    assert!(is_inside && is_alone, "{}", program.source);
                }
            }
        });
    }

    #[test]
    fn edges_join_their_blocks_and_go_up_only_to_start_another_round() {
        for_every_nesting(|program, layout| {
            let area = |label| layout.nodes.iter().find(|node| node.label == label).unwrap().area;
            let exits: usize = layout.nodes.iter().map(|node| program.exits(node.label).len()).sum();
            assert_eq!(layout.routes.len(), exits);
            for route in &layout.routes {
                let (from, to) = (program[route.edge].from, program[route.edge].to);
                assert!(touch(segments(route).next().unwrap(), area(from)), "{}", program.source);
                assert!(touch(segments(route).last().unwrap(), area(to)), "{}", program.source);
                let starts_round =
                    program[to].kind == BlockKind::LoopAssertion && !program.expected(route.edge);
                assert_eq!(area(to).top < area(from).top, starts_round, "{}", program.source);
            }
        });
    }

    #[test]
    fn long_text_is_wrapped_and_not_cut() {
        laid_out(LONG_CALL, |_, layout| {
            let lines = &layout.nodes[1].caption.lines;
            assert!(lines.len() > 1 && lines.last().unwrap().ends_with("last_argument)"), "{lines:?}");
        });
    }

    #[test]
    fn deep_nesting_stays_narrow() {
        let mut statement = LONG_CALL.to_owned();
        for _ in 0..4 {
            statement = format!("from x do skip loop if x then {LONG_CALL} else {statement} fi x until x");
        }
        laid_out(&statement, |_, layout| assert!(layout.reach.left + layout.reach.right < 800));
    }
}
