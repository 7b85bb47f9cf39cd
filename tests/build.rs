//! `htdpc build`, and the executables that it makes.

use std::fs;

use htdpc::Target;
use object::{Architecture, BinaryFormat, Object, ObjectSymbol};

use crate::support::{Folder, HTDPC, finish, repository, statuses};

const SQUARES: &str = "#lang htdp/isl+\n(map sqr (list 1 2 3))\n(check-expect (sqr 2) 5)\n";

const PICTURE: &str =
    "#lang htdp/bsl\n(require 2htdp/image)\n(image-width (circle 4 'solid 'red))\n";

/// Builds `main` with nothing on the `PATH`, and gives its bytes.
fn build_alone(folder: &Folder) -> Vec<u8> {
    finish(folder.command(HTDPC).env("PATH", "").args(["build", "main.rkt"]), "").exits(0);
    fs::remove_file(folder.path("main.rkt")).unwrap();
    fs::read(folder.path("main")).unwrap()
}

fn function_names(executable: &[u8]) -> Vec<&str> {
    let file = object::File::parse(executable).unwrap();
    file.symbols().map(|symbol| symbol.name().unwrap()).collect()
}

/// Only an optimised build is held to a size.
#[track_caller]
fn assert_small(executable: &[u8], most_kibibytes: usize) {
    let size = executable.len();
    assert!(cfg!(debug_assertions) || size <= most_kibibytes << 10, "it has {size} bytes");
}

#[test]
fn an_executable_without_a_window_needs_no_other_file() {
    let programs = [
        (SQUARES, "(list 1 4 9)\n"),
        ("#lang racket/base\n(read-line (open-input-string \"a\"))", "\"a\"\n"),
        ("#lang racket/base\n(regexp-match #rx\"b+\" \"abbc\")", "'(\"bb\")\n"),
        (PICTURE, "8\n"),
    ];
    for (source, printed) in programs {
        let folder = Folder::with_main(source);
        let executable = build_alone(&folder);
        assert!(object::File::parse(&*executable).unwrap().section_by_name(".interp").is_none());
        let run = finish(folder.command(folder.path("main")).env_clear(), "").exits(0);
        assert_eq!((&*run.stdout, &*run.stderr), (printed, ""));
    }
}

#[test]
fn a_plain_executable_is_small_and_names_its_functions() {
    let source = "#lang htdp/bsl\n(define (wind n) (if (< n 2) (sin n) (+ (wind (- n 1)) (wind (- n 2)))))\n(wind 9)";
    let executable = build_alone(&Folder::with_main(source));
    assert_small(&executable, 2560);
    assert!(function_names(&executable).iter().any(|name| name.starts_with("wind")));
}

#[test]
fn the_c_compiler_links_an_executable_that_needs_only_the_c_library() {
    let folder = Folder::with_main(SQUARES);
    folder.htdpc(&["build", "--linker", "cc", "main.rkt"]).exits(0);
    let run = finish(folder.command(folder.path("main")).env_clear(), "").exits(0);
    assert_eq!((&*run.stdout, &*run.stderr), ("(list 1 4 9)\n", ""));

    let libraries = finish(folder.command("ldd").arg("main"), "").exits(0).stdout;
    let c_library = ["linux-vdso", "libc.", "libm.", "libpthread.", "libdl.", "librt.", "ld-linux"];
    for library in libraries.lines() {
        assert!(c_library.iter().any(|part| library.contains(part)), "it needs {library}");
    }
    let executable = fs::read(folder.path("main")).unwrap();
    assert_small(&executable, 1536);
    let has = |part| function_names(&executable).iter().any(|name| name.contains(part));
    assert!(has("htdpc_runtime") && !has("6Regexp3new"));
}

#[test]
fn an_object_can_be_had_for_every_target() {
    let folder = Folder::with_main(SQUARES);
    for (target, format, architecture) in [
        ("x86_64-linux", BinaryFormat::Elf, Architecture::X86_64),
        ("aarch64-linux", BinaryFormat::Elf, Architecture::Aarch64),
        ("x86_64-windows", BinaryFormat::Coff, Architecture::X86_64),
    ] {
        folder.htdpc(&["build", "--emit", "object", "--target", target, "main.rkt"]).exits(0);
        let bytes = fs::read(folder.path("main.o")).unwrap();
        let file = object::File::parse(&*bytes).unwrap();
        assert_eq!((file.format(), file.architecture()), (format, architecture));
    }
}

