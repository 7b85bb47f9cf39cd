//! A step, and the program on each side of it. A scene shares its surroundings with its neighbours,
//! and becomes text only when it is looked at.

use std::rc::Rc;

use htdpc_front::Name;

use super::sexp::{Lifted, Sexp};
use super::term::{Form, Term};

/// How many enclosing expressions a scene shows. Those further out become `...`.
const MOST_LAYERS: usize = 40;
/// How many of the lifted definitions that a scene mentions it shows.
const MOST_DEFINITIONS: usize = 12;

/// The weight of a step that shows no new value.
pub(super) const LEAST_WEIGHT: usize = 100;

pub struct Step {
    pub before: Scene,
    pub outcome: Outcome,
    /// Where the expression that changes is written.
    pub line: Option<usize>,
    /// The student's function that this step calls, if it has a name.
    pub callee: Option<Name>,
    /// Where the top-level form and the function that is called begin.
    pub(super) other_lines: [Option<usize>; 2],
    /// How many expressions are pending around the one that changes.
    pub(super) depth: usize,
    /// The fewest that have been unfinished since the step before.
    pub(super) shallowest: usize,
    /// A measure of its time and memory, which grows by one for each column of a new value.
    pub(super) weight: usize,
}

pub enum Outcome {
    Reduced(Scene),
    /// An error that ends the program.
    Failed(String),
    /// An error in what a check tests, which ends only that check.
    Caught(String),
    /// The end of a check, with what is wrong if it failed.
    Checked(Result<(), String>),
}

impl Step {
    /// Whether the program is at fault: it has stopped, or a check has failed.
    pub fn is_fault(&self) -> bool {
        matches!(self.outcome, Outcome::Failed(_) | Outcome::Checked(Err(_)))
    }

    /// Such as `Step 3, line 7: a call of area`.
    pub fn title(&self, number: usize) -> String {
        let line = self.line.map_or(String::new(), |line| format!(", line {line}"));
        let call = self.callee.as_ref().map_or(String::new(), |it| format!(": a call of {it}"));
        format!("Step {number}{line}{call}")
    }
}

#[derive(Clone)]
pub struct Scene {
    pub(super) context: Context,
    pub(super) focus: Focus,
    /// How many steps came before.
    pub(super) time: usize,
}

#[derive(Clone)]
pub(super) enum Focus {
    Term(Term),
    /// A block, whose definitions have just moved to the top level.
    Lifted(Term),
    /// A call whose library code is part of the way through, which no expression describes.
    Underway(Term),
}

/// What is around an expression, from the inside out.
pub(super) type Context = Option<Rc<Layer>>;

pub(super) struct Layer {
    pub term: Term,
    /// The part that is being evaluated. If there is none, library code has called a function.
    pub hole: Option<usize>,
    pub outer: Context,
}

impl Scene {
    /// The highlighted expressions, each on one line.
    pub fn highlights(&self) -> Vec<String> {
        match &self.focus {
            Focus::Term(term) => vec![term.show().to_string()],
            Focus::Lifted(block) => block.parts.iter().map(|it| it.show().to_string()).collect(),
            Focus::Underway(_) => Vec::new(),
        }
    }

    /// The current top-level form, after the lifted definitions that it needs.
    pub(super) fn forms(&self) -> Vec<Sexp> {
        let mut forms = Vec::new();
        let mut current = match &self.focus {
            Focus::Term(term) => term.show(),
            Focus::Underway(call) => Sexp::list([call.head(), Sexp::ellipsis()]),
            Focus::Lifted(block) => {
                let (definitions, body) = block.definitions_and_body();
                forms.extend(definitions.iter().map(|it| it.show().marked()));
                body.show()
            }
        }
        .marked();
        let mut layers = std::iter::successors(self.context.as_deref(), |it| it.outer.as_deref());
        for Layer { term, hole, .. } in layers.by_ref().take(MOST_LAYERS) {
            current = match (&term.form, *hole) {
                (_, None) => Sexp::list([term.head(), Sexp::ellipsis(), current, Sexp::ellipsis()]),
                (Form::Block(_), Some(position)) => {
                    let (definitions, body) = term.definitions_and_body();
                    forms.push(current);
                    forms.extend(definitions[position + 1..].iter().map(Term::show));
                    body.show()
                }
                (_, Some(position)) => term.show_around(position, &current),
            };
        }
        if layers.next().is_some() {
            current = Sexp::list([Sexp::ellipsis(), current, Sexp::ellipsis()]);
        }
        forms.push(current);
        [self.definitions_for(&forms), forms].concat()
    }

    /// The finished definitions of the lifted names in `forms`, and of the names in those.
    fn definitions_for(&self, forms: &[Sexp]) -> Vec<Sexp> {
        let mut found: Vec<(Rc<Lifted>, Sexp)> = Vec::new();
        let mut unread = forms.to_vec();
        while let Some(form) = unread.pop() {
            form.each_lifted(&mut |lifted| {
                if let Some((time, definition)) = lifted.finished.get()
                    && *time <= self.time
                    && found.len() < MOST_DEFINITIONS
                    && !found.iter().any(|(other, _)| Rc::ptr_eq(other, lifted))
                {
                    found.push((lifted.clone(), definition.clone()));
                    unread.push(definition.clone());
                }
            });
        }
        found.sort_by_key(|(lifted, _)| lifted.rank);
        found.into_iter().map(|(_, definition)| definition).collect()
    }
}
