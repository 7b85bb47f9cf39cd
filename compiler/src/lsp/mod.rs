//! The language server.
//!
//! ```text
//! editor ⇄ server ─ workspace ─ analysis ─ names, outline
//!            │ └ features: each a function from an analysis to an answer
//!            └ live ⇄ a checker process, for each run of a file's checks
//! ```
//!
//! One thread owns all the state, and takes its events from one queue. An edit only discards what
//! it makes stale, and a file is expanded afresh, whole, when the queue is empty or a request needs
//! it. So there is no cache to go wrong, and a burst of edits costs one expansion. Of a program, only
//! its macros run in this process, within the front end's limits.

mod analysis;
mod features;
mod live;
mod names;
mod outline;
mod protocol;
mod scope;
mod server;
mod text;
mod uri;
mod workspace;

use std::io::{self, BufRead, Write};

pub use live::{Checker, run_checks};
pub use server::Ending;

use crate::{LoadOptions, deep_stack};

#[derive(Clone, Debug)]
pub struct ServerOptions {
    pub load: LoadOptions,
    /// Whether a file's checks run after each edit, until the editor's settings say otherwise.
    pub live_checks: bool,
    pub checker: Checker,
}

/// Serves one editor until it says to exit or closes `input`.
///
/// # Errors
/// `output` cannot be written to.
pub fn serve(
    options: ServerOptions,
    input: impl BufRead + Send + 'static,
    mut output: impl Write + Send,
) -> io::Result<Ending> {
    deep_stack::enter(|| server::serve(options, input, &mut output))?
}
