//! Placing a program in a runtime that was linked beforehand.
//!
//! The runtime's symbols say where each primitive is, and where it looks for the program's record.
//! The program becomes one more section, and the placeholder for the record is made to point there.

use std::io;

use htdpc_runtime::harness::{Scope, executable};
use object::{Object, ObjectSection, ObjectSymbol, SectionIndex, SymbolKind};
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
    let symbols = Symbols::of(template.file());
    let (placeholder, offset) = symbols.placeholder(template.file(), runtime).map_err(unusable)?;
    let imports = native.imports().map(|name| Ok(symbols.export(name)?.1));
    let imports = imports.collect::<Result<Vec<_>, _>>().map_err(unusable)?;

    let (index, start) = template.vacancy();
    let section = native.section(scope, start, placeholder, &imports)?;
    let mut functions = symbols.functions;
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

/// The part of a runtime's symbol table that matters here.
struct Symbols<'a> {
    /// The primitives and the placeholder.
    exports: FxHashMap<&'a [u8], (SectionIndex, u64)>,
    /// The functions of htdpc's own crates. The names of the rest would add a seventh to the size.
    functions: Vec<Function<'a>>,
}

impl<'a> Symbols<'a> {
    fn of(file: &impl Object<'a>) -> Symbols<'a> {
        let (mut exports, mut functions) = (FxHashMap::default(), Vec::new());
        for symbol in file.symbols() {
            let (Ok(name), Some(section)) = (symbol.name_bytes(), symbol.section_index()) else {
                continue;
            };
            let (address, size) = (symbol.address(), symbol.size());
            if name.starts_with(b"htdpc_") {
                exports.insert(name, (section, address));
            } else if symbol.kind() == SymbolKind::Text && is_own(name) {
                functions.push(Function { name, section, address, size });
            }
        }
        Symbols { exports, functions }
    }

    fn export(&self, name: &str) -> Result<(SectionIndex, u64), Flaw> {
        Ok(*self.exports.get(name.as_bytes()).ok_or_else(|| format!("it lacks {name}"))?)
    }

    /// The placeholder's address, and its offset in the file.
    fn placeholder(&self, file: &impl Object<'a>, runtime: &Runtime) -> Result<(u64, u64), Flaw> {
        let (index, address) = self.export(executable::SYMBOL)?;
        let (section, stamp) = (file.section_by_index(index)?, runtime.stamp());
        match (section.data_range(address, stamp.len() as u64)?, section.file_range()) {
            (Some(found), Some((start, _))) if found == stamp.as_bytes() => {
                Ok((address, start + address - section.address()))
            }
            _ => Err("it is for another target, or another version of htdpc".into()),
        }
    }
}

/// Whether a mangled name begins with one of htdpc's crates.
fn is_own(name: &[u8]) -> bool {
    name.strip_prefix(b"_ZN")
        .and_then(|rest| rest.get(2..))
        .is_some_and(|it| it.starts_with(b"htdpc_"))
}
