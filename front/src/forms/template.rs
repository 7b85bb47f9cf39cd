//! Reading what follows a backquote, in an expression, a pattern or `shared`.

use htdpc_runtime::data::reader::Notation;

use crate::expand::{Expander, Use};
use crate::names::Environment;
use crate::syntax::{Result, Syntax, SyntaxKind, blame};
use crate::tree::{self, Dialect, Kind};

pub type Template = tree::Template<Syntax>;
pub type Piece = tree::Piece<Syntax>;

/// The template of a `quasiquote` form. The teaching levels' does not look inside vectors.
pub fn parse(env: &Environment, form: Use, dialect: Dialect) -> Result<Template> {
    match form.parts {
        [syntax] => Parser { env, dialect }.template(syntax, 0),
        parts => Err(form.miscounted(form.span, "one part", parts)),
    }
}

/// The template as an expression.
pub fn expand(cx: &mut Expander, dialect: Dialect, template: Template) -> Kind {
    Kind::Quasiquote(dialect, Box::new(template.map(&mut |part| cx.expression(&part))))
}

struct Parser<'a> {
    env: &'a Environment,
    dialect: Dialect,
}

impl Parser<'_> {
    /// `depth` counts the inner backquotes that no comma has cancelled yet.
    fn template(&self, syntax: &Syntax, depth: usize) -> Result<Template> {
        match (&syntax.kind, syntax.items_and_tail()) {
            (_, (items @ [_, ..], None)) => self.list(items, depth),
            (_, (items @ [_, ..], Some(tail))) => {
                let pieces = self.pieces(items, depth)?;
                Ok(Template::List(pieces, Some(Box::new(self.template(tail, depth)?))))
            }
            (SyntaxKind::Vector(items), _) if self.dialect == Dialect::Scheme => {
                Ok(Template::Vector(self.pieces(items, depth)?))
            }
            (SyntaxKind::Notated(table @ Notation::Table(_), parts), _)
                if self.dialect == Dialect::Scheme =>
            {
                let mut pieces = Vec::new();
                for [key, value] in parts.as_chunks().0 {
                    pieces.extend(
                        [Template::Literal(key.clone()), self.template(value, depth)?]
                            .map(Piece::Item),
                    );
                }
                Ok(Template::Table(*table, pieces))
            }
            _ => match self.env.meaning(syntax) {
                Some(name @ ("unquote" | "unquote-splicing")) => {
                    let complaint = format!("{name} must begin a two-part form inside a list");
                    Err(blame("quasiquote", syntax.span, complaint))
                }
                _ => Ok(Template::Literal(syntax.clone())),
            },
        }
    }

    /// A list that ends in `unquote x` is one that ends in `. ,x`.
    fn list(&self, items: &[Syntax], depth: usize) -> Result<Template> {
        let [front @ .., mark, operand] = items else {
            return Ok(Template::List(self.pieces(items, depth)?, None));
        };
        let inner_depth = match (self.env.meaning(mark), depth) {
            (Some("unquote"), 0) if front.is_empty() => {
                return Ok(Template::Unquote(operand.clone()));
            }
            (Some("unquote"), 0) => {
                let tail = Box::new(Template::Unquote(operand.clone()));
                return Ok(Template::List(self.pieces(front, depth)?, Some(tail)));
            }
            (Some("unquote" | "unquote-splicing"), 1..) => depth - 1,
            (Some("quasiquote"), _) => depth + 1,
            _ => return Ok(Template::List(self.pieces(items, depth)?, None)),
        };
        let mut pieces = self.pieces(front, depth)?;
        pieces.extend([
            Piece::Item(Template::Literal(mark.clone())),
            self.piece(operand, inner_depth)?,
        ]);
        Ok(Template::List(pieces, None))
    }

    fn pieces(&self, items: &[Syntax], depth: usize) -> Result<Vec<Piece>> {
        items.iter().map(|item| self.piece(item, depth)).collect()
    }

    fn piece(&self, item: &Syntax, depth: usize) -> Result<Piece> {
        match item.as_list() {
            Some([mark, operand]) if depth == 0 && self.env.means(mark, "unquote-splicing") => {
                Ok(Piece::Splice(operand.clone()))
            }
            _ => Ok(Piece::Item(self.template(item, depth)?)),
        }
    }
}
