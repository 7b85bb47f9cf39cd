//! What the conformance cases cannot show of numbers: limits, chance, and the deliberate
//! differences from Racket.

use crate::support::{ENGINES, Folder, statuses};

#[test]
fn one_huge_operation_fails_alone() {
    let folder = Folder::with_main(
        "#lang htdp/bsl
         (check-expect (expt 3 100000000) 0)
         (check-expect (number->string (expt 2 200000000)) \"\")
         (check-expect (expt 3 (expt 10 18)) 0)
         (check-expect (expt -1 (expt 10 18)) 1)",
    );
    for engine in ENGINES {
        let options = ["--format", "json", "--check-timeout", "0.3", "--engine", engine];
        let record = folder.htdpc(&[&["test", "main.rkt"], &options[..]].concat()).record();
        assert_eq!(statuses(&record), ["limit", "limit", "limit", "passed"]);
    }
}

#[test]
fn an_order_needs_two_numbers_in_the_teaching_levels() {
    for name in ["<", "<=", ">", ">="] {
        let complaint = format!("{name}: expects at least 2 arguments, but found only 1");
        let program = format!("#lang htdp/asl\n(check-error ({name} 1) \"{complaint}\")");
        Folder::with_main(program).on_both_engines(&["test", "main.rkt"]).exits(0);
    }
}

#[test]
fn random_numbers_cover_their_range_and_differ_between_runs() {
    let folder = Folder::with_main(
        "#lang htdp/asl
         (require racket/list)
         (sort (remove-duplicates (build-list 1000 (lambda (_) (random -2 3)))) <)
         (random)",
    );
    let [first, second] = [(); 2].map(|()| folder.htdpc(&["run", "main.rkt"]).exits(0).stdout);
    assert!(first.starts_with("(list -2 -1 0 1 2)\n#i"), "{first}");
    assert_ne!(first, second);
}
