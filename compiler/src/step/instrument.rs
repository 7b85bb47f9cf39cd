//! Turns the main file's tree into terms, and into code that reports on them as it runs.
//!
//! A part `e` at position 1 of its term becomes
//!
//! ```text
//! (let ([frame (%observe void Enter 1)]) (%observe e Leave frame))
//! ```
//!
//! A kind of expression that the stepped levels do not write is left as it is, and is opaque.

use std::cell::OnceCell;
use std::mem;
use std::rc::Rc;

use htdpc_front::tree::{
    Answer, Builder, Check, Clause, CondClause, Dialect, Expr, Item, ItemKind, Kind, Let, Local,
    Loop, Origin, Piece, Template, Unit, Variable,
};
use htdpc_front::{Name, SyntaxKind};
use htdpc_runtime::data::source::{FileId, Span};
use htdpc_runtime::data::tables::Constant;
use rustc_hash::FxHashMap;

use super::sexp::Sexp;
use super::term::{Block, Form, Term};
use super::verbatim::Verbatim;

pub const MAIN_FILE: FileId = FileId(0);

/// The second operand of `%observe`. Each comment names the others.
#[derive(Clone, Copy)]
pub enum Signal {
    /// A literal's value, and its number.
    Literal,
    /// The number of a top-level form. The answer is a frame.
    Start,
    /// The position of a part in the current term. The answer is a frame.
    Enter,
    /// A value, and the frame that it finishes. The answer is the value.
    Leave,
    /// None. The answer is a number for the function that the current `lambda` is about to make.
    Make,
    /// A function's number and its arguments. The answer is a frame for its body.
    Apply,
}

impl Signal {
    pub const ALL: [Signal; 6] =
        [Signal::Literal, Signal::Start, Signal::Enter, Signal::Leave, Signal::Make, Signal::Apply];
}

/// What the signals of a program refer to.
#[derive(Default)]
pub struct Script {
    pub literals: Vec<Rc<OnceCell<Sexp>>>,
    pub forms: Vec<Term>,
    pub checks: FxHashMap<Span, Term>,
}

pub fn unit(unit: &mut Unit, text: &str) -> Script {
    let breaks = text.match_indices('\n').map(|(offset, _)| offset as u32).collect();
    let (script, preamble, scope) = Default::default();
    let mut cx = Instrumenter { text, breaks, script, preamble, scope };
    let items = mem::take(&mut unit.items).into_iter().filter_map(|item| cx.top_level(item));
    let items = Vec::from_iter(items);
    unit.items = cx.preamble.into_iter().chain(items).collect();
    cx.script
}

/// A term, and the code that evaluates it.
type Both = (Term, Expr);

struct Instrumenter<'a> {
    text: &'a str,
    /// The offset of each line's end.
    breaks: Vec<u32>,
    script: Script,
    /// Reports the literals, before anything else runs.
    preamble: Vec<Item>,
    /// The local variables around the current expression.
    scope: Vec<Variable>,
}

