//! The language server. In a program, `‸` marks the cursor.

mod client;
mod live;
mod robustness;

use std::env;
use std::io::Write;
use std::process::Command;

use client::{Client, edited, list, position_after, span};
use serde_json::{Value as Json, json};

use crate::support::{Folder, finish, path_with_htdpc, repository};

const MAIN: &str = "main.rkt";

impl Client {
    /// Opens a program, and makes a request at its cursor.
    fn at_cursor(&mut self, marked: &str, feature: &str, mut params: Json) -> Result<Json, String> {
        let (before, after) = marked.split_once('‸').unwrap();
        self.open(MAIN, &[before, after].concat());
        params["position"] = position_after(before);
        self.ask(MAIN, feature, params)
    }

    fn renamed(&mut self, marked: &str, name: &str) -> Result<String, String> {
        let edit = self.at_cursor(marked, "rename", json!({ "newName": name }))?;
        Ok(edited(&marked.replace('‸', ""), &edit["changes"][self.uri(MAIN)]))
    }

    /// `file line:column-line:column` for each.
    fn references(&mut self, marked: &str) -> Vec<String> {
        let params = json!({ "context": { "includeDeclaration": true } });
        list(&self.at_cursor(marked, "references", params).unwrap()).iter().map(place).collect()
    }
}

fn place(location: &Json) -> String {
    let file = location["uri"].as_str().unwrap().rsplit('/').next().unwrap();
    format!("{file} {}", span(&location["range"]))
}

#[test]
fn every_error_of_a_half_written_file_is_placed_in_utf16() {
    let mut client = Client::start(Folder::empty());
    let lines = [
        "#lang htdp/bsl",
        "(define (f side) (string-append \"😀λ\" sidee))",
        "(define (g x) (+ x 1)",
        "(check-expect (h 1) (g 1))",
    ];
    client.open(MAIN, &lines.join("\r\n"));
    let found = client.diagnostics(MAIN);
    assert_eq!(found[0], "1:38-1:43 sidee: this variable is not defined\nhint: did you mean side?");
    assert!(found[1].starts_with("2:0-2:1 read: "), "{found:?}");
    assert!(found[2].starts_with("3:15-3:16 h: this function is not defined"), "{found:?}");
    assert_eq!(found.len(), 3);

    let range =
        json!({ "start": { "line": 1, "character": 42 }, "end": { "line": 1, "character": 43 } });
    client.change(MAIN, json!({ "range": range, "text": "" }));
    assert_eq!(client.diagnostics(MAIN), found[1..]);
}

#[test]
fn an_unsaved_change_to_a_module_reaches_the_files_that_require_it() {
    let helper = "#lang racket\n(provide f)\n(define (f x) x)";
    let mut client = Client::start(Folder::empty().with("a helper.rkt", helper));
    client.open(MAIN, "#lang htdp/bsl\n(require \"a helper.rkt\")\n(f 1)");
    assert!(client.diagnostics(MAIN).is_empty());
    client.open("a helper.rkt", &helper.replace("x) x", "x) y"));
    assert!(client.diagnostics(MAIN)[0].starts_with("1:9-1:23 in a helper.rkt: y: "));
    let closed = json!({ "textDocument": { "uri": client.uri("a helper.rkt") } });
    client.notify("textDocument/didClose", closed);
    assert!(client.diagnostics(MAIN).is_empty());
}

#[test]
fn each_kind_of_suggestion_is_a_quick_fix() {
    let mut client = Client::start(Folder::empty());
    for (broken, mended) in [
        ("bsl\n(define (f side) sidee)", "bsl\n(define (f side) side)"),
        ("bsl\n(check-expect (sqrtt 4) 2)", "bsl\n(check-expect (sqrt 4) 2)"),
        ("bsl\n(define (f n) n-1)", "bsl\n(define (f n) (- n 1))"),
        ("bsl\n(cons 1 ())", "bsl\n(cons 1 '())"),
        ("bsl\n(+ 1, 2)", "bsl\n(+ 1 2)"),
        ("bsl\n(empty-scene 1 1)", "bsl\n(require 2htdp/image)\n(empty-scene 1 1)"),
        ("bsl\n(map add1 '())", "isl\n(map add1 '())"),
        ("bsl\n(string-length “ab”)", "bsl\n(string-length \"ab\")"),
    ] {
        let text = format!("#lang htdp/{broken}");
        client.open(MAIN, &text);
        let range = json!({ "start": position_after(&text), "end": position_after(&text) });
        let params = json!({ "range": range, "context": { "diagnostics": [] } });
        let actions = client.ask(MAIN, "codeAction", params).unwrap();
        let edits = &actions[0]["edit"]["changes"][client.uri(MAIN)];
        assert!(edits.is_array(), "{broken} has no fix");
        assert_eq!(edited(&text, edits), format!("#lang htdp/{mended}"));
    }
}

