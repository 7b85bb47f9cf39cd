//! Values for the unit tests.

use fastrand::Rng;

use crate::data::number::{Decimals, Number};
use crate::data::tables::{Language, Tables};
use crate::library::primitives::{input, ports};
use crate::memory::value::Kind;
use crate::{Runtime, Settings, Value};

/// Deep enough that any recursion on it would overflow a test's stack.
pub const VERY_DEEP: usize = 1_000_000;

pub fn runtime(language: Language) -> Runtime {
    Runtime::new(Tables::new(language), &Settings::default()).unwrap()
}

/// The value that `read` makes of `text`.
pub fn datum(runtime: &mut Runtime, text: &str) -> Value {
    let text = runtime.heap.text(text).as_text().unwrap();
    let port = ports::open_input_string(runtime, text);
    input::read(runtime, Some(port)).unwrap()
}

/// A list that repeats `items` for ever.
pub fn ring(runtime: &mut Runtime, items: impl IntoIterator<Item = usize>) -> Value {
    let list = runtime.heap.list(items.into_iter().map(Value::count));
    let pairs = std::iter::successors(list.value().as_pair(), |pair| pair.rest().as_pair());
    runtime.heap.set_rest(pairs.last().unwrap(), list);
    list.value()
}

/// `core` inside `depth` containers of every kind.
pub fn nest(runtime: &mut Runtime, depth: usize, core: Value) -> Value {
    let heap = &mut runtime.heap;
    (0..depth).fold(core, |inner, level| match level % 4 {
        0 => heap.list([inner, Value::TRUE]).value(),
        1 => heap.object(Kind::Vector, 0, &[inner]).value(),
        2 => heap.object(Kind::Box, 0, &[inner]).value(),
        _ => heap.structure(crate::data::tables::StructureId::POSN, &[inner, Value::FALSE]),
    })
}

/// A value that `write` can express, with awkward names and characters.
pub fn random_datum(runtime: &mut Runtime, rng: &mut Rng, depth: u32) -> Value {
    let mut parts = |count: usize, rng: &mut Rng| -> Vec<Value> {
        (0..count).map(|_| random_datum(runtime, rng, depth - 1)).collect()
    };
    match rng.u32(..if depth == 0 { 7 } else { 12 }) {
        0 => Value::boolean(rng.bool()),
        1 => Value::character(random_character(rng)),
        2 => runtime.heap.text(&random_text(rng)),
        3 | 4 => runtime.symbol(&random_text(rng)),
        5 => runtime.heap.flonum(f64::from_bits(rng.u64(..))),
        6 => {
            let text =
                format!("{}/{}+{}i", rng.i128(..) >> rng.u32(..128), rng.u8(1..), rng.u8(..2));
            Number::parse(&text, 10, Decimals::Exact).unwrap().unwrap().to_value(&mut runtime.heap)
        }
        7 | 8 => {
            let items = parts(rng.usize(..4), rng);
            runtime.heap.list(items).value()
        }
        9 => {
            let halves = parts(2, rng);
            runtime.heap.pair(halves[0], halves[1])
        }
        kind => {
            let (kind, count) =
                if kind == 10 { (Kind::Box, 1) } else { (Kind::Vector, rng.usize(..3)) };
            let fields = parts(count, rng);
            runtime.heap.object(kind, 0, &fields).value()
        }
    }
}

fn random_character(rng: &mut Rng) -> char {
    match rng.u32(..4) {
        0 => rng.char(..),
        1 => rng.char(..'\u{100}'),
        _ => rng.choice("01e.+-/i#%|\\\"' (;@".chars().collect::<Vec<_>>()).unwrap(),
    }
}

fn random_text(rng: &mut Rng) -> String {
    (0..rng.usize(..4)).map(|_| random_character(rng)).collect()
}
