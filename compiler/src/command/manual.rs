//! `htdpc completions` and `htdpc man`, both made from the definition of the command line.

use std::io::{self, Write};

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use htdpc_runtime::harness::Exit;

use super::Cli;

/// Print a script that completes htdpc's commands in a shell
#[derive(Args)]
#[command(after_help = "Example:\n  source <(htdpc completions bash)")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn execute(self) -> io::Result<Exit> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "htdpc", &mut script);
        io::stdout().write_all(&script).map(|()| Exit::SUCCESS)
    }
}

/// Print the man page
#[derive(Args)]
#[command(after_help = "Examples:\n  htdpc man | man -l -\n  htdpc man grade > htdpc-grade.1")]
pub struct ManPage {
    /// Print this command's own page
    command: Option<String>,
}

impl ManPage {
    pub fn execute(self) -> io::Result<Exit> {
        let mut htdpc = Cli::command().disable_help_subcommand(true);
        htdpc.build();
        let subject = match &self.command {
            None => &htdpc,
            Some(name) => htdpc
                .find_subcommand(name)
                .ok_or_else(|| io::Error::other(format!("there is no command named {name}")))?,
        };
        Man::new(subject.clone()).render(&mut io::stdout()).map(|()| Exit::SUCCESS)
    }
}
