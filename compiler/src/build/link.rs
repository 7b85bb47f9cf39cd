//! Linking an object with the runtime's archive, which this command carries inside itself.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, io};

use crate::target::Target;

static PLAIN: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/libplain.a"));
static WITH_GRAPHICS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/libgraphics.a"));

/// An executable that is not position-independent has nothing to relocate when it starts.
const OPTIONS: [&str; 4] = [
    "-no-pie",
    "-static-libgcc",
    "-Wl,--gc-sections,--as-needed,--strip-debug",
    "-Wl,-z,noexecstack",
];
const LIBRARIES: [&str; 4] = ["-lm", "-lpthread", "-ldl", "-lrt"];

/// A static library that the build script made. It defines `main`.
pub fn archive(target: Target, has_graphics: bool) -> io::Result<&'static [u8]> {
    let reason = if target.is_windows() || target != Target::default() {
        format!(
            "`--linker cc` needs a Linux host, and links only for it; leave it out for {target}"
        )
    } else if PLAIN.is_empty() {
        "this htdpc was compiled with HTDPC_NO_ARCHIVE, so it cannot link executables".to_owned()
    } else {
        return Ok(if has_graphics { WITH_GRAPHICS } else { PLAIN });
    };
    Err(io::Error::other(reason))
}

pub fn link(object: &[u8], archive: &[u8], output: &Path) -> io::Result<()> {
    let scratch = tempfile::tempdir()?;
    let inputs = [("program.o", object), ("runtime.a", archive)]
        .map(|(name, bytes)| (scratch.path().join(name), bytes));
    // As for `make`, the variable may hold arguments too.
    let chosen = env::var("CC").unwrap_or_default();
    let mut words = chosen.split_whitespace();
    let linker = words.next().unwrap_or("cc");
    let mut command = Command::new(linker);
    command.args(words);
    for (path, bytes) in &inputs {
        fs::write(path, bytes)?;
        command.arg(path);
    }
    command.args(OPTIONS).args(LIBRARIES).arg("-o").arg(output).stdin(Stdio::null());
    let finished = command.output().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            io::Error::other(format!("the linker `{linker}` was not found. {ADVICE}"))
        }
        _ => io::Error::other(format!("the linker `{linker}` did not start: {error}")),
    })?;
    if finished.status.success() {
        return Ok(());
    }
    let complaint = String::from_utf8_lossy(&finished.stderr);
    let first_lines: Vec<&str> = complaint.lines().take(10).collect();
    Err(io::Error::other(format!(
        "the linker `{linker}` failed:\n{}\n{ADVICE}",
        first_lines.join("\n")
    )))
}

const ADVICE: &str = "`--linker cc` needs a C compiler and the C library's development files: \
    on Debian or Ubuntu, `sudo apt install gcc libc6-dev`; on Fedora, `sudo dnf install gcc`. \
    Without that option, `htdpc build` needs neither";
