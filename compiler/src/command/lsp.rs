//! `htdpc lsp`.

use std::io::{self, BufReader};
use std::{env, panic};

use clap::Args;
use htdpc_runtime::harness::{Exit, tell};

use super::options::SourceOptions;
use crate::lsp::{self, Checker, Ending, ServerOptions};

/// Serve an editor: errors, live checks, definitions, renaming, completion and indentation
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Lsp {
    /// Do not run a file's checks after each edit
    #[arg(long)]
    no_live_checks: bool,

    /// Accepted because many editors pass it; there is no other transport
    #[arg(long)]
    stdio: bool,

    /// Be the process in which a server runs one file's checks
    #[arg(long, hide = true)]
    checker: bool,

    #[command(flatten)]
    source: SourceOptions,
}

const EXAMPLES: &str = "\
An editor starts this command, and speaks the Language Server Protocol on its standard streams.

Examples:
  htdpc lsp
  htdpc lsp --language bsl --no-live-checks";

impl Lsp {
    pub fn execute(self) -> io::Result<Exit> {
        if self.checker {
            // SAFETY: the command's only other thread is the main one, which waits for this one.
            #[expect(unsafe_code)]
            unsafe { lsp::run_checks(io::stdin(), io::stdout()) }?;
            return Ok(Exit::SUCCESS);
        }
        // A bug should cost one answer, and not the server.
        panic::set_hook(Box::new(|panic| tell(&format!("internal error: {panic}\n"))));
        let options = ServerOptions {
            load: self.source.for_loading(),
            live_checks: !self.no_live_checks,
            checker: Checker { program: env::current_exe()?, arguments: &["lsp", "--checker"] },
        };
        Ok(match lsp::serve(options, BufReader::new(io::stdin()), io::stdout())? {
            Ending::Orderly => Exit::SUCCESS,
            Ending::Abrupt => Exit::PROGRAM_FAULT,
        })
    }
}
