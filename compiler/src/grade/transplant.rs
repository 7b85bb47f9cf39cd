//! Putting a solution's definitions in place of a student's, in the resolved tree.
//!
//! ```text
//! solution:  (define (sum l) …)
//! student:   (define (sum l) …)                    now the solution's
//!            (define THREE (list 1 2))             stays, as the student's test data
//!            (define (add a b) …)                  stays, since the solution has none
//!            (check-expect (sum THREE) 3)          runs
//!            (check-expect (add 1 2) 3)            is dropped: it says nothing of the solution
//! ```

use std::rc::Rc;

use htdpc_front::Name;
use htdpc_front::tree::{Expr, Item, ItemKind, Kind, Structure, Unit, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

/// What a solution has to give.
pub struct Donor {
    definitions: FxHashMap<Name, (Variable, Shape)>,
    structures: FxHashMap<Name, Rc<Structure>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// A function with this many required parameters.
    Function(usize),
    /// A variable that the program assigns.
    State,
    Other,
}

impl Donor {
    /// Takes the solution's own checks out of it.
    pub fn new(units: &mut [Unit]) -> Donor {
        for unit in units.iter_mut() {
            unit.items.retain(|item| !matches!(item.kind, ItemKind::Check(_)));
        }
        let mut assigned = FxHashSet::default();
        items(units).for_each(|item| {
            walk(item, |expr| {
                if let Kind::Set(_, parts) = &expr.kind {
                    assigned.extend(variable_of(&parts[0]));
                }
            })
        });
        let definitions = definitions(units).map(|(variable, value)| {
            let shape = if assigned.contains(variable) { Shape::State } else { shape_of(value) };
            (variable.name().clone(), (variable.clone(), shape))
        });
        let structures = structures(units).map(|it| (it.name.clone(), it.clone()));
        Donor { definitions: definitions.collect(), structures: structures.collect() }
    }

    /// Each structure type of the student's that has a namesake in the solution, with that.
    pub fn namesakes<'a>(
        &'a self,
        host: &'a [Unit],
    ) -> impl Iterator<Item = [&'a Rc<Structure>; 2]> {
        structures(host).filter_map(|own| Some([own, self.structures.get(&own.name)?]))
    }

    /// Replaces the definitions that `under_test` names. If it names none, replaces the functions
    /// and the state among `shared`.
    pub fn transplant(&self, host: &mut [Unit], shared: &FxHashSet<Name>, under_test: &[String]) {
        let replacement = |(own, value): (&Variable, &Expr)| {
            let (given, shape) = self.definitions.get(own.name())?;
            let is_replaced = match (under_test, *shape, shape_of(value)) {
                ([_, ..], ..) => under_test.iter().any(|name| **name == **own.name()),
                // With other parameters, it is a helper that happens to have the name.
                (_, Shape::Function(theirs), Shape::Function(ours)) if theirs != ours => false,
                (_, Shape::Other, Shape::Other) => false,
                _ => shared.contains(own.name()),
            };
            is_replaced.then(|| (own.clone(), given.clone()))
        };
        let replaced: FxHashMap<_, _> = definitions(host).filter_map(replacement).collect();
        let mut redirect = |expr: &mut Expr| {
            if let Some(given) = variable_of(expr).and_then(|own| replaced.get(own)) {
                expr.kind = Kind::Variable(given.clone());
            }
        };
        for unit in host.iter_mut() {
            unit.items.retain(|item| !matches!(item.kind, ItemKind::Declaration(..)));
            for item in &mut unit.items {
                // The name stays defined, for the patterns and signatures that mention it.
                if let ItemKind::Define(own, value) = &mut item.kind
                    && let Some(given) = replaced.get(own)
                {
                    value.kind = Kind::Variable(given.clone());
                }
                item.each_child_mut(&mut |child| child.walk_mut(&mut redirect));
            }
        }
        self.drop_private_checks(host);
    }

    /// Drops the checks that use a function of the student's and nothing of the solution's.
    fn drop_private_checks(&self, host: &mut [Unit]) {
        let functions = definitions(host).filter(|(_, value)| shape_of(value) != Shape::Other);
        let private = with_users(functions.map(|(variable, _)| variable), host);
        let tested = with_users(self.definitions.values().map(|(variable, _)| variable), host);
        let uses = |item: &Item, any: &FxHashSet<Variable>| {
            let mut found = false;
            walk(item, |expr| found |= variable_of(expr).is_some_and(|it| any.contains(it)));
            found
        };
        for unit in host {
            let is_check = |item: &Item| matches!(item.kind, ItemKind::Check(_));
            unit.items.retain(|it| !is_check(it) || uses(it, &tested) || !uses(it, &private));
        }
    }
}

/// These variables, and each whose definition leads to one of them.
fn with_users<'a>(
    roots: impl Iterator<Item = &'a Variable>,
    units: &'a [Unit],
) -> FxHashSet<Variable> {
    let mut users: FxHashMap<&Variable, Vec<&Variable>> = FxHashMap::default();
    for (user, value) in definitions(units) {
        value.walk(&mut |expr| {
            if let Some(used) = variable_of(expr) {
                users.entry(used).or_default().push(user);
            }
        });
    }
    let (mut found, mut pending) = (FxHashSet::default(), Vec::from_iter(roots));
    while let Some(variable) = pending.pop() {
        found.insert(variable.clone());
        pending.extend(users.remove(variable).into_iter().flatten());
    }
    found
}

fn items(units: &[Unit]) -> impl Iterator<Item = &Item> {
    units.iter().flat_map(|unit| &unit.items)
}

fn definitions(units: &[Unit]) -> impl Iterator<Item = (&Variable, &Expr)> {
    items(units).filter_map(|item| match &item.kind {
        ItemKind::Define(variable, value) => Some((variable, value)),
        _ => None,
    })
}

fn structures(units: &[Unit]) -> impl Iterator<Item = &Rc<Structure>> {
    items(units).filter_map(|item| match &item.kind {
        ItemKind::Structure(structure, _) => Some(structure),
        _ => None,
    })
}

fn shape_of(value: &Expr) -> Shape {
    match &value.kind {
        Kind::Lambda(_, clause) => Shape::Function(clause.required.len()),
        Kind::Derived(_, expansion) => shape_of(expansion),
        _ => Shape::Other,
    }
}

fn variable_of(expr: &Expr) -> Option<&Variable> {
    if let Kind::Variable(variable) = &expr.kind { Some(variable) } else { None }
}

fn walk<'a>(item: &'a Item, mut visit: impl FnMut(&'a Expr)) {
    item.each_child(&mut |child| child.walk(&mut visit));
}
