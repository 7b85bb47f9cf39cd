//! The tags and text of XML or HTML. Whatever is malformed counts as text.

use std::borrow::Cow;

use super::{Element, Node};

pub enum Token<'a> {
    Start(Element<'a>),
    /// A tag such as `<br/>`.
    Empty(Element<'a>),
    End(Cow<'a, str>),
    Content(Node<'a>),
}

/// Comments, declarations and processing instructions are left out. Names are in lower case.
pub struct Tokens<'a>(pub &'a str);

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        while !self.0.is_empty() {
            if self.eat("<!--") {
                self.take_through("-->");
            } else if self.eat("<?") {
                self.take_through("?>");
            } else if self.eat("<![CDATA[") {
                return Some(Token::Content(Node::Text(self.take_through("]]>"))));
            } else if self.eat("<!") {
                self.skip_declaration();
            } else if self.eat("</") {
                let name = self.name();
                self.take_through(">");
                return Some(Token::End(name));
            } else if self.eat("<") {
                return Some(self.tag());
            } else if self.0.starts_with('&') {
                return Some(Token::Content(self.entity()));
            } else {
                return Some(Token::Content(Node::Text(self.take_until(|c| c == '<' || c == '&'))));
            }
        }
        None
    }
}

impl<'a> Tokens<'a> {
    fn tag(&mut self) -> Token<'a> {
        let mut element = Element::named(self.name());
        self.skip_space();
        while self.0.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == ':') {
            let name = self.name();
            self.skip_space();
            let value = if self.eat("=") { self.attribute_value().into() } else { name.clone() };
            element.attributes.push((name, value));
            self.skip_space();
        }
        element.attributes.sort_by(|(a, _), (b, _)| a.cmp(b));
        let is_empty = self.eat("/");
        let mut rest = self.0.chars();
        rest.next();
        self.0 = rest.as_str();
        if is_empty { Token::Empty(element) } else { Token::Start(element) }
    }

    /// Entities stay as they are, since URLs hold bare ampersands.
    fn attribute_value(&mut self) -> &'a str {
        self.skip_space();
        match ["\"", "'"].into_iter().find(|quote| self.eat(quote)) {
            Some(quote) => self.take_through(quote),
            None => self.take_until(|c| c.is_whitespace() || c == '>'),
        }
    }

    fn entity(&mut self) -> Node<'a> {
        let start = self.0;
        self.eat("&");
        let radix = [("#x", 16), ("#", 10)].into_iter().find(|(mark, _)| self.eat(mark));
        let name = self.take_until(|c| !is_name_part(c));
        let spelling = Node::Text(&start[..start.len() - self.0.len()]);
        match (radix, name) {
            _ if !self.eat(";") => spelling,
            (Some((_, radix)), _) => u32::from_str_radix(name, radix).map_or(spelling, Node::Code),
            (_, "amp") => Node::Text("&"),
            (_, "lt") => Node::Text("<"),
            (_, "gt") => Node::Text(">"),
            (_, "quot") => Node::Text("\""),
            (_, "apos") => Node::Text("'"),
            _ => Node::Entity(name),
        }
    }

    /// Skips the rest of a declaration such as `<!DOCTYPE ...>`, which may hold others.
    fn skip_declaration(&mut self) {
        let mut depth = 1;
        while depth > 0 && !self.0.is_empty() {
            self.take_until(|c| matches!(c, '<' | '>' | '"' | '\''));
            match ["<!--", "<", ">", "\"", "'"].into_iter().find(|mark| self.eat(mark)) {
                Some("<!--") => _ = self.take_through("-->"),
                Some("<") => depth += 1,
                Some(">") | None => depth -= 1,
                Some(quote) => _ = self.take_through(quote),
            }
        }
    }

    fn name(&mut self) -> Cow<'a, str> {
        let name = self.take_until(|c| !is_name_part(c));
        if name.contains(char::is_uppercase) { name.to_lowercase().into() } else { name.into() }
    }

    fn skip_space(&mut self) {
        self.0 = self.0.trim_start();
    }

    fn eat(&mut self, expected: &str) -> bool {
        self.0.strip_prefix(expected).map(|rest| self.0 = rest).is_some()
    }

    fn take_until(&mut self, stop: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.find(stop).unwrap_or(self.0.len()));
        taken
    }

    /// The text before `end`, which is consumed too.
    fn take_through(&mut self, end: &str) -> &'a str {
        let taken;
        (taken, self.0) = self.0.split_once(end).unwrap_or((self.0, ""));
        taken
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | ':' | '.' | '-')
}
