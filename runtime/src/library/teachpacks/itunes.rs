//! `2htdp/itunes`: the tracks in a library that iTunes has exported as a property list.

use super::markup::{Document, Element};
use super::values::{list_of, numeral};
use crate::library::declare::Position;
use crate::memory::value::{Kind, List};
use crate::{Error, Result, Runtime, Value, primitives};

/// Racket blames this name for the faults of both readers.
const NAME: &str = "read-itunes-as-list";

primitives!(
    /// An association list for each track. A date is a vector of six numbers.
    #[primitive("%read-itunes", INTERNAL, Impure)]
    fn read_itunes(runtime: &mut Runtime, file: Value) -> Result<List> {
        let refuse = |expected| Position { name: NAME, number: 1 }.expects(runtime, expected, file);
        let text = file.as_text().and_then(|path| runtime.files.read_text(path.to_string()).ok());
        let text = text.ok_or_else(|| refuse("a name of existing file (string)"))?;
        let document = Document::from_xml(&text, runtime)?;
        let document = document.ok_or_else(|| refuse("a file with XML document"))?;
        let library = (document.first())
            .filter(|root| root.name == "plist")
            .and_then(|root| document.elements_in(root).find(|child| child.name == "dict"))
            .ok_or_else(|| refuse("a XML file exported from iTunes (1)"))?;
        let (_, tracks) = entries(&document, library)
            .find(|(key, value)| key == "Tracks" && value.name == "dict")
            .ok_or_else(|| refuse("a XML file exported from iTunes (2)"))?;
        let tracks = document.elements_in(tracks).filter(|track| track.name == "dict");
        list_of(runtime, tracks, |runtime, track| {
            let associations = list_of(runtime, entries(&document, track), |runtime, entry| {
                let parts = [runtime.heap.text(&entry.0), value(runtime, entry.1)?];
                Ok(runtime.heap.list(parts).value())
            });
            Ok(associations?.value())
        })
    }
);

/// A dictionary's keys with their values.
fn entries<'a>(
    document: &'a Document,
    dictionary: &'a Element,
) -> impl Iterator<Item = (String, &'a Element<'a>)> {
    let mut parts = document.elements_in(dictionary);
    std::iter::from_fn(move || Some((parts.next()?.text(), parts.next()?)))
}

fn value(runtime: &mut Runtime, element: &Element) -> Result<Value> {
    let text = element.text();
    match &*element.name {
        "string" => Ok(runtime.heap.text(&text)),
        "integer" | "real" => Ok(numeral(runtime, &text).unwrap_or(Value::FALSE)),
        "true" => Ok(Value::TRUE),
        "false" => Ok(Value::FALSE),
        "date" => {
            let numbers = text.split(|c: char| !c.is_ascii_digit()).take(6);
            match numbers.map(str::parse::<u16>).collect::<std::result::Result<Vec<_>, _>>() {
                Ok(parts) if parts.len() == 6 => {
                    let parts: Vec<Value> = parts.iter().map(|&n| Value::count(n.into())).collect();
                    Ok(runtime.heap.object(Kind::Vector, 0, &parts).value())
                }
                _ => Err(Error::new(format!("{NAME}: not a proper date: {text:?}"))),
            }
        }
        other => Err(Error::new(format!("{NAME}: unknown kind of value: <{other}>"))),
    }
}
