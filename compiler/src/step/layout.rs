//! Breaks a scene into lines, indented much as DrRacket would.

use std::rc::Rc;

use htdpc_graphics::image::Image;
use htdpc_runtime::data::terminal::{self, printable_line};

use super::scene::Scene;
use super::sexp::{List, PICTURE, Sexp};

/// The forms whose first part stays beside the keyword, and whose others are indented under it.
const WITH_HEADER: [&str; 8] =
    ["define", "lambda", "local", "let", "let*", "letrec", "match", "big-bang"];

/// With fewer columns left than this, a list that does not fit begins a new line.
const CRAMPED: usize = 12;

/// An operator of at most this width always has its first operand beside it.
const SHORT_NAME: usize = 6;

pub struct Line {
    pub indent: usize,
    pub runs: Vec<Run>,
}

pub struct Run {
    pub content: Content,
    pub is_marked: bool,
}

pub enum Content {
    /// It has no control characters.
    Text(String),
    Picture(Rc<Image>),
}

/// The highlighted parts are put between `fences`, which may be empty.
pub fn lay_out(scene: &Scene, width: usize, fences: [&'static str; 2]) -> Vec<Line> {
    let mut page = Page { lines: Vec::new(), width, fences, column: 0, is_marked: false };
    for form in scene.forms() {
        page.new_line(0);
        page.sexp(&form, 0);
    }
    page.lines
}

struct Page {
    lines: Vec<Line>,
    width: usize,
    fences: [&'static str; 2],
    column: usize,
    is_marked: bool,
}

impl Page {
    /// `closers` is the number of brackets that will follow on the same line.
    fn sexp(&mut self, sexp: &Sexp, closers: usize) {
        match sexp {
            Sexp::Word(text) => self.text(&printable_line(text)),
            Sexp::Lifted(lifted) => self.text(&printable_line(&lifted.name)),
            Sexp::Picture(image) => self.add(Content::Picture(image.clone()), PICTURE.len()),
            Sexp::Marked(inner) => {
                self.is_marked = true;
                self.text(self.fences[0]);
                self.sexp(inner, closers);
                self.text(self.fences[1]);
                self.is_marked = false;
            }
            Sexp::List(list) => {
                let is_flat = self.fits(sexp, closers) && !is_always_broken(list);
                self.list(list, is_flat, closers);
            }
        }
    }

    fn list(&mut self, list: &List, is_flat: bool, closers: usize) {
        let (start, first_line) = (self.column, self.lines.len());
        self.text(list.brackets.0);
        // How many items stay on the first line in any case, and where the others go.
        let (leading, indent) = match &list.items[..] {
            [Sexp::Word(word), ..] if WITH_HEADER.contains(&&**word) => (2, start + 2),
            [Sexp::Word(word), ..] if &**word == "recur" => (3, start + 2),
            [Sexp::Word(word), ..] if &**word == "cond" => (1, start + 2),
            [head @ (Sexp::Word(_) | Sexp::Lifted(_)), ..]
                if list.brackets.0 == "("
                    && (head.width() <= SHORT_NAME
                        || start + head.width() < self.deepest_indent()) =>
            {
                (2, start + head.width() + 2)
            }
            _ => (1, start + 1),
        };
        let is_row = list.items.iter().all(|item| matches!(item, Sexp::Word(_)));
        for (position, item) in list.items.iter().enumerate() {
            let closers = if position + 1 == list.items.len() { closers + 1 } else { 0 };
            // Where indentation can no longer show the nesting, each line is filled instead.
            let stays = match indent > self.deepest_indent() {
                true => self.fits(item, 1) || self.column + CRAMPED <= self.width,
                false => is_flat && self.lines.len() == first_line || is_row && self.fits(item, 1),
            };
            if position >= leading && !stays {
                self.new_line(indent);
            } else if position > 0 {
                self.text(" ");
            }
            self.sexp(item, closers);
        }
        self.text(list.brackets.1);
    }

    /// A long run of closing brackets may overhang, or nothing before it would ever fit.
    fn fits(&self, sexp: &Sexp, closers: usize) -> bool {
        sexp.width().saturating_add(self.column + closers.min(self.width / 8)) <= self.width
    }

    /// Indentation stops growing while there is still room for text.
    fn deepest_indent(&self) -> usize {
        self.width / 2
    }

    fn new_line(&mut self, indent: usize) {
        self.column = indent.min(self.deepest_indent());
        self.lines.push(Line { indent: self.column, runs: Vec::new() });
    }

    fn text(&mut self, text: &str) {
        self.add(Content::Text(text.to_owned()), terminal::width(text));
    }

    fn add(&mut self, content: Content, width: usize) {
        self.column += width;
        let runs = &mut self.lines.last_mut().expect("a line has begun").runs;
        match (runs.last_mut(), content) {
            (Some(Run { content: Content::Text(text), is_marked }), Content::Text(more))
                if *is_marked == self.is_marked =>
            {
                text.push_str(&more)
            }
            (_, content) => runs.push(Run { content, is_marked: self.is_marked }),
        }
    }
}

/// Several clauses or definitions have a line each, as the book writes them.
fn is_always_broken(list: &List) -> bool {
    let begins_with = |list: &List, keyword| matches!(list.items.first(), Some(Sexp::Word(it)) if &**it == keyword);
    match &list.items[..] {
        [Sexp::List(first), _, ..] => begins_with(first, "define"),
        items => items.len() > 2 && begins_with(list, "cond"),
    }
}
