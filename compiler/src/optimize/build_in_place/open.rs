//! Makes each object before the recursion that supplies one of its fields, where that changes
//! nothing that a program could see.

use htdpc_front::core::{Call, Expr, Variable};
use htdpc_runtime::data::primitive::Intrinsic;
use htdpc_runtime::data::tables::{Constant, StructureId};
use rustc_hash::FxHashSet;

use super::{Recursion, Shape};
use crate::optimize::Unit;

/// An object with a field missing. The body of the `Let` that binds it computes that field.
pub struct Hole {
    pub object: Variable,
    pub construction: Call,
    pub field: usize,
}

/// The function's body with holes in it, if it has room for any.
pub fn run(
    unit: &mut Unit,
    recursion: Recursion,
    mutable: &FxHashSet<StructureId>,
) -> Option<(Expr, Vec<Hole>)> {
    let mut opener = Opener { unit, recursion, mutable, instances: Vec::new(), holes: Vec::new() };
    // With two recursive calls in a structure, only every other one would be saved.
    let is_worthwhile = opener.constructs(&recursion.lambda.body)
        && (recursion.shape == Shape::Pair || opener.calls_on_a_path(&recursion.lambda.body) == 1);
    let mut body = is_worthwhile.then(|| recursion.lambda.body.clone())?;
    opener.open(&mut body);
    (!opener.holes.is_empty()).then_some((body, opener.holes))
}

struct Opener<'a> {
    unit: &'a mut Unit,
    recursion: Recursion<'a>,
    /// The structure types whose fields might change during the recursion.
    mutable: &'a FxHashSet<StructureId>,
    /// The variables that are known, at this point, to be instances of these types.
    instances: Vec<(Variable, StructureId)>,
    holes: Vec<Hole>,
}

impl Opener<'_> {
    fn constructs(&self, expr: &Expr) -> bool {
        let mut found = false;
        expr.each_result(&mut |result| found |= self.recursion.operands(result).is_some());
        found
    }

    fn calls_on_a_path(&self, expr: &Expr) -> usize {
        if let Expr::If(test, yes, no) = expr {
            let [test, yes, no] = [test, yes, no].map(|part| self.calls_on_a_path(part));
            return test + yes.max(no);
        }
        let mut count = usize::from(self.recursion.is_call(self.unit, expr));
        expr.each_child(|child| count += self.calls_on_a_path(child));
        count
    }

    /// Whether a result is a recursive call, or a pair that leads to one.
    fn leads_to_recursion(&self, expr: &Expr) -> bool {
        let mut found = false;
        expr.each_result(&mut |result| {
            found |= match self.recursion.operands(result) {
                Some([_, rest]) if self.recursion.shape == Shape::Pair => {
                    self.leads_to_recursion(rest)
                }
                _ => self.recursion.is_call(self.unit, result),
            };
        });
        found
    }

    fn open(&mut self, expr: &mut Expr) {
        let operands = self.recursion.operands(expr).unwrap_or_default();
        if operands.iter().any(|operand| self.leads_to_recursion(operand)) {
            let bindings = self.name_operands(expr);
            *expr = Expr::bind_all(bindings, expr.take());
        }
        let known = self.instances.len();
        match expr {
            Expr::If(test, yes, no) => {
                self.learn(test);
                self.open(no);
                self.learn_from_truth(test);
                self.open(yes);
            }
            Expr::Let(_, value, _) if self.is_call_with_work(value) => {
                // The arguments come first, since they may show that a later selector is safe.
                let arguments = self.name_operands(value);
                *expr = Expr::bind_all(arguments, expr.take());
                self.open(expr);
            }
            Expr::Let(variable, value, body) => {
                match self
                    .leads_to_recursion(value)
                    .then(|| self.field_for(*variable, body))
                    .flatten()
                {
                    Some(field) => *expr = self.construct_first(value.take(), body.take(), field),
                    None => {
                        self.learn(value);
                        self.open(body);
                    }
                }
            }
            Expr::Sequence(_, body) | Expr::LetRec(_, body) => self.open(body),
            _ => {}
        }
        self.instances.truncate(known);
    }

    fn is_call_with_work(&self, expr: &Expr) -> bool {
        self.recursion.is_call(self.unit, expr)
            && matches!(expr, Expr::Call(call) if !call.arguments.iter().all(|a| self.unit.is_trivial(a)))
    }

    /// Replaces a call's operands with variables, and returns their bindings.
    fn name_operands(&mut self, call: &mut Expr) -> Vec<(Variable, Expr)> {
        let mut bindings = Vec::new();
        call.each_child_mut(|operand| {
            if !self.unit.is_trivial(operand) {
                let variable = self.unit.variable("part");
                bindings.push((variable, std::mem::replace(operand, Expr::Local(variable))));
            }
        });
        bindings
    }

    /// Notes the selectors that have succeeded once `expr` has a value.
    fn learn(&mut self, expr: &Expr) {
        if let Some((Intrinsic::StructureRef, [id, _, Expr::Local(instance)])) = expr.as_intrinsic()
        {
            self.instances.extend(self.unit.structure_named(id).map(|id| (*instance, id)));
        }
        match expr {
            Expr::If(test, ..) => self.learn(test),
            Expr::Lambda(_) => {}
            _ => expr.each_child(|child| self.learn(child)),
        }
    }

    fn learn_from_truth(&mut self, test: &Expr) {
        match test.as_intrinsic() {
            Some((Intrinsic::Question, [question, ..])) => self.learn_from_truth(question),
            Some((Intrinsic::IsStructure, [id, Expr::Local(instance)])) => {
                self.instances.extend(self.unit.structure_named(id).map(|id| (*instance, id)));
            }
            _ => {}
        }
    }

    /// Whether `expr` gives the same value, and no error, if it runs before the recursion.
    fn may_run_early(&self, expr: &Expr) -> bool {
        let Some((Intrinsic::StructureRef, [id, _, Expr::Local(instance)])) = expr.as_intrinsic()
        else {
            return self.unit.is_trivial(expr);
        };
        let id = self.unit.structure_named(id);
        id.is_some_and(|id| {
            self.instances.contains(&(*instance, id)) && !self.mutable.contains(&id)
        })
    }

    /// The operand that `result` is, if all that `rest` does is to construct an object around it.
    fn field_for(&self, result: Variable, rest: &Expr) -> Option<usize> {
        let name = Expr::Local(result);
        let mut last = rest;
        while let Expr::Let(_, value, body) = last {
            last = self.may_run_early(value).then_some(&**body)?;
        }
        let operands = self.recursion.operands(last)?;
        // The first operand is a pair's first or a structure's type, and cannot be the hole.
        let field = operands[1..].iter().position(|operand| operand.is_same_variable(&name))?;
        let fits = operands.iter().all(|operand| self.may_run_early(operand));
        (fits && rest.mentions(&name) == 1).then_some(field)
    }

    fn construct_first(&mut self, mut contents: Expr, mut rest: Expr, field: usize) -> Expr {
        let mut bindings = Vec::new();
        while let Expr::Let(variable, value, body) = rest {
            bindings.push((variable, *value));
            rest = *body;
        }
        let Expr::Call(mut construction) = rest else { unreachable!("`field_for` found a call") };
        construction.arguments[1 + field] = self.unit.constant(Constant::Empty);
        let object = self.unit.variable("new");
        self.holes.push(Hole { object, construction: Call::clone(&construction), field });
        bindings.push((object, Expr::Call(construction)));
        self.open(&mut contents);
        Expr::bind_all(bindings, contents)
    }
}
