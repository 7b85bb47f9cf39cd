//! Finding the separators in a string, for the options of `string-split` and its kin.

use std::ops::Range;

use super::lists::PAIR_BYTES;
use crate::data::regexp::{AfterEmpty, Regexp};
use crate::memory::heap::ListBuilder;
use crate::memory::symbols::Symbol;
use crate::memory::value::{List, Text};
use crate::{Result, Runtime, Value, primitives};

primitives!(
    /// A pair of positions for each place where the separator occurs. It is a string, a regular
    /// expression, or void for white space. With `repeat`, neighbours count as one.
    #[primitive("%separators", INTERNAL, Impure)]
    fn separators(
        runtime: &mut Runtime,
        name: Symbol,
        string: Text,
        separator: Value,
        repeat: bool,
    ) -> Result<List> {
        runtime.heap.ensure_room(string.len(), 4 * PAIR_BYTES)?;
        let text = string.to_str();
        let mut places = find(runtime, name, &text, separator)?;
        if repeat || separator == Value::VOID {
            places.dedup_by(|next, run| {
                let touches = run.end == next.start;
                run.end = if touches { next.end } else { run.end };
                touches
            });
        }
        let (mut list, mut offset, mut position) = (ListBuilder::new(), 0, 0);
        let mut reach = |next: usize| {
            position += text[std::mem::replace(&mut offset, next)..next].chars().count();
            Value::count(position)
        };
        for place in places {
            let pair = runtime.heap.pair(reach(place.start), reach(place.end));
            list.push(&mut runtime.heap, pair);
        }
        Ok(list.finish())
    }
);

fn find(
    runtime: &Runtime,
    name: Symbol,
    text: &str,
    separator: Value,
) -> Result<Vec<Range<usize>>> {
    let place = |(start, found): (usize, &str)| start..start + found.len();
    if separator == Value::VOID {
        Ok(text.match_indices(|c: char| c.is_ascii_whitespace()).map(place).collect())
    } else if let Some(separator) = separator.as_text() {
        Ok(text.match_indices(&*separator.to_str()).map(place).collect())
    } else if let Some(regexp) = separator.as_foreign::<Regexp>().filter(|it| !it.dialect.bytes) {
        regexp.matches(text, AfterEmpty::Retry).map(|found| Ok(found?.whole())).collect()
    } else {
        Err(runtime.expects(runtime.symbols.name(name), "a string or a regexp", separator))
    }
}
