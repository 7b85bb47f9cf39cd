//! Placing a program in a runtime that was linked beforehand.
//!
//! The runtime's symbols say where each primitive is, and where it looks for the program's record.
//! The program becomes one more section, and the placeholder for the record is made to point there.

use std::io;

use htdpc_runtime::harness::{Scope, executable};
use object::{Object, ObjectSection, ObjectSymbol, SectionIndex};
use rustc_hash::FxHashMap;

use super::elf::Elf;
use super::pe::Pe;
use super::runtimes::Runtime;
use super::template::{Flaw, Function, Patched, Template};
use crate::native::Native;

pub fn place(native: Native, scope: Scope, runtime: &Runtime) -> io::Result<Patched<'_>> {
    if runtime.target.is_windows() {
        place_in::<Pe>(native, scope, runtime)
    } else {
        place_in::<Elf>(native, scope, runtime)
    }
}

fn place_in<'a, T: Template<'a>>(
    native: Native,
    scope: Scope,
    runtime: &'a Runtime,
) -> io::Result<Patched<'a>> {
    let unusable = |flaw: Flaw| runtime.unusable(&flaw.to_string());
    let template = T::parse(&runtime.bytes).map_err(unusable)?;
    let exports = Exports::of(template.file());
    let (placeholder, offset) = exports.placeholder(template.file(), runtime).map_err(unusable)?;
    let imports = native.imports().map(|name| Ok(exports.find(name)?.1));
    let imports = imports.collect::<Result<Vec<_>, _>>().map_err(unusable)?;

    let (index, start) = template.vacancy();
    let section = native.section(scope, start, placeholder, &imports)?;
    // The names of the runtime's own functions would add a seventh to its size, so they share one.
    let mut functions =
        Vec::from_iter(template.file().section_by_name(".text").map(|text| Function {
            name: b"htdpc runtime",
            section: text.index(),
            address: text.address(),
            size: text.size(),
        }));
    functions.extend(section.functions.iter().map(|(name, range)| Function {
        name: name.as_bytes(),
        section: index,
        address: start + range.start as u64,
        size: range.len() as u64,
    }));
    let mut executable = template.extend(section.bytes, &functions).map_err(unusable)?;
    executable.patch(offset, section.forwarding_record);
    Ok(executable)
}

/// Where a runtime has its primitives and its placeholder.
struct Exports<'a>(FxHashMap<&'a [u8], (SectionIndex, u64)>);

impl<'a> Exports<'a> {
    fn of(file: &impl Object<'a>) -> Exports<'a> {
        let exports = file.symbols().filter(|symbol| symbol.is_global()).filter_map(|symbol| {
            Some((symbol.name_bytes().ok()?, (symbol.section_index()?, symbol.address())))
        });
        Exports(exports.filter(|(name, _)| name.starts_with(b"htdpc_")).collect())
    }

    fn find(&self, name: &str) -> Result<(SectionIndex, u64), Flaw> {
        Ok(*self.0.get(name.as_bytes()).ok_or_else(|| format!("it lacks {name}"))?)
    }

    /// The placeholder's address, and its offset in the file.
    fn placeholder(&self, file: &impl Object<'a>, runtime: &Runtime) -> Result<(u64, u64), Flaw> {
        let (index, address) = self.find(executable::SYMBOL)?;
        let (section, stamp) = (file.section_by_index(index)?, runtime.stamp());
        match (section.data_range(address, stamp.len() as u64)?, section.file_range()) {
            (Some(found), Some((start, _))) if found == stamp.as_bytes() => {
                Ok((address, start + address - section.address()))
            }
            _ => Err("it is for another target, or another version of htdpc".into()),
        }
    }
}
