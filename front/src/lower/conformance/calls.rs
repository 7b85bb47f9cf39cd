//! The quick ways into a function that has a signature, and the calls that take them.

use htdpc_runtime::data::primitive::Effect;

use super::infer::Fact;
use super::resolve::Check;
use super::types::{Node, Type};
use super::{Signed, SignedId, Streamliner};
use crate::core::{Call, CallMode, Expr, Variable};
use crate::lower::build;
use crate::lower::declaration::{Declared, Part};

/// What a value goes through on its way into a function, or out of it.
struct Passage {
    test: Option<Expr>,
    /// What to use in its place, if it passes the test.
    value: Expr,
}

/// What is plain from the way in which a function that needs a wrapper is written and used.
#[derive(Clone, Copy)]
struct Circumstances {
    /// It has no wrapper yet, so it cannot be on its way round a loop.
    is_new: bool,
    /// It gets no call with another number of arguments than the signature's, or takes no other.
    is_only_called: bool,
}

impl Streamliner<'_> {
    /// The function with a signature that a call reaches, and whether the call is one of its own
    /// tail calls.
    pub(super) fn signed_callee(&self, callee: &Expr, count: usize) -> Option<(SignedId, bool)> {
        let Expr::Global(global) = callee else { return None };
        let id = *self.callees.get(global)?;
        let signed = &self.signed[id];
        (signed.parameters.len() == count).then_some((id, *global == signed.declared.again))
    }

    /// Whether arguments of which this is known pass their quick tests, come what may.
    pub(super) fn is_sure_to_pass(&mut self, callee: SignedId, arguments: &[Fact]) -> bool {
        let mut checks = self.signed[callee].parameters.iter().zip(arguments);
        checks.all(|(check, fact)| {
            matches!(check, Check::Trust(_))
                || self.types.includes(check.assurance(), fact.certainty())
        })
    }

    /// Makes a call go the quick way, after the tests that its arguments still need.
    pub(super) fn redirect(
        &mut self,
        expr: &mut Expr,
        callee: SignedId,
        is_repeat: bool,
        facts: &[Fact],
    ) {
        let Expr::Call(call) = expr else { return };
        let signed = self.signed[callee].clone();
        let declared = &signed.declared;
        self.enter(declared);
        let [quick, slow] = match is_repeat {
            true => [signed.worker, declared.again],
            false => [signed.trusting, signed.doubting],
        };
        let (mut bindings, mut tests, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (at, argument) in std::mem::take(&mut call.arguments).into_iter().enumerate() {
            let definition = match argument {
                Expr::Global(global) => self.survey.definition(&self.cx.out.program, global),
                _ => Some(&argument),
            };
            let check = signed.parameters[at];
            let mut circumstances = self.circumstances(definition, check);
            circumstances.is_only_called |= signed.only_calls[at];
            let (variable, part) = (self.cx.out.temporary("argument"), &declared.parameters[at]);
            bindings.push((variable, argument));
            let passage = self.passage(declared, part, check, (variable, facts[at]), circumstances);
            tests.extend(passage.test);
            values.push(match check {
                Check::Enforce if is_repeat => declared.enforce(self.cx, part, passage.value),
                _ => passage.value,
            });
        }
        let originals = Vec::from_iter(bindings.iter().map(|it| Expr::Local(it.0)));
        let is_as_written = values.iter().zip(&originals).all(|(a, b)| a.is_same_variable(b));
        let to = |callee, arguments| {
            Expr::Call(Box::new(Call { callee: Expr::Global(callee), arguments, ..**call }))
        };
        *expr = match tests.is_empty() {
            true if is_as_written => to(quick, bindings.into_iter().map(|it| it.1).collect()),
            true => Expr::bind_all(bindings, to(quick, values)),
            false => {
                let mut slow = to(slow, originals);
                if is_repeat {
                    slow = self.doubt().then(slow);
                }
                Expr::bind_all(bindings, Expr::branch(build::all(tests), to(quick, values), slow))
            }
        };
    }

    /// The function as a value, for a caller whose arguments are as the `facts` say.
    pub(super) fn way_in(&mut self, callee: SignedId, facts: &[Fact]) -> Expr {
        self.twin_of(self.signed[callee].model, |pass, arguments| {
            let mut call = build::VOID.apply(arguments.iter().copied().map(Expr::Local));
            pass.redirect(&mut call, callee, false, facts);
            call
        })
    }

    /// A call of the worker, with the checks that no caller makes. `fact` is about its result.
    pub(super) fn trusting_call(
        &mut self,
        callee: SignedId,
        arguments: &[Variable],
        fact: Fact,
    ) -> Expr {
        let signed = self.signed[callee].clone();
        let (declared, result) = (&signed.declared, self.cx.out.temporary("result"));
        let (mut enforced, mut operands) = (Vec::new(), Vec::new());
        for (at, mut argument) in arguments.iter().copied().enumerate() {
            if signed.parameters[at] == Check::Enforce {
                let checked =
                    declared.enforce(self.cx, &declared.parameters[at], Expr::Local(argument));
                argument = self.cx.out.temporary("argument");
                enforced.push((argument, checked));
            }
            operands.push(Expr::Local(argument));
        }
        let circumstances = self.circumstances_of_results(callee);
        let (call, part) = (Expr::Global(signed.worker).apply(operands), &declared.result);
        let passage = self.passage(declared, part, signed.result, (result, fact), circumstances);
        let check = match (signed.result, passage.test) {
            (Check::Enforce, _) => declared.enforce(self.cx, part, passage.value),
            (_, None) => return Expr::bind_all(enforced, call),
            (_, Some(test)) => {
                let slow =
                    declared.consult(self.cx, "%enforce-in-doubt", part, [Expr::Local(result)]);
                Expr::branch(test, passage.value, slow)
            }
        };
        if enforced.is_empty() {
            return Expr::bind(result, call, check);
        }
        let excuse = self.doubt().then(Expr::Local(result));
        declared.unless_provoked(self.cx, enforced, (result, call), [check, excuse])
    }

    /// If each of a worker's answers is a `lambda`, wraps it where it stands, so that the wrapper can
    /// have it inline. Tells whether it did.
    pub(super) fn wrap_in_place(&mut self, id: SignedId, body: &mut Expr) -> bool {
        let Check::Wrap(set) = self.signed[id].result else { return false };
        let Signed { declared, parameters, .. } = self.signed[id].clone();
        let circumstances = self.circumstances_of_results(id);
        let suits = circumstances.is_only_called && !parameters.contains(&Check::Enforce);
        if suits {
            body.each_result_mut(&mut |answer| {
                let function = self.cx.out.temporary("result");
                let passage =
                    self.wrapping(&declared, &declared.result, set, function, circumstances);
                *answer = Expr::bind(function, answer.take(), passage.value);
            });
        }
        suits
    }

    fn circumstances_of_results(&self, id: SignedId) -> Circumstances {
        let mut all = Circumstances { is_new: true, is_only_called: true };
        self.body(id).body.each_result(&mut |answer| {
            if answer.as_primitive_call().is_none_or(|(it, _)| it.effect != Effect::Raises) {
                let one = self.circumstances(Some(answer), self.signed[id].result);
                all.is_new &= one.is_new;
                all.is_only_called &= one.is_only_called;
            }
        });
        all
    }

    pub(super) fn doubt(&mut self) -> Expr {
        self.cx.library_value("%doubt!").apply([])
    }

    /// What is plain from the definition of a function, if that is known.
    fn circumstances(&self, definition: Option<&Expr>, check: Check) -> Circumstances {
        let is_new = matches!(definition, Some(Expr::Lambda(_) | Expr::Primitive(_)));
        let is_only_called = matches!(definition, Some(Expr::Lambda(it))
            if it.rest.is_none() && Some(it.parameters.len()) == self.arity(check));
        Circumstances { is_new, is_only_called }
    }

    fn arity(&self, check: Check) -> Option<usize> {
        match self.types.node(check.assurance()) {
            Node::Function(parameters, _) => Some(parameters.len()),
            _ => None,
        }
    }

    fn passage(
        &mut self,
        declared: &Declared,
        part: &Part,
        check: Check,
        (value, fact): (Variable, Fact),
        circumstances: Circumstances,
    ) -> Passage {
        let test = match check {
            Check::Test(set) => self.test(set, value, fact, declared.signature_span),
            Check::Wrap(set) if fact != Fact::firm(set) => {
                return self.wrapping(declared, part, set, value, circumstances);
            }
            Check::Wrap(_) | Check::Trust(_) | Check::Enforce => None,
        };
        Passage { test, value: Expr::Local(value) }
    }

    fn wrapping(
        &mut self,
        declared: &Declared,
        part: &Part,
        set: Type,
        function: Variable,
        circumstances: Circumstances,
    ) -> Passage {
        let Node::Function(parameters, result) = self.types.node(set).clone() else {
            unreachable!("only functions are wrapped")
        };
        let (count, span) = (self.cx.out.count(parameters.len()), declared.signature_span);
        let mut value = self.lambda(parameters.len(), |pass, arguments| {
            let operands = || arguments.iter().copied().map(Expr::Local);
            // As in the prelude's wrappers, these calls have no place of their own.
            let slow = |pass: &mut Self, name, first| {
                let arguments = build::primitive("list", Vec::from_iter(operands()));
                let [signature, subject] =
                    [Expr::Global(part.holder), pass.cx.out.string(&part.subject)];
                pass.cx.library_value(name).apply([
                    signature,
                    subject,
                    Expr::Local(first),
                    arguments,
                ])
            };
            let answer = pass.cx.out.temporary("result");
            let mut call = Expr::Local(function).apply(operands());
            if let Some(test) = pass.test(result, answer, Fact::UNKNOWN, span) {
                let slow = slow(pass, "%return-in-doubt", answer);
                call = Expr::bind(answer, call, Expr::branch(test, Expr::Local(answer), slow));
            }
            let tests = parameters.iter().zip(arguments);
            let tests = tests.filter_map(|(&set, &it)| pass.test(set, it, Fact::UNKNOWN, span));
            Expr::branch(
                build::all(Vec::from_iter(tests)),
                call,
                slow(pass, "%apply-in-doubt", function),
            )
        });
        if !circumstances.is_only_called {
            let operands = [Expr::Local(function), count.clone(), value];
            value = declared.consult(self.cx, "%with-every-arity", part, operands);
        }
        if !circumstances.is_new {
            let key = self.cx.library_value("%signature-key").apply([Expr::Global(part.holder)]);
            let is_wrapped = build::primitive("%wrapped-by?", [Expr::Local(function), key.clone()]);
            let noted = build::primitive("%note-wrapper!", [value, Expr::Local(function), key]);
            value = Expr::branch(is_wrapped, Expr::Local(function), noted);
        }
        Passage { test: Some(build::primitive("%accepts?", [Expr::Local(function), count])), value }
    }

    /// Whether `body` does nothing with a function but call it as its signature says, or pass it to
    /// a parameter that says the same.
    pub(super) fn only_calls(&self, body: &Expr, function: Variable, check: Check) -> bool {
        let arity = |check| self.arity(check);
        let Some(count) = arity(check) else { return false };
        let is_it = |expr: &Expr| expr.is_same_variable(&Expr::Local(function));
        let (mut uses, mut fitting) = (0, 0);
        body.walk(&mut |expr| match expr {
            Expr::Call(call) if call.mode != CallMode::Spread => {
                fitting += usize::from(is_it(&call.callee) && call.arguments.len() == count);
                if let Some((callee, _)) = self.signed_callee(&call.callee, call.arguments.len()) {
                    let passed = call.arguments.iter().zip(&self.signed[callee].parameters);
                    fitting += passed
                        .filter(|(it, check)| is_it(it) && arity(**check) == Some(count))
                        .count();
                }
            }
            _ => uses += usize::from(is_it(expr)),
        });
        uses == fitting
    }
}
