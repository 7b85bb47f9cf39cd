//! Each kind of diagnostic, beside its source. `cargo insta review` shows what has changed.

use crate::support::{Folder, HTDPC, finish};

/// What `htdpc run` says about `main.rkt`, below that file.
fn story(folder: &Folder, options: &[&str]) -> String {
    let said = folder.on_both_engines(&[&["run", "main.rkt"], options].concat()).exits(1).stderr;
    format!("{}\n--------\n{said}", folder.read("main.rkt"))
}

macro_rules! snapshots {
    ($($name:ident: $level:literal $source:expr;)*) => {$(
        #[test]
        fn $name() {
            let folder = Folder::with_main(format!("#lang htdp/{}\n{}", $level, $source));
            insta::assert_snapshot!(story(&folder, &["--memory", "8"]));
        }
    )*};
}

snapshots! {
    unclosed_parenthesis: "bsl" "(define (f x)\n  (+ x 1)\n\n(define (g x)\n  (f x))";
    mismatched_bracket: "bsl" "(cond [#true 1)]";
    malformed_form: "bsl" "(define (f x)\n  (if x 1))";
    defined_twice: "bsl" "(define x 1)\n(define y 2)\n(define x 3)";
    misspelt_name: "bsl" "(string-lenght \"a\")";
    name_from_a_higher_level: "bsl" "(define (f l) (foldr 1 0 l))";
    name_from_a_teachpack: "bsl" "(circle 1 \"solid\" \"red\")";

    error_with_pending_calls: "bsl" "\
(define (total l)
  (+ (first l) (total (rest l))))
(define (mean l)
  (/ (total l) (length l)))
(mean (list 1 2 3))";

    error_in_mutual_recursion: "bsl" "\
(define (ping n)
  (if (zero? n) (error 'ping \"the end\") (+ 1 (pong n))))
(define (pong n)
  (+ 1 (ping (- n 1))))
(ping 5000)";

    error_inside_a_library_function: "isl" "(define (f l)\n  (map add1 l))\n(f (list 1 \"two\"))";
    message_of_several_lines: "bsl" "(error \"first\\nsecond\")";
    control_characters: "bsl" "(error\t\"\u{1b}[2J\u{9b}\" \"日本\" (/ 1 0))";
    control_characters_in_a_message: "bsl" "(error \"\\e[2J\\r\\u009b\")";
    very_long_line: "bsl" format!("(list {0}(/ 1 0) {0})", "1 ".repeat(100));
    error_before_the_checks: "bsl" "(check-expect 1 1)\n(check-expect 2 2)\n(error \"stop\")";

    unequal_values: "bsl+" "\
(check-expect (* 3 4) 13)
(check-expect (list 1 (make-posn 2 3)) (list 1 (make-posn 2 4)))
(check-expect (list 1 2) (list 1 2 3))
(check-expect \"the quick brown fox\" \"the quick brown dog\")
(check-expect 1 1)";

    values_wider_than_the_terminal: "isl" "\
(define (corner n) (make-posn n (* n n)))
(check-expect (build-list 12 corner)
              (map corner (list 0 1 2 3 4 5 6 7 -8 9 10 11)))";

    other_failed_checks: "bsl" "\
(check-within (sqrt 2) 1.5 0.01)
(check-member-of 4 1 2 3)
(check-range 11 1 10)
(check-satisfied 3 even?)
(check-error (+ 1 1))
(check-error (/ 1 0) \"oops\")";

    signature_violation: "bsl" "(: half (Integer -> Integer))\n(define (half n) (/ n 2))\n(half 3)";

    errors_in_checks: "bsl" "\
(define (head l) (first l))
(check-expect (head '()) 1)
(check-expect (sqrt 2) 1.41)
(check-expect (missing 1) 1)";
}

#[test]
fn error_in_a_required_file() {
    let folder = Folder::with_main("#lang htdp/bsl\n(require \"half.rkt\")\n(+ 1 (half \"six\"))")
        .with("half.rkt", "#lang racket\n(provide half)\n(define (half n) (/ n 2))");
    insta::assert_snapshot!(story(&folder, &[]));
}

/// How deep the stack gets depends on the engine.
#[test]
fn endless_recursion() {
    let source = "#lang htdp/bsl\n(define (forever n)\n  (+ 1 (forever n)))\n(forever 0)";
    let arguments = ["run", "main.rkt", "--memory", "8", "--engine", "interpreter"];
    let said = Folder::with_main(source).htdpc(&arguments).exits(1).stderr;
    let said = regex_lite::Regex::new(r"\d+ times").unwrap().replace(&said, "N times").into_owned();
    insta::assert_snapshot!(format!("{source}\n--------\n{said}"));
}

#[test]
fn values_follow_the_width_of_the_terminal() {
    let folder = Folder::with_main("#lang htdp/isl\n(check-expect (range 0 99 1) 0)");
    for columns in [50, 120] {
        let mut command = folder.command(HTDPC);
        let said =
            finish(command.args(["run", "main.rkt"]).env("COLUMNS", columns.to_string()), "");
        let values = said.stderr.lines().skip_while(|line| !line.contains("actual:"));
        let widest = values.map(str::len).max().unwrap();
        assert!((columns - 5..=columns).contains(&widest), "{}", said.stderr);
    }
}

/// util-linux's `script` gives the command a terminal.
#[test]
fn a_terminal_gets_colour_unless_it_is_declined() {
    let folder = Folder::with_main("#lang htdp/bsl\n(check-expect 1 2)");
    for call in ["run", "test"] {
        for (no_color, coloured) in [("", true), ("1", false)] {
            let mut command = folder.command("script");
            command.args(["-qec", &format!("\"$HTDPC\" {call} main.rkt"), "/dev/null"]);
            command.envs([("HTDPC", HTDPC), ("TERM", "xterm"), ("NO_COLOR", no_color)]);
            let said = finish(&mut command, "").exits(1).stdout;
            assert_eq!(said.contains('\x1b'), coloured, "{said}");
        }
    }
}