#[test]
fn a_name_leads_to_its_own_definition() {
    let mut client = Client::start(Folder::empty());
    for (program, expected) in [
        ("(define x 1) (define (f x) ‸x)", "0:24-0:25"),
        ("(define x 1) (define (f y) (let ([x ‸x]) x))", "0:8-0:9"),
        ("(define (f x) (local [(define x 2)] x‸))", "0:30-0:31"),
        ("(define-struct ball (x y)) (make-‸ball 1 2)", "0:15-0:19"),
        ("(define-struct ball (x y)) ball-‸y", "0:23-0:24"),
        ("(define x 1) (define (f x) (... ‸x ...))", "0:24-0:25"),
        ("(define (f l) (match l [(cons a b) ‸b]))", "0:32-0:33"),
        ("(define (g y) (cond\n(define (f x) ‸x)", "1:11-1:12"),
    ] {
        let found = client.at_cursor(program, "definition", json!({})).unwrap();
        assert_eq!(span(&found["range"]), expected, "{program}");
    }
    assert_eq!(client.at_cursor("(‸+ 1 2)", "definition", json!({})), Ok(Json::Null));
}

#[test]
fn renaming_follows_scopes_and_derived_names() {
    let mut client = Client::start(Folder::empty());
    for (program, name, expected) in [
        (
            "(define (f ‸x) (list x 'x \"😀x\" (lambda (x) x) `(x ,x))) ; x",
            "n",
            "(define (f n) (list n 'x \"😀x\" (lambda (x) x) `(x ,n))) ; x",
        ),
        (
            "(define-struct ‸ball (x)) (: b Ball) (define b (make-ball 1)) (set-ball-x! b (ball? b))",
            "big-dot",
            "(define-struct big-dot (x)) (: b BigDot) (define b (make-big-dot 1)) (set-big-dot-x! b (big-dot? b))",
        ),
        (
            "(define-struct ball (x)) (define (f x) (... (ball-‸x x)))",
            "size",
            "(define-struct ball (size)) (define (f x) (... (ball-size x)))",
        ),
        ("(define-struct a (x)) (‸make-a 1)", "make-b", "(define-struct b (x)) (make-b 1)"),
        (
            "(define-datatype ‸shape [dot r]) (shape? (make-dot 1))",
            "form",
            "(define-datatype form [dot r]) (form? (make-dot 1))",
        ),
        (
            "(define (‸f x) x) (check-expect (f (g 1)) 1) (if (f 1))",
            "h",
            "(define (h x) x) (check-expect (h (g 1)) 1) (if (h 1))",
        ),
        (
            "#lang racket\n(provide (struct-out p)) (struct ‸p (x)) (match (p 1) [(p x) (p? x)])",
            "q",
            "#lang racket\n(provide (struct-out q)) (struct q (x)) (match (q 1) [(q x) (q? x)])",
        ),
        (
            "#lang racket\n(define ‸a 1) (define-syntax m (syntax-rules () [(_ (a)) a] [(_) a]))",
            "z",
            "#lang racket\n(define z 1) (define-syntax m (syntax-rules () [(_ (a)) a] [(_) z]))",
        ),
        (
            "#lang racket\n(define (f ‸n) (for/fold ([s 0]) ([i n]) (match i [(list n) n] [_ n])))",
            "k",
            "#lang racket\n(define (f k) (for/fold ([s 0]) ([i k]) (match i [(list n) n] [_ k])))",
        ),
        (
            "#lang racket\n(define-syntax-rule (m a) (let ([t 1]) a)) (let ([‸u 2]) (m u))",
            "t",
            "#lang racket\n(define-syntax-rule (m a) (let ([t 1]) a)) (let ([t 2]) (m t))",
        ),
    ] {
        assert_eq!(client.renamed(program, name).as_deref(), Ok(expected));
    }
}

