//! Follows a running program's signals, and rewrites its terms to match.
//!
//! There is a frame for each expression that is being evaluated. An expression in tail position
//! takes over its parent's frame, so a loop needs no more of them as it goes on. The code still
//! leaves that frame once for each, and only the first time counts.

use std::cell::OnceCell;
use std::mem;
use std::rc::Rc;

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::Language;
use htdpc_runtime::{Runtime, Value};
use rustc_hash::FxHashMap;

use super::instrument::{Script, Signal};
use super::scene::{Context, Focus, LEAST_WEIGHT, Layer, Outcome, Scene, Step};
use super::sexp::{Lifted, Sexp, spell};
use super::term::{Block, Form, Term};
use super::value;

#[derive(Default)]
pub struct Reducer {
    script: Script,
    frames: Vec<Frame>,
    /// Each function that the main file has made: its `lambda`, and how it is shown.
    functions: Vec<(Term, Sexp)>,
    /// Their numbers, by the identities of their closures.
    closures: FxHashMap<u64, usize>,
    blocks_lifted: usize,
    steps_made: usize,
    /// These two are gathered for the next step.
    shallowest: usize,
    columns_copied: usize,
    /// The steps that nobody has taken yet.
    steps: Vec<Step>,
}

struct Frame {
    /// The parts that have been evaluated are values.
    term: Term,
    context: Context,
    /// The part that was last entered.
    position: Option<usize>,
    /// Whether library code for this term has called a function of the main file.
    is_underway: bool,
    /// What that function last returned.
    last_result: Option<Sexp>,
}

impl Frame {
    fn new(term: Term, context: Context) -> Frame {
        Frame { term, context, position: None, is_underway: false, last_result: None }
    }

    fn around(&self, hole: Option<usize>) -> Context {
        Some(Rc::new(Layer { term: self.term.clone(), hole, outer: self.context.clone() }))
    }
}

impl Reducer {
    pub fn new(script: Script) -> Reducer {
        Reducer { script, ..Reducer::default() }
    }

    pub fn take_steps(&mut self) -> Vec<Step> {
        mem::take(&mut self.steps)
    }

    /// Answers one call of `%observe`.
    pub fn observe(&mut self, runtime: &mut Runtime, operands: &[Value]) -> Value {
        let number = |at: usize| operands[at].as_count().expect("a signal's operand is a number");
        let subject = operands[0];
        match Signal::ALL[number(1)] {
            Signal::Literal => {
                self.script.literals[number(2)].get_or_init(|| value::show(runtime, subject));
                return subject;
            }
            Signal::Leave => {
                self.leave(runtime, number(2), subject);
                return subject;
            }
            Signal::Make => return Value::count(self.make(runtime.tables.language)),
            Signal::Start => self.start(self.script.forms[number(2)].clone()),
            Signal::Enter => self.enter(number(2)),
            Signal::Apply => self.apply(runtime, number(2), &operands[3..]),
        }
        Value::count(self.frames.len() - 1)
    }

    pub fn has_check(&self, span: Span) -> bool {
        self.script.checks.contains_key(&span)
    }

    pub fn start_check(&mut self, span: Span) {
        self.start(self.script.checks[&span].clone());
    }

    /// Whether a check has come to the expression that it tests.
    pub fn is_testing(&self) -> bool {
        let is_testing =
            |root: &Frame| matches!(root.term.form, Form::Check(_)) && root.position == Some(0);
        self.frames.first().is_some_and(is_testing)
    }

    /// Ends everything within the current top-level form, with a step that says why.
    pub fn abandon(&mut self, outcome: Outcome) {
        self.ensure_frame();
        self.emit(self.current(), outcome);
        self.pop_to(1);
        self.frames[0].is_underway = false;
    }

    fn start(&mut self, form: Term) {
        self.pop_to(0);
        self.push(form, None);
    }

    fn enter(&mut self, position: usize) {
        let frame = self.top_mut();
        frame.position = Some(position);
        let part = frame.term.parts[position].clone();
        match frame.term.form {
            Form::If | Form::Cond if position > 0 => self.reduce_to(part, None),
            Form::Block(_) if position + 1 == frame.term.parts.len() => self.replace(part),
            _ => {
                let context = frame.around(Some(position));
                self.push(part, context);
            }
        }
    }

