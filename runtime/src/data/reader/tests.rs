use super::{Datum, DatumKind, MAX_NESTING, Options, ReadError, name_curly_quotes, read_all};
use crate::data::diagnostic::{Diagnostic, Phase};
use crate::data::source::Span;
use crate::data::tables::FileId;

fn read(text: &str) -> Result<Vec<Datum>, ReadError> {
    read_all(text, FileId(0), Options::SCHEME)
}

fn show(data: &[Datum]) -> String {
    let one = |datum: &Datum| match &datum.kind {
        DatumKind::Boolean(truth) => format!("#{truth}"),
        DatumKind::Number(number) => number.as_i64().unwrap().to_string(),
        DatumKind::Character(c) => format!("{c:?}"),
        DatumKind::String(text) => format!("{text:?}"),
        DatumKind::Symbol(name) => name.to_string(),
        DatumKind::Keyword(name) => format!("#:{name}"),
        DatumKind::List(items) => format!("({})", show(items)),
        DatumKind::Dotted(items, tail) => format!("({} . {})", show(items), show(&[*tail.clone()])),
        DatumKind::Vector(items) => format!("#({})", show(items)),
        DatumKind::Box(contents) => format!("#&{}", show(&[*contents.clone()])),
        DatumKind::Picture(_) => unreachable!("plain text has no pictures"),
    };
    data.iter().map(one).collect::<Vec<_>>().join(" ")
}

/// The text with `»` where the error is, and then the message.
fn complaint(text: &str) -> String {
    let Diagnostic { span, message, .. } = read(text).unwrap_err().into();
    let (before, after) = text.split_at(span.unwrap().start as usize);
    format!("{before}»{after} {message}")
}

#[test]
fn reads_what_racket_reads() {
    for (text, expected) in [
        ("(a . (b c)) (a . (b . c)) (a . < . b)", "(a b c) (a b . c) (< a b)"),
        ("#3(7) #2() #[x] #&1 #:k #%app", "#(7 7 7) #(0 0) #(x) #&1 #:k #%app"),
        ("#;#;1 2 '#;3 x #|a #|b|# |# #! c\n4", "(quote x) 4"),
        ("#ci(A #cs B |C|) D", "(a B C) D"),
        ("a\u{A0}b\u{FEFF}c a|b c|\\ d |1|", "a b c ab c d 1"),
        (r#""\ud83d\ude00\1011\x9z""#, r#""😀A1\tz""#),
        (r"#\1a #\ug #\U0001F6001 #\101 #\SPACE", "'1' a 'u' g '😀' 1 'A' ' '"),
        ("#<<E\na\nEx\nE\n#t", r#""a\nEx" #true"#),
    ] {
        assert_eq!(show(&read(text).unwrap()), expected);
    }
}

#[test]
fn errors_are_at_their_likely_causes() {
    for expected in [
        "(define (f r)\n  (* »(sqr r\n     pi))\n(f 2) read: expected a `)` to close `(`",
        "(define »(f x\n  (+ x 1))\n(f 2) read: expected a `)` to close `(`",
        "»(define (f x)\n  (+ x 1)\n\n(f 2) read: expected a `)` to close `(`",
        "(local »[(define x 1) read: expected a `]` to close `[`",
        "(+ 1 2»] read: expected a `)` to close `(`, but found `]`",
        "(f)») read: unexpected `)`, with nothing to close",
        "(a »#;) read: expected something after `#;`, but nothing's there",
        "(a ». b c) read: illegal use of `.`",
        "»#\\12 read: bad character constant `#\\12`",
        "\"»\\ud83d\" read: bad escape sequence `\\ud83d` in a string",
        "»#rx\"(a\" read: missing closing parenthesis in pattern",
        "»#\"λ\" read: character `λ` is out of range in byte string",
        "#hash(»(a 1)) read: expected an entry of a hash table, such as `(key . value)`",
        "#hash(»'a) read: expected an entry of a hash table, such as `(key . value)`",
        "»#9999(#999(0)) read: the literals stand for too much data (the limit is 4000000)",
        "#2(»#9999(0)) read: this is too large for a vector to repeat",
        "#3990000(0) »#e1e99999 read: the literals stand for too much data (the limit is 4000000)",
        "(f »\"a”) read: expected a `\"` to close this string; the likely cause is a curly quote",
        "(f “a:)”») read: unexpected `)`, with nothing to close; the likely cause is a curly quote",
    ] {
        let text = expected.split(" read: ").next().unwrap().replace('»', "");
        assert_eq!(complaint(&text), expected);
    }
}

#[test]
fn only_errors_at_the_end_ask_for_more_input() {
    for text in ["(a", "\"a", "\"a\\", "|a", "#|", "'", "#;", "#\\", "#<<E\na"] {
        assert!(read(text).unwrap_err().incomplete, "{text}");
    }
    for text in [")", "(a]", "#q", "(')"] {
        assert!(!read(text).unwrap_err().incomplete, "{text}");
    }
}

#[test]
fn nesting_is_limited_and_takes_no_stack() {
    let nested = |depth: usize| "(".repeat(depth) + &")".repeat(depth);
    let small_stack = std::thread::Builder::new().stack_size(64 << 10);
    assert!(small_stack.spawn(move || read(&nested(MAX_NESTING)).is_ok()).unwrap().join().unwrap());
    assert!(complaint(&nested(MAX_NESTING + 1)).ends_with("(the limit is 10000)"));
}

#[test]
fn a_curly_quote_explains_errors_in_its_own_form_only() {
    let text = "(f “a”)\n(g \"“b”\" x’) ; “c”";
    let explained = |start| {
        let span = Span { file: FileId(0), start, end: start + 1 };
        name_curly_quotes(Diagnostic::new(Phase::Syntax, span, "wrong"), text, 0).message
    };
    assert_eq!(explained(1), "wrong; the likely cause is a curly quote");
    assert_eq!(explained(13), "wrong");
}

proptest::proptest! {
    #[test]
    fn any_text_reads_or_fails_within_itself(text in r#"[()\[\]#;|\\"'`,.@&<:a-fux0-3 \n“λ]{0,24}"#) {
        if let Err(error) = read(&text) {
            let span = error.diagnostic.span.unwrap();
            assert!(text.get(span.start as usize..span.end as usize).is_some());
        }
    }
}
