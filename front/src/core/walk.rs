//! Building, taking apart and traversing expressions.

use htdpc_runtime::data::primitive::{Intrinsic, Primitive};
use htdpc_runtime::data::tables::{ConstantId, SiteId};
use htdpc_runtime::library::primitives::kernel;

use super::{Call, CallMode, Expr, Lambda, Step, Variable};

/// The body of `each_child` and `each_child_mut`.
macro_rules! visit_children {
    ($expr:ident, $visit:ident $(, $mutable:tt)?) => {
        match $expr {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Local(_) | Expr::Global(_) => {}
            Expr::SetLocal(_, value) | Expr::SetGlobal(_, value) => $visit(value),
            Expr::If(test, yes, no) => [test, yes, no].into_iter().for_each(|child| $visit(child)),
            Expr::Let(_, first, second) | Expr::Sequence(first, second) => {
                $visit(first);
                $visit(second);
            }
            Expr::LetRec(bindings, body) => {
                for (_, value) in bindings {
                    $visit(value);
                }
                $visit(body);
            }
            Expr::Lambda(lambda) => $visit(&$($mutable)? lambda.body),
            Expr::Call(call) => {
                $visit(&$($mutable)? call.callee);
                for argument in &$($mutable)? call.arguments {
                    $visit(argument);
                }
            }
        }
    };
}

/// The body of `each_result` and `each_result_mut`.
macro_rules! visit_results {
    ($expr:ident, $visit:ident, $recur:ident) => {
        match $expr {
            Expr::If(_, yes, no) => {
                yes.$recur($visit);
                no.$recur($visit);
            }
            Expr::Let(_, _, last) | Expr::LetRec(_, last) | Expr::Sequence(_, last) => {
                last.$recur($visit);
            }
            _ => $visit($expr),
        }
    };
}

impl Expr {
    pub fn branch(test: Expr, yes: Expr, no: Expr) -> Expr {
        Expr::If(Box::new(test), Box::new(yes), Box::new(no))
    }

    pub fn bind(variable: Variable, value: Expr, body: Expr) -> Expr {
        Expr::Let(variable, Box::new(value), Box::new(body))
    }

    /// Nested `Let`s, the first binding outermost.
    pub fn bind_all(bindings: Vec<(Variable, Expr)>, body: Expr) -> Expr {
        bindings
            .into_iter()
            .rfold(body, |body, (variable, value)| Expr::bind(variable, value, body))
    }

    pub fn then(self, next: Expr) -> Expr {
        Expr::Sequence(Box::new(self), Box::new(next))
    }

    /// A call, as library code would make it.
    pub fn apply(self, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        let (arguments, site) = (arguments.into_iter().collect(), SiteId::LIBRARY);
        Expr::Call(Box::new(Call { callee: self, arguments, site, mode: CallMode::Plain }))
    }

    /// Moves the expression out, leaving one that the caller must overwrite.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::Constant(ConstantId(u32::MAX)))
    }

    /// Visits the immediate subexpressions in the order that they are written.
    pub fn each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        visit_children!(self, visit);
    }

    pub fn each_child_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        visit_children!(self, visit, mut);
    }

    /// Visits this expression and all that it contains, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.each_child(|child| child.walk(visit));
    }

    /// Visits this expression and all that it contains, children first.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.each_child_mut(|child| child.rewrite(visit));
        visit(self);
    }

    /// Visits the subexpressions whose value becomes this expression's.
    pub fn each_result<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit_results!(self, visit, each_result);
    }

    pub(crate) fn each_result_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        visit_results!(self, visit, each_result_mut);
    }

    /// Visits the variables that this very expression binds.
    pub fn each_binder(&self, mut visit: impl FnMut(Variable)) {
        match self {
            Expr::Let(variable, ..) => visit(*variable),
            Expr::LetRec(bindings, _) => bindings.iter().for_each(|binding| visit(binding.0)),
            Expr::Lambda(lambda) => lambda.variables().for_each(visit),
            _ => {}
        }
    }

    /// A direct call of a primitive, with a number of arguments that it accepts.
    pub fn as_primitive_call(&self) -> Option<(&'static Primitive, &[Expr])> {
        let Expr::Call(call) = self else { return None };
        Some((call.primitive()?, &call.arguments))
    }

    pub fn as_intrinsic(&self) -> Option<(Intrinsic, &[Expr])> {
        let (primitive, arguments) = self.as_primitive_call()?;
        Some((primitive.intrinsic?, arguments))
    }

    /// How often the expression mentions the variable `name`.
    pub fn mentions(&self, name: &Expr) -> usize {
        let mut count = 0;
        self.walk(&mut |expr| count += usize::from(expr.is_same_variable(name)));
        count
    }

    /// Whether both name the same variable.
    pub fn is_same_variable(&self, other: &Expr) -> bool {
        match (self, other) {
            (Expr::Local(this), Expr::Local(that)) => this == that,
            (Expr::Global(this), Expr::Global(that)) => this == that,
            _ => false,
        }
    }
}

impl Call {
    /// The primitive that this calls directly, if it accepts the number of arguments.
    pub fn primitive(&self) -> Option<&'static Primitive> {
        let Expr::Primitive(primitive) = self.callee else { return None };
        let direct = self.mode != CallMode::Spread && primitive.arity.accepts(self.arguments.len());
        direct.then_some(primitive)
    }
}

impl Lambda {
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.parameters.iter().copied().chain(self.rest)
    }

    /// Whether the function begins with `%seldom`.
    pub fn is_seldom_run(&self) -> bool {
        let Expr::Sequence(first, _) = &self.body else { return false };
        first.as_primitive_call().is_some_and(|(it, _)| *it == kernel::seldom::PRIMITIVE)
    }
}

impl Step {
    pub fn expr(&self) -> &Expr {
        let (Step::Define(_, expr) | Step::Run(expr)) = self;
        expr
    }

    pub fn expr_mut(&mut self) -> &mut Expr {
        let (Step::Define(_, expr) | Step::Run(expr)) = self;
        expr
    }
}
