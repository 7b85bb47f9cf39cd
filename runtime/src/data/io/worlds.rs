//! How a run treats world programs. The worlds themselves are in the graphics crate.

use std::any::Any;
use std::net::IpAddr;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Default)]
pub struct WorldOptions {
    pub audience: Audience,
    /// The text of the events to play.
    pub script: Option<String>,
    /// Where the first world's animation goes.
    pub record: Option<PathBuf>,
    /// Where a universe listens, if not on loopback.
    pub listen: Option<IpAddr>,
}

/// Who is there to see a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Audience {
    /// A person, who gets windows.
    Desktop,
    /// A person who has asked for no windows.
    Terminal,
    /// Nobody. Everything has to end by itself.
    #[default]
    Tester,
}

#[derive(Default)]
pub struct Worlds {
    pub options: WorldOptions,
    /// The windows and connections of the worlds that are running.
    pub stage: Option<Box<dyn Any>>,
    /// How many stages have been cleared.
    pub stage_number: usize,
}

impl Worlds {
    /// Closes whatever an error has left open.
    pub fn clear_stage(&mut self) {
        self.stage = None;
        self.stage_number += 1;
    }
}

pub fn read_script(path: &Path) -> Result<String, String> {
    std::fs::read_to_string(path)
        .map_err(|error| format!("cannot read {}: {error}", path.display()))
}

/// Insists on the extension, so that a slip on the command line cannot overwrite a program.
pub fn parse_recording_path(path: &str) -> Result<PathBuf, String> {
    let is_gif = Path::new(path).extension().is_some_and(|it| it.eq_ignore_ascii_case("gif"));
    if is_gif { Ok(path.into()) } else { Err("expected a name that ends in .gif".to_owned()) }
}
