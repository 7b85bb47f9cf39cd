//! What the manual says about each built-in name.

use htdpc_runtime::data::primitive::Libraries;

use crate::expand::Handler;
use crate::forms::FORMS;
use crate::library::{Builtin, Interface, library_named};
use crate::names::{Binding, Form, Macro};

#[derive(Clone, Debug)]
pub struct Documentation {
    pub name: String,
    pub category: Category,
    pub libraries: Libraries,
    /// How a use looks, one line for each shape, such as `(substring text start [end])`.
    pub usage: Vec<String>,
    pub purpose: String,
    /// Programs, each with what it prints in the lowest language that has the name.
    pub examples: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Form,
    Function,
    Constant,
}

/// Every public name that one of `libraries` exports, in order.
pub fn documentation(libraries: Libraries) -> Vec<Documentation> {
    let exports = FORMS.catalog.exports(libraries.difference(Libraries::INTERNAL));
    let entries = exports.filter_map(|(name, binding)| match binding {
        Binding::Form(form) => Some(of_form(name, form)),
        Binding::Builtin(it) | Binding::Macro(Macro::Builtin(it)) => Some(of_value(name, it)),
        _ => None,
    });
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by(|a, b| (&a.name, a.libraries.bits()).cmp(&(&b.name, b.libraries.bits())));
    entries
}

/// The names that a built-in module path exports, in order.
pub fn exported_names(path: &str) -> Option<Vec<&'static str>> {
    let mut names =
        Vec::from_iter(FORMS.catalog.exports_of(library_named(path)?).map(|(name, _)| name));
    names.sort_unstable();
    names.dedup();
    Some(names)
}

fn of_form(name: &str, form: Form) -> Documentation {
    let is_function = matches!(FORMS.handler(form), Handler::Inline(_));
    Documentation {
        name: name.to_owned(),
        category: if is_function { Category::Function } else { Category::Form },
        libraries: form.entry.libraries,
        usage: form.entry.usage.iter().map(|&line| line.to_owned()).collect(),
        purpose: one_line(form.entry.purpose),
        examples: owned(form.entry.examples),
    }
}

fn of_value(name: &str, builtin: Builtin) -> Documentation {
    let (purpose, examples) = match builtin {
        Builtin::Primitive(primitive) => (one_line(primitive.purpose), owned(primitive.examples)),
        Builtin::Prelude(definition) => {
            let entry = definition.entry();
            (one_line(&entry.purpose), entry.examples.clone())
        }
    };
    let call =
        |shape: Vec<String>| format!("({})", [vec![name.to_owned()], shape].concat().join(" "));
    let (category, usage) = match builtin.interface() {
        Interface::Function(shapes) => (Category::Function, shapes.into_iter().map(call).collect()),
        Interface::Macro(usage) => (Category::Form, usage),
        Interface::Constant => (Category::Constant, vec![name.to_owned()]),
    };
    let (name, libraries) = (name.to_owned(), builtin.libraries());
    Documentation { name, category, libraries, usage, purpose, examples }
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn owned(examples: &[(&str, &str)]) -> Vec<(String, String)> {
    examples.iter().map(|&(code, printed)| (code.to_owned(), printed.to_owned())).collect()
}
