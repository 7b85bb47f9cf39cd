//! The state of an expansion, which every special form is given.

use std::mem;
use std::path::Path;

use htdpc_runtime::primitive::Arity;
use htdpc_runtime::source::Span;
use htdpc_runtime::tables::{FunctionId, FunctionInfo, Language, Site, SiteId, Table, Tables};

use super::binding::Role;
use super::catalog::Builtin;
use super::counting::Counting;
use super::form::Identifier;
use super::levels::Level;
use super::literal::Constants;
use super::modules::{Module, ModuleId, Registry};
use super::prelude::Reached;
use super::readiness::Readiness;
use super::scope::Locals;
use super::values::Plurals;
use super::{Loader, Options, Result};
use crate::core::{Expr, Lambda, Program, Variable};

pub struct Context {
    pub program: Program,
    pub loader: Box<dyn Loader>,
    pub options: Options,
    pub modules: Table<ModuleId, Module>,
    pub registry: Registry,
    pub frame: Frame,
    pub constants: Constants,
    pub prelude: Reached,
    pub readiness: Readiness,
    pub plurals: Plurals,
    pub counting: Counting,
    /// How many spelling suggestions have been looked for.
    pub suggestions: usize,
    pub builtin_uses: Vec<(Span, Builtin)>,
}

/// Where the expansion is. Between files, that is the top level of the main one.
pub struct Frame {
    pub module: ModuleId,
    pub locals: Locals,
    /// The innermost named function.
    pub function: Option<FunctionId>,
    /// Whether only the outermost form is being looked at, for its errors.
    pub outline: bool,
}

impl Frame {
    fn top_of(module: ModuleId) -> Frame {
        Frame { module, locals: Locals::default(), function: None, outline: false }
    }
}

/// A function's variables and its body.
pub type Code = (Vec<Variable>, Option<Variable>, Expr);

impl Context {
    pub fn new(loader: Box<dyn Loader>, options: Options) -> Context {
        let language = options.language.unwrap_or(Language::Advanced);
        let mut tables = Tables::new(language);
        let constants = Constants::new(&mut tables.constants);
        let (globals, variables, steps, entries) = Default::default();
        Context {
            program: Program { tables, globals, variables, steps, entries },
            loader,
            options,
            modules: Table::from_iter([Module::new(Path::new(""), language)]),
            registry: Registry::default(),
            frame: Frame::top_of(ModuleId::MAIN),
            constants,
            prelude: Reached::default(),
            readiness: Readiness::default(),
            plurals: Plurals::default(),
            counting: Counting::default(),
            suggestions: 0,
            builtin_uses: Vec::new(),
        }
    }

    pub fn module(&self) -> &Module {
        &self.modules[self.frame.module]
    }

    pub fn module_mut(&mut self) -> &mut Module {
        &mut self.modules[self.frame.module]
    }

    pub fn level(&self) -> &Level {
        &self.module().level
    }

    pub fn in_prelude(&self) -> bool {
        self.module().prelude.is_some()
    }

    /// Does something at the top level of another module.
    pub fn within<T>(&mut self, module: ModuleId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.frame, Frame::top_of(module));
        let result = work(self);
        self.frame = outer;
        result
    }

    /// A new site for a call at `span`.
    pub fn site(&mut self, span: Span) -> SiteId {
        self.site_in(span, self.frame.function)
    }

    pub fn site_in(&mut self, span: Span, function: Option<FunctionId>) -> SiteId {
        if self.in_prelude() || self.frame.outline {
            return SiteId::LIBRARY;
        }
        self.program.tables.sites.push(Site { span: Some(span), function })
    }

    /// A variable that no name refers to.
    pub fn temporary(&mut self, name: &str) -> Variable {
        self.program.variables.push(name.into())
    }

    /// A function that is written at `span`, with one parameter for each name.
    pub fn function(
        &mut self,
        name: Option<&str>,
        span: Span,
        parameters: &[Identifier],
        body: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        self.function_from(name, Some(span), Arity::exactly(parameters.len()), |cx| {
            let bind = |parameter: &Identifier| cx.bind_local(parameter.text, Role::PARAMETER);
            Ok((parameters.iter().map(bind).collect(), None, body(cx)?))
        })
    }

    /// A function that the compiler writes, such as a selector.
    pub fn generated_function(
        &mut self,
        name: Option<&str>,
        parameters: &[&str],
        body: impl FnOnce(&mut Self, &[Variable]) -> Result<Expr>,
    ) -> Result<Expr> {
        self.function_from(name, None, Arity::exactly(parameters.len()), |cx| {
            let variables: Vec<_> = parameters.iter().map(|name| cx.temporary(name)).collect();
            let body = body(cx, &variables)?;
            Ok((variables, None, body))
        })
    }

    /// Any function. `code` runs in a scope of its own, and binds the parameters.
    pub fn function_from(
        &mut self,
        name: Option<&str>,
        span: Option<Span>,
        arity: Arity,
        code: impl FnOnce(&mut Self) -> Result<Code>,
    ) -> Result<Expr> {
        let span = span.filter(|_| !self.in_prelude());
        let info = FunctionInfo { name: name.map(str::to_owned), arity, span };
        let function = self.program.tables.functions.push(info);
        let outer = self.frame.function;
        self.frame.function = name.map(|_| function).or(outer);
        let code = self.scoped(code);
        self.frame.function = outer;
        let (parameters, rest, body) = code?;
        Ok(Expr::Lambda(Box::new(Lambda { function, parameters, rest, body })))
    }
}
