//! The command line. It reads arguments, calls the library, and prints. No other module uses a terminal.

mod batch;
mod bench;
mod build;
mod check;
mod compile;
mod convert;
mod coverage;
mod doc;
mod fmt;
mod grade;
mod lsp;
mod manual;
mod options;
mod repl;
mod run;
mod step;
mod surroundings;
mod test;
mod watch;

use std::ffi::OsString;
use std::io;
use std::path::Path;

use clap::{Parser, Subcommand};
use htdpc_runtime::harness::{self, Exit};
use htdpc_runtime::platform;

use crate::{deep_stack, files};

/// Compiles, runs and tests programs in the teaching languages of How to Design Programs.
#[derive(Parser)]
#[command(name = "htdpc", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  htdpc run examples/library.rkt           Run a program and its checks
  htdpc examples/library.rkt               The same
  htdpc build examples/bricks.rkt          Make an executable
  htdpc test examples/grading/submissions  Test every program in a folder
  htdpc help grade                         See how to mark a class's work

Exit codes:
  0  All is well
  1  The program is at fault: an error, a limit or a failed check
  2  The call or the machine is at fault";

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Build(build::Build),
    Test(test::Test),
    Check(check::Check),
    Grade(grade::Grade),
    Bench(bench::Bench),
    Repl(repl::Repl),
    Step(step::Step),
    Doc(doc::Doc),
    Convert(convert::Convert),
    Fmt(fmt::Fmt),
    Lsp(lsp::Lsp),
    Completions(manual::Completions),
    Man(manual::ManPage),
}

impl Command {
    fn execute(self) -> io::Result<Exit> {
        match self {
            Command::Run(command) => command.execute(),
            Command::Build(command) => command.execute(),
            Command::Test(command) => command.execute(),
            Command::Check(command) => command.execute(),
            Command::Grade(command) => command.execute(),
            Command::Bench(command) => command.execute(),
            Command::Repl(command) => command.execute(),
            Command::Step(command) => command.execute(),
            Command::Doc(command) => command.execute(),
            Command::Convert(command) => command.execute(),
            Command::Fmt(command) => command.execute(),
            Command::Lsp(command) => command.execute(),
            Command::Completions(command) => command.execute(),
            Command::Man(command) => command.execute(),
        }
    }
}

/// The process's arguments, with `run` before a file that stands where the command belongs.
/// The shells of Windows leave `*.rkt` for a program to expand.
fn arguments() -> Vec<OsString> {
    let is_command = |word: &str| word == "help" || Command::has_subcommand(word);
    let is_file = |path: &Path| files::has_source_extension(path) || path.is_file();
    let mut arguments = Vec::from_iter(wild::args_os());
    if arguments
        .get(1)
        .is_some_and(|it| !it.to_str().is_some_and(is_command) && is_file(it.as_ref()))
    {
        arguments.insert(1, "run".into());
    }
    arguments
}

pub fn main() -> Exit {
    harness::report_panics();
    let command = match Cli::try_parse_from(arguments()) {
        Ok(cli) => cli.command,
        Err(usage) if usage.use_stderr() => usage.exit(),
        Err(help) => return Exit::from_outcome(help.print().map(|()| Exit::SUCCESS)),
    };
    let outcome = deep_stack::spawn(|| command.execute(), platform::leave_ctrl_c_to_other_threads);
    Exit::from_outcome(outcome.flatten())
}
