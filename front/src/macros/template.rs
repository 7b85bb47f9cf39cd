//! The templates of a macro: reading them, and filling them in.
//!
//! A variable that the pattern has under `n` ellipses is gone through by the innermost `n` around
//! it in the template. So with `a` as `1 2` and `b` as `x y`, `((a b ...) ...)` is
//! `((1 x y) (2 x y))`. One variable can thus move at two paces, and so each occurrence has a
//! cursor of its own.

use std::rc::Rc;

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;
use smallvec::SmallVec;

use super::Budget;
use super::pattern::{Match, is_ellipsis};
use crate::syntax::{Identifier, Result, Scopes, Syntax, SyntaxKind, blame};

pub struct Template {
    root: Part,
    /// The variable of each occurrence.
    occurrences: Vec<usize>,
    /// How many ellipses each variable is under in its pattern.
    pub depths: Vec<usize>,
    pub scopes: Scopes,
}

/// Gives a pattern variable's number, and how many ellipses it is under.
type Lookup<'a> = &'a mut dyn FnMut(&Identifier) -> Option<(usize, usize)>;

enum Part {
    /// Text with no variable in it.
    Fixed(Syntax),
    /// `(~? first second)`, where the second is for when a variable in the first matched nothing.
    Either(Box<[Part; 2]>),
    /// By the number of the occurrence.
    Variable(usize),
    /// A list, a vector or a box like the first, with these items and this tail.
    Compound(Syntax, Vec<Item>, Option<Box<Part>>),
}

enum Item {
    One(Part),
    /// `(~@ item ...)`, which is replaced by its items.
    Splice(Part),
    /// `(~? first)` or `(~? first second)` among items.
    Either(Box<Item>, Option<Box<Item>>),
    /// An item with dots after it, and the occurrences that they go through.
    Repeat(Box<Item>, Vec<usize>),
}

impl Template {
    pub fn parse(owner: &str, syntax: &Syntax, lookup: Lookup) -> Result<Template> {
        let (occurrences, depths, ellipses) = Default::default();
        let mut parser = Parser { owner, lookup, occurrences, depths, ellipses };
        let root = parser.part(syntax, Dots::Repeat)?;
        Ok(Template {
            root,
            occurrences: parser.occurrences,
            depths: parser.depths,
            scopes: syntax.scopes,
        })
    }

    /// The template that gives `syntax` itself, whatever it holds.
    pub fn verbatim(syntax: &Syntax) -> Template {
        Template {
            root: Part::Fixed(syntax.clone()),
            occurrences: Vec::new(),
            depths: Vec::new(),
            scopes: syntax.scopes,
        }
    }

    /// The syntax for the use, at `span`, of the macro `name`.
    pub fn fill(
        &self,
        name: &str,
        span: Span,
        matches: &[Match],
        introduce: &mut dyn FnMut(Scopes) -> Scopes,
        budget: &mut Budget,
    ) -> Result<Syntax> {
        let cursors = self.occurrences.iter().map(|&variable| &matches[variable]).collect();
        Filler { name, span, cursors, introduce, budget, introduced: SmallVec::new() }
            .part(&self.root)
    }
}

/// Within `(... template)`, dots are an ordinary name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dots {
    Repeat,
    Escaped,
}

struct Parser<'a> {
    owner: &'a str,
    lookup: Lookup<'a>,
    occurrences: Vec<usize>,
    depths: Vec<usize>,
    /// For each ellipsis around the current part, outermost first, the occurrences that it drives.
    ellipses: Vec<Vec<usize>>,
}

