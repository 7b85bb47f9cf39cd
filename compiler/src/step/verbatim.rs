//! The text of a form that the stepper does not look into, with gaps for its variables.

use htdpc_runtime::data::reader::{self, Datum, DatumKind};
use htdpc_runtime::data::source::Span;

use super::sexp::{Brackets, PICTURE, Sexp};

pub enum Verbatim {
    Fixed(Sexp),
    /// The position of a variable among the term's parts.
    Gap(usize),
    List(Brackets, Vec<Verbatim>),
}

/// Gives the gap, if any, for a name that starts at this offset in the file.
type Gaps<'a> = &'a mut dyn FnMut(&str, u32) -> Option<usize>;

impl Verbatim {
    pub fn read(text: Option<&str>, span: Span, gaps: Gaps) -> Verbatim {
        let text = text.unwrap_or("...");
        match reader::read_all(text, span.file, reader::Options::TEACHING).as_deref() {
            Ok([datum]) => Verbatim::of(datum, text, span.start, gaps),
            _ => Verbatim::Fixed(Sexp::word(text)),
        }
    }

    fn of(datum: &Datum, text: &str, offset: u32, gaps: Gaps) -> Verbatim {
        let written = &text[datum.span.start as usize..datum.span.end as usize];
        match &datum.kind {
            DatumKind::Symbol(name) => match gaps(name, offset + datum.span.start) {
                Some(position) => Verbatim::Gap(position),
                None => Verbatim::Fixed(Sexp::name(name)),
            },
            DatumKind::List(items) if !written.starts_with('\'') => {
                let is_square = written.starts_with('[');
                let items = items.iter().map(|item| Verbatim::of(item, text, offset, gaps));
                let brackets = if is_square { Brackets::SQUARE } else { Brackets::ROUND };
                Verbatim::List(brackets, items.collect())
            }
            DatumKind::Picture(_) => Verbatim::Fixed(Sexp::word(PICTURE)),
            _ => Verbatim::Fixed(Sexp::word(written)),
        }
    }

    pub fn fill(&self, parts: &[Sexp]) -> Sexp {
        match self {
            Verbatim::Fixed(sexp) => sexp.clone(),
            Verbatim::Gap(position) => parts[*position].clone(),
            Verbatim::List(brackets, items) => {
                brackets.around(items.iter().map(|it| it.fill(parts)))
            }
        }
    }
}
