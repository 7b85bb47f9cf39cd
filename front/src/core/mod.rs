//! The core language: what every level, library and file expands to. The interpreter runs it as it
//! is, and the optimiser rewrites it.
//!
//! Invariants:
//! - Each [`Variable`] is bound in exactly one place, and used only within its scope.
//! - Evaluation goes from left to right, the operator before the operands.
//! - Every check of a teaching language is explicit, as a call of a primitive.
//! - A primitive whose operand names a structure type or a field is given a constant there.

mod print;
mod walk;

pub use print::Listing;

use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::data::tables::{ConstantId, EntryId, FunctionId, SiteId, Table, Tables};

htdpc_runtime::ids! {
    /// A local variable.
    Variable;
    /// A variable at the top level of any module.
    Global;
}

/// A whole program, with the modules that it requires and the part of the prelude that it reaches.
#[derive(Clone, Debug)]
pub struct Program {
    pub tables: Tables,
    pub globals: Table<Global, Name>,
    pub variables: Table<Variable, Name>,
    /// The top level of every module, in the order that it runs.
    pub steps: Vec<Step>,
    /// The expressions that the driver evaluates afterwards.
    pub entries: Table<EntryId, Expr>,
}

/// What dumps call a variable.
pub type Name = std::rc::Rc<str>;

#[derive(Clone, Debug)]
pub enum Step {
    /// Each global has one definition.
    Define(Global, Expr),
    /// Evaluates for effect. Printing a top-level value is a call within the expression.
    Run(Expr),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Constant(ConstantId),
    /// A primitive as a value. Calling it directly makes no closure.
    Primitive(&'static Primitive),
    /// Before its definition has run, a variable holds [`Constant::Undefined`]. Where that could
    /// matter, the expander wraps the use in `%defined`.
    ///
    /// [`Constant::Undefined`]: htdpc_runtime::data::tables::Constant::Undefined
    Local(Variable),
    Global(Global),
    /// Assignments return void.
    SetLocal(Variable, Box<Expr>),
    SetGlobal(Global, Box<Expr>),
    /// Any value but `#false` chooses the first branch.
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Let(Variable, Box<Expr>, Box<Expr>),
    /// Binds all the variables at once, then defines them in order.
    LetRec(Vec<(Variable, Expr)>, Box<Expr>),
    /// Evaluates the first for effect, then the second.
    Sequence(Box<Expr>, Box<Expr>),
    Lambda(Box<Lambda>),
    Call(Box<Call>),
}

#[derive(Clone, Debug)]
pub struct Lambda {
    /// Its name and its arity, which a call checks before it binds the parameters.
    pub function: FunctionId,
    pub parameters: Vec<Variable>,
    /// Receives a list of the further arguments.
    pub rest: Option<Variable>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Expr,
    pub arguments: Vec<Expr>,
    pub site: SiteId,
    pub mode: CallMode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallMode {
    /// In tail position, the call takes the place of its caller.
    Plain,
    /// The caller stays pending even in tail position. The user's direct calls of library functions
    /// are made this way, so that an error inside one still has a place in the user's file.
    Pending,
    /// Like `Plain`, but the only operand is a list of the arguments.
    Spread,
}
