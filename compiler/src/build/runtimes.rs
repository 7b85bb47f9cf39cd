//! Finding a runtime. The host's are inside this command, and any others are in a folder.

use std::borrow::Cow;
use std::path::PathBuf;
use std::{env, fs, io};

use super::edition::{self, EDITIONS, Edition};
use crate::target::Target;

static EMBEDDED: [&[u8]; EDITIONS.len()] = include!(concat!(env!("OUT_DIR"), "/runtimes.rs"));

/// An executable that lacks only a program.
pub struct Runtime {
    pub bytes: Cow<'static, [u8]>,
    pub target: Target,
    /// Where it came from, for messages.
    source: String,
}

/// The smallest runtime that has all the primitives with these symbols.
pub fn find<'a>(target: Target, imports: impl Iterator<Item = &'a str>) -> io::Result<Runtime> {
    let rank = imports.map(Edition::first_with).max().unwrap_or(0);
    let is_host = target == Target::default();
    if is_host && !EMBEDDED[rank].is_empty() {
        let source = "the built-in runtime".to_owned();
        return Ok(Runtime { bytes: EMBEDDED[rank].into(), target, source });
    }
    let path = folder().join(target.name()).join(EDITIONS[rank].name);
    let source = path.display().to_string();
    let problem = match fs::read(&path) {
        Ok(bytes) => return Ok(Runtime { bytes: bytes.into(), target, source }),
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            format!("cannot read {source}: {}", error.kind())
        }
        Err(_) if is_host => format!(
            "this htdpc was compiled without its runtime, as by HTDPC_NO_ARCHIVE, and {source} is missing"
        ),
        Err(_) => format!("there is no runtime for {target}: {source} is missing"),
    };
    Err(advise(&problem, target))
}

/// `HTDPC_RUNTIMES`, or else `lib/htdpc` beside the folder that holds the command.
fn folder() -> PathBuf {
    env::var_os("HTDPC_RUNTIMES").filter(|it| !it.is_empty()).map(PathBuf::from).unwrap_or_else(
        || {
            let command = env::current_exe().unwrap_or_default();
            command.ancestors().nth(2).unwrap_or("..".as_ref()).join("lib").join("htdpc")
        },
    )
}

impl Runtime {
    /// What its placeholder must hold.
    pub fn stamp(&self) -> String {
        edition::stamp(env!("HTDPC_FINGERPRINT"), self.target.name())
    }

    pub fn unusable(&self, cause: &str) -> io::Error {
        advise(&format!("cannot use {}: {cause}", self.source), self.target)
    }
}

fn advise(problem: &str, target: Target) -> io::Error {
    io::Error::other(format!(
        "{problem}\nA release archive has every target's runtimes in lib/htdpc. With htdpc built \
         from source, run `scripts/release.py --runtimes-only {target}` in that source. \
         Set HTDPC_RUNTIMES to the folder that holds {target}"
    ))
}
