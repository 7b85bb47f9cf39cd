//! A text as nested lists of words, however broken it is. It serves where the resolved tree has
//! nothing: in a half-written form, among a template's dots, and for the places of brackets.

use std::ops::Range;

use htdpc_runtime::data::reader::MAX_NESTING;

use crate::tokens::{Kind, tokens};

#[derive(Debug)]
pub struct Node {
    pub shape: Shape,
    /// Without any prefix.
    pub range: Range<usize>,
    pub is_quoted: bool,
    pub items: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Word(Box<str>),
    Literal,
    List { is_closed: bool },
}

/// A list that is being read, or the whole text.
struct Frame {
    node: Node,
    /// How many of the next items are commented out with `#;`.
    skips: usize,
    /// Whether a prefix has quoted or unquoted the next item.
    quoting: Option<bool>,
}

impl Frame {
    fn new(start: usize, is_quoted: bool) -> Frame {
        let shape = Shape::List { is_closed: false };
        let node = Node { shape, range: start..start, is_quoted, items: Vec::new() };
        Frame { node, skips: 0, quoting: None }
    }

    fn quotes_next(&mut self) -> bool {
        self.quoting.take().unwrap_or(self.node.is_quoted)
    }

    fn add(&mut self, item: Node) {
        match self.skips.checked_sub(1) {
            Some(fewer) => self.skips = fewer,
            None => self.node.items.push(item),
        }
    }
}

impl Node {
    /// The top-level forms, as the items of one list. If brackets are missing, a list that begins
    /// a line is taken to be at the top level.
    pub fn parse(text: &str) -> Node {
        let root = Node::nest(text, |_| false);
        match root.items.last() {
            Some(Node { shape: Shape::List { is_closed: false }, .. }) => {
                Node::nest(text, |start| text[..start].ends_with('\n'))
            }
            _ => root,
        }
    }

    fn nest(text: &str, starts_afresh: impl Fn(usize) -> bool) -> Node {
        let (mut current, mut outer) = (Frame::new(0, false), Vec::new());
        let close = |current: &mut Frame, outer: &mut Vec<Frame>, end, is_closed| {
            let Some(parent) = outer.pop() else { return false };
            let list = std::mem::replace(current, parent).node;
            let (shape, range) = (Shape::List { is_closed }, list.range.start..end);
            current.add(Node { shape, range, ..list });
            true
        };
        for token in tokens(text) {
            let (spelling, range) = (&text[token.range.clone()], token.range);
            let shape = match token.kind {
                Kind::Word => Shape::Word(spelling.into()),
                Kind::Literal | Kind::Unfinished => Shape::Literal,
                Kind::Open(_) if outer.len() < MAX_NESTING => {
                    while starts_afresh(range.start)
                        && close(&mut current, &mut outer, range.start - 1, false)
                    {
                    }
                    let inner = Frame::new(range.start, current.quotes_next() || range.len() > 1);
                    outer.push(std::mem::replace(&mut current, inner));
                    continue;
                }
                Kind::Close(_) => {
                    close(&mut current, &mut outer, range.end, true);
                    continue;
                }
                Kind::Prefix => {
                    match spelling {
                        "#;" => current.skips += 1,
                        "'" | "`" => current.quoting = Some(true),
                        "," | ",@" => current.quoting = Some(false),
                        _ => {}
                    }
                    continue;
                }
                Kind::Open(_) | Kind::Comment => continue,
            };
            let is_quoted = current.quotes_next();
            current.add(Node { shape, range, is_quoted, items: Vec::new() });
        }
        while close(&mut current, &mut outer, text.len(), false) {}
        Node { range: 0..text.len(), ..current.node }
    }

    pub fn word(&self) -> Option<&str> {
        match &self.shape {
            Shape::Word(word) => Some(word),
            _ => None,
        }
    }

    /// The word that a list begins with.
    pub fn head(&self) -> Option<&str> {
        self.items.first()?.word()
    }

    pub fn is_list(&self) -> bool {
        matches!(self.shape, Shape::List { .. })
    }

    /// Whether a cursor is at a word, or inside a literal's or a list's delimiters.
    pub fn holds(&self, offset: usize) -> bool {
        let Range { start, end } = self.range;
        match self.shape {
            Shape::Word(_) => start <= offset && offset <= end,
            Shape::List { is_closed: false } => start < offset && offset <= end,
            Shape::List { is_closed: true } | Shape::Literal => start < offset && offset < end,
        }
    }

    /// The items that a cursor has left behind.
    pub fn items_before(&self, offset: usize) -> &[Node] {
        &self.items[..self.items.partition_point(|it| it.range.end <= offset && !it.holds(offset))]
    }

    /// This node and those within it that hold a cursor, from the outermost in.
    pub fn path_to(&self, offset: usize) -> Vec<&Node> {
        fn inner(node: &Node, offset: usize) -> Option<&Node> {
            let begun = &node.items[..node.items.partition_point(|it| it.range.start <= offset)];
            begun.iter().rev().take(2).find(|item| item.holds(offset))
        }
        std::iter::successors(Some(self), |node| inner(node, offset)).collect()
    }

    /// The outermost node within this one that begins at `offset`.
    pub fn starting_at(&self, offset: usize) -> Option<&Node> {
        let item =
            self.items[..self.items.partition_point(|it| it.range.start <= offset)].last()?;
        if item.range.start == offset { Some(item) } else { item.starting_at(offset) }
    }

    /// This node and all that it holds, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|it| pending.extend(it.items.iter().rev()))
        })
    }
}
