//! The boxes that stand for expressions, as those expressions' text.
//!
//! Each comes out on one line, since Racket counts a box as a single character.

use std::iter::Peekable;

use htdpc_runtime::data::reader::Embedded;

use super::Document;

/// These enclose the text of a box that lies within a text box or an XML box.
const BEGIN_CODE: char = '\u{FFF9}';
const END_CODE: char = '\u{FFFB}';
/// Follows [`BEGIN_CODE`] for a splice box.
const SPLICE: char = '\u{FFFA}';

enum Atom {
    Character(char),
    Item(Embedded),
}

impl Atom {
    fn character(&self) -> Option<char> {
        match self {
            Atom::Character(character) => Some(*character),
            Atom::Item(_) => None,
        }
    }
}

/// Copies a box's contents into the text that it stands for.
struct Translator<I: Iterator<Item = Atom>> {
    atoms: Peekable<I>,
    out: Document,
}

fn translator(contents: Document) -> Translator<impl Iterator<Item = Atom>> {
    let Document { text, embedded } = contents;
    let (mut items, mut offset) = (embedded.into_iter().peekable(), 0);
    let atoms = std::iter::from_fn(move || {
        let character = text[offset..].chars().next()?;
        let item = items.next_if(|(at, _)| *at as usize == offset);
        offset += character.len_utf8();
        Some(item.map_or(Atom::Character(character), |(_, item)| Atom::Item(item)))
    });
    Translator { atoms: atoms.peekable(), out: Document::default() }
}

/// A Racket box or a collapsed expression.
pub fn code(contents: Document) -> Document {
    let mut it = translator(contents);
    let mut in_string = false;
    while let Some(atom) = it.atoms.next() {
        match atom.character() {
            Some('\\') if in_string && it.eat('\n') => {}
            Some('\\') if it.eat('\n') => it.out.text += "\\newline ",
            Some('\\') => {
                it.out.text.push('\\');
                it.atoms.next().into_iter().for_each(|escaped| it.copy(escaped));
            }
            Some('\n') => it.out.text += if in_string { "\\n" } else { " " },
            Some('#') if !in_string && it.eat(';') => it.out.text += "#;",
            Some('#') if !in_string && it.eat('|') => it.skip_block_comment(),
            Some(';') if !in_string => {
                while it.atoms.next_if(|next| next.character() != Some('\n')).is_some() {}
            }
            character => {
                in_string ^= character == Some('"');
                it.copy(atom);
            }
        }
    }
    it.out
}

/// Marks an expression's text, for the text box or the XML box around it.
pub fn nested(expression: Document, splices: bool) -> Document {
    let mut marked = Document::default();
    marked.text.push(BEGIN_CODE);
    marked.text.extend(splices.then_some(SPLICE));
    marked.append(expression);
    marked.text.push(END_CODE);
    marked
}

/// A text box is a string.
pub fn text(mut contents: Document) -> Document {
    let is_plain = contents.embedded.is_empty() && !contents.text.contains(BEGIN_CODE);
    if is_plain {
        contents.text = string_literal(&contents.text);
        return contents;
    }
    let mut it = translator(contents);
    it.out.text += "(string-append \"\" ";
    loop {
        let run = it.take_while(|character| character != BEGIN_CODE);
        it.out.text += &string_literal(&run);
        match it.atoms.next() {
            None => break,
            Some(Atom::Item(Embedded::Comment(_))) => {}
            Some(atom) => {
                it.out.text += "(format \"~a\" ";
                it.eat(SPLICE);
                it.copy_expression(atom);
                it.out.text.push(')');
            }
        }
    }
    it.out.text.push(')');
    it.out
}

/// An XML box is a quasiquoted X-expression, in which a Racket box is unquoted. With `is_tidy`, an
/// element whose text is all white space has none. Fails if the XML is not well formed.
pub fn xml(contents: Document, is_tidy: bool) -> Option<Document> {
    let mut it = translator(contents);
    let mut open: Vec<Element> = Vec::new();
    it.take_while(char::is_whitespace);
    it.out.text += "(quasiquote ";
    loop {
        let atom = it.atoms.next()?;
        match atom.character() {
            Some('<') if it.eat('!') => it.skip_xml_comment()?,
            Some('<') if it.eat('/') => {
                let element = open.pop().filter(|element| element.name == it.name())?;
                it.eat('>').then_some(())?;
                it.close(element, is_tidy);
            }
            Some('<') => {
                let name = it.start_tag()?;
                if it.eat('/') {
                    it.out.text.push(')');
                } else {
                    open.push(Element { name, blanks: Vec::new(), has_words: false });
                }
                it.eat('>').then_some(())?;
            }
            Some('&') => {
                let entity = it.entity()?;
                let character = predefined(&entity);
                open.last_mut()?.has_words |= character.is_some();
                it.out.text += &match (character, character_code(&entity)) {
                    (Some(character), _) => string_literal(&character.to_string()),
                    (None, Some(code)) => format!(" {code} "),
                    (None, None) => format!(" |{entity}| "),
                };
            }
            Some(BEGIN_CODE) | None => {
                open.last()?;
                it.unquote(atom);
            }
            Some(first) => {
                let rest = it.take_while(|next| !matches!(next, '<' | '&' | BEGIN_CODE));
                let (run, start) = (format!("{first}{rest}"), it.out.text.len());
                it.out.text += &string_literal(&run);
                let element = open.last_mut()?;
                element.has_words |= !run.trim().is_empty();
                element.blanks.push(start..it.out.text.len());
            }
        }
        if open.is_empty() {
            it.take_while(char::is_whitespace);
            if it.out.text.ends_with(')') {
                it.out.text.push(')');
                return it.atoms.next().is_none().then_some(it.out);
            }
        }
    }
}

