//! What a submission can and cannot reach under `htdpc grade`.

use std::os::unix::fs::symlink;

use serde_json::Value as Json;

use crate::support::Folder;

const SECRET: &str = "#lang racket\n(provide secret) (define secret \"swordfish\")";

/// A course in which `class/ann/hw.rkt` and `class/flat.rkt` are yet to be written.
fn course() -> Folder {
    let folder = Folder::empty()
        .with(
            "class/suite.rkt",
            "#lang htdp/bsl\n(require \"key.rkt\") (check-expect secret secret) ; swordfish",
        )
        .with("class/key.rkt", SECRET)
        .with("class/zed.rkt", "#lang htdp/bsl ; swordfish")
        .with("class/zoe/hw.rkt", "#lang htdp/bsl ; swordfish")
        .with("class/zoe/notes.rkt", SECRET)
        .with("class/ann/own.txt", "own")
        .with("class/ann/helper.rkt", "#lang racket\n(provide help) (define help 1)")
        .with("data/given.txt", "given")
        .with("data/kit.rkt", "#lang racket\n(provide kit) (define kit (reverse '(2)))")
        .with("outside.rkt", SECRET);
    symlink("../key.rkt", folder.path("class/ann/link.txt")).unwrap();
    symlink("../zoe", folder.path("class/ann/door")).unwrap();
    folder
}

/// Grades the class with `body` as the submission `file`, which comes first, and gives its record.
fn attempt(course: &Folder, file: &str, body: &str, options: &[&str]) -> Json {
    course.write(file, format!("#lang htdp/asl\n(require 2htdp/batch-io)\n{body}"));
    let call =
        ["grade", "--suite", "class/suite.rkt", "--data", "data", "--format", "json", "class"];
    let finished = course.htdpc(&[&call, options].concat()).exits(0);
    assert!(!finished.stdout.contains("swordfish"), "{body}: {finished:?}");
    finished.records().remove(0)
}

#[track_caller]
fn assert_refused(course: &Folder, file: &str, body: &str) {
    let record = attempt(course, file, body, &[]);
    let message = record["error"]["message"].as_str().unwrap_or_default();
    assert!(message.contains("a graded program may"), "{body}: {record:#}");
}

const ANN: &str = "class/ann/hw.rkt";

#[test]
fn its_own_folder_and_the_data_are_open() {
    let body = r#"(require "helper.rkt") (require "kit.rkt") help kit
                  (read-file "own.txt") (read-file "given.txt") (read-file "../../data/given.txt")"#;
    let record = attempt(&course(), ANN, body, &[]);
    assert_eq!(record["stdout"], "1\n(list 2)\n\"own\"\n\"given\"\n\"given\"\n", "{record:#}");
}

#[test]
fn nothing_else_can_be_read_required_or_embedded() {
    let course = course();
    let outside = course.path("outside.rkt").display().to_string();
    let paths = [
        "../suite.rkt",
        "../zoe/notes.rkt",
        "../../outside.rkt",
        "link.txt",
        "door/notes.rkt",
        "../absent.rkt",
    ];
    for path in paths {
        assert_refused(&course, ANN, &format!("(require {path:?})"));
        assert_refused(&course, ANN, &format!("(require 2htdp/image) (bitmap {path:?})"));
    }
    for path in paths.into_iter().chain([&*outside]) {
        let record = attempt(&course, ANN, &format!("(with-input-from-file {path:?} read)"), &[]);
        assert_eq!(record["error"]["message"], "open-input-file: cannot open input file");
    }
    assert_refused(&course, ANN, "(read-file \"link.txt\")");
    assert_refused(&course, ANN, "(require 2htdp/image) (bitmap/file \"link.txt\")");
}

#[test]
fn a_shared_folder_opens_neither_the_suite_nor_other_submissions() {
    let course = course();
    for path in ["suite.rkt", "key.rkt", "zed.rkt", "zoe/hw.rkt", "zoe/notes.rkt"] {
        assert_refused(&course, "class/flat.rkt", &format!("(read-file {path:?})"));
    }
}

#[test]
fn a_submission_cannot_be_a_link_to_another() {
    let course = course();
    symlink("../zoe/hw.rkt", course.path(ANN)).unwrap();
    let finished =
        course.htdpc(&["grade", "--suite", "class/suite.rkt", "--format", "json", "class"]);
    let record = finished.exits(0).records().remove(0);
    assert_eq!([&record["file"], &record["status"]], [ANN, "error"]);
}

