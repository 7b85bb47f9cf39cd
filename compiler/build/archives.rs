//! Builds the runtime as two static archives: alone, and with images and windows.
//!
//! Stable Cargo cannot depend on a static library, so this runs Cargo again on a small workspace.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use crate::{is_linux, linker, variable};

pub const ARCHIVES: [&str; 2] = ["plain", "graphics"];

const MAIN: &str = r#"
unsafe extern "C" {
    static htdpc_program: htdpc_runtime::harness::executable::Record;
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    unsafe { htdpc_runtime::harness::executable::main(&raw const htdpc_program) }
}
"#;

const PROFILES: &str = r#"
[profile.release]
lto = true
codegen-units = 1
panic = "abort"

[profile.dev]
debug = false
panic = "abort"
"#;

/// Large crates of which little is used. LTO optimises that little, so the rest need not be.
const MOSTLY_UNUSED: [&str; 8] = [
    "moxcms",
    "pxfm",
    "wayland-protocols",
    "wayland-protocols-plasma",
    "wayland-protocols-wlr",
    "x11-dl",
    "x11rb",
    "x11rb-protocol",
];

/// Crates that run seldom or briefly, so that their size matters more than their speed.
const COLD: [&str; 11] = [
    "ab_glyph",
    "annotate-snippets",
    "calloop",
    "libloading",
    "sctk-adwaita",
    "serde_json",
    "smithay-client-toolkit",
    "tiny-skia",
    "wayland-backend",
    "wayland-client",
    "winit",
];

/// `sources` are the folders of the runtime and of the graphics crate.
pub fn build(workspace: &Path, sources: &[String; 2]) -> io::Result<[PathBuf; 2]> {
    write_workspace(workspace, sources)?;
    let folder = run_cargo(workspace)?;
    Ok(ARCHIVES.map(|name| folder.join(format!("lib{name}.a"))))
}

/// Copies an archive, less what no linker needs.
pub fn copy(archive: &Path, copy: &Path) -> io::Result<()> {
    fs::copy(archive, copy)?;
    let strip = Command::new(linker()).arg("-print-prog-name=strip").output()?.stdout;
    // Nothing unwinds, so these tables serve only a debug build's backtraces. MinGW's linker would
    // keep every function that they mention.
    let tables = if is_linux() { &["-R.eh_frame"][..] } else { &["-R.pdata*", "-R.xdata*"] };
    // This only makes the archive smaller, so it does not matter if `strip` is missing.
    let _ = Command::new(String::from_utf8_lossy(&strip).trim())
        .args(["-S", "-R", ".llvmbc", "-R", ".llvmcmd"])
        .args(if variable("PROFILE") == "release" { tables } else { &[] })
        .arg(copy)
        .output();
    Ok(())
}

fn write_workspace(root: &Path, [runtime, graphics]: &[String; 2]) -> io::Result<()> {
    let patch = format!("htdpc-runtime = {{ path = {runtime:?} }}\n");
    let runtime = format!("htdpc-runtime = {{ path = {runtime:?}, features = [\"lean\"] }}\n");
    let graphics = format!("htdpc-graphics = {{ path = {graphics:?} }}\n");
    let both = format!("{runtime}{graphics}");
    for (name, dependencies, imports) in
        [("plain", &runtime, ""), ("graphics", &both, "use htdpc_graphics as _;")]
    {
        let package = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n");
        let library = "[lib]\npath = \"lib.rs\"\ncrate-type = [\"staticlib\"]\n";
        update(
            &root.join(name).join("Cargo.toml"),
            &format!("{package}{library}[dependencies]\n{dependencies}"),
        )?;
        update(&root.join(name).join("lib.rs"), &format!("{imports}{MAIN}"))?;
    }
    let optimise = |name, level| format!("[profile.release.package.{name}]\nopt-level = {level}\n");
    let profiles = PROFILES.to_owned()
        + &MOSTLY_UNUSED.map(|name| optimise(name, "0")).concat()
        + &COLD.map(|name| optimise(name, "'s'")).concat();
    // In a published package, the graphics crate names the runtime by version alone.
    let manifest = format!(
        "[workspace]\nmembers = {ARCHIVES:?}\nresolver = \"3\"\n[patch.crates-io]\n{patch}{profiles}"
    );
    update(&root.join("Cargo.toml"), &manifest)?;
    let package = PathBuf::from(variable("CARGO_MANIFEST_DIR"));
    if let Some(lock) =
        package.ancestors().map(|folder| folder.join("Cargo.lock")).find(|lock| lock.exists())
    {
        fs::write(root.join("Cargo.lock"), fs::read(lock)?)?;
    }
    Ok(())
}

/// Leaves an unchanged file alone, so that Cargo does not rebuild from it.
fn update(path: &Path, text: &str) -> io::Result<()> {
    if fs::read_to_string(path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    path.parent().into_iter().try_for_each(fs::create_dir_all)?;
    fs::write(path, text)
}

/// Returns the folder that holds the archives.
fn run_cargo(workspace: &Path) -> io::Result<PathBuf> {
    let (profile, target) = (variable("PROFILE"), variable("TARGET"));
    let cargo = |subcommand: &str| {
        let mut cargo = Command::new(variable("CARGO"));
        cargo.args([subcommand, "--target", &target, "--manifest-path"]);
        cargo.arg(workspace.join("Cargo.toml")).env("CARGO_TARGET_DIR", workspace.join("target"));
        // A build folder that is shared with the outer Cargo would be locked.
        cargo.env("CARGO_BUILD_BUILD_DIR", workspace.join("target"));
        // Flags such as `target-cpu=native` must not reach code that runs on other people's machines.
        cargo.env("CARGO_ENCODED_RUSTFLAGS", "").env_remove("RUSTC_WORKSPACE_WRAPPER");
        if !is_linux() {
            // For MinGW, rustc has no stable way to let the linker drop what an edition leaves unused.
            cargo
                .env("RUSTC_BOOTSTRAP", "1")
                .env("CARGO_ENCODED_RUSTFLAGS", "-Zfunction-sections=yes");
        }
        cargo
    };
    let is_at_hand =
        || cargo("fetch").arg("--offline").output().is_ok_and(|it| it.status.success());
    // Without `--locked`, `cargo install` may have fetched other versions than the lock file's.
    let offline =
        is_at_hand() || fs::remove_file(workspace.join("Cargo.lock")).is_ok() && is_at_hand();
    let options = [(offline, "--offline"), (profile == "release", "--release")];
    let options = options.into_iter().filter_map(|(wanted, option)| wanted.then_some(option));
    if !cargo("build").args(options).status()?.success() {
        return Err(io::Error::other("the runtime's archives did not build"));
    }
    Ok(workspace.join("target").join(target).join(profile))
}
