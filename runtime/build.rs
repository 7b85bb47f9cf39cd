//! Refuses a platform that the runtime's assembly is not for. Tells the compiler's build script where
//! this crate's source is, so that it can build the archive that executables link against.

use std::env::{self, VarError};

const PLATFORMS: &[&str] = &["x86_64-linux", "aarch64-linux", "x86_64-windows"];

fn main() -> Result<(), VarError> {
    let target = env::var("TARGET")?;
    let platform = [env::var("CARGO_CFG_TARGET_ARCH")?, env::var("CARGO_CFG_TARGET_OS")?].join("-");
    if !PLATFORMS.contains(&&*platform) {
        println!("cargo::error=htdpc supports {}, and not {target}", PLATFORMS.join(", "));
    }
    println!("cargo::metadata=source={}", env::var("CARGO_MANIFEST_DIR")?);
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
