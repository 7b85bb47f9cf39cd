//! `shared`, which builds cyclic data.
//!
//! Each constructor in a binding first makes an object with holes. The steps are in Racket's order:
//!
//! 1. The objects are made. What goes into a list, other than a shared name, is evaluated now.
//! 2. The other names that go into lists are defined, and the lists are completed.
//! 3. The remaining names are defined, from first to last.
//! 4. The contents of vectors, boxes and structures are evaluated and stored.
//!
//! ```text
//! (shared ([a (cons 1 b)] [b (box a)]) a)
//! ⇒ (letrec ([pair (list 1)] [cell (box void)] [_ (%fill-rest! pair cell)] [a pair] [b cell])
//!     (set-box! cell a) a)
//! ```

use std::rc::Rc;

use htdpc_runtime::data::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::parts::{self, AFTER_BINDINGS, BINDINGS};
use super::template::{self, Piece, Template};
use crate::entity::{Operation, Structure, Variable};
use crate::expand::{Body, Expander, Use, forms};
use crate::names::Role;
use crate::syntax::{Identifier, Key, Name, Result, Syntax};
use crate::tree::{Builder, Dialect, Expr, ItemKind, Kind, Local};

forms!(
    /// Like `letrec`, but a name can occur inside its own data, which then has a cycle. That works
    /// through `cons`, `list`, `vector`, `box`, backquotes and constructors.
    #[form("shared", ASL, Expression)]
    #[usage("(shared ([name expression] ...) expression)")]
    #[example("(shared ([ones (cons 1 ones)]) (third ones))", "1")]
    fn shared(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (bindings, rest) = form.first_list(BINDINGS)?;
        let pairs = bindings.iter().map(|syntax| match syntax.as_list() {
            Some([]) => Err(form.expected("a variable for the binding", None)),
            _ => parts::binding(cx, form, syntax),
        });
        let pairs = pairs.collect::<Result<Vec<_>>>()?;
        let result = form.sole(form.span, AFTER_BINDINGS, rest)?;
        form.distinct("variable", pairs.iter().map(|(name, _)| name))?;
        cx.scoped(|cx| {
            let items = Plan::body(cx, form, &pairs)?.finish(cx);
            let steps = Local::node("letrec", items, cx.answer(form, result));
            Ok(form.stands_for(form.build().node(steps)))
        })
    }
);

/// Something that goes into an object, or that a name stands for.
enum Part {
    /// A shared name, with the position of its binding.
    Name(Syntax, usize),
    /// An object that has been made, perhaps with holes, or a value that has been computed.
    Ready(Variable),
    Expression(Syntax),
    Template(Span, Template),
}

impl Part {
    fn expand(self, cx: &mut Expander, name: Option<&Name>) -> Expr {
        match self {
            Part::Name(syntax, _) | Part::Expression(syntax) => cx.named(name, &syntax),
            Part::Ready(variable) => Builder(variable.span()).variable(&variable),
            Part::Template(span, it) => {
                Builder(span).node(template::expand(cx, Dialect::Teaching, it))
            }
        }
    }
}

enum Hole {
    Item(usize),
    Rest,
    Element(usize),
    Contents,
    Field(Rc<Structure>, usize),
}

struct Fill {
    object: Variable,
    hole: Hole,
    part: Part,
}

impl Fill {
    fn expand(self, cx: &mut Expander) -> Expr {
        let build = Builder(self.object.span());
        let (object, value) = (build.variable(&self.object), self.part.expand(cx, None));
        match self.hole {
            Hole::Item(at) => build.call("%fill-item!", [object, build.count(at), value]),
            Hole::Rest => build.call("%fill-rest!", [object, value]),
            Hole::Element(at) => build.call("vector-set!", [object, build.count(at), value]),
            Hole::Contents => build.call("set-box!", [object, value]),
            Hole::Field(structure, at) => {
                build.instance(&structure, Operation::Set(at), [object, value])
            }
        }
    }
}

struct Plan<'s> {
    form: Use<'s>,
    /// The position of each name's binding.
    names: FxHashMap<Key, usize>,
    /// Defines the objects, inner ones first.
    body: Body,
    list_fills: Vec<Fill>,
    mutations: Vec<Fill>,
}

