//! Links each edition of the runtime into an executable that lacks only a program.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io, thread};

use crate::edition::{EDITIONS, Edition, Needs};
use crate::{is_linux, linker, variable};

const OPTIONS: &str = "-static-libgcc -Wl,--gc-sections,--strip-debug";

/// An executable that is not position-independent has nothing to relocate when it starts. A build
/// id would be the same for every program, and `perf` would take one for another.
const LINUX: &str =
    "-no-pie -Wl,--as-needed,--build-id=none,-z,noexecstack -lm -lrt -lpthread -ldl";

/// The C library has each of its mathematical tables several times over, and LLD can keep one.
const LLD: [&str; 2] = ["-fuse-ld=lld", "-Wl,-O2,--icf=all,--ignore-data-address-equality"];

const WINDOWS: &str = "-Wl,--no-insert-timestamp -ladvapi32 -lbcrypt -lcomctl32 -ldbghelp -ldwmapi \
    -lgdi32 -limm32 -lkernel32 -lntdll -lole32 -lpsapi -lshell32 -luser32 -luserenv -luxtheme \
    -lwinmm -lws2_32";

pub fn link_all(
    [plain, graphics]: &[PathBuf; 2],
    stamp: &str,
    scratch: &Path,
    folder: &Path,
) -> io::Result<()> {
    let placeholder = compile_placeholder(stamp, scratch)?;
    let primitives = primitives_in(&fs::read(graphics)?)
        .ok_or_else(|| io::Error::other("the runtime's archive has no index"))?;
    let can_be_static = is_linux() && has_static_c_library()?;
    let lld = if is_linux() { find_lld()? } else { None };
    let link = |(rank, edition): (usize, &Edition)| {
        let kept = primitives.iter().filter(|symbol| Edition::first_with(symbol) <= rank);
        let roots = scratch.join(format!("{}.roots", edition.name));
        fs::write(&roots, kept.map(|symbol| format!("-u {symbol}\n")).collect::<String>())?;
        // A window needs the display's own libraries, which a static executable cannot load.
        let is_static = can_be_static && edition.needs != Needs::Display;
        let mut command = Command::new(if is_static { static_linker() } else { linker() });
        command.arg(format!("-Wl,@{}", roots.display())).arg(&placeholder);
        command.arg(if edition.needs == Needs::Nothing { plain } else { graphics });
        command.args(OPTIONS.split(' ')).args(if is_linux() { LINUX } else { WINDOWS }.split(' '));
        command.args(lld.iter().flatten());
        command.args(is_static.then_some("-static"));
        // MinGW would add an extension to a name that had none.
        let linked = scratch.join(format!("{}.exe", edition.name));
        run(command.arg("-o").arg(&linked))?;
        fs::write(folder.join(edition.name), fs::read(&linked)?)?;
        fs::remove_file(linked)
    };
    thread::scope(|scope| {
        let links: Vec<_> =
            EDITIONS.iter().enumerate().map(|job| scope.spawn(move || link(job))).collect();
        links.into_iter().try_for_each(|link| link.join().expect("linking does not panic"))
    })
}

/// An object that holds the stamp where a program's record will go.
fn compile_placeholder(stamp: &str, scratch: &Path) -> io::Result<PathBuf> {
    let (source, object) = (scratch.join("placeholder.rs"), scratch.join("placeholder.o"));
    let text = format!(
        "#![no_std]
        #[repr(align(8))] pub struct Aligned(pub [u8; {}]);
        #[no_mangle] pub static htdpc_program: Aligned = Aligned(*b{stamp:?});",
        stamp.len()
    );
    fs::write(&source, text)?;
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.args(["--crate-type=lib", "--emit=obj", "--target", &variable("TARGET")]);
    run(rustc.arg(source).arg("-o").arg(&object)).map(|()| object)
}

/// An archive's first member is its index: a count, that many offsets, and that many names.
fn primitives_in(archive: &[u8]) -> Option<Vec<String>> {
    const HEADERS: usize = 8 + 60;
    let (count, rest) = archive.get(HEADERS..)?.split_first_chunk()?;
    let count = u32::from_be_bytes(*count) as usize;
    let names = rest.get(4 * count..)?.split(|&byte| byte == 0).take(count);
    let names = names.filter_map(|name| str::from_utf8(name).ok());
    let is_primitive = |name: &&str| name.starts_with("htdpc_") && name.contains("::");
    Some(names.filter(is_primitive).map(str::to_owned).collect())
}

/// The options for using the LLD that comes with Rust, if it is there and works.
fn find_lld() -> io::Result<Option<Vec<String>>> {
    let sysroot = Command::new(variable("RUSTC")).arg("--print=sysroot").output()?.stdout;
    let sysroot = String::from_utf8_lossy(&sysroot);
    let folder = format!("-B{}/lib/rustlib/{}/bin/gcc-ld", sysroot.trim(), variable("HOST"));
    let options = Vec::from_iter([folder].into_iter().chain(LLD.map(str::to_owned)));
    let trial = Command::new(linker()).args(&options).arg("-Wl,--version").output()?;
    Ok(trial.status.success().then_some(options))
}

/// A release links against an old C library so as to run anywhere. A static executable does that
/// anyway, and is smaller with a newer one.
fn static_linker() -> String {
    env::var("HTDPC_STATIC_LINKER").unwrap_or_else(|_| linker())
}

fn has_static_c_library() -> io::Result<bool> {
    let answer = Command::new(static_linker()).arg("-print-file-name=libc.a").output()?.stdout;
    let is_found = answer.starts_with(b"/");
    if !is_found {
        println!("cargo::warning=there is no libc.a, so executables will need the C library");
    }
    Ok(is_found)
}

fn run(command: &mut Command) -> io::Result<()> {
    if command.stdin(Stdio::null()).status()?.success() {
        return Ok(());
    }
    Err(io::Error::other(format!("{command:?} failed")))
}
