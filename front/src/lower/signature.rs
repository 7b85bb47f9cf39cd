//! Signatures. Each becomes a call that builds it, in `prelude/signatures.rkt`.

use std::rc::Rc;

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{Id, Language};

use super::{Lowerer, build};
use crate::core::Expr;
use crate::entity::{Operation, Structure};
use crate::library::is_listed;
use crate::tree::{self, Kind, Signature, SignatureKind};

/// The commonest built-in signatures.
const FLAT: &str =
    "Number Real Rational Integer Natural Boolean True False String Char Symbol EmptyList Any";

impl Lowerer {
    pub(super) fn signature(&mut self, signature: &Signature) -> Expr {
        let span = signature.span;
        let (builder, operand) = match &signature.kind {
            SignatureKind::Any => return self.library_call(span, "%any-signature", []),
            SignatureKind::OfSignatures => return self.blamed(span, "%signature-signature", []),
            SignatureKind::Named(name @ tree::Expr { kind: Kind::Builtin(builtin), .. })
                if is_listed(FLAT, builtin.name()) =>
            {
                ("%built-in-reference", self.expression(name))
            }
            SignatureKind::Named(name) => {
                ("%signature-reference", self.thunk(|cx| cx.expression(name)))
            }
            SignatureKind::Parameter(name) => {
                let operands = [build::FALSE, self.thunk(|cx| cx.expression(name))];
                return self.library_call(span, "%signature-reference", operands);
            }
            SignatureKind::Mixed(parts) => ("%mixed-signature", list(self.signatures(parts))),
            SignatureKind::Combined(parts) => ("%combined-signature", list(self.signatures(parts))),
            SignatureKind::Enum(values) => ("%enum-signature", list(self.expressions(values))),
            SignatureKind::ListOf(item) => ("%list-signature", self.signature(item)),
            SignatureKind::Predicate(test) => {
                let language = self.out.program.tables.language;
                let fickle = matches!(language, Language::Advanced | Language::Scheme);
                let operands = [self.thunk(|cx| cx.expression(test)), build::boolean(fickle)];
                return self.blamed(span, "%predicate-signature", operands);
            }
            SignatureKind::Function(parameters, result) => {
                let (parameters, result) = (self.signatures(parameters), self.signature(result));
                return self.function_signature(span, parameters, result);
            }
            SignatureKind::Call(function, operands) => {
                let call = self.thunk(|cx| {
                    let (function, arguments) = (cx.expression(function), cx.signatures(operands));
                    build::call(cx.out.site(span), function, arguments)
                });
                ("%signature-reference", call)
            }
            SignatureKind::Structure(name, structure) => {
                let operands =
                    [build::FALSE, build::FALSE, self.unchecked(structure, Operation::Test)];
                let operands =
                    [self.out.string(name), self.library_call(span, "%test-signature", operands)];
                return self.library_call(span, "%named-signature", operands);
            }
            SignatureKind::StructureOf { name, structure, mutable } => {
                return self.structure_of(span, name, structure, *mutable);
            }
        };
        self.blamed(span, builder, [operand])
    }

    pub(super) fn function_signature(
        &mut self,
        span: Span,
        parameters: Vec<Expr>,
        result: Expr,
    ) -> Expr {
        self.blamed(span, "%function-signature", [result, list(parameters)])
    }

    /// The function from the signatures of a type's fields to the signature of its instances.
    fn structure_of(
        &mut self,
        span: Span,
        name: &str,
        structure: &Rc<Structure>,
        mutable: bool,
    ) -> Expr {
        self.declarations.structures.push(structure.clone());
        let fields = structure.parameters(Operation::Make);
        self.generated_function(Some(name), &fields, |cx, signatures| {
            let field = |(at, field)| {
                let subject = cx.out.string(&format!("the {field} of"));
                let selector = cx.unchecked(structure, Operation::Get(at));
                cx.library_call(
                    span,
                    "%field-signature",
                    [subject, selector, Expr::Local(signatures[at])],
                )
            };
            let parts = list(fields.iter().enumerate().map(field).collect());
            let test = cx.unchecked(structure, Operation::Test);
            let builder =
                if mutable { "%mutable-record-signature" } else { "%immutable-record-signature" };
            let make = cx.unchecked(structure, Operation::Make);
            build::seldom(cx.library_call(span, builder, [test, make, parts]))
        })
    }

    /// A structure's function as it is before any signature is declared for it.
    fn unchecked(&mut self, structure: &Rc<Structure>, operation: Operation) -> Expr {
        self.generated_function(None, &structure.parameters(operation), |cx, parameters| {
            let operands = Vec::from_iter(parameters.iter().copied().map(Expr::Local));
            cx.operate(structure, operation, operands)
        })
    }

    fn signatures(&mut self, signatures: &[Signature]) -> Vec<Expr> {
        signatures.iter().map(|signature| self.signature(signature)).collect()
    }

    /// Calls `builder` with the site that a violation is reported at, and then the operands.
    fn blamed(
        &mut self,
        span: Span,
        builder: &str,
        operands: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        let site = self.out.site(span);
        let operands = Vec::from_iter([self.out.count(site.index())].into_iter().chain(operands));
        self.library_call(span, builder, operands)
    }

    fn thunk(&mut self, body: impl FnOnce(&mut Self) -> Expr) -> Expr {
        self.generated_function(None, &[], |cx, _| build::seldom(body(cx)))
    }
}

fn list(items: Vec<Expr>) -> Expr {
    build::primitive("list", items)
}
