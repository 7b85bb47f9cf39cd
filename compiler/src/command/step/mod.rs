//! `htdpc step`.

mod screen;

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use htdpc_runtime::data::terminal::{Style, counted};
use htdpc_runtime::harness::{Exit, limits, tell};

use super::compile;
use super::options::SourceOptions;
use crate::step::{self, Format, Report, StepOptions};
use crate::{Error, Program};
use screen::Screen;

/// Show a program's evaluation, one substitution at a time
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Step {
    /// The program, in a level up to Intermediate Student with Lambda
    file: PathBuf,

    /// How to show the steps
    #[arg(long, default_value = "human")]
    format: FormatName,

    /// The most steps to print
    #[arg(long, value_name = "N", default_value = "5000")]
    max_steps: NonZeroUsize,

    /// Time for one step, which may be a long call of a library function [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = limits::parse_seconds)]
    step_timeout: Option<Duration>,

    /// Memory for the heap and the stack together
    #[arg(long, value_name = "MIB", value_parser = limits::parse_mebibytes)]
    #[arg(default_value_t = limits::TEST_MEMORY_MIB)]
    memory: usize,

    /// Make `random` give the same numbers on every run
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    #[command(flatten)]
    source: SourceOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// One step at a time in a terminal, or all of them as text
    Human,
    /// One object a line
    Json,
    /// One page, with images as pictures
    Html,
}

const EXAMPLES: &str = "\
Examples:
  htdpc step area.rkt
  htdpc step area.rkt | less
  htdpc step --format html area.rkt > steps.html";

impl Step {
    pub fn execute(self) -> io::Result<Exit> {
        let program = match crate::load(&self.file, &self.source.for_loading()) {
            Ok(program) => program,
            Err(Error::Io(error)) => return Err(error),
            Err(errors) => {
                tell(&errors.to_string());
                return Ok(Exit::PROGRAM_FAULT);
            }
        };
        if program.assumes_language() {
            compile::note_no_language(&self.file.display().to_string());
        }
        let defaults = StepOptions::default();
        let step_timeout = self.step_timeout.unwrap_or(defaults.step_timeout);
        let options = StepOptions { memory_mib: self.memory, step_timeout, seed: self.seed };
        let format = match self.format {
            FormatName::Human if is_interactive() => {
                return step::step(&program, &options, Screen::new())?.finish();
            }
            FormatName::Human => Format::Human(Style::of(&io::stdout())),
            FormatName::Json => Format::Json,
            FormatName::Html => Format::Html,
        };
        self.print(&program, &options, format)
    }

    fn print(&self, program: &Program, options: &StepOptions, format: Format) -> io::Result<Exit> {
        let report = Report::new(io::stdout(), format, self.max_steps.get());
        let mut report = step::step(program, options, report)?;
        report.finish()?;
        if report.is_cut_short {
            let steps = counted(self.max_steps.get(), "step");
            tell(&format!("note: stopped after {steps}; to see more, raise --max-steps\n"));
        }
        let is_well = !report.has_fault && !report.is_cut_short;
        Ok(if is_well { Exit::SUCCESS } else { Exit::PROGRAM_FAULT })
    }
}

fn is_interactive() -> bool {
    io::stdin().is_terminal()
        && io::stdout().is_terminal()
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}
