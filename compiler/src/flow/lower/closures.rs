//! How a local function gets its free variables.
//!
//! One that is only ever called is *lifted*: each call passes them as further arguments. One that
//! escapes gets a closure, which is static if there is nothing to put in it. To call a lifted
//! function is to need all that it needs, so within a recursive group the needs are a fixed point.

use std::collections::BTreeSet;
use std::ptr;

use htdpc_front::core::{Expr, Lambda, Variable};
use htdpc_runtime::execution::native::Slot;
use htdpc_runtime::memory::value::{Header, Kind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Body, Known, MAX_DIRECT_ARGUMENTS, Name, capture, function_number};
use crate::flow::{Barrier, Operand, Operation};
use crate::optimize::Unit;

/// The variables that are used other than to call the function that they are bound to.
pub fn escaping(unit: &Unit) -> FxHashSet<Variable> {
    let mut functions = FxHashMap::default();
    let mut other_uses: FxHashMap<Variable, isize> = FxHashMap::default();
    for root in unit.roots() {
        root.walk(&mut |expr| {
            let mut note = |variable: &Variable, value: &Expr| {
                if let Expr::Lambda(lambda) = value {
                    functions.insert(*variable, lambda.function);
                }
            };
            match expr {
                Expr::Let(variable, value, _) => note(variable, value),
                Expr::LetRec(bindings, _) => bindings.iter().for_each(|b| note(&b.0, &b.1)),
                Expr::Local(variable) => *other_uses.entry(*variable).or_default() += 1,
                Expr::Call(call) => {
                    if let Expr::Local(callee) = call.callee
                        && functions.get(&callee).is_some_and(|&f| unit.accepts(f, call))
                    {
                        *other_uses.entry(callee).or_default() -= 1;
                    }
                }
                _ => {}
            }
        });
    }
    other_uses.into_iter().filter(|&(_, count)| count > 0).map(|(variable, _)| variable).collect()
}

/// The free variables of each function, by its address. A function's are found from those of the
/// functions inside it, so that no depth of nesting makes a body be read twice.
#[derive(Default)]
pub struct FreeVariables(FxHashMap<*const Lambda, BTreeSet<Variable>>);

impl FreeVariables {
    fn of(&mut self, lambda: &Lambda) -> BTreeSet<Variable> {
        if let Some(free) = self.0.get(&ptr::from_ref(lambda)) {
            return free.clone();
        }
        let (mut free, mut bound) = (BTreeSet::new(), lambda.variables().collect::<FxHashSet<_>>());
        let mut pending = vec![&lambda.body];
        while let Some(expr) = pending.pop() {
            match expr {
                Expr::Local(variable) => _ = free.insert(*variable),
                Expr::Lambda(inner) => free.extend(self.of(inner)),
                _ => {
                    expr.each_binder(|variable| _ = bound.insert(variable));
                    expr.each_child(|child| pending.push(child));
                }
            }
        }
        free.retain(|variable| !bound.contains(variable));
        self.0.insert(lambda, free.clone());
        free
    }
}

