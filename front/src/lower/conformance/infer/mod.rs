//! Works out what each expression in a function's body is, given that its arguments passed their
//! tests, and sends its calls of functions with signatures past the tests that cannot fail.

mod abstractions;
mod locals;
mod proofs;
mod questions;

use rustc_hash::{FxHashMap, FxHashSet};

use super::types::{Node, Type};
use super::{SignedId, Streamliner};
use crate::core::{CallMode, Expr, Lambda, Variable};
use locals::Summary;

/// What is known of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fact {
    pub set: Type,
    /// Whether it holds even after a quick test has failed.
    pub is_firm: bool,
}

impl Fact {
    pub const UNKNOWN: Fact = Fact::firm(Type::ANY);

    pub const fn firm(set: Type) -> Fact {
        Fact { set, is_firm: true }
    }

    /// A fact that follows from others.
    fn given(set: Type, premises: &[Fact]) -> Fact {
        Fact { set, is_firm: set == Type::ANY || premises.iter().all(|it| it.is_firm) }
    }

    /// What holds come what may.
    pub fn certainty(self) -> Type {
        if self.is_firm { self.set } else { Type::ANY }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Look,
    /// To change only the calls that need no tests, or whose functions need no wrappers.
    Shorten,
    Rewrite,
}

pub struct Inference<'a, 'b> {
    pass: &'a mut Streamliner<'b>,
    purpose: Purpose,
    /// The function whose body this is.
    owner: Option<SignedId>,
    locals: FxHashMap<Variable, Fact>,
    assigned: FxHashSet<Variable>,
    /// What the questions around the expression in hand have overwritten in `locals`.
    narrowed: Vec<(Variable, Fact)>,
    has_local_functions: bool,
    summaries: FxHashMap<Variable, Summary>,
    /// Whether this walk has changed one of those.
    has_grown: bool,
    /// How many functions around it are walked more than once.
    trials: usize,
    /// Whether the code may call a trusted function on something that its signature forbids.
    pub betrays: bool,
    /// The functions with signatures that the code calls.
    pub callees: Vec<SignedId>,
}

impl<'a, 'b> Inference<'a, 'b> {
    pub fn new(
        pass: &'a mut Streamliner<'b>,
        code: &Expr,
        owner: Option<SignedId>,
        purpose: Purpose,
    ) -> Self {
        let (locals, mut assigned, narrowed, callees): (_, FxHashSet<_>, _, _) = Default::default();
        let (mut has_local_functions, is_function) =
            (false, |it: &Expr| matches!(it, Expr::Lambda(_)));
        code.walk(&mut |expr| match expr {
            Expr::SetLocal(variable, _) => _ = assigned.insert(*variable),
            Expr::Let(_, value, _) => has_local_functions |= is_function(value),
            Expr::LetRec(all, _) => has_local_functions |= all.iter().any(|it| is_function(&it.1)),
            _ => {}
        });
        Inference {
            pass,
            purpose,
            owner,
            locals,
            assigned,
            narrowed,
            // Elsewhere there is too little to learn.
            has_local_functions: has_local_functions && owner.is_some(),
            summaries: FxHashMap::default(),
            has_grown: false,
            trials: 0,
            betrays: false,
            callees,
        }
    }

    /// What a function returns for these arguments.
    pub fn function(&mut self, lambda: &mut Lambda, arguments: &[Fact]) -> Fact {
        for (at, &parameter) in lambda.parameters.iter().enumerate() {
            self.bind(parameter, arguments.get(at).copied().unwrap_or(Fact::UNKNOWN));
        }
        self.expression(&mut lambda.body)
    }

    fn bind(&mut self, variable: Variable, fact: Fact) {
        if !self.assigned.contains(&variable) {
            self.locals.insert(variable, fact);
        } else if self.pass.trusted.contains(&fact.set) {
            self.betrays = true;
        }
    }

    pub fn expression(&mut self, expr: &mut Expr) -> Fact {
        match expr {
            Expr::Constant(_) | Expr::Local(_) | Expr::Global(_) => {
                if let Expr::Local(variable) = *expr {
                    self.escape(variable);
                }
                self.betrays |= self.is_trusted(expr);
                self.operand(expr)
            }
            Expr::If(question, yes, no) => {
                self.expression(question);
                let answers = [(yes, true), (no, false)].map(|(answer, truth)| {
                    let before = self.narrowed.len();
                    self.assume(question, truth);
                    let fact = self.expression(answer);
                    self.locals.extend(self.narrowed.drain(before..).rev());
                    fact
                });
                self.join(&answers)
            }
            Expr::Let(variable, value, body) => {
                self.declare(*variable, value);
                let fact = self.definition(*variable, value);
                self.bind(*variable, fact);
                self.expression(body)
            }
            Expr::LetRec(bindings, body) => {
                // A use that comes before its definition must not see an earlier walk's fact.
                bindings.iter().for_each(|(variable, _)| _ = self.locals.remove(variable));
                bindings.iter().for_each(|(variable, value)| self.declare(*variable, value));
                for (variable, value) in bindings {
                    let fact = self.definition(*variable, value);
                    self.bind(*variable, fact);
                }
                self.expression(body)
            }
            Expr::Sequence(first, second) => {
                self.expression(first);
                self.expression(second)
            }
            Expr::Lambda(lambda) => {
                self.function(lambda, &[]);
                Fact::UNKNOWN
            }
            Expr::Call(call) if call.mode != CallMode::Spread => self.call(expr),
            _ => {
                expr.each_child_mut(|child| _ = self.expression(child));
                Fact::UNKNOWN
            }
        }
    }

