//! The comments that give a suite's checks their names, points and visibility:
//!
//! ```text
//! ;; @name sums an empty list
//! ;; @points 2
//! ;; @visibility hidden
//! (check-expect (sum '()) 0)
//! ```

use std::iter::Peekable;

use htdpc_runtime::data::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::FileId;
use htdpc_runtime::harness::record::{Marks, Visibility};

const MOST_POINTS: f64 = 1e6;

/// What the comments of one file say.
pub struct Comments {
    /// The marks of each check.
    pub marks: Vec<Marks>,
    /// The tags that are not above a check.
    pub strays: Vec<Span>,
}

/// `checks` are in the order of the text.
pub fn read(file: FileId, text: &str, checks: &[Span]) -> Result<Comments, Diagnostic> {
    let mut tags = tags(file, text).peekable();
    let mut comments = Comments { marks: Vec::new(), strays: Vec::new() };
    for (check, number) in checks.iter().zip(1..) {
        let start = start_of_comments(&text[..check.start as usize]);
        comments.strays.extend(take_before(&mut tags, start).iter().map(|tag| tag.span));
        comments.marks.push(marks(number, &take_before(&mut tags, check.start as usize))?);
    }
    comments.strays.extend(tags.map(|tag| tag.span));
    Ok(comments)
}

/// A comment on a line of its own that begins with `@`.
struct Tag<'a> {
    key: &'a str,
    value: &'a str,
    span: Span,
}

fn tags(file: FileId, text: &str) -> impl Iterator<Item = Tag<'_>> {
    let mut end = 0;
    text.split_inclusive('\n').filter_map(move |line| {
        end += line.len();
        let comment = line.trim_start().strip_prefix(';')?.trim_start_matches([';', ' ', '\t']);
        let (start, tag) = (end - comment.len(), comment.trim_end());
        let (key, value) = tag.split_once(char::is_whitespace).unwrap_or((tag, ""));
        let span = Span { file, start: start as u32, end: (start + tag.len()) as u32 };
        key.starts_with('@').then_some(Tag { key, value: value.trim(), span })
    })
}

fn take_before<'a>(tags: &mut Peekable<impl Iterator<Item = Tag<'a>>>, end: usize) -> Vec<Tag<'a>> {
    std::iter::from_fn(|| tags.next_if(|tag| (tag.span.start as usize) < end)).collect()
}

/// Where the comment lines and blank lines at the end of `text` begin.
fn start_of_comments(text: &str) -> usize {
    let is_comment = |line: &&str| line.trim_start().chars().next().is_none_or(|c| c == ';');
    text.len()
        - text.split_inclusive('\n').rev().take_while(is_comment).map(str::len).sum::<usize>()
}

fn marks(number: usize, tags: &[Tag]) -> Result<Marks, Diagnostic> {
    let mut marks =
        Marks { name: format!("check {number}"), points: 1.0, visibility: Visibility::Visible };
    for (index, tag) in tags.iter().enumerate() {
        let complain =
            |problem| Diagnostic::new(Phase::Syntax, tag.span, format!("{}: {problem}", tag.key));
        if tags[..index].iter().any(|earlier| earlier.key == tag.key) {
            return Err(complain("this check already has one"));
        }
        apply(tag, &mut marks).map_err(complain)?;
    }
    Ok(marks)
}

fn apply(tag: &Tag, marks: &mut Marks) -> Result<(), &'static str> {
    match tag.key {
        "@name" if tag.value.is_empty() => return Err("expected a name"),
        "@name" => marks.name = tag.value.to_owned(),
        "@points" => {
            let points =
                tag.value.parse().ok().filter(|points| (0.0..=MOST_POINTS).contains(points));
            marks.points = points.ok_or("expected a number from 0 to 1000000, such as 2 or 0.5")?;
        }
        "@visibility" => {
            marks.visibility = match tag.value {
                "visible" => Visibility::Visible,
                "after_due_date" => Visibility::AfterDueDate,
                "after_published" => Visibility::AfterPublished,
                "hidden" => Visibility::Hidden,
                _ => return Err("expected visible, hidden, after_due_date or after_published"),
            };
        }
        _ => return Err("expected @name, @points or @visibility"),
    }
    Ok(())
}
