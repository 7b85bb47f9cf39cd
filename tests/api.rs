//! The library's interface, called as a program with threads would call it. Each function's plain
//! use is in its doc test.

use std::time::Duration;
use std::{fs, thread};

use htdpc::{CheckStatus, Engine, Error, Program, Record, RunOptions};

use crate::support::Folder;

fn load(folder: &Folder) -> Program {
    htdpc::load(folder.path("main.rkt"), &Default::default()).unwrap()
}

fn statuses(record: &Record) -> Vec<CheckStatus> {
    record.checks.iter().map(|check| check.verdict.status).collect()
}

#[test]
fn a_program_outlives_its_files() {
    let folder = Folder::with_main("#lang htdp/bsl\n(require \"helper.rkt\")\nanswer")
        .with("helper.rkt", "#lang racket\n(provide answer)\n(define answer 42)");
    let program = load(&folder);
    assert_eq!(program.sources().count(), 2);
    drop(folder);
    assert_eq!(htdpc::run(&program, &RunOptions::default()).unwrap().stdout, "42\n");
}

#[test]
fn a_missing_file_is_told_from_a_mistake() {
    let folder = Folder::with_main("#lang htdp/bsl\n(+ 1");
    let error = |name| htdpc::load(folder.path(name), &Default::default()).unwrap_err();
    assert!(matches!(error("main.rkt"), Error::Source(faults) if faults.len() == 1));
    assert!(matches!(error("absent.rkt"), Error::Io(it) if it.to_string().contains("absent.rkt")));
}

#[test]
fn limits_hold_for_each_of_several_threads() {
    let program = load(&Folder::with_main(
        "#lang htdp/bsl
         (define (spin n) (spin n))
         (define (grow n) (add1 (grow n)))
         (check-expect (spin 0) 0)
         (check-expect (grow 0) 0)",
    ));
    let patient = load(&Folder::with_main(
        "#lang htdp/bsl
         (define (count n) (if (zero? n) 0 (count (sub1 n))))
         (check-expect (count 300000) 0)",
    ));
    thread::scope(|scope| {
        for engine in [Engine::Native, Engine::Interpreter] {
            let mut options = RunOptions::default();
            (options.engine, options.memory_mib) = (engine, 16);
            (options.check_timeout, options.timeout) = (Duration::MAX, Duration::MAX);
            let mut hasty = options.clone();
            hasty.check_timeout = Duration::from_millis(100);
            for (program, options, expected) in [
                (&program, hasty, vec![CheckStatus::Limit; 2]),
                (&patient, options, vec![CheckStatus::Passed]),
            ] {
                let run = move || statuses(&htdpc::run(program, &options).unwrap());
                scope.spawn(move || assert_eq!(run(), expected));
            }
        }
    });
}

#[test]
fn a_deep_program_needs_no_deep_caller() {
    let depth = 2000;
    let source = format!("#lang htdp/bsl\n{}0{}", "(add1 ".repeat(depth), ")".repeat(depth));
    let run = move || htdpc::run(&load(&Folder::with_main(source)), &RunOptions::default());
    let caller = thread::Builder::new().stack_size(64 << 10).spawn(run).unwrap();
    assert_eq!(caller.join().unwrap().unwrap().stdout, format!("{depth}\n"));
}

#[test]
fn a_memory_limit_out_of_range_is_refused() {
    let program = load(&Folder::with_main("#lang htdp/bsl\n1"));
    for mebibytes in [0, usize::MAX] {
        let mut options = RunOptions::default();
        options.memory_mib = mebibytes;
        let error = htdpc::run(&program, &options).unwrap_err();
        assert!(error.to_string().starts_with("the memory limit: expected"), "{error}");
    }
}

#[test]
fn build_spares_the_source() {
    let folder = Folder::empty().with("main", "#lang htdp/bsl\n1");
    let program = htdpc::load(folder.path("main"), &Default::default()).unwrap();
    let error = htdpc::build(&program, program.path(), &Default::default()).unwrap_err();
    assert!(error.to_string().ends_with("it is a source file"), "{error}");
    assert_eq!(fs::read_to_string(program.path()).unwrap(), "#lang htdp/bsl\n1");
}
