//! Syntax objects: the reader's data, with the scopes that decide what their names mean.

mod errors;
mod formals;
mod scopes;

use std::rc::Rc;

use htdpc_runtime::data::number::Number;
use htdpc_runtime::data::reader::{Datum, DatumKind, Notation, Picture};
use htdpc_runtime::data::source::Span;

pub(crate) use errors::{Result, blame, describe, is_unsupported, unsupported};
pub(crate) use formals::Formals;
pub(crate) use scopes::{Home, Introduction, ModuleId, Scopes};

pub type Name = Rc<str>;

/// A copy shares its parts with the original, so a macro moves what it is given at no cost.
#[derive(Clone, Debug)]
pub struct Syntax {
    pub kind: SyntaxKind,
    pub span: Span,
    pub(crate) scopes: Scopes,
    /// How many parts there are in all, counting a shared one each time that it occurs.
    size: u32,
    depth: u32,
}

#[derive(Clone, Debug)]
pub enum SyntaxKind {
    Symbol(Name),
    /// `#:name`.
    Keyword(Name),
    Boolean(bool),
    Number(Rc<Number>),
    Character(char),
    String(Rc<str>),
    Picture(Rc<Picture>),
    List(Rc<[Syntax]>),
    /// At least one item, and then the tail, which is not a list.
    Dotted(Rc<[Syntax]>),
    Vector(Rc<[Syntax]>),
    Box(Rc<Syntax>),
    /// A byte string, a regular expression or a hash table, with the parts that [`Notation`] lists.
    Notated(Notation, Rc<[Syntax]>),
}

impl Syntax {
    pub(crate) fn new(kind: SyntaxKind, span: Span, scopes: Scopes) -> Syntax {
        let mut syntax = Syntax { kind, span, scopes, size: 1, depth: 0 };
        (syntax.size, syntax.depth) = syntax.parts().iter().fold((1, 0), |(size, depth), part| {
            (part.size.saturating_add(size), (part.depth + 1).max(depth))
        });
        syntax
    }

    pub(crate) fn from_datum(datum: &Datum, scopes: Scopes) -> Syntax {
        let convert = |datum| Syntax::from_datum(datum, scopes);
        let kind = match &datum.kind {
            kind if let Some((notation, parts)) = kind.as_notated() => {
                SyntaxKind::Notated(notation, parts.iter().map(convert).collect())
            }
            DatumKind::Symbol(name) => SyntaxKind::Symbol(name.clone()),
            DatumKind::Keyword(name) => SyntaxKind::Keyword(name.clone()),
            DatumKind::Boolean(truth) => SyntaxKind::Boolean(*truth),
            DatumKind::Number(number) => SyntaxKind::Number(Rc::new(number.clone())),
            DatumKind::Character(character) => SyntaxKind::Character(*character),
            DatumKind::String(text) => SyntaxKind::String(text.as_str().into()),
            DatumKind::Picture(picture) => SyntaxKind::Picture(picture.clone()),
            DatumKind::List(items) => SyntaxKind::List(items.iter().map(convert).collect()),
            DatumKind::Dotted(items, tail) => {
                SyntaxKind::Dotted(items.iter().chain([&**tail]).map(convert).collect())
            }
            DatumKind::Vector(items) => SyntaxKind::Vector(items.iter().map(convert).collect()),
            DatumKind::Box(contents) => SyntaxKind::Box(Rc::new(convert(contents))),
        };
        Syntax::new(kind, datum.span, scopes)
    }

    /// The items, followed by whatever comes after the dot.
    pub(crate) fn list(
        mut items: Vec<Syntax>,
        tail: Option<Syntax>,
        span: Span,
        scopes: Scopes,
    ) -> Syntax {
        let kind = match tail {
            None => SyntaxKind::List,
            Some(tail) if items.is_empty() => return tail,
            Some(Syntax { kind: SyntaxKind::List(more), .. }) => {
                items.extend_from_slice(&more);
                SyntaxKind::List
            }
            Some(Syntax { kind: SyntaxKind::Dotted(more), .. }) => {
                items.extend_from_slice(&more);
                SyntaxKind::Dotted
            }
            Some(tail) => {
                items.push(tail);
                SyntaxKind::Dotted
            }
        };
        Syntax::new(kind(items.into()), span, scopes)
    }

