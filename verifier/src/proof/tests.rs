//! Each operator against the machine's, at the edges of each width and in each encoding.

use super::operators;
use super::oracle::{Answer, Effort, Oracle, Question};
use super::smt::{Encoding, ground_terms};
use super::term::{Interval, SymbolInfo, Term, Terms};
use janus_analysis::{Binary, Int, Unary};
use janus_io::SolverProcess;
use janus_syntax::Width;
use num_bigint::BigInt;
use std::sync::Arc;
use std::time::Duration;

const BINARIES: [Binary; 21] = [
    Binary::Add,
    Binary::Subtract,
    Binary::Multiply,
    Binary::Divide,
    Binary::Remainder,
    Binary::Power,
    Binary::FixedMultiply,
    Binary::ShiftLeft,
    Binary::ShiftRight,
    Binary::ShiftRightLogical,
    Binary::BitAnd,
    Binary::BitOr,
    Binary::Xor,
    Binary::And,
    Binary::Or,
    Binary::Equal,
    Binary::NotEqual,
    Binary::Less,
    Binary::LessOrEqual,
    Binary::Greater,
    Binary::GreaterOrEqual,
];

fn widths() -> Vec<Width> {
    let fixed = [8, 16, 32, 64].into_iter().flat_map(|bits| [Width::Signed(bits), Width::Unsigned(bits)]);
    fixed.chain([Width::Unbounded]).collect()
}

fn edges(width: Width) -> Vec<Int> {
    let mut values: Vec<i128> = vec![-7, -2, -1, 0, 1, 2, 3, 6];
    let bits = match width {
        Width::Signed(bits) | Width::Unsigned(bits) => bits,
        Width::Unbounded => 64,
    };
    values.extend([
        i128::from(bits) - 1,
        bits.into(),
        (1 << (bits - 1)) - 1,
        1 << (bits - 1),
        -(1 << (bits - 1)) + 1,
    ]);
    let mut edges: Vec<Int> =
        values.iter().map(|value| Int::parse(&value.to_string()).unwrap().wrap(width)).collect();
    edges.sort();
    edges.dedup();
    edges
}

fn unknown(terms: &mut Terms, width: Width) -> Term {
    let symbol = terms
        .new_symbol(SymbolInfo { values: Interval::of_width(width), is_word: width != Width::Unbounded });
    terms.apply(symbol, Vec::new())
}

/// The machine's result, unless it faults or is too large to be worth a test.
fn expected(operator: Binary, a: &Int, b: &Int, width: Width) -> Option<BigInt> {
    let counts = matches!(
        operator,
        Binary::Power | Binary::ShiftLeft | Binary::ShiftRight | Binary::ShiftRightLogical
    );
    if b.bits() > 7 && (operator == Binary::Power || counts && width == Width::Unbounded) {
        return None;
    }
    operator.apply(a, b, width).ok().map(|result| operators::to_big(&result))
}

#[test]
fn terms_simplify_to_what_the_machine_computes() {
    for width in widths() {
        let mut terms = Terms::new();
        let unknowns = [unknown(&mut terms, width), unknown(&mut terms, width)];
        let [x, y] = unknowns.map(|term| terms.as_symbol(term).unwrap());
        for a in edges(width) {
            let left = terms.number(operators::to_big(&a));
            for (operator, target) in [Unary::Negate, Unary::Complement, Unary::Not, Unary::Cast]
                .into_iter()
                .flat_map(|operator| widths().into_iter().map(move |target| (operator, target)))
            {
                let general = operators::unary(&mut terms, operator, unknowns[0], target);
                let result = terms.bind(general, &[(x, left)]);
                let wanted = operators::to_big(&operator.apply(a.clone(), target).unwrap());
                assert_eq!(terms.as_number(result), Some(&wanted), "{operator:?} {a} in {target}");
            }
            for (operator, b) in
                BINARIES.into_iter().flat_map(|operator| edges(width).into_iter().map(move |b| (operator, b)))
            {
                let right = terms.number(operators::to_big(&b));
                let is_defined = operators::premise(&mut terms, operator, right);
                assert_eq!(
                    is_defined,
                    Term::truth(operator.apply(&Int::ZERO, &b, width).is_ok()),
                    "{operator:?} {b}"
                );
                let Some(wanted) = expected(operator, &a, &b, width) else { continue };
                for operands in [[left, unknowns[1]], [unknowns[0], right]] {
                    let partial = operators::binary(&mut terms, operator, operands, width);
                    assert!(Interval::new(wanted.clone(), wanted.clone()).is_within(terms.interval(partial)));
                    let result = terms.bind(partial, &[(x, left), (y, right)]);
                    assert_eq!(terms.as_number(result), Some(&wanted), "{a} {operator:?} {b} in {width}");
                }
            }
        }
    }
}

/// If the solver could deny the machine's result, it could prove something false. Where nothing is left open, it
/// must also deny every other result.
#[test]
fn the_solver_agrees_with_the_machine() {
    let z3 = SolverProcess::find_z3().expect("this test needs `z3` on the PATH; scripts/test installs it");
    let mut solver = SolverProcess::new(z3, Duration::from_secs(600), Arc::default());
    let (mut oracle, mut rng) = (Oracle::new(&mut solver), fastrand::Rng::with_seed(7));
    for (width, operator) in widths().into_iter().flat_map(|width| BINARIES.map(|operator| (width, operator)))
    {
        let (mut terms, edges) = (Terms::new(), edges(width));
        let (mut facts, mut goals) = (Vec::new(), Vec::new());
        for case in 0..if operator == Binary::FixedMultiply { 2 } else { 10 } {
            let [a, b] = [(); 2].map(|()| &edges[rng.usize(..edges.len())]);
            let Some(wanted) = expected(operator, a, b, width) else { continue };
            let numbers = [a, b].map(|value| terms.number(operators::to_big(value)));
            let mut operands = [unknown(&mut terms, width), unknown(&mut terms, width)];
            facts.push(terms.all_equal(&operands, &numbers));
            if case % 2 == 1 {
                operands[1] = numbers[1];
            }
            let (result, wanted) =
                (operators::binary(&mut terms, operator, operands, width), terms.number(wanted));
            goals.push(terms.equal(result, wanted));
        }
        let ground = ground_terms(&terms, &[&facts[..], &goals].concat());
        let is_closed = width != Width::Unbounded && operator != Binary::Power;
        for encoding in [Encoding::Linear, Encoding::Polynomial, Encoding::Bits] {
            let agreed = [&facts[..], &goals].concat();
            let question = Question {
                facts: &agreed,
                goals: &[Term::FALSE],
                effort: Effort::Light,
                wanted: &[],
                leading: 0,
            };
            // No answer will do here, so the wait is short. Below it is long enough for a busy machine.
            oracle.scale = 1.0;
            let answer = oracle.ask_in(encoding, &mut terms, &question, &ground).unwrap();
            assert!(!matches!(answer, Answer::Holds), "{operator:?} in {width}, as {encoding:?}");
            if encoding == Encoding::Bits && is_closed {
                let question = Question { facts: &facts, goals: &goals, effort: Effort::Usual, ..question };
                oracle.scale = 30.0;
                let answer = oracle.ask_in(encoding, &mut terms, &question, &ground).unwrap();
                assert!(matches!(answer, Answer::Holds), "{operator:?} in {width}");
            }
        }
    }
}
