//! The upper layer of the format: editors and their items.

use std::rc::Rc;

use htdpc_runtime::data::number::{Decimals, Number};
use htdpc_runtime::data::reader::{Embedded, Picture};
use rustc_hash::FxHashSet;

use super::stream::Stream;
use super::{Document, MAX_BOX_NESTING, Problem};
use crate::source::encoding::with_newlines;

#[derive(Clone, Copy)]
enum Kind {
    Text,
    Bitmap,
    Drawing,
    Fraction,
    CommentBox,
    Editor,
    /// With what a user would call it.
    Unsupported(&'static str),
}

/// Classes, by a part of their names that every release of DrRacket has kept.
const KINDS: [(&str, Kind); 13] = [
    ("wxtext", Kind::Text),
    ("wxtab", Kind::Text),
    ("wximage", Kind::Bitmap),
    ("wxmedia", Kind::Editor),
    ("\"image-core.", Kind::Drawing),
    ("drscheme:number", Kind::Fraction),
    ("\"number-snip.", Kind::Fraction),
    ("\"comment-snip.", Kind::CommentBox),
    ("\"collapsed-snipclass.", Kind::Unsupported("a collapsed expression")),
    ("\"cache-image-snip.", Kind::Unsupported("an htdp/image value")),
    ("xml-snip", Kind::Unsupported("an XML box")),
    ("scheme-snip", Kind::Unsupported("a Racket box")),
    ("test-case-box", Kind::Unsupported("a test-case box")),
];

struct Class {
    name: String,
    version: usize,
    /// Whether each item states its length, so that it can be skipped.
    sized: bool,
    kind: Kind,
}

struct Parser<'a> {
    stream: Stream<'a>,
    version: u32,
    classes: Vec<Rc<Class>>,
    /// The names of the kinds of extra data that an item may carry.
    data_classes: Vec<String>,
    /// A list of styles is written out only for the first editor that uses it.
    style_lists: FxHashSet<usize>,
    depth: usize,
}

pub fn parse(mut stream: Stream, version: u32) -> Result<Document, Problem> {
    let classes = (0..stream.count("the number of classes")?).map(|_| class(&mut stream));
    let classes = classes.collect::<Result<_, _>>()?;
    let data_classes = (0..stream.count("the number of data classes")?)
        .map(|_| stream.name("the name of a data class"))
        .collect::<Result<_, _>>()?;
    let style_lists = FxHashSet::default();
    Parser { stream, version, classes, data_classes, style_lists, depth: 0 }.editor()
}

fn class(stream: &mut Stream) -> Result<Rc<Class>, Problem> {
    let name = stream.name("the name of a class")?;
    let version = stream.count("the version of a class")?;
    let sized = stream.count("whether a class is required")? == 0;
    let known = KINDS.iter().find(|(part, _)| name.contains(part));
    let kind = known.map_or(Kind::Unsupported("an unknown item"), |(_, kind)| *kind);
    Ok(Rc::new(Class { name, version, sized, kind }))
}

