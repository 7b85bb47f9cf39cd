//! `htdpc build`.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::{Args, ValueEnum};
use htdpc_runtime::driver::report::publish;
use htdpc_runtime::driver::{Exit, Scope, tell};
use htdpc_runtime::tables::Table;

use super::options::{PassOptions, SourceOptions};
use super::{compile, files, link, output};
use crate::codegen::Listing;
use crate::core::Program;
use crate::native::{self, Native};
use crate::passes::{Pass, Passes};

/// Write a standalone executable
#[derive(Args)]
#[command(after_help = "\
Examples:
  htdpc build examples/bricks.rkt                    Write ./bricks
  htdpc build --tests examples/library.rkt -o check  Write a test suite
  htdpc build --emit asm examples/library.rkt        Print the machine code")]
pub struct Build {
    /// The program
    file: PathBuf,

    /// Where to write [default: the program's name without its extension, in this folder]
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Make the executable run the program's checks and report on them
    #[arg(long)]
    tests: bool,

    /// Stop at a stage. Text goes to standard output unless there is an -o
    #[arg(long, value_enum, value_name = "STAGE")]
    emit: Option<Stage>,

    /// Show the program after a pass, on standard error; may be repeated
    #[arg(long, value_enum, value_name = "PASS", hide_short_help = true)]
    dump_pass: Vec<Pass>,

    #[command(flatten)]
    source: SourceOptions,

    #[command(flatten)]
    passes: PassOptions,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Stage {
    Core,
    Optimized,
    Clif,
    Asm,
    Object,
}

impl Build {
    pub fn execute(self) -> io::Result<Exit> {
        let (mut program, sources) =
            match compile::load_with_sources(&self.file, &self.source.for_expander()) {
                Ok((expander, sources)) => (expander.finish(), sources),
                Err(exit) => return Ok(exit),
            };
        if !self.tests {
            program.tables.checks.clear();
            program.entries = Table::default();
        }
        let target = self.output.clone().or_else(|| self.default_output());
        target.iter().try_for_each(|path| refuse_to_overwrite(path, &sources))?;
        let mut dump = String::new();
        let product = self.produce(program, &mut dump);
        tell(&dump);
        match (product?, target) {
            (Product::Text(text), None) => publish(&text)?,
            (Product::Text(text), Some(path)) => output::write(&path, text)?,
            (Product::Object(object), Some(path)) => output::write(&path, object)?,
            (Product::Executable(object, archive), Some(path)) => {
                output::replace(&path, |draft| link::link(&object, archive, draft))?;
            }
            (_, None) => unreachable!("only text has no default output"),
        }
        Ok(Exit::SUCCESS)
    }

    fn default_output(&self) -> Option<PathBuf> {
        let mut name = self.file.file_stem().unwrap_or("program".as_ref()).to_owned();
        match self.emit {
            None if self.file.extension().is_none() => name.push(".out"),
            None => {}
            Some(Stage::Object) => name.push(".o"),
            Some(_) => return None,
        }
        Some(name.into())
    }

    fn produce(&self, program: Program, dump: &mut String) -> io::Result<Product> {
        let passes = Passes { dumped: self.dump_pass.clone(), ..self.passes.passes() };
        let listing = match self.emit {
            Some(Stage::Core) => return Ok(Product::Text(program.to_string())),
            Some(Stage::Optimized) => {
                return Ok(Product::Text(native::optimized(program, &passes, dump)?.to_string()));
            }
            Some(Stage::Clif) => Listing::Clif,
            Some(Stage::Asm) => Listing::Assembly,
            Some(Stage::Object) | None => Listing::None,
        };
        let native = Native::compile(program, &passes, listing, dump)?;
        let scope = if self.tests { Scope::WithChecks } else { Scope::TopLevel };
        let archive = if native.uses_graphics() { link::WITH_GRAPHICS } else { link::PLAIN };
        Ok(match self.emit {
            None => Product::Executable(native.object(scope)?, archive),
            Some(Stage::Object) => Product::Object(native.object(scope)?),
            Some(_) => Product::Text(native.listing()),
        })
    }
}

enum Product {
    Text(String),
    Object(Vec<u8>),
    /// An object, and the archive to link it with.
    Executable(Vec<u8>, link::Archive),
}

/// Protects the files that were read, by whatever name, and any other program.
fn refuse_to_overwrite(output: &Path, sources: &[PathBuf]) -> io::Result<()> {
    let identity = |path: &Path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    let Some(existing) = identity(output) else { return Ok(()) };
    let reason = if output.is_dir() {
        "it is a folder"
    } else if sources.iter().any(|source| identity(source) == Some(existing))
        || files::has_source_extension(output)
    {
        "it is a source file"
    } else {
        return Ok(());
    };
    Err(io::Error::other(format!(
        "will not write to {}: {reason}; choose another name with -o",
        output.display()
    )))
}
