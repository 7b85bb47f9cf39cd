//! Guessing which names a broken form was meant to define.
//!
//! The form's shape cannot be trusted, so the guess goes by its names, in the order that they are
//! written: the one after `define`, and those that a word such as `define-struct` leads to.

use htdpc_runtime::data::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cause, Report, holds};
use crate::syntax::{Name, Syntax};

/// Only so many broken forms are searched. By then there is enough to mend.
const MAX_FORMS: usize = 200;

#[derive(Default)]
pub struct Suspects {
    /// Runs of forms that have not been searched yet.
    broken: Vec<Vec<Syntax>>,
    defined: FxHashSet<Name>,
    /// Names that others may be derived from, as `make-dot` and `dot-x` are from `dot`.
    stems: FxHashSet<Name>,
    /// What a form would define if its first word were mended, and where the form is.
    possible: FxHashMap<Name, Span>,
    everything: bool,
}

impl Suspects {
    pub fn add(&mut self, forms: &[Syntax]) {
        if self.broken.len() < MAX_FORMS {
            self.broken.push(forms.to_vec());
        }
    }

    /// Takes a form for a definition whose first word is missing or mistyped.
    pub fn add_headless(&mut self, form: &Syntax) {
        let Some([header, last] | [_, header, last]) = form.as_list() else { return };
        let Some(name) = header.head().identifier() else { return };
        let is_name = |part: &Syntax| part.as_symbol().is_some();
        let mut names = vec![name.name.clone()];
        if is_name(header) && last.as_list().is_some_and(|fields| fields.iter().all(is_name)) {
            let selectors =
                last.parts().iter().filter_map(Syntax::as_symbol).map(|it| format!("{name}-{it}"));
            names.extend(
                selectors.chain([format!("make-{name}"), format!("{name}?")]).map(Name::from),
            );
        }
        for name in names {
            self.possible.entry(name).or_insert(form.span);
        }
    }

    pub fn add_name(&mut self, name: &Name) {
        self.defined.insert(name.clone());
    }

    pub fn add_everything(&mut self) {
        self.everything = true;
    }

    /// Searches the broken forms. It is put off until there is an error to explain.
    pub fn search(&mut self) {
        for forms in std::mem::take(&mut self.broken) {
            let words = forms.iter().flat_map(Syntax::descendants).filter_map(Syntax::identifier);
            let mut words = words.map(|word| word.name);
            while let Some(word) = words.next() {
                match &*word {
                    "require" | "provide" => self.everything = true,
                    "define" => self.defined.extend(words.find(|it| &**it != "define")),
                    "define-values" | "define-datatype" | "define-type" => {
                        self.stems.extend(&mut words)
                    }
                    _ if word.starts_with("def") || &*word == "struct" => {
                        self.stems.extend(words.find(|it| *it != word))
                    }
                    _ => {}
                }
            }
        }
    }

    /// Whether the error may be due to a broken form.
    pub fn explain(&self, report: &Report) -> bool {
        let is_elsewhere = |form: &Span| report.diagnostic.span.is_some_and(|it| !holds(*form, it));
        match &report.cause {
            Cause::Unbound { name, .. } | Cause::Unrequired(name, _) => {
                self.everything
                    || self.defines(name)
                    || self.possible.get(name).is_some_and(is_elsewhere)
            }
            Cause::Misuse(name) => self.defines(name),
            Cause::Other => false,
        }
    }

    fn defines(&self, name: &str) -> bool {
        let rest = ["make-", "set-"].iter().find_map(|prefix| name.strip_prefix(prefix));
        let has_stem = |name: &str| {
            let mut ends = name.match_indices(['-', '?']).map(|(end, _)| end).chain([name.len()]);
            ends.any(|end| self.stems.contains(&name[..end]))
        };
        self.defined.contains(name) || [name].into_iter().chain(rest).any(has_stem)
    }
}
