//! From syntax to the resolved tree.
//!
//! A level, a library and a user's file are all modules that export bindings, and a special form or
//! a macro is a binding too. This module is the machinery that the forms in `forms` are written
//! with; it knows none of them by name.
//!
//! A module or a `local` is expanded in two passes (see `body`): the first binds what it defines,
//! and the second expands the expressions in the order they are written. An error in a form ends
//! that form alone: whoever asked for it reports the error, and goes on with a hole.

mod body;
mod call;
mod compile_time;
mod expression;
mod files;
mod form;
mod hints;
mod instances;
mod macro_use;
mod module_language;
mod module_path;
mod modules;
mod submodules;
mod unreached;
mod unsupported;

use std::rc::Rc;

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{FileId, Id, Language};
use rustc_hash::FxHashMap;

use crate::entity::{Extent, Structure, Variable};
use crate::errors::{Cause, Rank, Report, Sink};
use crate::library::Level;
use crate::lower::ExpandPrelude;
use crate::macros::Budget;
use crate::names::{Binding, Environment, Namespace, Reference, Role, Source, Terms};
use crate::syntax::{Home, Identifier, ModuleId, Name, Result, Syntax};
pub(crate) use body::{Body, defined_twice};
use compile_time::CompileTime;
pub(crate) use compile_time::Setting;
pub(crate) use files::Files;
pub use files::Loader;
pub(crate) use form::{Forms, Handler, SpecialForm, Use, forms};
use instances::Instances;
pub(crate) use module_path::ModulePath;
pub use modules::Expansion;
pub use submodules::Entry;
use submodules::Submodule;
use unreached::SetAside;
pub(crate) use unsupported::{is_rackets, unsupported_name};

/// What every special form is given. Each field is the state of one part.
pub(crate) struct Expander {
    forms: &'static Forms,
    pub env: Environment,
    pub errors: Sink,
    pub files: Files,
    pub references: Vec<Reference>,
    budget: Budget,
    hints: hints::Hints,
    compile_time: CompileTime,
    instances: Instances,
    submodules: FxHashMap<(ModuleId, Name), Submodule>,
    set_aside: SetAside,
    position: Position,
}

/// Where the expansion is.
#[derive(Clone, Copy, Default)]
struct Position {
    file: Option<FileId>,
    /// The innermost use of a macro that is written in that file.
    macro_use: Option<Span>,
    /// How many forms are open.
    depth: usize,
    in_named_function: bool,
}

impl Expander {
    /// `language` is that of a file that names none.
    pub fn new(
        forms: &'static Forms,
        files: Files,
        language: Language,
        expand_prelude: ExpandPrelude,
    ) -> Expander {
        Expander {
            forms,
            env: Environment::new(&forms.catalog, Namespace::new(language, Terms::default())),
            errors: Sink::default(),
            files,
            references: Vec::new(),
            budget: Budget::default(),
            hints: hints::Hints::default(),
            compile_time: CompileTime::new(expand_prelude),
            instances: Instances::default(),
            submodules: FxHashMap::default(),
            set_aside: SetAside::default(),
            position: Position::default(),
        }
    }

    /// The level that `syntax` is held to: that of the module in which it is written.
    pub fn level(&self, syntax: &Syntax) -> Level {
        self.env.level(syntax.scopes)
    }

    /// Does something within a new binding form.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.env.open();
        let result = work(self);
        self.env.close(mark);
        result
    }

    /// Expands the parameters and the body of a function.
    pub fn in_function<T>(&mut self, is_named: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.position.in_named_function;
        self.position.in_named_function |= is_named;
        let result = self.scoped(work);
        self.position.in_named_function = outer;
        result
    }

    /// A new variable, which is in scope until the innermost [`Expander::scoped`] ends.
    pub fn bind(&mut self, name: &Identifier, role: Role) -> Variable {
        let variable = Variable::new(name.name.clone(), name.span, Extent::Local);
        self.env.bind_local(name, Binding::Variable(variable.clone(), role));
        variable
    }

    pub fn bind_all<'n>(
        &mut self,
        names: impl IntoIterator<Item = &'n Identifier>,
        role: Role,
    ) -> Vec<Variable> {
        names.into_iter().map(|name| self.bind(name, role)).collect()
    }

    /// Resolves a name that the program uses, and records that it does.
    pub fn refer(&mut self, name: &Identifier) -> Option<(Binding, Source)> {
        let found = self.env.resolve(name)?;
        self.record(name, found.0.clone());
        Some(found)
    }

    fn record(&mut self, name: &Identifier, binding: Binding) {
        if let Home::Module(_) = name.scopes.home {
            self.references.push(Reference { span: name.span, binding });
        }
    }

    /// Whether `form` cannot bind the name, because its level reserves it.
    pub fn is_keyword(&self, form: Use, name: &Identifier) -> bool {
        self.level(form.head).reserves(&name.name)
            && matches!(self.env.resolve(name), Some((_, Source::Language)))
    }

    /// `syntax` as a name that `form` binds. `what` is like `"a variable"`.
    pub fn binder(&self, form: Use, what: &str, syntax: &Syntax) -> Result<Identifier> {
        let name = form.identifier(what, syntax)?;
        if self.is_keyword(form, &name) {
            let complaint = format!("expected {what}, but found the keyword {name}");
            return Err(form.error(name.span, complaint).with_hint("choose another name"));
        }
        Ok(name)
    }

    /// The structure type that a part of `form` names.
    pub fn structure_in(&mut self, form: Use, name: &Syntax) -> Result<Rc<Structure>> {
        let identifier = name.identifier().inspect(|name| drop(self.refer(name)));
        let structure = identifier.and_then(|name| self.structure_named(&name));
        structure.ok_or_else(|| form.expected("the name of a structure type", name))
    }

    /// The structure type that `name` stands for, if any.
    pub fn structure_named(&self, name: &Identifier) -> Option<Rc<Structure>> {
        match self.env.resolve(name)?.0 {
            Binding::Structure(structure) => Some(structure),
            Binding::Signature { structure, .. } if structure.name == name.name => Some(structure),
            Binding::Builtin(builtin) => {
                builtin.structure().or_else(|| builtin.checked_structure())
            }
            _ => None,
        }
    }

    /// Reports an error that nothing else follows from or leads to.
    pub fn report(&mut self, error: Diagnostic) {
        self.report_as(None, Cause::Other, error);
    }

    /// `rank` is for an error that Racket would have found at an earlier time than now.
    pub fn report_as(&mut self, rank: Option<Rank>, cause: Cause, mut diagnostic: Diagnostic) {
        if let Some(span) = diagnostic.span
            && self.locate(span) != span
        {
            diagnostic.span = Some(self.locate(span));
            diagnostic.labels.insert(0, (span, "the macro writes this".to_owned()));
        }
        // The prelude's text cannot be shown.
        let files = self.files.texts().len();
        diagnostic.labels.retain(|(span, _)| span.file.index() < files);
        let rank = rank.unwrap_or_else(|| self.errors.now());
        self.errors.add(Report { rank, diagnostic, cause });
    }

    /// The place to show for `span`. What another file's macro wrote is shown at its use.
    fn locate(&self, span: Span) -> Span {
        self.position.macro_use.filter(|it| it.file != span.file).unwrap_or(span)
    }
}
