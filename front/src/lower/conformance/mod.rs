//! Makes signatures nearly free in a whole program, without changing what they report.
//!
//! The prelude's signatures say which part of a value is wrong, and that is slow. Here each one that
//! is plain from the text becomes a type, with a *quick test* that says only yes or no. A function
//! whose arguments pass runs a copy of its body that takes them on trust:
//!
//! ```text
//! (: snoc ((ListOf Real) Real -> (ListOf Real)))
//! (define (snoc l x)            (define (snoc l x)
//!   (if (empty? l)                (if (and (reals? l) (real? x)) (worker l x) (doubting l x)))
//!       (list x)                (define (worker l x)
//!       (cons (first l)           (if (empty? l)
//!             (snoc (rest l) x))))    (list x)
//!                                     (cons (first l) (worker (rest l) x))))
//! ```
//!
//! The rest of a list of reals is one, and so are both answers, so the worker has no test left.
//! Where inference falls short, a test remains. `doubting` is the function as
//! [`declaration`](super::declaration) wrote it, which reports the violation and goes on.
//!
//! After a violation a function may return anything. So the first test to fail puts the program *in
//! doubt*, and a fact is either firm, or holds only until then. Relying on the second kind costs a
//! look at that flag.

mod calls;
mod changes;
mod functions;
mod inclusion;
mod infer;
mod operations;
mod quick_tests;
mod resolve;
mod slow_paths;
mod survey;
mod types;

use std::rc::Rc;

use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::tables::{FunctionId, Table};
use rustc_hash::{FxHashMap, FxHashSet};

use super::declaration::Declared;
use super::emit::Frame;
use super::{Lowerer, build};
use crate::core::{Expr, Global, Lambda, Step};
use changes::Inspected;
use infer::{Fact, Inference, Purpose};
use resolve::{Check, Resolved};
use survey::Survey;
use types::{PredicateId, Type, Types};

htdpc_runtime::ids! {
    /// A function that has a signature.
    SignedId;
}

#[derive(Clone)]
struct Signed {
    declared: Rc<Declared>,
    /// The function as it is written, whose name and arity the others share.
    model: FunctionId,
    parameters: Vec<Check>,
    result: Check,
    /// For each parameter, whether it is a function that gets only calls that fit its signature.
    only_calls: Vec<bool>,
    /// Whether arguments that pass are sure to give a result that does.
    is_firm: bool,
    /// The same function for arguments that need no wrappers, if it takes functions.
    variant: Option<SignedId>,
    /// It is not if this is such a variant, and may call one of those on a wrong argument.
    is_sound: bool,
    /// The body, for arguments that have passed.
    worker: Global,
    /// The same, with what checks of the result and of opaque signatures there are, if any.
    trusting: Global,
    doubting: Global,
}

impl Signed {
    fn has_only_tests(&self) -> bool {
        self.parameters.iter().chain([&self.result]).all(|check| matches!(check, Check::Test(_)))
    }
}

/// What a walk over a function's body has shown.
struct Findings {
    result: Fact,
    callees: Vec<SignedId>,
    betrays: bool,
}

struct Streamliner<'a> {
    cx: &'a mut Lowerer,
    survey: Survey,
    types: Types,
    resolved: Resolved,
    predicates: Table<PredicateId, Expr>,
    signed: Table<SignedId, Signed>,
    /// By the globals that a call of each may name.
    callees: FxHashMap<Global, SignedId>,
    /// The names of the teaching levels' functions from the prelude.
    abstractions: FxHashMap<Global, &'static str>,
    globals: FxHashMap<Global, Fact>,
    /// The types of the variants' parameters that are functions.
    trusted: FxHashSet<Type>,
    testers: FxHashMap<Type, Global>,
    /// New functions, which are defined before anything else.
    helpers: Vec<(Global, Expr)>,
}

pub fn streamline(cx: &mut Lowerer) {
    if cx.is_open_ended || cx.declarations.holders.is_empty() {
        return;
    }
    let inspected = Inspected::of(cx);
    let survey = Survey::of(&cx.out.program, &cx.declarations);
    // Coverage counts the code as it is written, and facts are about single, unchanging values.
    if cx.counting.is_none() && !cx.plurals.are_possible() && !survey.ties_knots {
        let stable = inspected.fields().filter(|it| !survey.assigned_fields.contains(it));
        let types = Types::new(stable.collect());
        let mut pass = Streamliner::new(cx, survey, types);
        pass.choose_checks();
        pass.learn_constants();
        pass.settle_results();
        pass.skip_needless_checks();
        pass.redefine();
    }
    inspected.report_changes(cx);
}

