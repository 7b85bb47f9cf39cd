//! Deep nests of functions, whose code must grow in step with their depth.

use crate::support::{Folder, Mode, statuses};

/// `dig` calls a function with 1, its result with 2, and so on.
const HELPERS: &str = "#lang htdp/asl
    (define (dig f n) (if (procedure? f) (dig (f n) (add1 n)) f))
    (define (twice f) (if (procedure? f) f (twice f)))";

/// How many times a program's flow graphs mention a variable.
fn size_of_graphs(folder: &Folder) -> usize {
    let build = ["build", "--tests", "--emit", "clif", "main.rkt"];
    let dump = ["--dump-pass", "lift-lambdas", "--disable-pass", "speculate"];
    folder.htdpc(&[&build[..], &dump].concat()).exits(0).stderr.matches(" v").count()
}

/// The text around one level of a nest. It makes a function, within which `x#` is the level's
/// number. `#` stands for that number, and `^` for the one before.
struct Level(&'static str, &'static str);

impl Level {
    /// A check that the innermost function sees the variable of every level.
    fn nest(&self, depth: usize) -> Folder {
        let numbered = |text: &str, level: usize| {
            text.replace('#', &level.to_string()).replace('^', &(level - 1).to_string())
        };
        let opening: String = (1..=depth).map(|level| numbered(self.0, level)).collect();
        let all: String = (1..=depth).map(|level| numbered(" x#", level)).collect();
        let closing: String = (1..=depth).rev().map(|level| numbered(self.1, level)).collect();
        Folder::with_main(format!(
            "{HELPERS}
             (define (nest x0) {opening} (list{all}) {closing})
             (check-expect (dig (nest 0) 1) (build-list {depth} add1))"
        ))
    }

    #[track_caller]
    fn scales(&self) {
        let (shallow, deep) = (size_of_graphs(&self.nest(100)), size_of_graphs(&self.nest(400)));
        assert!(3 * shallow < deep && deep < 6 * shallow, "{shallow} grew to {deep}");
        // This is deep enough for an environment to hold others.
        let folder = self.nest(270);
        for mode in [Mode::INTERPRETER, Mode::NATIVE.collecting_always(), Mode::UNOPTIMISED] {
            assert_eq!(statuses(&mode.test(&folder, &[], "").record()), ["passed"], "{mode:?}");
        }
    }
}

#[test]
fn anonymous_functions() {
    Level("(lambda (x#) ", ")").scales();
}

#[test]
fn named_functions_that_are_only_called() {
    Level("(local [(define (f# x#) ", ")] (if (zero? x0) (f# (add1 x^)) (f# 0)))").scales();
}

#[test]
fn recursive_functions_that_an_inner_one_calls() {
    let opening = "(local [(define (g# n) (f# n)) (define (f# x#) (if (zero? x#) (g1 (g# 1)) ";
    Level(opening, "))] f#)").scales();
}

#[test]
fn assigned_variables_between_the_functions() {
    let opening = "(let ([x# 0]) (lambda (n) (begin ((twice (lambda () (set! x# (+ n x0))))) ";
    Level(opening, ")))").scales();
}

#[test]
fn sibling_closures_do_not_each_copy_a_function_of_many_variables() {
    let size = |count: usize| {
        let each = |text: &str| -> String {
            (1..=count).map(|number| text.replace('#', &number.to_string())).collect()
        };
        let (values, all) = (each("(define x# (+ x0 #))"), each(" x#"));
        let siblings = each("(lambda () (- (total) x#))");
        size_of_graphs(&Folder::with_main(format!(
            "#lang htdp/asl
             (define (make x0) (local [{values} (define (total) (+{all}))] (list {siblings})))
             (make (read))"
        )))
    };
    let (few, many) = (size(100), size(400));
    assert!(2 * few < many && many < 6 * few, "{few} grew to {many}");
}

#[test]
fn each_call_of_a_function_in_a_nest_has_variables_of_its_own() {
    let opening: String = (1..=80).map(|level| format!("(lambda (x{level}) ")).collect();
    let folder = Folder::with_main(format!(
        "{HELPERS}
         (define nest {opening} (list x1 x20 x21 x80) {closing})
         (define stem (foldl (lambda (n f) (f n)) nest (build-list 20 add1)))
         (define forks (list (stem 'a) (stem 'b)))
         (check-expect (map (lambda (f) (dig f 22)) forks) '((1 20 a 80) (1 20 b 80)))",
        closing = ")".repeat(80),
    ));
    assert_eq!(statuses(&Mode::NATIVE.test(&folder, &[], "").record()), ["passed"]);
}
