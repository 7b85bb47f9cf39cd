//! `htdpc fmt`.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use htdpc_front::source::Source;
use htdpc_runtime::data::diagnostic::{Diagnostic, Renderer};
use htdpc_runtime::data::tables::Table;
use htdpc_runtime::data::terminal::{Style, printable_line};
use htdpc_runtime::harness::report::publish;
use htdpc_runtime::harness::{Exit, tell};

use crate::files::{self, output};
use crate::format::format;

/// Indent files in place, as DrRacket does
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Fmt {
    /// Files, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Write nothing, and exit with 1 if a file would change
    #[arg(long)]
    check: bool,
}

const EXAMPLES: &str = "\
Examples:
  htdpc fmt examples/library.rkt
  htdpc fmt --check examples";

impl Fmt {
    pub fn execute(self) -> io::Result<Exit> {
        let found = files::find(&self.paths, files::has_source_extension)?;
        if found.is_empty() {
            return Err(files::nothing_found(&self.paths));
        }
        let exits = found.iter().map(|path| Exit::from_outcome(self.indent(path)));
        Ok(exits.fold(Exit::SUCCESS, Exit::max))
    }

    fn indent(&self, path: &Path) -> io::Result<Exit> {
        let name = printable_line(&path.to_string_lossy()).to_string();
        let bytes = files::read(path).map_err(|error| files::unreadable(path, error))?;
        match format(&bytes) {
            Ok(indented) if indented == bytes => Ok(Exit::SUCCESS),
            Ok(_) if self.check => {
                // The verdict stands even if nobody is reading.
                let told = publish(&format!("Would indent {name}\n")).map(|()| Exit::SUCCESS);
                Ok(Exit::from_outcome(told).max(Exit::PROGRAM_FAULT))
            }
            Ok(indented) => {
                // Through a link, it is the file itself that has to be replaced at one stroke.
                output::write(&path.canonicalize()?, indented)?;
                publish(&format!("Indented {name}\n")).map(|()| Exit::SUCCESS)
            }
            Err(reason) => {
                tell(&explain(&name, &bytes, reason));
                Ok(Exit::PROGRAM_FAULT)
            }
        }
    }
}

fn explain(name: &str, bytes: &[u8], mut reason: Diagnostic) -> String {
    reason.message += &format!(", so {name} is left as it is");
    let texts = Table::from_iter(Source::decode(name, bytes).map(|source| source.file));
    Renderer::new(&texts, Style::of(&io::stderr())).error(&reason) + "\n"
}
