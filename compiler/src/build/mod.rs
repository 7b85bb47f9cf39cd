//! Writing a program as an executable.

mod edition;
mod elf;
mod link;
mod pe;
mod place;
mod runtimes;
mod template;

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
use crate::target::Target;
use crate::{Program, deep_stack};

/// What an executable does, and where it runs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuildOptions {
    /// Whether it runs the program's checks too, and reports on them.
    pub tests: bool,
    /// The system that it runs on. The default is this one.
    pub target: Target,
    /// How the program is joined to the runtime.
    pub linker: Linker,
}

/// A way to join a program to the runtime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Linker {
    /// Places the program in a runtime that was linked beforehand. It needs no other program.
    #[default]
    BuiltIn,
    /// Links with `$CC` or `cc`, which keeps only what the program uses. It is for a Linux host,
    /// and the executable needs that host's C library.
    Cc,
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

/// Writes a standalone executable.
///
/// # Errors
/// `output` is a folder or a source file, it cannot be written, there is no runtime for the target,
/// or the linker fails. A file that is already there is then left as it was.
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
        let (passes, dump) = (&Passes::default(), &mut String::new());
        let native = Native::compile_for(options.target, program, passes, Listing::None, dump)?;
        write_executable(native, options, output)
    })?
}

/// `native` must have been compiled for the target of `options`.
pub(crate) fn write_executable(
    native: Native,
    options: &BuildOptions,
    path: &Path,
) -> io::Result<()> {
    match options.linker {
        Linker::BuiltIn => {
            let runtime = runtimes::find(options.target, native.imports())?;
            let executable = place::place(native, options.scope(), &runtime)?;
            output::replace(path, |draft| {
                executable.write(draft).map_err(|error| output::unwritable(path, &error))
            })
        }
        Linker::Cc => {
            let archive = link::archive(options.target, native.uses_graphics())?;
            let object = native.object(options.scope())?;
            output::replace(path, |draft| link::link(&object, archive, draft))
        }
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
