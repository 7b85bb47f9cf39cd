//! Making values from what a file holds.

use crate::data::interrupt;
use crate::data::number::{Decimals, Number};
use crate::memory::heap::ListBuilder;
use crate::memory::value::List;
use crate::{Result, Runtime, Value};

/// Builds a list of unknown length, within the limits on memory and time.
pub fn list_of<T>(
    runtime: &mut Runtime,
    items: impl IntoIterator<Item = T>,
    mut convert: impl FnMut(&mut Runtime, T) -> Result<Value>,
) -> Result<List> {
    let mut list = ListBuilder::new();
    for item in items {
        interrupt::check()?;
        runtime.heap.ensure_room(1, 64)?;
        let item = convert(runtime, item)?;
        list.push(&mut runtime.heap, item);
    }
    Ok(list.finish())
}

/// The number that `string->number` would give.
pub fn numeral(runtime: &mut Runtime, text: &str) -> Option<Value> {
    Some(Number::parse(text, 10, Decimals::Inexact).ok()??.to_value(&mut runtime.heap))
}
