//! Collecting errors, so that one slip gives one.
//!
//! The expander reports each error that it meets and goes on. Those that merely follow from
//! another are weeded out at the end, when it is known what could not be read or was skipped:
//!
//! | An error | Is dropped |
//! |---|---|
//! | Within a form that the reader had to mend | Always, since the mending is a guess |
//! | About a name that a broken form may have meant to define | Always |
//! | About an unknown name | If a `require` failed |
//! | With the same cause as an earlier one | And shown as a label of that |
//!
//! The error that Racket would stop at is never dropped.

mod suspects;

use htdpc_runtime::data::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::data::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Name, Syntax};
use suspects::Suspects;

/// How many further places an error with many points out.
const MAX_REPEATS_SHOWN: usize = 3;

/// The errors in a program. There is at least one.
#[derive(Clone, Debug)]
pub struct Errors {
    all: Vec<Diagnostic>,
    first: usize,
}

impl Errors {
    /// In the order of the files, and of the text in each.
    pub fn all(&self) -> &[Diagnostic] {
        &self.all
    }

    /// The one that Racket reports. It checks the shapes of all definitions before any expression,
    /// so this need not be the first in the text.
    pub fn first(&self) -> &Diagnostic {
        &self.all[self.first]
    }
}

/// When Racket would come upon an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    /// A name that nothing binds.
    Unbound {
        name: Name,
        is_call: bool,
    },
    /// A name from this library, which the program does not require.
    Unrequired(Name, String),
    /// A use of a defined name that its definition does not allow.
    Misuse(Name),
    Other,
}

pub(crate) struct Report {
    pub rank: Rank,
    pub diagnostic: Diagnostic,
    pub cause: Cause,
}

#[derive(Default)]
pub(crate) struct Sink {
    reports: Vec<Report>,
    clock: usize,
    damaged: Vec<Span>,
    suspects: Suspects,
}

impl Sink {
    /// The rank of an error that is found now. It can be kept for one that is found later.
    pub fn now(&mut self) -> Rank {
        self.clock += 1;
        Rank(self.clock)
    }

    pub fn add(&mut self, report: Report) {
        self.reports.push(report);
    }

    /// How many errors have been reported, which marks a point for [`Sink::withdraw`].
    pub fn count(&self) -> usize {
        self.reports.len()
    }

    pub fn since(&self, mark: usize) -> &[Report] {
        &self.reports[mark..]
    }

    /// Takes back the errors since `mark`, and returns the one that Racket would report.
    pub fn withdraw(&mut self, mark: usize) -> Option<Diagnostic> {
        self.reports.drain(mark..).min_by_key(|it| it.rank).map(|it| it.diagnostic)
    }

    /// Notes text that could not be read as it stands, with the forms that were made of it.
    pub fn damage(&mut self, span: Span, forms: &[Syntax]) {
        self.damaged.push(span);
        self.suspects.add(forms);
    }

    /// Notes a form that was not expanded.
    pub fn skip(&mut self, form: &Syntax) {
        self.suspects.add(std::slice::from_ref(form));
    }

    /// Notes a form among definitions whose first word means nothing.
    pub fn skip_headless(&mut self, form: &Syntax) {
        self.suspects.add_headless(form);
    }

    /// Notes that the definition of a name is in doubt.
    pub fn doubt(&mut self, name: &Name) {
        self.suspects.add_name(name);
    }

    /// Notes that a module could not be loaded, so that any name may be missing.
    pub fn doubt_all(&mut self) {
        self.suspects.add_everything();
    }

    /// `explain` may add a likely cause to an error, as its last label.
    pub fn finish(mut self, explain: impl Fn(Diagnostic) -> Diagnostic) -> Option<Errors> {
        self.reports.sort_by_key(|report| report.rank);
        let mut reports = std::mem::take(&mut self.reports).into_iter();
        let first = reports.next()?;
        self.suspects.search();
        let is_consequence = |report: &Report| {
            let is_guess = report.diagnostic.phase != Phase::Read
                && report
                    .diagnostic
                    .span
                    .is_some_and(|it| self.damaged.iter().any(|text| holds(*text, it)));
            is_guess || self.suspects.explain(report)
        };
        let independent = [first].into_iter().chain(reports.filter(|it| !is_consequence(it)));
        let mut errors = without_shared_causes(merge_repeats(independent), explain);
        let first = errors[0].clone();
        errors.sort_by_key(|error| error.span.map(|span| (span.file, span.start)));
        Some(Errors { first: errors.iter().position(|it| *it == first)?, all: errors })
    }
}

fn holds(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && (outer.start..outer.end).contains(&inner.start)
}

/// One error for each cause, and for each place.
fn merge_repeats(reports: impl Iterator<Item = Report>) -> Vec<Diagnostic> {
    let mut errors: Vec<Diagnostic> = Vec::new();
    let (mut places, mut causes) = (FxHashSet::default(), FxHashMap::default());
    for Report { diagnostic, cause, .. } in reports {
        if !places.insert(diagnostic.span) {
            continue;
        }
        let (key, label) = match cause {
            Cause::Unbound { name, .. } => (name.to_string(), "it is used here too"),
            Cause::Unrequired(_, library) => (library, "this is missing for the same reason"),
            Cause::Misuse(_) => (diagnostic.message.clone(), "the same goes for this"),
            Cause::Other => {
                errors.push(diagnostic);
                continue;
            }
        };
        let (at, repeats) = causes.entry((key, label)).or_insert((errors.len(), 0));
        match (errors.get_mut(*at), diagnostic.span) {
            (None, _) => errors.push(diagnostic),
            (Some(error), Some(span)) if *repeats < MAX_REPEATS_SHOWN => {
                error.labels.push((span, label.to_owned()));
                *repeats += 1;
            }
            _ => {}
        }
    }
    errors
}

/// Each search for a cause reads a file again, so only this many errors get one.
const MAX_EXPLAINED: usize = 50;

fn without_shared_causes(
    errors: Vec<Diagnostic>,
    explain: impl Fn(Diagnostic) -> Diagnostic,
) -> Vec<Diagnostic> {
    let mut causes = FxHashSet::default();
    let explained = errors.into_iter().enumerate().filter_map(|(position, error)| {
        let known = error.labels.len();
        let error = if position < MAX_EXPLAINED { explain(error) } else { error };
        error.labels.get(known).is_none_or(|(cause, _)| causes.insert(*cause)).then_some(error)
    });
    explained.collect()
}
