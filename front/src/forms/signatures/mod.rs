//! Signatures and properties. A program that has neither reaches none of their prelude.

mod syntax;

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::CheckForm;

use super::checks;
use crate::entity::Extent;
use crate::errors::Cause;
use crate::expand::{Body, Expander, Use, forms};
use crate::names::{Binding, Role, Source};
use crate::syntax::{Identifier, Result, Syntax, blame};
use crate::tree::{Builder, ItemKind, Kind};
use syntax::{blame_part, parse, parse_expression};

forms!(
    /// Declares what a definition's value must be. A value that is not is reported as a violation,
    /// and the program goes on. It has no effect within `local`.
    #[form(":", TEACHING, Definition)]
    #[usage("(: name signature)")]
    #[example("(: double (Number -> Number)) (define (double n) (* 2 n)) (double 4)", "8")]
    fn declare(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (subject, signature) = match form.parts {
            _ if body.extent() == Extent::Local => return Ok(()),
            [subject, signature] => (subject.clone(), signature.clone()),
            [_, _, extra, ..] => {
                let complaint = "a declaration has only a name and one signature";
                return Err(blame(extra.as_symbol().unwrap_or("?"), extra.span, complaint));
            }
            parts => return Err(form.miscounted(form.span, "a name and a signature", parts)),
        };
        let build = form.build();
        match subject.identifier() {
            Some(name) => body.revise(cx, move |cx, body| {
                attach(cx, body, build.0, &name, signature).unwrap_or_else(|error| {
                    cx.report_as(None, Cause::Unbound { name: name.name, is_call: false }, error);
                });
            }),
            None => body.item(cx, [], move |cx| {
                let signature = parse_expression(cx, &signature)?;
                let operands = [signature, build.string("the value"), cx.expression(&subject)];
                Ok(ItemKind::Effect(build.call("%enforce", operands)))
            }),
        }
        Ok(())
    }

    /// A signature as a value, so that a definition can give it a name. Within a signature, a name
    /// that begins with `%` accepts any value.
    #[form("signature", TEACHING, Expression)]
    #[usage("(signature signature)")]
    #[example("(define Row (signature (ListOf %a))) (: r Row) (define r '()) r", "'()")]
    fn signature(cx: &mut Expander, form: Use) -> Result<Kind> {
        match form.parts {
            [signature] | [_, signature] => Ok(parse_expression(cx, signature)?.kind),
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
    fn arrow(_: &mut Expander, form: Use) -> Result<Kind> {
        outside_a_signature(form)
    }

    /// The signature of values that match any of the signatures.
    #[form("mixed", TEACHING, Word)]
    #[usage("(mixed signature ...)")]
    #[example("(: n (mixed Number False)) (define n #false) n", "#false")]
    fn mixed(_: &mut Expander, form: Use) -> Result<Kind> {
        outside_a_signature(form)
    }

    /// The signature of values that match all of the signatures.
    #[form("combined", TEACHING, Word)]
    #[usage("(combined signature ...)")]
    #[example("(: n (combined Integer (predicate even?))) (define n 2) n", "2")]
    fn combined(_: &mut Expander, form: Use) -> Result<Kind> {
        outside_a_signature(form)
    }

    /// The signature of values that are equal to one of these.
    #[form("enum", TEACHING, Word)]
    #[usage("(enum expression ...)")]
    #[example("(: light (enum 'red 'green)) (define light 'red) light", "'red")]
    fn enumeration(_: &mut Expander, form: Use) -> Result<Kind> {
        outside_a_signature(form)
    }

    /// The signature of values that a function accepts.
    #[form("predicate", TEACHING, Word)]
    #[usage("(predicate function)")]
    #[example("(: n (predicate positive?)) (define n 1) n", "1")]
    fn predicate(_: &mut Expander, form: Use) -> Result<Kind> {
        outside_a_signature(form)
    }

    /// The signature of lists whose items all match one signature.
    #[form("ListOf", TEACHING, Word)]
    #[usage("(ListOf signature)")]
    #[example("(: row (ListOf Number)) (define row (list 1 2)) (length row)", "2")]
    fn list_of(_: &mut Expander, form: Use) -> Result<Kind> {
        outside_a_signature(form)
    }

    /// Tests a property on 100 sets of random values, and shows a small set for which it fails.
    #[form("check-property", TEACHING, TopLevel("check-property: a test belongs at the top level"))]
    #[usage("(check-property property)")]
    #[example("(check-property (for-all ([n Integer]) (>= (sqr n) 0)))", "")]
    fn check_property(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        checks::declare(cx, form, body, CheckForm::Property, 1..=1)
    }

    /// The property that another, or a boolean expression, holds for all values of the variables.
    #[form("for-all", TEACHING, Expression)]
    #[usage("(for-all ([variable signature] ...) property)")]
    #[example("(check-property (for-all ([a Real] [b Real]) (= (+ a b) (+ b a))))", "")]
    fn for_all(cx: &mut Expander, form: Use) -> Result<Kind> {
        let [clauses, claim] = form.parts else {
            return Err(form.miscounted(form.span, "the variables and one property", form.parts));
        };
        let expected =
            || form.expected_at(form.span, "the variables in parentheses", Some(clauses));
        let (build, mut names, mut signatures) = (form.build(), Vec::new(), Vec::new());
        for clause in clauses.as_list().ok_or_else(expected)? {
            let wrong = || blame_part(clause, "for-all expects a variable and its signature here");
            let Some([name, signature]) = clause.as_list() else { return Err(wrong()) };
            names.push(name.identifier().ok_or_else(wrong)?);
            let value = parse_expression(cx, signature)?;
            signatures.push(Builder(signature.span).call("%with-generator", [value]));
        }
        form.distinct("variable", &names)?;
        let claim = cx.scoped(|cx| {
            build.function(cx.bind_all(&names, Role::PARAMETER), cx.expression(claim))
        });
        let names = Vec::from_iter(names.iter().map(|it| build.symbol(&it.name)));
        let [names, signatures] = [names, signatures].map(|items| build.call("list", items));
        Ok(form.stands_for(build.call("%for-all", [names, signatures, claim])))
    }

    /// The property that holds wherever the question is true. Other values are not counted.
    #[form("==>" | "===>", TEACHING, Expression)]
    #[usage("(==> question property)")]
    #[example("(check-property (for-all ([n Integer]) (==> (> n 0) (> (sqr n) 0))))", "")]
    fn implies(cx: &mut Expander, form: Use) -> Result<Kind> {
        let [question, claim] = form.parts else {
            return Err(form.miscounted(form.span, "a question and a property", form.parts));
        };
        let (question, claim, build) =
            (cx.expression(question), cx.expression(claim), form.build());
        Ok(form.stands_for(build.branch(question, claim, build.builtin("%inapplicable"))))
    }
);

/// Gives the definition of `name` the signature that is declared at `span`.
fn attach(
    cx: &mut Expander,
    body: &mut Body,
    span: Span,
    name: &Identifier,
    signature: Syntax,
) -> Result<()> {
    let variable = match cx.refer(name) {
        Some((Binding::Variable(variable, _), Source::Module)) => variable,
        Some(_) => {
            return Err(name.error("only a name that this file defines can have a signature"));
        }
        None => return Err(name.error("this name has a signature, but no definition")),
    };
    if !body.defines(&variable) {
        return Err(name.error("a signature must be entered along with its definition"));
    }
    syntax::arrow(&cx.env, &signature)?;
    let (declared, source) = (variable.clone(), signature.clone());
    let item = move |cx: &mut Expander| Ok(ItemKind::Declaration(declared, parse(cx, &source)?));
    match body.accompany(cx, variable, signature.clone(), item) {
        Some(first) if !first.is_same_datum(&signature) => {
            let error = blame(":", span, format!("{name} already has another signature"));
            Err(error.with_label(first.span, "the first one"))
        }
        _ => Ok(()),
    }
}

fn outside_a_signature(form: Use) -> Result<Kind> {
    Err(form
        .error(form.head.span, "this can be used only within a signature")
        .with_hint("write (: name signature) or (signature signature)"))
}
