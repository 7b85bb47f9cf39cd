//! Signatures.

use std::rc::Rc;

use htdpc_runtime::data::source::Span;

use super::Expr;
use crate::entity::Structure;
use crate::syntax::Name;

#[derive(Clone, Debug)]
pub struct Signature {
    pub kind: SignatureKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SignatureKind {
    /// `%a`.
    Any,
    /// `signature`, which signatures themselves match.
    OfSignatures,
    /// A name whose value is a signature.
    Named(Expr),
    /// Like `Named`, for a local name. The signature that it stands for is blamed in its stead.
    Parameter(Expr),
    Mixed(Vec<Signature>),
    Combined(Vec<Signature>),
    Enum(Vec<Expr>),
    ListOf(Box<Signature>),
    Predicate(Expr),
    /// The parameters and the result.
    Function(Vec<Signature>, Box<Signature>),
    /// A function from signatures to a signature, and its operands.
    Call(Expr, Vec<Signature>),
    /// The value of a structure type's `Name`.
    Structure(Name, Rc<Structure>),
    /// The value of a structure type's `NameOf`, and whether the level can change its fields.
    StructureOf {
        name: Name,
        structure: Rc<Structure>,
        mutable: bool,
    },
}