impl Instrumenter<'_> {
    fn top_level(&mut self, Item { kind, span }: Item) -> Option<Item> {
        let kind = match kind {
            ItemKind::Define(variable, value) => {
                let definition = self.definition(&variable, value, span);
                ItemKind::Define(variable, self.start(definition))
            }
            ItemKind::Expression(expr) => {
                let expr = self.expression(expr);
                ItemKind::Effect(self.start(expr))
            }
            ItemKind::Check(Check { form, operands }) => {
                let (parts, operands) = self.parts(operands);
                self.script.checks.insert(span, self.term(Form::Check(form.name()), parts, span));
                ItemKind::Check(Check { form, operands })
            }
            // A signature changes no value, and the model has no step for it.
            ItemKind::Declaration(..) => return None,
            other => other,
        };
        Some(Item { kind, span })
    }

    fn start(&mut self, (term, code): Both) -> Expr {
        self.script.forms.push(term);
        let number = Builder(code.span).count(self.script.forms.len() - 1);
        framed(Signal::Start, vec![number], code)
    }

    fn definition(&mut self, variable: &Variable, value: Expr, span: Span) -> Both {
        let has_header = matches!(value.kind, Kind::Lambda(..)) && value.span == span;
        let (value, code) = self.part(1, value);
        let name = Term::leaf(Form::Variable(variable.clone()));
        (self.term(Form::Define { has_header }, vec![name, value], span), code)
    }

    fn part(&mut self, position: usize, expr: Expr) -> Both {
        let (term, code) = self.expression(expr);
        (term, entered(position, code))
    }

    fn parts(&mut self, all: Vec<Expr>) -> (Vec<Term>, Vec<Expr>) {
        all.into_iter().enumerate().map(|(position, expr)| self.part(position, expr)).unzip()
    }

    fn expression(&mut self, expr: Expr) -> Both {
        let Expr { kind, span, origin } = expr;
        let (form, parts, kind) = match kind {
            Kind::Literal(_) | Kind::Constant(_) => (self.literal(&kind, span), Vec::new(), kind),
            Kind::Builtin(builtin) if ["true", "false", "empty"].contains(&builtin.name()) => {
                (self.literal(&kind, span), Vec::new(), kind)
            }
            Kind::Builtin(builtin) => {
                let written = self.at(span).filter(|_| origin != Origin::Implied);
                (Form::Name(Sexp::word(written.unwrap_or(builtin.name()))), Vec::new(), kind)
            }
            Kind::Variable(ref variable) => (Form::Variable(variable.clone()), Vec::new(), kind),
            Kind::Call(call) if !call.spread && !is_implied(&call.operator, origin) => {
                let (operator, operands) = (self.operator(call.operator), call.operands);
                return self.call(operator, operands, span);
            }
            Kind::Derived(ref name, ref inner)
                if &**name == "apply"
                    && let Some(operands) = operands_of_apply(inner) =>
            {
                let name = Term::leaf(Form::Name(Sexp::word("apply")));
                return self.call((name, Builder(span).builtin("%apply-as-value")), operands, span);
            }
            Kind::Lambda(name, clause) if is_plain(&clause) => {
                return self.lambda(name, *clause, span);
            }
            Kind::If(Dialect::Teaching, parts) => {
                let (parts, code) = self.parts(Vec::from(*parts));
                let code = code.try_into().expect("an if has three parts");
                (Form::If, parts, Kind::If(Dialect::Teaching, code))
            }
            Kind::Cond(Dialect::Teaching, clauses) => {
                let (parts, clauses): (Vec<_>, _) =
                    clauses.into_iter().map(|clause| self.clause(clause)).unzip();
                (Form::Cond, parts.concat(), Kind::Cond(Dialect::Teaching, clauses))
            }
            Kind::And(Dialect::Teaching, questions) => {
                let (parts, code) = self.parts(questions);
                (Form::Connective("and"), parts, Kind::And(Dialect::Teaching, code))
            }
            Kind::Or(Dialect::Teaching, questions) => {
                let (parts, code) = self.parts(questions);
                (Form::Connective("or"), parts, Kind::Or(Dialect::Teaching, code))
            }
            // What it would print is no part of any step.
            Kind::Time(body) => return self.expression(*body),
            Kind::Quasiquote(Dialect::Teaching, ref template)
                if let Some(expr) = constructors(template, span) =>
            {
                return self.expression(expr);
            }
            Kind::Local(local) if ["local", "letrec"].contains(&local.form) => {
                return self.local(*local, span);
            }
            Kind::Let(form) if ["let", "let*"].contains(&form.form) => {
                return self.let_(*form, span);
            }
            Kind::Loop(form) if form.is_named => {
                return self.recur(*form, span);
            }
            Kind::Dots(_) => return (self.unfinished(span), Expr { kind, span, origin }),
            _ => {
                let expr = Expr { kind, span, origin };
                return (self.opaque(&expr), expr);
            }
        };
        (self.term(form, parts, span), Expr { kind, span, origin })
    }

    fn literal(&mut self, kind: &Kind, span: Span) -> Form {
        let (make, cell) = (Builder(span), Rc::new(OnceCell::new()));
        let number = make.count(self.script.literals.len());
        let report = observe(make.node(kind.clone()), Signal::Literal, vec![number]);
        self.preamble.push(Item { kind: ItemKind::Effect(report), span });
        self.script.literals.push(cell.clone());
        Form::Literal(cell)
    }

    /// A built-in function is called directly, as it is under `run`.
    fn operator(&mut self, operator: Expr) -> Both {
        match operator.kind {
            Kind::Builtin(_) if operator.origin != Origin::Written => self.expression(operator),
            _ => self.part(0, operator),
        }
    }

    fn call(&mut self, operator: Both, operands: Vec<Expr>, span: Span) -> Both {
        let operands = operands.into_iter().zip(1..).map(|(it, position)| self.part(position, it));
        let (mut parts, operands): (Vec<_>, Vec<_>) = operands.unzip();
        parts.insert(0, operator.0);
        (self.term(Form::Call, parts, span), Builder(span).apply(operator.1, operands))
    }

    fn clause(&mut self, clause: CondClause) -> ([Term; 2], CondClause) {
        let Answer::Expression(answer) = clause.answer else {
            unreachable!("in the teaching levels, each clause has an answer of its own")
        };
        let (question, question_code) = clause.question.map(|it| self.part(0, it)).unzip();
        let question = question.unwrap_or_else(|| Term::leaf(Form::Name(Sexp::word("else"))));
        let (answer, code) = self.part(1, answer);
        let answer_code = Answer::Expression(code);
        let code = CondClause { span: clause.span, question: question_code, answer: answer_code };
        ([question, answer], code)
    }

    fn lambda(&mut self, name: Option<Name>, clause: Clause, span: Span) -> Both {
        let (make, parameters) = (Builder(span), clause.required);
        let (body, code) = self.within(parameters.clone(), |cx| cx.expression(clause.body));
        let number = make.temporary("function");
        let operands = [&number].into_iter().chain(&parameters).map(|it| make.variable(it));
        let code = framed(Signal::Apply, operands.collect(), code);
        let term = self.term(Form::Lambda(name.clone(), parameters[..].into()), vec![body], span);
        let function = make.node(Kind::Lambda(name, Box::new(Clause::plain(parameters, code))));
        (term, make.bind([(number, observe(make.void(), Signal::Make, Vec::new()))], function))
    }

    fn local(&mut self, local: Local, span: Span) -> Both {
        let block = match local.form {
            "letrec" if local.items.is_empty() => return self.expression(local.body),
            "letrec" => Block::Let("letrec"),
            _ => Block::Local,
        };
        self.block(block, local, span)
    }

    fn block(&mut self, block: Block, Local { form, items, body }: Local, span: Span) -> Both {
        let variables = items.iter().filter_map(|item| match &item.kind {
            ItemKind::Define(variable, _) => Some(variable.clone()),
            _ => None,
        });
        self.within(variables.collect(), |cx| {
            let items = items.into_iter().enumerate().map(|(at, item)| cx.local_item(at, item));
            let (mut parts, items): (Vec<_>, Vec<_>) = items.unzip();
            let (body, code) = cx.part(parts.len(), body);
            parts.push(body);
            let code = Kind::Local(Box::new(Local { form, items, body: code }));
            (cx.term(Form::Block(block), parts, span), Builder(span).node(code))
        })
    }

    fn local_item(&mut self, position: usize, Item { kind, span }: Item) -> (Term, Item) {
        let ItemKind::Define(variable, value) = kind else {
            let text = Verbatim::read(self.at(span), span, &mut |_, _| None);
            return (self.term(Form::Opaque(Rc::new(text)), Vec::new(), span), Item { kind, span });
        };
        let (term, code) = self.definition(&variable, value, span);
        (term, Item { kind: ItemKind::Define(variable, entered(position, code)), span })
    }

    /// A `let*` is lifted one binding at a time.
    fn let_(&mut self, Let { form, mut bindings, mut body }: Let, span: Span) -> Both {
        let mut block = Block::Let(form);
        if form == "let*" && bindings.is_empty() {
            return self.expression(body);
        } else if form == "let*" && bindings.len() > 1 {
            let rest = Let { form, bindings: bindings.split_off(1), body };
            (block, body) = (Block::Leading, Builder(span).node(Kind::Let(Box::new(rest))));
        }
        let (mut parts, mut code) = (Vec::new(), Vec::new());
        for (variables, value) in bindings {
            let (term, value) = self.definition(&variables[0], value, variables[0].span());
            code.push((variables[0].clone(), entered(parts.len(), value)));
            parts.push(term);
        }
        let variables = code.iter().map(|(variable, _)| variable.clone()).collect();
        let (body, body_code) = self.within(variables, |cx| cx.part(parts.len(), body));
        parts.push(body);
        (self.term(Form::Block(block), parts, span), Builder(span).bind(code, body_code))
    }

    /// `(recur f ([x e]) body)` is `((local [(define (f x) body)] f) e)`.
    fn recur(&mut self, Loop { function, bindings, body, .. }: Loop, span: Span) -> Both {
        let (make, (parameters, operands)) = (Builder(span), bindings.into_iter().unzip());
        let clause = Box::new(Clause::plain(parameters, body));
        let value = make.node(Kind::Lambda(Some(function.name().clone()), clause));
        let items = vec![Item { kind: ItemKind::Define(function.clone(), value), span }];
        let local = Local { form: "local", items, body: make.variable(&function) };
        let (operator, code) = self.block(Block::Recur, local, span);
        self.call((operator, entered(0, code)), operands, span)
    }

    fn opaque(&self, expr: &Expr) -> Term {
        let mut uses = FxHashMap::default();
        expr.walk(&mut |part| {
            if let Kind::Variable(variable) = &part.kind
                && part.span.file == MAIN_FILE
                && part.origin != Origin::Implied
            {
                uses.insert(part.span.start, variable);
            }
        });
        self.verbatim(Form::Opaque, expr.span, |_, offset| uses.get(&offset).copied())
    }

    /// What stands among the dots is never expanded, so its names are looked up here.
    fn unfinished(&self, span: Span) -> Term {
        let find = |name: &str, _| self.scope.iter().rfind(|it| **it.name() == *name);
        self.verbatim(Form::Unfinished, span, find)
    }

    fn verbatim<'v>(
        &self,
        form: fn(Rc<Verbatim>) -> Form,
        span: Span,
        find: impl Fn(&str, u32) -> Option<&'v Variable>,
    ) -> Term {
        let mut parts = Vec::new();
        let text = Verbatim::read(self.at(span), span, &mut |name, offset| {
            parts.push(Term::leaf(Form::Variable(find(name, offset)?.clone())));
            Some(parts.len() - 1)
        });
        self.term(form(Rc::new(text)), parts, span)
    }

    fn within<T>(&mut self, variables: Vec<Variable>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        self.scope.extend(variables);
        let result = work(self);
        self.scope.truncate(outer);
        result
    }

    fn term(&self, form: Form, parts: Vec<Term>, span: Span) -> Term {
        let line = self.breaks.partition_point(|&end| end < span.start) + 1;
        Term::new(form, parts, (span.file == MAIN_FILE).then_some(line))
    }

    /// There is no text for what another file's macro wrote.
    fn at(&self, span: Span) -> Option<&str> {
        let text = self.text.get(span.start as usize..span.end as usize);
        text.filter(|_| span.file == MAIN_FILE)
    }
}

