//! The groups of options that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use htdpc_runtime::Settings;
use htdpc_runtime::driver::limits::{self, TimeLimits};
use htdpc_runtime::driver::report::Format;
use htdpc_runtime::tables::Language;

use crate::expand;
use crate::passes::{Pass, Passes};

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
    pub fn for_expander(&self) -> expand::Options {
        let SourceOptions { language, library_path } = self.clone();
        expand::Options { language, library_path, ..expand::Options::default() }
    }
}

/// For every command that runs a program.
#[derive(Args, Clone, Debug, Default)]
pub struct EngineOptions {
    /// What runs the program
    #[arg(long, value_enum, default_value_t)]
    pub engine: EngineKind,

    /// Memory for the heap and the stack together [default: 2048, or 1024 for test and grade]
    #[arg(long, value_name = "MIB", value_parser = limits::parse_mebibytes)]
    pub memory: Option<usize>,

    /// Make `random` give the same numbers on every run
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    #[command(flatten)]
    pub passes: PassOptions,
}

impl EngineOptions {
    pub fn settings(&self, default_mebibytes: usize) -> Settings {
        Settings { seed: self.seed, ..limits::settings(self.memory.unwrap_or(default_mebibytes)) }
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

#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EngineKind {
    #[default]
    Native,
    Interpreter,
}

/// For the commands that run many programs.
#[derive(Args, Clone, Debug)]
pub struct BatchOptions {
    /// Time for each check [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = limits::parse_seconds)]
    check_timeout: Option<Duration>,

    /// Time for each file [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = limits::parse_seconds)]
    timeout: Option<Duration>,

    /// How many files run at once [default: all cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Run only the Kth of N equal shares of the files
    #[arg(long, value_name = "K/N", value_parser = Shard::parse)]
    shard: Option<Shard>,
}

impl BatchOptions {
    pub fn limits(&self) -> TimeLimits {
        let default = TimeLimits::default();
        TimeLimits {
            check: self.check_timeout.unwrap_or(default.check),
            file: self.timeout.unwrap_or(default.file),
        }
    }

    pub fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from)
    }

    /// The files that belong to this shard. They are dealt out in turn.
    pub fn share(&self, files: Vec<PathBuf>) -> Vec<PathBuf> {
        let Shard { number, count } = self.shard.unwrap_or(Shard { number: 1, count: 1 });
        files.into_iter().skip(number - 1).step_by(count).collect()
    }
}

#[derive(Clone, Copy, Debug)]
struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    fn parse(text: &str) -> Result<Shard, &'static str> {
        text.split_once('/')
            .and_then(|(k, n)| Some(Shard { number: k.parse().ok()?, count: n.parse().ok()? }))
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("expected K/N with K from 1 to N, such as 2/4")
    }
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
    PossibleValuesParser::new(LEVELS.map(Language::short_name)).try_map(|name| {
        LEVELS.into_iter().find(|level| level.short_name() == name).ok_or("not a level")
    })
}

/// Parses the name of one of these report formats.
pub fn format_among(names: &'static [&'static str]) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(names).try_map(|name| Format::named(&name).ok_or("not a format"))
}
