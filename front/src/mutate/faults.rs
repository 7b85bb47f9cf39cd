//! The slips that a programmer might make in one expression.

use htdpc_runtime::data::source::Span;
use rustc_hash::FxHashMap;

use crate::library;
use crate::syntax::SyntaxKind;
use crate::tree::{Answer, Builder, Expr, Item, ItemKind, Kind, Operation, Unit, Variable};

/// Each of a pair may be written for the other.
const CONFUSED: &[[&str; 2]] = &[
    ["<", "<="],
    [">", ">="],
    ["string<?", "string<=?"],
    ["string>?", "string>=?"],
    ["char<?", "char<=?"],
    ["char>?", "char>=?"],
    ["+", "-"],
    ["*", "/"],
    ["add1", "sub1"],
    ["min", "max"],
    ["floor", "ceiling"],
    ["quotient", "remainder"],
    ["even?", "odd?"],
    ["positive?", "negative?"],
    ["true", "false"],
    ["first", "second"],
    ["car", "cdr"],
    ["posn-x", "posn-y"],
    ["image-width", "image-height"],
    ["andmap", "ormap"],
];

/// A larger expression is not copied, which keeps the tree's growth linear.
const LARGEST_COPY: usize = 300;

pub struct Fault {
    pub span: Span,
    pub change: String,
    /// What stands in place of the expression.
    pub faulty: Expr,
}

pub struct Faults<'a> {
    text: &'a str,
    /// For each selector, that of the next field.
    neighbours: FxHashMap<Variable, Variable>,
    /// For each function, where it is written and what it answers without recurring.
    functions: FxHashMap<Variable, (Span, Option<Expr>)>,
}

