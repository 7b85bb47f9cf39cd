//! Expressions.

use std::rc::Rc;

use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::Constant;

use super::{Item, Match, Signature, Template};
use crate::entity::{Operation, Structure, Variable};
use crate::library::Builtin;
use crate::syntax::{Name, Syntax};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Written,
    /// Written, but as a name in a form, like the function in a call or the variable in a `set!`.
    Named,
    /// It follows from the form at its place.
    Implied,
}

/// Whose rules a form follows. In the teaching levels a question must be a boolean, a conditional
/// with no answer fails, and a backquote makes new lists and never a dotted pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Teaching,
    Scheme,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// A datum that stands for itself, or that is under a quote.
    Literal(Syntax),
    /// A value that a form implies.
    Constant(Box<Constant>),
    Quasiquote(Dialect, Box<Template<Expr>>),
    Variable(Variable),
    Builtin(Builtin),
    Call(Box<Call>),
    KeywordCall(Box<KeywordCall>),
    /// A function, with the name that it prints by.
    Lambda(Option<Name>, Box<Clause>),
    CaseLambda(Option<Name>, Vec<Clause>),
    /// A question and two answers.
    If(Dialect, Box<[Expr; 3]>),
    Cond(Dialect, Vec<CondClause>),
    Case(Dialect, Box<Expr>, Vec<CaseClause>),
    And(Dialect, Vec<Expr>),
    Or(Dialect, Vec<Expr>),
    /// A question and an answer.
    When(Dialect, Box<[Expr; 2]>),
    Unless(Dialect, Box<[Expr; 2]>),
    Match(Box<Match>),
    Let(Box<Let>),
    Local(Box<Local>),
    Loop(Box<Loop>),
    /// A variable and its new value.
    Set(Dialect, Box<[Expr; 2]>),
    Begin(Vec<Expr>),
    Begin0(Vec<Expr>),
    Delay(Option<Name>, Box<Expr>),
    Time(Box<Expr>),
    Signature(Box<Signature>),
    /// What a structure type's function does, on operands that are known to fit. The instance
    /// among them is a variable.
    Instance(Rc<Structure>, Operation, Vec<Expr>),
    /// The dots of a template, as they are spelt.
    Dots(Name),
    /// The name of a macro or a form, and what this use of it stands for.
    Derived(Name, Box<Expr>),
    /// An error that counts only if the program gets here.
    Postponed(Postponement, Box<Diagnostic>),
    /// An error that has been reported.
    Hole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Postponement {
    /// It is in the expression that a check tests.
    InCheck,
    /// It is a name that some other module was to define. Not even `check-error` accepts it.
    Missing,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub operator: Expr,
    pub operands: Vec<Expr>,
    /// Whether the only operand is a list of the arguments.
    pub spread: bool,
}

/// A call in which some operands have keywords, no two the same.
#[derive(Clone, Debug)]
pub struct KeywordCall {
    pub operator: Expr,
    pub operands: Vec<(Option<Name>, Expr)>,
}

#[derive(Clone, Debug)]
pub struct KeywordParameter {
    pub keyword: Name,
    pub variable: Variable,
    pub default: Option<Expr>,
    /// How many parameters without a keyword come before it.
    pub position: usize,
}

/// A function's parameters and its body.
#[derive(Clone, Debug)]
pub struct Clause {
    pub required: Vec<Variable>,
    /// Each with its default.
    pub optional: Vec<(Variable, Expr)>,
    pub rest: Option<Variable>,
    pub keywords: Vec<KeywordParameter>,
    pub body: Expr,
}

impl Clause {
    pub fn plain(required: Vec<Variable>, body: Expr) -> Clause {
        Clause { required, optional: Vec::new(), rest: None, keywords: Vec::new(), body }
    }

    pub fn arity(&self) -> Arity {
        let min = self.required.len();
        Arity { min, max: self.rest.is_none().then_some(min + self.optional.len()) }
    }
}

#[derive(Clone, Debug)]
pub struct CondClause {
    pub span: Span,
    /// An `else` clause has none, and is the last.
    pub question: Option<Expr>,
    pub answer: Answer,
}

#[derive(Clone, Debug)]
pub enum Answer {
    Expression(Expr),
    /// The question's own value.
    Question,
    /// `=> function`, which is given the question's value.
    Receiver(Expr),
}

#[derive(Clone, Debug)]
pub struct CaseClause {
    pub span: Span,
    /// An `else` clause has none, and is the last.
    pub choices: Option<Vec<Syntax>>,
    pub answer: Expr,
}

/// `let`, `let*` and their kin, which differ only in what their names refer to.
#[derive(Clone, Debug)]
pub struct Let {
    pub form: &'static str,
    /// Each expression has a value for each of its variables.
    pub bindings: Vec<(Vec<Variable>, Expr)>,
    pub body: Expr,
}

impl Let {
    pub(crate) fn node(
        form: &'static str,
        bindings: Vec<(Vec<Variable>, Expr)>,
        body: Expr,
    ) -> Kind {
        Kind::Let(Box::new(Let { form, bindings, body }))
    }
}

/// Definitions that can see each other: `local`, `letrec`, or a body in Scheme.
#[derive(Clone, Debug)]
pub struct Local {
    pub form: &'static str,
    pub items: Vec<Item>,
    pub body: Expr,
}

impl Local {
    pub(crate) fn node(form: &'static str, items: Vec<Item>, body: Expr) -> Kind {
        Kind::Local(Box::new(Local { form, items, body }))
    }
}

/// A recursive function that is called at once: `recur`, or `let` with a name.
#[derive(Clone, Debug)]
pub struct Loop {
    pub function: Variable,
    /// Whether the program named the function, so that errors can too.
    pub is_named: bool,
    /// The parameters, and their first values.
    pub bindings: Vec<(Variable, Expr)>,
    pub body: Expr,
}
