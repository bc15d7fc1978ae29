//! Declarations, structs and `#define` lines.

use super::{AstNode, Decl, Define, Expr, StructDef, lead, token};
use crate::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange, limits};

/// In a list such as `constant int[2] lo, hi`, the qualifier, the type and its sizes belong to every name.
impl Decl {
    pub fn name(&self) -> Option<SyntaxToken> {
        self.token(SyntaxKind::Ident)
    }

    /// `ancilla` or `constant`.
    pub fn qualifier(&self) -> Option<SyntaxKind> {
        let first = lead(&self.typed().0);
        if matches!(first, SyntaxKind::AncillaKw | SyntaxKind::ConstantKw) { Some(first) } else { None }
    }

    /// A keyword, or a [`SyntaxKind::TypeName`].
    pub fn type_keyword(&self) -> Option<SyntaxToken> {
        token(&self.typed().0, SyntaxKind::is_type)
    }

    /// The size in each pair of brackets, where there is one. Those after the name fill any empty ones after
    /// the type, and the rest follow: `int[][2] a[3][4]` has the sizes 3, 2 and 4.
    pub fn sizes(&self) -> impl Iterator<Item = Option<Expr>> + use<> {
        let mut sizes: Vec<Option<Expr>> = self.typed().dimensions_of_type().into_iter().map(size).collect();
        let name = self.declarator().start();
        let mut own =
            dimensions(&self.0).filter(move |dimension| dimension.text_range().start() >= name).map(size);
        for open in sizes.iter_mut().filter(|size| size.is_none()) {
            *open = own.next().flatten();
        }
        sizes.into_iter().chain(own)
    }

    /// `int` or `Point[3]`: what a declaration of its own would have before the name.
    pub fn type_text(&self) -> String {
        let mut text = self.type_keyword().map_or("int".to_owned(), |keyword| keyword.to_string());
        for dimension in self.typed().dimensions_of_type() {
            text += &dimension.to_string();
        }
        text
    }

    /// From the name to the end.
    pub fn declarator(&self) -> TextRange {
        let start = self.name().map_or(self.range().end(), |name| name.text_range().start());
        TextRange::new(start, self.range().end())
    }

    /// Whether its type is written before an earlier name of its list.
    pub fn shares_type(&self) -> bool {
        self.earlier_sharer().is_some()
    }

    fn earlier_sharer(&self) -> Option<Decl> {
        if lead(&self.0) != SyntaxKind::Ident {
            return None;
        }
        let mut before = self.0.siblings_with_tokens(rowan::Direction::Prev).skip(1);
        if before.find(|sibling| !sibling.kind().is_trivia())?.kind() != SyntaxKind::Comma {
            return None;
        }
        Decl::cast(self.0.prev_sibling()?)
    }

    /// The declaration that has this one's type.
    fn typed(&self) -> Decl {
        let earlier = std::iter::successors(Some(self.clone()), Decl::earlier_sharer);
        earlier.take(limits::SHARING_NAMES).last().unwrap_or_else(|| self.clone())
    }

    fn dimensions_of_type(&self) -> Vec<SyntaxNode> {
        let name = self.declarator().start();
        dimensions(&self.0).take_while(|dimension| dimension.text_range().end() <= name).collect()
    }
}

impl StructDef {
    pub fn name(&self) -> Option<SyntaxToken> {
        self.token(SyntaxKind::Ident)
    }
}

impl Define {
    pub fn name(&self) -> Option<SyntaxToken> {
        self.token(SyntaxKind::Ident)
    }

    /// The type that it names, where that is plain from the text. A lone name is its value, even if it is a type's.
    pub fn type_keyword(&self) -> Option<SyntaxToken> {
        token(&self.0, SyntaxKind::is_type)
    }

    pub fn sizes(&self) -> impl Iterator<Item = Option<Expr>> + use<> {
        dimensions(&self.0).map(size)
    }
}

fn dimensions(node: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> + use<> {
    node.children().filter(|child| child.kind() == SyntaxKind::Dimension)
}

fn size(dimension: SyntaxNode) -> Option<Expr> {
    dimension.children().find_map(Expr::cast)
}
