//! `htdpc step`: against Racket's stepper, against `run`, and as a person meets it.

mod generate;

use std::ops::ControlFlow;

use htdpc::step::{Goal, History, Search, Step, StepOptions, Viewer};
use htdpc_runtime::data::source::SourceFile;
use regex_lite::Regex;
use serde_json::Value as Json;

use crate::support::{Finished, Folder, HTDPC, Mode, assert_all, finish, repository};

fn step(source: &str, options: &[&str]) -> Finished {
    Folder::with_main(source).htdpc(&[&["step", "main.rkt"], options].concat())
}

/// Each step as `before => after`.
fn rewrites(finished: &Finished) -> Vec<String> {
    finished.records().iter().map(rewrite).collect()
}

fn rewrite(step: &Json) -> String {
    let side = |name: &str| {
        let texts = step[name].as_array().into_iter().flatten().filter_map(Json::as_str);
        texts.collect::<Vec<_>>().join(" | ")
    };
    match step["error"].as_str() {
        Some(message) => format!("{} fails: {message}", side("before")),
        None => format!("{} => {}", side("before"), side("after")),
    }
}

/// Without what may differ from Racket: brackets, the spelling of a fraction, and an error's words.
fn essence(step: &Json, decimal: &Regex) -> String {
    if step["error"].is_string() {
        return "an error".to_owned();
    }
    let text = rewrite(step).replace('[', "(").replace(']', ")");
    let fraction = |parts: &regex_lite::Captures| {
        let (top, bottom) = ([&parts[2], &parts[3]].concat(), 10u128.pow(parts[3].len() as u32));
        let top: u128 = top.parse().unwrap();
        let (mut a, mut b) = (top, bottom);
        while b != 0 {
            (a, b) = (b, a % b);
        }
        format!("{}{}/{}", &parts[1], top / a, bottom / a)
    };
    decimal.replace_all(&text, fraction).into_owned()
}

#[test]
fn the_steps_are_those_of_rackets_stepper() {
    let decimal = Regex::new(r"((?:^|[ (])-?)(\d+)\.(\d+)").unwrap();
    let cases = std::fs::read_to_string(repository("tests/stepper/steps.jsonl")).unwrap();
    let cases: Vec<Json> = cases.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_all(&cases, |case| {
        let essences =
            |steps: &[Json]| Vec::from_iter(steps.iter().map(|it| essence(it, &decimal)));
        let ours = step(case["source"].as_str().unwrap(), &["--format", "json"]).records();
        let (ours, theirs) = (essences(&ours), essences(case["steps"].as_array().unwrap()));
        let differs = |&at: &usize| ours.get(at) != theirs.get(at);
        match (0..ours.len().max(theirs.len())).find(differs) {
            None => Ok(()),
            Some(at) => {
                Err(format!("{}: {:?}, not {:?}", case["id"], ours.get(at), theirs.get(at)))
            }
        }
    });
}

#[test]
fn the_last_step_gives_what_a_run_gives() {
    let setting = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let (first, count) = (setting("HTDPC_SEED", 0), setting("HTDPC_PROGRAMS", 100));
    assert_all(&Vec::from_iter(first..first + count), |&seed: &u64| {
        let source = generate::program(seed);
        let folder = Folder::with_main(&source);
        let record = Mode::INTERPRETER.test(&folder, &[], "").record();
        let expected = record["error"]["message"].as_str().or(record["stdout"].as_str());
        let mut command = folder.command(HTDPC);
        command.args(["step", "--format", "json", "--max-steps", "100000", "main.rkt"]);
        let collects = seed.is_multiple_of(10).then_some(("HTDPC_COLLECT_ALWAYS", "1"));
        let last = finish(command.envs(collects), "").records().pop().unwrap_or_default();
        let actual = last["error"].as_str().or(last["after"][0].as_str());
        match actual.is_some() && actual == expected.map(str::trim_end) {
            true => Ok(()),
            false => Err(format!("seed {seed}: {actual:?}, not {expected:?}\n{source}")),
        }
    });
}

