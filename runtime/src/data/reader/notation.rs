//! Byte strings, regular expressions and hash tables, as the reader gives them.
//!
//! [`DatumKind`] is closed, so each is a box around `(prefix . (part ...))`. No text reads as that,
//! since the reader always joins a list after a dot to the items before it.

use super::{Datum, DatumKind};
use crate::data::equivalence::Equivalence;
use crate::data::regexp::Dialect;
use crate::data::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// One part: a string with a Latin-1 character for each byte.
    Bytes,
    /// One part: the pattern, which is well formed.
    Regexp(Dialect),
    /// The parts are each key followed by its value.
    Table(Equivalence),
    /// One part: a file's name. No text reads as this, but a macro can write it.
    Path,
}

const PREFIXES: [(&str, Notation); 8] = [
    ("#", Notation::Bytes),
    ("#rx", Notation::Regexp(Dialect { perl: false, bytes: false })),
    ("#px", Notation::Regexp(Dialect { perl: true, bytes: false })),
    ("#rx#", Notation::Regexp(Dialect { perl: false, bytes: true })),
    ("#px#", Notation::Regexp(Dialect { perl: true, bytes: true })),
    ("#hash", Notation::Table(Equivalence::Equal)),
    ("#hasheq", Notation::Table(Equivalence::Eq)),
    ("#hasheqv", Notation::Table(Equivalence::Eqv)),
];

impl Notation {
    /// What is written before the opening quote or bracket.
    pub fn prefix(self) -> &'static str {
        PREFIXES.iter().find(|(_, it)| *it == self).map_or("#", |(prefix, _)| prefix)
    }

    pub(super) fn with_prefix(prefix: &str) -> Option<Notation> {
        PREFIXES.iter().find(|(it, _)| *it == prefix).map(|&(_, notation)| notation)
    }

    pub(super) fn is_of_bytes(self) -> bool {
        matches!(self, Notation::Bytes | Notation::Regexp(Dialect { bytes: true, .. }))
    }

    pub(super) fn datum(self, parts: Vec<Datum>, span: Span) -> DatumKind {
        let at = |kind| Datum { kind, span };
        let prefix = vec![at(DatumKind::Symbol(self.prefix().into()))];
        DatumKind::Box(Box::new(at(DatumKind::Dotted(
            prefix,
            Box::new(at(DatumKind::List(parts))),
        ))))
    }
}

impl DatumKind {
    /// The notation and the parts, if this box stands for one of those literals.
    pub fn as_notated(&self) -> Option<(Notation, &[Datum])> {
        let DatumKind::Box(contents) = self else { return None };
        let DatumKind::Dotted(prefix, parts) = &contents.kind else { return None };
        let parts = parts.as_list()?;
        Some((Notation::with_prefix(prefix.first()?.as_symbol()?)?, parts))
    }
}
