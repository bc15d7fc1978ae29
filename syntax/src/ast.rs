//! Typed views of the tree. Every part is optional, since the text may be half typed.

mod declarations;
mod strings;

use crate::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange};

pub trait AstNode: Sized {
    fn cast(node: SyntaxNode) -> Option<Self>;
    fn syntax(&self) -> &SyntaxNode;

    /// Never starts or ends with white space or a comment, except for the file's.
    fn range(&self) -> TextRange {
        self.syntax().text_range()
    }

    /// The first token of this kind directly under the node.
    fn token(&self, kind: SyntaxKind) -> Option<SyntaxToken> {
        token(self.syntax(), |found| found == kind)
    }
}

macro_rules! nodes {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $name(pub(crate) SyntaxNode);

        impl AstNode for $name {
            fn cast(node: SyntaxNode) -> Option<Self> {
                if node.kind() == SyntaxKind::$name { Some(Self(node)) } else { None }
            }

            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }
    )*};
}

macro_rules! choice {
    ($name:ident: $($variant:ident($node:ident)),*) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum $name { $($variant($node),)* }

        impl AstNode for $name {
            fn cast(node: SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $(SyntaxKind::$node => Some(Self::$variant($node(node))),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self { $(Self::$variant(node) => &node.0,)* }
            }
        }
    };
}

nodes! {
    File, Procedure, ParamList,
    /// A global, a parameter, a field, a declaration of `main`, or one variable of `local`, `delocal` or `iterate`.
    Decl,
    /// Exists only where there is at least one statement.
    Block,
    ArgList, UpdateStmt, SwapStmt, IfStmt, LoopStmt, IterateStmt,
    /// `call` or `uncall`.
    CallStmt,
    SkipStmt,
    /// `local` or `delocal`. They are separate statements of one block; the analysis pairs them.
    LocalStmt,
    /// A declaration of `main`, or an `ancilla` or `constant`.
    DeclStmt,
    /// `push` or `pop`.
    StackStmt,
    AssertStmt, ErrorStmt,
    /// `print`, `printf`, `show` or `write`.
    PrintStmt,
    ReadStmt, Literal,
    /// A variable with its indices and fields.
    Place,
    ParenExpr, UnaryExpr, BinaryExpr, CastExpr,
    /// `top`, `empty` or `size`.
    QueryExpr,
    ArrayExpr,
    /// `c ? a : b`
    ConditionalExpr,
    StructDef,
    /// A `#define` line. It may stand between procedures or between statements, and holds for the whole file.
    Define,
}

choice!(Stmt: Update(UpdateStmt), Swap(SwapStmt), If(IfStmt), Loop(LoopStmt), Iterate(IterateStmt),
    Call(CallStmt), Skip(SkipStmt), Local(LocalStmt), Decl(DeclStmt), Stack(StackStmt), Assert(AssertStmt),
    Error(ErrorStmt), Print(PrintStmt), Read(ReadStmt));

choice!(Expr: Literal(Literal), Place(Place), Paren(ParenExpr), Unary(UnaryExpr), Binary(BinaryExpr),
    Cast(CastExpr), Query(QueryExpr), Array(ArrayExpr), Conditional(ConditionalExpr));

/// Defines accessors for the first child, or all children, of a type.
macro_rules! children {
    ($($node:ident . $method:ident -> $count:ident $child:ident;)*) => {
        $(impl $node { children!(@$count $method $child); })*
    };
    (@one $method:ident $child:ident) => {
        pub fn $method(&self) -> Option<$child> {
            self.0.children().find_map($child::cast)
        }
    };
    (@all $method:ident $child:ident) => {
        pub fn $method(&self) -> impl Iterator<Item = $child> + use<> {
            self.0.children().filter_map($child::cast)
        }
    };
}

children! {
    File.globals -> all Decl;
    File.main_body -> one Block;
    File.procedures -> all Procedure;
    StructDef.fields -> all Decl;
    Define.value -> one Expr;
    Procedure.param_list -> one ParamList;
    Procedure.body -> one Block;
    ParamList.params -> all Decl;
    Decl.value -> one Expr;
    Block.statements -> all Stmt;
    ArgList.arguments -> all Expr;
    UpdateStmt.target -> one Place;
    SwapStmt.places -> all Place;
    IterateStmt.counter -> one Decl;
    IterateStmt.body -> one Block;
    CallStmt.arg_list -> one ArgList;
    LocalStmt.declarations -> all Decl;
    DeclStmt.declaration -> one Decl;
    DeclStmt.declarations -> all Decl;
    StackStmt.arg_list -> one ArgList;
    AssertStmt.condition -> one Expr;
    ErrorStmt.arg_list -> one ArgList;
    PrintStmt.arg_list -> one ArgList;
    PrintStmt.written -> one Expr;
    ReadStmt.target -> one Place;
    Place.indices -> all Expr;
    ParenExpr.inner -> one Expr;
    UnaryExpr.operand -> one Expr;
    BinaryExpr.operands -> all Expr;
    CastExpr.operand -> one Expr;
    QueryExpr.operand -> one Expr;
    ArrayExpr.items -> all Expr;
    ConditionalExpr.parts -> all Expr;
}

/// The parts of `if … then … else … fi …` or `from … do … loop … until …`.
#[derive(Debug, Default)]
pub struct Compound {
    pub opening: Option<Expr>,
    pub first: Option<Block>,
    pub second: Option<Block>,
    pub closing: Option<Expr>,
}

impl IfStmt {
    pub fn parts(&self) -> Compound {
        compound(&self.0)
    }
}

impl LoopStmt {
    pub fn parts(&self) -> Compound {
        compound(&self.0)
    }
}

