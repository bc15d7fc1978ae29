//! The public items of `janus-analysis` 0.1.0.

use super::{implements, variants};
use janus_analysis::{
    Access, Action, Analysis, Argument, ArithmeticError, Binary, Block, BlockKind, Body, Branch, Compound,
    Context, Declaration, Edge, EdgeId, Effects, Expr, ExprKind, Initialiser, Int, Label, Occurrence,
    Operand, Piece, Place, Procedure, ProcedureId, Program, Query, Statement, Symbol, Type, Unary, Update,
    Variable, VariableId, VariableKind, analyse, analyse_parsed, fixed_multiply_words, graph, limits,
};
use janus_syntax::{Diagnostic, Dialect, Lines, Options, Parse, TextRange, TextSize, Width};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Index;
use std::sync::Arc;

fn check_functions_and_constants() {
    let _: fn(&Program, &[&Body]) -> String = graph::svg;
    let _: fn(&Program, &[&Body], &Lines) -> String = graph::json;
    let _: fn(&Program, &[&Body]) -> String = graph::text;
    let _: fn(&Program, &[&Body]) -> String = graph::dot;
    const _: u64 = limits::INTEGER_BITS;
    const _: u64 = limits::ARRAY_CELLS;
    const _: usize = limits::GRAPH_BLOCKS;
    let _: fn(i64, i64) -> i64 = fixed_multiply_words;
    let _: fn(&str, Options) -> Analysis = analyse;
    let _: fn(&str, Parse) -> Analysis = analyse_parsed;
}

fn check_action() {
    implements!(Action: Send + Sync + Debug);
    variants!(Action: Skip, Invalid);
    let _: fn(Expr) -> Action = Action::Condition;
    _ = |target: Place, operator: Update, value: Expr| Action::Update { target, operator, value };
    let _: fn(Place, Place) -> Action = Action::Swap;
    _ = |callee: ProcedureId, arguments: Vec<Argument>| Action::Call { callee, arguments };
    let _: fn(Declaration) -> Action = Action::Local;
    _ = |item: Operand, stack: Place| Action::Push { item, stack };
    let _: fn(Place) -> Action = Action::Read;
    let _: fn(Expr) -> Action = Action::Assert;
    let _: fn(Declaration) -> Action = Action::Restored;
    let _: fn(String) -> Action = Action::Fail;
    let _: fn(Vec<Piece>) -> Action = Action::Print;
    let _: fn(TextRange) -> Action = Action::Undefined;
    let _: fn(&Action) -> Vec<&Place> = Action::places;
}

fn check_argument() {
    implements!(Argument: Send + Sync + Debug);
    let _: fn(Place) -> Argument = Argument::Reference;
    let _: fn(Declaration) -> Argument = Argument::Temporary;
}

fn check_declaration() {
    implements!(Declaration: Send + Sync + Clone + Debug);
    _ = |variable: VariableId, sizes: Vec<Option<Expr>>, value: Initialiser| Declaration {
        variable,
        sizes,
        value,
    };
    _ = |Declaration { variable, sizes, value }: Declaration| Declaration { variable, sizes, value };
}

fn check_expr() {
    implements!(Expr: Send + Sync + Clone + Debug);
    _ = |kind: ExprKind, width: Width, range: TextRange| Expr { kind, width, range };
    _ = |Expr { kind, width, range }: Expr| Expr { kind, width, range };
    let _: fn(&Expr) -> Option<Int> = Expr::constant;
}

fn check_expr_kind() {
    implements!(ExprKind: Send + Sync + Clone + Debug);
    variants!(ExprKind: Invalid);
    let _: fn(Int) -> ExprKind = ExprKind::Constant;
    let _: fn(Place) -> ExprKind = ExprKind::Load;
    let _: fn(Query, Place) -> ExprKind = ExprKind::Query;
    let _: fn(Unary, Box<Expr>) -> ExprKind = ExprKind::Unary;
    let _: fn(Binary, Box<[Expr; 2]>) -> ExprKind = ExprKind::Binary;
    let _: fn(Binary, Box<[Expr; 2]>) -> ExprKind = ExprKind::ShortCircuit;
}

