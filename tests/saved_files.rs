//! Files as editors and DrRacket save them, and `htdpc convert`.

use std::fs;

use htdpc::source::Source;
use htdpc_runtime::data::tables::{FileId, Language};
use serde_json::{Value as Json, json};

use crate::support::{Folder, repository};

const PROGRAM: &str = "#lang htdp/bsl\n(define word \"café\nau lait\") ; “a drink”\n\
    (string-length word)\nword\n(check-expect word 1)\n";

fn test(file: impl AsRef<[u8]>) -> Json {
    Folder::with_main(file).htdpc(&["test", "--format", "json", "main.rkt"]).record()
}

fn read_error(file: impl AsRef<[u8]>) -> String {
    let record = test(file);
    assert_eq!(record["error"]["phase"], "read", "{record}");
    record["error"]["message"].as_str().unwrap().to_owned()
}

fn sample(name: &str) -> Vec<u8> {
    fs::read(repository(&format!("tests/wxme/{name}.rkt"))).unwrap()
}

fn drracket_header(level: &str, case_sensitive: &str, teachpacks: &str) -> String {
    format!(
        ";; The first three lines of this file were inserted by DrRacket. They record metadata\n\
         ;; about the language level of this file in a form that our tools can easily process.\n\
         #reader(lib \"htdp-{level}-reader.ss\" \"lang\")((modname main) \
         (read-case-sensitive {case_sensitive}) (teachpacks ({teachpacks})))\n"
    )
}

#[test]
fn every_encoding_gives_the_clean_files_result() {
    let clean = test(PROGRAM);
    assert_eq!(clean["stdout"], "12\n\"café\\nau lait\"\n");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("\u{FEFF}{PROGRAM}");
    let variants: [Vec<u8>; 9] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(PROGRAM, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(PROGRAM).0.into(),
        PROGRAM.replace('\n', "\r\n").into(),
        PROGRAM.replace('\n', "\r").into(),
        PROGRAM.trim_end().into(),
        PROGRAM.replace("#lang ", "#lang\u{A0}").replace(" word", "\u{A0}word").into(),
    ];
    for variant in variants {
        assert_eq!(test(&variant), clean, "{}", variant.escape_ascii());
    }
}

#[test]
fn a_header_may_follow_comments_and_may_ask_to_ignore_case() {
    let header = drracket_header("beginner-abbr", "#f", "");
    let record = test(format!("\n#| Ada |#\n{header}(DEFINE X 'Big)\n(list x \"Big\")"));
    assert_eq!(record["language"], "bsl+");
    assert_eq!(record["stdout"], "(list 'big \"Big\")\n");
    assert_eq!(test("(module m racket/base (+ 0.5 1/2))")["stdout"], "1.0\n");
}

#[test]
fn what_is_not_a_program_is_named() {
    assert!(read_error("%PDF-1.7").contains("a PDF document"));
    assert!(read_error(b"\x7FELF\x02\x01\x01\0\0\0\0").contains("binary data"));
    assert!(read_error("#lang typed/racket\n1").contains("`typed/racket` is not supported"));
    let header = drracket_header("beginner", "#t", "");
    assert!(read_error(header.replace("teachpacks", "tea")).contains("header is damaged"));
}

#[test]
fn a_folder_search_reports_a_file_whose_header_is_out_of_place() {
    let folder = Folder::with_main(format!("8{}", drracket_header("beginner", "#t", "")))
        .with("helper.rkt", "#lang racket\n")
        .with("notes.rkt", "(a b)");
    let record = folder.htdpc(&["test", "--format", "json", "."]).record();
    assert!(record["error"]["message"].as_str().unwrap().contains("at the start of a file"));
}

#[test]
fn curly_quotes_are_named_as_the_cause() {
    for form in ["“hello”", "(define s “two words”)", "(list “a, b”)", "(list \"a”)", "(list ‘a)"]
    {
        let error = &test(format!("#lang htdp/bsl\n{form}\n"))["error"];
        assert!(error["message"].as_str().unwrap().contains("curly quote"), "{form}: {error}");
    }
}

/// The expected results are Racket's.
#[test]
fn each_version_of_wxme_runs_with_rackets_line_numbers() {
    for version in ["0108", "0109", "0110", "0111"] {
        let record = test(sample(&format!("sample-{version}")));
        assert_eq!(record["stdout"], "4/3\n90\n(list 6 4 14)\n", "{version}: {record}");
        let checks = record["checks"].as_array().unwrap().iter();
        let checks: Vec<_> =
            checks.map(|it| json!([it["line"], it["column"], it["status"]])).collect();
        assert_eq!(json!(checks), json!([[13, 1, "passed"], [14, 1, "passed"], [15, 3, "failed"]]));
    }
}

