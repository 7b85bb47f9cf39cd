//! The column at which each line belongs.
//!
//! One pass goes over the tokens, with a stack of the lists that are open. A line's place depends
//! on the items so far of the innermost one, at the columns that they have been given:
//!
//! ```text
//! (cond                 only a head so far: under it, and further in for some styles
//!   [(empty? l) 0]      items on several lines: under the first item of the last such line
//!   [else (+ (first l)  items on one line: under the second
//!            (sum (rest l)))])
//! ```

use std::ops::Range;

use htdpc_runtime::data::source::column_after;

use super::style::Style;
use crate::tokens::{Kind, Token, is_blank, tokens};

/// A line that needs to begin with another number of spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    /// Counted from 0.
    pub line: usize,
    /// How many spaces and tabs it has now.
    pub present: usize,
    pub wanted: usize,
}

/// The changes to those of `lines` that begin with a token. The other lines stay where they are.
pub fn changes(text: &str, lines: Range<usize>) -> Vec<Change> {
    let tokens = Vec::from_iter(tokens(text));
    let (mut changes, mut open) = (Vec::new(), Vec::<List>::new());
    let (mut place, mut offset) = (Place::default(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let gap = &text[offset..token.range.start];
        place.advance(gap);
        let margin = gap.rsplit_once('\n').map(|it| it.1).or((offset == 0).then_some(gap));
        // Other blanks are left alone, since a file's encoding decides how they are stored.
        let is_plain = |margin: &&str| margin.bytes().all(|it| matches!(it, b' ' | b'\t'));
        if let Some(margin) = margin.filter(is_plain).filter(|_| lines.contains(&place.line)) {
            let wanted = open.last().map_or(0, |list| list.column(text, &tokens[index..]));
            if margin.len() != wanted || margin.contains('\t') {
                changes.push(Change { line: place.line, present: margin.len(), wanted });
            }
            place.column = wanted;
        }
        let start = place;
        place.advance(&text[token.range.clone()]);
        offset = token.range.end;
        match (token.kind, open.last_mut()) {
            (Kind::Comment, _) | (_, None) => {}
            (Kind::Close(_), _) => drop(open.pop()),
            (_, Some(list)) => list.begin_item(text, token, start),
        }
        match (token.kind, open.last_mut()) {
            (Kind::Open(_), _) => open.push(List { bracket: start.column, items: None }),
            (Kind::Comment | Kind::Prefix, _) | (_, None) => {}
            (_, Some(list)) => list.end_item(&text[offset..], place),
        }
    }
    changes
}

#[derive(Clone, Copy, Default)]
struct Place {
    line: usize,
    column: usize,
}

impl Place {
    fn advance(&mut self, text: &str) {
        self.line += text.matches('\n').count();
        self.column = text.chars().fold(self.column, column_after);
    }
}

struct List {
    /// The column of its opening bracket.
    bracket: usize,
    items: Option<Items>,
}

/// What matters about the items of a list that has some. A prefix such as `'` is part of its item.
struct Items {
    count: usize,
    style: Style,
    head: Place,
    /// The column of what follows the head on its line.
    after_head: usize,
    /// Whether the items stay under the head, as in `(#:key 1` and a template's `(f ...`.
    hang: Hang,
    last: Place,
    /// The first to begin on the line where the last item does.
    leader: Place,
    /// The first token or list to begin on the latest line that has one.
    line_leader: Place,
    /// Whether the last item is only prefixes so far.
    is_incomplete: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Hang {
    Never,
    Always,
    /// The second item is `...`, and no third has ended on its line.
    AfterDots,
}

impl List {
    fn begin_item(&mut self, text: &str, token: &Token, place: Place) {
        let word = if token.kind == Kind::Word { &text[token.range.clone()] } else { "" };
        let items = self.items.get_or_insert_with(|| Items {
            count: 0,
            style: Style::of(word),
            head: place,
            after_head: 0,
            hang: if word.starts_with("#:") || is_rule(word) { Hang::Always } else { Hang::Never },
            last: place,
            leader: place,
            line_leader: place,
            is_incomplete: false,
        });
        if items.line_leader.line != place.line {
            items.line_leader = place;
        }
        if !items.is_incomplete {
            (items.count, items.last, items.leader) = (items.count + 1, place, items.line_leader);
            if items.count == 2 && word == "..." && items.hang == Hang::Never {
                items.hang = Hang::AfterDots;
            }
        }
        items.is_incomplete = token.kind == Kind::Prefix;
    }

    /// `rest` is the text that follows the item.
    fn end_item(&mut self, rest: &str, end: Place) {
        let Some(items) = &mut self.items else { return };
        if items.count == 1 {
            items.after_head =
                end.column + rest.chars().take_while(|&c| is_blank(c) && c != '\n').count();
        } else if items.count == 3 && items.hang == Hang::AfterDots && end.line == items.head.line {
            items.hang = Hang::Never;
        }
    }

    /// The column of a line within this list, whose tokens are the first of `next`.
    fn column(&self, text: &str, next: &[Token]) -> usize {
        let Some(items) = &self.items else { return self.bracket + 1 };
        let is_before_rule = || {
            let next = next.iter().find(|token| token.kind != Kind::Comment);
            next.is_some_and(|token| is_rule(&text[token.range.clone()]))
        };
        let head = items.head.column;
        match (items.count, items.style) {
            (1, Style::Begin | Style::Define) => head + 1,
            (1, Style::Lambda) => head + 3,
            (1, Style::Call | Style::Fold) => head,
            (2, Style::Fold) => items.last.column,
            (_, Style::Define | Style::Lambda | Style::Fold) => head + 1,
            _ if items.last.line != items.head.line => items.leader.column,
            _ if items.hang != Hang::Never || is_before_rule() => head,
            _ => items.after_head,
        }
    }
}

/// Whether a word is a horizontal line, as in a rule of inference.
fn is_rule(word: &str) -> bool {
    word.len() >= 3 && word.bytes().all(|it| it == b'-')
}
