//! The printer's work list. `datum` and `constructor` say what each notation makes of a value.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::page::Page;
use super::survey::{Counts, Interest, Survey};
use super::{Dialect, Style, constructor, datum};
use crate::data::io::OutputPort;
use crate::data::shape::Shape;
use crate::data::tables::{StructureId, StructureType};
use crate::memory::value::Object;
use crate::{Runtime, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Display,
    Write,
    /// Like `Write`, but `(quote x)` is `'x`.
    Quoted,
    /// Scheme's `print`: a quotation where possible, and otherwise a constructor call.
    Expression,
    /// The teaching languages' `print`.
    Constructor,
}

#[derive(Clone, Copy)]
pub enum Task {
    /// A value, or its label if it has one.
    Value(Value, Notation),
    /// A value, even if it has a label.
    Contents(Value, Notation),
    /// What follows an item of a list.
    Rest(Value, Notation),
    /// What follows an item of a list of mutable pairs.
    MutableRest(Value, Notation),
    /// The rest of a list that is being printed as nested `cons` calls.
    Cons(Value),
    /// The fields of an object from one index to another, each after a gap.
    Fields(Object, usize, usize, Notation),
    /// The name that `shared` gives to an object.
    Name(Value),
    Text(&'static str),
    Open,
    Gap,
    Close,
}

pub struct Printer<'a> {
    pub runtime: &'a Runtime,
    pub dialect: Dialect,
    /// Numbers show their exactness, as in a teaching language's results.
    pub as_in_results: bool,
    pub survey: Survey,
    /// Standard output, if that is where the text is going.
    pub screen: Option<&'a OutputPort>,
    /// Whether repeated objects have labels.
    labels: bool,
    /// The objects whose `#0=` has been printed.
    labelled: FxHashSet<Value>,
    /// The task at hand, kept apart so that printing an atom allocates nothing.
    next: Option<Task>,
    tasks: Vec<Task>,
}

impl<'a> Printer<'a> {
    pub fn new(runtime: &'a Runtime, value: Value, style: Style) -> Printer<'a> {
        let notation = match style {
            Style::Display => Notation::Display,
            Style::Write => Notation::Write,
            Style::Print if Dialect::of(runtime.tables.language).teaching => Notation::Constructor,
            Style::Print => Notation::Expression,
        };
        Printer::in_notation(runtime, value, notation)
    }

    /// The printer for `pretty-print`, which in a teaching language writes data.
    pub fn pretty(runtime: &'a Runtime, value: Value, style: Style) -> Printer<'a> {
        let teaching = Dialect::of(runtime.tables.language).teaching;
        let notation = match style {
            Style::Display => Notation::Display,
            Style::Print if !teaching => Notation::Expression,
            Style::Print | Style::Write => Notation::Quoted,
        };
        Printer { as_in_results: teaching, ..Printer::in_notation(runtime, value, notation) }
    }

    fn in_notation(runtime: &'a Runtime, value: Value, notation: Notation) -> Printer<'a> {
        let dialect = Dialect::of(runtime.tables.language);
        let (interest, counts): (_, Counts) = match notation {
            Notation::Constructor if dialect.shows_sharing => {
                (Interest::Sharing, constructor::can_be_shared)
            }
            Notation::Constructor => (Interest::Cycles, constructor::can_be_shared),
            Notation::Expression => (Interest::Quotability, datum::can_be_labelled),
            _ => (Interest::Cycles, datum::can_be_labelled),
        };
        let survey = Survey::of(value, &runtime.tables, interest, counts);
        let mut printer = Printer {
            runtime,
            dialect,
            as_in_results: notation == Notation::Constructor,
            labels: survey.cyclic || interest == Interest::Sharing && !survey.repeated.is_empty(),
            survey,
            screen: None,
            labelled: FxHashSet::default(),
            next: Some(Task::Value(value, notation)),
            tasks: Vec::new(),
        };
        if printer.labels && notation == Notation::Constructor {
            printer.next = None;
            printer.plan_shared(value);
        }
        printer
    }

    /// Adds at least `bytes` to the page, or all that is left. Says whether the value is finished.
    pub fn write_more(&mut self, page: &mut Page, bytes: usize) -> bool {
        let goal = page.text.len().saturating_add(bytes);
        while page.text.len() < goal {
            let Some(task) = self.next.take().or_else(|| self.tasks.pop()) else { return true };
            self.perform(task, page);
        }
        false
    }

    pub fn write_at_most(&mut self, page: &mut Page, characters: usize) {
        self.write_more(page, characters.saturating_add(1).saturating_mul(char::MAX_LEN_UTF8));
        page.cut(characters);
    }

    fn perform(&mut self, task: Task, page: &mut Page) {
        match task {
            Task::Value(value, notation) if self.has_label(value) => {
                self.label(value, notation, page);
            }
            Task::Value(value, notation) | Task::Contents(value, notation) => match notation {
                _ if self.collection(value, notation, page) => {}
                Notation::Constructor => self.constructor_call(value, page),
                Notation::Expression => self.expression(value, page),
                _ => self.datum(value, notation, page),
            },
            Task::Rest(rest, notation) => self.rest_of_list(rest, notation, page),
            Task::MutableRest(rest, notation) => self.rest_of_mutable_list(rest, notation),
            Task::Cons(rest) => self.rest_as_cons(rest, page),
            Task::Fields(object, index, end, notation) if index < end => {
                page.gap();
                let field = Task::Value(object.get(index), notation);
                self.plan([field, Task::Fields(object, index + 1, end, notation)]);
            }
            Task::Fields(..) => {}
            Task::Name(value) => _ = write!(page.text, "-{}-", self.survey.facts(value).position),
            Task::Text(text) => page.push(text),
            Task::Open => page.open(),
            Task::Gap => page.gap(),
            Task::Close => page.close(),
        }
    }

    /// Schedules `tasks`, in order, ahead of all that is already planned.
    pub fn plan(&mut self, tasks: impl IntoIterator<Item = Task, IntoIter: DoubleEndedIterator>) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    pub fn has_label(&self, value: Value) -> bool {
        self.labels && self.survey.facts(value).repetition.is_some()
    }

    fn label(&mut self, value: Value, notation: Notation, page: &mut Page) {
        let number = self.survey.facts(value).repetition.unwrap_or_default();
        if notation == Notation::Constructor {
            self.plan([Task::Name(value)]);
        } else if self.labelled.insert(value) {
            _ = write!(page.text, "#{number}=");
            self.plan([Task::Contents(value, notation)]);
        } else {
            _ = write!(page.text, "#{number}#");
        }
    }

    pub fn shape(&self, value: Value) -> Shape {
        value.shape(&self.runtime.tables)
    }

    pub fn type_of(&self, structure: Object) -> &'a StructureType {
        &self.runtime.tables.structures[StructureId(structure.variant())]
    }
}
