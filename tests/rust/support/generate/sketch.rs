//! The shape of a program, with numbers for its names, and proptest's strategies for it.

use janus_syntax::{Dialect, Width};
use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Just, Strategy, any, prop_oneof};
use proptest::sample::select;
use proptest::{bool::weighted, option};

/// Chooses among whatever is there when the sketch is written out. Zero is the plainest choice.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pick(u8);

impl Pick {
    pub(super) fn of<T: Clone>(self, choices: &[T]) -> T {
        choices[usize::from(self.0) % choices.len()].clone()
    }

    pub(super) fn among<T: Clone>(self, choices: &[T]) -> Option<T> {
        if choices.is_empty() { None } else { Some(self.of(choices)) }
    }

    /// Another choice from the same number, which is zero if this one is.
    pub(super) fn next(self) -> Pick {
        Pick((u32::from(self.0) * 37 % 251) as u8)
    }

    pub(super) fn is_rare(self) -> bool {
        self.0 >= 240
    }
}

#[derive(Clone, Debug)]
pub(super) struct Sketch {
    pub dialect: Dialect,
    /// What an override comment makes of `int`, and after how many lines it stands.
    pub ints: Option<(Width, Pick)>,
    /// The widths that the program uses beside `int`. They are few, so that arguments fit their parameters.
    pub widths: [&'static str; 2],
    /// `main`, whose variables are its declarations, and then the others, whose variables are their parameters.
    pub procedures: Vec<Procedure>,
    pub entry: Pick,
    pub values: Vec<Number>,
    pub starts_at_end: bool,
    /// Chooses among spellings that mean the same: those of 1982, typed globals, and names from `#define`.
    pub spelling: Pick,
}

#[derive(Clone, Debug)]
pub(super) struct Procedure {
    pub variables: Vec<Declaration>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    pub kind: Kind,
    pub qualifier: Qualifier,
    pub width: Pick,
    /// Chooses the sizes, and how they and the value are written.
    pub form: Pick,
    pub value: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Integer,
    Array {
        rank: usize,
    },
    Stack,
    /// A struct, or an array of them.
    Struct,
}

impl Kind {
    /// Whether it is an integer, or gives one when it is indexed.
    pub(super) fn has_cells(self) -> bool {
        matches!(self, Kind::Integer | Kind::Array { .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Qualifier {
    None,
    Ancilla,
    Constant,
}

#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub form: Form,
    /// It does not keep the statements in it from changing what its conditions or its last value depend on.
    pub is_reckless: bool,
    pub comment: Pick,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Skip,
    Update(Cell, Pick, Expression),
    Scale(Cell, Pick, Expression),
    Swap(Cell, Cell),
    SwapWhole(Cell, Cell),
    /// A push, some statements, and perhaps the pop.
    Push(Pick, Cell, Expression, Vec<Statement>),
    Output(Pick, Cell),
    Assert(Expression),
    Call(Pick, Vec<(Cell, Expression)>),
    /// A call of any procedure, itself too, under a counter that falls.
    Recursion(Pick, Vec<(Cell, Expression)>),
    If(Expression, Vec<Statement>, Vec<Statement>),
    Loop(Pick, Vec<Statement>, Vec<Statement>),
    Iterate(Pick, Pick, Vec<Statement>),
    Local(Declaration, Vec<Statement>),
    /// An ancilla or a constant, which lasts to the end of its block.
    ToEndOfBlock(Declaration),
}

/// A variable, and the indices to use if it is an array.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub variable: Pick,
    pub indices: [Pick; 2],
}

#[derive(Clone, Debug)]
pub(super) enum Expression {
    Number(Number),
    Read(Cell),
    Query(Cell),
    Unary(Pick, Box<Expression>),
    Binary(Pick, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Number(pub i128);

/// The ends of each width, and of a machine word.
const EDGES: [i128; 12] = [
    127,
    255,
    -128,
    65_536,
    (1 << 31) - 1,
    -(1 << 31),
    1 << 32,
    (1 << 63) - 1,
    -(1 << 63),
    1 << 63,
    (1 << 63) + 5,
    (1 << 64) - 1,
];

fn pick() -> impl Strategy<Value = Pick> + Clone {
    any::<u8>().prop_map(Pick)
}

fn number() -> impl Strategy<Value = Number> + Clone {
    prop_oneof![20 => 0..6_i128, 3 => -4..0_i128, 1 => select(&EDGES[..])].prop_map(Number)
}

fn cell() -> impl Strategy<Value = Cell> + Clone {
    (pick(), [pick(), pick()]).prop_map(|(variable, indices)| Cell { variable, indices })
}

fn expression() -> BoxedStrategy<Expression> {
    let leaf = prop_oneof![
        4 => number().prop_map(Expression::Number),
        7 => cell().prop_map(Expression::Read),
        1 => cell().prop_map(Expression::Query),
    ];
    leaf.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            5 => (pick(), [inner.clone(), inner.clone()])
                .prop_map(|(operator, sides)| Expression::Binary(operator, Box::new(sides))),
            1 => (pick(), inner).prop_map(|(operator, operand)| Expression::Unary(operator, Box::new(operand))),
        ]
    })
    .boxed()
}

fn declaration(expression: BoxedStrategy<Expression>) -> impl Strategy<Value = Declaration> + Clone {
    let kind = prop_oneof![
        6 => Just(Kind::Integer),
        3 => Just(Kind::Array { rank: 1 }),
        1 => Just(Kind::Array { rank: 2 }),
        2 => Just(Kind::Stack),
        2 => Just(Kind::Struct),
    ];
    let qualifier = prop_oneof![
        14 => Just(Qualifier::None),
        1 => Just(Qualifier::Ancilla),
        1 => Just(Qualifier::Constant),
    ];
    (kind, qualifier, pick(), pick(), expression)
        .prop_map(|(kind, qualifier, width, form, value)| Declaration { kind, qualifier, width, form, value })
}

fn statement(depth: u32, expression: &BoxedStrategy<Expression>) -> BoxedStrategy<Statement> {
    let value = || expression.clone();
    let arguments = || vec((cell(), value()), 1..4);
    let simple = prop_oneof![
        1 => Just(Form::Skip),
        14 => (cell(), pick(), value()).prop_map(|(cell, operator, value)| Form::Update(cell, operator, value)),
        2 => (cell(), pick(), value()).prop_map(|(cell, operator, value)| Form::Scale(cell, operator, value)),
        3 => (cell(), cell()).prop_map(|(left, right)| Form::Swap(left, right)),
        1 => (cell(), cell()).prop_map(|(left, right)| Form::SwapWhole(left, right)),
        2 => (pick(), cell()).prop_map(|(form, cell)| Form::Output(form, cell)),
        1 => value().prop_map(Form::Assert),
        7 => (pick(), arguments()).prop_map(|(callee, arguments)| Form::Call(callee, arguments)),
        2 => (pick(), arguments()).prop_map(|(callee, arguments)| Form::Recursion(callee, arguments)),
        2 => declaration(value()).prop_map(Form::ToEndOfBlock),
    ];
    let form = if depth == 0 {
        simple.boxed()
    } else {
        let block = vec(statement(depth - 1, expression), 0..3);
        let block = || block.clone();
        prop_oneof![
            14 => simple,
            3 => (value(), block(), block()).prop_map(|(test, then, other)| Form::If(test, then, other)),
            2 => (pick(), block(), block()).prop_map(|(rounds, first, second)| Form::Loop(rounds, first, second)),
            2 => (pick(), pick(), block()).prop_map(|(width, bounds, body)| Form::Iterate(width, bounds, body)),
            3 => (declaration(value()), block()).prop_map(|(local, body)| Form::Local(local, body)),
            2 => (pick(), cell(), value(), block())
                .prop_map(|(form, cell, value, body)| Form::Push(form, cell, value, body)),
        ]
        .boxed()
    };
    (form, weighted(0.06), pick())
        .prop_map(|(form, is_reckless, comment)| Statement { form, is_reckless, comment })
        .boxed()
}

pub(super) fn sketch(dialects: &'static [Dialect]) -> impl Strategy<Value = Sketch> {
    const WIDTHS: [&str; 12] =
        ["int", "int", "bool", "char", "u8", "i8", "i16", "u16", "i32", "u32", "i64", "u64"];
    const INTS: [Width; 5] =
        [Width::Unbounded, Width::Signed(8), Width::Signed(16), Width::Signed(32), Width::Signed(64)];
    let expression = expression();
    let procedure = (vec(declaration(expression.clone()), 1..7), vec(statement(2, &expression), 1..6))
        .prop_map(|(variables, body)| Procedure { variables, body });
    (
        select(dialects),
        option::weighted(0.3, (select(&INTS[..]), pick())),
        [select(&WIDTHS[..]), select(&WIDTHS[..])],
        vec(procedure, 1..5),
        pick(),
        vec(number(), 1..12),
        weighted(0.25),
        pick(),
    )
        .prop_map(|(dialect, ints, widths, procedures, entry, values, starts_at_end, spelling)| Sketch {
            dialect,
            ints,
            widths,
            procedures,
            entry,
            values,
            starts_at_end,
            spelling,
        })
}