#[test]
fn piped_steps_show_their_surroundings_and_each_checks_verdict() {
    let source = r#"#lang htdp/isl
(define (scale k l)
  (local [(define factor (* k 2))
          (define (times x) (* factor x))]
    (map times l)))
(define (sign n) (cond [(< n 0) "negative"] [else "not negative"]))
(length (scale 2 (list 1 2)))
(check-expect (sign -1) "minus")
(check-error (sign "one"))
(check-satisfied (+ 1 1) even?)
"#;
    insta::assert_snapshot!(step(source, &[]).exits(1).stdout);
}

#[test]
fn an_endless_program_stops_at_the_limit() {
    for body in ["(f n)", "(+ 1 (f (+ n 1)))", "(f (list n n))", "(f (lambda (x) (n n)))"] {
        let source = format!("#lang htdp/isl+\n(define (f n) {body})\n(f 0)");
        let finished = step(&source, &["--max-steps", "150", "--format", "json"]).exits(1);
        assert_eq!(finished.records().len(), 150);
        assert!(finished.stderr.contains("stopped after 150 steps"), "{}", finished.stderr);
    }
}

#[test]
fn a_long_list_and_a_deep_recursion_stay_within_the_width() {
    let source = "#lang htdp/bsl\n(define (f n) (+ 1 (f n)))\n(range 0 5000 1)\n(f 0)";
    let text = step(source, &["--max-steps", "60"]).exits(1).stdout;
    assert!(text.contains("(cons 900") && !text.contains("4999"));
    let steps: Vec<_> = text.split("\n\n").collect();
    assert!(steps[0].lines().count() < 300 && steps[59].lines().count() < 50, "{}", steps[59]);
    assert!(text.lines().all(|line| line.trim_end_matches([')', '»']).chars().count() <= 100));
}

#[test]
fn a_required_function_takes_one_step_and_may_call_back() {
    let library = "#lang racket\n(provide twice spin LIMIT)\n(define LIMIT 9)\n(displayln 1)\n\
                   (define (twice f x) (f (f x)))\n(define (spin x) (spin x))";
    let source = "#lang htdp/isl\n(require \"library.rkt\")\n(define (double n) (* n 2))\n\
                  (twice add1 LIMIT)\n(twice double 1)\n(spin 1)";
    let folder = Folder::with_main(source).with("library.rkt", library);
    let finished = folder.htdpc(&["step", "main.rkt", "--format=json", "--step-timeout=2"]);
    let expected = [
        "LIMIT => 9",
        "(twice add1 9) => 11",
        "(twice double 1) => (* 1 2)",
        "(* 1 2) => 2",
        " => (* 2 2)",
        "(* 2 2) => 4",
        " => 4",
        "(spin 1) fails: ran out of time (the limit is 2 s for one step)",
    ];
    assert_eq!(rewrites(&finished.exits(1)), expected);
}

#[test]
fn forms_that_rackets_stepper_cannot_show_are_stepped() {
    let source = "#lang htdp/isl\n(require 2htdp/abstraction)\n(: f (Number -> Number))\n\
                  (define (f n) (match n [0 1] [m (* m n)]))\n(f 3)\n\
                  (local [(define-struct box [v])] (box-v (make-box 1)))\n\
                  (define (g l) (if (empty? l) 0 (... (first l))))\n(g (list 1))";
    let expected = [
        "(f 3) => (match 3 [0 1] [m (* m 3)])",
        "(match 3 [0 1] [m (* m 3)]) => 9",
        "(local [(define-struct box [v])] (box-v (make-box 1))) \
         => (define-struct box [v]) | (box-v (make-box 1))",
        "(box-v (make-box 1)) => 1",
        "(g (list 1)) => (if (empty? (list 1)) 0 (... (first (list 1))))",
        "(empty? (list 1)) => #false",
        "(if #false 0 (... (first (list 1)))) fails: \
         ...: expected a finished expression, but found a template",
    ];
    assert_eq!(rewrites(&step(source, &["--format", "json"]).exits(1)), expected);
}