fn compound(node: &SyntaxNode) -> Compound {
    let mut parts = Compound::default();
    let mut in_second = false;
    let mut closed = false;
    for child in node.children_with_tokens() {
        match (child.kind(), child.into_node()) {
            (SyntaxKind::ElseKw | SyntaxKind::LoopKw, _) => in_second = true,
            (SyntaxKind::FiKw | SyntaxKind::UntilKw, _) => closed = true,
            (SyntaxKind::Block, Some(block)) if in_second => parts.second = Some(Block(block)),
            (SyntaxKind::Block, Some(block)) => parts.first = Some(Block(block)),
            (SyntaxKind::Error, _) | (_, None) => {}
            (_, Some(condition)) if closed => parts.closing = Expr::cast(condition),
            (_, Some(condition)) => parts.opening = Expr::cast(condition),
        }
    }
    parts
}

impl Procedure {
    pub fn name(&self) -> Option<SyntaxToken> {
        self.token(SyntaxKind::Ident)
    }
}

impl Stmt {
    /// The kind of the first token, which tells `call` from `uncall`, `push` from `pop` and so on.
    pub fn keyword(&self) -> SyntaxKind {
        lead(self.syntax())
    }
}

impl UpdateStmt {
    pub fn operator(&self) -> Option<SyntaxToken> {
        token(&self.0, |kind| !kind.is_trivia())
    }

    pub fn value(&self) -> Option<Expr> {
        self.0.children().skip(1).find_map(Expr::cast)
    }
}

impl IterateStmt {
    pub fn step(&self) -> Option<Expr> {
        expression_after(&self.0, SyntaxKind::ByKw)
    }

    pub fn last(&self) -> Option<Expr> {
        expression_after(&self.0, SyntaxKind::ToKw)
    }
}

impl CallStmt {
    pub fn name(&self) -> Option<SyntaxToken> {
        self.token(SyntaxKind::Ident)
    }
}

impl Literal {
    pub fn kind(&self) -> SyntaxKind {
        lead(&self.0)
    }

    /// The text that a string literal stands for. An unknown escape stands for itself.
    pub fn string(&self) -> Option<String> {
        let token = self.token(SyntaxKind::String)?;
        let mut characters = token.text().chars().skip(1);
        let mut text = String::new();
        while let Some(character) = characters.next() {
            match character {
                '"' => break,
                '\\' => match characters.next() {
                    Some('n') => text.push('\n'),
                    Some('t') => text.push('\t'),
                    Some('r') => text.push('\r'),
                    Some(quoted @ ('\\' | '"' | '\'')) => text.push(quoted),
                    Some(other) => text.extend(['\\', other]),
                    None => text.push('\\'),
                },
                _ => text.push(character),
            }
        }
        Some(text)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selector {
    Index(Expr),
    /// The name after a `.`, if it has been typed.
    Field(Option<SyntaxToken>),
}

impl Expr {
    /// Whether it needs brackets to be the operand of any operator.
    pub fn is_compound(&self) -> bool {
        matches!(self, Expr::Binary(_) | Expr::Conditional(_))
    }
}

impl Place {
    pub fn name(&self) -> Option<SyntaxToken> {
        self.0.first_token()
    }

    /// What follows the name, in order.
    pub fn selectors(&self) -> Vec<Selector> {
        let mut selectors = Vec::new();
        for child in self.0.children_with_tokens().skip(1) {
            match child {
                rowan::NodeOrToken::Node(index) => selectors.extend(Expr::cast(index).map(Selector::Index)),
                rowan::NodeOrToken::Token(dot) if dot.kind() == SyntaxKind::Dot => {
                    selectors.push(Selector::Field(None));
                }
                rowan::NodeOrToken::Token(name) => {
                    if let (SyntaxKind::Ident, Some(Selector::Field(field))) =
                        (name.kind(), selectors.last_mut())
                    {
                        *field = Some(name);
                    }
                }
            }
        }
        selectors
    }
}

impl UnaryExpr {
    pub fn operator(&self) -> SyntaxKind {
        lead(&self.0)
    }
}

impl BinaryExpr {
    pub fn operator(&self) -> SyntaxKind {
        let mut kinds = self.0.green().children().filter_map(|child| child.into_token()).map(kind_of);
        kinds.find(|kind| !kind.is_trivia()).unwrap_or(SyntaxKind::Error)
    }
}

impl CastExpr {
    pub fn type_keyword(&self) -> Option<SyntaxToken> {
        token(&self.0, SyntaxKind::is_type)
    }
}

impl QueryExpr {
    pub fn keyword(&self) -> SyntaxKind {
        lead(&self.0)
    }
}

fn token(node: &SyntaxNode, wanted: impl Fn(SyntaxKind) -> bool) -> Option<SyntaxToken> {
    node.children_with_tokens().filter_map(|child| child.into_token()).find(|token| wanted(token.kind()))
}

fn expression_after(node: &SyntaxNode, keyword: SyntaxKind) -> Option<Expr> {
    let mut rest = node.children_with_tokens().skip_while(|child| child.kind() != keyword).skip(1);
    rest.find(|child| !child.kind().is_trivia())?.into_node().and_then(Expr::cast)
}

/// Reads the green tree, which allocates nothing.
fn lead(node: &SyntaxNode) -> SyntaxKind {
    let mut green = node.green();
    loop {
        match green.children().next() {
            Some(rowan::NodeOrToken::Token(token)) => return kind_of(token),
            Some(rowan::NodeOrToken::Node(child)) => green = child,
            None => return SyntaxKind::Error,
        }
    }
}

pub(crate) fn kind_of(token: &rowan::GreenTokenData) -> SyntaxKind {
    <crate::kind::Janus as rowan::Language>::kind_from_raw(token.kind())
}