fn check_initialiser() {
    implements!(Initialiser: Send + Sync + Clone + Debug);
    variants!(Initialiser: Zero);
    let _: fn(Expr) -> Initialiser = Initialiser::Value;
    let _: fn(Vec<Initialiser>) -> Initialiser = Initialiser::Cells;
    let _: fn(Place) -> Initialiser = Initialiser::Copy;
    let _: fn(&Initialiser) -> Vec<u64> = Initialiser::extent;
}

fn check_operand() {
    implements!(Operand: Send + Sync + Clone + Debug);
    let _: fn(Place) -> Operand = Operand::Place;
    let _: fn(Expr) -> Operand = Operand::Value;
}

fn check_piece() {
    implements!(Piece: Send + Sync + Debug);
    let _: fn(String) -> Piece = Piece::Text;
    let _: fn(Operand) -> Piece = Piece::Value;
    let _: fn(Place) -> Piece = Piece::Named;
}

fn check_place() {
    implements!(Place: Send + Sync + Clone + Debug);
    _ = |variable: VariableId, indices: Box<[Expr]>, range: TextRange| Place { variable, indices, range };
    _ = |Place { variable, indices, range }: Place| Place { variable, indices, range };
    let _: fn(&Place) -> Vec<VariableId> = Place::index_variables;
}

