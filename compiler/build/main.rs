//! Makes what `htdpc build` starts from: the runtime's static archives, and the runtimes that are
//! linked from them. The command embeds both, so it needs no other program once installed.
//!
//! Setting `HTDPC_NO_ARCHIVE` leaves them empty, for quick work on anything but `htdpc build`.

mod archives;
#[path = "../src/build/edition.rs"]
mod edition;
mod runtimes;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use archives::ARCHIVES;
use edition::EDITIONS;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=HTDPC_NO_ARCHIVE");
    println!("cargo::rerun-if-env-changed=HTDPC_STATIC_LINKER");
    let out = PathBuf::from(variable("OUT_DIR"));
    let sources = ["RUNTIME", "GRAPHICS"].map(|name| variable(&format!("DEP_HTDPC_{name}_SOURCE")));
    let mut fingerprint = FNV_BASIS;
    for source in &sources {
        println!("cargo::rerun-if-changed={source}");
        digest(&Path::new(source).join("src"), &mut fingerprint)?;
    }
    let fingerprint = format!("{fingerprint:016x}");
    let target = ["ARCH", "OS"].map(|part| variable(&format!("CARGO_CFG_TARGET_{part}"))).join("-");
    println!("cargo::rustc-env=HTDPC_FINGERPRINT={fingerprint}");
    println!("cargo::rustc-env=HTDPC_HOST={target}");

    let runtimes = out.join("runtimes");
    fs::create_dir_all(&runtimes)?;
    let embedded = EDITIONS.map(|edition| runtimes.join(edition.name));
    let includes = embedded.each_ref().map(|path| format!("include_bytes!({path:?})"));
    fs::write(out.join("runtimes.rs"), format!("[{}]", includes.join(", ")))?;
    let copies = ARCHIVES.map(|name| out.join(format!("lib{name}.a")));
    embedded.iter().chain(&copies).try_for_each(|path| fs::write(path, []))?;

    let is_lint =
        env::var("RUSTC_WORKSPACE_WRAPPER").is_ok_and(|wrapper| wrapper.contains("clippy"));
    if is_lint || env::var_os("HTDPC_NO_ARCHIVE").is_some() {
        return Ok(());
    }
    if variable("CARGO_CFG_TARGET_ENV") == "msvc" {
        println!("cargo::warning=runtimes are linked only with Rust's GNU toolchain");
        return Ok(());
    }
    let workspace = out.join("archives");
    let built = archives::build(&workspace, &sources)?;
    // Only `--linker cc` needs the command to carry them.
    let archives = if is_linux() {
        copies
    } else {
        ARCHIVES.map(|name| workspace.join(format!("lib{name}.a")))
    };
    built.iter().zip(&archives).try_for_each(|(from, to)| archives::copy(from, to))?;
    runtimes::link_all(&archives, &edition::stamp(&fingerprint, &target), &workspace, &runtimes)
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"))
}

fn is_linux() -> bool {
    variable("CARGO_CFG_TARGET_OS") == "linux"
}

/// The C compiler that rustc itself links with.
fn linker() -> String {
    let usual = if is_linux() { "cc" } else { "x86_64-w64-mingw32-gcc" };
    env::var("RUSTC_LINKER").unwrap_or_else(|_| usual.to_owned())
}

const FNV_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x100_0000_01b3;

/// Hashes the Rust source under `path`, alike on every system and whatever its line endings.
fn digest(path: &Path, hash: &mut u64) -> io::Result<()> {
    if path.is_dir() {
        let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
        let mut entries = entries.collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        return entries.iter().try_for_each(|entry| digest(entry, hash));
    }
    if path.extension().is_some_and(|extension| extension == "rs") {
        for byte in fs::read(path)?.into_iter().filter(|&byte| byte != b'\r') {
            *hash = (*hash ^ u64::from(byte)).wrapping_mul(FNV_PRIME);
        }
    }
    Ok(())
}