impl Parser<'_> {
    fn part(&mut self, syntax: &Syntax, dots: Dots) -> Result<Part> {
        let (items, tail) = match &syntax.kind {
            SyntaxKind::Symbol(_) => return self.name(syntax, dots),
            SyntaxKind::List(_) | SyntaxKind::Dotted(_) => syntax.items_and_tail(),
            SyntaxKind::Vector(_) | SyntaxKind::Box(_) => (syntax.parts(), None),
            _ => return Ok(Part::Fixed(syntax.clone())),
        };
        match syntax.as_list() {
            Some([mark, inner]) if dots == Dots::Repeat && is_ellipsis(mark) => {
                self.part(inner, Dots::Escaped)
            }
            Some([mark, first, second])
                if dots == Dots::Repeat && mark.as_symbol() == Some("~?") =>
            {
                Ok(Part::Either(Box::new([self.part(first, dots)?, self.part(second, dots)?])))
            }
            _ => self.compound(syntax, items, tail, dots),
        }
    }

    fn name(&mut self, syntax: &Syntax, dots: Dots) -> Result<Part> {
        let Some((variable, depth)) = syntax.identifier().and_then(|it| (self.lookup)(&it)) else {
            if dots == Dots::Repeat && is_ellipsis(syntax) {
                return Err(blame(
                    self.owner,
                    syntax.span,
                    "dots must follow a part of the template",
                ));
            }
            return Ok(Part::Fixed(syntax.clone()));
        };
        let outermost = self.ellipses.len().checked_sub(depth).ok_or_else(|| {
            blame(
                self.owner,
                syntax.span,
                "this variable needs as many dots as it has in the pattern",
            )
        })?;
        let occurrence = self.occurrences.len();
        self.occurrences.push(variable);
        self.depths.resize(self.depths.len().max(variable + 1), 0);
        self.depths[variable] = depth;
        self.ellipses[outermost..].iter_mut().for_each(|driven| driven.push(occurrence));
        Ok(Part::Variable(occurrence))
    }

    fn compound(
        &mut self,
        whole: &Syntax,
        mut items: &[Syntax],
        tail: Option<&Syntax>,
        dots: Dots,
    ) -> Result<Part> {
        let mut parsed = Vec::new();
        while let [item, rest @ ..] = items {
            let count =
                rest.iter().take_while(|it| dots == Dots::Repeat && is_ellipsis(it)).count();
            let marks;
            (marks, items) = rest.split_at(count);
            self.ellipses.extend(marks.iter().map(|_| Vec::new()));
            let mut item = self.item(item, dots)?;
            for mark in marks {
                let driven = self.ellipses.pop().filter(|it| !it.is_empty()).ok_or_else(|| {
                    blame(
                        self.owner,
                        mark.span,
                        "no variable before these dots has dots in the pattern",
                    )
                })?;
                item = Item::Repeat(Box::new(item), driven);
            }
            parsed.push(item);
        }
        let tail = tail.map(|tail| self.part(tail, dots).map(Box::new)).transpose()?;
        Ok(Part::Compound(whole.clone(), parsed, tail))
    }

    fn item(&mut self, syntax: &Syntax, dots: Dots) -> Result<Item> {
        match syntax.items_and_tail() {
            ([mark, items @ ..], tail)
                if dots == Dots::Repeat && mark.as_symbol() == Some("~@") =>
            {
                self.compound(syntax, items, tail, dots).map(Item::Splice)
            }
            ([mark, first, second @ ..], None)
                if dots == Dots::Repeat && second.len() < 2 && mark.as_symbol() == Some("~?") =>
            {
                let first = Box::new(self.item(first, dots)?);
                Ok(Item::Either(
                    first,
                    second.first().map(|it| self.item(it, dots).map(Box::new)).transpose()?,
                ))
            }
            _ => self.part(syntax, dots).map(Item::One),
        }
    }
}

struct Filler<'a> {
    name: &'a str,
    span: Span,
    /// What each occurrence stands for in this round of the ellipses around it.
    cursors: Vec<&'a Match>,
    introduce: &'a mut dyn FnMut(Scopes) -> Scopes,
    budget: &'a mut Budget,
    /// The scopes that have been met in the template, with what they became.
    introduced: SmallVec<[(Scopes, Scopes); 2]>,
}