impl<'a> Body<'_, 'a> {
    /// The run-time values that code needs in order to mention these variables.
    fn needs_for(&self, variables: impl IntoIterator<Item = Variable>) -> BTreeSet<Variable> {
        let mut needs = BTreeSet::new();
        for variable in variables {
            match self.lowering.known.get(&Name::Local(variable)) {
                Some(known) if !known.has_closure => needs.extend(&known.needs),
                _ => _ = needs.insert(variable),
            }
        }
        needs
    }

    pub fn anonymous_function(&mut self, lambda: &'a Lambda) -> Operand {
        let free = self.lowering.free_variables.of(lambda);
        let needs: Vec<Variable> = self.needs_for(free).into_iter().collect();
        let has_closure = !needs.is_empty();
        let known = self.lowering.schedule(lambda, None, needs, has_closure);
        if has_closure { self.closure(&known, &[]) } else { self.static_closure(&known) }
    }

    /// Defines a group of functions, each of which reaches all the others.
    pub fn define_functions(&mut self, group: &[(Variable, &'a Lambda)]) {
        let positions: FxHashMap<Variable, usize> = group.iter().map(|f| f.0).zip(0..).collect();
        let (siblings, mut needs): (Vec<Vec<usize>>, Vec<BTreeSet<Variable>>) = group
            .iter()
            .map(|(_, lambda)| {
                let free = self.lowering.free_variables.of(lambda);
                let siblings = free.iter().filter_map(|variable| positions.get(variable).copied());
                let outer =
                    free.iter().copied().filter(|variable| !positions.contains_key(variable));
                (siblings.collect(), self.needs_for(outer))
            })
            .unzip();
        let outer_count = needs.iter().flatten().collect::<BTreeSet<_>>().len();
        let may_lift =
            self.lowering.lift_lambdas && outer_count + group.len() <= MAX_DIRECT_ARGUMENTS;
        let has_closure: Vec<bool> = (group.iter())
            .map(|(name, _)| {
                outer_count > 0 && (!may_lift || self.lowering.escaping.contains(name))
            })
            .collect();

        let total = |needs: &[BTreeSet<Variable>]| needs.iter().map(BTreeSet::len).sum::<usize>();
        let mut before = 0;
        while std::mem::replace(&mut before, total(&needs)) != before {
            for (member, siblings) in siblings.iter().enumerate() {
                for &sibling in siblings {
                    let more = if has_closure[sibling] {
                        [group[sibling].0].into()
                    } else {
                        needs[sibling].clone()
                    };
                    needs[member].extend(more);
                }
            }
        }

        let mut closures = Vec::new();
        for ((&(name, lambda), mut needs), has_closure) in group.iter().zip(needs).zip(has_closure)
        {
            // A closure is passed itself.
            needs.remove(&name);
            let known = self.lowering.schedule(
                lambda,
                Some(name),
                needs.into_iter().collect(),
                has_closure,
            );
            closures.extend(has_closure.then(|| (name, known.clone())));
            self.lowering.known.insert(Name::Local(name), known);
        }
        self.tie(&closures);
    }

    /// Makes closures that may hold one another.
    fn tie(&mut self, closures: &[(Variable, Known)]) {
        let names: Vec<Variable> = closures.iter().map(|closure| closure.0).collect();
        for (position, (name, known)) in closures.iter().enumerate() {
            let closure = self.closure(known, &names[position..]);
            self.bind(*name, closure);
        }
        for (position, (name, known)) in closures.iter().enumerate() {
            for (index, need) in known.needs.iter().enumerate() {
                if names[position..].contains(need) {
                    let operands = [self.local(*name), self.local(*need)];
                    self.perform(Operation::Store(capture(index), Barrier::ForPointer), &operands);
                }
            }
        }
    }

    fn expose(&mut self, known: &Known) {
        let arity = if known.is_packed() { 1 } else { known.lambda.parameters.len() };
        self.lowering.functions[known.code].closure_arity = Some(arity);
    }

    /// Leaves room for the variables in `later`.
    fn closure(&mut self, known: &Known, later: &[Variable]) -> Operand {
        self.expose(known);
        let code = Operand::Slot(self.lowering.slots.intern(Slot::CodeAddress(known.code)));
        let mut fields = vec![code, function_number(known.lambda.function)];
        for need in &known.needs {
            fields.push(if later.contains(need) { Operand::FALSE } else { self.local(*need) });
        }
        let header = Header::new(Kind::Closure, known.closure_variant(), fields.len());
        self.emit(Operation::Allocate(Some(header)), &fields)
    }

    pub fn static_closure(&mut self, known: &Known) -> Operand {
        self.expose(known);
        let (code, function, variant) =
            (known.code, known.lambda.function, known.closure_variant());
        Operand::Slot(self.lowering.slots.intern(Slot::Closure { code, function, variant }))
    }
}