    pub fn as_symbol(&self) -> Option<&str> {
        match &self.kind {
            SyntaxKind::Symbol(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_keyword(&self) -> Option<&Name> {
        match &self.kind {
            SyntaxKind::Keyword(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_string(&self) -> Option<&str> {
        match &self.kind {
            SyntaxKind::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_list(&self) -> Option<&[Syntax]> {
        match &self.kind {
            SyntaxKind::List(items) => Some(items),
            _ => None,
        }
    }

    pub(crate) fn identifier(&self) -> Option<Identifier> {
        let SyntaxKind::Symbol(name) = &self.kind else { return None };
        Some(Identifier { name: name.clone(), span: self.span, scopes: self.scopes })
    }

    /// The items of a list, and what follows its dot. Anything else is all tail.
    pub fn items_and_tail(&self) -> (&[Syntax], Option<&Syntax>) {
        match &self.kind {
            SyntaxKind::List(items) => (items, None),
            SyntaxKind::Dotted(parts) => (&parts[..parts.len() - 1], parts.last()),
            _ => (&[], Some(self)),
        }
    }

    /// The first item of a list, or else the syntax itself.
    pub(crate) fn head(&self) -> &Syntax {
        self.items_and_tail().0.first().unwrap_or(self)
    }

    /// What it holds directly.
    pub fn parts(&self) -> &[Syntax] {
        match &self.kind {
            SyntaxKind::List(parts)
            | SyntaxKind::Dotted(parts)
            | SyntaxKind::Vector(parts)
            | SyntaxKind::Notated(_, parts) => parts,
            SyntaxKind::Box(contents) => std::slice::from_ref(contents),
            _ => &[],
        }
    }

    /// This and all that it holds, in the order in which they are written.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Syntax> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|it| pending.extend(it.parts().iter().rev()))
        })
    }

    /// A copy in which each part has the scopes that `change` makes of its own.
    pub(crate) fn with_scopes(&self, change: &mut impl FnMut(Scopes) -> Scopes) -> Syntax {
        let mut parts = || self.parts().iter().map(|part| part.with_scopes(change)).collect();
        let kind = match &self.kind {
            SyntaxKind::List(_) => SyntaxKind::List(parts()),
            SyntaxKind::Dotted(_) => SyntaxKind::Dotted(parts()),
            SyntaxKind::Vector(_) => SyntaxKind::Vector(parts()),
            SyntaxKind::Box(contents) => SyntaxKind::Box(Rc::new(contents.with_scopes(change))),
            atom => atom.clone(),
        };
        Syntax { kind, scopes: change(self.scopes), ..*self }
    }

    pub(crate) fn size(&self) -> usize {
        self.size as usize
    }

    pub(crate) fn depth(&self) -> usize {
        self.depth as usize
    }

    /// Whether the two would be `equal?` under a quote.
    pub(crate) fn is_same_datum(&self, other: &Syntax) -> bool {
        use SyntaxKind::*;
        match (&self.kind, &other.kind) {
            (Symbol(a), Symbol(b)) | (Keyword(a), Keyword(b)) | (String(a), String(b)) => a == b,
            (Boolean(a), Boolean(b)) => a == b,
            (Number(a), Number(b)) => a == b,
            (Character(a), Character(b)) => a == b,
            (Picture(a), Picture(b)) => a == b,
            (Notated(a, _), Notated(b, _)) if a != b => false,
            (List(a), List(b))
            | (Dotted(a), Dotted(b))
            | (Vector(a), Vector(b))
            | (Notated(_, a), Notated(_, b)) => {
                a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| a.is_same_datum(b))
            }
            (Box(a), Box(b)) => a.is_same_datum(b),
            _ => false,
        }
    }
}

/// A name, with its place and its scopes.
#[derive(Clone, Debug)]
pub(crate) struct Identifier {
    pub name: Name,
    pub span: Span,
    pub scopes: Scopes,
}

/// What a binding is filed under. One identifier can bind another only if they have the same key.
pub(crate) type Key = (Name, Scopes);

impl Identifier {
    pub fn key(&self) -> Key {
        (self.name.clone(), self.scopes)
    }

    pub fn to_syntax(&self) -> Syntax {
        Syntax::new(SyntaxKind::Symbol(self.name.clone()), self.span, self.scopes)
    }

    /// Another name, as if it were written where this one is.
    pub fn renamed(&self, name: impl Into<Name>) -> Identifier {
        Identifier { name: name.into(), ..*self }
    }
}

impl std::fmt::Display for Identifier {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}
