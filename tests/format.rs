//! `htdpc fmt`.

use std::fs;

use fastrand::Rng;
use htdpc::format::format;
use htdpc_runtime::data::reader::{Datum, DatumKind, Options, read_all};
use htdpc_runtime::data::tables::FileId;

use crate::support::{Folder, repository};

#[test]
fn it_indents_as_drracket_does() {
    let expected = fs::read_to_string(repository("tests/format/indented.rkt")).unwrap();
    let is_verbatim = |line: &str| line.contains("that ") || line.contains("(text");
    for margin in ["", " \t "] {
        let moved = expected.lines().map(|line| match line {
            _ if is_verbatim(line) || line == "END" => format!("{line}\n"),
            _ => format!("{margin}{}\n", line.trim_start()),
        });
        let folder = Folder::with_main(String::from_iter(moved));
        assert_eq!(folder.htdpc(&["fmt", "."]).exits(0).stdout, "Indented ./main.rkt\n");
        assert_eq!(folder.read("main.rkt"), expected);
        assert_eq!(folder.htdpc(&["fmt", "--check", "."]).exits(0).stdout, "");
    }
}

#[test]
fn it_changes_nothing_else() {
    let cases: [(&[u8], &[u8]); 4] = [
        (b"(a b  \r\nc\r  \n\td)", b"(a b  \r\n   c\r  \n   d)"),
        (b"\xEF\xBB\xBF (a\nb)\n", b"\xEF\xBB\xBF(a\n b)\n"),
        (b"(caf\xE9 1\n2)", b"(caf\xE9 1\n      2)"),
        (b"#reader(lib \"x\")((a 1)\n(b 2))\n (c)", b"#reader(lib \"x\")((a 1)\n(b 2))\n(c)"),
    ];
    for (before, after) in cases {
        assert_eq!(
            format(before).unwrap().escape_ascii().to_string(),
            after.escape_ascii().to_string()
        );
    }
}

#[test]
fn check_writes_nothing() {
    let folder = Folder::with_main("(a\nb)");
    let said = folder.htdpc(&["fmt", "--check", "main.rkt"]).exits(1).stdout;
    assert_eq!((&*said, &*folder.read("main.rkt")), ("Would indent main.rkt\n", "(a\nb)"));
}

#[test]
fn it_says_why_it_leaves_a_file_alone_and_goes_on() {
    let wxme = fs::read(repository("tests/wxme/sample-0111.rkt")).unwrap();
    let cases: [(&[u8], &str); 7] = [
        (&wxme, "DrRacket's own format"),
        (b"(a\n(b)", "main.rkt:1:1"),
        (b"(a\nb]", "expected `)`, but found `]`"),
        (b" a)", "closes nothing"),
        (b" (a \"b)", "has no end"),
        (b"#lang scribble/manual\n  Text", "S-expressions"),
        (b"\xFF\xFE \0a\0", "UTF-16"),
    ];
    for (contents, reason) in cases {
        let folder = Folder::with_main(contents).with("next.rkt", " 1");
        let said = folder.htdpc(&["fmt", "."]).exits(1).stderr;
        assert!(said.contains(reason) && said.contains("main.rkt is left as it is"), "{said}");
        assert_eq!(fs::read(folder.path("main.rkt")).unwrap(), contents);
        assert_eq!(folder.read("next.rkt"), "1");
    }
}

#[test]
fn random_text_reads_the_same_afterwards_and_is_then_settled() {
    fn shape(datum: &Datum) -> String {
        match &datum.kind {
            DatumKind::List(items) | DatumKind::Vector(items) => {
                format!("({})", String::from_iter(items.iter().map(shape)))
            }
            atom => format!("{atom:?}"),
        }
    }
    let read = |text: &str| {
        let data = read_all(text, FileId(0), Options::TEACHING).ok()?;
        Some(String::from_iter(data.iter().map(shape)))
    };
    let scraps = "(a¦(define¦)¦)¦\n¦\n  ¦\n\t¦ ¦\"¦|¦\\¦#\\¦#|¦|#¦#;¦;¦'¦...¦λ¦#<<E\n¦\nE\n¦#(";
    let scraps = Vec::from_iter(scraps.split('¦'));
    let (mut random, mut readable) = (Rng::with_seed(1), 0);
    for _ in 0..20_000 {
        let inside = String::from_iter((0..8).map(|_| scraps[random.usize(..scraps.len())]));
        let text = format!("(f {inside}\nz)");
        let Some(data) = read(&text) else { continue };
        let indented = format(text.as_bytes()).unwrap_or_else(|it| panic!("{text:?}: {it:?}"));
        assert_eq!(read(str::from_utf8(&indented).unwrap()), Some(data), "{text:?}");
        assert_eq!(format(&indented).unwrap(), indented, "{text:?}");
        readable += 1;
    }
    assert!(readable > 1000, "only {readable} texts could be read");
}