impl<'a> Faults<'a> {
    pub fn new(units: &[Unit], text: &'a str) -> Faults<'a> {
        let (neighbours, functions) = Default::default();
        let mut faults = Faults { text, neighbours, functions };
        units.iter().for_each(|unit| faults.learn(&unit.items));
        faults
    }

    /// Takes note of what an expression defines, before its parts are changed.
    pub fn enter(&mut self, expr: &Expr) {
        match &expr.kind {
            Kind::Local(form) => self.learn(&form.items),
            Kind::Loop(form) if form.is_named => self.learn_function(&form.function, &form.body),
            _ => {}
        }
    }

    fn learn(&mut self, items: &[Item]) {
        for item in items {
            match &item.kind {
                ItemKind::Define(function, Expr { kind: Kind::Lambda(_, clause), .. }) => {
                    self.learn_function(function, &clause.body)
                }
                ItemKind::Structure(structure, _) if structure.fields.len() > 1 => {
                    let selectors = (structure.functions.iter())
                        .filter(|(_, operation)| matches!(operation, Operation::Get(_)))
                        .map(|(selector, _)| selector.clone());
                    self.neighbours.extend(selectors.clone().zip(selectors.cycle().skip(1)));
                }
                _ => {}
            }
        }
    }

    fn learn_function(&mut self, function: &Variable, body: &Expr) {
        let answers: Vec<&Expr> = match &body.kind {
            Kind::If(_, parts) => parts[1..].iter().collect(),
            Kind::Cond(_, clauses) => {
                Vec::from_iter(clauses.iter().filter_map(|it| match &it.answer {
                    Answer::Expression(answer) => Some(answer),
                    _ => None,
                }))
            }
            _ => Vec::new(),
        };
        let is_base = |answer: &&Expr| !mentions(answer, function) && !is_call_of(answer, "error");
        let base_case = answers.into_iter().find(is_base).and_then(copy);
        self.functions.insert(function.clone(), (body.span, base_case));
    }

    pub fn of(&self, expr: &Expr) -> Vec<Fault> {
        let at = Builder(expr.span);
        let fault = |change: &str, faulty| Fault { span: expr.span, change: change.into(), faulty };
        let becomes = |old: &str, new: &str, faulty| fault(&format!("{old} becomes {new}"), faulty);
        let one = match &expr.kind {
            Kind::Literal(datum) => match &datum.kind {
                SyntaxKind::Number(_) => {
                    let faulty = at.call("add1", [expr.clone()]);
                    let written = self.text.get(datum.span.start as usize..datum.span.end as usize);
                    Some(match written.and_then(|it| it.parse::<i64>().ok()) {
                        Some(n) => {
                            becomes(&n.to_string(), &(i128::from(n) + 1).to_string(), faulty)
                        }
                        None => fault("the number grows by 1", faulty),
                    })
                }
                SyntaxKind::Boolean(truth) => {
                    Some(becomes(&format!("#{truth}"), &format!("#{}", !truth), at.boolean(!truth)))
                }
                SyntaxKind::String(text) => {
                    Some(fault("the string gains a character", at.string(format!("{text}?"))))
                }
                _ => None,
            },
            Kind::Builtin(builtin) => confused_with(builtin.name()).and_then(|other| {
                let faulty = at.node(Kind::Builtin(library::find_internal(other)?));
                Some(becomes(builtin.name(), other, faulty))
            }),
            Kind::Variable(selector) => (self.neighbours.get(selector))
                .map(|other| becomes(selector.name(), other.name(), at.variable(other))),
            Kind::And(..) | Kind::Or(..) => copy(expr).and_then(|copy| match copy.kind {
                Kind::And(it, parts) => Some(becomes("and", "or", at.node(Kind::Or(it, parts)))),
                Kind::Or(it, parts) => Some(becomes("or", "and", at.node(Kind::And(it, parts)))),
                _ => None,
            }),
            Kind::If(dialect, parts) => copy(expr).map(|_| {
                let [question, yes, no] = (**parts).clone();
                let faulty = at.node(Kind::If(*dialect, Box::new([question, no, yes])));
                fault("the answers are swapped", faulty)
            }),
            Kind::Cond(..) => return swapped_clauses(expr),
            Kind::Call(_) => self.without_recursion(expr).map(|(change, it)| fault(change, it)),
            _ => None,
        };
        Vec::from_iter(one)
    }

    /// What stands for a call of a function within that function.
    fn without_recursion(&self, expr: &Expr) -> Option<(&'static str, Expr)> {
        let Kind::Call(call) = &expr.kind else { return None };
        let Kind::Variable(function) = &call.operator.kind else { return None };
        let (body, base_case) = self.functions.get(function)?;
        if body.file != expr.span.file || !(body.start..body.end).contains(&expr.span.start) {
            return None;
        }
        Some(match base_case {
            Some(answer) => ("the recursive call becomes the base case", answer.clone()),
            None => {
                ("the recursive call becomes its first argument", copy(call.operands.first()?)?)
            }
        })
    }
}

/// A `cond` for each two neighbouring clauses, in which they have each other's answers.
fn swapped_clauses(expr: &Expr) -> Vec<Fault> {
    let (Kind::Cond(dialect, clauses), Some(_)) = (&expr.kind, copy(expr)) else {
        return Vec::new();
    };
    let swap = |first: usize| {
        let mut clauses = clauses.clone();
        let [this, next] = clauses.get_disjoint_mut([first, first + 1]).ok()?;
        let (Answer::Expression(a), Answer::Expression(b)) = (&mut this.answer, &mut next.answer)
        else {
            return None;
        };
        std::mem::swap(a, b);
        let (span, change) = (this.span, "this answer and the next are swapped".to_owned());
        Some(Fault { span, change, faulty: Builder(expr.span).node(Kind::Cond(*dialect, clauses)) })
    };
    (0..clauses.len()).filter_map(swap).collect()
}

fn confused_with(name: &str) -> Option<&'static str> {
    CONFUSED.iter().find_map(|pair| Some(pair[1 - pair.iter().position(|it| *it == name)?]))
}

fn copy(expr: &Expr) -> Option<Expr> {
    fn fits(expr: &Expr, room: &mut usize) -> bool {
        *room = room.saturating_sub(1);
        expr.each_child(&mut |child| _ = *room > 0 && fits(child, room));
        *room > 0
    }
    fits(expr, &mut { LARGEST_COPY }).then(|| expr.clone())
}

fn mentions(expr: &Expr, variable: &Variable) -> bool {
    let mut found = false;
    expr.walk(&mut |part| found |= matches!(&part.kind, Kind::Variable(it) if it == variable));
    found
}

pub fn is_call_of(expr: &Expr, name: &str) -> bool {
    let Kind::Call(call) = &expr.kind else { return false };
    matches!(call.operator.kind, Kind::Builtin(builtin) if builtin.name() == name)
}
