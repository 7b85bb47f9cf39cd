//! The patterns of a macro: reading them, and matching a use against them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Hygiene;
use crate::syntax::{Identifier, Key, Result, Syntax, SyntaxKind, blame};

pub enum Pattern {
    Anything,
    /// By its number.
    Variable(usize),
    Literal(Identifier),
    Datum(Syntax),
    List(Box<Sequence>),
    Vector(Box<Sequence>),
    Box(Box<Pattern>),
}

/// `(before ... repeated dots after ... . tail)`.
#[derive(Default)]
pub struct Sequence {
    before: Vec<Pattern>,
    /// With the numbers of the variables in it.
    repeated: Option<(Pattern, Range<usize>)>,
    after: Vec<Pattern>,
    tail: Option<Pattern>,
}

/// What a pattern variable stands for. It has one level of `Many` for each ellipsis over it.
#[derive(Clone)]
pub enum Match {
    One(Syntax),
    Many(Vec<Match>),
    /// It is in a part of the pattern that the use left out.
    Absent,
}

/// Reads a pattern, and numbers its variables.
pub struct Variables<'a> {
    owner: &'a str,
    literals: &'a [Identifier],
    /// Each one's number, and how many ellipses it is under.
    found: FxHashMap<Key, (usize, usize)>,
}

pub fn is_ellipsis(syntax: &Syntax) -> bool {
    syntax.as_symbol() == Some("...")
}

impl<'a> Variables<'a> {
    pub fn new(owner: &'a str, literals: &'a [Identifier]) -> Variables<'a> {
        Variables { owner, literals, found: FxHashMap::default() }
    }

    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// A variable's number, and how many ellipses it is under.
    pub fn get(&self, name: &Identifier) -> Option<(usize, usize)> {
        self.found.get(&name.key()).copied()
    }

    pub fn list(
        &mut self,
        items: &[Syntax],
        tail: Option<&Syntax>,
        depth: usize,
    ) -> Result<Pattern> {
        self.sequence(items, tail, depth).map(Pattern::List)
    }

    fn is_literal(&self, syntax: &Syntax) -> bool {
        syntax
            .identifier()
            .is_some_and(|name| self.literals.iter().any(|it| it.key() == name.key()))
    }

    fn pattern(&mut self, syntax: &Syntax, depth: usize) -> Result<Pattern> {
        let Some(name) = syntax.identifier() else {
            let (items, tail) = syntax.items_and_tail();
            return match &syntax.kind {
                SyntaxKind::List(_) | SyntaxKind::Dotted(_) => self.list(items, tail, depth),
                SyntaxKind::Vector(items) => self.sequence(items, None, depth).map(Pattern::Vector),
                SyntaxKind::Box(contents) => {
                    Ok(Pattern::Box(Box::new(self.pattern(contents, depth)?)))
                }
                _ => Ok(Pattern::Datum(syntax.clone())),
            };
        };
        let number = self.count();
        let complaint = match &*name.name {
            _ if self.is_literal(syntax) => return Ok(Pattern::Literal(name)),
            "_" => return Ok(Pattern::Anything),
            "..." => "dots must follow a pattern, and only one in each list".to_owned(),
            _ => match self.found.insert(name.key(), (number, depth)) {
                None => return Ok(Pattern::Variable(number)),
                Some(_) => format!("the variable {name} is named more than once"),
            },
        };
        Err(blame(self.owner, name.span, complaint))
    }

    fn sequence(
        &mut self,
        items: &[Syntax],
        tail: Option<&Syntax>,
        depth: usize,
    ) -> Result<Box<Sequence>> {
        let mut sequence = Sequence::default();
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            if sequence.repeated.is_some() {
                sequence.after.push(self.pattern(item, depth)?);
            } else if items.next_if(|it| is_ellipsis(it) && !self.is_literal(it)).is_some() {
                let first = self.count();
                sequence.repeated = Some((self.pattern(item, depth + 1)?, first..self.count()));
            } else {
                sequence.before.push(self.pattern(item, depth)?);
            }
        }
        sequence.tail = tail.map(|tail| self.pattern(tail, depth)).transpose()?;
        Ok(Box::new(sequence))
    }
}

