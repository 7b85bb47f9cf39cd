//! `htdpc doc`.

use std::io;

use clap::Args;
use htdpc_runtime::harness::Exit;
use htdpc_runtime::harness::report::publish;

use crate::reference;

/// Describe a built-in function, form or constant
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Doc {
    /// A name, or a library such as 2htdp/image
    #[arg(allow_hyphen_values = true)]
    name: String,
}

const EXAMPLES: &str = "\
Examples:
  htdpc doc foldr
  htdpc doc 'string->list'
  htdpc doc 2htdp/image";

impl Doc {
    pub fn execute(self) -> io::Result<Exit> {
        let name = &self.name;
        let text = reference::look_up(name).ok_or_else(|| {
            let similar = match reference::similar_names(name).join(", ") {
                names if names.is_empty() => names,
                names => format!("; did you mean {names}?"),
            };
            io::Error::other(format!("nothing built in is named {name}{similar}"))
        })?;
        publish(&text).map(|()| Exit::SUCCESS)
    }
}
