//! The upper layer of the format: editors and their items.

use std::rc::Rc;

use htdpc_runtime::data::number::{Decimals, Number};
use htdpc_runtime::data::reader::{Embedded, Picture};
use rustc_hash::FxHashSet;

use super::stream::Stream;
use super::{Document, MAX_BOX_NESTING, Problem, boxes};
use crate::source::encoding::with_newlines;

#[derive(Clone, Copy)]
enum Kind {
    Text,
    Bitmap,
    Drawing,
    Fraction,
    CommentBox,
    Editor,
    Lambda,
    Collapsed,
    TextBox,
    XmlBox,
    RacketBox,
    /// With what a user would call it.
    Unsupported(&'static str),
}

/// Classes, by a part of their names that every release of DrRacket has kept.
const KINDS: &[(&str, Kind)] = &[
    ("wxtext", Kind::Text),
    ("wxtab", Kind::Text),
    ("wximage", Kind::Bitmap),
    ("wxmedia", Kind::Editor),
    ("\"image-core.", Kind::Drawing),
    ("drscheme:number", Kind::Fraction),
    ("\"number-snip.", Kind::Fraction),
    ("\"comment-snip.", Kind::CommentBox),
    ("\"collapsed-snipclass.", Kind::Collapsed),
    ("drscheme:sexp-snip", Kind::Collapsed),
    ("drscheme:lambda-snip", Kind::Lambda),
    ("text-box%", Kind::TextBox),
    ("\"text-snipclass.", Kind::TextBox),
    ("\"cache-image-snip.", Kind::Unsupported("an htdp/image value")),
    ("xml-snip", Kind::XmlBox),
    ("scheme-snip", Kind::RacketBox),
    ("test-case-box", Kind::Unsupported("a test-case box")),
    ("pict-", Kind::Unsupported("a pict")),
    ("\"matrix.", Kind::Unsupported("an htdp/matrix value")),
    ("\"syntax-browser.", Kind::Unsupported("a syntax object")),
];

/// What the characters of an editor are.
#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Code,
    /// The text of a text box or an XML box, among which any other box must be told apart.
    Markup,
}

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
    Parser { stream, version, classes, data_classes, style_lists, depth: 0 }.editor(Setting::Code)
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
    /// What `fill` reads, as the contents of a box.
    fn nested(
        &mut self,
        fill: impl FnOnce(&mut Self, &mut Document) -> Result<(), Problem>,
    ) -> Result<Document, Problem> {
        if self.depth > MAX_BOX_NESTING {
            return Err(Problem::TooDeep);
        }
        self.depth += 1;
        let mut document = Document::default();
        let filled = fill(self, &mut document);
        self.depth -= 1;
        filled.map(|()| document)
    }

    fn editor(&mut self, setting: Setting) -> Result<Document, Problem> {
        self.nested(|parser, document| {
            parser.skip_extensions(0)?;
            parser.skip_styles()?;
            parser.skip_extensions(1)?;
            for _ in 0..parser.stream.count("the number of items")? {
                parser.item(document, setting)?;
            }
            parser.skip_extensions(0)
        })
    }

    /// The items that a collapsed expression hides. Each names its class, and has only contents.
    fn collapsed(&mut self) -> Result<Document, Problem> {
        const WHAT: &str = "a collapsed expression";
        self.stream.bytes(WHAT)?;
        self.stream.bytes(WHAT)?;
        self.nested(|parser, document| {
            (0..parser.stream.count(WHAT)?).try_for_each(|_| {
                let name = parser.stream.name(WHAT)?;
                let class = parser.classes.iter().find(|class| class.name == name).cloned();
                parser.contents(&*class.ok_or(Problem::Unreadable)?, document, Setting::Code)
            })
        })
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

    fn item(&mut self, document: &mut Document, setting: Setting) -> Result<(), Problem> {
        let index = self.stream.count("an item")?;
        let class = self.classes.get(index).ok_or_else(|| self.stream.expected("an item"))?.clone();
        if let Kind::Unsupported(description) = class.kind {
            document.embed(Embedded::Unsupported(format!("{description}, {}", class.name)));
            return self.skip_sized("an item's contents");
        }
        let start = self.stream.position();
        self.stream.skip(1 + usize::from(class.sized), "an item's length and style")?;
        match self.contents(&class, document, setting) {
            Err(Problem::Unreadable) if class.sized => {
                let description = "a collapsed expression that holds an unknown item";
                document.embed(Embedded::Unsupported(description.into()));
                self.stream.rewind(start)?;
                self.skip_sized("an item's contents")
            }
            read => read.and_then(|()| self.skip_item_data()),
        }
    }

    fn contents(
        &mut self,
        class: &Class,
        document: &mut Document,
        setting: Setting,
    ) -> Result<(), Problem> {
        match class.kind {
            Kind::Unsupported(_) => return Err(Problem::Unreadable),
            Kind::Lambda => document.write("λ"),
            Kind::Collapsed | Kind::TextBox | Kind::XmlBox | Kind::RacketBox => {
                let has_setting = matches!(class.kind, Kind::XmlBox | Kind::RacketBox);
                let is_set = has_setting && self.stream.count("a box's setting")? == 0;
                let expression = self.expression(class.kind, is_set)?;
                self.stream.charge(expression.text.len())?;
                let splices = is_set && matches!(class.kind, Kind::RacketBox);
                match setting {
                    Setting::Code => document.append_apart(expression),
                    Setting::Markup => document.append(boxes::nested(expression, splices)),
                }
            }
            Kind::Text => document.write(&self.text()?),
            Kind::Bitmap => document.embed(self.bitmap()?),
            Kind::Drawing => {
                let picture = Picture::Drawing(self.stream.bytes("an image")?.to_vec());
                document.embed(Embedded::Picture(Rc::new(picture)));
            }
            Kind::Fraction => document.embed(self.fraction()?),
            Kind::CommentBox => {
                document.embed(Embedded::Comment(self.editor(Setting::Code)?.into_prose()));
            }
            Kind::Editor => {
                // Its margins and sizes, to which each version has added a setting.
                self.stream.skip(13 + class.version.clamp(1, 4), "a box's settings")?;
                self.editor(Setting::Code)?;
                document.embed(Embedded::Unsupported("a nested editor or a pasteboard box".into()));
            }
        }
        Ok(())
    }

    /// The text of the expression that a box stands for.
    fn expression(&mut self, kind: Kind, is_tidy: bool) -> Result<Document, Problem> {
        Ok(match kind {
            Kind::Collapsed => boxes::code(self.collapsed()?),
            Kind::TextBox => boxes::text(self.editor(Setting::Markup)?),
            Kind::XmlBox => {
                boxes::xml(self.editor(Setting::Markup)?, is_tidy).unwrap_or_else(|| {
                    let mut refusal = Document::default();
                    refusal
                        .embed(Embedded::Unsupported("an XML box that is not well formed".into()));
                    refusal
                })
            }
            _ => boxes::code(self.editor(Setting::Code)?),
        })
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

    pub(super) fn append(&mut self, other: Document) {
        let start = self.text.len() as u32;
        self.embedded.extend(other.embedded.into_iter().map(|(at, item)| (start + at, item)));
        self.text += &other.text;
    }

    /// Appends an expression so that it cannot run into the tokens on either side.
    fn append_apart(&mut self, expression: Document) {
        let is_delimited = expression.text.starts_with(['(', '[', '"', Embedded::MARK])
            && expression.text.ends_with([')', ']', '"', Embedded::MARK]);
        let gap = if is_delimited { "" } else { " " };
        self.text += gap;
        self.append(expression);
        self.text += gap;
    }

    pub(super) fn embed(&mut self, item: Embedded) {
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
