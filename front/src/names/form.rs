//! Special forms, as far as names and the manual know them.

use htdpc_runtime::data::primitive::Libraries;

#[derive(Clone, Copy)]
pub struct Form {
    pub entry: &'static FormEntry,
    /// Its position among all the forms, by which the expander finds its code.
    pub(crate) index: usize,
}

pub struct FormEntry {
    /// The first is the one that errors blame.
    pub names: &'static [&'static str],
    pub libraries: Libraries,
    pub usage: &'static [&'static str],
    pub purpose: &'static str,
    /// Programs, each with what it prints in the lowest language that has the form.
    pub examples: &'static [(&'static str, &'static str)],
}

impl Form {
    pub fn name(self) -> &'static str {
        self.entry.names[0]
    }
}

impl PartialEq for Form {
    fn eq(&self, other: &Form) -> bool {
        self.index == other.index
    }
}
