//! A helper file may use what the Scheme level lacks, in definitions that the program never reaches.
//!
//! Such a definition is set aside with its error, and so is each one that mentions it. The error is
//! reported only if the program's own file, or a helper's top-level expression, mentions one.

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;
use rustc_hash::FxHashMap;

use super::Expander;
use crate::entity::Variable;
use crate::errors::{Cause, Report};
use crate::syntax::{Syntax, is_unsupported};
use crate::tree::{Item, ItemKind, Kind};

/// The first names of the libraries that come with Racket.
const COLLECTIONS: &str = "compatibility data db errortrace ffi file framework graphics json lang math \
    mred mrlib mzlib net pict planet plot profile racket rackunit scheme scribble setup srfi syntax \
    test-engine version web-server wxme xml";

/// The variables whose definitions have been set aside, with the reason for each.
#[derive(Default)]
pub struct SetAside(FxHashMap<Variable, Diagnostic>);

impl Expander {
    /// Whether the current module is in the Scheme level, and only there to be required.
    pub(super) fn in_helper(&self) -> bool {
        self.files
            .loading
            .first()
            .zip(self.files.loading.last())
            .is_some_and(|(root, it)| root.path != it.path)
            && !self.env.module().level.teaching
    }

    /// Takes back a helper's errors since `mark` and returns the first, if it is of something that
    /// htdpc lacks. The others may well follow from that.
    pub fn excuse(&mut self, mark: usize) -> Option<Diagnostic> {
        let lacks_libraries = !self.env.module().missing_teachpacks.is_empty();
        let is_excused = |report: &Report| {
            is_unsupported(&report.diagnostic)
                || lacks_libraries && matches!(report.cause, Cause::Unrequired(..))
        };
        let first = self
            .errors
            .since(mark)
            .iter()
            .find(|it| is_excused(it))
            .filter(|_| self.in_helper())?;
        let first = first.diagnostic.clone();
        self.errors.withdraw(mark);
        Some(first)
    }

    /// Lets a helper go on without the library of Racket's that an import `spec` names, if it does.
    pub fn excuse_library(&mut self, spec: &Syntax) -> bool {
        let is_rackets = |path: &&str| {
            let collection = path.split('/').next().unwrap_or(path);
            crate::library::is_listed(COLLECTIONS, collection)
                && crate::library::library_named(path).is_none()
        };
        let path = spec
            .descendants()
            .filter_map(Syntax::as_symbol)
            .find(is_rackets)
            .filter(|_| self.in_helper());
        self.env.module_mut().missing_teachpacks.extend(path.map(str::to_owned));
        path.is_some()
    }

    pub(super) fn set_aside(&mut self, variables: &[Variable], reason: &Diagnostic) {
        self.set_aside
            .0
            .extend(variables.iter().map(|variable| (variable.clone(), reason.clone())));
    }

    /// Leaves out the definitions that need one that is set aside, and reports any other such use.
    pub(super) fn without_unreachable(&mut self, items: Vec<Item>) -> Vec<Item> {
        if self.set_aside.0.is_empty() {
            return items;
        }
        let mut users: FxHashMap<Variable, Vec<(usize, Span)>> = FxHashMap::default();
        let mut pending = Vec::new();
        for (position, item) in items.iter().enumerate() {
            item.each_child(&mut |child| {
                child.walk(&mut |expr| {
                    let Kind::Variable(variable) = &expr.kind else { return };
                    users.entry(variable.clone()).or_default().push((position, expr.span));
                    pending
                        .extend(self.set_aside.0.contains_key(variable).then(|| variable.clone()));
                })
            });
        }
        let mut is_kept = vec![true; items.len()];
        while let Some(variable) = pending.pop() {
            let reason = self.set_aside.0[&variable].clone();
            for (position, span) in users.remove(&variable).unwrap_or_default() {
                let defined = match &items[position].kind {
                    ItemKind::Define(variable, _) if self.in_helper() => {
                        std::slice::from_ref(variable)
                    }
                    ItemKind::DefineValues(_, variables, _) if self.in_helper() => variables,
                    _ => {
                        self.report(
                            reason.clone().with_label(span, "the program needs it for this"),
                        );
                        continue;
                    }
                };
                self.set_aside(defined, &reason);
                pending.extend_from_slice(defined);
                is_kept[position] = false;
            }
        }
        items
            .into_iter()
            .zip(is_kept)
            .filter_map(|(item, is_kept)| is_kept.then_some(item))
            .collect()
    }
}
