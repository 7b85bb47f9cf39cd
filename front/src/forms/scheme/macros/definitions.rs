//! The forms that define macros.

use std::rc::Rc;

use crate::expand::{Body, Expander, Use, forms};
use crate::forms::parts::{BINDINGS, binding};
use crate::forms::scheme::bodies::lambda_body;
use crate::forms::scheme::{body, functions};
use crate::macros::Rules;
use crate::names::{Binding, Macro, MacroDefinition, Region, Transformer};
use crate::syntax::{Formals, Home, Identifier, Result, Scopes, Syntax, SyntaxKind};
use crate::tree::{Expr, ItemKind, Kind};

forms!(
    /// Defines a macro, whose uses are replaced by the template. A name in the pattern stands for a
    /// part of the use, and `...` repeats what comes before it. The template's other names mean
    /// what they do here, and cannot be confused with those in the use.
    #[form("define-syntax-rule", SCHEME, Definition)]
    #[usage("(define-syntax-rule (name pattern ...) template)")]
    #[example("(define-syntax-rule (twice e) (list e e)) (twice (+ 1 2))", "'(3 3)")]
    fn define_syntax_rule(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        const PATTERN: &str = "the macro's name and its pattern in parentheses";
        let (pattern, rest) = form.first(PATTERN)?;
        let name = pattern.items_and_tail().0.first().and_then(Syntax::identifier);
        let name = name.ok_or_else(|| form.expected(PATTERN, pattern))?;
        let template = form.sole(form.span, "for the template", rest)?;
        let rules = Rules::new(form.name(), &[], &[(pattern, template)])?;
        body.bind(cx, &name, macro_of(&name, Transformer::Rules(rules), cx.env.region()));
        Ok(())
    }

    /// Defines a macro, by rules or by a function from the syntax of a use to what it stands for.
    /// The function runs at compile time, with no files, network, clock or output.
    #[form("define-syntax", SCHEME, Definition)]
    #[usage("(define-syntax name expression)")]
    #[usage("(define-syntax (name use) body ...)")]
    #[example("(define-syntax (size stx) #`#,(length (syntax->list stx))) (size a b)", "3")]
    fn define_syntax(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (header, rest) = form.first("a name")?;
        let name = form.identifier("a name", header.head())?;
        let transformer = match header.items_and_tail() {
            ([_, items @ ..], tail) => {
                let formals = Formals::from_parts(form.name(), items, tail)?;
                procedure(cx, &name, |cx| {
                    let body = |cx: &mut Expander| lambda_body(cx, form.span, rest);
                    Ok(form.build().node(functions::function(
                        cx,
                        Some(&name.name),
                        &formals,
                        body,
                    )?))
                })
            }
            _ => transformer(cx, &name, form.sole(form.span, "after the name", rest)?)?,
        };
        body.bind(cx, &name, macro_of(&name, transformer, cx.env.region()));
        Ok(())
    }

    /// Defines a form of pattern for `match`, as `define-syntax` does a form of expression. A second
    /// transformer gives the name a meaning in expressions too.
    #[form("define-match-expander", RACKET, Definition)]
    #[usage("(define-match-expander name expression)")]
    #[usage("(define-match-expander name expression expression)")]
    #[example(
        "(define-match-expander two (syntax-rules () [(_ p) (list p _)])) (match '(1 2) [(two x) x])",
        "1"
    )]
    fn define_match_expander(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (name, (for_patterns, for_expressions)) = match form.parts {
            [name, first, second @ ..] if second.len() <= 1 => (name, (first, second.first())),
            parts => {
                return Err(form.miscounted(
                    form.span,
                    "a name and one or two transformers",
                    parts,
                ));
            }
        };
        let name = form.identifier("a name", name)?;
        let definition = MacroDefinition {
            span: name.span,
            for_patterns: Some(transformer(cx, &name, for_patterns)?),
            transformer: for_expressions.map(|it| transformer(cx, &name, it)).transpose()?,
            region: cx.env.region(),
        };
        body.bind(cx, &name, Binding::Macro(Macro::Defined(Rc::new(definition))));
        Ok(())
    }

    /// Holds definitions for macros to use, and expressions that run at compile time.
    #[form("begin-for-syntax", SCHEME, TopLevel("begin-for-syntax: this belongs at the top level"))]
    #[usage("(begin-for-syntax form ...)")]
    #[example("(begin-for-syntax (define n 3)) (define-syntax (m stx) #`#,n) (m)", "3")]
    fn begin_for_syntax(cx: &mut Expander, form: Use, _: &mut Body) -> Result<()> {
        let mark = cx.errors.count();
        let mut items = cx.for_syntax(|cx| {
            let mut body = Body::top_level();
            form.parts.iter().for_each(|part| body.declare(cx, part));
            body.finish(cx)
        });
        for item in &mut items {
            if let ItemKind::Expression(expr) = &item.kind {
                item.kind = ItemKind::Effect(expr.clone());
            }
        }
        if cx.errors.count() > mark { Ok(()) } else { cx.run_items(form.name(), form.span, items) }
    }

    /// The rules of a macro. The first whose pattern fits a use is taken. A literal in a pattern
    /// fits only a name that means the same.
    #[form("syntax-rules", SCHEME, Expression)]
    #[usage("(syntax-rules (literal ...) [(_ pattern ...) template] ...)")]
    #[example(
        "(define-syntax up (syntax-rules (to) [(_ to n) (build-list n add1)])) (up to 2)",
        "'(1 2)"
    )]
    fn syntax_rules(cx: &mut Expander, form: Use) -> Result<Kind> {
        let scopes = Scopes::of(Home::Prelude(0));
        let head = Syntax::new(SyntaxKind::Symbol("%syntax-rules".into()), form.head.span, scopes);
        let function = Syntax::list([&[head], form.parts].concat(), None, form.span, scopes);
        Ok(cx.answer(form, &function).kind)
    }

    /// Defines macros for a body. Their templates cannot use them.
    #[form("let-syntax", SCHEME, Expression)]
    #[usage("(let-syntax ([name expression] ...) body ...)")]
    #[example("(let-syntax ([one (syntax-rules () [(_) 1])]) (one))", "1")]
    fn let_syntax(cx: &mut Expander, form: Use) -> Result<Kind> {
        let outside = cx.env.region();
        cx.scoped(|cx| local_macros(cx, form, outside))
    }

    /// Like `let-syntax`, but the templates can use the macros.
    #[form("letrec-syntax", SCHEME, Expression)]
    #[usage("(letrec-syntax ([name expression] ...) body ...)")]
    #[example("(letrec-syntax ([n (syntax-rules () [(_) 0] [(_ x) (add1 (n))])]) (n a))", "1")]
    fn letrec_syntax(cx: &mut Expander, form: Use) -> Result<Kind> {
        cx.scoped(|cx| local_macros(cx, form, cx.env.region()))
    }
);

