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

use htdpc_runtime::reader::Datum;
use htdpc_runtime::source::Span;
use htdpc_runtime::tables::StructureId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::local::{self, AFTER_BINDINGS, BINDINGS};
use crate::core::{Expr, Variable};
use crate::expand::binding::{Place, Role};
use crate::expand::body::Body;
use crate::expand::context::Context;
use crate::expand::form::{Identifier, Use, forms};
use crate::expand::structure::Structure;
use crate::expand::template::{Dialect, Piece, Template};
use crate::expand::{Result, build};

forms!(
    /// Like `letrec`, but a name can occur inside its own data, which then has a cycle. That works
    /// through `cons`, `list`, `vector`, `box`, backquotes and constructors.
    #[form("shared", ASL, Expression)]
    #[usage("(shared ([name expression] ...) expression)")]
    #[example("(shared ([ones (cons 1 ones)]) (third ones))", "1")]
    fn shared(cx: &mut Context, form: Use) -> Result<Expr> {
        let (bindings, rest) = form.first_list(BINDINGS)?;
        let pairs = bindings.iter().map(|datum| match datum.as_list() {
            Some([]) => Err(form.expected("a variable for the binding", None)),
            _ => local::binding(cx, form, datum),
        });
        let pairs = pairs.collect::<Result<Vec<_>>>()?;
        let result = form.sole(form.span, AFTER_BINDINGS, rest)?;
        form.distinct("variable", pairs.iter().map(|&(name, _)| name))?;

        cx.scoped(|cx| Plan::body(cx, form, &pairs)?.around(cx, |cx| cx.answer(form, result)))
    }
);

