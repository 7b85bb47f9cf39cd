//! Checking the positions that pick out a part of a string or a byte string.

use std::ops::Range;

use crate::data::number::Natural;
use crate::{Error, Result};

/// The part from `start` up to `end`, which by default is the whole.
pub fn slice(
    name: &str,
    length: usize,
    start: Option<Natural>,
    end: Option<Natural>,
) -> Result<Range<usize>> {
    let start = start.map_or(0, |it| it.0);
    let problem = match end.map_or(length, |it| it.0) {
        _ if start > length => "starting index is out of range",
        end if end > length => "ending index is out of range",
        end if end < start => "ending index is smaller than starting index",
        end => return Ok(start..end),
    };
    Err(Error::new(format!("{name}: {problem}")).with_hint(format!("the length is {length}")))
}

/// Where `count` items go if they are copied to `position` in a `noun` of this length.
pub fn destination(
    name: &str,
    noun: &str,
    length: usize,
    position: Natural,
    count: usize,
) -> Result<Range<usize>> {
    let room = slice(name, length, Some(position), None)?;
    if count > room.len() {
        return Err(Error::new(format!("{name}: not enough room in target {noun}"))
            .with_hint(format!("there is room for {}, and {count} are copied", room.len())));
    }
    Ok(room.start..room.start + count)
}
