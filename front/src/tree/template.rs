//! What follows a backquote, in an expression, a pattern or `shared`.

use htdpc_runtime::data::reader::Notation;

use crate::syntax::Syntax;

/// `T` is what stands after a comma.
#[derive(Clone, Debug)]
pub enum Template<T> {
    Literal(Syntax),
    Unquote(T),
    /// The pieces, and what follows the dot.
    List(Vec<Piece<T>>, Option<Box<Template<T>>>),
    Vector(Vec<Piece<T>>),
    /// A hash table: each key, and then its value. Nothing is spliced.
    Table(Notation, Vec<Piece<T>>),
}

#[derive(Clone, Debug)]
pub enum Piece<T> {
    Item(Template<T>),
    Splice(T),
}

impl<T> Template<T> {
    /// Converts what is unquoted, from left to right.
    pub fn map<U>(self, convert: &mut impl FnMut(T) -> U) -> Template<U> {
        let mut all = |pieces: Vec<Piece<T>>| {
            let piece = |piece| match piece {
                Piece::Item(item) => Piece::Item(Template::map(item, convert)),
                Piece::Splice(list) => Piece::Splice(convert(list)),
            };
            pieces.into_iter().map(piece).collect()
        };
        match self {
            Template::Literal(datum) => Template::Literal(datum),
            Template::Unquote(part) => Template::Unquote(convert(part)),
            Template::List(pieces, tail) => {
                Template::List(all(pieces), tail.map(|tail| Box::new(tail.map(convert))))
            }
            Template::Vector(pieces) => Template::Vector(all(pieces)),
            Template::Table(notation, pieces) => Template::Table(notation, all(pieces)),
        }
    }

    /// Visits what is unquoted, from left to right.
    pub fn each_unquoted<'a>(&'a self, visit: &mut impl FnMut(&'a T)) {
        let (pieces, tail) = match self {
            Template::Literal(_) => return,
            Template::Unquote(part) => return visit(part),
            Template::List(pieces, tail) => (pieces, tail.as_deref()),
            Template::Vector(pieces) | Template::Table(_, pieces) => (pieces, None),
        };
        for piece in pieces {
            match piece {
                Piece::Item(item) => item.each_unquoted(visit),
                Piece::Splice(list) => visit(list),
            }
        }
        tail.into_iter().for_each(|tail| tail.each_unquoted(visit));
    }
}
