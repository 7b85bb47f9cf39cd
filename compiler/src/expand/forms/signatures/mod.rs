//! Signatures and properties. A program that has neither reaches none of their prelude.

pub mod declaration;
mod syntax;

use htdpc_runtime::tables::CheckForm;

use super::checks;
use crate::core::Expr;
use crate::expand::body::Body;
use crate::expand::context::Context;
use crate::expand::form::{Identifier, Use, blame, forms};
use crate::expand::{Result, build};
use declaration::Declaration;
use syntax::blame_datum;

forms!(
    /// Declares what a definition's value must be. A value that is not is reported as a violation,
    /// and the program goes on. It has no effect within `local`.
    #[form(":", TEACHING, Definition)]
    #[usage("(: name signature)")]
    #[example("(: double (Number -> Number)) (define (double n) (* 2 n)) (double 4)", "8")]
    fn declare<'d>(_: &mut Context, form: Use<'d>, body: &mut Body<'d>) -> Result<()> {
        let (subject, signature) = match form.parts {
            _ if body.is_local() => return Ok(()),
            [subject, signature] => (subject, signature),
            [_, _, extra, ..] => {
                let complaint = "a declaration has only a name and one signature";
                return Err(blame(extra.as_symbol().unwrap_or("?"), extra.span, complaint));
            }
            parts => return Err(form.miscounted(form.span, "a name and a signature", parts)),
        };
        match Identifier::of(subject) {
            Some(name) => body.signatures.push(Declaration { span: form.span, name, signature }),
            None => body.run(move |cx| {
                let operands =
                    [cx.signature(signature)?, cx.string("the value"), cx.expression(subject)?];
                cx.library_call(form.span, "%enforce", operands)
            }),
        }
        Ok(())
    }

    /// A signature as a value, so that a definition can give it a name. Within a signature, a name
    /// that begins with `%` accepts any value.
    #[form("signature", TEACHING, Expression)]
    #[usage("(signature signature)")]
    #[example("(define Row (signature (ListOf %a))) (: r Row) (define r '()) r", "'()")]
    fn signature(cx: &mut Context, form: Use) -> Result<Expr> {
        match form.parts {
            [signature] | [_, signature] => cx.signature(signature),
            parts => Err(form.miscounted(form.span, "one signature", parts)),
        }
    }

    /// The signature of a function. Its arguments and its result are checked at each call.
    #[form("->", TEACHING, Word)]
    #[usage("(signature ... -> signature)")]
    #[example(
        "(: size (String -> Natural)) (define (size s) (string-length s)) (size \"ab\")",
        "2"
    )]
    fn arrow(_: &mut Context, form: Use) -> Result<Expr> {
        outside_a_signature(form)
    }

    /// The signature of values that match any of the signatures.
    #[form("mixed", TEACHING, Word)]
    #[usage("(mixed signature ...)")]
    #[example("(: n (mixed Number False)) (define n #false) n", "#false")]
    fn mixed(_: &mut Context, form: Use) -> Result<Expr> {
        outside_a_signature(form)
    }

    /// The signature of values that match all of the signatures.
    #[form("combined", TEACHING, Word)]
    #[usage("(combined signature ...)")]
    #[example("(: n (combined Integer (predicate even?))) (define n 2) n", "2")]
    fn combined(_: &mut Context, form: Use) -> Result<Expr> {
        outside_a_signature(form)
    }

    /// The signature of values that are equal to one of these.
    #[form("enum", TEACHING, Word)]
    #[usage("(enum expression ...)")]
    #[example("(: light (enum 'red 'green)) (define light 'red) light", "'red")]
    fn enumeration(_: &mut Context, form: Use) -> Result<Expr> {
        outside_a_signature(form)
    }

    /// The signature of values that a function accepts.
    #[form("predicate", TEACHING, Word)]
    #[usage("(predicate function)")]
    #[example("(: n (predicate positive?)) (define n 1) n", "1")]
    fn predicate(_: &mut Context, form: Use) -> Result<Expr> {
        outside_a_signature(form)
    }

    /// The signature of lists whose items all match one signature.
    #[form("ListOf", TEACHING, Word)]
    #[usage("(ListOf signature)")]
    #[example("(: row (ListOf Number)) (define row (list 1 2)) (length row)", "2")]
    fn list_of(_: &mut Context, form: Use) -> Result<Expr> {
        outside_a_signature(form)
    }

    /// Tests a property on 100 sets of random values, and shows a small set for which it fails.
    #[form("check-property", TEACHING, TopLevel("check-property: a test belongs at the top level"))]
    #[usage("(check-property property)")]
    #[example("(check-property (for-all ([n Integer]) (>= (sqr n) 0)))", "")]
    fn check_property<'d>(cx: &mut Context, form: Use<'d>, body: &mut Body<'d>) -> Result<()> {
        cx.module_mut().has_properties = true;
        checks::declare(form, body, CheckForm::Property, 1..=1)
    }

    /// The property that another, or a boolean expression, holds for all values of the variables.
    #[form("for-all", TEACHING, Expression)]
    #[usage("(for-all ([variable signature] ...) property)")]
    #[example("(check-property (for-all ([a Real] [b Real]) (= (+ a b) (+ b a))))", "")]
    fn for_all(cx: &mut Context, form: Use) -> Result<Expr> {
        let [clauses, claim] = form.parts else {
            return Err(form.miscounted(form.span, "the variables and one property", form.parts));
        };
        let expected =
            || form.expected_at(form.span, "the variables in parentheses", Some(clauses));
        let (mut variables, mut names, mut signatures) = (Vec::new(), Vec::new(), Vec::new());
        for clause in clauses.as_list().ok_or_else(expected)? {
            let wrong = || blame_datum(clause, "for-all expects a variable and its signature here");
            let Some([name, signature]) = clause.as_list() else { return Err(wrong()) };
            let variable = Identifier::of(name).ok_or_else(wrong)?;
            let value = cx.signature(signature)?;
            signatures.push(cx.library_call(signature.span, "%with-generator", [value])?);
            names.push(cx.symbol(variable.text));
            variables.push(variable);
        }
        form.distinct("variable", variables.iter().copied())?;
        let claim = cx.function(None, form.span, &variables, |cx| cx.expression(claim))?;
        let [names, signatures] = [names, signatures].map(|items| build::primitive("list", items));
        cx.library_call(form.span, "%for-all", [names, signatures, claim])
    }

    /// The property that holds wherever the question is true. Other values are not counted.
    #[form("==>" | "===>", TEACHING, Expression)]
    #[usage("(==> question property)")]
    #[example("(check-property (for-all ([n Integer]) (==> (> n 0) (> (sqr n) 0))))", "")]
    fn implies(cx: &mut Context, form: Use) -> Result<Expr> {
        let [question, claim] = form.parts else {
            return Err(form.miscounted(form.span, "a question and a property", form.parts));
        };
        let (question, claim) = (cx.expression(question)?, cx.expression(claim)?);
        Ok(Expr::branch(question, claim, cx.library_value(form.span, "%inapplicable")?))
    }
);

fn outside_a_signature(form: Use) -> Result<Expr> {
    Err(form
        .error(form.head.span, "this can be used only within a signature")
        .with_hint("write (: name signature) or (signature signature)"))
}
