//! Linking an object with the runtime, which this command carries inside itself.

use std::fs;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

/// A static library that the build script made. It defines `main`.
#[derive(Clone, Copy)]
pub struct Archive(&'static [u8]);

pub const PLAIN: Archive = Archive(include_bytes!(concat!(env!("OUT_DIR"), "/libplain.a")));
pub const WITH_GRAPHICS: Archive =
    Archive(include_bytes!(concat!(env!("OUT_DIR"), "/libgraphics.a")));

/// An executable that is not position-independent has nothing to relocate when it starts.
const OPTIONS: [&str; 4] = [
    "-no-pie",
    "-static-libgcc",
    "-Wl,--gc-sections,--as-needed,--strip-debug",
    "-Wl,-z,noexecstack",
];
const LIBRARIES: [&str; 4] = ["-lm", "-lpthread", "-ldl", "-lrt"];

pub fn link(object: &[u8], archive: Archive, output: &Path) -> io::Result<()> {
    if archive.0.is_empty() {
        let reason = "this htdpc was compiled with HTDPC_NO_ARCHIVE, so it cannot make executables";
        return Err(io::Error::other(reason));
    }
    let scratch = tempfile::tempdir()?;
    let inputs = [("program.o", object), ("runtime.a", archive.0)]
        .map(|(name, bytes)| (scratch.path().join(name), bytes));
    let mut command = Command::new("cc");
    for (path, bytes) in &inputs {
        fs::write(path, bytes)?;
        command.arg(path);
    }
    command.args(OPTIONS).args(LIBRARIES).arg("-o").arg(output).stdin(Stdio::null());
    let finished = command.output().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            io::Error::other(format!("the linker `cc` was not found. {ADVICE}"))
        }
        _ => io::Error::other(format!("the linker `cc` did not start: {error}")),
    })?;
    if finished.status.success() {
        return Ok(());
    }
    let complaint = String::from_utf8_lossy(&finished.stderr);
    let first_lines: Vec<&str> = complaint.lines().take(10).collect();
    Err(io::Error::other(format!("the linker `cc` failed:\n{}\n{ADVICE}", first_lines.join("\n"))))
}

const ADVICE: &str = "Making an executable needs a C compiler and the C library's development files: \
    on Debian or Ubuntu, `sudo apt install gcc libc6-dev`; on Fedora, `sudo dnf install gcc`. \
    `htdpc run` and `htdpc test` need neither";
