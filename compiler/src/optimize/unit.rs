//! A program under compilation, with what the passes know about it.

use std::fmt;
use std::io;

use htdpc_front::core::{
    Call, CallMode, Expr, Global, Lambda, Listing, Name, Program, Step, Variable,
};
use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::primitive::{Effect, Intrinsic, Primitive};
use htdpc_runtime::data::tables::{Constant, EntryId, FunctionId, Id, StructureId, Table};
use htdpc_runtime::memory::symbols::Symbols;
use htdpc_runtime::{Runtime, Settings, Value};

use super::Sites;
use super::nesting::DeepNests;
use crate::types::Type;

pub struct Unit {
    /// Holds the tables, gives each constant its run-time value, and runs the primitives that
    /// fold. It never collects, since only a safepoint can.
    pub runtime: Runtime,
    pub globals: Table<Global, Name>,
    /// Whether a global is never assigned, and never read before its definition.
    pub stable: Table<Global, bool>,
    pub variables: Table<Variable, Name>,
    pub sites: Sites,
    pub steps: Vec<Step>,
    pub entries: Table<EntryId, Expr>,
}

impl Unit {
    pub fn new(program: Program) -> io::Result<Unit> {
        Unit::with_symbols(program, Symbols::default())
    }

    /// For code that is to run where these symbols have their numbers already.
    pub(crate) fn with_symbols(program: Program, symbols: Symbols) -> io::Result<Unit> {
        let Program { mut tables, globals, variables, steps, entries } = program;
        let mut stable = globals.map(|_| true);
        for root in steps.iter().map(Step::expr).chain(entries.values()) {
            root.walk(&mut |expr| match (expr, expr.as_intrinsic()) {
                (Expr::SetGlobal(global, _), _)
                | (_, Some((Intrinsic::Defined, [Expr::Global(global), ..]))) => {
                    stable[*global] = false;
                }
                _ => {}
            });
        }
        let sites = Sites::after(&tables);
        let constants = std::mem::take(&mut tables.constants);
        let mut runtime =
            Runtime::new(tables, &Settings { memory_limit: 64 << 20, ..Settings::default() })?;
        (runtime.symbols, runtime.tables.constants) = (symbols, constants);
        runtime.load_constants();
        Ok(Unit { runtime, globals, stable, variables, sites, steps, entries })
    }

    /// The expressions of the steps and the entries.
    pub fn roots(&self) -> impl Iterator<Item = &Expr> {
        self.steps.iter().map(Step::expr).chain(self.entries.values())
    }

    pub fn rewrite_roots(&mut self, mut rewrite: impl FnMut(&mut Unit, &mut Expr)) {
        let (mut steps, mut entries) =
            (std::mem::take(&mut self.steps), std::mem::take(&mut self.entries));
        for root in steps.iter_mut().map(Step::expr_mut).chain(entries.values_mut()) {
            rewrite(self, root);
        }
        (self.steps, self.entries) = (steps, entries);
    }

    /// Visits each function of fixed arity that can refer to itself, with the expression by which
    /// it would. Inner functions come first, and those around a deep nest are left out.
    pub fn rewrite_recursive(&mut self, mut rewrite: impl FnMut(&mut Unit, &Expr, &mut Lambda)) {
        let nests = DeepNests::of(self);
        let mut visit = |unit: &mut Unit, name: Expr, value: &mut Expr| match value {
            Expr::Lambda(lambda) if lambda.rest.is_none() && !nests.contains(lambda) => {
                rewrite(unit, &name, lambda);
            }
            _ => {}
        };
        self.rewrite_roots(|unit, root| {
            root.rewrite(&mut |expr| {
                if let Expr::LetRec(bindings, _) = expr {
                    for (variable, value) in bindings {
                        visit(unit, Expr::Local(*variable), value);
                    }
                }
            });
        });
        let mut steps = std::mem::take(&mut self.steps);
        for step in &mut steps {
            if let Step::Define(global, value) = step
                && self.stable[*global]
            {
                visit(self, Expr::Global(*global), value);
            }
        }
        self.steps = steps;
    }

    pub fn constant(&mut self, constant: Constant) -> Expr {
        let id = self.runtime.tables.constants.push(constant);
        self.runtime.load_constants();
        Expr::Constant(id)
    }

    pub fn count(&mut self, count: usize) -> Expr {
        self.constant(Constant::Number((count as i64).into()))
    }

    pub fn value_of(&self, expr: &Expr) -> Option<Value> {
        let Expr::Constant(id) = expr else { return None };
        Some(self.runtime.constant(*id))
    }

    /// What the expression's value must be, if it has one, given what each variable's must be.
    pub fn type_of(&self, expr: &Expr, of_variable: &impl Fn(Variable) -> Type) -> Type {
        let mut all = Type::empty();
        expr.each_result(&mut |result| {
            all |= match (result, result.as_primitive_call()) {
                (Expr::Constant(id), _) => Type::of(self.runtime.constant(*id)),
                (Expr::Local(variable), _) => of_variable(*variable),
                (_, Some((primitive, _))) if primitive.effect == Effect::Raises => Type::empty(),
                (_, Some((primitive, _))) => Type::returned(primitive.returns),
                _ => Type::ANY,
            };
        });
        all
    }

    /// The structure type that a kernel primitive's first operand names.
    pub fn structure_named(&self, operand: &Expr) -> Option<StructureId> {
        self.value_of(operand)?.as_count().map(StructureId::new)
    }

    pub fn variable(&mut self, name: &str) -> Variable {
        self.variables.push(name.into())
    }

    /// A new variable with the same name.
    pub fn twin(&mut self, variable: Variable) -> Variable {
        self.variables.push(self.variables[variable].clone())
    }

    /// A function that does part of the work of `original`, and goes by its name.
    pub fn helper(&mut self, original: FunctionId, parameters: Vec<Variable>, body: Expr) -> Expr {
        let functions = &mut self.runtime.tables.functions;
        let mut info = functions[original].clone();
        info.arity = Arity::exactly(parameters.len());
        Expr::Lambda(Box::new(Lambda {
            function: functions.push(info),
            parameters,
            rest: None,
            body,
        }))
    }

    /// Whether the expression can be evaluated at any time, any number of times, for free.
    pub fn is_trivial(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Local(_) => true,
            Expr::Global(global) => self.stable[*global],
            _ => false,
        }
    }

    /// Whether the call, in tail position, must take the place of its caller.
    pub fn is_tail_call(&self, call: &Call) -> bool {
        call.mode != CallMode::Pending
            && call.primitive().is_none()
            && self.sites.caller(call.site).is_none()
    }

    pub fn accepts(&self, function: FunctionId, call: &Call) -> bool {
        let arity = self.runtime.tables.functions[function].arity;
        call.mode != CallMode::Spread && arity.accepts(call.arguments.len())
    }
}

/// A call of a primitive that cannot fail.
pub fn primitive(primitive: &'static Primitive, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::Primitive(primitive).apply(arguments)
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Unit { runtime, globals, variables, steps, entries, .. } = self;
        Listing { tables: &runtime.tables, globals, variables, steps, entries }.fmt(f)
    }
}
