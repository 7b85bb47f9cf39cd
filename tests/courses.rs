//! What courses rely on and Racket 8.7 cannot answer for: `spd/tags`, and newer releases of Racket.

use serde_json::Value as Json;

use crate::support::Folder;

fn record(folder: Folder) -> Json {
    folder.htdpc(&["test", "--format", "json", "main.rkt"]).record()
}

fn assert_passes(checks: usize, program: &str) {
    let record = record(Folder::with_main(program));
    let statuses = record["checks"].as_array().unwrap().iter().map(|check| &check["status"]);
    assert_eq!(statuses.filter(|&status| status == "passed").count(), checks, "{record}");
    assert!(record["error"].is_null() && record["stdout"] == "", "{record}");
    assert_eq!(record["signature_violations"].as_array().unwrap().len(), 0, "{record}");
}

#[test]
fn tags_do_nothing_at_the_top_level_and_in_local() {
    assert_passes(
        1,
        "#lang htdp/bsl
         (require spd/tags)
         (@assignment lectures/m01) (@cwl ??? ???) (@problem 1) (@HtDD Size) (@htdf triple)
         (@signature (listof Size) -> Number or false)
         (@template (define (triple n) (... n)))
         (define (triple n)
           (local [(@template-origin Size) (define (times k) (* k n))] (times 3)))
         (check-expect (triple 2) 6)",
    );
}

#[test]
fn picturing_programs_has_the_names_that_it_had_before_it_came_with_racket() {
    let paths = [
        "(planet sbloch/picturing-programs:2)",
        r#"(lib "picturing-programs.ss" "installed-teachpacks")"#,
    ];
    for path in paths {
        assert_passes(
            1,
            &format!("#lang htdp/bsl (require {path}) (check-expect (real->int 1.4) 1)"),
        );
    }
}

#[test]
fn recent_names_give_way_to_a_programs_own() {
    assert_passes(
        3,
        "#lang htdp/asl
         (require spd/tags)
         (require lang/posn)
         (define Posn 1)
         (define (take-while n) n)
         (check-expect Posn (take-while 1))
         (check-expect (drop-while odd? '(1 2 3)) '(2 3))
         (check-expect (procedure? PosnOf) #true)",
    );
    let main = "#lang htdp/isl\n(require \"own.rkt\")\n(require spd/tags)\n(take-while 7)";
    let own = "#lang racket\n(provide take-while)\n(define (take-while n) n)";
    assert_eq!(record(Folder::with_main(main).with("own.rkt", own))["stdout"], "7\n");
}

#[test]
fn positions_have_signatures() {
    let program = "#lang htdp/isl+
        (: flip (Posn -> (PosnOf Number Natural)))
        (define (flip p) (make-posn (posn-y p) (posn-x p)))
        (check-expect (flip (make-posn 3 8)) (make-posn 8 3))";
    assert_passes(1, program);
    let record = record(Folder::with_main(format!("{program} (flip (make-posn -1 0))")));
    assert_eq!(record["signature_violations"].as_array().unwrap().len(), 1, "{record}");
}

#[test]
fn mutable_structures_have_generators() {
    assert_passes(
        2,
        "#lang htdp/asl
         (define-struct pt (x y))
         (check-property (for-all ([p (PtOf Natural String)]) (string? (pt-y p))))
         (check-property (for-all ([p (PosnOf Natural Boolean)]) (>= (posn-x p) 0)))",
    );
}

#[test]
fn a_pen_may_have_a_fractional_width() {
    assert_passes(
        3,
        "#lang htdp/isl+
         (require 2htdp/image)
         (define (stroke width) (line 9 9 (make-pen \"red\" width \"solid\" \"butt\" \"bevel\")))
         (check-expect (pen-width (pen \"red\" 2.5 \"solid\" \"butt\" \"bevel\")) 2.5)
         (check-expect (map (lambda (w) (equal? (stroke 2.5) (stroke w))) '(2 3)) '(#false #false))
         (check-error (stroke 255.5))",
    );
}

#[test]
fn a_bitmap_is_drawn_alike_whatever_was_drawn_before_it() {
    assert_passes(
        2,
        "#lang htdp/isl+
         (require 2htdp/image)
         (define (tile w h) (color-list->bitmap (make-list (* w h) \"tan\") w h))
         (define both (above (tile 2 2) (beside (tile 2 2) (tile 2 3))))
         (check-expect (above both empty-image) both)
         (check-expect (above empty-image both) both)",
    );
}

#[test]
fn a_language_cannot_replace_function_calls() {
    let helper =
        "#lang racket\n(provide (rename-out [call #%app]))\n(define-syntax-rule (call f) f)";
    let record = record(Folder::with_main("#lang s-exp \"own.rkt\"\n1").with("own.rkt", helper));
    assert!(record["error"]["message"].as_str().unwrap().starts_with("#%app: "), "{record}");
}

#[test]
fn a_file_cannot_be_its_own_language() {
    let record = record(Folder::with_main("#lang s-exp \"main.rkt\"\n1"));
    assert!(record["error"]["message"].as_str().unwrap().contains("form a cycle"), "{record}");
}