/// An element whose end tag is yet to come.
struct Element {
    name: String,
    /// Where its strings are in the result. They are blank unless it has words.
    blanks: Vec<std::ops::Range<usize>>,
    has_words: bool,
}

impl<I: Iterator<Item = Atom>> Translator<I> {
    fn eat(&mut self, wanted: char) -> bool {
        self.atoms.next_if(|atom| atom.character() == Some(wanted)).is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let next = || self.atoms.next_if(|atom| atom.character().is_some_and(&wanted))?.character();
        std::iter::from_fn(next).collect()
    }

    fn copy(&mut self, atom: Atom) {
        match atom {
            Atom::Character(character) => self.out.text.push(character),
            Atom::Item(item) => self.out.embed(item),
        }
    }

    /// Copies an item, or the nested box that `first` begins.
    fn copy_expression(&mut self, first: Atom) {
        if let Atom::Item(item) = first {
            return self.out.embed(item);
        }
        while let Some(atom) = self.atoms.next().filter(|it| it.character() != Some(END_CODE)) {
            self.copy(atom);
        }
    }

    fn skip_block_comment(&mut self) {
        let mut depth = 1_usize;
        while depth > 0
            && let Some(atom) = self.atoms.next()
        {
            match atom.character() {
                Some('#') if self.eat('|') => depth += 1,
                Some('|') if self.eat('#') => depth -= 1,
                _ => {}
            }
        }
        self.out.text.push(' ');
    }

    fn skip_xml_comment(&mut self) -> Option<()> {
        (self.eat('-') && self.eat('-')).then_some(())?;
        while !(self.eat('-') && self.eat('-') && self.eat('>')) {
            self.atoms.next()?;
        }
        Some(())
    }

    fn unquote(&mut self, first: Atom) {
        if !matches!(first, Atom::Item(Embedded::Comment(_))) {
            let splices = self.eat(SPLICE);
            self.out.text += if splices { "(unquote-splicing " } else { "(unquote " };
            self.copy_expression(first);
            self.out.text.push(')');
        }
    }

    /// A name, without the white space after it.
    fn name(&mut self) -> String {
        let name = self.take_while(|next| next.is_alphanumeric() || "-_.:#".contains(next));
        self.take_while(char::is_whitespace);
        name
    }

    fn entity(&mut self) -> Option<String> {
        Some(self.name()).filter(|name| !name.is_empty() && self.eat(';'))
    }

    /// Writes the start of an element, with its attributes in order, and returns its name.
    fn start_tag(&mut self) -> Option<String> {
        let name = Some(self.name()).filter(|name| !name.is_empty())?;
        let mut attributes = Vec::new();
        while let Some(attribute) = Some(self.name()).filter(|name| !name.is_empty()) {
            self.eat('=').then_some(())?;
            self.take_while(char::is_whitespace);
            attributes.push((attribute, self.attribute_value()?));
            self.take_while(char::is_whitespace);
        }
        attributes.sort();
        self.out.text += &format!("(|{name}| (");
        for (name, value) in attributes {
            self.out.text += &format!("(|{name}| {})", string_literal(&value));
        }
        self.out.text += ") ";
        Some(name)
    }

    fn attribute_value(&mut self) -> Option<String> {
        let quote = ['"', '\''].into_iter().find(|&quote| self.eat(quote))?;
        let mut value = String::new();
        while !self.eat(quote) {
            value += &self.take_while(|next| next != quote && next != '&');
            if self.eat('&') {
                let entity = self.entity()?;
                value.push(
                    predefined(&entity).or_else(|| char::from_u32(character_code(&entity)?))?,
                );
            } else {
                self.atoms.peek()?.character()?;
            }
        }
        Some(value)
    }

    fn close(&mut self, element: Element, is_tidy: bool) {
        if is_tidy && !element.has_words {
            // Spaces of the same length keep the items where they are.
            for blank in element.blanks {
                self.out.text.replace_range(blank.clone(), &" ".repeat(blank.len()));
            }
        }
        self.out.text.push(')');
    }
}

fn predefined(entity: &str) -> Option<char> {
    let known = [("lt", '<'), ("gt", '>'), ("amp", '&'), ("quot", '"'), ("apos", '\'')];
    known.into_iter().find(|(name, _)| *name == entity).map(|(_, character)| character)
}

fn character_code(entity: &str) -> Option<u32> {
    let digits = entity.strip_prefix('#')?;
    digits.strip_prefix('x').map_or(digits.parse(), |hex| u32::from_str_radix(hex, 16)).ok()
}

fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}
