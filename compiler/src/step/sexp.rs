//! Expressions and values as they are shown: words, pictures and brackets.

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use htdpc_graphics::image::Image;
use htdpc_runtime::data::print::write_symbol;
use htdpc_runtime::data::terminal;

/// What stands for a picture where there is only text.
pub const PICTURE: &str = "#<image>";

/// A copy shares its parts with the original.
#[derive(Clone)]
pub enum Sexp {
    Word(Rc<str>),
    Lifted(Rc<Lifted>),
    Picture(Rc<Image>),
    List(Rc<List>),
    /// The part that a step changes.
    Marked(Rc<Sexp>),
}

/// The fresh name that a local definition gets as it moves to the top level.
pub struct Lifted {
    pub name: String,
    /// The number of its block, and its position there.
    pub rank: (usize, usize),
    /// The definition once it has its value, and the number of steps that were made by then.
    pub finished: OnceCell<(usize, Sexp)>,
}

pub struct List {
    pub brackets: Brackets,
    pub items: Vec<Sexp>,
    width: usize,
}

#[derive(Clone, Copy)]
pub struct Brackets(pub &'static str, pub &'static str);

impl Brackets {
    pub const ROUND: Brackets = Brackets("(", ")");
    pub const SQUARE: Brackets = Brackets("[", "]");

    pub fn around(self, items: impl IntoIterator<Item = Sexp>) -> Sexp {
        let items = Vec::from_iter(items);
        let punctuation = items.len().max(1) + 1;
        let width = items.iter().map(Sexp::width).fold(punctuation, usize::saturating_add);
        Sexp::List(Rc::new(List { brackets: self, items, width }))
    }
}

impl Sexp {
    pub fn word(text: &str) -> Sexp {
        Sexp::Word(text.into())
    }

    /// A name, with the bars that it may need to be read back.
    pub fn name(name: &str) -> Sexp {
        Sexp::word(&spell(name))
    }

    pub fn ellipsis() -> Sexp {
        Sexp::word("...")
    }

    pub fn list(items: impl IntoIterator<Item = Sexp>) -> Sexp {
        Brackets::ROUND.around(items)
    }

    pub fn form(keyword: &str, parts: impl IntoIterator<Item = Sexp>) -> Sexp {
        Sexp::list([Sexp::word(keyword)].into_iter().chain(parts))
    }

    pub fn marked(self) -> Sexp {
        Sexp::Marked(Rc::new(self))
    }

    /// The columns that it takes on one line.
    pub fn width(&self) -> usize {
        match self {
            Sexp::Word(text) => terminal::width(text),
            Sexp::Lifted(lifted) => terminal::width(&lifted.name),
            Sexp::Picture(_) => PICTURE.len(),
            Sexp::List(list) => list.width,
            Sexp::Marked(inner) => inner.width(),
        }
    }

    pub fn each_lifted(&self, visit: &mut impl FnMut(&Rc<Lifted>)) {
        match self {
            Sexp::Word(_) | Sexp::Picture(_) => {}
            Sexp::Lifted(lifted) => visit(lifted),
            Sexp::List(list) => list.items.iter().for_each(|item| item.each_lifted(visit)),
            Sexp::Marked(inner) => inner.each_lifted(visit),
        }
    }
}

pub fn spell(name: &str) -> String {
    let mut text = String::new();
    write_symbol(name, &mut text);
    text
}

/// Whether the two look the same.
impl PartialEq for Sexp {
    fn eq(&self, other: &Sexp) -> bool {
        match (self, other) {
            (Sexp::Word(a), Sexp::Word(b)) => a == b,
            (Sexp::Lifted(a), Sexp::Lifted(b)) => Rc::ptr_eq(a, b),
            (Sexp::Picture(a), Sexp::Picture(b)) => Rc::ptr_eq(a, b),
            (Sexp::List(a), Sexp::List(b)) => a.width == b.width && a.items == b.items,
            (Sexp::Marked(a), Sexp::Marked(b)) => a == b,
            _ => false,
        }
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Sexp::Word(text) => f.write_str(text),
            Sexp::Lifted(lifted) => f.write_str(&lifted.name),
            Sexp::Picture(_) => f.write_str(PICTURE),
            Sexp::Marked(inner) => inner.fmt(f),
            Sexp::List(list) => {
                f.write_str(list.brackets.0)?;
                for (position, item) in list.items.iter().enumerate() {
                    f.write_str(if position == 0 { "" } else { " " })?;
                    item.fmt(f)?;
                }
                f.write_str(list.brackets.1)
            }
        }
    }
}