/// Whether a written form is not a call, but only stands for one.
fn is_implied(operator: &Expr, call: Origin) -> bool {
    operator.origin == Origin::Implied && call != Origin::Implied
}

/// What was written after `apply`, if this is the expansion of that form.
fn operands_of_apply(expansion: &Expr) -> Option<Vec<Expr>> {
    if let Kind::Call(call) = &expansion.kind
        && let [Expr { kind: Kind::Call(list), .. }] = &call.operands[..]
        && matches!(list.operator.kind, Kind::Builtin(it) if it.name() == "%spread")
    {
        return Some([&call.operator].into_iter().chain(&list.operands).cloned().collect());
    }
    None
}

fn is_plain(clause: &Clause) -> bool {
    clause.optional.is_empty() && clause.rest.is_none() && clause.keywords.is_empty()
}

/// What a backquote stands for, in terms of `cons` and `append`.
fn constructors(template: &Template<Expr>, span: Span) -> Option<Expr> {
    let make = Builder(span);
    let cons = |rest, item: Option<Expr>| Some(make.call("ASL:cons", [item?, rest]));
    let empty = make.constant(Constant::Empty);
    match template {
        Template::Unquote(expr) => Some(expr.clone()),
        Template::Literal(datum) => match &datum.kind {
            SyntaxKind::List(items) => items.iter().try_rfold(empty, |rest, item| {
                cons(rest, constructors(&Template::Literal(item.clone()), span))
            }),
            _ => Some(make.node(Kind::Literal(datum.clone()))),
        },
        Template::List(pieces, None) => pieces.iter().try_rfold(empty, |rest, piece| match piece {
            Piece::Item(item) => cons(rest, constructors(item, span)),
            Piece::Splice(list) => Some(make.call("append", [list.clone(), rest])),
        }),
        _ => None,
    }
}

fn entered(position: usize, code: Expr) -> Expr {
    framed(Signal::Enter, vec![Builder(code.span).count(position)], code)
}

/// Runs `code` in the frame that `signal` opens.
fn framed(signal: Signal, operands: Vec<Expr>, code: Expr) -> Expr {
    let make = Builder(code.span);
    let frame = make.temporary("frame");
    let leave = observe(code, Signal::Leave, vec![make.variable(&frame)]);
    make.bind([(frame, observe(make.void(), signal, operands))], leave)
}

fn observe(subject: Expr, signal: Signal, operands: Vec<Expr>) -> Expr {
    let make = Builder(subject.span);
    let first = [subject, make.count(signal as usize)];
    make.call("%observe", Vec::from_iter(first.into_iter().chain(operands)))
}