impl<'s> Plan<'s> {
    /// Binds the names, and returns the four steps.
    fn body(cx: &mut Expander, form: Use<'s>, pairs: &[(Identifier, &Syntax)]) -> Result<Body> {
        let mut body = Body::local("shared");
        body.at(cx, form.span);
        let variables =
            Vec::from_iter(pairs.iter().map(|(name, _)| body.variable(cx, name, Role::PARAMETER)));
        let names = pairs.iter().map(|(name, _)| name.key()).zip(0..).collect();
        let mut plan = Plan { form, names, body, list_fills: Vec::new(), mutations: Vec::new() };
        let parts = plan.parts(cx, pairs)?;

        let Plan { mut body, mut list_fills, mutations, .. } = plan;
        let mut is_early = vec![false; parts.len()];
        for fill in &mut list_fills {
            if let Part::Name(_, at) = fill.part {
                match &parts[at] {
                    Part::Ready(object) => fill.part = Part::Ready(object.clone()),
                    _ => is_early[at] = true,
                }
            }
        }
        let (early, late): (Vec<_>, Vec<_>) =
            parts.into_iter().enumerate().partition(|&(at, _)| is_early[at]);
        for (definitions, fills) in [(early, list_fills), (late, mutations)] {
            for (at, part) in definitions {
                let name = variables[at].name().clone();
                body.define(cx, variables[at].clone(), move |cx| Ok(part.expand(cx, Some(&name))));
            }
            for fill in fills {
                body.item(cx, [], |cx| Ok(ItemKind::Effect(fill.expand(cx))));
            }
        }
        Ok(body)
    }

    /// What each name stands for. To Racket, `make-posn` is an ordinary function. It stays one here
    /// if the names in its call are defined in time, and is otherwise a constructor.
    fn parts(&mut self, cx: &mut Expander, pairs: &[(Identifier, &Syntax)]) -> Result<Vec<Part>> {
        let head = |cx: &Expander, value: &Syntax| cx.env.meaning(value.as_list()?.first()?);
        let values = pairs.iter().map(|&(_, value)| value);
        let lists = values
            .clone()
            .filter(|it| matches!(head(cx, it), Some("cons" | "list" | "quasiquote")));
        let in_lists: FxHashSet<_> = lists.flat_map(|list| self.mentions(list)).collect();
        let part = |(at, value): (_, &Syntax)| {
            let is_ordinary = head(cx, value) == Some("make-posn")
                && !in_lists.contains(&at)
                && self.mentions(value).all(|other| other < at);
            if is_ordinary { Ok(Part::Expression(value.clone())) } else { self.part(cx, value) }
        };
        values.enumerate().map(part).collect()
    }

    fn part(&mut self, cx: &mut Expander, syntax: &Syntax) -> Result<Part> {
        let Some([head, operands @ ..]) = syntax.as_list() else {
            return Ok(match self.position(syntax) {
                Some(at) => Part::Name(syntax.clone(), at),
                None => Part::Expression(syntax.clone()),
            });
        };
        let (span, build) = (syntax.span, Builder(syntax.span));
        let constructor = head.identifier().and_then(|name| cx.refer(&name));
        match (constructor.and_then(|(binding, _)| binding.builtin_name()), operands) {
            (Some("list"), items) => {
                let items = items.iter().map(|item| self.item(cx, item)).collect::<Result<_>>()?;
                Ok(self.list(cx, span, items, None))
            }
            (Some("cons"), [first, rest]) => {
                let (first, rest) = (self.item(cx, first)?, self.item(cx, rest)?);
                Ok(self.list(cx, span, vec![first], Some(rest)))
            }
            (Some("cons"), _) => Err(self.form.miscounted(span, "two parts after cons", operands)),
            (Some("vector"), elements) => {
                let blank = build.call("vector", vec![build.void(); elements.len()]);
                Ok(self.with_holes(cx, blank, elements, Hole::Element))
            }
            (Some("box"), [_]) => {
                Ok(self.with_holes(cx, build.call("box", [build.void()]), operands, |_| {
                    Hole::Contents
                }))
            }
            (Some("box"), _) => Err(self.form.miscounted(span, "one part after box", operands)),
            (Some("quasiquote"), [_]) => {
                let form = Use { parts: operands, ..self.form };
                let template = template::parse(&cx.env, form, Dialect::Teaching)?;
                self.template(cx, span, template)
            }
            _ => self.instance(cx, syntax, head, operands),
        }
    }

    /// A part of a list.
    fn item(&mut self, cx: &mut Expander, syntax: &Syntax) -> Result<Part> {
        let part = self.part(cx, syntax)?;
        Ok(self.evaluate(cx, part))
    }

