//! `htdpc build`.

use std::io;
use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};
use htdpc_front::core::Program;
use htdpc_front::{Entry, Options};
use htdpc_runtime::harness::report::publish;
use htdpc_runtime::harness::{Exit, tell};

use super::compile;
use super::options::{PassOptions, SourceOptions};
use crate::build::{BuildOptions, Linker, refuse_to_overwrite, write_executable};
use crate::codegen::Listing;
use crate::files::output;
use crate::native::{self, Native};
use crate::passes::{Pass, Passes};
use crate::target::Target;

/// Write a standalone executable
#[derive(Args)]
#[command(after_help = "\
Examples:
  htdpc build examples/bricks.rkt                    Write ./bricks
  htdpc build --tests examples/library.rkt -o check  Write a test suite
  htdpc build --target x86_64-windows game.rkt       Write game.exe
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

    /// The system that the executable runs on [default: this one]
    #[arg(long, value_enum)]
    target: Option<Target>,

    /// How to join the program to the runtime
    #[arg(long, value_enum, default_value = "built-in")]
    linker: Linker,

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

impl ValueEnum for Target {
    fn value_variants<'a>() -> &'a [Target] {
        &Target::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}

impl ValueEnum for Linker {
    fn value_variants<'a>() -> &'a [Linker] {
        &[Linker::BuiltIn, Linker::Cc]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Linker::BuiltIn => PossibleValue::new("built-in").help("Needs no other program"),
            Linker::Cc => PossibleValue::new("cc").help("$CC or cc, for a smaller executable"),
        })
    }
}

impl Build {
    pub fn execute(self) -> io::Result<Exit> {
        let entry = if self.tests { Entry::Test } else { Entry::Main };
        let options = Options { entry, ..self.source.for_front_end() };
        let (program, sources) = match compile::load_with_sources(&self.file, &options) {
            Ok((expander, sources)) => (expander.finish(), sources),
            Err(exit) => return Ok(exit),
        };
        let destination = self.output.clone().or_else(|| self.default_output());
        if let Some(path) = &destination {
            refuse_to_overwrite(path, sources.iter().map(PathBuf::as_path)).map_err(|error| {
                io::Error::other(format!("{error}; choose another name with -o"))
            })?;
        }
        let mut dump = String::new();
        let product = self.produce(program, &mut dump);
        tell(&dump);
        match (product?, destination) {
            (Product::Text(text), None) => publish(&text)?,
            (Product::Text(text), Some(path)) => output::write(&path, text)?,
            (Product::Object(object), Some(path)) => output::write(&path, object)?,
            (Product::Executable(native), Some(path)) => {
                write_executable(*native, &self.options(), &path)?
            }
            (_, None) => unreachable!("only text has no default output"),
        }
        Ok(Exit::SUCCESS)
    }

    fn options(&self) -> BuildOptions {
        let target = self.target.unwrap_or_default();
        BuildOptions { tests: self.tests, target, linker: self.linker }
    }

    fn default_output(&self) -> Option<PathBuf> {
        let mut name = self.file.file_stem().unwrap_or("program".as_ref()).to_owned();
        match self.emit {
            None if self.options().target.is_windows() => name.push(".exe"),
            None if self.file.extension().is_none() => name.push(".out"),
            None => {}
            Some(Stage::Object) => name.push(".o"),
            Some(_) => return None,
        }
        Some(name.into())
    }

    fn produce(&self, program: Program, dump: &mut String) -> io::Result<Product> {
        let options = self.options();
        let program = options.trim(program);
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
        let native = Native::compile_for(options.target, program, &passes, listing, dump)?;
        Ok(match self.emit {
            None => Product::Executable(Box::new(native)),
            Some(Stage::Object) => Product::Object(native.object(options.scope())?),
            Some(_) => Product::Text(native.listing()),
        })
    }
}

enum Product {
    Text(String),
    Object(Vec<u8>),
    Executable(Box<Native>),
}