impl<'a> Streamliner<'a> {
    fn new(cx: &'a mut Lowerer, survey: Survey, types: Types) -> Self {
        let exports =
            cx.prelude.exports().filter(|it| it.1.libraries.intersects(Libraries::TEACHING));
        let abstractions = exports.map(|(global, it)| (global, &*it.name)).collect();
        let (resolved, predicates, signed, callees, globals, trusted, testers, helpers) =
            Default::default();
        Streamliner {
            cx,
            survey,
            types,
            resolved,
            predicates,
            signed,
            callees,
            abstractions,
            globals,
            trusted,
            testers,
            helpers,
        }
    }

    fn choose_checks(&mut self) {
        let functions = self.cx.declarations.functions.iter();
        let functions = functions
            .filter_map(|(global, it)| Some((*self.survey.steps.get(global)?, it.clone())));
        let mut functions = Vec::from_iter(functions);
        functions.sort_unstable_by_key(|it| it.0);
        for (step, (model, declared)) in functions {
            let parts = || declared.parameters.iter().chain([&declared.result]);
            if !parts().all(|part| self.survey.steps.contains_key(&part.holder)) {
                continue;
            }
            self.enter(&declared);
            let horizon = self.survey.horizons[step];
            let mut parameters =
                Vec::from_iter(parts().map(|it| self.check_for(&it.signature, horizon)));
            let result = parameters.pop().unwrap_or(Check::Enforce);
            let [worker, trusting, doubting] = ["worker", "trusting", "doubting"]
                .map(|role| self.cx.global_for(&declared.name, role));
            let names = [declared.function, declared.again];
            let (only_calls, is_firm) = (Vec::new(), false);
            let signed = Signed {
                declared,
                model,
                parameters,
                result,
                only_calls,
                is_firm,
                variant: None,
                is_sound: true,
                worker,
                trusting,
                doubting,
            };
            let id = self.signed.push(signed);
            self.callees.extend(names.map(|name| (name, id)));
        }
        for id in Vec::from_iter(self.signed.ids()) {
            let lambda = self.body(id);
            let checks = lambda.parameters.iter().zip(&self.signed[id].parameters);
            let only_calls = checks.map(|(&it, &check)| self.only_calls(&lambda.body, it, check));
            self.signed[id].only_calls = only_calls.collect();
            self.signed[id].variant = self.variant_of(id);
        }
    }

    fn variant_of(&mut self, id: SignedId) -> Option<SignedId> {
        let mut variant = self.signed[id].clone();
        for check in &mut variant.parameters {
            if let Check::Wrap(set) = *check {
                let trusted = self.types.fresh(self.types.node(set).clone());
                self.trusted.insert(trusted);
                *check = Check::Trust(trusted);
            }
        }
        (variant.parameters != self.signed[id].parameters).then(|| {
            [variant.worker, variant.trusting] = ["proven-worker", "proven"]
                .map(|role| self.cx.global_for(&variant.declared.name, role));
            self.signed.push(variant)
        })
    }

    fn learn_constants(&mut self) {
        for index in 0..self.cx.out.program.steps.len() {
            if let Step::Define(global, value) = &self.cx.out.program.steps[index]
                && !matches!(value, Expr::Lambda(_))
                && self.survey.steps.contains_key(global)
                && !self.cx.declarations.holders.contains(global)
            {
                let (global, mut value) = (*global, value.clone());
                let fact = Inference::new(self, &value, None, Purpose::Look).expression(&mut value);
                self.globals.insert(global, fact);
            }
        }
    }

    /// Supposes that every result is firm and every variant sound, and withdraws that until what is
    /// left bears itself out.
    fn settle_results(&mut self) {
        let mut pending = Vec::from_iter(self.signed.ids());
        let mut callers: FxHashMap<SignedId, FxHashSet<SignedId>> = FxHashMap::default();
        for signed in self.signed.values_mut() {
            signed.is_firm = !matches!(signed.result, Check::Wrap(_));
        }
        while let Some(id) = pending.pop() {
            let Findings { result, callees, betrays } =
                self.infer(id, &mut self.body(id).clone(), Purpose::Look);
            callees
                .into_iter()
                .for_each(|callee| _ = callers.entry(callee).or_default().insert(id));
            let signed = &mut self.signed[id];
            let before = (signed.is_firm, signed.is_sound);
            signed.is_firm &= self.types.includes(signed.result.assurance(), result.certainty());
            signed.is_sound &= !betrays;
            if (signed.is_firm, signed.is_sound) != before {
                pending.extend(callers.remove(&id).unwrap_or_default());
            }
        }
        for signed in self.signed.values_mut().iter_mut().filter(|it| it.is_firm) {
            if !signed.parameters.contains(&Check::Enforce) && signed.result != Check::Enforce {
                signed.trusting = signed.worker;
            }
        }
    }

