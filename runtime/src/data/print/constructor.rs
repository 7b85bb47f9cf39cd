//! Values as the expressions that would make them: `(list 1 (make-posn 2 3))`.

use std::fmt::Write;

use super::datum::table_name;
use super::page::Page;
use super::printer::Notation::{Constructor, Expression, Quoted};
use super::printer::Task::{Close, Gap, Open, Text};
use super::printer::{Printer, Task};
use super::structure::prefab_key;
use super::write_symbol;
use crate::Value;
use crate::data::hash_table::HashTable;
use crate::data::shape::Shape;
use crate::data::tables::Tables;
use crate::memory::value::{Closure, Kind, Pair};

/// Whether `shared` would name the value if it occurred twice. The names count all such values.
pub fn can_be_shared(value: Value, tables: &Tables) -> bool {
    match value.shape(tables) {
        Shape::Vector(vector) => !vector.is_empty(),
        Shape::Atom => match value.kind() {
            Some(Kind::Closure | Kind::Promise | Kind::Foreign) => true,
            _ => value == Value::EOF || value.as_text().is_some_and(|text| !text.is_empty()),
        },
        _ => true,
    }
}

/// Begins a call of the function `name`.
fn call(name: &str, page: &mut Page) {
    page.open();
    write_symbol(name, &mut page.text);
}