/// Cranelift has operations that only some of its back ends can compile.
#[test]
fn the_benchmarks_compile_for_aarch64() {
    let entries = fs::read_dir(repository("examples/benchmarks")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let folder = Folder::empty();
    for path in paths.filter(|path| path.extension().is_some_and(|it| it == "rkt")) {
        let file = path.to_str().unwrap();
        folder.htdpc(&["build", "--emit", "object", "--target", "aarch64-linux", file]).exits(0);
    }
}

#[test]
fn a_missing_or_unsuitable_runtime_is_explained() {
    let folder = Folder::with_main(SQUARES);
    let other =
        if Target::default() == Target::Aarch64Linux { "x86_64-linux" } else { "aarch64-linux" };
    let complaint = |options: &[&str]| {
        let mut command = folder.command(HTDPC);
        command.env("HTDPC_RUNTIMES", "lib").args(["build", "main.rkt", "--target", other]);
        finish(command.args(options), "").exits(2).stderr
    };
    assert!(complaint(&[]).contains(&format!("--runtimes-only {other}")));
    assert!(complaint(&["--linker", "cc"]).contains("links only for it"));
    let elf = build_alone(&Folder::with_main(SQUARES));
    for bytes in [&b"text"[..], &elf[..4096], &elf] {
        folder.write(&format!("lib/{other}/small"), bytes);
        assert!(complaint(&[]).contains(&format!("cannot use lib/{other}/small")));
    }
    assert!(!folder.path("main").exists());
}

#[test]
fn a_built_suite_reports_as_test_does() {
    let folder = Folder::with_main(SQUARES);
    folder.htdpc(&["build", "--tests", "main.rkt", "-o", "suite"]).exits(0);
    let built =
        finish(folder.command(folder.path("suite")).args(["--format", "json"]), "").exits(1);
    assert_eq!(statuses(&built.record()), ["failed"]);
    assert_eq!(built.record(), folder.htdpc(&["test", "--format", "json", "main.rkt"]).record());
}

#[test]
fn an_executable_names_a_function_that_recurs_without_end() {
    let folder = Folder::with_main("#lang htdp/bsl\n(define (sink n) (+ 1 (sink n)))\n(sink 0)\n");
    folder.htdpc(&["build", "main.rkt"]).exits(0);
    let run = finish(folder.command(folder.path("main")).args(["--memory", "32"]), "").exits(1);
    assert!(run.stderr.contains("sink: recursion ran out of memory"), "{}", run.stderr);
    assert!(run.stderr.contains("main.rkt:2:23"), "{}", run.stderr);
}

#[test]
fn a_failed_build_leaves_the_output_alone() {
    let folder = Folder::with_main("#lang htdp/bsl\n(define)\n")
        .with("good.rkt", SQUARES)
        .with("out", "old");
    folder.htdpc(&["build", "main.rkt", "-o", "out"]).exits(1);
    let mut command = folder.command(HTDPC);
    command.env("CC", "no-such-cc -O").args(["build", "--linker", "cc", "good.rkt", "-o", "out"]);
    let no_linker = finish(&mut command, "");
    assert!(no_linker.exits(2).stderr.contains("apt install gcc"));
    assert_eq!(folder.read("out"), "old");
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 3);
}

#[test]
fn the_output_never_replaces_a_source_file() {
    let folder = Folder::with_main("#lang htdp/bsl\n(require \"helper.txt\")\n")
        .with("helper.txt", "#lang racket/base\n")
        .with("other.rkt", SQUARES);
    std::os::unix::fs::symlink("main.rkt", folder.path("alias")).unwrap();
    for output in ["main.rkt", "./main.rkt", "alias", "helper.txt", "other.rkt"] {
        let before = folder.read(output);
        let refused = folder.htdpc(&["build", "main.rkt", "-o", output]).exits(2);
        assert!(refused.stderr.contains("it is a source file"), "{}", refused.stderr);
        assert_eq!(folder.read(output), before);
    }
}

#[test]
fn each_stage_can_be_shown() {
    let folder = Folder::with_main(
        "#lang htdp/bsl\n(define (down n) (if (zero? n) 0 (down (- n (+ 1 0)))))\n(down 9)\n",
    );
    let emit = |stage| folder.htdpc(&["build", "--emit", stage, "main.rkt"]).exits(0).stdout;
    assert!(emit("core").contains("(+ 1 0)"));
    assert!(emit("optimized").contains("(define down") && !emit("optimized").contains("(+ 1 0)"));
    assert!(emit("clif").contains("brif"));
    assert!(emit("asm").contains("down (general)"));
}
