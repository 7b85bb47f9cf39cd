//! Backquotes.

use htdpc_runtime::data::source::Span;

use super::{Lowerer, build};
use crate::core::Expr;
use crate::tree::{self, Dialect};

type Template = tree::Template<tree::Expr>;
type Piece = tree::Piece<tree::Expr>;

impl Lowerer {
    pub(super) fn template(&mut self, span: Span, dialect: Dialect, template: &Template) -> Expr {
        match template {
            Template::Literal(datum) => self.quoted(datum),
            Template::Unquote(expr) => self.expression(expr),
            Template::List(pieces, tail) => self.pieces(span, dialect, pieces, tail.as_deref()),
            Template::Vector(pieces) => {
                let items = self.pieces(span, dialect, pieces, None);
                self.library_call(span, "list->vector", [items])
            }
            Template::Table(notation, pieces) => {
                let parts = pieces.iter().map(|piece| match piece {
                    Piece::Item(part) => self.template(span, dialect, part),
                    Piece::Splice(part) => self.expression(part),
                });
                let parts = parts.collect();
                self.notated(span, *notation, parts)
            }
        }
    }

    /// One flat call of `append`, however many pieces there are.
    fn pieces(
        &mut self,
        span: Span,
        dialect: Dialect,
        pieces: &[Piece],
        tail: Option<&Template>,
    ) -> Expr {
        let (mut lists, mut items) = (Vec::new(), Vec::new());
        for piece in pieces {
            match piece {
                Piece::Item(template) => items.push(self.template(span, dialect, template)),
                Piece::Splice(list) => {
                    if !items.is_empty() {
                        lists.push(build::primitive("list", std::mem::take(&mut items)));
                    }
                    lists.push(self.expression(list));
                }
            }
        }
        match (dialect, tail.map(|tail| self.template(span, dialect, tail))) {
            (Dialect::Scheme, None) if items.is_empty() && !lists.is_empty() => {}
            (Dialect::Scheme, tail) => {
                lists.push(self.literal_list(span, items, tail.unwrap_or(build::EMPTY)))
            }
            (Dialect::Teaching, None) => lists.push(build::primitive("list", items)),
            (Dialect::Teaching, Some(tail)) => match items.pop() {
                Some(last) => {
                    let end = self.library_call(span, "ASL:cons", [last, tail]);
                    lists.extend([build::primitive("list", items), end]);
                }
                None => lists.push(tail),
            },
        }
        match <[Expr; 1]>::try_from(lists) {
            Ok([only]) => only,
            Err(lists) => self.library_call(span, "append", lists),
        }
    }
}
