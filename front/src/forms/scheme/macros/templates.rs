//! The forms that make syntax objects.

use crate::entity::Variable;
use crate::expand::{Expander, Use, forms};
use crate::macros::Template;
use crate::names::Binding;
use crate::syntax::{Identifier, Result, Syntax, SyntaxKind};
use crate::tree::{Builder, Expr, Kind};

forms!(
    /// Makes a syntax object from a template, in which each pattern variable stands for what it
    /// matched. It is usually written `#'template`.
    #[form("syntax", SCHEME, Expression)]
    #[usage("#'template")]
    #[example("(define-syntax (m stx) (syntax-case stx () [(_ a ...) #'(+ a ...)])) (m 1 2)", "3")]
    fn syntax(cx: &mut Expander, form: Use) -> Result<Kind> {
        let template = form.sole(form.span, "for the template", form.parts)?;
        Ok(form.stands_for(filled(cx, form, template)?))
    }

    /// Like `syntax`, but a part after `#,` is evaluated, and the items of one after `#,@` are
    /// spliced in.
    #[form("quasisyntax", SCHEME, Expression)]
    #[usage("#`template")]
    #[example("(define-syntax (m stx) #`(list #,(+ 1 2) #,@'(4 5))) (m)", "'(3 4 5)")]
    fn quasisyntax(cx: &mut Expander, form: Use) -> Result<Kind> {
        let template = form.sole(form.span, "for the template", form.parts)?;
        cx.scoped(|cx| {
            let mut holes = Holes { cx, bindings: Vec::new() };
            let (template, bindings) = (holes.replace(template, 0), holes.bindings);
            Ok(form.stands_for(form.build().bind(bindings, filled(cx, form, &template)?)))
        })
    }

    /// Under `` #` ``, stands for the value of an expression, or for the items of that.
    #[form("unsyntax" | "unsyntax-splicing", SCHEME, Word)]
    #[usage("#,expression")]
    #[usage("#,@expression")]
    #[example("(define-syntax (m stx) #`(+ #,@(list 1 2))) (m)", "3")]
    fn unsyntax(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(form.error(form.span, "this can only be a part of a template after #`"))
    }

    /// Makes a syntax object of exactly this text.
    #[form("quote-syntax", SCHEME, Expression)]
    #[usage("(quote-syntax datum)")]
    #[example("(define-syntax (m stx) (quote-syntax '(a ...))) (m)", "'(a ...)")]
    fn quote_syntax(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (datum, _) = form.first("a datum")?;
        Ok(form.stands_for(quoted(cx, datum)))
    }

    /// The value of a pattern variable, which is false if it matched nothing.
    #[form("attribute", SYNTAX, Expression)]
    #[usage("(attribute name)")]
    #[example(
        "(define-syntax m (syntax-parser [(_ (~optional x)) (or (attribute x) #'0)])) (m)",
        "0"
    )]
    fn attribute(cx: &mut Expander, form: Use) -> Result<Kind> {
        let name = form.sole(form.span, "for the name", form.parts)?;
        match cx.refer(&form.identifier("a pattern variable", name)?) {
            Some((Binding::PatternVariable(variable, _), _)) => Ok(Kind::Variable(variable)),
            _ => Err(form.expected("a pattern variable", name)),
        }
    }
);

pub fn quoted(cx: &mut Expander, syntax: &Syntax) -> Expr {
    cx.template(Builder(syntax.span), Template::verbatim(syntax), Vec::new())
}

fn filled(cx: &mut Expander, form: Use, template: &Syntax) -> Result<Expr> {
    let mut variables = Vec::new();
    let template = Template::parse("syntax", template, &mut |name| {
        let (Binding::PatternVariable(variable, depth), _) = cx.env.resolve(name)? else {
            return None;
        };
        cx.refer(name);
        variables.push(form.build().variable(&variable));
        Some((variables.len() - 1, depth))
    })?;
    Ok(cx.template(form.build(), template, variables))
}

/// Turns each unquoted part of a template into a new pattern variable.
struct Holes<'a> {
    cx: &'a mut Expander,
    bindings: Vec<(Variable, Expr)>,
}

impl Holes<'_> {
    /// `depth` counts the inner `quasisyntax` forms that no `unsyntax` has cancelled yet.
    fn replace(&mut self, syntax: &Syntax, depth: usize) -> Syntax {
        let (mut items, tail) = match &syntax.kind {
            SyntaxKind::List(_) | SyntaxKind::Dotted(_) => syntax.items_and_tail(),
            SyntaxKind::Vector(items) => (&items[..], None),
            _ => return syntax.clone(),
        };
        let (mut tail, mut inner) = (tail.map(|tail| self.replace(tail, depth)), depth);
        // A list that ends in `unsyntax x` is one that ends in `. #,x`.
        if let [front @ .., mark, operand] = items {
            match (self.cx.env.binding_of(mark).and(mark.as_symbol()), depth) {
                (Some("unsyntax"), 0) if tail.is_none() => {
                    (items, tail) = (front, Some(self.hole(operand)))
                }
                (Some("unsyntax" | "unsyntax-splicing"), 1..) if front.is_empty() => inner -= 1,
                (Some("quasisyntax"), _) if front.is_empty() => inner += 1,
                _ => {}
            }
        }
        let items = items.iter().map(|item| match item.as_list() {
            Some([mark, operand])
                if inner == 0 && mark.as_symbol() == Some("unsyntax-splicing") =>
            {
                let splice = Syntax::new(SyntaxKind::Symbol("~@".into()), mark.span, mark.scopes);
                Syntax::list(vec![splice], Some(self.hole(operand)), item.span, item.scopes)
            }
            _ => self.replace(item, inner),
        });
        let items = Vec::from_iter(items);
        match syntax.kind {
            SyntaxKind::Vector(_) => {
                Syntax::new(SyntaxKind::Vector(items.into()), syntax.span, syntax.scopes)
            }
            _ => Syntax::list(items, tail, syntax.span, syntax.scopes),
        }
    }

    fn hole(&mut self, operand: &Syntax) -> Syntax {
        let build = Builder(operand.span);
        let scopes = self.cx.env.introduce(operand.scopes, self.cx.env.region());
        let (name, variable) =
            (Identifier { name: "hole".into(), span: build.0, scopes }, build.temporary("hole"));
        let context = quoted(self.cx, operand);
        let value = build.call("datum->syntax", [context, self.cx.expression(operand)]);
        self.cx.env.bind_local(&name, Binding::PatternVariable(variable.clone(), 0));
        self.bindings.push((variable, value));
        Syntax::new(SyntaxKind::Symbol(name.name), name.span, scopes)
    }
}
