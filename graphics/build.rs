//! Tells the compiler's build script where this crate's source is, so that it can build the
//! archive that executables link against.

use std::env::{self, VarError};

fn main() -> Result<(), VarError> {
    println!("cargo::metadata=source={}", env::var("CARGO_MANIFEST_DIR")?);
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
