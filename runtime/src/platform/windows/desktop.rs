//! Where a user's things are.

use std::env;
use std::path::PathBuf;

/// The program that opens a file as a click would.
pub const OPENER: &str = "explorer";

/// The user's fonts, and then the system's.
pub fn font_folders() -> Vec<PathBuf> {
    let own = state_folder().map(|local| local.join(r"Microsoft\Windows\Fonts"));
    let system = env::var_os("SystemRoot").map(|root| PathBuf::from(root).join("Fonts"));
    own.into_iter().chain(system).collect()
}

/// Where programs keep their histories.
pub fn state_folder() -> Option<PathBuf> {
    env::var_os("LOCALAPPDATA").map(PathBuf::from)
}