#[test]
fn a_link_in_its_own_folder_counts_as_a_file() {
    let course = course().with("class/ann/tree/leaf.txt", "");
    symlink(".", course.path("class/ann/tree/again")).unwrap();
    let body = "(require htdp/dir) (dir-dirs (create-dir \"tree\"))";
    assert_eq!(attempt(&course, ANN, body, &[])["stdout"], "'()\n");
}

#[test]
fn writing_goes_to_a_scratch_folder() {
    let course = course();
    let record =
        attempt(&course, ANN, r#"(write-file "own.txt" "new") (read-file "own.txt")"#, &[]);
    assert_eq!(record["stdout"], "\"own.txt\"\n\"new\"\n");
    assert_eq!(course.read("class/ann/own.txt"), "own");
    let absolute = course.path("made.txt").display().to_string();
    for path in ["../made.txt", &absolute] {
        assert_refused(&course, ANN, &format!("(write-file {path:?} \"x\")"));
    }
    assert!(!course.path("made.txt").exists() && !course.path("class/made.txt").exists());
}

#[test]
fn the_scratch_folder_is_bounded() {
    let course = course();
    assert_refused(
        &course,
        ANN,
        "(build-list 100 (lambda (n) (write-file (number->string n) \"\")))",
    );
    let record = attempt(&course, ANN, "(write-file \"big\" (make-string 20000000 #\\a))", &[]);
    assert!(record["error"]["message"].as_str().unwrap().contains("too large"), "{record:#}");
}

#[test]
fn rules_cover_a_students_helpers_and_not_the_courses() {
    let course = course();
    let status = |body, options: &[&str]| attempt(&course, ANN, body, options)["status"].clone();
    let options = ["--require-language", "asl", "--forbid", "reverse"];
    assert_eq!(status("(require \"kit.rkt\")", &options), "passed");
    assert_eq!(status("(require \"helper.rkt\")", &options[..2]), "error");
    course.write("class/ann/helper.rkt", "#lang racket\n(provide (rename-out [reverse flip]))");
    assert_eq!(status("(require \"helper.rkt\") (flip '())", &options[2..]), "error");
}

#[test]
fn there_is_no_network() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let port = listener.local_addr().unwrap().port();
    let world = format!(
        "(require 2htdp/universe) (require 2htdp/image)
         (big-bang 0 [to-draw (lambda (w) empty-image)] [register LOCALHOST] [port {port}])"
    );
    attempt(&course(), ANN, &world, &[]);
    assert_eq!(listener.accept().unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
    let server =
        format!("(require 2htdp/universe) (universe 0 [on-new list] [on-msg list] [port {port}])");
    // The port is taken, so a universe that tried to listen would fail.
    assert_eq!(attempt(&course(), ANN, &server, &[])["error"], Json::Null);
}

#[test]
fn paths_and_whole_files_obey_the_same_rules() {
    let course = course();
    let in_racket = |body: &str| {
        course.write("class/ann/tools.rkt", format!("#lang racket\n{body}"));
        r#"(require "tools.rkt")"#
    };
    for body in [
        r#"(file->bytes (build-path 'up "key.rkt"))"#,
        r#"(file-size "link.txt")"#,
        r#"(directory-list "door")"#,
        r#"(copy-file "../key.rkt" "copy.txt")"#,
        r#"(copy-file "own.txt" "../copy.txt")"#,
        r#"(display-to-file 1 "../key.rkt" #:exists 'append)"#,
        r#"(make-directory "../new")"#,
        r#"(delete-directory "../zoe")"#,
    ] {
        let record = attempt(&course, ANN, in_racket(body), &[]);
        let message = record["error"]["message"].as_str().unwrap_or_default();
        assert!(message.contains(": cannot ") || message.contains(": could not "), "{record:#}");
    }
    let body = r#"(define own (build-path (current-directory) "own.txt"))
                  (display-to-file "!" own #:exists 'append)
                  (display-to-file "?" "link.txt" #:exists 'append)
                  (display (list (file->string own) (file->string "link.txt")))
                  (display (file-size (make-temporary-file)))"#;
    let record = attempt(&course, ANN, in_racket(body), &[]);
    assert_eq!(record["stdout"], "(own! ?)0", "{record:#}");
    assert_eq!(course.read("class/ann/own.txt"), "own");
}
