//! Whatever an editor sends, the server answers.

use std::io::Write;
use std::{env, fs};

use fastrand::Rng;
use serde_json::{Value as Json, json};

use super::MAIN;
use super::client::{Client, position_after};
use crate::support::{Folder, repository};

const FEATURES: &str = "definition references documentHighlight prepareRename rename hover \
    completion signatureHelp documentSymbol codeAction formatting rangeFormatting onTypeFormatting \
    inlayHint";

const SEEDS: [&str; 3] = [
    "#lang htdp/isl+\n; Ball -> Number\n(define-struct ball (x y))\n(: f (Ball -> Number))\n\
     (define (f b)\n  (local [(define x (ball-x b))]\n    (cond [(< x 0) `(,x)] [else (... b)])))\n\
     (check-expect (f (make-ball 1 2)) \"😀\")\n(require \"helper.rkt\")\n(g (λ (n) (let* ([a n]) a)))",
    "#lang racket\n(provide (all-defined-out))\n(struct p (x [y #:mutable]))\n(struct q p (z))\n\
     (define-syntax-rule (m a) (let ([t a]) t))\n(define (f . l) (match l [(list (p a b)) (m a)]))\n\
     (let loop ([i 0]) (for/list ([j 3]) (loop (set-p-y! i j))))",
    "(define-datatype t [a x] [b])\r\n(define (f n) (recur go ([n n]) (set! n (t? (a-x n)))))",
];

const SCRAPS: &str = "(¦)¦[¦]¦\"¦;¦#|¦|#¦#;¦'¦`¦,¦|¦\\¦#\\¦\n¦\r\n¦ ¦\t¦😀¦λ¦“¦...¦.¦x¦1/0¦(define ¦\
    (define (h¦(define-struct s (¦(local [¦(lambda ¦#lang ¦#<<E\n¦\u{FEFF}¦\u{0}¦\u{A0}¦(let ¦(match ";

/// `HTDPC_LSP_EDITS` asks for a longer session.
#[test]
fn random_edits_and_requests_are_all_answered() {
    let edits = env::var("HTDPC_LSP_EDITS").map_or(300, |count| count.parse().unwrap());
    let helper = "#lang racket\n(provide g)\n(define (g x) x)";
    let mut client = Client::start(Folder::empty().with("helper.rkt", helper));
    let (mut random, mut text) = (Rng::with_seed(18), String::new());
    let scraps = Vec::from_iter(SCRAPS.split('¦'));
    for step in 0..edits {
        if step % 10 == 0 {
            text = SEEDS[random.usize(..SEEDS.len())].to_owned();
            client.open(MAIN, &text);
        }
        let start = boundary(&text, random.usize(..=text.len()));
        let end = boundary(&text, start + random.usize(..4));
        let scrap = scraps[random.usize(..scraps.len())];
        let range =
            json!({ "start": position_after(&text[..start]), "end": position_after(&text[..end]) });
        let version = client.change(MAIN, json!({ "range": range, "text": scrap }));
        text.replace_range(start..end, scrap);
        while client.publication(MAIN)["version"] != version {}
        for feature in FEATURES.split_whitespace() {
            let params = any_params(&mut random, &text);
            let answer = client.ask(MAIN, feature, params.clone());
            let may_refuse = feature.contains("ename") || feature.contains("ormatting");
            let is_fine = answer.as_ref().err().is_none_or(|it| may_refuse && !it.contains("bug"));
            assert!(is_fine, "{feature} {params} on {text:?}: {answer:?}");
        }
    }
}

/// The nearest offset at or before `offset` that a position can name.
fn boundary(text: &str, offset: usize) -> usize {
    let offset = text.floor_char_boundary(offset);
    offset - usize::from(text[..offset].ends_with('\r'))
}

fn any_params(random: &mut Rng, text: &str) -> Json {
    let mut position = || match random.u8(..10) {
        0 => json!({ "line": random.u32(..) >> random.u8(..32), "character": random.u32(..99) }),
        _ => position_after(&text[..boundary(text, random.usize(..=text.len()))]),
    };
    json!({
        "position": position(),
        "range": { "start": position(), "end": position() },
        "newName": random.choice(["x", "fresh", "λ😀", "", "("]),
        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
        "options": { "tabSize": 2, "insertSpaces": true },
        "ch": "\n",
    })
}

#[test]
fn a_bad_message_costs_only_its_own_answer() {
    let mut client = Client::start(Folder::empty());
    client.server.stdin.as_mut().unwrap().write_all(b"Content-Length: 3\r\n\r\n{{{").unwrap();
    client.notify("textDocument/didChange", json!(7));
    assert!(client.request("textDocument/hover", json!({})).unwrap_err().contains("missing field"));
    assert!(client.request("coffee/brew", Json::Null).unwrap_err().contains("does not offer"));
    assert!(
        client.ask("none.rkt", "documentSymbol", json!({})).unwrap_err().contains("neither open")
    );

    client.open(MAIN, "#lang racket\n(define-syntax (m s) (let loop () (loop)))\n(m)");
    assert!(client.diagnostics(MAIN)[0].contains("m: "));
    client.open(MAIN, &"(".repeat(30_000));
    assert!(client.diagnostics(MAIN)[0].contains("read: "));
    assert_eq!(client.ask(MAIN, "documentSymbol", json!({})), Ok(json!([])));
    let wxme = fs::read(repository("tests/wxme/sample-0111.rkt")).unwrap();
    client.open(MAIN, &String::from_utf8_lossy(&wxme));
    assert!(client.diagnostics(MAIN)[0].contains("htdpc convert"));

    assert_eq!(client.request("shutdown", Json::Null), Ok(Json::Null));
    client.notify("exit", Json::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
}
