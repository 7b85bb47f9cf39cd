//! What each kind of loop makes of its body's values.

use htdpc_runtime::data::tables::Constant;

use crate::entity::Variable;
use crate::expand::{Expander, Use};
use crate::forms::parts::binding;
use crate::names::Role;
use crate::syntax::{Identifier, Result, Syntax, unsupported};
use crate::tree::{Answer, Builder, Expr, Kind, Let};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    Effect,
    List,
    Vector,
    /// With the function that makes an empty table.
    Table(&'static str),
    And,
    Or,
    Sum,
    Product,
    First,
    Last,
    Left,
    Right,
    Lists,
}

/// A fold in one use of its form.
pub struct Folder<'s> {
    form: Use<'s>,
    fold: Fold,
    /// What is evaluated before the loops.
    setup: Vec<(Variable, Expr)>,
    /// The accumulators that the program names.
    names: Vec<Identifier>,
    starts: Vec<Expr>,
    /// The function from the accumulators to the value of `#:result`.
    result: Option<Variable>,
    /// A vector that has a `#:length`, and that length.
    target: Option<[Expr; 2]>,
    /// Whether a list is made in order, as the rounds return, rather than reversed at the end.
    is_in_order: bool,
}

impl<'s> Folder<'s> {
    /// Reads what comes before the clauses, and gives the parts after it.
    pub fn parse(cx: &mut Expander, form: Use<'s>, fold: Fold) -> Result<(Self, &'s [Syntax])> {
        let (setup, names, starts, result, target, is_in_order) = Default::default();
        let mut folder = Folder { form, fold, setup, names, starts, result, target, is_in_order };
        let rest = match fold {
            Fold::Left | Fold::Right | Fold::Lists => folder.accumulators(cx)?,
            Fold::Vector => folder.length(cx),
            _ => form.parts,
        };
        Ok((folder, rest))
    }