    /// What is known of an expression without a walk.
    fn operand(&mut self, expr: &Expr) -> Fact {
        let fact = match expr {
            Expr::Constant(id) => Some(Fact::firm(self.pass.constant(*id))),
            Expr::Local(variable) => self.locals.get(variable).copied(),
            Expr::Global(global) => self.pass.globals.get(global).copied(),
            _ => None,
        };
        fact.unwrap_or(Fact::UNKNOWN)
    }

    fn join(&mut self, facts: &[Fact]) -> Fact {
        Fact::given(self.pass.types.join(facts.iter().map(|it| it.set)), facts)
    }

    fn call(&mut self, expr: &mut Expr) -> Fact {
        let Expr::Call(call) = expr else { return Fact::UNKNOWN };
        if let Some(fact) = self.abstraction(call) {
            return fact;
        }
        let signed = self.pass.signed_callee(&call.callee, call.arguments.len());
        let Some((mut id, is_repeat)) = signed else {
            self.visit_callee(&mut call.callee);
            let facts = Vec::from_iter(call.arguments.iter_mut().map(|it| self.expression(it)));
            return self.result(&call.callee, &call.arguments, &facts);
        };
        let proven = self.proven_variant(id, is_repeat, &mut call.arguments);
        id = proven.unwrap_or(id);
        let checks = self.pass.signed[id].parameters.clone();
        let arguments = call.arguments.iter_mut().zip(checks);
        let facts =
            Vec::from_iter(arguments.map(|(argument, check)| self.argument(argument, check)));
        let result = self.signed_result(id, is_repeat, (&call.callee, &call.arguments), &facts);
        if self.should_redirect(id, &facts) || self.purpose == Purpose::Shorten && proven.is_some()
        {
            self.pass.redirect(expr, id, is_repeat, &facts);
        }
        result
    }

    fn should_redirect(&mut self, callee: SignedId, facts: &[Fact]) -> bool {
        match self.purpose {
            Purpose::Look => false,
            Purpose::Shorten => self.pass.is_sure_to_pass(callee, facts),
            Purpose::Rewrite => true,
        }
    }

    /// A call is not a use of a trusted or a local function as a value.
    fn visit_callee(&mut self, callee: &mut Expr) {
        if !self.is_trusted(callee) && !self.is_local_function(callee) {
            self.expression(callee);
        }
    }

    /// What a call returns. `operands` are the arguments as they are written, if they are.
    fn result(&mut self, callee: &Expr, operands: &[Expr], facts: &[Fact]) -> Fact {
        if let Some((id, is_repeat)) = self.pass.signed_callee(callee, facts.len()) {
            return self.signed_result(id, is_repeat, (callee, operands), facts);
        }
        if let Some(result) = self.local_result(callee, facts) {
            return result;
        }
        let (function, is_trusted) = (self.operand(callee).set, self.is_trusted(callee));
        match self.pass.types.node(function).clone() {
            Node::Function(parameters, set) if parameters.len() == facts.len() => {
                let mut fits =
                    |(&set, fact): (_, &Fact)| self.pass.types.includes(set, fact.certainty());
                self.betrays |= is_trusted && !parameters.iter().zip(facts).all(&mut fits);
                Fact { set, is_firm: is_trusted || set == Type::ANY }
            }
            _ if self.pass.is_declared(callee) => Fact::UNKNOWN,
            _ => {
                self.betrays |= is_trusted;
                self.outcome(callee, operands, facts)
            }
        }
    }

    fn signed_result(
        &mut self,
        id: SignedId,
        is_repeat: bool,
        (callee, operands): (&Expr, &[Expr]),
        facts: &[Fact],
    ) -> Fact {
        self.callees.push(id);
        let is_sure = self.pass.is_sure_to_pass(id, facts);
        if is_repeat {
            // A loop returns what its other answers do.
            return Fact { set: Type::NEVER, is_firm: is_sure };
        }
        let signed = &self.pass.signed[id];
        let (set, is_firm) = (signed.result.assurance(), is_sure && signed.is_firm);
        // A test, unlike a wrapper, leaves a constructor or a selector what it was.
        let outcome = if signed.has_only_tests() {
            self.outcome(callee, operands, facts)
        } else {
            Fact::UNKNOWN
        };
        match self.pass.types.includes(set, outcome.set) {
            true if outcome.is_firm || !is_firm => outcome,
            _ => Fact { set, is_firm },
        }
    }

    /// What a call returns if it comes to that of a primitive.
    fn outcome(&mut self, callee: &Expr, operands: &[Expr], facts: &[Fact]) -> Fact {
        let Some(operation) = self.pass.operation(callee, facts.len()) else {
            return Fact::UNKNOWN;
        };
        let mut outcome = |set: fn(&Fact) -> Type| {
            let constants = operation.constants.iter().map(|it| self.operand(it).set);
            let sets = Vec::from_iter(constants.chain(facts.iter().map(set)));
            self.pass.outcome(operation.primitive, operation.leading(operands), &sets)
        };
        let set = outcome(|it| it.set);
        let is_firm = facts.iter().all(|it| it.is_firm) || outcome(|it| it.certainty()) == set;
        Fact { set, is_firm }
    }
}
