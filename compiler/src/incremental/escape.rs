//! Finds the inner functions whose closures may outlive the code that makes them.

use htdpc_front::core::{Expr, Global, Name, Variable};
use htdpc_runtime::data::tables::{FunctionId, Table};
use rustc_hash::{FxHashMap, FxHashSet};

/// The library's functions that call their arguments and keep none that they call.
const BORROWERS: [&str; 13] = [
    "map",
    "filter",
    "foldl",
    "foldr",
    "for-each",
    "andmap",
    "ormap",
    "build-list",
    "build-vector",
    "build-string",
    "sort",
    "argmin",
    "argmax",
];

/// Those within `code`, which may itself be a top-level function. Any function inside one of them
/// outlives it too.
pub fn lasting_functions(code: &Expr, globals: &Table<Global, Name>) -> FxHashSet<FunctionId> {
    let (named, mentions, lasting) = Default::default();
    let mut search = Search { globals, named, mentions, lasting };
    match code {
        Expr::Lambda(lambda) => search.visit(&lambda.body, None),
        other => search.visit(other, None),
    }
    let Search { named, mut mentions, lasting: mut pending, .. } = search;
    let mut lasting = FxHashSet::default();
    while let Some(holder) = pending.pop() {
        let function = match holder {
            Holder::Function(function) => Some(function),
            Holder::Variable(variable) => named.get(&variable).copied(),
        };
        if let Some(function) = function.filter(|&it| lasting.insert(it)) {
            pending.extend(mentions.remove(&function).unwrap_or_default());
        }
    }
    lasting
}

#[derive(Clone, Copy)]
enum Holder {
    Function(FunctionId),
    Variable(Variable),
}

struct Search<'a> {
    globals: &'a Table<Global, Name>,
    named: FxHashMap<Variable, FunctionId>,
    /// What each function would keep alive.
    mentions: FxHashMap<FunctionId, Vec<Holder>>,
    lasting: Vec<Holder>,
}

impl Search<'_> {
    /// `within` is the innermost inner function.
    fn visit(&mut self, expr: &Expr, within: Option<FunctionId>) {
        match expr {
            Expr::Local(variable) => self.lasting.push(Holder::Variable(*variable)),
            Expr::Lambda(lambda) => {
                self.lasting.push(Holder::Function(lambda.function));
                self.borrow(expr, within);
            }
            Expr::Let(variable, value, body) => {
                self.bind(*variable, value, within);
                self.visit(body, within);
            }
            Expr::LetRec(bindings, body) => {
                bindings.iter().for_each(|(variable, value)| self.bind(*variable, value, within));
                self.visit(body, within);
            }
            Expr::Call(call) => {
                self.borrow(&call.callee, within);
                let borrowed = self.borrowed_argument(&call.callee);
                for (position, argument) in call.arguments.iter().enumerate() {
                    match borrowed == Some(position) {
                        true => self.borrow(argument, within),
                        false => self.visit(argument, within),
                    }
                }
            }
            _ => expr.each_child(|child| self.visit(child, within)),
        }
    }

    fn bind(&mut self, variable: Variable, value: &Expr, within: Option<FunctionId>) {
        let Expr::Lambda(lambda) = value else { return self.visit(value, within) };
        self.named.insert(variable, lambda.function);
        self.borrow(value, within);
    }

    /// Visits an expression whose value is called and then dropped.
    fn borrow(&mut self, expr: &Expr, within: Option<FunctionId>) {
        let holder = match expr {
            Expr::Local(variable) => Holder::Variable(*variable),
            Expr::Lambda(lambda) => {
                self.visit(&lambda.body, Some(lambda.function));
                Holder::Function(lambda.function)
            }
            _ => return self.visit(expr, within),
        };
        within.into_iter().for_each(|it| self.mentions.entry(it).or_default().push(holder));
    }

    /// A use of one of the program's own globals is guarded, so a bare one is the prelude's.
    fn borrowed_argument(&self, callee: &Expr) -> Option<usize> {
        let Expr::Global(global) = callee else { return None };
        let name = self.globals[*global].split('/').next().filter(|it| BORROWERS.contains(it))?;
        Some(usize::from(name == "sort" || name.starts_with("build-")))
    }
}