fn check_query() {
    implements!(Query: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(Query: Top, Empty, Size);
}

fn check_update() {
    implements!(Update: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(Update: Add, Xor, Multiply);
    let _: fn(Update, bool) -> Binary = Update::operator;
}

fn check_effects() {
    implements!(Effects: Send + Sync + Debug);
    let _: fn(&Effects, &Program, ProcedureId, VariableId) -> bool = Effects::reads;
    let _: fn(&Effects, &Program, ProcedureId, VariableId) -> bool = Effects::changes;
}

fn check_int() {
    implements!(Int: Send + Sync + Clone + Debug + PartialEq + Eq + Hash + From<i64> + From<bool> + Ord + PartialOrd + Display);
    let _: Int = Int::ZERO;
    let _: fn(&str) -> Option<Int> = Int::parse;
    let _: fn(&Int) -> Option<i64> = Int::small;
    let _: fn(&Int) -> bool = Int::is_zero;
    let _: fn(&Int) -> u64 = Int::bits;
    let _: fn(Int, Width) -> Int = Int::wrap;
    let _: fn(&Int, Width) -> bool = Int::fits;
    let _: fn(&Int) -> String = Int::abbreviated;
    let _: fn(&Int) -> String = Int::hexadecimal;
}

fn check_arithmetic_error() {
    implements!(ArithmeticError: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(ArithmeticError: ZeroDivisor, NegativeShift, NegativeExponent, TooLarge);
}

fn check_binary() {
    implements!(Binary: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants! { Binary:
        Add, Subtract, Multiply, Divide, Remainder, Power, FixedMultiply, ShiftLeft, ShiftRight,
        ShiftRightLogical, BitAnd, BitOr, Xor, And, Or, Equal, NotEqual, Less, LessOrEqual, Greater,
        GreaterOrEqual
    }
    let _: fn(Binary, &Int, &Int, Width) -> Result<Int, ArithmeticError> = Binary::apply;
    let _: fn(Binary) -> Option<[bool; 3]> = Binary::outcomes;
}

fn check_unary() {
    implements!(Unary: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(Unary: Negate, Not, Complement, Cast);
    let _: fn(Unary, Int, Width) -> Result<Int, ArithmeticError> = Unary::apply;
}

fn check_block() {
    implements!(Block: Send + Sync + Debug);
    _ = |Block { kind, reversed, procedure, inverse, mirror, partner, exits, .. }: Block| {
        let _: BlockKind = kind;
        let _: bool = reversed;
        let _: ProcedureId = procedure;
        let _: bool = inverse;
        let _: Label = mirror;
        let _: Label = partner;
        let _: [EdgeId; 2] = exits;
    };
}

fn check_block_kind() {
    implements!(BlockKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(BlockKind: Start, Stop, Statement, IfTest, IfAssertion, LoopAssertion, LoopTest);
}

fn check_body() {
    implements!(Body: Send + Sync + Debug);
    _ = |procedure: ProcedureId,
         inverse: bool,
         start: Label,
         stop: Label,
         statements: Vec<Statement>,
         first_edge: EdgeId,
         last_edge: EdgeId| Body {
        procedure,
        inverse,
        start,
        stop,
        statements,
        first_edge,
        last_edge,
    };
    _ = |Body { procedure, inverse, start, stop, statements, first_edge, last_edge }: Body| Body {
        procedure,
        inverse,
        start,
        stop,
        statements,
        first_edge,
        last_edge,
    };
    fn labels(this: &Body) -> impl DoubleEndedIterator<Item = Label> + use<> {
        Body::labels(this)
    }
}

fn check_branch() {
    implements!(Branch: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(Branch: IfTrue, IfFalse, Loop1, Loop2);
}

fn check_compound() {
    implements!(Compound: Send + Sync + Debug);
    _ = |opening: Label, first: Vec<Statement<Label>>, second: Vec<Statement<Label>>, closing: Label| {
        Compound { opening, first, second, closing }
    };
    _ = |Compound { opening, first, second, closing }: Compound| Compound { opening, first, second, closing };
}

fn check_context() {
    implements!(Context: Send + Sync + Clone + Copy + Debug);
    _ = |Context { branch, opening, closing, .. }: Context| {
        let _: Branch = branch;
        let _: Label = opening;
        let _: Label = closing;
    };
}

fn check_edge() {
    implements!(Edge: Send + Sync + Debug);
    _ = |Edge { from, to, mirror, local, .. }: Edge| {
        let _: Label = from;
        let _: Label = to;
        let _: EdgeId = mirror;
        let _: Option<VariableId> = local;
    };
}

fn check_edge_id() {
    implements!(EdgeId: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash);
    let _: fn(EdgeId) -> usize = EdgeId::index;
}

fn check_label() {
    implements!(Label: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Display);
    let _: fn(Label) -> usize = Label::index;
    let _: fn(Label) -> u32 = Label::number;
}

fn check_procedure() {
    implements!(Procedure: Send + Sync + Debug);
    _ = |Procedure { name, is_main_body, range, name_range, parameters, .. }: Procedure| {
        let _: Box<str> = name;
        let _: bool = is_main_body;
        let _: TextRange = range;
        let _: TextRange = name_range;
        let _: Vec<VariableId> = parameters;
    };
}

fn check_procedure_id() {
    implements!(ProcedureId: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash);
    let _: fn(ProcedureId) -> usize = ProcedureId::index;
}

fn check_program() {
    implements!(Program: Send + Sync + Debug + Index<Label, Output = Block> + Index<EdgeId, Output = Edge> + Index<ProcedureId, Output = Procedure> + Index<VariableId, Output = Variable>);
    _ = |Program { source, dialect, ints, globals, .. }: Program| {
        let _: String = source;
        let _: Dialect = dialect;
        let _: Width = ints;
        let _: Vec<Declaration> = globals;
    };
    let _: fn(&Program, Label) -> &Action = Program::action;
    let _: fn(&Program, Label) -> TextRange = Program::range;
    let _: fn(&Program, Label) -> String = Program::text;
    let _: fn(&Program, ProcedureId, bool) -> &Body = Program::body;
    let _: fn(&Program, Label) -> &Body = Program::body_of;
    let _: fn(&Program, Label) -> &[EdgeId] = Program::exits;
    let _: fn(&Program, EdgeId) -> bool = Program::expected;
    let _: fn(&Program, EdgeId) -> Vec<VariableId> = Program::locals;
    let _: fn(&Program, &str, &[VariableId]) -> Result<Operand, Diagnostic> = Program::operand;
    let _: fn(&Program, TextRange) -> String = Program::quote;
    let _: fn(&Program, &str) -> Option<ProcedureId> = Program::procedure_named;
    let _: fn(&Program, TextSize) -> Option<ProcedureId> = Program::procedure_at;
    let _: fn(&Program, Option<&str>) -> Result<ProcedureId, String> = Program::entry;
    let _: fn(&Program, ProcedureId) -> Vec<bool> = Program::reachable_from;
    let _: fn(&Program, &Body) -> String = Program::title;
    let _: fn(&Program, VariableId) -> String = Program::signature;
    fn blocks(this: &Program) -> impl ExactSizeIterator<Item = Label> + DoubleEndedIterator + use<> {
        Program::blocks(this)
    }
    fn edges(this: &Program) -> impl ExactSizeIterator<Item = EdgeId> + DoubleEndedIterator + use<> {
        Program::edges(this)
    }
    fn procedures(
        this: &Program,
    ) -> impl ExactSizeIterator<Item = ProcedureId> + DoubleEndedIterator + use<> {
        Program::procedures(this)
    }
    fn variables(this: &Program) -> impl ExactSizeIterator<Item = VariableId> + DoubleEndedIterator + use<> {
        Program::variables(this)
    }
    fn bodies(this: &Program) -> impl Iterator<Item = &Body> {
        Program::bodies(this)
    }
    fn entrances(this: &Program, label: Label) -> impl Iterator<Item = EdgeId> {
        Program::entrances(this, label)
    }
    fn contexts(this: &Program, edge: EdgeId) -> impl Iterator<Item = &Context> {
        Program::contexts(this, edge)
    }
}

fn check_statement() {
    implements!(Statement: Send + Sync + Debug);
    let _: fn(Label) -> Statement = Statement::Block;
    let _: fn(Box<Compound<Label>>) -> Statement = Statement::If;
    let _: fn(Box<Compound<Label>>) -> Statement = Statement::Loop;
}

fn check_type() {
    implements!(Type: Send + Sync + Clone + Debug + PartialEq + Eq);
    variants!(Type: Stack);
    let _: fn(Width) -> Type = Type::Int;
    _ = |cell: Width, sizes: Box<[Option<u64>]>, any_rank: bool| Type::Array { cell, sizes, any_rank };
    let _: fn(Width) -> Type = Type::Sparse;
    let _: fn(&Type) -> Width = Type::width;
    let _: fn(&Type, &str, Width) -> String = Type::declare;
}

fn check_variable() {
    implements!(Variable: Send + Sync + Clone + Debug);
    _ = |name: Box<str>,
         kind: VariableKind,
         ty: Type,
         constant: bool,
         range: TextRange,
         scope: TextRange,
         owner: Option<ProcedureId>,
         outer: Option<VariableId>| Variable { name, kind, ty, constant, range, scope, owner, outer };
    _ = |Variable { name, kind, ty, constant, range, scope, owner, outer }: Variable| Variable {
        name,
        kind,
        ty,
        constant,
        range,
        scope,
        owner,
        outer,
    };
}

fn check_variable_id() {
    implements!(VariableId: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash);
    let _: fn(VariableId) -> usize = VariableId::index;
}

fn check_variable_kind() {
    implements!(VariableKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(VariableKind: Global, Parameter, Local, Temporary);
}

fn check_analysis() {
    implements!(Analysis: Send + Sync + Debug);
    _ = |Analysis { parse, program, diagnostics, occurrences, effects, .. }: Analysis| {
        let _: Parse = parse;
        let _: Arc<Program> = program;
        let _: Vec<Diagnostic> = diagnostics;
        let _: Vec<Occurrence> = occurrences;
        let _: Effects = effects;
    };
    let _: fn(&Analysis, Option<ProcedureId>) -> Vec<Diagnostic> = Analysis::blocking_errors;
}

fn check_occurrence() {
    implements!(Occurrence: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    _ = |range: TextRange, symbol: Symbol, access: Access| Occurrence { range, symbol, access };
    _ = |Occurrence { range, symbol, access }: Occurrence| Occurrence { range, symbol, access };
}

fn check_symbol() {
    implements!(Symbol: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash);
    let _: fn(VariableId) -> Symbol = Symbol::Variable;
    let _: fn(ProcedureId) -> Symbol = Symbol::Procedure;
}

fn check_access() {
    implements!(Access: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(Access: Declare, Delocal, Read, Write, Call, Uncall);
}