    /// Below Intermediate Student with Lambda, a function is shown by the name that defines it.
    fn make(&mut self, language: Language) -> usize {
        let Frame { term, context, .. } = self.top();
        let shown = match context.as_deref() {
            Some(Layer { term: parent, .. })
                if language < Language::IntermediateWithLambda
                    && matches!(parent.form, Form::Define { .. }) =>
            {
                parent.parts[0].show()
            }
            _ => Some(term.show()).filter(|it| it.width() <= value::MOST_WIDTH).unwrap_or_else(
                || Sexp::form("lambda", [Sexp::list(term.parameters()), Sexp::ellipsis()]),
            ),
        };
        self.functions.push((term.clone(), shown));
        self.functions.len() - 1
    }

    fn apply(&mut self, runtime: &mut Runtime, number: usize, arguments: &[Value]) {
        self.ensure_frame();
        let (function, caller) = (self.functions[number].0.clone(), self.top().term.clone());
        let is_direct = matches!(caller.form, Form::Call)
            && matches!(caller.parts[0].form, Form::Value(_, Some(callee)) if callee == number);
        let arguments: Vec<Form> = match is_direct {
            true => caller.parts[1..].iter().map(|it| it.form.clone()).collect(),
            false => arguments.iter().map(|&it| self.value_of(runtime, it)).collect(),
        };
        let Form::Lambda(_, parameters) = &function.form else { unreachable!("it was a lambda") };
        let body =
            function.parts[0].substitute(&parameters.iter().cloned().zip(arguments).collect());
        if is_direct {
            self.reduce_to(body, Some(&function))
        } else {
            self.call_back(body, &function)
        }
    }

    /// Library code has called `function`.
    fn call_back(&mut self, body: Term, function: &Term) {
        let before = self.current();
        let frame = self.top_mut();
        frame.is_underway = true;
        let context = frame.around(None);
        let is_repeat = frame.last_result.as_ref().is_some_and(|last| *last == body.show());
        if !is_repeat && !matches!(body.form, Form::Unfinished(_)) {
            let after = self.scene(context.clone(), Focus::Term(body.clone()));
            self.emit(before, Outcome::Reduced(after));
            self.credit(function);
        }
        self.push(body, context);
    }

    fn leave(&mut self, runtime: &mut Runtime, index: usize, value: Value) {
        if self.frames.len() <= index {
            return;
        }
        // A library's handler or escape may have skipped some frames.
        self.pop_to(index + 1);
        let result = self.finish(runtime, value);
        let hole = self.top().context.as_ref().map(|layer| layer.hole);
        self.pop_to(index);
        match hole {
            None => {}
            Some(None) => self.top_mut().last_result = Some(result.show()),
            Some(Some(position)) => self.deliver(position, result, value),
        }
    }

    /// Makes the step, if any, from the current term to its value. Returns what takes its place.
    fn finish(&mut self, runtime: &mut Runtime, value: Value) -> Term {
        let term = self.top().term.clone();
        let result = match &term.form {
            Form::Value(..) => return term,
            Form::Literal(_) => return Term::leaf(Form::Value(term.show(), None)),
            Form::Define { .. } => {
                if let Form::Name(Sexp::Lifted(lifted)) = &term.parts[0].form {
                    lifted.finished.get_or_init(|| (self.steps_made, term.show()));
                }
                return term;
            }
            Form::Lambda(..) => {
                self.closures.insert(runtime.heap.identity(value), self.functions.len() - 1);
                let is_defined = |it: &Layer| matches!(it.term.form, Form::Define { .. });
                if self.top().context.as_deref().is_some_and(is_defined) {
                    return term;
                }
                return Term::leaf(self.value_of(runtime, value));
            }
            // A built-in function is its own value, however it is spelt.
            Form::Name(name @ Sexp::Word(_)) if value.as_closure().is_some() => {
                return Term::leaf(Form::Value(name.clone(), None));
            }
            _ => Term::leaf(self.value_of(runtime, value)),
        };
        // `(make-posn 1 2)` is a value already.
        if self.top().is_underway || term.show() != result.show() {
            self.emit_change(Focus::Term(result.clone()));
        }
        result
    }

    fn deliver(&mut self, position: usize, result: Term, value: Value) {
        let frame = self.top_mut();
        frame.term = frame.term.with_part(position, result);
        if matches!(frame.term.form, Form::Cond)
            && value == Value::FALSE
            && frame.term.parts.len() > 2
        {
            let rest = frame.term.with_parts(frame.term.parts[2..].to_vec());
            self.reduce_to(rest, None);
        }
    }

