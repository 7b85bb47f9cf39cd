//! The scripts that `--events` plays: one event a line, after its time in seconds.
//!
//! ```text
//! 0.5  key left
//! 0.75 release left
//! 1    key " "        ; a string can name any key
//! 1.5  mouse 40 60 button-down
//! 2    close
//! ```

use std::time::Duration;

use htdpc_runtime::data::reader::{self, Datum, Options};
use htdpc_runtime::data::tables::FileId;

use super::event::Event;
use super::names::{MOUSE_EVENTS, is_key_name};

/// In the order of their times.
pub struct Script(pub(super) Vec<(Duration, Event)>);

/// The error gives the line.
pub fn parse(text: &str) -> Result<Script, String> {
    let mut events = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        events.extend(parse_line(line).map_err(|problem| format!("line {number}: {problem}"))?);
    }
    events.sort_by_key(|(time, _)| *time);
    Ok(Script(events))
}

fn parse_line(line: &str) -> Result<Option<(Duration, Event)>, String> {
    let data = reader::read_all(line, FileId(0), Options::SCHEME)
        .map_err(|error| error.diagnostic.message)?;
    let spelling = |datum: &Datum| &line[datum.span.start as usize..datum.span.end as usize];
    let words: Vec<&str> = data.iter().map(|it| it.as_string().unwrap_or(spelling(it))).collect();
    let Some((time, action)) = words.split_first() else { return Ok(None) };
    let seconds = time.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let time = seconds.ok_or_else(|| format!("expected a time in seconds, but found {time:?}"))?;
    let event = match *action {
        ["key", name] => Event::Key(key(name)?),
        ["release", name] => Event::Release(key(name)?),
        ["mouse", x, y, kind] => {
            Event::Mouse { x: coordinate(x)?, y: coordinate(y)?, kind: mouse_event(kind)? }
        }
        ["close"] => Event::Close,
        _ => return Err("expected `key KEY`, `release KEY`, `mouse X Y KIND` or `close`".into()),
    };
    Ok(Some((time, event)))
}

fn key(name: &str) -> Result<String, String> {
    is_key_name(name).then(|| name.to_owned()).ok_or_else(|| {
        format!(r#"there is no key {name:?}; the space bar is " " and the return key is "\r""#)
    })
}

fn coordinate(word: &str) -> Result<i32, String> {
    word.parse().map_err(|_| format!("expected a whole number of pixels, but found {word:?}"))
}

fn mouse_event(word: &str) -> Result<&'static str, String> {
    let known = MOUSE_EVENTS.into_iter().find(|&kind| kind == word);
    known.ok_or_else(|| format!("expected one of {}, but found {word:?}", MOUSE_EVENTS.join(", ")))
}
