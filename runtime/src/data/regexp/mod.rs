//! Regular expressions. `translate` checks Racket's two syntaxes and rewrites them for the engine,
//! which only `matcher` names. A program that makes no regular expression does not link it.

mod class;
mod matcher;
mod subject;
mod translate;

use std::any::Any;
use std::cell::RefCell;
use std::hash::BuildHasher;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

pub use subject::Subject;
pub use translate::translate;

use crate::data::bytes::Bytes;
use crate::data::print::{write_bytes, write_string};
use crate::memory::heap::Heap;
use crate::memory::value::Foreign;
use crate::{Result, Value};

/// How many compiled expressions are kept for a program that gives its patterns as strings.
const CACHED: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect {
    /// The syntax of `#px`, with counted repetition, classes such as `\d`, and backreferences.
    pub perl: bool,
    /// It matches bytes, each of which is the Latin-1 character with its code.
    pub bytes: bool,
}

/// What is wrong with a pattern, in Racket's words.
pub type Complaint = String;

/// What a search does after an empty match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AfterEmpty {
    /// It looks for a longer one at the same place, as `regexp-match*` does.
    Retry,
    /// It moves on by a character, as `regexp-replace*` does.
    Skip,
}

/// Where each group matched in a text, the whole match first.
pub struct Match(pub Vec<Option<Range<usize>>>);

impl Match {
    pub fn whole(&self) -> Range<usize> {
        self.0[0].clone().unwrap_or_default()
    }

    /// The most bytes that the groups take as strings.
    pub fn size(&self) -> usize {
        self.0.iter().flatten().map(|group| group.len() * size_of::<char>()).sum()
    }
}

/// Only the making of a regular expression refers to the engine's code; its uses go through this.
trait Matcher {
    /// The first match that begins at or after `start`.
    fn find(&self, text: &str, start: usize) -> Result<Option<Match>>;

    /// A match that begins at `start` and is not empty.
    fn advance(&self, text: &str, start: usize) -> Result<Option<Match>>;
}

pub struct Regexp {
    pub source: String,
    pub dialect: Dialect,
    matcher: Box<dyn Matcher>,
}

impl Regexp {
    pub fn new(source: String, dialect: Dialect) -> std::result::Result<Rc<Regexp>, Complaint> {
        thread_local!(static CACHE: RefCell<FxHashMap<(String, Dialect), Rc<Regexp>>> = RefCell::default());
        let key = (source, dialect);
        CACHE.with_borrow_mut(|cache| {
            if let Some(known) = cache.get(&key) {
                return Ok(known.clone());
            }
            let matcher = Box::new(matcher::Backtracker::new(translate(&key.0, dialect)?)?);
            let regexp = Rc::new(Regexp { source: key.0.clone(), dialect, matcher });
            if cache.len() == CACHED {
                cache.clear();
            }
            cache.insert(key, regexp.clone());
            Ok(regexp)
        })
    }

    /// The pattern, as a string or a byte string.
    pub fn source_value(&self, heap: &mut Heap) -> Value {
        if !self.dialect.bytes {
            return heap.text(&self.source);
        }
        heap.foreign(Rc::new(Bytes::immutable(self.source.chars().map(|c| c as u8).collect())))
    }

    /// The text, followed by the literal for the pattern.
    fn with_source(&self, mut text: String) -> String {
        if self.dialect.bytes {
            write_bytes(self.source.chars().map(|c| c as u8), &mut text);
        } else {
            write_string(self.source.chars(), &mut text);
        }
        text
    }

    /// The matches from left to right. Each begins where the last ended, or later, and two empty
    /// ones are never at the same place.
    pub fn matches(&self, text: &str, rule: AfterEmpty) -> impl Iterator<Item = Result<Match>> {
        let mut last: Option<Range<usize>> = None;
        std::iter::from_fn(move || {
            let found = self.after(text, last.clone(), rule).transpose()?;
            last = found.as_ref().ok().map(Match::whole);
            Some(found)
        })
    }

    fn after(
        &self,
        text: &str,
        last: Option<Range<usize>>,
        rule: AfterEmpty,
    ) -> Result<Option<Match>> {
        let Some(last) = last else { return self.matcher.find(text, 0) };
        if !last.is_empty() {
            return self.matcher.find(text, last.end);
        }
        let Some(next) = text[last.end..].chars().next() else { return Ok(None) };
        if rule == AfterEmpty::Retry
            && let Some(found) = self.matcher.advance(text, last.end)?
        {
            return Ok(Some(found));
        }
        self.matcher.find(text, last.end + next.len_utf8())
    }
}

impl Foreign for Regexp {
    fn printed(&self) -> String {
        self.with_source(if self.dialect.perl { "#px" } else { "#rx" }.to_owned())
    }

    fn constructed(&self) -> String {
        let unit = if self.dialect.bytes { "byte-" } else { "" };
        let maker = if self.dialect.perl { "pregexp" } else { "regexp" };
        self.with_source(format!("({unit}{maker} ")) + ")"
    }

    /// An estimate, since the engine does not say.
    fn bytes(&self) -> usize {
        4096 + 256 * self.source.len()
    }

    fn equals(&self, other: &dyn Foreign) -> Result<bool> {
        let other = (other as &dyn Any).downcast_ref::<Regexp>();
        Ok(other.is_some_and(|it| it.dialect == self.dialect && it.source == self.source))
    }

    fn hash_code(&self) -> u64 {
        FxBuildHasher.hash_one(&self.source)
    }
}