/// The teaching languages.
impl Printer<'_> {
    /// Plans `(shared ((-1- …) …) value)`.
    pub fn plan_shared(&mut self, value: Value) {
        let mut named = self.survey.repeated.clone();
        named.sort_by_cached_key(|&object| self.survey.facts(object).position.to_string());
        let bindings = named.into_iter().flat_map(|object| {
            [Gap, Open, Task::Name(object), Gap, Task::Contents(object, Constructor), Close]
        });
        self.plan([Close, Gap, Task::Value(value, Constructor), Close]);
        self.plan(bindings.skip(1).collect::<Vec<_>>());
        self.plan([Open, Text("shared"), Gap, Open]);
    }

    pub fn constructor_call(&mut self, value: Value, page: &mut Page) {
        let (name, object, count) = match self.shape(value) {
            Shape::Pair(pair) if self.dialect.abbreviates_lists && self.is_whole_list(pair) => {
                call("list", page);
                let first = Task::Value(pair.first(), Constructor);
                return self.plan([Gap, first, Task::Rest(pair.rest(), Constructor), Close]);
            }
            Shape::Pair(pair) => return self.cons_call(pair, page),
            Shape::Table(table) => return self.table_call(table, page),
            Shape::Atom => return self.atom_expression(value, page),
            Shape::Vector(it) if it.is_immutable() => ("vector-immutable", it, it.len()),
            Shape::Vector(it) => ("vector", it, it.len()),
            Shape::Box(it) if it.is_immutable() => ("box-immutable", it, 1),
            Shape::Box(it) => ("box", it, 1),
            Shape::Structure(..) if let Some(text) = self.own_text(value) => {
                return page.push(&text);
            }
            Shape::Structure(it, count) if let Some(key) = prefab_key(it, &self.runtime.tables) => {
                call("make-prefab-struct", page);
                page.gap();
                page.push(&format!("'{key}"));
                return self.plan_fields(it, count, Constructor);
            }
            Shape::Structure(it, count) => (&*format!("make-{}", self.type_of(it).name), it, count),
        };
        call(name, page);
        self.plan_fields(object, count, Constructor);
    }

    /// Whether a list follows the pair, and no part of that list has a name of its own.
    fn is_whole_list(&self, mut pair: Pair) -> bool {
        while !self.survey.repeated.is_empty() && !self.has_label(pair.rest()) {
            let Some(next) = pair.rest().as_list_pair() else { break };
            pair = next;
        }
        pair.rest().as_list().is_some() && !self.has_label(pair.rest())
    }

    fn cons_call(&mut self, pair: Pair, page: &mut Page) {
        call("cons", page);
        let first = Task::Value(pair.first(), Constructor);
        self.plan([Gap, first, Gap, Task::Cons(pair.rest()), Close]);
    }

    /// What kept the pair before from being a `list` also applies to this one.
    pub fn rest_as_cons(&mut self, rest: Value, page: &mut Page) {
        match rest.as_pair().filter(|_| !self.has_label(rest)) {
            Some(pair) => self.cons_call(pair, page),
            None => self.plan([Task::Value(rest, Constructor)]),
        }
    }

    fn table_call(&mut self, table: HashTable, page: &mut Page) {
        let mutability = if table.flavor().mutable { "" } else { "immutable-" };
        call(&format!("make-{mutability}{}", table_name(table)), page);
        self.plan([Close]);
        if !table.is_empty() {
            let part = |value| Task::Value(value, Constructor);
            let entries = table.entries().into_iter().flat_map(|entry| {
                [Gap, Open, Text("cons"), Gap, part(entry.key), Gap, part(entry.value), Close]
            });
            self.plan([Gap, Open, Text("list")].into_iter().chain(entries).chain([Close]));
        }
    }

    fn atom_expression(&mut self, value: Value, page: &mut Page) {
        if value == Value::VOID {
            page.push("(void)");
        } else if let Some(text) = self.own_text(value) {
            page.push(&text);
        } else if value.kind() == Some(Kind::Promise) {
            page.push("(delay ...)");
        } else if let Some(function) = value.as_closure() {
            self.function_expression(function, &mut page.text);
        } else if let Some(opaque) = value.as_object(Kind::Structure) {
            call(&format!("make-{}", self.type_of(opaque).name), page);
            self.plan([Text(" ..."), Close]);
        } else {
            self.quotation(value, page);
        }
    }

    /// What a structure of the prelude's prints as, if it has a field that says so.
    fn own_text(&self, value: Value) -> Option<String> {
        let structure = value.as_object(Kind::Structure)?;
        let field = self.type_of(structure).fields.iter().position(|name| name == "%printed-as")?;
        Some(structure.get(field).as_text()?.to_string())
    }

    /// A function's name, or else the outline of a `lambda` with its parameters.
    fn function_expression(&self, function: Closure, text: &mut String) {
        if let Some(name) = self.runtime.name_of(function.callee()) {
            return write_symbol(name, text);
        }
        let arity = self.runtime.arity_of(function.callee());
        let required: Vec<String> = (1..=arity.min).map(|index| format!("a{index}")).collect();
        _ = match required.join(" ") {
            required if arity.max == Some(arity.min) => write!(text, "(lambda ({required}) ...)"),
            required if required.is_empty() => write!(text, "(lambda args ...)"),
            required => write!(text, "(lambda ({required} . args) ...)"),
        };
    }

    /// A datum, after a quote unless it evaluates to itself.
    fn quotation(&mut self, value: Value, page: &mut Page) {
        let is_atom = matches!(self.shape(value), Shape::Atom);
        let is_name = value.as_symbol().is_some() || value.as_keyword().is_some();
        if !is_atom || value == Value::EMPTY || is_name {
            page.push("'");
        }
        self.datum(value, Quoted, page);
    }
}

/// The Scheme level.
impl Printer<'_> {
    pub fn expression(&mut self, value: Value, page: &mut Page) {
        let part = |value| Task::Value(value, Expression);
        let (name, object, count) = match self.shape(value) {
            _ if !self.survey.facts(value).unquotable => return self.quotation(value, page),
            Shape::Structure(it, count) => (&*self.type_of(it).name, it, count),
            Shape::Atom => return self.quotation(value, page),
            Shape::Vector(it) => ("vector", it, it.len()),
            Shape::Box(it) => ("box", it, 1),
            Shape::Pair(pair) => {
                let last = pair.rest().as_pair().is_none() || self.has_label(pair.rest());
                let partial = if last { "cons" } else { "list*" };
                call(if self.is_whole_list(pair) { "list" } else { partial }, page);
                let rest = Task::Rest(pair.rest(), Expression);
                return self.plan([Gap, part(pair.first()), rest, Close]);
            }
            Shape::Table(table) => {
                call(table_name(table), page);
                let entries = table.entries().into_iter();
                let parts = entries.flat_map(|it| [Gap, part(it.key), Gap, part(it.value)]);
                return self.plan(parts.chain([Close]));
            }
        };
        call(name, page);
        self.plan_fields(object, count, Expression);
    }
}