/// Something that goes into an object, or that a name stands for.
enum Part<'d> {
    /// A shared name, with the position of its binding.
    Name(&'d Datum, usize),
    /// An object that has been made, perhaps with holes, or a value that has been computed.
    Ready(Variable),
    Expression(&'d Datum),
    Template(Span, Template<'d>),
}

impl Part<'_> {
    fn expand(self, cx: &mut Context, name: Option<&str>) -> Result<Expr> {
        match self {
            Part::Name(datum, _) | Part::Expression(datum) => cx.named(name, datum),
            Part::Ready(variable) => Ok(Expr::Local(variable)),
            Part::Template(span, template) => template.expand(cx, span, Dialect::Teaching),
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

struct Fill<'d> {
    span: Span,
    object: Variable,
    hole: Hole,
    part: Part<'d>,
}

impl Fill<'_> {
    fn expand(self, cx: &mut Context) -> Result<Expr> {
        let (object, value) = (Expr::Local(self.object), self.part.expand(cx, None)?);
        let (filler, operands) = match self.hole {
            Hole::Item(at) => ("%fill-item!", vec![object, cx.count(at), value]),
            Hole::Rest => ("%fill-rest!", vec![object, value]),
            Hole::Element(at) => ("vector-set!", vec![object, cx.count(at), value]),
            Hole::Contents => ("set-box!", vec![object, value]),
            Hole::Field(structure, at) => return Ok(structure.set(cx, self.object, at, value)),
        };
        cx.library_call(self.span, filler, operands)
    }
}

struct Plan<'d> {
    form: Use<'d>,
    /// The position of each name's binding.
    names: FxHashMap<&'d str, usize>,
    /// Defines the objects, inner ones first.
    body: Body<'d>,
    list_fills: Vec<Fill<'d>>,
    mutations: Vec<Fill<'d>>,
}

impl<'d> Plan<'d> {
    /// Binds the names, and returns the four steps.
    fn body(
        cx: &mut Context,
        form: Use<'d>,
        pairs: &[(Identifier<'d>, &'d Datum)],
    ) -> Result<Body<'d>> {
        let mut body = Body::local("shared");
        let bind = |&(name, _): &_| body.variable(cx, name, Role::PARAMETER);
        let places: Vec<_> = pairs.iter().map(bind).collect();
        let names = pairs.iter().map(|(name, _)| name.text).zip(0..).collect();
        let mut plan = Plan { form, names, body, list_fills: Vec::new(), mutations: Vec::new() };
        let parts = plan.parts(cx, pairs)?;

        let Plan { mut body, mut list_fills, mutations, .. } = plan;
        let mut is_early = vec![false; parts.len()];
        for fill in &mut list_fills {
            if let Part::Name(_, at) = fill.part {
                match parts[at] {
                    Part::Ready(object) => fill.part = Part::Ready(object),
                    _ => is_early[at] = true,
                }
            }
        }
        let define = |body: &mut Body<'d>, (at, part): (usize, Part<'d>)| {
            let name = pairs[at].0.text;
            body.define(places[at], move |cx| part.expand(cx, Some(name)));
        };
        let fill = |body: &mut Body<'d>, fill: Fill<'d>| body.run(|cx| fill.expand(cx));
        let (early, late): (Vec<_>, Vec<_>) =
            parts.into_iter().enumerate().partition(|&(at, _)| is_early[at]);
        for (definitions, fills) in [(early, list_fills), (late, mutations)] {
            definitions.into_iter().for_each(|it| define(&mut body, it));
            fills.into_iter().for_each(|it| fill(&mut body, it));
        }
        Ok(body)
    }

    /// What each name stands for. To Racket, `make-posn` is an ordinary function. It stays one here
    /// if the names in its call are defined in time, and is otherwise a constructor.
    fn parts(
        &mut self,
        cx: &mut Context,
        pairs: &[(Identifier, &'d Datum)],
    ) -> Result<Vec<Part<'d>>> {
        let head = |cx: &Context, value: &Datum| cx.meaning(value.as_list()?.first()?);
        let values = pairs.iter().map(|&(_, value)| value);
        let lists = values
            .clone()
            .filter(|it| matches!(head(cx, it), Some("cons" | "list" | "quasiquote")));
        let in_lists: FxHashSet<_> = lists.flat_map(|list| self.mentions(list)).collect();
        let part = |(at, value)| {
            let is_ordinary = head(cx, value) == Some("make-posn")
                && !in_lists.contains(&at)
                && self.mentions(value).iter().all(|&other| other < at);
            if is_ordinary { Ok(Part::Expression(value)) } else { self.part(cx, value) }
        };
        values.enumerate().map(part).collect()
    }

    fn part(&mut self, cx: &mut Context, datum: &'d Datum) -> Result<Part<'d>> {
        let Some([head, operands @ ..]) = datum.as_list() else {
            let position = datum.as_symbol().and_then(|name| self.names.get(name));
            return Ok(position.map_or(Part::Expression(datum), |&at| Part::Name(datum, at)));
        };
        if let Some(binding) = cx.binding_of(head) {
            cx.note_use(&binding, head.span);
        }
        let span = datum.span;
        match (cx.meaning(head), operands) {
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
                let blank = build::primitive("vector", vec![build::VOID; elements.len()]);
                Ok(self.with_holes(cx, span, blank, elements, Hole::Element))
            }
            (Some("box"), [_]) => {
                let blank = build::primitive("box", [build::VOID]);
                Ok(self.with_holes(cx, span, blank, operands, |_| Hole::Contents))
            }
            (Some("box"), _) => Err(self.form.miscounted(span, "one part after box", operands)),
            (Some("quasiquote"), [_]) => {
                let form = Use { parts: operands, ..self.form };
                self.template(cx, span, Template::parse(cx, form, Dialect::Teaching)?)
            }
            _ => self.instance(cx, datum, head, operands),
        }
    }

    /// A part of a list.
    fn item(&mut self, cx: &mut Context, datum: &'d Datum) -> Result<Part<'d>> {
        let part = self.part(cx, datum)?;
        Ok(self.evaluate(cx, part))
    }

    /// Has the part evaluated at this point of the first step, unless it is a shared name.
    fn evaluate(&mut self, cx: &mut Context, part: Part<'d>) -> Part<'d> {
        if let Part::Name(..) | Part::Ready(_) = part {
            return part;
        }
        let value = cx.temporary("item");
        self.body.define(Place::Local(value), |cx| part.expand(cx, None));
        Part::Ready(value)
    }

    /// The positions of the shared names that occur anywhere in `datum`.
    fn mentions(&self, datum: &Datum) -> Vec<usize> {
        match datum.as_list() {
            Some(items) => items.iter().flat_map(|item| self.mentions(item)).collect(),
            None => Vec::from_iter(datum.as_symbol().and_then(|it| self.names.get(it)).copied()),
        }
    }

    fn template(
        &mut self,
        cx: &mut Context,
        span: Span,
        template: Template<'d>,
    ) -> Result<Part<'d>> {
        let is_item = |piece: &Piece| matches!(piece, Piece::Item(_));
        let (mut pieces, tail) = match template {
            Template::Unquote(datum) => return self.part(cx, datum),
            Template::List(pieces, tail) if pieces.iter().rev().skip(1).all(is_item) => {
                (pieces, tail)
            }
            other => return Ok(Part::Template(span, other)),
        };
        // A splice at the very end is the rest of the list.
        let tail = match (pieces.last(), tail) {
            (Some(&Piece::Splice(rest)), None) if pieces.len() > 1 => {
                pieces.pop();
                Some(Template::Unquote(rest))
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

    fn list(
        &mut self,
        cx: &mut Context,
        span: Span,
        items: Vec<Part<'d>>,
        rest: Option<Part<'d>>,
    ) -> Part<'d> {
        let object = cx.temporary("list");
        let mut contents = Vec::new();
        for (at, part) in items.into_iter().enumerate() {
            if let Part::Ready(value) = part {
                contents.push(Expr::Local(value));
            } else {
                contents.push(build::VOID);
                self.list_fills.push(Fill { span, object, hole: Hole::Item(at), part });
            }
        }
        self.list_fills.extend(rest.map(|part| Fill { span, object, hole: Hole::Rest, part }));
        self.body.define(Place::Local(object), |_| Ok(build::primitive("list", contents)));
        Part::Ready(object)
    }

    /// A call of a structure's constructor, or else an ordinary expression.
    fn instance(
        &mut self,
        cx: &mut Context,
        datum: &'d Datum,
        head: &Datum,
        fields: &'d [Datum],
    ) -> Result<Part<'d>> {
        let name = head.as_symbol().and_then(|name| name.strip_prefix("make-"));
        let Some(structure) = name.map(|name| cx.structure_named(name)).transpose()?.flatten()
        else {
            return Ok(Part::Expression(datum));
        };
        if structure.id == StructureId::POSN && self.mentions(datum).is_empty() {
            return Ok(Part::Expression(datum));
        }
        if fields.len() != structure.fields {
            let expected = format!("a part for each field of {}", structure.name);
            return Err(self.form.miscounted(datum.span, &expected, fields));
        }
        let blank = structure.make(cx, vec![build::VOID; fields.len()]);
        Ok(self.with_holes(cx, datum.span, blank, fields, |at| Hole::Field(structure.clone(), at)))
    }

    /// A mutable object, all of whose contents are evaluated once the names are ready.
    fn with_holes(
        &mut self,
        cx: &mut Context,
        span: Span,
        blank: Expr,
        contents: &'d [Datum],
        hole: impl Fn(usize) -> Hole,
    ) -> Part<'d> {
        let object = cx.temporary("object");
        self.body.define(Place::Local(object), |_| Ok(blank));
        let fill =
            |(at, datum)| Fill { span, object, hole: hole(at), part: Part::Expression(datum) };
        self.mutations.extend(contents.iter().enumerate().map(fill));
        Part::Ready(object)
    }
}