#[test]
fn a_box_is_the_expression_that_it_stands_for() {
    let record = test(sample("boxes"));
    let printed = [
        r#"(list #\; 1 "a;\nb" 1/3 3)"#,
        r#""two \"quoted\"\nlines\\""#,
        r#"(list 'ul (list (list 'a "<") (list 'z "1")) (list 'Li '() "a " "&" " b" 'nbsp 65) (list 'br '()) 3 (list 'p '() " "))"#,
    ];
    assert_eq!(record["stdout"], printed.join("\n") + "\n", "{record}");
    assert_eq!(record["checks"][0]["line"], 5);
}

#[test]
fn a_wxme_string_may_have_any_escape() {
    let text = r##"16 #"#lang racket\n\x22\101\
\x9" 0  0 0 0 1 #"\"" 0"##;
    let file = format!("WXME0109 ## 1 7 #\"wxtext\\x00\" 3 1 0  0 0 1 0 2 0 0 0 {text} 0");
    assert_eq!(test(file)["stdout"], "\"A\\t\"\n");
}

#[test]
fn an_unknown_item_or_damage_is_named() {
    for (name, item) in [("old-image", "a collapsed expression"), ("unclosed", "an XML box")] {
        let error = &test(sample(name))["error"];
        assert!(error["message"].as_str().unwrap().contains(item), "{error}");
        assert_eq!(error["line"], 3);
    }
    let whole = sample("sample-0111");
    assert!(read_error(&whole[..whole.len() - 40]).contains("WXME file is damaged"));
    assert!(read_error("#reader(lib\"read.ss\"\"wxme\")WXME0107 ## \n").contains("version 0107"));
}

#[test]
fn wxme_contents_and_nesting_are_limited() {
    let file = |class: &str, items: String| {
        format!("WXME0111 ## 1 {} #\"{class}\\0\" 3 1 0  0 0 1 0 {items} 0", class.len() + 1)
    };
    let text = format!("0 0 0 100000 (0 100000\n{}\n) 0", "a".repeat(100_000));
    let repeats = file("wxtext", format!("3001 {text}{}", " 0 0 0 100000 0 0".repeat(3000)));
    assert!(read_error(repeats).contains("the limit is 256 MiB"));
    let boxes = file("\\\"comment-snip.", "1 0 0 0 0 0 ".repeat(200)).replace("## 1 16", "## 1 15");
    assert!(read_error(boxes).contains("the limit is 100"));
}

#[test]
fn a_mangled_wxme_file_reads_or_is_refused() {
    let mut random = fastrand::Rng::with_seed(5);
    let samples = ["sample-0109", "sample-0111", "boxes"].map(sample);
    let refusals = (0..1000).filter(|round| {
        let mut bytes = samples[round % 3].clone();
        let at = random.usize(..bytes.len());
        bytes[at] = random.choice(*b"019-( )\"#\\\n\xFF").unwrap();
        let body = Source::decode("", &bytes)
            .and_then(|source| source.body(&source.header(FileId(0), Language::Advanced)?));
        body.is_err()
    });
    assert!((100..1000).contains(&refusals.count()));
}

#[test]
fn converted_wxme_behaves_the_same_and_leaves_other_files_alone() {
    let folder = Folder::with_main(sample("sample-0111")).with("plain-1.png", "mine");
    folder.htdpc(&["convert", "main.rkt", "-o", "plain.rkt"]).exits(0);
    let text = folder.read("plain.rkt");
    assert!(
        text.starts_with("#lang htdp/bsl+\n(require 2htdp/image)\n; A comment of\n; two lines")
    );
    assert!(text.contains("(define PICTURE (bitmap \"plain-2.png\"))"), "{text}");
    assert_eq!(folder.read("plain-1.png"), "mine");
    assert_eq!(fs::read(folder.path("main.rkt")).unwrap(), sample("sample-0111"));
    let [before, after] = ["main.rkt", "plain.rkt"].map(|file| {
        let record = folder.htdpc(&["test", "--format", "json", file]).record();
        let checks = record["checks"].as_array().unwrap().iter().map(|it| it["status"].clone());
        (record["stdout"].clone(), checks.collect::<Vec<_>>())
    });
    assert_eq!(before, after);
}

#[test]
fn convert_writes_through_a_link() {
    let folder = Folder::with_main("1").with("target", "old");
    std::os::unix::fs::symlink("target", folder.path("link")).unwrap();
    folder.htdpc(&["convert", "main.rkt", "-o", "link"]).exits(0);
    assert_eq!(folder.read("target"), "#lang htdp/asl\n1\n");
    assert!(folder.path("link").is_symlink());
}

#[test]
fn convert_replaces_drrackets_header() {
    let teachpacks = r#"(lib "matrix.ss" "teachpack" "htdp") (lib "guess.rkt" "teachpack" "htdp")"#;
    let folder =
        Folder::with_main(drracket_header("advanced", "#f", teachpacks) + "(DEFINE X 1) x");
    assert_eq!(
        folder.htdpc(&["convert", "main.rkt"]).exits(0).stdout,
        "#lang htdp/asl\n(require htdp/matrix)\n\
         #;(require (lib \"guess.rkt\" \"teachpack\" \"htdp\")) ; htdpc does not have this teachpack\n\
         #ci(DEFINE X 1) x\n"
    );
}
