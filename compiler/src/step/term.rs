//! The expressions that the stepper rewrites.
//!
//! Variables are told apart by identity, and a value has no parts, so substitution cannot capture.

use std::cell::OnceCell;
use std::ops::Deref;
use std::rc::Rc;

use htdpc_front::Name;
use htdpc_front::tree::Variable;
use rustc_hash::FxHashMap;

use super::sexp::{Brackets, Sexp};
use super::verbatim::Verbatim;

/// A copy shares its parts with the original.
#[derive(Clone)]
pub struct Term(Rc<Node>);

pub struct Node {
    pub form: Form,
    pub parts: Vec<Term>,
    /// Where it is written in the main file.
    pub line: Option<usize>,
}

/// Each comment says what the parts are.
#[derive(Clone)]
pub enum Form {
    /// With its number, if it is one of the functions that are being stepped.
    Value(Sexp, Option<usize>),
    /// It learns how it prints as the program starts.
    Literal(Rc<OnceCell<Sexp>>),
    Variable(Variable),
    /// A built-in name, a lifted one, or `else`.
    Name(Sexp),
    /// The operator and the operands.
    Call,
    /// The body.
    Lambda(Option<Name>, Rc<[Variable]>),
    /// The question and the answers.
    If,
    /// A question and an answer for each clause.
    Cond,
    /// `and` or `or`, with its questions.
    Connective(&'static str),
    /// The operands.
    Check(&'static str),
    /// The name and the value. A header is the `(f x)` of `(define (f x) …)`.
    Define {
        has_header: bool,
    },
    /// The definitions, and then the body.
    Block(Block),
    /// The variables that it mentions. It takes one step.
    Opaque(Rc<Verbatim>),
    /// The dots of a template, and the variables among them.
    Unfinished(Rc<Verbatim>),
}

/// How local definitions are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Block {
    Local,
    /// `let`, `letrec`, or the last binding of a `let*`.
    Let(&'static str),
    /// One binding of a `let*`, whose body has the others.
    Leading,
    /// The function of a `recur`, which is the operator of a call.
    Recur,
}

impl Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Term {
    pub fn new(form: Form, parts: Vec<Term>, line: Option<usize>) -> Term {
        Term(Rc::new(Node { form, parts, line }))
    }

    pub fn leaf(form: Form) -> Term {
        Term::new(form, Vec::new(), None)
    }

    pub fn with_parts(&self, parts: Vec<Term>) -> Term {
        Term::new(self.form.clone(), parts, self.line)
    }

    pub fn with_part(&self, position: usize, part: Term) -> Term {
        let mut parts = self.parts.clone();
        parts[position] = part;
        self.with_parts(parts)
    }

    pub fn substitute(&self, replacements: &FxHashMap<Variable, Form>) -> Term {
        match &self.form {
            Form::Variable(variable) if let Some(form) = replacements.get(variable) => {
                Term::new(form.clone(), Vec::new(), self.line)
            }
            _ if self.parts.is_empty() => self.clone(),
            _ => self.with_parts(self.parts.iter().map(|it| it.substitute(replacements)).collect()),
        }
    }

    /// A block's definitions and its body.
    pub fn definitions_and_body(&self) -> (&[Term], &Term) {
        let (body, definitions) = self.parts.split_last().expect("a block has a body");
        (definitions, body)
    }

    pub fn show(&self) -> Sexp {
        match &self.form {
            Form::Define { has_header: true } => {
                let (name, function) = (&self.parts[0], &self.parts[1]);
                let header = Sexp::list([name.show()].into_iter().chain(function.parameters()));
                Sexp::form("define", [header, function.parts[0].show()])
            }
            Form::Block(Block::Leading) => self.show_let("let*"),
            Form::Block(Block::Let(keyword)) => self.show_let(keyword),
            Form::Call if matches!(self.parts[0].form, Form::Block(Block::Recur)) => {
                self.show_recur()
            }
            _ => self.arrange(self.parts.iter().map(Term::show).collect()),
        }
    }

    /// The term while the part at `position` is being evaluated.
    pub fn show_around(&self, position: usize, inner: &Sexp) -> Sexp {
        let show =
            |(at, part): (_, &Term)| if at == position { inner.clone() } else { part.show() };
        self.arrange(self.parts.iter().enumerate().map(show).collect())
    }

    /// The first word of a call or a form, to stand for the library code that is at work on it.
    pub fn head(&self) -> Sexp {
        match (&self.form, self.parts.first()) {
            (Form::Call, Some(operator)) => operator.show(),
            _ => match self.show() {
                Sexp::List(list) if !list.items.is_empty() => list.items[0].clone(),
                other => other,
            },
        }
    }

    pub fn parameters(&self) -> impl ExactSizeIterator<Item = Sexp> {
        let parameters = if let Form::Lambda(_, all) = &self.form { &all[..] } else { &[] };
        parameters.iter().map(|parameter| Sexp::name(parameter.name()))
    }

    fn arrange(&self, mut parts: Vec<Sexp>) -> Sexp {
        match &self.form {
            Form::Value(sexp, _) | Form::Name(sexp) => sexp.clone(),
            Form::Literal(sexp) => sexp.get().cloned().unwrap_or_else(Sexp::ellipsis),
            Form::Variable(variable) => Sexp::name(variable.name()),
            Form::Call => Sexp::list(parts),
            Form::Lambda(..) => {
                Sexp::form("lambda", [Sexp::list(self.parameters()), parts.remove(0)])
            }
            Form::If => Sexp::form("if", parts),
            Form::Cond => {
                Sexp::form("cond", parts.chunks(2).map(|it| Brackets::SQUARE.around(it.to_vec())))
            }
            Form::Connective(keyword) | Form::Check(keyword) => Sexp::form(keyword, parts),
            Form::Define { .. } => Sexp::form("define", parts),
            Form::Block(_) => {
                let body = parts.pop().expect("a block has a body");
                Sexp::form("local", [Brackets::SQUARE.around(parts), body])
            }
            Form::Opaque(text) | Form::Unfinished(text) => text.fill(&parts),
        }
    }

    fn show_let(&self, keyword: &str) -> Sexp {
        let (mut bindings, mut block) = (Vec::new(), self);
        loop {
            let (definitions, body) = block.definitions_and_body();
            let binding = |it: &Term| Brackets::SQUARE.around(it.parts.iter().map(Term::show));
            bindings.extend(definitions.iter().map(binding));
            if !matches!(block.form, Form::Block(Block::Leading)) {
                return Sexp::form(keyword, [Sexp::list(bindings), body.show()]);
            }
            block = body;
        }
    }

    fn show_recur(&self) -> Sexp {
        let definition = &self.parts[0].parts[0];
        let (name, function) = (&definition.parts[0], &definition.parts[1]);
        let bindings = function.parameters().zip(&self.parts[1..]);
        let bindings = bindings.map(|(name, value)| Brackets::SQUARE.around([name, value.show()]));
        Sexp::form("recur", [name.show(), Sexp::list(bindings), function.parts[0].show()])
    }
}
