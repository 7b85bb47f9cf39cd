//! Refuses a platform that the runtime's assembly is not for. Tells the compiler's build script where
//! this crate's source is, so that it can build the archive that executables link against.

use std::env::{self, VarError};

fn main() -> Result<(), VarError> {
    let target = env::var("TARGET")?;
    if !target.starts_with("x86_64-")
        || !["linux", "windows"].contains(&&*env::var("CARGO_CFG_TARGET_OS")?)
    {
        println!("cargo::error=htdpc supports only Linux and Windows on x86-64, not {target}");
    }
    println!("cargo::metadata=source={}", env::var("CARGO_MANIFEST_DIR")?);
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
