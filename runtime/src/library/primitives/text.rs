//! Making strings, and changing the case of characters.

use crate::memory::heap::Heap;
use crate::memory::value::{Characters, Text};
use crate::{Result, Value, outcome};

/// A string that a primitive has just made.
pub struct NewString(pub Value);

outcome!(NewString, String, |string, _| string.0);

impl NewString {
    #[inline]
    pub fn of(heap: &mut Heap, text: &str) -> NewString {
        NewString(heap.text(text))
    }

    #[inline]
    pub fn collect(heap: &mut Heap, chars: impl Iterator<Item = char> + Clone) -> NewString {
        NewString(heap.text_from(chars))
    }

    /// Like `collect`, for a caller who knows the length and the greatest character.
    #[inline]
    pub fn measured(
        heap: &mut Heap,
        length: usize,
        widest: char,
        chars: impl Iterator<Item = char> + Clone,
    ) -> NewString {
        if u8::try_from(widest).is_err() {
            return NewString::collect(heap, chars);
        }
        let fill = |bytes: &mut [u8]| bytes.iter_mut().zip(chars).for_each(|(to, c)| *to = c as u8);
        NewString(heap.narrow_text(length, fill))
    }

    #[inline]
    pub fn single(heap: &mut Heap, c: char) -> NewString {
        NewString::measured(heap, 1, c, std::iter::once(c))
    }

    /// The characters of `text` from `start` up to `end`, which must be within it.
    #[inline]
    pub fn slice(heap: &mut Heap, text: Text, start: usize, end: usize) -> NewString {
        match text.characters() {
            Characters::Narrow(bytes) => NewString(
                heap.narrow_text(end - start, |to| to.copy_from_slice(&bytes[start..end])),
            ),
            Characters::Wide(chars) => NewString::collect(heap, chars[start..end].iter().copied()),
        }
    }

    #[inline]
    pub fn join(heap: &mut Heap, parts: impl Iterator<Item = Text> + Clone) -> Result<NewString> {
        let (length, narrow) = parts.clone().fold((0, true), |(length, narrow), part| {
            (length + part.len(), narrow && matches!(part.characters(), Characters::Narrow(_)))
        });
        heap.ensure_room(length, if narrow { 1 } else { size_of::<char>() })?;
        if !narrow {
            return Ok(NewString::collect(heap, parts.flat_map(Text::chars)));
        }
        Ok(NewString(heap.narrow_text(length, |mut room| {
            for part in parts {
                if let Characters::Narrow(bytes) = part.characters() {
                    let (filled, left) = room.split_at_mut(bytes.len());
                    filled.copy_from_slice(bytes);
                    room = left;
                }
            }
        })))
    }
}

/// The one character that is the upper case of `c`, or else `c`.
pub fn upper_case(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_uppercase();
    }
    // Greek letters with a subscript iota have a one-letter capital besides the two-letter one.
    let offset = match c {
        'ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ' => 8,
        'ᾳ' | 'ῃ' | 'ῳ' => 9,
        _ => {
            let mut upper = c.to_uppercase();
            return if upper.len() == 1 { upper.next().unwrap_or(c) } else { c };
        }
    };
    char::from_u32(u32::from(c) + offset).unwrap_or(c)
}

pub fn lower_case(c: char) -> char {
    if c.is_ascii() { c.to_ascii_lowercase() } else { c.to_lowercase().next().unwrap_or(c) }
}

/// The character that stands for every case of `c`.
pub fn folded(c: char) -> char {
    // Neither Turkish i folds to the ordinary one, and the capital ß folds only in a string.
    if matches!(c, 'ı' | 'İ' | 'ẞ') { c } else { lower_case(upper_case(c)) }
}

/// The characters that stand for every case of `text`. There may be more, as `ß` folds to `ss`.
pub fn folded_text(text: Text) -> impl Iterator<Item = char> + Clone {
    let expand = |c: char| {
        let kept = (c == 'ı').then_some(c);
        let upper = c.to_lowercase().flat_map(char::to_uppercase).filter(move |_| kept.is_none());
        upper.map(lower_case).chain(kept)
    };
    text.chars().flat_map(expand)
}
