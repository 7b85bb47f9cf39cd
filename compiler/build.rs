//! Builds the two static archives that executables link against: the runtime alone, and the runtime
//! with images and windows. The command embeds both, so it needs no Rust toolchain once installed.
//!
//! Stable Cargo cannot depend on a static library, so this runs Cargo again on a small workspace.
//! Setting `HTDPC_NO_ARCHIVE` skips that, for quick work on anything but `htdpc build`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const ARCHIVES: [&str; 2] = ["plain", "graphics"];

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

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=HTDPC_NO_ARCHIVE");
    let out = PathBuf::from(variable("OUT_DIR"));
    let is_lint =
        env::var("RUSTC_WORKSPACE_WRAPPER").is_ok_and(|wrapper| wrapper.contains("clippy"));
    if is_lint || env::var_os("HTDPC_NO_ARCHIVE").is_some() {
        return ARCHIVES
            .iter()
            .try_for_each(|name| fs::write(out.join(format!("lib{name}.a")), []));
    }
    let workspace = out.join("archives");
    write_workspace(&workspace)?;
    let built = build(&workspace)?;
    for name in ARCHIVES.map(|name| format!("lib{name}.a")) {
        fs::copy(built.join(&name), out.join(&name))?;
        // This only makes the archive smaller, so it does not matter if `strip` is missing.
        let _ = Command::new("strip")
            .args(["-S", "-R", ".llvmbc", "-R", ".llvmcmd"])
            .arg(out.join(name))
            .output();
    }
    Ok(())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"))
}

fn write_workspace(root: &Path) -> io::Result<()> {
    let [runtime, graphics] = ["runtime", "graphics"].map(|name| {
        let source = variable(&format!("DEP_HTDPC_{}_SOURCE", name.to_uppercase()));
        println!("cargo::rerun-if-changed={source}");
        format!("htdpc-{name} = {{ path = {source:?} }}\n")
    });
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
    let unoptimised =
        MOSTLY_UNUSED.map(|name| format!("[profile.release.package.{name}]\nopt-level = 0\n"));
    let profiles = PROFILES.to_owned() + &unoptimised.concat();
    // In a published package, the graphics crate names the runtime by version alone.
    let manifest = format!(
        "[workspace]\nmembers = {ARCHIVES:?}\nresolver = \"3\"\n[patch.crates-io]\n{runtime}{profiles}"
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
fn build(workspace: &Path) -> io::Result<PathBuf> {
    let (profile, target) = (variable("PROFILE"), variable("TARGET"));
    let cargo = |subcommand: &str| {
        let mut cargo = Command::new(variable("CARGO"));
        cargo.args([subcommand, "--target", &target, "--manifest-path"]);
        cargo.arg(workspace.join("Cargo.toml")).env("CARGO_TARGET_DIR", workspace.join("target"));
        // A build folder that is shared with the outer Cargo would be locked.
        cargo.env("CARGO_BUILD_BUILD_DIR", workspace.join("target"));
        // Flags such as `target-cpu=native` must not reach code that runs on other people's machines.
        cargo.env("CARGO_ENCODED_RUSTFLAGS", "").env_remove("RUSTC_WORKSPACE_WRAPPER");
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
