//! XML and HTML documents, and their X-expressions.
//!
//! The elements of a document lie in one vector, each after its parent, so nothing recurses.
//!
//! The parser is our own because a program expects the tree that Racket's readers give, which
//! follows HTML 4's rules for omitted tags and keeps an entity as a node. An HTML5 parser builds a
//! different tree, and a conforming XML parser refuses much that is taken as text here.

mod html;
mod tokens;

use std::borrow::Cow;
use std::mem;

use rustc_hash::FxHashMap;

use super::values::list_of;
use crate::data::interrupt;
use crate::{Error, Result, Runtime, Value};
use html::Model;
use tokens::{Token, Tokens};

/// The first element is the nameless one that holds the top level.
pub struct Document<'a>(Vec<Element<'a>>);

pub struct Element<'a> {
    pub name: Cow<'a, str>,
    /// Sorted by name.
    attributes: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    children: Vec<Node<'a>>,
}

#[derive(Clone, Copy)]
enum Node<'a> {
    Element(usize),
    Text(&'a str),
    /// `&nbsp;`.
    Entity(&'a str),
    /// `&#38;`.
    Code(u32),
}

/// What becomes of the white space between elements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    Kept,
    /// Any other text is then an error.
    Dropped,
}

/// A document, and the path to the element that is being filled.
struct Builder<'a> {
    document: Document<'a>,
    open: Vec<usize>,
    /// How many open elements have each name, so that a stray end tag takes no search.
    open_names: FxHashMap<Cow<'a, str>, usize>,
}

impl<'a> Document<'a> {
    /// Reads any text at all, supplying the tags that HTML may omit.
    pub fn from_html(text: &'a str, runtime: &Runtime) -> Result<Document<'a>> {
        let mut builder = Builder::new(text, runtime)?;
        for token in Tokens(text) {
            interrupt::check()?;
            match token {
                Token::Start(element) => builder.start_html(element),
                Token::Empty(element) => _ = builder.add(element),
                Token::End(name) if builder.open_names.get(&name).is_some_and(|&n| n > 0) => {
                    while builder.end() != name {}
                }
                Token::End(_) => {}
                Token::Content(node) => builder.current().children.push(node),
            }
        }
        builder.document.move_stray_text();
        Ok(builder.document)
    }

    /// Reads a text whose tags are balanced, and no other.
    pub fn from_xml(text: &'a str, runtime: &Runtime) -> Result<Option<Document<'a>>> {
        let mut builder = Builder::new(text, runtime)?;
        for token in Tokens(text) {
            match token {
                Token::Start(element) => builder.start(element),
                Token::Empty(element) => _ = builder.add(element),
                Token::End(name) if !builder.open.is_empty() && builder.end() == name => {}
                Token::End(_) => return Ok(None),
                Token::Content(node) => builder.current().children.push(node),
            }
        }
        Ok(Some(builder.document).filter(|it| builder.open.is_empty() && it.first().is_some()))
    }

    pub fn first(&self) -> Option<&Element<'a>> {
        self.0.get(1)
    }

    pub fn elements_in(&self, parent: &Element) -> impl Iterator<Item = &Element<'a>> {
        parent.children.iter().filter_map(Node::as_element).map(|index| &self.0[index])
    }

    /// The targets of the `<a>` elements within the first.
    pub fn links(&self) -> impl DoubleEndedIterator<Item = &str> {
        let anchors = self.0[..self.end_of_first()].iter().filter(|element| element.name == "a");
        let attributes = anchors.flat_map(|anchor| &anchor.attributes);
        attributes.filter(|(name, _)| name == "href").map(|(_, target)| &**target)
    }

    fn end_of_first(&self) -> usize {
        self.0[0].children.iter().filter_map(Node::as_element).nth(1).unwrap_or(self.0.len())
    }

    /// The first element at the top level, or `#false`.
    pub fn first_xexpr(&self, runtime: &mut Runtime, spacing: Spacing) -> Result<Value> {
        let mut values = vec![Value::FALSE; self.end_of_first().max(2)];
        for index in (1..self.end_of_first()).rev() {
            values[index] = self.0[index].to_xexpr(runtime, &values, spacing)?;
        }
        Ok(values[1])
    }

