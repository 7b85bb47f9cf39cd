//! Quoted data.

use htdpc_runtime::data::equivalence::Equivalence;
use htdpc_runtime::data::number::Number;
use htdpc_runtime::data::reader::{Notation, Picture};
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{Constant, ConstantId};

use super::{Lowerer, build};
use crate::core::Expr;
use crate::syntax::{Syntax, SyntaxKind};

impl Lowerer {
    /// The value of `datum` under a quote.
    pub(super) fn quoted(&mut self, datum: &Syntax) -> Expr {
        let value = self.datum(datum);
        let has_picture =
            || datum.descendants().any(|it| matches!(it.kind, SyntaxKind::Picture(_)));
        if matches!(value, Expr::Constant(_)) || has_picture() {
            value
        } else {
            self.made_once(value)
        }
    }

    fn datum(&mut self, datum: &Syntax) -> Expr {
        match &datum.kind {
            SyntaxKind::Boolean(truth) => build::boolean(*truth),
            SyntaxKind::Number(number) => self.out.number(number),
            SyntaxKind::Character(character) => self.out.constant(Constant::Character(*character)),
            SyntaxKind::String(text) => self.out.string(text),
            SyntaxKind::Symbol(name) => self.out.symbol(name),
            SyntaxKind::Keyword(name) => build::primitive("%keyword", [self.out.string(name)]),
            SyntaxKind::List(_) | SyntaxKind::Dotted(_) => {
                let (items, tail) = datum.items_and_tail();
                let items = self.all_quoted(items);
                let tail = tail.map_or(build::EMPTY, |tail| self.datum(tail));
                self.literal_list(datum.span, items, tail)
            }
            SyntaxKind::Vector(items) => {
                let items = self.all_quoted(items);
                match constant_ids(&items) {
                    Some(ids) => self.out.constant(Constant::Vector(ids)),
                    None => build::primitive("vector", items),
                }
            }
            SyntaxKind::Box(contents) => match self.datum(contents) {
                Expr::Constant(id) => self.out.constant(Constant::Box(id)),
                contents => build::primitive("box", [contents]),
            },
            SyntaxKind::Picture(picture) => self.picture(datum.span, picture),
            SyntaxKind::Notated(notation, parts) => {
                let parts = self.all_quoted(parts);
                self.notated(datum.span, *notation, parts)
            }
        }
    }

    pub(super) fn notated(&mut self, span: Span, notation: Notation, mut parts: Vec<Expr>) -> Expr {
        let maker = match notation {
            Notation::Bytes => "%bytes-literal",
            Notation::Path => "string->path",
            Notation::Regexp(dialect) => {
                parts.extend([dialect.perl, dialect.bytes].map(build::boolean));
                "%regexp-literal"
            }
            Notation::Table(Equivalence::Equal) => "hash",
            Notation::Table(Equivalence::Eqv) => "hasheqv",
            Notation::Table(Equivalence::Eq) => "hasheq",
        };
        self.library_call(span, maker, parts)
    }

    fn all_quoted(&mut self, items: &[Syntax]) -> Vec<Expr> {
        items.iter().map(|item| self.datum(item)).collect()
    }

    /// The items followed by `tail`, as one constant if they are all constants.
    pub(super) fn literal_list(&mut self, span: Span, mut items: Vec<Expr>, tail: Expr) -> Expr {
        match (constant_ids(&items), tail) {
            (_, tail) if items.is_empty() => tail,
            (Some(ids), Expr::Constant(tail)) => self.out.constant(Constant::List(ids, tail)),
            (_, tail) => {
                items.push(tail);
                self.library_call(span, "list*", items)
            }
        }
    }

    fn picture(&mut self, span: Span, picture: &Picture) -> Expr {
        let (Picture::Bitmap { contents, .. } | Picture::Drawing(contents)) = picture;
        let contents = self.out.constant(Constant::Bytes(contents.clone()));
        match *picture {
            Picture::Bitmap { scale, .. } => {
                let scale = self.out.number(&Number::from(scale));
                self.library_call(span, "%pasted-bitmap", [contents, scale])
            }
            Picture::Drawing(_) => self.library_call(span, "%pasted-drawing", [contents]),
        }
    }

    /// Whether `subject` is `equal?` to the quoted `datum`.
    pub(super) fn equals_literal(&mut self, subject: Expr, datum: &Syntax) -> Expr {
        let is_one_word = match &datum.kind {
            SyntaxKind::Boolean(_) | SyntaxKind::Character(_) | SyntaxKind::Symbol(_) => true,
            SyntaxKind::Number(number) => number.as_i64().is_some_and(|n| i32::try_from(n).is_ok()),
            SyntaxKind::List(items) => items.is_empty(),
            _ => false,
        };
        build::primitive(if is_one_word { "eq?" } else { "equal?" }, [subject, self.quoted(datum)])
    }
}

fn constant_ids(expressions: &[Expr]) -> Option<Vec<ConstantId>> {
    let id = |expression: &Expr| match *expression {
        Expr::Constant(id) => Some(id),
        _ => None,
    };
    expressions.iter().map(id).collect()
}
