//! Making the expressions that a form implies.

use std::rc::Rc;

use htdpc_runtime::data::number::Number;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::Constant;

use super::{Call, Clause, Dialect, Expr, Kind, Let, Loop, Origin};
use crate::entity::{Extent, Operation, Structure, Variable};
use crate::library;

/// Makes implied nodes at one place. They refer to variables and built-in values directly, so they
/// can neither capture a name of the program's nor be captured by one.
#[derive(Clone, Copy)]
pub struct Builder(pub Span);

impl Builder {
    pub fn node(self, kind: Kind) -> Expr {
        Expr { kind, span: self.0, origin: Origin::Implied }
    }

    pub fn constant(self, constant: Constant) -> Expr {
        self.node(Kind::Constant(Box::new(constant)))
    }

    pub fn boolean(self, truth: bool) -> Expr {
        self.constant(Constant::Boolean(truth))
    }

    pub fn void(self) -> Expr {
        self.constant(Constant::Void)
    }

    pub fn count(self, count: usize) -> Expr {
        self.constant(Constant::Number(Number::from(count as i64)))
    }

    pub fn string(self, text: impl Into<String>) -> Expr {
        self.constant(Constant::String(text.into()))
    }

    pub fn symbol(self, name: &str) -> Expr {
        self.constant(Constant::Symbol(name.to_owned()))
    }

    /// A variable that no name refers to.
    pub fn temporary(self, name: &str) -> Variable {
        Variable::new(name, self.0, Extent::Local)
    }

    pub fn variable(self, variable: &Variable) -> Expr {
        self.node(Kind::Variable(variable.clone()))
    }

    /// The value that the prelude knows as `name`.
    pub fn builtin(self, name: &str) -> Expr {
        let builtin = library::find_internal(name);
        self.node(Kind::Builtin(builtin.unwrap_or_else(|| panic!("a form relies on {name}"))))
    }

    /// A call of the function that the prelude knows as `name`.
    pub fn call(self, name: &str, operands: impl Into<Vec<Expr>>) -> Expr {
        self.apply(self.builtin(name), operands)
    }

    pub fn apply(self, operator: Expr, operands: impl Into<Vec<Expr>>) -> Expr {
        self.node(Kind::Call(Box::new(Call { operator, operands: operands.into(), spread: false })))
    }

    /// A call with the items of a proper list as its arguments.
    pub fn spread(self, operator: Expr, list: Expr) -> Expr {
        self.node(Kind::Call(Box::new(Call { operator, operands: vec![list], spread: true })))
    }

    pub fn instance(
        self,
        structure: &Rc<Structure>,
        operation: Operation,
        operands: impl Into<Vec<Expr>>,
    ) -> Expr {
        self.node(Kind::Instance(structure.clone(), operation, operands.into()))
    }

    /// Scheme's `if`.
    pub fn branch(self, test: Expr, yes: Expr, no: Expr) -> Expr {
        self.node(Kind::If(Dialect::Scheme, Box::new([test, yes, no])))
    }

    /// Scheme's `and`.
    pub fn all(self, tests: impl Into<Vec<Expr>>) -> Expr {
        self.node(Kind::And(Dialect::Scheme, tests.into()))
    }

    /// Scheme's `or`.
    pub fn any(self, tests: impl Into<Vec<Expr>>) -> Expr {
        self.node(Kind::Or(Dialect::Scheme, tests.into()))
    }

    /// Evaluates the expressions in order, and gives the last value or void.
    pub fn sequence(self, steps: impl Into<Vec<Expr>>) -> Expr {
        self.node(Kind::Begin(steps.into()))
    }

    /// Each value can use the variables before it.
    pub fn bind(self, bindings: impl IntoIterator<Item = (Variable, Expr)>, body: Expr) -> Expr {
        let bindings = bindings.into_iter().map(|(variable, value)| (vec![variable], value));
        self.node(Let::node("let*", bindings.collect(), body))
    }

    pub fn function(self, parameters: Vec<Variable>, body: Expr) -> Expr {
        self.node(Kind::Lambda(None, Box::new(Clause::plain(parameters, body))))
    }

    /// A loop whose `body` calls `again` for each further round.
    pub fn repeat(self, again: Variable, bindings: Vec<(Variable, Expr)>, body: Expr) -> Expr {
        self.node(Kind::Loop(Box::new(Loop { function: again, is_named: false, bindings, body })))
    }

    /// Fails with a message that ends in the value of `culprit`.
    pub fn raise_about(self, start: impl Into<String>, culprit: &Variable) -> Expr {
        self.call("%raise-about", [self.string(start), self.variable(culprit)])
    }
}
