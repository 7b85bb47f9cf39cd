//! The state of one running program.

use std::io;
use std::path::Path;

use crate::data::control::Control;
use crate::data::coverage::FileCounts;
use crate::data::io::worlds::Worlds;
use crate::data::io::{Files, Ports};
use crate::data::number::Random;
use crate::data::promises::Promises;
use crate::data::signatures::{Precedents, Trial, Violations};
use crate::data::tables::{Constant, ConstantId, FileId, Id, Tables};
use crate::data::unit_tests::UnitTests;
use crate::memory::heap::Heap;
use crate::memory::symbols::Symbols;
use crate::memory::value::{Gallery, Kind, Object, Text, Value};

#[derive(Clone, Debug)]
pub struct Settings {
    /// Bytes for the heap and the stack together.
    pub memory_limit: usize,
    /// Collect at every safepoint and poison freed memory, to expose a missing root.
    pub collect_always: bool,
    /// Fixes the random numbers.
    pub seed: Option<u64>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { memory_limit: 2048 << 20, collect_always: false, seed: None }
    }
}

/// Answers `%observe`, and keeps to the rules for a primitive.
pub type Observer = Box<dyn FnMut(&mut Runtime, &[Value]) -> crate::Result<Value>>;

pub struct Runtime {
    pub heap: Heap,
    pub symbols: Symbols,
    pub tables: Tables,
    pub ports: Ports,
    pub files: Files,
    pub random: Random,
    pub violations: Violations,
    pub trial: Trial,
    pub observer: Option<Observer>,
    pub gallery: Gallery,
    pub worlds: Worlds,
    pub(crate) precedents: Precedents,
    pub(crate) promises: Promises,
    pub(crate) control: Control,
    pub(crate) unit_tests: UnitTests,
    /// Which of the faults that were compiled into the program is switched on, counting from 1.
    pub(crate) mutant: usize,
    constants_loaded: usize,
}

impl Runtime {
    pub fn new(tables: Tables, settings: &Settings) -> io::Result<Runtime> {
        let heap = Heap::new(settings.memory_limit, settings.collect_always)?;
        Ok(Runtime::around(heap, tables, settings))
    }

    /// For code that gets no input, and so needs far less address space.
    #[doc(hidden)]
    pub fn sealed(tables: Tables, settings: &Settings) -> io::Result<Runtime> {
        let limit = settings.memory_limit;
        let heap = Heap::with_slack(limit, settings.collect_always, 4 * limit)?;
        Ok(Runtime::around(heap, tables, settings))
    }

    fn around(mut heap: Heap, tables: Tables, settings: &Settings) -> Runtime {
        let mut runtime = Runtime {
            control: Control::new(&mut heap),
            heap,
            symbols: Symbols::default(),
            tables,
            ports: Ports::default(),
            gallery: Gallery::default(),
            files: Files::new(settings.memory_limit),
            worlds: Worlds::default(),
            precedents: Precedents::default(),
            promises: Promises::default(),
            unit_tests: UnitTests::default(),
            random: settings.seed.map(Random::from_seed).unwrap_or_default(),
            violations: Violations::default(),
            trial: Trial::default(),
            observer: None,
            mutant: 0,
            constants_loaded: 0,
        };
        runtime.load_constants();
        runtime
    }

    /// Builds the constants that were added to the tables since the last call. Constant `n` lives
    /// in the heap's slot `n`.
    pub fn load_constants(&mut self) {
        let Runtime { heap, symbols, tables, constants_loaded, .. } = self;
        for constant in &tables.constants.values()[*constants_loaded..] {
            let value = load(constant, heap, symbols);
            heap.push_slot(value);
        }
        *constants_loaded = tables.constants.len();
    }

    #[inline]
    pub fn constant(&self, id: ConstantId) -> Value {
        self.heap.slot(id.index())
    }

    pub fn symbol(&mut self, name: &str) -> Value {
        Value::symbol(self.symbols.intern(name))
    }

    /// Whether the program may change the string, which it may not if it is a literal.
    pub(crate) fn is_mutable(&mut self, text: Text) -> bool {
        !self.heap.is_frozen(text, self.constants_loaded)
    }

    /// Saves the pictures that the program prints in `folder`, under names that begin with its own.
    pub fn save_images_in(&mut self, folder: Option<&Path>) {
        match folder {
            Some(folder) => self.gallery.open(folder, self.tables.files[FileId(0)].name.as_ref()),
            None => self.gallery.close(),
        }
    }

    /// Switches on one of the faults that were compiled into the program, counting from 1.
    pub fn select_mutant(&mut self, number: usize) {
        self.mutant = number;
    }

    /// The counts so far, for each file that has any counter.
    pub fn coverage(&self) -> Vec<FileCounts> {
        let counts = self.tables.files.iter().filter_map(|(id, file)| {
            let mut counters = self.tables.counters.clone();
            counters.retain(|counter| counter.span.file == id);
            (!counters.is_empty()).then(|| FileCounts { file: file.clone(), counters })
        });
        counts.collect()
    }
}

fn load(constant: &Constant, heap: &mut Heap, symbols: &mut Symbols) -> Value {
    let part = |heap: &mut Heap, id: &ConstantId| heap.slots()[id.index()];
    match constant {
        Constant::Boolean(truth) => Value::boolean(*truth),
        Constant::Empty => Value::EMPTY,
        Constant::Void => Value::VOID,
        Constant::Eof => Value::EOF,
        Constant::Undefined => Value::UNDEFINED,
        Constant::Number(number) => number.to_value(heap),
        Constant::Character(c) => Value::character(*c),
        Constant::Symbol(name) => Value::symbol(symbols.intern(name)),
        Constant::String(text) => heap.text(text),
        Constant::Bytes(bytes) => heap.narrow_text(bytes.len(), |to| to.copy_from_slice(bytes)),
        Constant::List(items, tail) => items.iter().rfold(part(heap, tail), |rest, item| {
            let first = part(heap, item);
            heap.pair(first, rest)
        }),
        Constant::Vector(items) => {
            let items: Vec<Value> = items.iter().map(|item| part(heap, item)).collect();
            heap.object(Kind::Vector, Object::IMMUTABLE, &items).value()
        }
        Constant::Box(contents) => {
            let contents = part(heap, contents);
            heap.object(Kind::Box, Object::IMMUTABLE, &[contents]).value()
        }
    }
}
