//! How a built executable finds its program.
//!
//! The compiler's object file exports a [`Record`], followed by the address of each function, the
//! address of each primitive, and the serialised [`Contents`]. A runtime that was linked beforehand
//! has only room for the record. There it points to another, in a section that the compiler added.
//! The compiler and the runtime come from the same source, so the layout is free to change.
#![allow(unsafe_code)]

mod command_line;

use std::slice;

use serde::{Deserialize, Serialize};

pub(crate) use command_line::run_command_line;

use super::session::Scope;
use crate::Runtime;
use crate::data::primitive::Primitive;
use crate::data::tables::{Table, Tables};
use crate::execution::engine::Engine;
use crate::execution::native::{Image, Machine};
use crate::memory::value::layout::WORD;

pub const SYMBOL: &str = "htdpc_program";
pub const ADDRESSES_OFFSET: usize = size_of::<Record>();

#[repr(C)]
pub struct Record {
    functions: usize,
    primitives: usize,
    content_bytes: usize,
    /// If this is not zero, the real record is so many bytes further on. Its addresses then count
    /// from this one's, so that they hold wherever the executable is loaded.
    distance: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Contents {
    pub tables: Tables,
    pub image: Image,
    pub scope: Scope,
}

/// The bytes of the record and all that follows it, with zeros for the linker's addresses.
pub fn record(contents: &Contents, primitives: usize) -> std::io::Result<Vec<u8>> {
    let serialised = postcard::to_allocvec(contents)
        .map_err(|error| std::io::Error::other(error.to_string()))?;
    let functions = contents.image.code.len();
    let mut bytes = [functions, primitives, serialised.len()].map(usize::to_ne_bytes).concat();
    bytes.resize(ADDRESSES_OFFSET + (functions + primitives) * WORD, 0);
    bytes.extend(serialised);
    Ok(bytes)
}

/// The bytes of a record that only points to another.
pub fn forwarding_record(distance: usize) -> Vec<u8> {
    [0, 0, 0, distance].map(usize::to_ne_bytes).concat()
}

/// Runs the program and returns the exit code.
///
/// # Safety
/// `record` must point to the symbol that the compiler exported, and this must be the only thread.
pub unsafe fn main(record: *const Record) -> i32 {
    // SAFETY: the compiler laid these out one after another, and the linker filled in the addresses.
    let (addresses, primitives, serialised) = unsafe {
        let distance = (*record).distance;
        let origin = if distance == 0 { 0 } else { record as usize };
        let record = (record as usize + distance) as *const Record;
        let Record { functions, primitives, content_bytes, .. } = record.read();
        let table = slice::from_raw_parts(record.add(1).cast::<usize>(), functions + primitives);
        let mut table = table.iter().map(|address| address.wrapping_add(origin));
        let serialised = record.add(1).byte_add((functions + primitives) * WORD).cast();
        (
            table.by_ref().take(functions).collect::<Table<_, _>>(),
            table.map(|address| &*(address as *const Primitive)).collect::<Vec<_>>(),
            slice::from_raw_parts(serialised, content_bytes),
        )
    };
    let Contents { tables, image, scope } =
        postcard::from_bytes(serialised).expect("the compiler wrote this");
    let make_engine = |runtime: &mut Runtime| {
        // SAFETY: all of these come from one compilation, and the harness makes a fresh runtime.
        let machine =
            unsafe { Machine::new(runtime, image.clone(), addresses.clone(), &primitives) };
        Ok(Box::new(machine?) as Box<dyn Engine>)
    };
    // SAFETY: this is the only thread.
    let exit = unsafe { run_command_line(tables, scope, std::env::args_os().skip(1), make_engine) };
    exit.0.into()
}
