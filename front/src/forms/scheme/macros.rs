//! The forms that define macros.

use std::rc::Rc;

use htdpc_runtime::data::diagnostic::Diagnostic;

use super::body;
use crate::expand::{Body, Expander, Use, forms, unsupported_name};
use crate::forms::parts::{BINDINGS, binding};
use crate::macros::Rules;
use crate::names::{Binding, Macro, MacroDefinition, Region};
use crate::syntax::{Identifier, Result, Syntax, unsupported};
use crate::tree::Kind;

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
        body.bind(cx, &name, macro_of(&name, rules, cx.env.region()));
        Ok(())
    }

    /// Defines a macro with several rules.
    #[form("define-syntax", SCHEME, Definition)]
    #[usage("(define-syntax name (syntax-rules ...))")]
    #[example("(define-syntax one (syntax-rules () [(_) 1])) (one)", "1")]
    fn define_syntax(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (header, rest) = form.first("a name")?;
        if header.as_list().is_some() {
            return Err(not_rules(form, header));
        }
        let name = form.identifier("a name", header)?;
        let rules = transformer(cx, form, form.sole(form.span, "after the name", rest)?)?;
        body.bind(cx, &name, macro_of(&name, rules, cx.env.region()));
        Ok(())
    }

    /// The rules of a macro. The first whose pattern fits a use is taken. A literal in a pattern
    /// fits only a name that means the same.
    #[form("syntax-rules", SCHEME, Expression)]
    #[usage("(syntax-rules (literal ...) [(_ pattern ...) template] ...)")]
    #[example(
        "(define-syntax up (syntax-rules (to) [(_ to n) (build-list n add1)])) (up to 2)",
        "'(1 2)"
    )]
    fn syntax_rules(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(form.error(form.span, "this can only follow a name in define-syntax or let-syntax"))
    }

    /// Defines macros for a body. Their templates cannot use them.
    #[form("let-syntax", SCHEME, Expression)]
    #[usage("(let-syntax ([name (syntax-rules ...)] ...) body ...)")]
    #[example("(let-syntax ([one (syntax-rules () [(_) 1])]) (one))", "1")]
    fn let_syntax(cx: &mut Expander, form: Use) -> Result<Kind> {
        let outside = cx.env.region();
        cx.scoped(|cx| local_macros(cx, form, outside))
    }

    /// Like `let-syntax`, but the templates can use the macros.
    #[form("letrec-syntax", SCHEME, Expression)]
    #[usage("(letrec-syntax ([name (syntax-rules ...)] ...) body ...)")]
    #[example("(letrec-syntax ([n (syntax-rules () [(_) 0] [(_ x) (add1 (n))])]) (n a))", "1")]
    fn letrec_syntax(cx: &mut Expander, form: Use) -> Result<Kind> {
        cx.scoped(|cx| local_macros(cx, form, cx.env.region()))
    }
);

fn macro_of(name: &Identifier, rules: Rules, region: Region) -> Binding {
    Binding::Macro(Macro::Defined(Rc::new(MacroDefinition { span: name.span, rules, region })))
}

/// The names in the templates mean what they do in `region`.
fn local_macros(cx: &mut Expander, form: Use, region: Region) -> Result<Kind> {
    let (bindings, rest) = form.first_list(BINDINGS)?;
    let macros = bindings.iter().map(|syntax| {
        let (name, rules) = binding(cx, form, syntax)?;
        Ok((name, transformer(cx, form, rules)?))
    });
    let macros = macros.collect::<Result<Vec<_>>>()?;
    form.distinct("macro", macros.iter().map(|(name, _)| name))?;
    for (name, rules) in macros {
        cx.env.bind_local(&name, macro_of(&name, rules, region));
    }
    Ok(form.stands_for(body(cx, form, rest)?))
}

/// The rules that `syntax` gives a macro, in the form `owner`.
fn transformer(cx: &mut Expander, owner: Use, syntax: &Syntax) -> Result<Rules> {
    let form = cx.use_of(syntax).filter(|form| form.name() == "syntax-rules");
    let form = form.ok_or_else(|| not_rules(owner, syntax))?;
    cx.note(form);
    Rules::parse(syntax)
}

fn not_rules(owner: Use, syntax: &Syntax) -> Diagnostic {
    let named = syntax.head().identifier().as_ref().and_then(unsupported_name);
    named.unwrap_or_else(|| unsupported(owner.name(), owner.span, "macros other than syntax-rules"))
}
