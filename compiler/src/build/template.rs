//! What placing a program asks of a format of executables.

use std::error::Error;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;

use htdpc_runtime::platform::create_executable;
use object::{Object, SectionIndex};

/// Why a runtime cannot take a program.
pub type Flaw = Box<dyn Error>;

/// A runtime's file, to which one section can be added.
pub trait Template<'a>: Sized {
    type File: Object<'a>;

    fn parse(bytes: &'a [u8]) -> Result<Self, Flaw>;

    fn file(&self) -> &Self::File;

    /// The index and the address that the new section will have. It lies above all the others.
    fn vacancy(&self) -> (SectionIndex, u64);

    /// The file with `code` in the new section, and `functions` for its only symbols.
    fn extend(&self, code: Vec<u8>, functions: &[Function]) -> Result<Patched<'a>, Flaw>;
}

/// A name for `perf` and `gdb`.
pub struct Function<'a> {
    pub name: &'a [u8],
    pub section: SectionIndex,
    pub address: u64,
    pub size: u64,
}

/// A file, as the changes to another. Most of an executable is thus never copied in memory.
pub struct Patched<'a> {
    original: &'a [u8],
    patches: Vec<(u64, Vec<u8>)>,
}

impl<'a> Patched<'a> {
    pub fn new(original: &'a [u8]) -> Patched<'a> {
        Patched { original, patches: Vec::new() }
    }

    /// A patch beyond the end extends the file, with zeros in any gap.
    pub fn patch(&mut self, offset: u64, bytes: impl Into<Vec<u8>>) {
        self.patches.push((offset, bytes.into()));
    }

    pub fn write(&self, path: &Path) -> io::Result<()> {
        let mut file = create_executable(path)?;
        file.write_all(self.original)?;
        self.patches.iter().try_for_each(|(offset, bytes)| {
            file.seek(SeekFrom::Start(*offset))?;
            file.write_all(bytes)
        })
    }
}

/// Adds a name to a table of strings that end with a zero, and gives its offset.
pub fn intern(strings: &mut Vec<u8>, name: &[u8]) -> u32 {
    let offset = strings.len() as u32;
    strings.extend(name);
    strings.push(0);
    offset
}