impl<'a> Filler<'a> {
    fn introduce(&mut self, scopes: Scopes) -> Scopes {
        if let Some(&(_, known)) = self.introduced.iter().find(|(old, _)| *old == scopes) {
            return known;
        }
        let new = (self.introduce)(scopes);
        self.introduced.push((scopes, new));
        new
    }

    fn absent(&self) -> Diagnostic {
        blame(self.name, self.span, "the macro's template needs a part that this use leaves out")
    }

    fn part(&mut self, part: &Part) -> Result<Syntax> {
        self.budget.spend(
            self.name,
            self.span,
            if let Part::Fixed(it) = part { it.size() - 1 } else { 0 },
        )?;
        match part {
            Part::Fixed(syntax) => Ok(syntax.with_scopes(&mut |scopes| self.introduce(scopes))),
            Part::Either(ways) => match self.part(&ways[0]) {
                Err(error) if error == self.absent() => self.part(&ways[1]),
                first => first,
            },
            Part::Variable(occurrence) => match self.cursors[*occurrence] {
                Match::One(syntax) => Ok(syntax.clone()),
                Match::Absent => Err(self.absent()),
                Match::Many(_) => unreachable!("a variable is under all its ellipses"),
            },
            Part::Compound(model, items, tail) => {
                let mut parts = Vec::new();
                items.iter().try_for_each(|item| self.item(item, &mut parts))?;
                let tail = tail.as_ref().map(|tail| self.part(tail)).transpose()?;
                self.budget.spend(
                    self.name,
                    self.span,
                    tail.as_ref().map_or(0, |it| it.parts().len()),
                )?;
                let (span, scopes) = (model.span, self.introduce(model.scopes));
                Ok(match (&model.kind, &parts[..]) {
                    (SyntaxKind::Vector(_), _) => {
                        Syntax::new(SyntaxKind::Vector(parts.into()), span, scopes)
                    }
                    (SyntaxKind::Box(_), [only]) => {
                        Syntax::new(SyntaxKind::Box(Rc::new(only.clone())), span, scopes)
                    }
                    _ => Syntax::list(parts, tail, span, scopes),
                })
            }
        }
    }

    fn item(&mut self, item: &Item, parts: &mut Vec<Syntax>) -> Result<()> {
        match item {
            Item::One(part) => parts.push(self.part(part)?),
            Item::Either(first, second) => {
                let (length, cursors) = (parts.len(), self.cursors.clone());
                match self.item(first, parts) {
                    Err(error) if error == self.absent() => {
                        parts.truncate(length);
                        self.cursors = cursors;
                        second.iter().try_for_each(|second| self.item(second, parts))?;
                    }
                    first => first?,
                }
            }
            Item::Splice(part) => {
                let list = self.part(part)?;
                let wrong = || blame(self.name, list.span, "~@ needs a list to splice");
                parts.extend_from_slice(list.as_list().ok_or_else(wrong)?);
            }
            Item::Repeat(item, driven) => {
                let outer: SmallVec<[_; 4]> = driven.iter().map(|&it| self.cursors[it]).collect();
                if outer.iter().any(|it| matches!(it, Match::Absent)) {
                    return Err(self.absent());
                }
                let rounds = rows(outer[0]).len();
                if outer.iter().any(|it| rows(it).len() != rounds) {
                    let complaint = "the parts that the macro repeats together differ in number";
                    return Err(blame(self.name, self.span, complaint));
                }
                for round in 0..rounds {
                    driven
                        .iter()
                        .zip(&outer)
                        .for_each(|(&at, it)| self.cursors[at] = &rows(it)[round]);
                    self.item(item, parts)?;
                }
                driven.iter().zip(outer).for_each(|(&at, it)| self.cursors[at] = it);
            }
        }
        Ok(())
    }
}

fn rows(found: &Match) -> &[Match] {
    match found {
        Match::Many(rows) => rows,
        _ => unreachable!("an ellipsis drives only what has rows left"),
    }
}
