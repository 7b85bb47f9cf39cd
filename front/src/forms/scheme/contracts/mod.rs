//! The forms of `racket/contract`. The prelude's `contracts.rkt` has the contracts themselves.

mod arrows;
pub mod exports;

use super::bodies::lambda_body;
use super::definitions::Header;
use super::structure_definition::Definition;
use crate::entity::{Constructors, Operation};
use crate::expand::{Body, Expander, Use, forms};
use crate::forms::parts::Kept;
use crate::names::Role;
use crate::syntax::{Identifier, Result, Syntax, blame};
use crate::tree::{Builder, Clause, Expr, Item, ItemKind, Kind, Local};

forms!(
    /// The contract for a function, from those for its arguments and for its result. Dots repeat the
    /// last argument's. The result's may be `any` or `(values contract ...)`.
    #[form("->", RACKET, Expression)]
    #[usage("(-> contract ... #:keyword contract ... result)")]
    #[example("(define/contract (half n) (-> even? integer?) (/ n 2)) (half 4)", "2")]
    fn arrow(cx: &mut Expander, form: Use) -> Result<Kind> {
        arrows::plain(cx, form).map(|it| form.stands_for(it))
    }

    /// Like `->`, for a function with optional arguments, or a list of further ones.
    #[form("->*", RACKET, Expression)]
    #[usage(
        "(->* (contract ...) (contract ...) #:rest contract #:pre question result #:post question)"
    )]
    #[example("(define/contract (f [n 1]) (->* () (odd?) odd?) n) (f)", "1")]
    fn arrow_star(cx: &mut Expander, form: Use) -> Result<Kind> {
        arrows::starred(cx, form).map(|it| form.stands_for(it))
    }

    /// Like `->`, but the arguments have names, which a contract can use after listing them.
    #[form("->i", RACKET, Expression)]
    #[usage(
        "(->i ([name (name ...) contract] ...) #:pre (name ...) question [name (name ...) contract] #:post (name ...) question)"
    )]
    #[example("(define/contract (up n) (->i ([n real?]) [r (n) (>/c n)]) (+ n 1)) (up 1)", "2")]
    fn dependent_arrow(cx: &mut Expander, form: Use) -> Result<Kind> {
        arrows::dependent(cx, form).map(|it| form.stands_for(it))
    }

    /// As the result in a function's contract, allows any values and checks nothing.
    #[form("any", RACKET, Word)]
    #[usage("(-> contract ... any)")]
    #[example("(define/contract (f) (-> any) 1) (f)", "1")]
    fn any(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(form.error(form.span, "this can only be the result in a function's contract"))
    }

    /// The contract for instances of a structure type whose fields satisfy these.
    #[form("struct/c", RACKET, Expression)]
    #[usage("(struct/c name contract ...)")]
    #[example("(struct point (x y)) ((struct/c point 0 real?) (point 0 1))", "#t")]
    fn struct_contract(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (name, fields) = form.first("the name of a structure type")?;
        let (structure, build) = (cx.structure_in(form, name)?, form.build());
        if fields.len() != structure.fields.len() {
            return Err(form.miscounted(form.span, "a contract for each field", fields));
        }
        let (instance, contracts) = (build.temporary("instance"), cx.expressions(fields));
        let operate =
            |operation| build.instance(&structure, operation, [build.variable(&instance)]);
        let contents = Vec::from_iter((0..fields.len()).map(Operation::Get).map(operate));
        let contents = build.all([operate(Operation::Test), build.call("list", contents)]);
        let operands =
            vec![build.symbol(&structure.name), build.function(vec![instance], contents)];
        Ok(form.stands_for(build.call("%structure-contract", [operands, contracts].concat())))
    }

    /// Like `define`, with a contract that every use from outside the definition must keep.
    #[form("define/contract", RACKET, Definition)]
    #[usage("(define/contract name contract expression)")]
    #[usage("(define/contract (name variable ...) contract body ...)")]
    #[example("(define/contract age (between/c 0 150) 20) age", "20")]
    fn define_contract(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let [header, _, rest @ ..] = form.parts else {
            return Err(form.miscounted(form.span, "a name, a contract and a body", form.parts));
        };
        let header = Header::parse(form, header)?;
        if !header.is_function() {
            form.sole(form.span, "after the contract", rest)?;
        }
        let (variable, kept) = (body.variable(cx, &header.name, Role::DEFINED), Kept::from(form));
        body.define(cx, variable, move |cx| {
            let (form, name) = (kept.get(), &header.name);
            let (span, rest) = (form.span, &form.parts[2..]);
            attach(cx, name, &form.parts[1], |cx| {
                let inner = cx.bind(name, Role::DEFINED);
                let value = match header.is_function() {
                    true => header.function(cx, span, &|cx| lambda_body(cx, span, rest))?,
                    false => cx.named(Some(&name.name), &rest[0]),
                };
                let (build, kind) = (form.build(), ItemKind::Define(inner.clone(), value));
                Ok(build.node(Local::node(
                    form.name(),
                    vec![Item { kind, span }],
                    build.variable(&inner),
                )))
            })
        });
        Ok(())
    }

    /// Like `struct`, with a contract for each field.
    #[form("struct/contract", RACKET, Definition)]
    #[usage("(struct/contract name ([field contract] ...) option ...)")]
    #[example("(struct/contract point ([x real?])) (point-x (point 1))", "1")]
    fn struct_with_contracts(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        Definition::with_contracts(cx, form, Constructors::Own)?.declare(cx, body);
        Ok(())
    }

    /// Like `define-struct`, with a contract for each field.
    #[form("define-struct/contract", RACKET, Definition)]
    #[usage("(define-struct/contract name ([field contract] ...) option ...)")]
    #[example("(define-struct/contract point ([x real?])) (point-x (make-point 1))", "1")]
    fn define_struct_with_contracts(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        Definition::with_contracts(cx, form, Constructors::Both)?.declare(cx, body);
        Ok(())
    }

    /// In a `provide`, exports names with contracts that the importers must keep.
    #[form("contract-out", RACKET, Word)]
    #[usage("(contract-out [name contract] ...)")]
    #[usage(
        "(contract-out [rename name new-name contract] [struct name ([field contract] ...)] ...)"
    )]
    #[example("(provide (contract-out [answer integer?])) (define answer 42) answer", "42")]
    fn contract_out(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(blame(form.written_name(), form.span, "this must stand directly in a provide"))
    }

    /// The same as `contract-out` in a `provide`.
    #[form("provide/contract", RACKET, TopLevel("provide/contract: this belongs at the top level"))]
    #[usage("(provide/contract [name contract] ...)")]
    #[example("(provide/contract [answer integer?]) (define answer 42) answer", "42")]
    fn provide_contract(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        exports::declare(cx, form, body);
        Ok(())
    }
);

/// A value under a contract. `value` is expanded in a scope of its own.
fn attach(
    cx: &mut Expander,
    name: &Identifier,
    contract: &Syntax,
    value: impl FnOnce(&mut Expander) -> Result<Expr>,
) -> Result<Expr> {
    let (count, contract) = (arrows::fixed_arity(cx, contract), cx.expression(contract));
    Ok(protect(name, contract, cx.scoped(value)?, count))
}

/// If the contract is for a function of `count` arguments, the result keeps its name and arity.
fn protect(name: &Identifier, contract: Expr, value: Expr, count: Option<usize>) -> Expr {
    let build = Builder(name.span);
    let protected = build.call("%attach-contract", [contract, value, build.symbol(&name.name)]);
    let Some(count) = count else { return protected };
    let function = build.temporary(&name.name);
    let parameters = Vec::from_iter((0..count).map(|_| build.temporary("argument")));
    let arguments = Vec::from_iter(parameters.iter().map(|it| build.variable(it)));
    let clause = Clause::plain(parameters, build.apply(build.variable(&function), arguments));
    build.bind(
        [(function, protected)],
        build.node(Kind::Lambda(Some(name.name.clone()), Box::new(clause))),
    )
}
