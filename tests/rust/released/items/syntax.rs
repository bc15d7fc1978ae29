//! The public items of `janus-syntax` 0.1.0.

use super::{implements, variants};
use janus_syntax::{
    Code, Columns, Diagnostic, Dialect, Edit, Fix, Lines, Options, Parse, Position, SyntaxElement,
    SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize, Width, ast, format, invert_program,
    invert_statements, limits, line_ending, parse, parse_after, parse_expression,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

fn check_functions_and_constants() {
    const _: usize = limits::FILE_BYTES;
    const _: usize = limits::DIAGNOSTICS;
    const _: usize = limits::THREAD_STACK_BYTES;
    let _: fn(&Parse) -> Option<String> = format;
    let _: fn(&Parse) -> Option<String> = invert_program;
    let _: fn(&str, &[ast::Stmt]) -> Option<Edit> = invert_statements;
    let _: Option<SyntaxElement> = None;
    let _: Option<SyntaxNode> = None;
    let _: Option<SyntaxToken> = None;
    let _: fn(&str) -> &'static str = line_ending;
    let _: fn(&str, Options) -> Parse = parse;
    let _: fn(Option<(&str, &Parse)>, &str, Options) -> Parse = parse_after;
    let _: fn(&str, Dialect) -> Result<ast::Expr, Diagnostic> = parse_expression;
}

fn check_ast_node() {
    let _: fn(SyntaxNode) -> Option<ast::File> = ast::AstNode::cast;
    let _: fn(&ast::File) -> &SyntaxNode = ast::AstNode::syntax;
    let _: fn(&ast::File) -> TextRange = ast::AstNode::range;
    let _: fn(&ast::File, SyntaxKind) -> Option<SyntaxToken> = ast::AstNode::token;
}

fn check_file() {
    implements!(ast::File: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::File) -> Option<ast::Block> = ast::File::main_body;
    fn globals(this: &ast::File) -> impl Iterator<Item = ast::Decl> + use<> {
        ast::File::globals(this)
    }
    fn procedures(this: &ast::File) -> impl Iterator<Item = ast::Procedure> + use<> {
        ast::File::procedures(this)
    }
}

fn check_procedure() {
    implements!(ast::Procedure: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::Procedure) -> Option<ast::ParamList> = ast::Procedure::param_list;
    let _: fn(&ast::Procedure) -> Option<ast::Block> = ast::Procedure::body;
    let _: fn(&ast::Procedure) -> Option<SyntaxToken> = ast::Procedure::name;
}

fn check_param_list() {
    implements!(ast::ParamList: Clone + Debug + PartialEq + Eq + ast::AstNode);
    fn params(this: &ast::ParamList) -> impl Iterator<Item = ast::Decl> + use<> {
        ast::ParamList::params(this)
    }
}

fn check_decl() {
    implements!(ast::Decl: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::Decl) -> Option<ast::Expr> = ast::Decl::value;
    let _: fn(&ast::Decl) -> Option<SyntaxToken> = ast::Decl::name;
    let _: fn(&ast::Decl) -> Option<SyntaxKind> = ast::Decl::qualifier;
    let _: fn(&ast::Decl) -> Option<SyntaxToken> = ast::Decl::type_keyword;
    fn sizes(this: &ast::Decl) -> impl Iterator<Item = Option<ast::Expr>> + use<> {
        ast::Decl::sizes(this)
    }
}

fn check_block() {
    implements!(ast::Block: Clone + Debug + PartialEq + Eq + ast::AstNode);
    fn statements(this: &ast::Block) -> impl Iterator<Item = ast::Stmt> + use<> {
        ast::Block::statements(this)
    }
}

fn check_arg_list() {
    implements!(ast::ArgList: Clone + Debug + PartialEq + Eq + ast::AstNode);
    fn arguments(this: &ast::ArgList) -> impl Iterator<Item = ast::Expr> + use<> {
        ast::ArgList::arguments(this)
    }
}

fn check_update_stmt() {
    implements!(ast::UpdateStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::UpdateStmt) -> Option<ast::Place> = ast::UpdateStmt::target;
    let _: fn(&ast::UpdateStmt) -> Option<SyntaxToken> = ast::UpdateStmt::operator;
    let _: fn(&ast::UpdateStmt) -> Option<ast::Expr> = ast::UpdateStmt::value;
}

fn check_swap_stmt() {
    implements!(ast::SwapStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    fn places(this: &ast::SwapStmt) -> impl Iterator<Item = ast::Place> + use<> {
        ast::SwapStmt::places(this)
    }
}

fn check_if_stmt() {
    implements!(ast::IfStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::IfStmt) -> ast::Compound = ast::IfStmt::parts;
}

fn check_loop_stmt() {
    implements!(ast::LoopStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::LoopStmt) -> ast::Compound = ast::LoopStmt::parts;
}

fn check_iterate_stmt() {
    implements!(ast::IterateStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::IterateStmt) -> Option<ast::Decl> = ast::IterateStmt::counter;
    let _: fn(&ast::IterateStmt) -> Option<ast::Block> = ast::IterateStmt::body;
    let _: fn(&ast::IterateStmt) -> Option<ast::Expr> = ast::IterateStmt::step;
    let _: fn(&ast::IterateStmt) -> Option<ast::Expr> = ast::IterateStmt::last;
}

fn check_call_stmt() {
    implements!(ast::CallStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::CallStmt) -> Option<ast::ArgList> = ast::CallStmt::arg_list;
    let _: fn(&ast::CallStmt) -> Option<SyntaxToken> = ast::CallStmt::name;
}

fn check_skip_stmt() {
    implements!(ast::SkipStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
}

fn check_local_stmt() {
    implements!(ast::LocalStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    fn declarations(this: &ast::LocalStmt) -> impl Iterator<Item = ast::Decl> + use<> {
        ast::LocalStmt::declarations(this)
    }
}

fn check_decl_stmt() {
    implements!(ast::DeclStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::DeclStmt) -> Option<ast::Decl> = ast::DeclStmt::declaration;
}

fn check_stack_stmt() {
    implements!(ast::StackStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::StackStmt) -> Option<ast::ArgList> = ast::StackStmt::arg_list;
}

fn check_assert_stmt() {
    implements!(ast::AssertStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::AssertStmt) -> Option<ast::Expr> = ast::AssertStmt::condition;
}

fn check_error_stmt() {
    implements!(ast::ErrorStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::ErrorStmt) -> Option<ast::ArgList> = ast::ErrorStmt::arg_list;
}

fn check_print_stmt() {
    implements!(ast::PrintStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::PrintStmt) -> Option<ast::ArgList> = ast::PrintStmt::arg_list;
    let _: fn(&ast::PrintStmt) -> Option<ast::Expr> = ast::PrintStmt::written;
}

fn check_read_stmt() {
    implements!(ast::ReadStmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::ReadStmt) -> Option<ast::Place> = ast::ReadStmt::target;
}

fn check_literal() {
    implements!(ast::Literal: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::Literal) -> SyntaxKind = ast::Literal::kind;
    let _: fn(&ast::Literal) -> Option<String> = ast::Literal::string;
}

fn check_place() {
    implements!(ast::Place: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::Place) -> Option<SyntaxToken> = ast::Place::name;
    fn indices(this: &ast::Place) -> impl Iterator<Item = ast::Expr> + use<> {
        ast::Place::indices(this)
    }
}

fn check_paren_expr() {
    implements!(ast::ParenExpr: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::ParenExpr) -> Option<ast::Expr> = ast::ParenExpr::inner;
}

fn check_unary_expr() {
    implements!(ast::UnaryExpr: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::UnaryExpr) -> Option<ast::Expr> = ast::UnaryExpr::operand;
    let _: fn(&ast::UnaryExpr) -> SyntaxKind = ast::UnaryExpr::operator;
}

fn check_binary_expr() {
    implements!(ast::BinaryExpr: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::BinaryExpr) -> SyntaxKind = ast::BinaryExpr::operator;
    fn operands(this: &ast::BinaryExpr) -> impl Iterator<Item = ast::Expr> + use<> {
        ast::BinaryExpr::operands(this)
    }
}

fn check_cast_expr() {
    implements!(ast::CastExpr: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::CastExpr) -> Option<ast::Expr> = ast::CastExpr::operand;
    let _: fn(&ast::CastExpr) -> Option<SyntaxToken> = ast::CastExpr::type_keyword;
}

fn check_query_expr() {
    implements!(ast::QueryExpr: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(&ast::QueryExpr) -> Option<ast::Expr> = ast::QueryExpr::operand;
    let _: fn(&ast::QueryExpr) -> SyntaxKind = ast::QueryExpr::keyword;
}

fn check_array_expr() {
    implements!(ast::ArrayExpr: Clone + Debug + PartialEq + Eq + ast::AstNode);
    fn items(this: &ast::ArrayExpr) -> impl Iterator<Item = ast::Expr> + use<> {
        ast::ArrayExpr::items(this)
    }
}

fn check_stmt() {
    implements!(ast::Stmt: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(ast::UpdateStmt) -> ast::Stmt = ast::Stmt::Update;
    let _: fn(ast::SwapStmt) -> ast::Stmt = ast::Stmt::Swap;
    let _: fn(ast::IfStmt) -> ast::Stmt = ast::Stmt::If;
    let _: fn(ast::LoopStmt) -> ast::Stmt = ast::Stmt::Loop;
    let _: fn(ast::IterateStmt) -> ast::Stmt = ast::Stmt::Iterate;
    let _: fn(ast::CallStmt) -> ast::Stmt = ast::Stmt::Call;
    let _: fn(ast::SkipStmt) -> ast::Stmt = ast::Stmt::Skip;
    let _: fn(ast::LocalStmt) -> ast::Stmt = ast::Stmt::Local;
    let _: fn(ast::DeclStmt) -> ast::Stmt = ast::Stmt::Decl;
    let _: fn(ast::StackStmt) -> ast::Stmt = ast::Stmt::Stack;
    let _: fn(ast::AssertStmt) -> ast::Stmt = ast::Stmt::Assert;
    let _: fn(ast::ErrorStmt) -> ast::Stmt = ast::Stmt::Error;
    let _: fn(ast::PrintStmt) -> ast::Stmt = ast::Stmt::Print;
    let _: fn(ast::ReadStmt) -> ast::Stmt = ast::Stmt::Read;
    let _: fn(&ast::Stmt) -> SyntaxKind = ast::Stmt::keyword;
}

fn check_expr() {
    implements!(ast::Expr: Clone + Debug + PartialEq + Eq + ast::AstNode);
    let _: fn(ast::Literal) -> ast::Expr = ast::Expr::Literal;
    let _: fn(ast::Place) -> ast::Expr = ast::Expr::Place;
    let _: fn(ast::ParenExpr) -> ast::Expr = ast::Expr::Paren;
    let _: fn(ast::UnaryExpr) -> ast::Expr = ast::Expr::Unary;
    let _: fn(ast::BinaryExpr) -> ast::Expr = ast::Expr::Binary;
    let _: fn(ast::CastExpr) -> ast::Expr = ast::Expr::Cast;
    let _: fn(ast::QueryExpr) -> ast::Expr = ast::Expr::Query;
    let _: fn(ast::ArrayExpr) -> ast::Expr = ast::Expr::Array;
}

fn check_compound() {
    implements!(ast::Compound: Debug + Default);
    _ = |opening: Option<ast::Expr>,
         first: Option<ast::Block>,
         second: Option<ast::Block>,
         closing: Option<ast::Expr>| ast::Compound { opening, first, second, closing };
    _ = |ast::Compound { opening, first, second, closing }: ast::Compound| ast::Compound {
        opening,
        first,
        second,
        closing,
    };
}

fn check_code() {
    implements!(Code: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants! { Code:
        Syntax, Unclosed, PlainAssignment, PastedCharacter, KeywordCase, OtherDialect, Unsupported,
        SourceLimit, UndefinedProcedure, DuplicateProcedure, UndeclaredVariable, DuplicateVariable,
        MisplacedDeclaration, InvalidMain, SelfReference, AliasedArguments, TypeMismatch, ArgumentCount,
        ArraySize, IndexOutOfRange, MissingDelocal, DelocalMismatch, PrintfFormat, ConstantChanged,
        InvalidOverride, Precedence, LiteralRange, ConstantFrom, ConstantUntil, Contradiction,
        ImpossibleDelocal, EndlessIterate, Unused, TooManyDiagnostics
    }
    let _: &[Code] = Code::ALL;
    let _: fn(Code) -> &'static str = Code::name;
}

fn check_diagnostic() {
    implements!(Diagnostic: Send + Sync + Clone + Debug + PartialEq + Eq);
    _ = |code: Code,
         range: TextRange,
         message: String,
         related: Vec<(TextRange, String)>,
         fixes: Vec<Fix>| Diagnostic { code, range, message, related, fixes };
    _ = |Diagnostic { code, range, message, related, fixes }: Diagnostic| Diagnostic {
        code,
        range,
        message,
        related,
        fixes,
    };
    let _: fn(Diagnostic, &str) -> Diagnostic = Diagnostic::with_replacement;
    let _: fn(&Diagnostic) -> bool = Diagnostic::is_error;
    fn new(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, range, message)
    }
    fn with_related(this: Diagnostic, range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic::with_related(this, range, message)
    }
    fn with_fix(
        this: Diagnostic,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Diagnostic {
        Diagnostic::with_fix(this, title, edits)
    }
}

fn check_edit() {
    implements!(Edit: Send + Sync + Clone + Debug + PartialEq + Eq);
    _ = |range: TextRange, text: String| Edit { range, text };
    _ = |Edit { range, text }: Edit| Edit { range, text };
    let _: fn(&str, TextSize, TextSize, &str) -> Edit = Edit::line_after;
    fn replace(range: TextRange, text: impl Into<String>) -> Edit {
        Edit::replace(range, text)
    }
    fn insert(offset: TextSize, text: impl Into<String>) -> Edit {
        Edit::insert(offset, text)
    }
}

fn check_fix() {
    implements!(Fix: Send + Sync + Clone + Debug + PartialEq + Eq);
    _ = |title: String, edits: Vec<Edit>| Fix { title, edits };
    _ = |Fix { title, edits }: Fix| Fix { title, edits };
}

fn check_dialect() {
    implements!(Dialect: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Display + FromStr<Err = String>);
    variants!(Dialect: Core, Classic, Extended);
    let _: [Dialect; 3] = Dialect::ALL;
    let _: fn(Dialect, &str) -> bool = Dialect::is_name;
    fn keywords(this: Dialect) -> impl Iterator<Item = SyntaxKind> {
        Dialect::keywords(this)
    }
}

fn check_options() {
    implements!(Options: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq);
    _ = |dialect: Option<Dialect>, ints: Option<Width>| Options { dialect, ints };
    _ = |Options { dialect, ints }: Options| Options { dialect, ints };
}

fn check_width() {
    implements!(Width: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + Display + FromStr<Err = String>);
    variants!(Width: Unbounded);
    let _: fn(u8) -> Width = Width::Signed;
    let _: fn(u8) -> Width = Width::Unsigned;
    let _: fn(SyntaxKind) -> Option<Width> = Width::of_keyword;
}

fn check_syntax_kind() {
    implements!(SyntaxKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash);
    variants! { SyntaxKind:
        Whitespace, Comment, Ident, Number, String, Unknown, Eof, LParen, RParen, LBracket, RBracket,
        LBrace, RBrace, Comma, Semicolon, Colon, ColonEq, PlusEq, MinusEq, CaretEq, StarEq, SlashEq, Swap,
        Plus, Minus, Star, Slash, Percent, StarStar, StarSlash, Shl, Shr, Amp, Pipe, Caret, AmpAmp,
        PipePipe, Eq, EqEq, NotEq, Less, Greater, LessEq, GreaterEq, Bang, Tilde, ProcedureKw, IfKw, ThenKw,
        ElseKw, FiKw, FromKw, DoKw, LoopKw, UntilKw, CallKw, UncallKw, SkipKw, ReadKw, WriteKw, ErrorKw,
        IntKw, I8Kw, I16Kw, I32Kw, I64Kw, U8Kw, U16Kw, U32Kw, U64Kw, StackKw, LocalKw, DelocalKw, AncillaKw,
        ConstantKw, IterateKw, ByKw, ToKw, PushKw, PopKw, AssertKw, PrintKw, PrintfKw, ShowKw, ExternalKw,
        TopKw, EmptyKw, SizeKw, TrueKw, FalseKw, NilKw, EndKw, File, Procedure, ParamList, Decl, Dimension,
        Block, ArgList, UpdateStmt, SwapStmt, IfStmt, LoopStmt, IterateStmt, CallStmt, SkipStmt, LocalStmt,
        DeclStmt, StackStmt, AssertStmt, ErrorStmt, PrintStmt, ReadStmt, Literal, Place, ParenExpr,
        UnaryExpr, BinaryExpr, CastExpr, QueryExpr, ArrayExpr, Error
    }
    let _: fn(SyntaxKind) -> &'static str = SyntaxKind::text;
    let _: fn(SyntaxKind) -> bool = SyntaxKind::is_trivia;
    let _: fn(SyntaxKind) -> bool = SyntaxKind::is_keyword;
    let _: fn(SyntaxKind) -> bool = SyntaxKind::is_type;
    let _: fn(SyntaxKind) -> bool = SyntaxKind::is_update;
    let _: fn(SyntaxKind) -> SyntaxKind = SyntaxKind::inverse;
}

fn check_columns() {
    implements!(Columns: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    variants!(Columns: Utf8, Utf16, Characters);
}

fn check_lines() {
    implements!(Lines: Send + Sync + Debug);
    let _: fn(&str) -> Lines = Lines::new;
    let _: fn(&Lines, u32) -> Option<TextRange> = Lines::line;
    let _: fn(&Lines, TextSize, Columns) -> Position = Lines::position;
    let _: fn(&Lines, TextSize) -> (u32, u32) = Lines::line_and_column;
    let _: fn(&Lines, Position, Columns) -> TextSize = Lines::offset;
}

fn check_position() {
    implements!(Position: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord);
    _ = |line: u32, column: u32| Position { line, column };
    _ = |Position { line, column }: Position| Position { line, column };
}

fn check_parse() {
    implements!(Parse: Send + Sync + Clone + Debug + PartialEq);
    _ = |Parse { errors, dialect, ints, .. }: Parse| {
        let _: Vec<Diagnostic> = errors;
        let _: Dialect = dialect;
        let _: Width = ints;
    };
    let _: fn(&Parse) -> SyntaxNode = Parse::syntax;
    let _: fn(&Parse) -> ast::File = Parse::file;
    let _: fn(&Parse) -> bool = Parse::has_errors;
    fn tokens(this: &Parse, within: TextRange) -> impl Iterator<Item = (SyntaxKind, TextRange)> {
        Parse::tokens(this, within)
    }
}