#[test]
fn a_renaming_that_would_change_the_program_is_refused() {
    let mut client = Client::start(Folder::empty());
    for (program, name, reason) in [
        ("(define y 1) (define (f ‸x) (+ x y))", "y", "would change what y means at main.rkt:1"),
        ("(define (f ‸x) (lambda (y) x))", "y", "would change what x means"),
        ("(define (f ‸x) (first x))", "first", "would change what first means"),
        ("(define ‸a 1) (define b 2)", "b", "already defined"),
        ("(define ‸a 1)", "sqrt", "cannot be defined again"),
        ("(define ‸a 1)", "two words", "is not a name"),
        ("(define ‸a 1)", "12", "is not a name"),
        ("(‸sqrt 4)", "root", "built in"),
    ] {
        let refusal = client.renamed(program, name).unwrap_err();
        assert!(refusal.contains(reason), "{program}: {refusal}");
    }
}

#[test]
fn references_and_renaming_cross_modules() {
    let shapes =
        "#lang racket\n(provide area (struct-out box2))\n(struct box2 (w))\n(define (area b) 1)";
    let other =
        "#lang racket\n(require (prefix-in s: (only-in \"../shapes.rkt\" area)))\n(s:area 1)";
    let unrelated = "#lang htdp/bsl\n(define (area shapes) 2)";
    let folder = Folder::empty().with("shapes.rkt", shapes).with("more/other.rkt", other);
    let mut client = Client::start(folder.with("unrelated.rkt", unrelated));
    let main = "#lang htdp/bsl\n(require \"shapes.rkt\")\n(‸area (box2-w 1))";
    let definition = client.at_cursor(main, "definition", json!({})).unwrap();
    assert_eq!(place(&definition), "shapes.rkt 3:9-3:13");
    assert_eq!(
        client.references(main),
        [
            "main.rkt 2:1-2:5",
            "other.rkt 1:48-1:52",
            "other.rkt 2:1-2:7",
            "shapes.rkt 1:9-1:13",
            "shapes.rkt 3:9-3:13"
        ]
    );
    assert_eq!(
        client.references(&main.replace("‸area (", "area (‸")),
        ["main.rkt 2:7-2:13", "shapes.rkt 2:14-2:15"]
    );

    let edit = client.at_cursor(main, "rename", json!({ "newName": "size" })).unwrap();
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3);
    for (name, text) in [("shapes.rkt", shapes), ("more/other.rkt", other)] {
        assert_eq!(edited(text, &edit["changes"][client.uri(name)]), text.replace("area", "size"));
    }
}

#[test]
fn hover_shows_the_manual_or_the_purpose_statement() {
    let mut client = Client::start(Folder::empty());
    let mut hover = |program| {
        let found = client.at_cursor(program, "hover", json!({})).unwrap();
        found["contents"]["value"].as_str().unwrap().to_owned()
    };
    let built_in = hover("(string-‸length \"a\")");
    assert!(built_in.contains("(string-length ") && built_in.contains("Beginning Student"));
    let program = "; Exercise 1\n(define K 2) ; scale\n\n; Number -> Number\n; Scales n.\n\
        (check-expect (‸scale 1) 2)\n;(define (scale n) 0) ; stub\n(define (scale n) (* K n))";
    assert_eq!(
        hover(program),
        "```racket\n(scale n)\n```\n\n```racket\n; Number -> Number\n; Scales n.\n```"
    );
    let selector = hover("(define-struct pet (age))\n; A Pet is (make-pet Number)\npet-‸age");
    assert!(selector.contains("(pet-age pet)") && selector.contains("A Pet is"), "{selector}");
}