impl Pattern {
    /// What each variable stands for, if these parts of `whole` match. Adds to `work`.
    pub fn match_list(
        &self,
        items: &[Syntax],
        tail: Option<&Syntax>,
        whole: &Syntax,
        variables: usize,
        hygiene: &impl Hygiene,
        work: &mut usize,
    ) -> Option<Vec<Match>> {
        let Pattern::List(sequence) = self else { return None };
        let mut matcher = Matcher { hygiene, matches: vec![Match::Absent; variables], work };
        matcher.sequence(sequence, items, tail, whole).then_some(matcher.matches)
    }
}

struct Matcher<'a, H> {
    hygiene: &'a H,
    matches: Vec<Match>,
    work: &'a mut usize,
}

impl<H: Hygiene> Matcher<'_, H> {
    fn pattern(&mut self, pattern: &Pattern, syntax: &Syntax) -> bool {
        *self.work += 1;
        match (pattern, &syntax.kind) {
            (Pattern::Anything, _) => true,
            (Pattern::Variable(number), _) => {
                self.matches[*number] = Match::One(syntax.clone());
                true
            }
            (Pattern::Literal(literal), _) => {
                syntax.identifier().is_some_and(|name| self.hygiene.is_literal(&name, literal))
            }
            (Pattern::Datum(datum), _) => datum.is_same_datum(syntax),
            (Pattern::List(sequence), _) => {
                let (items, tail) = syntax.items_and_tail();
                self.sequence(sequence, items, tail, syntax)
            }
            (Pattern::Vector(sequence), SyntaxKind::Vector(items)) => {
                self.sequence(sequence, items, None, syntax)
            }
            (Pattern::Box(pattern), SyntaxKind::Box(contents)) => self.pattern(pattern, contents),
            _ => false,
        }
    }

    fn all(&mut self, patterns: &[Pattern], items: &[Syntax]) -> bool {
        patterns.iter().zip(items).all(|(pattern, item)| self.pattern(pattern, item))
    }

    fn sequence(
        &mut self,
        sequence: &Sequence,
        items: &[Syntax],
        tail: Option<&Syntax>,
        whole: &Syntax,
    ) -> bool {
        let Sequence { before, repeated, after, .. } = sequence;
        let Some(spare) = items.len().checked_sub(before.len() + after.len()) else { return false };
        let (front, mut rest) = items.split_at(before.len());
        let is_open = sequence.tail.is_some();
        if !is_open && (tail.is_some() || spare > 0 && repeated.is_none())
            || !self.all(before, front)
        {
            return false;
        }
        if let Some((pattern, variables)) = repeated {
            let (middle, back) = std::mem::take(&mut rest).split_at(spare);
            if !self.repeat(pattern, variables.clone(), middle) || !self.all(after, back) {
                return false;
            }
        }
        sequence.tail.as_ref().is_none_or(|pattern| {
            *self.work += rest.len();
            self.pattern(
                pattern,
                &Syntax::list(rest.to_vec(), tail.cloned(), whole.span, whole.scopes),
            )
        })
    }

    fn repeat(&mut self, pattern: &Pattern, variables: Range<usize>, items: &[Syntax]) -> bool {
        let mut columns = vec![Vec::new(); variables.len()];
        for item in items {
            if !self.pattern(pattern, item) {
                return false;
            }
            for (column, found) in columns.iter_mut().zip(&mut self.matches[variables.clone()]) {
                column.push(std::mem::replace(found, Match::Absent));
            }
        }
        for (found, column) in self.matches[variables].iter_mut().zip(columns) {
            *found = Match::Many(column);
        }
        true
    }
}
