//! The groups of options that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use htdpc_runtime::data::tables::Language;
use htdpc_runtime::harness::report::Format;
use htdpc_runtime::harness::{limits, tell};
use htdpc_runtime::platform;

use crate::passes::{Pass, Passes};
use crate::{Engine, LoadOptions, RunOptions, Shard};

/// For every command that reads a program.
#[derive(Args, Clone, Debug, Default)]
pub struct SourceOptions {
    /// The level of a file that names none [default: asl]
    #[arg(long, value_name = "LEVEL", value_parser = level())]
    pub language: Option<Language>,

    /// A folder of libraries for `require`; may be repeated
    #[arg(long, value_name = "FOLDER")]
    pub library_path: Vec<PathBuf>,
}

impl SourceOptions {
    pub fn for_loading(&self) -> LoadOptions {
        let SourceOptions { language, library_path } = self.clone();
        LoadOptions { language, library_path }
    }

    pub fn for_front_end(&self) -> htdpc_front::Options {
        self.for_loading().for_front_end()
    }
}

/// For every command that runs a program.
#[derive(Args, Clone, Debug, Default)]
pub struct EngineOptions {
    /// What runs the program
    #[arg(long, default_value = "native", value_parser = engine())]
    engine: Engine,

    /// Memory for the heap and the stack together [default: 2048, or 1024 for test and grade]
    #[arg(long, value_name = "MIB", value_parser = limits::parse_mebibytes)]
    memory: Option<usize>,

    /// Make `random` give the same numbers on every run
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    #[command(flatten)]
    passes: PassOptions,
}

impl EngineOptions {
    pub fn for_running(&self, default_memory_mib: usize) -> RunOptions {
        if self.engine == Engine::Native && !platform::allows_generated_code() {
            tell("note: this system forbids generated code, so the interpreter is used\n");
        }
        RunOptions {
            engine: self.engine,
            memory_mib: self
                .memory
                .unwrap_or_else(|| limits::fit_address_space(default_memory_mib)),
            seed: self.seed,
            passes: self.passes.passes(),
            ..RunOptions::default()
        }
    }
}

/// For every command that makes native code.
#[derive(Args, Clone, Debug, Default)]
pub struct PassOptions {
    /// Switch off one of the optimiser's passes; may be repeated
    #[arg(long, value_enum, value_name = "PASS", hide_short_help = true)]
    disable_pass: Vec<Pass>,
}

impl PassOptions {
    pub fn passes(&self) -> Passes {
        Passes { disabled: self.disable_pass.clone(), dumped: Vec::new() }
    }
}

/// For the commands that run many programs.
#[derive(Args, Clone, Debug)]
pub struct BatchOptions {
    /// Processor time for each check [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = limits::parse_seconds)]
    check_timeout: Option<Duration>,

    /// Processor time for each file [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = limits::parse_seconds)]
    timeout: Option<Duration>,

    /// How many files run at once [default: all cores, within a control group's limits]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Run only the Kth of N equal shares of the files
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
}

impl BatchOptions {
    pub fn for_running(&self, engine: &EngineOptions) -> RunOptions {
        let default = || limits::fit_memory_budget(limits::TEST_MEMORY_MIB);
        let options = engine.for_running(engine.memory.unwrap_or_else(default));
        RunOptions {
            check_timeout: self.check_timeout.unwrap_or(options.check_timeout),
            timeout: self.timeout.unwrap_or(options.timeout),
            ..options
        }
    }

    pub fn for_dividing(&self) -> crate::BatchOptions {
        crate::BatchOptions { jobs: self.jobs, shard: self.shard.unwrap_or_default() }
    }
}

fn engine() -> impl TypedValueParser<Value = Engine> {
    one_of([("native", Engine::Native), ("interpreter", Engine::Interpreter)])
}

/// Parses the name of a teaching level.
pub fn level() -> impl TypedValueParser<Value = Language> {
    const LEVELS: [Language; 5] = [
        Language::Beginning,
        Language::BeginningWithLists,
        Language::Intermediate,
        Language::IntermediateWithLambda,
        Language::Advanced,
    ];
    one_of(LEVELS.map(|level| (level.short_name(), level)))
}

/// Parses the name of one of these values.
pub fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(name, _)| name)).try_map(move |given| {
        let choice = choices.iter().find(|(name, _)| *name == given);
        choice.map(|&(_, value)| value).ok_or("not a choice")
    })
}

/// Parses the name of one of these report formats.
pub fn format_among(names: &'static [&'static str]) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(names).try_map(|name| Format::named(&name).ok_or("not a format"))
}

impl ValueEnum for Pass {
    fn value_variants<'a>() -> &'a [Pass] {
        Pass::EACH
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(self.purpose()))
    }
}