    fn accumulators(&mut self, cx: &mut Expander) -> Result<&'s [Syntax]> {
        let (form, build) = (self.form, self.form.build());
        let (accumulators, rest) = form.first_list("accumulators in parentheses")?;
        let (accumulators, result) = match accumulators {
            [others @ .., keyword, result] if is_keyword(keyword, "result") => {
                (others, Some(result))
            }
            all => (all, None),
        };
        for accumulator in accumulators {
            let (name, start) = match self.fold {
                Fold::Lists => (form.identifier("a variable", accumulator)?, empty(build)),
                _ if is_keyword(accumulator, "delay") => {
                    return Err(unsupported(form.name(), accumulator.span, "delayed folds"));
                }
                _ => binding(cx, form, accumulator).map(|(name, it)| (name, cx.expression(it)))?,
            };
            let start = self.keep(start);
            self.names.push(name);
            self.starts.push(start);
        }
        form.distinct("variable", &self.names)?;
        if let Some(result) = result {
            let function = cx.scoped(|cx| {
                build.function(cx.bind_all(&self.names, Role::PARAMETER), cx.expression(result))
            });
            self.setup.push((self.result.insert(build.temporary("result")).clone(), function));
        }
        Ok(rest)
    }

    fn length(&mut self, cx: &mut Expander) -> &'s [Syntax] {
        let build = self.form.build();
        let [keyword, length, rest @ ..] = self.form.parts else { return self.form.parts };
        if !is_keyword(keyword, "length") {
            return self.form.parts;
        }
        let length = self.keep(cx.expression(length));
        self.keep(build.call("%check-natural", [build.symbol(self.form.name()), length.clone()]));
        let (fill, rest) = match rest {
            [keyword, fill, rest @ ..] if is_keyword(keyword, "fill") => {
                (cx.expression(fill), rest)
            }
            _ => (build.count(0), rest),
        };
        self.target = Some([self.keep(build.call("make-vector", [length.clone(), fill])), length]);
        rest
    }

    fn keep(&mut self, value: Expr) -> Expr {
        let build = self.form.build();
        let variable = build.temporary("start");
        self.setup.push((variable.clone(), value));
        build.variable(&variable)
    }

    /// The first values of what the loops carry from round to round, given how deep they nest. The
    /// optimiser makes a single loop build its list in place.
    pub fn start(&mut self, depth: usize) -> Vec<Expr> {
        let build = self.form.build();
        self.is_in_order = depth <= 1;
        vec![match self.fold {
            Fold::Left | Fold::Lists => return self.starts.clone(),
            Fold::Effect | Fold::Or | Fold::First | Fold::Right => return Vec::new(),
            Fold::Vector if self.target.is_some() => build.count(0),
            Fold::List | Fold::Vector if self.is_in_order => return Vec::new(),
            Fold::List | Fold::Vector => empty(build),
            Fold::Table(maker) => build.call(maker, []),
            Fold::And => build.boolean(true),
            Fold::Last => build.boolean(false),
            Fold::Sum => build.count(0),
            Fold::Product => build.count(1),
        }]
    }

    /// The variables in which a loop carries `count` values.
    pub fn carriers(&self, cx: &mut Expander, count: usize) -> Vec<Variable> {
        match self.fold {
            Fold::Left | Fold::Lists => cx.bind_all(&self.names, Role::PARAMETER),
            _ => (0..count).map(|_| self.form.build().temporary("so-far")).collect(),
        }
    }

    /// What the loops give when they end, carrying `so_far`.
    pub fn finish(&self, mut so_far: Vec<Expr>) -> Expr {
        let build = self.form.build();
        let reversed = |list| build.call("reverse", [list]);
        match self.fold {
            Fold::Effect => build.void(),
            Fold::Or | Fold::First => build.boolean(false),
            Fold::Vector if let Some([vector, _]) = &self.target => vector.clone(),
            Fold::List | Fold::Vector => so_far.pop().map_or(empty(build), reversed),
            Fold::Left => self.conclude(so_far),
            Fold::Lists => self.conclude(so_far.into_iter().map(reversed).collect()),
            Fold::Right => several(build, self.starts.clone()),
            Fold::Table(_) | Fold::And | Fold::Last | Fold::Sum | Fold::Product => so_far.remove(0),
        }
    }

    fn conclude(&self, values: Vec<Expr>) -> Expr {
        let build = self.form.build();
        match &self.result {
            Some(result) => build.apply(build.variable(result), values),
            None => several(build, values),
        }
    }

    /// The end of a round. `go_on` makes the start of the next, from what is to be carried.
    pub fn round(
        &self,
        cx: &mut Expander,
        so_far: Vec<Expr>,
        body: impl FnOnce(&mut Expander) -> Result<Expr>,
        go_on: impl FnOnce(Vec<Expr>) -> Expr,
    ) -> Result<Expr> {
        let (form, build) = (self.form, self.form.build());
        if self.fold == Fold::Right {
            let later = vec![(cx.bind_all(&self.names, Role::PARAMETER), go_on(so_far))];
            return Ok(build.node(Let::node(form.name(), later, body(cx)?)));
        }
        let body = body(cx)?;
        let count = match self.fold {
            Fold::Effect => return Ok(build.sequence([body, go_on(so_far)])),
            Fold::First => return Ok(body),
            Fold::Left | Fold::Lists => self.names.len(),
            Fold::Table(_) => 2,
            _ => 1,
        };
        let variables = Vec::from_iter((0..count).map(|_| build.temporary("value")));
        let values = Vec::from_iter(variables.iter().map(|it| build.variable(it)));
        Ok(receive(form, variables, body, self.combine(so_far, values, go_on)))
    }

    fn combine(
        &self,
        so_far: Vec<Expr>,
        values: Vec<Expr>,
        go_on: impl FnOnce(Vec<Expr>) -> Expr,
    ) -> Expr {
        let build = self.form.build();
        let prepend = |(item, list)| build.call("ASL:cons", [item, list]);
        let update = |function| vec![build.call(function, [&so_far[..], &values].concat())];
        match self.fold {
            Fold::Vector if let Some([vector, length]) = self.target.clone() => {
                let store = [vec![vector.clone()], so_far.clone(), values].concat();
                let filled = build.call("add1", so_far);
                let is_full = build.call("=", [filled.clone(), length]);
                let rest = build.branch(is_full, vector, go_on(vec![filled]));
                build.sequence([build.call("vector-set!", store), rest])
            }
            Fold::List | Fold::Vector if self.is_in_order => {
                prepend((values[0].clone(), go_on(so_far)))
            }
            Fold::List | Fold::Vector | Fold::Lists => {
                go_on(values.into_iter().zip(so_far).map(prepend).collect())
            }
            Fold::And => build.branch(values[0].clone(), go_on(values), build.boolean(false)),
            Fold::Or => build.branch(values[0].clone(), values[0].clone(), go_on(so_far)),
            Fold::Table(_) => go_on(update("hash-set")),
            Fold::Sum => go_on(update("+")),
            Fold::Product => go_on(update("*")),
            _ => go_on(values),
        }
    }

    /// The whole form, given its loops.
    pub fn around(self, loops: Expr) -> Expr {
        let build = self.form.build();
        let value = match (self.fold, self.target, &self.result) {
            (Fold::Vector, Some([vector, length]), _) => {
                build.branch(build.call("zero?", [length]), vector, loops)
            }
            (Fold::Vector, None, _) => build.call("list->vector", [loops]),
            (Fold::Right, _, Some(result)) => pass_on(self.form, loops, self.names.len(), result),
            _ => loops,
        };
        build.bind(self.setup, value)
    }
}