    /// Deals with text where HTML allows none, as between the items of a list, with the results
    /// that Racket has. Text before the first child that can hold any moves into that child, text
    /// straight after it is dropped, and the later children stay as they are.
    fn move_stray_text(&mut self) {
        let holds_text =
            |element: &Element| Model::of(&element.name).is_none_or(|it| it.holds_text);
        let mut pending = vec![0];
        while let Some(parent) = pending.pop() {
            if holds_text(&self.0[parent]) {
                pending.extend(self.0[parent].children.iter().filter_map(Node::as_element));
                continue;
            }
            let mut nodes = mem::take(&mut self.0[parent].children).into_iter();
            let mut text = Vec::new();
            while let Some(node) = nodes.next() {
                let Node::Element(child) = node else {
                    text.push(node);
                    continue;
                };
                self.0[parent].children.push(node);
                pending.push(child);
                if holds_text(&self.0[child]) {
                    self.0[child].children.splice(..0, text);
                    self.0[parent]
                        .children
                        .extend(nodes.skip_while(|it| it.as_element().is_none()));
                    break;
                }
                text.clear();
            }
        }
    }
}

impl<'a> Builder<'a> {
    fn new(text: &str, runtime: &Runtime) -> Result<Builder<'a>> {
        runtime.heap.ensure_room(text.matches(['<', '&']).count(), 2 * size_of::<Element>())?;
        let document = Document(vec![Element::named("".into())]);
        Ok(Builder { document, open: Vec::new(), open_names: FxHashMap::default() })
    }

    fn current(&mut self) -> &mut Element<'a> {
        &mut self.document.0[self.open.last().copied().unwrap_or(0)]
    }

    fn add(&mut self, element: Element<'a>) -> usize {
        let index = self.document.0.len();
        self.current().children.push(Node::Element(index));
        self.document.0.push(element);
        index
    }

    fn start(&mut self, element: Element<'a>) {
        *self.open_names.entry(element.name.clone()).or_default() += 1;
        let index = self.add(element);
        self.open.push(index);
    }

    /// Closes the current element, and returns its name.
    fn end(&mut self) -> Cow<'a, str> {
        let name = self.current().name.clone();
        self.open_names.entry(name.clone()).and_modify(|count| *count -= 1);
        self.open.pop();
        name
    }

    /// Opens and closes elements until the current one can hold `element`.
    fn start_html(&mut self, element: Element<'a>) {
        loop {
            let parent = &self.current().name;
            if let Some(implied) = html::implied_between(parent, &element.name) {
                self.start(Element::named(implied.into()));
            } else if Model::of(parent).is_some_and(|model| !model.holds(&element.name)) {
                self.end();
            } else if Model::of(&element.name).is_some_and(Model::is_void) {
                self.add(element);
                return;
            } else {
                return self.start(element);
            }
        }
    }
}

impl<'a> Element<'a> {
    fn named(name: Cow<'a, str>) -> Element<'a> {
        Element { name, attributes: Vec::new(), children: Vec::new() }
    }

    /// The element's own text. As in Racket, an entity leaves its bare name or number.
    pub fn text(&self) -> String {
        let pieces = self.children.iter().map(|node| match *node {
            Node::Text(text) | Node::Entity(text) => text.into(),
            Node::Code(code) => Cow::Owned(code.to_string()),
            Node::Element(_) => "".into(),
        });
        pieces.collect()
    }

    /// `values` has the X-expressions of the later elements.
    fn to_xexpr(&self, runtime: &mut Runtime, values: &[Value], spacing: Spacing) -> Result<Value> {
        let attributes = list_of(runtime, &self.attributes, |runtime, (name, value)| {
            let parts = [runtime.symbol(name), runtime.heap.text(value)];
            Ok(runtime.heap.list(parts).value())
        })?;
        let is_dropped = |node: &&Node| {
            spacing == Spacing::Dropped
                && matches!(node, Node::Text(text) if text.trim().is_empty())
        };
        let kept = self.children.iter().filter(|node| !is_dropped(node));
        let body = list_of(runtime, kept, |runtime, node| match *node {
            Node::Element(index) => Ok(values[index]),
            Node::Entity(name) => Ok(runtime.symbol(name)),
            Node::Code(code) => Ok(Value::count(code as usize)),
            Node::Text(text) if spacing == Spacing::Kept => Ok(runtime.heap.text(text)),
            Node::Text(text) => {
                let (name, text) = (&self.name, runtime.heap.text(text));
                let text = runtime.describe(text);
                let message = format!(
                    "eliminate-blanks: Element <{name}> is not allowed to contain text {text}"
                );
                Err(Error::new(message).with_hint("read-xexpr reads elements that hold text"))
            }
        })?;
        let (name, rest) =
            (runtime.symbol(&self.name), runtime.heap.cons(attributes.value(), body));
        Ok(runtime.heap.cons(name, rest).value())
    }
}

impl Node<'_> {
    fn as_element(&self) -> Option<usize> {
        match self {
            Node::Element(index) => Some(*index),
            _ => None,
        }
    }
}
