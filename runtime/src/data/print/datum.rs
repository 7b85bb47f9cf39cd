//! Values in the notation that `read` accepts: `(1 "a" #(2))`.

use super::page::Page;
use super::printer::{Notation, Printer, Task};
use super::structure::prefab_key;
use super::write_symbol;
use crate::Value;
use crate::data::equivalence::Equivalence;
use crate::data::hash_table::HashTable;
use crate::data::shape::Shape;
use crate::data::tables::Tables;
use crate::memory::value::Pair;

const ABBREVIATIONS: [(&str, &str); 8] = [
    ("quote", "'"),
    ("quasiquote", "`"),
    ("unquote", ","),
    ("unquote-splicing", ",@"),
    ("syntax", "#'"),
    ("quasisyntax", "#`"),
    ("unsyntax", "#,"),
    ("unsyntax-splicing", "#,@"),
];

/// Whether a value gets a label such as `#0=` when it occurs twice in a cyclic one.
pub fn can_be_labelled(value: Value, tables: &Tables) -> bool {
    !matches!(value.shape(tables), Shape::Atom)
}

/// The name that `hash`, `make-hash` and `#hash` have in common for this kind of table.
pub fn table_name(table: HashTable) -> &'static str {
    match table.flavor().equivalence {
        Equivalence::Eq => "hasheq",
        Equivalence::Eqv => "hasheqv",
        Equivalence::Equal => "hash",
    }
}

impl Printer<'_> {
    pub fn datum(&mut self, value: Value, notation: Notation, page: &mut Page) {
        let part = |value| Task::Value(value, notation);
        match self.shape(value) {
            Shape::Pair(pair) => match self.abbreviation(pair, notation) {
                Some((prefix, quoted)) => {
                    page.push(prefix);
                    self.plan([part(quoted)]);
                }
                None => {
                    page.open();
                    self.plan([part(pair.first()), Task::Rest(pair.rest(), notation), Task::Close]);
                }
            },
            Shape::Vector(vector) => {
                page.push("#");
                page.open();
                self.plan([Task::Fields(vector, 1, vector.len(), notation), Task::Close]);
                self.plan(vector.fields().take(1).map(part));
            }
            Shape::Box(object) => {
                page.push("#&");
                self.plan([part(object.get(0))]);
            }
            Shape::Structure(object, visible)
                if let Some(key) = prefab_key(object, &self.runtime.tables) =>
            {
                page.push("#s");
                page.open();
                page.push(&key);
                self.plan_fields(object, visible, notation);
            }
            Shape::Structure(object, visible) => {
                page.push("#");
                page.open();
                let name = format!("struct:{}", self.type_of(object).name);
                match notation {
                    Notation::Display => page.push(&name),
                    _ => write_symbol(&name, &mut page.text),
                }
                self.plan_fields(object, visible, notation);
            }
            Shape::Table(table) => self.table_datum(table, notation, page),
            Shape::Atom => self.atom(value, notation, &mut page.text),
        }
    }

    fn table_datum(&mut self, table: HashTable, notation: Notation, page: &mut Page) {
        use Task::{Close, Gap, Open, Text, Value};
        page.push("#");
        page.push(table_name(table));
        page.open();
        let entries = table.entries().into_iter().flat_map(|entry| {
            let (key, value) = (Value(entry.key, notation), Value(entry.value, notation));
            [Gap, Open, key, Gap, Text("."), Gap, value, Close]
        });
        self.plan(entries.skip(1).chain([Close]).collect::<Vec<_>>());
    }

    pub fn rest_of_list(&mut self, rest: Value, notation: Notation, page: &mut Page) {
        if rest == Value::EMPTY {
            return;
        }
        page.gap();
        let abbreviated = |pair| !self.as_in_results && self.abbreviation(pair, notation).is_some();
        match rest.as_pair().filter(|&pair| !self.has_label(rest) && !abbreviated(pair)) {
            Some(pair) => {
                self.plan([Task::Value(pair.first(), notation), Task::Rest(pair.rest(), notation)]);
            }
            // The last argument of `list*` needs no dot.
            None if notation == Notation::Expression => self.plan([Task::Value(rest, notation)]),
            None => self.plan([Task::Text("."), Task::Gap, Task::Value(rest, notation)]),
        }
    }

    /// For a list such as `(quote x)`, the prefix that stands for it and the datum that follows.
    fn abbreviation(&self, pair: Pair, notation: Notation) -> Option<(&'static str, Value)> {
        let head = pair.first().as_symbol().filter(|_| notation == Notation::Quoted)?;
        let last = pair.rest().as_pair().filter(|_| !self.has_label(pair.rest()))?;
        let name = |symbol| self.runtime.symbols.name(symbol);
        let &(_, prefix) = ABBREVIATIONS.iter().find(|(form, _)| *form == name(head))?;
        let looks_spliced = last.first().as_symbol().is_some_and(|it| name(it).starts_with('@'));
        let prefix = if prefix == "," && looks_spliced { ", " } else { prefix };
        (last.rest() == Value::EMPTY).then_some((prefix, last.first()))
    }
}