#[test]
fn a_page_has_each_picture_once_and_keeps_text_as_text() {
    let source = "#lang htdp/bsl\n(require 2htdp/image)\n(require 2htdp/universe)\n\
                  (define (draw n) (circle 5 \"solid\" \"red\"))\n(define (done? n) (= n 3))\n\
                  (string-append \"</script>\" \"<b>\")\n\
                  (big-bang 0 [to-draw draw] [on-tick add1] [stop-when done?])";
    let page = step(source, &["--format", "html"]).exits(0).stdout;
    assert_eq!(page.matches("data:image/png").count(), 1);
    assert!(page.matches("role=\"img\"").count() > 1);
    assert_eq!(page.matches("</script>").count(), 1);
    assert!(page.contains("<mark>\"&lt;/script&gt;&lt;b&gt;\"</mark>"));
    assert!(page.contains("<pre class=\"after\"><mark>3</mark>"));
}

#[test]
fn what_cannot_be_stepped_says_why() {
    let refusal = step("#lang htdp/asl\n(+ 1 2)", &[]).exits(2);
    assert!(refusal.stderr.contains("is in Advanced Student"), "{}", refusal.stderr);
    assert!(step("(+ 1 2)", &[]).exits(2).stderr.contains("see --language"));
    assert!(step("#lang htdp/bsl\n(+ 1 x)", &[]).exits(1).stderr.contains("x: this variable"));
    assert!(step("#lang htdp/bsl\n(define x 1)", &[]).exits(0).stdout.contains("nothing to step"));
}

/// Pursues some goals in turn, as a reader in a terminal does, and notes where each one leads.
struct Reader {
    history: History,
    goals: Vec<Goal>,
    places: Vec<(Search, usize)>,
}

impl Reader {
    fn go_on(&mut self) -> ControlFlow<()> {
        let mut search = self.history.resume(&self.goals[self.places.len()]);
        while search != Search::Waiting {
            self.places.push((search, self.history.current().unwrap().1));
            let Some(goal) = self.goals.get(self.places.len()) else {
                return ControlFlow::Break(());
            };
            search = self.history.seek(goal);
        }
        ControlFlow::Continue(())
    }
}

impl Viewer for Reader {
    fn begin(&mut self, _: &SourceFile) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn show(&mut self, step: Step) -> ControlFlow<()> {
        self.history.push(step);
        self.go_on()
    }
}

#[test]
fn a_reader_can_go_back_step_over_and_jump_in_an_endless_program() {
    let source = "#lang htdp/bsl\n(define (square n) (* n n))\n(define (spin n) (spin n))\n\
                  (+ (square 2) (square 3))\n(spin 0)";
    let folder = Folder::with_main(source);
    let program = htdpc::load(folder.path("main.rkt"), &Default::default()).unwrap();
    let (goals, expected): (Vec<_>, Vec<_>) = [
        (Goal::First, (Search::Arrived, 1)),
        (Goal::Previous, (Search::Missing, 1)),
        (Goal::Over, (Search::Arrived, 2)),
        (Goal::Call("square".into()), (Search::Arrived, 3)),
        (Goal::Line(5), (Search::Arrived, 6)),
        (Goal::Previous, (Search::Arrived, 5)),
        (Goal::Next, (Search::Arrived, 6)),
        (Goal::Over, (Search::Tired, 50_006)),
    ]
    .into_iter()
    .unzip();
    let reader = Reader { history: History::default(), goals, places: Vec::new() };
    let reader = htdpc::step::step(&program, &StepOptions::default(), reader).unwrap();
    assert_eq!(reader.places, expected);
}