    /// Walks a function's body, for arguments that have passed.
    fn infer(&mut self, id: SignedId, lambda: &mut Lambda, purpose: Purpose) -> Findings {
        let arguments = self.signed[id].parameters.iter().map(|it| Fact::firm(it.assurance()));
        let arguments = Vec::from_iter(arguments);
        let mut inference = Inference::new(self, &lambda.body, Some(id), purpose);
        let result = inference.settled(|it| it.function(lambda, &arguments));
        Findings { result, callees: inference.callees, betrays: inference.betrays }
    }

    /// Lets the code that has no signature skip checks too, where that makes it no larger.
    fn skip_needless_checks(&mut self) {
        let bodies = self.cx.declarations.functions.values().map(|it| it.1.body);
        let bodies = FxHashSet::from_iter(bodies);
        for index in 0..self.cx.out.program.steps.len() {
            let step = &self.cx.out.program.steps[index];
            if !matches!(step, Step::Define(global, _) if bodies.contains(global)) {
                let mut code = step.expr().clone();
                Inference::new(self, &code, None, Purpose::Shorten).expression(&mut code);
                *self.cx.out.program.steps[index].expr_mut() = code;
            }
        }
    }

    /// Puts the quick ways into each function beside its definition, which becomes `doubting`.
    fn redefine(mut self) {
        let mut replacements: FxHashMap<Global, (Global, Vec<Step>)> = FxHashMap::default();
        let mut seldom_run = FxHashSet::default();
        for id in Vec::from_iter(self.signed.iter().filter(|it| it.1.is_sound).map(|it| it.0)) {
            let Signed { declared, doubting, .. } = self.signed[id].clone();
            let (steps, shares_body) = self.quick_ways(id);
            replacements.entry(declared.function).or_insert((doubting, Vec::new())).1.extend(steps);
            seldom_run.extend(
                [declared.again].into_iter().chain((!shares_body).then_some(declared.body)),
            );
        }
        let doubt = self.doubt();
        let mut steps = Vec::from_iter(self.cx.prelude.take_steps());
        steps.extend(self.helpers.drain(..).map(|(global, value)| Step::Define(global, value)));
        for mut step in std::mem::take(&mut self.cx.out.program.steps) {
            if let Step::Define(global, value) = &mut step
                && seldom_run.contains(global)
            {
                slow_paths::mark(value);
            }
            let Step::Define(global, Expr::Lambda(mut lambda)) = step else {
                steps.push(step);
                continue;
            };
            let Some((doubting, quick)) = replacements.remove(&global) else {
                steps.push(Step::Define(global, Expr::Lambda(lambda)));
                continue;
            };
            lambda.body = build::seldom(doubt.clone().then(lambda.body.take()));
            steps.push(Step::Define(doubting, Expr::Lambda(lambda)));
            steps.extend(quick);
        }
        self.mark_full_checks(&mut steps);
        self.cx.out.program.steps = steps;
    }

    /// Their definitions, and whether the worker is only another name for the body. A body that calls
    /// no function with a signature has nothing to gain from being copied.
    fn quick_ways(&mut self, id: SignedId) -> (Vec<Step>, bool) {
        let Signed { declared, model, worker, trusting, .. } = self.signed[id].clone();
        let mut copy = self.copy(self.body(id).clone());
        let Findings { result, callees, .. } = self.infer(id, &mut copy, Purpose::Rewrite);
        self.enter(&declared);
        let is_wrapped = self.wrap_in_place(id, &mut copy.body);
        let shares_body = callees.is_empty() && !is_wrapped;
        let code = match shares_body {
            true => self.twin_of(model, |_, arguments| {
                Expr::Global(declared.body).apply(arguments.iter().copied().map(Expr::Local))
            }),
            false => Expr::Lambda(Box::new(copy)),
        };
        let mut steps = vec![Step::Define(worker, code)];
        if trusting != worker {
            let checked = self.twin_of(model, |pass, it| match is_wrapped {
                true => Expr::Global(worker).apply(it.iter().copied().map(Expr::Local)),
                false => pass.trusting_call(id, it, result),
            });
            steps.push(Step::Define(trusting, checked));
        }
        if self.callees[&declared.function] == id {
            let unknown = vec![Fact::UNKNOWN; declared.parameters.len()];
            steps.push(Step::Define(declared.function, self.way_in(id, &unknown)));
        }
        (steps, shares_body)
    }

    fn enter(&mut self, declared: &Declared) {
        self.cx.out.frame = Frame { anchor: Some(declared.span), function: None };
    }

    fn body(&self, id: SignedId) -> &Lambda {
        match self.survey.definition(&self.cx.out.program, self.signed[id].declared.body) {
            Some(Expr::Lambda(lambda)) => lambda,
            _ => unreachable!("only a function that is written out is declared"),
        }
    }

    fn is_declared(&self, callee: &Expr) -> bool {
        matches!(callee, Expr::Global(it) if self.cx.declarations.functions.contains_key(it))
    }
}
