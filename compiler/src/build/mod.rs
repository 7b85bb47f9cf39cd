//! Writing a program as an executable.

mod link;

use std::io;
use std::path::Path;

use htdpc_front::core;
use htdpc_runtime::data::tables::Table;
use htdpc_runtime::harness::Scope;
use htdpc_runtime::platform::FileIdentity;

use crate::codegen::Listing;
use crate::files::{self, output};
use crate::native::Native;
use crate::passes::Passes;
use crate::{Program, deep_stack};

/// What an executable does.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuildOptions {
    /// Whether it runs the program's checks too, and reports on them.
    pub tests: bool,
}

impl BuildOptions {
    /// Drops the checks, unless they are to run.
    pub(crate) fn trim(&self, mut program: core::Program) -> core::Program {
        if !self.tests {
            program.tables.checks.clear();
            program.entries = Table::default();
        }
        program
    }

    pub(crate) fn scope(&self) -> Scope {
        if self.tests { Scope::WithChecks } else { Scope::TopLevel }
    }
}

/// Writes an executable that needs only the C library. Linking it needs `cc`.
///
/// # Errors
/// `output` is a folder or a source file, it cannot be written, or the linker fails. A file that is
/// already there is then left as it was.
///
/// # Example
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let (path, output) = (folder.path().join("product.rkt"), folder.path().join("product"));
/// std::fs::write(&path, "#lang htdp/bsl\n(* 6 7)")?;
/// let program = htdpc::load(&path, &Default::default())?;
///
/// htdpc::build(&program, &output, &htdpc::BuildOptions::default())?;
/// assert_eq!(std::process::Command::new(&output).output()?.stdout, b"42\n");
/// # Ok::<(), htdpc::Error>(())
/// ```
pub fn build(
    program: &Program,
    output: impl AsRef<Path>,
    options: &BuildOptions,
) -> io::Result<()> {
    let output = output.as_ref();
    refuse_to_overwrite(output, program.sources())?;
    deep_stack::enter(|| {
        let program = options.trim(program.expand(&mut drop)?);
        let native =
            Native::compile(program, &Passes::default(), Listing::None, &mut String::new())?;
        Executable::new(native, options)?.write(output)
    })?
}

/// An object, and the archive to link it with.
pub(crate) struct Executable {
    object: Vec<u8>,
    archive: link::Archive,
}

impl Executable {
    pub fn new(native: Native, options: &BuildOptions) -> io::Result<Executable> {
        let archive = if native.uses_graphics() { link::WITH_GRAPHICS } else { link::PLAIN };
        Ok(Executable { object: native.object(options.scope())?, archive })
    }

    pub fn write(&self, path: &Path) -> io::Result<()> {
        output::replace(path, |draft| link::link(&self.object, self.archive, draft))
    }
}

/// Protects the files that were read, by whatever name, and any other program.
pub(crate) fn refuse_to_overwrite<'a>(
    output: &Path,
    mut sources: impl Iterator<Item = &'a Path>,
) -> io::Result<()> {
    let identity = |path: &Path| FileIdentity::of(path).ok();
    let Some(existing) = identity(output) else { return Ok(()) };
    let reason = if output.is_dir() {
        "it is a folder"
    } else if sources.any(|source| identity(source) == Some(existing))
        || files::has_source_extension(output)
    {
        "it is a source file"
    } else {
        return Ok(());
    };
    Err(io::Error::other(format!("will not write to {}: {reason}", output.display())))
}