fn is_keyword(syntax: &Syntax, name: &str) -> bool {
    syntax.as_keyword().is_some_and(|it| &**it == name)
}

fn empty(build: Builder) -> Expr {
    build.constant(Constant::Empty)
}

fn several(build: Builder, values: Vec<Expr>) -> Expr {
    <[_; 1]>::try_from(values).map_or_else(|all| build.call("values", all), |[only]| only)
}

/// `rest`, with the values of `source` in `variables`.
fn receive(form: Use, variables: Vec<Variable>, source: Expr, rest: Expr) -> Expr {
    let build = form.build();
    if variables.len() == 1 {
        return build.node(Let::node(form.name(), vec![(variables, source)], rest));
    }
    let (receiver, count) = (build.temporary("receive"), variables.len());
    let function = build.function(variables, rest);
    build.bind([(receiver.clone(), function)], pass_on(form, source, count, &receiver))
}

/// Calls `receiver` with the values of `source`. Where that ends in `(values a b)`, the call takes
/// its place, so that the values are never packed into an object.
fn pass_on(form: Use, mut source: Expr, count: usize, receiver: &Variable) -> Expr {
    let build = form.build();
    let redirect = |tail: &mut Expr| {
        *tail = pass_on(form, std::mem::replace(tail, build.void()), count, receiver);
    };
    match &mut source.kind {
        Kind::Call(call)
            if matches!(call.operator.kind, Kind::Builtin(it) if it.name() == "values")
                && !call.spread
                && call.operands.len() == count =>
        {
            call.operator = build.variable(receiver);
        }
        Kind::If(_, parts) => parts[1..].iter_mut().for_each(redirect),
        Kind::Cond(_, clauses)
            if clauses.last().is_some_and(|last| last.question.is_none())
                && clauses.iter().all(|it| matches!(it.answer, Answer::Expression(_))) =>
        {
            for clause in clauses {
                if let Answer::Expression(answer) = &mut clause.answer {
                    redirect(answer);
                }
            }
        }
        Kind::Match(it) => it.clauses.iter_mut().for_each(|(_, answer)| redirect(answer)),
        Kind::Let(it) => redirect(&mut it.body),
        Kind::Local(it) => redirect(&mut it.body),
        Kind::Derived(_, meaning) => redirect(meaning),
        Kind::Begin(steps) if !steps.is_empty() => steps.last_mut().into_iter().for_each(redirect),
        _ => {
            let variables = Vec::from_iter((0..count).map(|_| build.temporary("value")));
            let values = Vec::from_iter(variables.iter().map(|it| build.variable(it)));
            let call = build.apply(build.variable(receiver), values);
            return build.node(Let::node(form.name(), vec![(variables, source)], call));
        }
    }
    source
}
