//! The symbol table. A symbol is its index here, so comparing two takes one instruction.

use std::rc::Rc;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub(crate) u32);

/// Symbols are numbered in the order of their first use. Generated code relies on that: the
/// compiler and the executable both begin by loading the same constants into an empty table.
#[derive(Clone, Default)]
pub struct Symbols {
    names: Vec<Rc<str>>,
    interned: FxHashMap<Rc<str>, Symbol>,
    bytes: usize,
    numbers_issued: usize,
}

impl Symbols {
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(&symbol) = self.interned.get(name) {
            return symbol;
        }
        let symbol = self.uninterned(name);
        self.interned.insert(self.names[symbol.0 as usize].clone(), symbol);
        symbol
    }

    /// A symbol that differs from every other, whatever its name.
    pub(crate) fn uninterned(&mut self, name: &str) -> Symbol {
        self.bytes += name.len() + 64;
        self.names.push(name.into());
        Symbol(self.names.len() as u32 - 1)
    }

    /// An uninterned symbol whose name is `prefix` and a number that no other has had.
    pub fn numbered(&mut self, prefix: &str) -> Symbol {
        self.numbers_issued += 1;
        self.uninterned(&format!("{prefix}{}", self.numbers_issued))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.0 as usize]
    }

    /// Roughly the table's size. Symbols are never freed, so this is held to the memory limit.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
