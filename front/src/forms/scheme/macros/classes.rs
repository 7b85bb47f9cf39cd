//! Syntax classes. Each is a function that calls its second argument with a list of its attributes.

use std::rc::Rc;

use super::clauses::{self, Clause};
use super::patterns::Pattern;
use crate::entity::Variable;
use crate::expand::{Body, Expander, Use, forms};
use crate::names::{Binding, SyntaxClass};
use crate::syntax::{Identifier, Name, Result, Syntax, unsupported};
use crate::tree::{Builder, Expr};

forms!(
    /// Names a kind of syntax, for use as `name:class` in `syntax-parse`. The pattern variables that
    /// all its patterns have are its attributes, which are used as `name.attribute`.
    #[form("define-syntax-class", SYNTAX, Definition)]
    #[usage("(define-syntax-class name option ... (pattern pattern directive ...) ...)")]
    #[example(
        "(begin-for-syntax (define-syntax-class two (pattern (a b))))\n\
         (define-syntax m (syntax-parser [(_ p:two) #'p.b])) (m (1 2))",
        "2"
    )]
    fn define_syntax_class(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        define(cx, form, body, false)
    }

    /// Like `define-syntax-class`, for a run of items in a list.
    #[form("define-splicing-syntax-class", SYNTAX, Definition)]
    #[usage("(define-splicing-syntax-class name option ... (pattern pattern directive ...) ...)")]
    #[example(
        "(begin-for-syntax (define-splicing-syntax-class two (pattern (~seq a b))))\n\
         (define-syntax m (syntax-parser [(_ p:two) #'p.b])) (m 1 2)",
        "2"
    )]
    fn define_splicing_syntax_class(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        define(cx, form, body, true)
    }
);

type Attributes = Vec<(Name, usize)>;

fn define(cx: &mut Expander, form: Use, body: &mut Body, is_splicing: bool) -> Result<()> {
    let (name, rest) = form.first("the class's name")?;
    if name.as_list().is_some() {
        return Err(unsupported(form.name(), name.span, "syntax classes with parameters"));
    }
    let (name, mut declared) = (form.identifier("the class's name", name)?, None);
    let (dialect, variants) = clauses::options(form, rest, |word, rest| {
        Ok(match (word, rest) {
            ("attributes", [names, rest @ ..]) => {
                let names = form.list("attributes in parentheses", names)?.iter();
                let names = names
                    .map(|it| clauses::attribute(form, it).map(|(name, depth)| (name.name, depth)));
                declared = Some(names.collect::<Result<Attributes>>()?);
                Some(rest)
            }
            ("description", [_, rest @ ..]) | ("opaque" | "commit" | "no-delimit-cut", rest) => {
                Some(rest)
            }
            _ => None,
        })
    })?;
    let matcher = Variable::new(name.name.clone(), name.span, body.extent());
    let class = |attributes| {
        Binding::SyntaxClass(Rc::new(SyntaxClass {
            matcher: matcher.clone(),
            attributes,
            is_splicing,
        }))
    };
    // Its own patterns can use only the attributes that it declares.
    let variants = cx.scoped(|cx| {
        cx.env.bind_local(&name, class(declared.clone().unwrap_or_default()));
        let variant = |variant: &Syntax| match variant.as_list() {
            Some([word, pattern, directives @ ..]) if word.as_symbol() == Some("pattern") => {
                let pattern = Pattern::parse(cx, &dialect, pattern, is_splicing)?;
                match Clause::parse(cx, form, &dialect, pattern, directives)? {
                    (clause, []) => Ok(clause),
                    (_, [extra, ..]) => Err(form.expected("a directive", extra)),
                }
            }
            _ => Err(form.expected("a part that begins with pattern", variant)),
        };
        variants.iter().map(variant).collect::<Result<Vec<_>>>()
    })?;
    let attributes = declared.unwrap_or_else(|| common_variables(&variants));
    body.bind(cx, &name, class(attributes.clone()));
    body.define(cx, matcher, move |cx| function(cx, &name, &variants, &attributes, is_splicing));
    Ok(())
}

fn common_variables(variants: &[Clause]) -> Attributes {
    let own = |variant: &Clause| {
        let variables = variant.variables().into_iter().map(|(name, depth)| (name.name, depth));
        Vec::from_iter(variables.filter(|(name, _)| !name.contains('.')))
    };
    let common = |all: Attributes, next: Attributes| {
        all.into_iter().filter(|it| next.contains(it)).collect()
    };
    variants.iter().map(own).reduce(common).unwrap_or_default()
}

fn function(
    cx: &mut Expander,
    name: &Identifier,
    variants: &[Clause],
    attributes: &Attributes,
    is_splicing: bool,
) -> Result<Expr> {
    let build = Builder(name.span);
    let [subject, next] = ["subject", "next"].map(|name| build.temporary(name));
    let ways = variants.iter().map(|variant| {
        let (rest, variables) = (is_splicing.then(|| build.temporary("rest")), variant.variables());
        variant.expand(cx, &subject, rest.as_ref(), &mut |cx| {
            let value =
                |(attribute, _): &(Name, usize)| {
                    let own = variables.iter().rfind(|(name, _)| name.name == *attribute);
                    match own.and_then(|(name, _)| cx.env.resolve(name)) {
                        Some((Binding::PatternVariable(variable, _), _)) => {
                            Ok(build.variable(&variable))
                        }
                        _ => Err(name
                            .error(format!("one of its patterns lacks the attribute {attribute}"))),
                    }
                };
            let values =
                build.call("list", attributes.iter().map(value).collect::<Result<Vec<_>>>()?);
            let rest = rest.as_ref().map_or(build.boolean(false), |rest| build.variable(rest));
            Ok(build.apply(build.variable(&next), [values, rest]))
        })
    });
    let choice = build.any(ways.collect::<Result<Vec<_>>>()?);
    Ok(build.function(vec![subject, next], choice))
}
