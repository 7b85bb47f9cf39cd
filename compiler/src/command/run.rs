//! `htdpc run`.

use std::io;
use std::path::PathBuf;

use clap::Args;
use htdpc_runtime::harness::{self, Exit, Scope, limits};

use super::compile;
use super::options::{EngineOptions, SourceOptions};
use super::surroundings::Surroundings;
use crate::run::Instance;

/// Run a program, then its checks
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    /// The program
    file: PathBuf,

    #[command(flatten)]
    source: SourceOptions,

    #[command(flatten)]
    engine: EngineOptions,

    #[command(flatten)]
    surroundings: Surroundings,
}

const EXAMPLES: &str = "\
Examples:
  htdpc run examples/library.rkt
  htdpc run --images pictures examples/fractal.rkt
  htdpc run --memory 8192 examples/benchmarks/deep-recursion.rkt";

impl Run {
    pub fn execute(self) -> io::Result<Exit> {
        let program = match compile::load(&self.file, &self.source) {
            Ok(program) => program,
            Err(exit) => return Ok(exit),
        };
        let options = self.engine.for_running(limits::RUN_MEMORY_MIB);
        let Instance { mut runtime, mut engine } = Instance::new(program, &options)?;
        self.surroundings.set_up_for_person(&mut runtime, &self.file);
        Ok(harness::run(&mut runtime, &mut *engine, Scope::WithChecks))
    }
}
