//! Code that runs during expansion: procedural macros, and what is defined or required for them.
//!
//! It is expanded in a namespace of its own for each module, lowered into a program of its own, and
//! run by the interpreter in a [`Sandbox`]. As in Racket, that program starts afresh for each module,
//! so what a macro remembers in one module is forgotten in the next. Nothing runs until it must: a
//! helper whose macros are never used costs no more than its expansion.

mod host;
mod requests;
mod sandbox;
mod values;

use std::rc::Rc;

use htdpc_runtime::data::source::Span;

use super::Expander;
use crate::lower::ExpandPrelude;
use crate::macros::Template;
use crate::names::Region;
use crate::syntax::{Result, Syntax};
use crate::tree::{Builder, Expr, Item, ItemKind, Kind, Unit};
pub use host::Setting;
use host::{Host, Invocation};
use sandbox::Sandbox;

pub struct CompileTime {
    expand_prelude: ExpandPrelude,
    /// All the code so far, in the order that it runs.
    units: Vec<Unit>,
    templates: Vec<Rc<Template>>,
    transformers: usize,
    temporaries: usize,
    /// The current module's.
    pub(super) sandbox: Option<Box<Sandbox>>,
    /// Forms for the end of the current module, each with the use of the macro that lifted it.
    pub(super) lifted: Vec<(Syntax, Span)>,
}

impl CompileTime {
    pub fn new(expand_prelude: ExpandPrelude) -> CompileTime {
        let (units, templates, transformers, temporaries, sandbox, lifted) = Default::default();
        CompileTime { expand_prelude, units, templates, transformers, temporaries, sandbox, lifted }
    }
}

impl Expander {
    /// Expands code for compile time, which sees none of the variables around it.
    pub fn for_syntax<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.env.enter_compile_time();
        let in_named_function = std::mem::take(&mut self.position.in_named_function);
        let result = work(self);
        self.position.in_named_function = in_named_function;
        self.env.leave_compile_time(outer);
        result
    }

    /// An expression that fills in `template` with the values of its variables.
    pub fn template(&mut self, build: Builder, template: Template, variables: Vec<Expr>) -> Expr {
        debug_assert!(self.position.file.is_some(), "the prelude's code has no templates");
        let templates = &mut self.compile_time.templates;
        let number = build.count(templates.len());
        templates.push(Rc::new(template));
        build.call("%expander", [vec![build.symbol("syntax"), number], variables].concat())
    }

    /// Gives a macro the `value`, and returns the number by which it is known.
    pub fn define_transformer(&mut self, name: &str, value: Expr) -> Result<usize> {
        let (build, number) = (Builder(value.span), self.compile_time.transformers);
        self.compile_time.transformers += 1;
        let is_inert = is_function(&value);
        let kind =
            ItemKind::Effect(build.call("%define-transformer!", [build.count(number), value]));
        self.add_items(vec![Item { kind, span: self.locate(build.0) }]);
        if !is_inert {
            self.catch_up(name, build.0)?;
        }
        Ok(number)
    }

    /// Adds definitions and expressions for compile time, which the form `name` at `span` holds.
    pub fn run_items(&mut self, name: &str, span: Span, items: Vec<Item>) -> Result<()> {
        let is_inert =
            |item: &Item| matches!(&item.kind, ItemKind::Define(_, value) if is_function(value));
        let must_run = !items.iter().all(is_inert);
        self.add_items(items);
        if must_run { self.catch_up(name, span) } else { Ok(()) }
    }

    fn add_items(&mut self, items: Vec<Item>) {
        let file = self.position.file.expect("the prelude has no procedural macros");
        self.compile_time.units.push(Unit { file, items, is_sound: true });
    }

    /// Adds the modules that one which is required for compile time amounts to.
    pub(super) fn run_modules(&mut self, span: Span, units: Vec<Unit>) -> Result<()> {
        self.compile_time.units.extend(units.into_iter().filter(|unit| unit.is_sound));
        self.catch_up("require", span)
    }

    /// Runs the code that has not run for this module, on behalf of the form `name` at `span`.
    fn catch_up(&mut self, name: &str, span: Span) -> Result<()> {
        let region = Region { depth: 0, module: self.env.written_module() };
        let invocation = Invocation { name, span, region, form: None, setting: Setting::Module };
        self.in_sandbox(invocation, |_, _| Ok(()))
    }

    /// What the procedural macro with this number, which was defined in `region`, makes of `form`.
    pub(super) fn call_transformer(
        &mut self,
        name: &str,
        (number, region): (usize, Region),
        form: &Syntax,
        setting: Setting,
    ) -> Result<Syntax> {
        let invocation = Invocation { name, span: form.span, region, form: Some(form), setting };
        let result =
            self.in_sandbox(invocation, |sandbox, host| sandbox.transform(host, number, form))?;
        self.budget.admit(name, form, &result).map(|()| result)
    }

    fn in_sandbox<T>(
        &mut self,
        invocation: Invocation,
        work: impl FnOnce(&mut Sandbox, &mut Host) -> htdpc_runtime::Result<T>,
    ) -> Result<T> {
        let CompileTime { expand_prelude, units, templates, temporaries, sandbox, lifted, .. } =
            &mut self.compile_time;
        let (env, budget, files) = (&mut self.env, &mut self.budget, self.files.texts());
        let mut host = Host::new(invocation, env, budget, files, templates, temporaries, lifted)?;
        let result = (|| {
            let sandbox = match sandbox {
                Some(sandbox) => sandbox,
                None => sandbox.insert(Box::new(Sandbox::new(*expand_prelude)?)),
            };
            sandbox.catch_up(&mut host, units)?;
            work(sandbox, &mut host)
        })();
        host.conclude(result)
    }
}

fn is_function(value: &Expr) -> bool {
    match &value.kind {
        Kind::Derived(_, meaning) => is_function(meaning),
        kind => matches!(kind, Kind::Lambda(..) | Kind::CaseLambda(..)),
    }
}
