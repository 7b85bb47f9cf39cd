//! Turns a body with holes into a loop that fills them.
//!
//! The loop carries the last object made and, if it can vary, which hole that has. For a structure
//! this is a field's index. For a pair it is the `cons` to blame if the recursion ends in something
//! other than a list.

use htdpc_front::core::{Call, Expr, Lambda, Variable};
use htdpc_runtime::Value;
use htdpc_runtime::data::primitive::{Effect, Returns};
use htdpc_runtime::data::tables::Constant;
use htdpc_runtime::library::primitives::{kernel, support};

use super::open::Hole;
use super::{Recursion, Shape};
use crate::optimize::Unit;
use crate::optimize::unit::primitive;
use crate::types::Type;

/// The converted function, unless one of its results rules that out.
pub fn run(
    unit: &mut Unit,
    recursion: Recursion,
    mut body: Expr,
    holes: &[Hole],
) -> Option<Lambda> {
    let [build, root, last, which] = ["build", "root", "last", "which"].map(|n| unit.variable(n));
    let mut may_end_badly = false;
    body.each_result(&mut |result| {
        may_end_badly |= !recursion.is_call(unit, result) && !is_list(unit, result)
    });
    let varies = recursion.shape == Shape::Structure || may_end_badly && holes.len() > 1;
    let mut closer = Closer { unit, recursion, holes, build, root, varies };
    closer.close(&mut body, &Open { object: last, which: Expr::Local(which) })?;
    if body.mentions(&Expr::Local(root)) == 0 {
        // With no base case, the loop would drop what it builds and so never run out of memory.
        return None;
    }

    let parameters: Vec<Variable> =
        recursion.lambda.parameters.iter().map(|&p| closer.unit.twin(p)).collect();
    let start = Open { object: root, which: closer.unit.count(0) };
    let start = closer.next_round(&start, parameters.iter().copied().map(Expr::Local).collect());
    let carried =
        [&[last, which][..1 + usize::from(varies)], &recursion.lambda.parameters].concat();
    let function = unit.helper(recursion.lambda.function, carried, body);
    let head = match recursion.shape {
        Shape::Pair => &support::list::PRIMITIVE,
        Shape::Structure => &support::cell::PRIMITIVE,
    };
    let head = primitive(head, [unit.constant(Constant::Empty)]);
    let body = Expr::bind(root, head, Expr::LetRec(vec![(build, function)], Box::new(start)));
    Some(Lambda { parameters, body, ..*recursion.lambda })
}

fn is_list(unit: &Unit, expr: &Expr) -> bool {
    Type::LIST.contains(unit.type_of(expr, &|_| Type::ANY))
}

/// The hole that the current result goes in.
struct Open {
    object: Variable,
    which: Expr,
}

struct Closer<'a> {
    unit: &'a mut Unit,
    recursion: Recursion<'a>,
    holes: &'a [Hole],
    build: Variable,
    /// A dummy object, whose hole receives the whole result.
    root: Variable,
    /// Whether the loop carries [`Open::which`].
    varies: bool,
}

impl Closer<'_> {
    fn close(&mut self, expr: &mut Expr, open: &Open) -> Option<()> {
        let is_recursive = self.recursion.is_call(self.unit, expr);
        match expr {
            Expr::If(_, yes, no) => {
                self.close(yes, open)?;
                self.close(no, open)?;
            }
            Expr::Let(object, _, body)
                if let Some(index) = self.holes.iter().position(|h| h.object == *object) =>
            {
                let is_pair = self.recursion.shape == Shape::Pair;
                let which = self.unit.count(if is_pair { index } else { self.holes[index].field });
                self.close(body, &Open { object: *object, which })?;
                **body = self.fill(open, *object).then(body.take());
            }
            Expr::Let(_, _, body) | Expr::Sequence(_, body) | Expr::LetRec(_, body) => {
                self.close(body, open)?
            }
            Expr::Call(call) if is_recursive => {
                *expr = self.next_round(open, std::mem::take(&mut call.arguments))
            }
            Expr::Call(call) if call.primitive().is_some_and(|p| p.effect == Effect::Raises) => {}
            // A tail call of another function would have to become a pending one.
            Expr::Call(call) if self.unit.is_tail_call(call) => return None,
            _ => *expr = self.finish(expr.take(), open)?,
        }
        Some(())
    }

    fn next_round(&self, open: &Open, arguments: Vec<Expr>) -> Expr {
        let which = self.varies.then(|| open.which.clone());
        Expr::Local(self.build)
            .apply([Expr::Local(open.object)].into_iter().chain(which).chain(arguments))
    }

    fn fill(&self, open: &Open, contents: Variable) -> Expr {
        let [object, contents] = [open.object, contents].map(Expr::Local);
        match self.recursion.shape {
            Shape::Pair => primitive(&support::link::PRIMITIVE, [object, contents]),
            Shape::Structure => {
                primitive(&support::link_field::PRIMITIVE, [object, open.which.clone(), contents])
            }
        }
    }

    /// Puts `result` in the hole, and returns the whole.
    fn finish(&mut self, result: Expr, open: &Open) -> Option<Expr> {
        let whole = match self.recursion.shape {
            Shape::Pair => primitive(&support::rest::PRIMITIVE, [Expr::Local(self.root)]),
            Shape::Structure => primitive(&support::cell_ref::PRIMITIVE, [Expr::Local(self.root)]),
        };
        if self.unit.value_of(&result) == Some(Value::EMPTY) {
            return Some(whole);
        }
        let ending = self.unit.variable("ending");
        let mut finish = self.fill(open, ending).then(whole);
        if self.recursion.shape == Shape::Pair && !is_list(self.unit, &result) {
            let test = primitive(&kernel::is_list_or_cycle::PRIMITIVE, [Expr::Local(ending)]);
            finish = Expr::branch(test, finish, self.end_without_list(ending, open)?);
        }
        Some(Expr::bind(ending, result, finish))
    }

    /// Returns `ending` if no pair was made, and otherwise repeats the last `cons`, which fails.
    fn end_without_list(&mut self, ending: Variable, open: &Open) -> Option<Expr> {
        let same = |left, right| primitive(&support::is_same::PRIMITIVE, [left, right]);
        let mut failure = None;
        for (index, Hole { construction, .. }) in self.holes.iter().enumerate() {
            // Scheme's `cons` would not fail, and would make every pair before it dotted.
            construction.primitive().filter(|cons| cons.returns == Returns::List)?;
            let first = primitive(&support::first::PRIMITIVE, [Expr::Local(open.object)]);
            let arguments = vec![first, Expr::Local(ending)];
            let again = Expr::Call(Box::new(Call { arguments, ..construction.clone() }));
            failure = Some(match failure {
                Some(other) => {
                    Expr::branch(same(open.which.clone(), self.unit.count(index)), again, other)
                }
                None => again,
            });
        }
        let is_first = same(Expr::Local(open.object), Expr::Local(self.root));
        Some(Expr::branch(is_first, Expr::Local(ending), failure?))
    }
}