#[test]
fn completion_offers_what_is_in_scope_at_the_level() {
    let mut client = Client::start(Folder::empty());
    let mut offered = |program: &str| {
        let items = client.at_cursor(program, "completion", json!({})).unwrap();
        let mut items = list(&items).to_vec();
        items.sort_by_key(|item| item["sortText"].to_string());
        Vec::from_iter(items.iter().map(|item| item["label"].as_str().unwrap().to_owned()))
    };
    let program =
        "(define-struct folder (a))\n(define (g foldable) 1)\n(define (f folds) (cond [(fold‸";
    let own = ["folds", "folder", "folder-a", "folder?", "make-folder"];
    let names = offered(&format!("#lang htdp/bsl\n{program}"));
    assert_eq!(names[0], own[0]);
    assert!(own.iter().all(|name| names.contains(&name.to_string())), "{names:?}");
    assert!(!names.iter().any(|name| name == "foldr" || name == "foldable"), "{names:?}");
    assert!(offered(&format!("#lang htdp/isl\n{program}")).contains(&"foldr".to_owned()));
    assert!(offered("; fold‸").is_empty() && offered("\"fold‸\"").is_empty());
}

#[test]
fn signature_help_marks_the_argument() {
    let mut client = Client::start(Folder::empty());
    for (program, expected) in [
        ("(define (f a b) 1) (f (+ 1 2) ‸)", "b"),
        ("(define (f a b) 1)\n(f 1‸", "a"),
        ("(define-struct p (x y)) (make-p 1 ‸", "y"),
        ("(substring \"abc\" ‸)", "start"),
    ] {
        let help = client.at_cursor(program, "signatureHelp", json!({})).unwrap();
        let number = |json: &Json| json.as_u64().unwrap() as usize;
        let signature = &help["signatures"][number(&help["activeSignature"])];
        let ends = &signature["parameters"][number(&help["activeParameter"])]["label"];
        assert_eq!(
            &signature["label"].as_str().unwrap()[number(&ends[0])..number(&ends[1])],
            expected
        );
    }
}

#[test]
fn symbols_nest() {
    fn names(symbols: &Json) -> String {
        let name =
            |it: &Json| format!("{}[{}]", it["name"].as_str().unwrap(), names(&it["children"]));
        list(symbols).iter().map(name).collect()
    }
    let mut client = Client::start(Folder::empty());
    client.open(MAIN, "(define-struct p (x))\n(define (f a) (local [(define k 1)] k\n(define Z 0) #;(define no 0)");
    assert_eq!(names(&client.ask(MAIN, "documentSymbol", json!({})).unwrap()), "p[x[]]f[k[]]Z[]");
}

#[test]
fn formatting_indents_a_file_or_a_new_line() {
    let mut client = Client::start(Folder::empty());
    let params = json!({ "options": { "tabSize": 2, "insertSpaces": true }, "ch": "\n" });
    let mut indented = |program: &str, feature| {
        let edits = client.at_cursor(program, feature, params.clone())?;
        Ok::<_, String>(edited(&program.replace('‸', ""), &edits))
    };
    assert_eq!(indented("‸(if a\r\nb\r\n\tc)", "formatting").unwrap(), "(if a\r\n    b\r\n    c)");
    assert_eq!(
        indented("(define (f x)\n (if x\n‸", "onTypeFormatting").unwrap(),
        "(define (f x)\n (if x\n     "
    );
    assert!(indented("‸(a\n(b]", "formatting").unwrap_err().contains("line 2"));
}

#[test]
fn neovim_shows_errors_and_failed_checks_and_finds_and_renames_a_definition() {
    if Command::new("nvim").arg("--version").output().is_err() {
        assert!(env::var_os("CI").is_none(), "a test of a real editor needs nvim");
        // Not `eprintln!`, which the test harness would hide.
        let _ = writeln!(std::io::stderr(), "skipped a test of a real editor: nvim is missing");
        return;
    }
    let program =
        "#lang htdp/bsl\n(define (area side) (+ side sidee))\n(check-expect (area 3) 9)\n";
    let folder = Folder::with_main(program);
    let mut neovim = folder.command("nvim");
    neovim.env("PATH", path_with_htdpc()).args(["--headless", "-n", "-i", "NONE"]);
    for variable in ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"] {
        neovim.env(variable, folder.path(".neovim"));
    }
    neovim.arg("-u").arg(repository("editors/neovim/htdpc.lua"));
    neovim.arg("-S").arg(repository("tests/lsp/session.lua"));
    assert_eq!(
        finish(&mut neovim, "").exits(0).stdout,
        "2:28 sidee: this variable is not defined\nhint: did you mean side?\n\
         3:0 check-expect: expected 9, but got 6\ndefined at 2:9\n"
    );
    assert_eq!(folder.read(MAIN), program.replace("sidee", "side").replace("area", "square"));
}