fn macro_of(name: &Identifier, transformer: Transformer, region: Region) -> Binding {
    Binding::Macro(Macro::Defined(Rc::new(MacroDefinition {
        span: name.span,
        transformer: Some(transformer),
        for_patterns: None,
        region,
    })))
}

/// The names in the templates mean what they do in `region`.
fn local_macros(cx: &mut Expander, form: Use, region: Region) -> Result<Kind> {
    let (bindings, rest) = form.first_list(BINDINGS)?;
    let macros = bindings.iter().map(|syntax| {
        let (name, rules) = binding(cx, form, syntax)?;
        Ok((name.clone(), transformer(cx, &name, rules)?))
    });
    let macros = macros.collect::<Result<Vec<_>>>()?;
    form.distinct("macro", macros.iter().map(|(name, _)| name))?;
    for (name, rules) in macros {
        cx.env.bind_local(&name, macro_of(&name, rules, region));
    }
    Ok(form.stands_for(body(cx, form, rest)?))
}

/// What `syntax` makes of the macro `name`. Plain rules need no code to run.
fn transformer(cx: &mut Expander, name: &Identifier, syntax: &Syntax) -> Result<Transformer> {
    match cx.use_of(syntax).filter(|form| form.name() == "syntax-rules") {
        Some(form) => {
            cx.note(form);
            Rules::parse(syntax).map(Transformer::Rules)
        }
        None => Ok(procedure(cx, name, |cx| Ok(cx.named(Some(&name.name), syntax)))),
    }
}

fn procedure(
    cx: &mut Expander,
    name: &Identifier,
    value: impl FnOnce(&mut Expander) -> Result<Expr>,
) -> Transformer {
    let mark = cx.errors.count();
    let number = cx.for_syntax(value).and_then(|value| match cx.errors.since(mark).first() {
        Some(report) => Err(report.diagnostic.clone()),
        None => cx.define_transformer(&name.name, value),
    });
    number.map(Transformer::Procedure).unwrap_or_else(|error| {
        cx.report(error.clone());
        Transformer::Broken(cx.excuse(mark).unwrap_or(error))
    })
}
