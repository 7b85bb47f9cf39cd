//! Sets and mutable pairs, which are structures that print in ways of their own.

use super::page::Page;
use super::printer::Task::{Close, Gap, Text};
use super::printer::{Notation, Printer, Task};
use crate::Value;
use crate::data::equivalence::Equivalence;
use crate::data::hash_table::HashTable;
use crate::data::tables::StructureId;

impl Printer<'_> {
    /// Prints the value if it is a set or a mutable pair, and says whether it was.
    pub fn collection(&mut self, value: Value, notation: Notation, page: &mut Page) -> bool {
        let is_call = matches!(notation, Notation::Expression | Notation::Constructor);
        if let Some(pair) = value.as_structure(StructureId::MUTABLE_PAIR) {
            if is_call {
                page.open();
                self.plan([Text("mcons"), Task::Fields(pair, 0, 2, notation), Close]);
            } else {
                let first = Task::Value(pair.get(0), notation);
                self.plan([Text("{"), first, Task::MutableRest(pair.get(1), notation), Text("}")]);
            }
        } else if let Some(set) = value.as_structure(StructureId::SET)
            && let Some(table) = set.get(0).as_hash_table()
        {
            self.set(table, notation, is_call, page);
        } else {
            return false;
        }
        true
    }

    fn set(&mut self, table: HashTable, notation: Notation, is_call: bool, page: &mut Page) {
        let mutability = if table.flavor().mutable { "mutable-" } else { "" };
        if notation == Notation::Constructor {
            let mutability = if table.flavor().mutable { "mutable" } else { "immutable" };
            return page.push(&format!("(make-{mutability}-custom-set ...)"));
        }
        let kind = match table.flavor().equivalence {
            Equivalence::Eq => "seteq",
            Equivalence::Eqv => "seteqv",
            Equivalence::Equal => "set",
        };
        let (gap, end) = if is_call {
            page.open();
            page.push(&format!("{mutability}{kind}"));
            (Gap, Close)
        } else {
            page.push(&format!("#<{mutability}{kind}:"));
            (Text(" "), Text(">"))
        };
        let members = table.entries_by_position().into_iter();
        self.plan(members.flat_map(|it| [gap, Task::Value(it.key, notation)]).chain([end]));
    }

    pub fn rest_of_mutable_list(&mut self, rest: Value, notation: Notation) {
        match rest.as_structure(StructureId::MUTABLE_PAIR).filter(|_| !self.has_label(rest)) {
            Some(pair) => {
                let first = Task::Value(pair.get(0), notation);
                self.plan([Text(" "), first, Task::MutableRest(pair.get(1), notation)]);
            }
            None if rest == Value::EMPTY => {}
            None => self.plan([Text(" . "), Task::Value(rest, notation)]),
        }
    }
}
