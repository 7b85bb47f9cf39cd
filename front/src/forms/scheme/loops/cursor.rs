//! How a loop goes through one sequence. A call such as `(in-range 10)` is never made: the loop counts
//! for itself. The prelude's `iteration.rkt` has the general case.

use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::tables::Constant;

use crate::entity::Variable;
use crate::syntax::{Identifier, SyntaxKind};
use crate::tree::{Builder, Expr, Kind};

pub struct Cursor {
    /// What is evaluated before the loop.
    pub setup: Vec<(Variable, Expr)>,
    pub position: Variable,
    pub first: Expr,
    /// Whether there is an item at the position.
    pub more: Expr,
    pub item: Expr,
    pub next: Expr,
}

impl Cursor {
    /// With other than one name, an item is a list of its values.
    pub fn over(source: Expr, names: &[Identifier]) -> Cursor {
        let build = Builder(source.span);
        let mut plan = Plan { build, setup: Vec::new(), position: build.temporary("position") };
        let (maker, operands) = match &source.kind {
            Kind::Call(call)
                if let Kind::Builtin(maker) = call.operator.kind
                    && !maker.libraries().contains(Libraries::ABSTRACTION)
                    && maker.libraries().intersects(Libraries::SCHEME | Libraries::RACKET_LIST) =>
            {
                (maker.name(), &call.operands[..])
            }
            _ if literal_integer(&source).is_some_and(|n| n >= 0) => {
                ("in-range", std::slice::from_ref(&source))
            }
            _ => ("", &[][..]),
        };
        let (zero, one) = (&build.count(0), &build.count(1));
        match (maker, names.len(), operands) {
            ("in-range" | "range", 1, [end]) => plan.range(maker, [zero, end, one]),
            ("in-range" | "range", 1, [start, end]) => plan.range(maker, [start, end, one]),
            ("in-range" | "range", 1, [start, end, step]) => plan.range(maker, [start, end, step]),
            ("in-inclusive-range", 1, [start, end]) => plan.range(maker, [start, end, one]),
            ("in-inclusive-range", 1, [start, end, step]) => plan.range(maker, [start, end, step]),
            ("in-naturals", 1, [] | [_]) => {
                let start = plan.checked("%check-natural", maker, operands.first().unwrap_or(zero));
                let (item, next) = (plan.here(), plan.plus(one.clone()));
                plan.cursor(start, build.boolean(true), item, next)
            }
            ("in-list", 1, [items]) => {
                let items = plan.checked("%check-list", maker, items);
                let [more, item, next] =
                    ["pair?", "car", "cdr"].map(|it| build.call(it, [plan.here()]));
                plan.cursor(items, more, item, next)
            }
            ("in-vector", 1, [vector]) => {
                let vector = plan.checked("%check-vector", maker, vector);
                plan.indexed(vector, "vector-length", "vector-ref")
            }
            ("in-string", 1, [string]) => {
                let string = plan.checked("%check-string", maker, string);
                plan.indexed(string, "string-length", "string-ref")
            }
            ("in-value", 1, [value]) => {
                let (value, is_first) = (plan.keep(value.clone()), plan.here());
                plan.cursor(build.boolean(true), is_first, value, build.boolean(false))
            }
            _ => plan.general(source, names),
        }
    }
}

fn literal_integer(expr: &Expr) -> Option<i64> {
    match &expr.kind {
        Kind::Literal(datum) if let SyntaxKind::Number(number) = &datum.kind => number.as_i64(),
        Kind::Constant(constant) if let Constant::Number(number) = &**constant => number.as_i64(),
        _ => None,
    }
}

struct Plan {
    build: Builder,
    setup: Vec<(Variable, Expr)>,
    position: Variable,
}

impl Plan {
    fn here(&self) -> Expr {
        self.build.variable(&self.position)
    }

    fn plus(&self, step: Expr) -> Expr {
        self.build.call("+", [self.here(), step])
    }

    /// Evaluates `value` before the loop, and gives the way to refer to it.
    fn keep(&mut self, value: Expr) -> Expr {
        let variable = self.build.temporary("sequence");
        self.setup.push((variable.clone(), value));
        self.build.variable(&variable)
    }

    fn check(&mut self, check: &str, maker: &str, value: &Expr) {
        self.keep(self.build.call(check, [self.build.symbol(maker), value.clone()]));
    }

    fn checked(&mut self, check: &str, maker: &str, operand: &Expr) -> Expr {
        let value = self.keep(operand.clone());
        self.check(check, maker, &value);
        value
    }

    fn cursor(self, first: Expr, more: Expr, item: Expr, next: Expr) -> Cursor {
        Cursor { setup: self.setup, position: self.position, first, more, item, next }
    }

    fn range(mut self, maker: &str, operands: [&Expr; 3]) -> Cursor {
        let (build, values) = (self.build, operands.map(|operand| self.keep(operand.clone())));
        for (_, value) in operands.iter().zip(&values).filter(|it| literal_integer(it.0).is_none())
        {
            self.check("%check-real", maker, value);
        }
        let [start, end, step] = values;
        let comparisons = if maker == "in-inclusive-range" { ["<=", ">="] } else { ["<", ">"] };
        let [up, down] = comparisons.map(|it| build.call(it, [self.here(), end.clone()]));
        let more = match literal_integer(operands[2]) {
            Some(0..) => up,
            Some(_) => down,
            None => build.branch(build.call("<", [step.clone(), build.count(0)]), down, up),
        };
        let (item, next) = (self.here(), self.plus(step));
        self.cursor(start, more, item, next)
    }

    fn indexed(self, items: Expr, measure: &str, select: &str) -> Cursor {
        let build = self.build;
        // Measuring in each round lets the selector's own check share the length.
        let more = build.call("<", [self.here(), build.call(measure, [items.clone()])]);
        let (item, next) = (build.call(select, [items, self.here()]), self.plus(build.count(1)));
        self.cursor(build.count(0), more, item, next)
    }

    fn general(mut self, source: Expr, names: &[Identifier]) -> Cursor {
        let (build, sequence) = (self.build, self.keep(source));
        let blamed = match Vec::from_iter(names.iter().map(|name| &*name.name))[..] {
            [only] => only.to_owned(),
            ref all => format!("({})", all.join(" ")),
        };
        let operands = [sequence.clone(), build.count(names.len()), build.string(blamed)];
        let walk = self.keep(build.call("%begin-walk", operands));
        let [more, item, next] = ["%walk-more?", "%walk-item", "%walk-next"]
            .map(|it| build.call(it, [walk.clone(), self.here()]));
        self.cursor(build.call("%walk-first", [walk, sequence]), more, item, next)
    }
}