    /// Has the part evaluated at this point of the first step, unless it is a shared name.
    fn evaluate(&mut self, cx: &Expander, part: Part) -> Part {
        if let Part::Name(..) | Part::Ready(_) = part {
            return part;
        }
        let value = self.form.build().temporary("item");
        self.body.define(cx, value.clone(), |cx| Ok(part.expand(cx, None)));
        Part::Ready(value)
    }

    /// The position of the shared name that `syntax` is.
    fn position(&self, syntax: &Syntax) -> Option<usize> {
        self.names.get(&syntax.identifier()?.key()).copied()
    }

    /// The positions of the shared names that occur anywhere in `syntax`.
    fn mentions(&self, syntax: &Syntax) -> impl Iterator<Item = usize> {
        syntax.descendants().filter_map(|part| self.position(part))
    }

    fn template(&mut self, cx: &mut Expander, span: Span, template: Template) -> Result<Part> {
        let is_item = |piece: &Piece| matches!(piece, Piece::Item(_));
        let (mut pieces, tail) = match template {
            Template::Unquote(syntax) => return self.part(cx, &syntax),
            Template::List(pieces, tail) if pieces.iter().rev().skip(1).all(is_item) => {
                (pieces, tail)
            }
            other => return Ok(Part::Template(span, other)),
        };
        // A splice at the very end is the rest of the list.
        let tail = match (pieces.last(), tail) {
            (Some(Piece::Splice(rest)), None) if pieces.len() > 1 => {
                let rest = Template::Unquote(rest.clone());
                pieces.pop();
                Some(rest)
            }
            (Some(Piece::Splice(_)), tail) => {
                return Ok(Part::Template(span, Template::List(pieces, tail)));
            }
            (_, tail) => tail.map(|tail| *tail),
        };
        let mut items = Vec::new();
        for piece in pieces {
            if let Piece::Item(item) = piece {
                let part = self.template(cx, span, item)?;
                items.push(self.evaluate(cx, part));
            }
        }
        let rest = tail.map(|tail| self.template(cx, span, tail)).transpose()?;
        let rest = rest.map(|rest| self.evaluate(cx, rest));
        Ok(self.list(cx, span, items, rest))
    }

    fn list(&mut self, cx: &Expander, span: Span, items: Vec<Part>, rest: Option<Part>) -> Part {
        let build = Builder(span);
        let (object, mut contents) = (build.temporary("list"), Vec::new());
        let mut fill =
            |hole, part| self.list_fills.push(Fill { object: object.clone(), hole, part });
        for (at, part) in items.into_iter().enumerate() {
            if let Part::Ready(value) = &part {
                contents.push(build.variable(value));
            } else {
                contents.push(build.void());
                fill(Hole::Item(at), part);
            }
        }
        rest.into_iter().for_each(|part| fill(Hole::Rest, part));
        self.body.define(cx, object.clone(), move |_| Ok(build.call("list", contents)));
        Part::Ready(object)
    }

    /// A call of a structure's constructor, or else an ordinary expression.
    fn instance(
        &mut self,
        cx: &Expander,
        call: &Syntax,
        head: &Syntax,
        fields: &[Syntax],
    ) -> Result<Part> {
        let name =
            head.identifier().and_then(|it| Some(it.renamed(it.name.strip_prefix("make-")?)));
        let structure = name.and_then(|name| cx.structure_named(&name));
        let is_plain = |it: &Rc<Structure>| it.is_posn() && self.mentions(call).next().is_none();
        let Some(structure) = structure.filter(|it| !is_plain(it)) else {
            return Ok(Part::Expression(call.clone()));
        };
        if fields.len() != structure.fields.len() {
            let expected = format!("a part for each field of {}", structure.name);
            return Err(self.form.miscounted(call.span, &expected, fields));
        }
        let build = Builder(call.span);
        let blank = build.instance(&structure, Operation::Make, vec![build.void(); fields.len()]);
        Ok(self.with_holes(cx, blank, fields, |at| Hole::Field(structure.clone(), at)))
    }

    /// A mutable object, all of whose contents are evaluated once the names are ready.
    fn with_holes(
        &mut self,
        cx: &Expander,
        blank: Expr,
        contents: &[Syntax],
        hole: impl Fn(usize) -> Hole,
    ) -> Part {
        let object = Builder(blank.span).temporary("object");
        self.body.define(cx, object.clone(), |_| Ok(blank));
        self.mutations.extend(contents.iter().enumerate().map(|(at, syntax)| Fill {
            object: object.clone(),
            hole: hole(at),
            part: Part::Expression(syntax.clone()),
        }));
        Part::Ready(object)
    }
}