impl Parser<'_> {
    fn editor(&mut self) -> Result<Document, Problem> {
        if self.depth > MAX_BOX_NESTING {
            return Err(Problem::TooDeep);
        }
        self.depth += 1;
        self.skip_extensions(0)?;
        self.skip_styles()?;
        self.skip_extensions(1)?;
        let mut document = Document::default();
        for _ in 0..self.stream.count("the number of items")? {
            self.item(&mut document)?;
        }
        self.skip_extensions(0)?;
        self.depth -= 1;
        Ok(document)
    }

    /// Skips a list of sized blocks, each of which follows `keys` numbers.
    fn skip_extensions(&mut self, keys: usize) -> Result<(), Problem> {
        for _ in 0..self.stream.count("the number of extensions")? {
            self.stream.skip(keys, "an extension")?;
            self.skip_sized("an extension")?;
        }
        Ok(())
    }

    fn skip_sized(&mut self, what: &'static str) -> Result<(), Problem> {
        let length = self.stream.count(what)?;
        self.stream.skip(length, what)
    }

    fn skip_styles(&mut self) -> Result<(), Problem> {
        const WHAT: &str = "a style";
        if !self.style_lists.insert(self.stream.count("a list of styles")?) {
            return Ok(());
        }
        // A font family, a face in two tokens, and the settings, to which 0111 adds four alphas.
        let settings = 1 + 2 + if self.version >= 111 { 32 } else { 28 };
        // The first style is built in.
        for _ in 1..self.stream.count("the number of styles")? {
            self.stream.count(WHAT)?;
            self.stream.bytes(WHAT)?;
            let joins_two_others = self.stream.count(WHAT)? != 0;
            self.stream.skip(if joins_two_others { 1 } else { settings }, WHAT)?;
        }
        Ok(())
    }

    fn item(&mut self, document: &mut Document) -> Result<(), Problem> {
        let index = self.stream.count("an item")?;
        let class = self.classes.get(index).ok_or_else(|| self.stream.expected("an item"))?.clone();
        if let Kind::Unsupported(description) = class.kind {
            document.embed(Embedded::Unsupported(format!("{description}, {}", class.name)));
            return self.skip_sized("an item's contents");
        }
        self.stream.skip(1 + usize::from(class.sized), "an item's length and style")?;
        match class.kind {
            Kind::Text => document.write(&self.text()?),
            Kind::Bitmap => document.embed(self.bitmap()?),
            Kind::Drawing => {
                let picture = Picture::Drawing(self.stream.bytes("an image")?.to_vec());
                document.embed(Embedded::Picture(Rc::new(picture)));
            }
            Kind::Fraction => document.embed(self.fraction()?),
            Kind::CommentBox => document.embed(Embedded::Comment(self.editor()?.into_prose())),
            Kind::Editor | Kind::Unsupported(_) => {
                // Its margins and sizes, to which each version has added a setting.
                self.stream.skip(13 + class.version.clamp(1, 4), "a box's settings")?;
                self.editor()?;
                document.embed(Embedded::Unsupported("a text box or a pasteboard box".into()));
            }
        }
        self.skip_item_data()
    }

    fn skip_item_data(&mut self) -> Result<(), Problem> {
        const WHAT: &str = "the end of an item";
        while let Some(index) = self.stream.count(WHAT)?.checked_sub(1) {
            match self.data_classes.get(index).map(String::as_str) {
                Some("wxloc") => self.stream.skip(2, "an item's position")?,
                Some(_) => self.skip_sized("an item's data")?,
                None => return Err(self.stream.expected(WHAT)),
            }
        }
        Ok(())
    }

    fn text(&mut self) -> Result<String, Problem> {
        self.stream.number("the flags of some text")?;
        Ok(String::from_utf8_lossy(&self.stream.bytes("some text")?).into_owned())
    }

    fn bitmap(&mut self) -> Result<Embedded, Problem> {
        const WHAT: &str = "a picture";
        const ABSENT: usize = 0;
        const SCALED: usize = 4;
        let file = self.stream.name(WHAT)?;
        let form = self.stream.count(WHAT)?;
        self.stream.skip(5, "a picture's size")?;
        if !file.is_empty() {
            return Ok(Embedded::Unsupported(format!("a link to the picture {file}")));
        } else if form == ABSENT {
            return Ok(Embedded::Unsupported("a picture that failed to load".into()));
        }
        let pieces = self.stream.count(WHAT)?;
        let scale = if form == SCALED { self.stream.number("a picture's scale")? } else { 1.0 };
        if !(scale.is_finite() && scale > 0.0) {
            return Err(self.stream.expected("a picture's scale"));
        }
        let mut contents = Vec::new();
        for _ in 0..pieces {
            contents.extend_from_slice(&self.stream.bytes(WHAT)?);
        }
        Ok(Embedded::Picture(Rc::new(Picture::Bitmap { contents, scale })))
    }

    fn fraction(&mut self) -> Result<Embedded, Problem> {
        const WHAT: &str = "a fraction";
        let spelling = self.stream.name(WHAT)?;
        // Three strings say how it is shown.
        self.stream.skip(6, WHAT)?;
        let number = Number::parse(&spelling, 10, Decimals::Inexact).ok().flatten();
        number.map(Embedded::Fraction).ok_or_else(|| self.stream.expected(WHAT))
    }
}

impl Document {
    fn write(&mut self, text: &str) {
        // A line ending of two characters may be split between two items.
        self.text += &with_newlines(text.strip_suffix('\r').unwrap_or(text));
    }

    fn embed(&mut self, item: Embedded) {
        self.embedded.push((self.text.len() as u32, item));
        self.text.push(Embedded::MARK);
    }

    /// The text, with words in the place of each item.
    fn into_prose(self) -> String {
        let mut prose = String::new();
        let mut copied = 0;
        for (offset, item) in self.embedded {
            prose += &self.text[copied..offset as usize];
            copied = offset as usize + Embedded::MARK.len_utf8();
            prose += &match item {
                Embedded::Comment(text) => text,
                Embedded::Fraction(number) => number.to_string(),
                Embedded::Picture(_) => "[picture]".into(),
                Embedded::Unsupported(description) => format!("[{description}]"),
            };
        }
        prose + &self.text[copied..]
    }
}