    /// Replaces the current term in one step, which may be a call of `function`. As in Racket, the
    /// step that would lead to a template's dots is the one that fails.
    fn reduce_to(&mut self, term: Term, function: Option<&Term>) {
        if !matches!(term.form, Form::Unfinished(_)) {
            self.emit_change(Focus::Term(term.clone()));
            function.inspect(|function| self.credit(function));
            self.replace(term);
        }
    }

    fn replace(&mut self, term: Term) {
        let frame = self.frames.pop().expect("an expression is being evaluated");
        self.push(term, frame.context);
    }

    fn push(&mut self, term: Term, context: Context) {
        self.frames.push(Frame::new(term.clone(), context));
        if let Form::Block(block) = term.form {
            self.lift(block, &term);
        }
    }

    /// Gives a block's definitions fresh names, and moves them to the top level.
    fn lift(&mut self, block: Block, term: &Term) {
        let number = self.blocks_lifted;
        self.blocks_lifted += 1;
        let rename = |(position, definition): (usize, &Term)| {
            let Form::Variable(variable) = &definition.parts.first()?.form else { return None };
            let name = spell(&format!("{}_{number}", variable.name()));
            let lifted = Lifted { name, rank: (number, position), finished: OnceCell::new() };
            Some((variable.clone(), Form::Name(Sexp::Lifted(Rc::new(lifted)))))
        };
        let names = term.definitions_and_body().0.iter().enumerate().filter_map(rename).collect();
        let (renamed, context) = (term.substitute(&names), self.top().context.clone());
        let before = match (block, context.as_deref()) {
            (Block::Recur, Some(call)) => {
                self.scene(call.outer.clone(), Focus::Term(call.term.clone()))
            }
            _ => self.current(),
        };
        self.emit(before, Outcome::Reduced(self.scene(context, Focus::Lifted(renamed.clone()))));
        self.top_mut().term = renamed;
    }

    fn value_of(&mut self, runtime: &mut Runtime, value: Value) -> Form {
        let closure = value.as_closure().map(|_| runtime.heap.identity(value));
        match closure.and_then(|identity| self.closures.get(&identity)) {
            Some(&number) => Form::Value(self.functions[number].1.clone(), Some(number)),
            None => {
                let shown = value::show(runtime, value);
                self.columns_copied += shown.width();
                Form::Value(shown, None)
            }
        }
    }

    fn current(&self) -> Scene {
        let Frame { term, context, is_underway, .. } = self.top();
        let focus = if *is_underway { Focus::Underway } else { Focus::Term };
        self.scene(context.clone(), focus(term.clone()))
    }

    fn scene(&self, context: Context, focus: Focus) -> Scene {
        Scene { context, focus, time: self.steps_made }
    }

    fn emit_change(&mut self, after: Focus) {
        let after = self.scene(self.top().context.clone(), after);
        self.emit(self.current(), Outcome::Reduced(after));
    }

    fn emit(&mut self, before: Scene, outcome: Outcome) {
        let depth = self.frames.len() - 1;
        self.steps.push(Step {
            before,
            outcome,
            line: self.top().term.line,
            callee: None,
            other_lines: [self.frames[0].term.line, None],
            depth,
            shallowest: mem::replace(&mut self.shallowest, depth + 1),
            weight: LEAST_WEIGHT + mem::take(&mut self.columns_copied),
        });
        self.steps_made += 1;
    }

    /// Notes that the last step was a call of `function`.
    fn credit(&mut self, function: &Term) {
        if let (Some(step), Form::Lambda(name, _)) = (self.steps.last_mut(), &function.form) {
            step.callee = name.clone();
            step.other_lines[1] = function.line;
        }
    }

    /// Code that is not stepped, such as a required file's, runs in no frame of its own.
    fn ensure_frame(&mut self) {
        if self.frames.is_empty() {
            self.push(Term::leaf(Form::Name(Sexp::ellipsis())), None);
        }
    }

    fn pop_to(&mut self, length: usize) {
        self.frames.truncate(length);
        self.shallowest = self.shallowest.min(length);
    }

    fn top(&self) -> &Frame {
        self.frames.last().expect("an expression is being evaluated")
    }

    fn top_mut(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("an expression is being evaluated")
    }
}
