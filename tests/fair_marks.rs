//! A mark depends on the submission, and on neither the machine nor the checks before it.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value as Json, json};

use crate::support::{ENGINES, Finished, Folder, HTDPC, finish, statuses};

const SUITE: &str = "#lang htdp/bsl\n(check-expect (f 1) 1) (check-expect (f 2) 2)";
const GRADE: &str = "grade --suite suite.rkt --format json class";

/// A class whose `f` is right for 2, and does each of these for 1.
fn class(bodies: &[&str]) -> Folder {
    let folder = Folder::empty().with("suite.rkt", SUITE);
    for (number, body) in bodies.iter().enumerate() {
        let source = format!("#lang htdp/asl\n(define (f n) (if (= n 2) 2 {body}))");
        folder.write(&format!("class/{number}.rkt"), source);
    }
    folder
}

/// Runs a script in which `$0` is htdpc.
fn shell(folder: &Folder, script: &str) -> Finished {
    finish(folder.command("sh").args(["-c", script, HTDPC]), "")
}

fn scores(finished: &Finished) -> Json {
    finished.records().iter().map(|record| record["score"].clone()).collect()
}

#[test]
fn the_default_limits_shrink_to_the_address_space() {
    let folder = class(&["1", "(+ 1 (f n))"]);
    for (kibibytes, engine) in [(1 << 20, "native"), (1 << 20, "interpreter")] {
        let script = format!("ulimit -v {kibibytes}; \"$0\" {GRADE} --engine {engine}");
        let finished = shell(&folder, &script).exits(0);
        assert_eq!(scores(&finished), json!([2.0, 1.0]));
        assert_eq!(finished.stderr.matches("note: the memory limit is").count(), 1);
    }
    let roomy = shell(&class(&["1"]), &format!("ulimit -v 8000000; \"$0\" {GRADE}")).exits(0);
    assert_eq!(scores(&roomy), json!([2.0]));
}

#[test]
fn a_fault_of_the_machine_gives_no_score_in_any_format() {
    let folder = class(&["1", "(1"]);
    let grade = |format: &str| {
        let command = GRADE.replace("json", format);
        let finished =
            shell(&folder, &format!("ulimit -v 2000000; \"$0\" {command} --memory 4096")).exits(2);
        assert!(
            finished.stderr.contains("no score for class/0.rkt: cannot reserve"),
            "{finished:?}"
        );
        finished
    };
    assert_eq!(scores(&grade("json")), json!([null, 0.0]));
    assert_eq!(scores(&grade("gradescope")), json!([null, 0.0]));
    assert!(grade("csv").stdout.contains("class/0.rkt,asl,error,,2,"));
    assert!(grade("tap").stdout.contains("# no score for class/0.rkt"));
    assert!(grade("human").stdout.contains("class/0.rkt (no score"));
    assert_eq!(grade("junit").stdout.matches("name=\"score\"").count(), 1);
}

#[test]
fn checks_that_loop_take_no_time_from_later_ones() {
    let loops =
        "(define stuck (f 1)) (check-expect stuck 1) (check-expect (f 1) 1) (check-expect (f 1) 1)";
    let folder = class(&["(f n)", "(sleep 999)"])
        .with("suite.rkt", format!("#lang htdp/bsl\n{loops} (check-expect (f 2) 2)"));
    for record in shell(&folder, &format!("\"$0\" {GRADE} --check-timeout 0.1 --timeout 0.2"))
        .exits(0)
        .records()
    {
        assert_eq!(statuses(&record), ["limit", "limit", "limit", "passed"]);
    }
}

#[test]
fn time_without_a_processor_does_not_count() {
    let folder = class(&["(recur spin ([n 100000]) (if (zero? n) 1 (spin (sub1 n))))"]);
    // The whole group stands still for longer than the limit, again and again.
    let script = format!(
        "set -m; \"$0\" {GRADE} --engine interpreter --check-timeout 1 & id=$!
         for round in 1 2 3 4; do sleep 0.05; kill -STOP -- -$id || break; sleep 1.1; kill -CONT -- -$id; done
         wait"
    );
    assert_eq!(
        scores(&finish(folder.command("bash").args(["-c", &script, HTDPC]), "")),
        json!([2.0])
    );
}

#[test]
fn the_marks_are_the_same_with_one_job_and_with_eight() {
    let folder =
        class(&["1", "(f n)", "(cons n (f n))", "(begin (display (make-string 9999 #\\a)) (f n))"]);
    for jobs in [1, 8] {
        let script = format!("ulimit -v 750000; \"$0\" {GRADE} --check-timeout 0.3 --jobs {jobs}");
        assert_eq!(scores(&shell(&folder, &script).exits(0)), json!([2.0, 1.0, 1.0, 1.0]));
    }
}

#[test]
fn the_peak_stays_near_the_memory_limit_and_later_checks_run() {
    let program = "#lang htdp/asl
(require 2htdp/image)
(define (sink l) (+ (sink (cons 1 l)) (length l)))
(define (grow step x) (grow step (step x)))
(check-expect (sink empty) 1)
(check-expect (grow (lambda (l) (append l l l)) (list 1)) 1)
(check-expect (sink empty) 1)
(check-expect (grow (lambda (s) (string-append s s s)) \"a\") 1)
(check-expect (grow (lambda (l) (cons (make-vector 7000000 0) l)) empty) 1)
(check-expect (grow (lambda (l) (cons (+ (first l) 1) l)) (list (expt 2 800000))) 1)
(check-expect (grow (lambda (i) (beside i (square 1 'solid 'red))) empty-image) 1)
(check-expect (length (range 0 1000000 1)) 1000000)";
    let folder = Folder::with_main(program);
    // Python reads the largest size among a command's processes, which `sh` cannot.
    let measure = "import resource, subprocess, sys; subprocess.run(sys.argv[1:]); \
                   print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)";
    for engine in ENGINES {
        let arguments =
            ["-c", measure, HTDPC, "test", "--format", "json", "--memory", "96", "main.rkt"];
        let finished =
            finish(folder.command("python3").args(arguments).args(["--engine", engine]), "");
        assert_eq!(statuses(&finished.record()), [&["limit"; 7][..], &["passed"]].concat());
        let mebibytes = finished.stderr.trim().parse::<usize>().unwrap() >> 10;
        assert!(mebibytes < 96 + 24 + 32, "{mebibytes} MiB on the {engine} engine");
    }
}

#[test]
fn limits_hold_whatever_signals_the_caller_has_blocked_or_ignored() {
    let folder = class(&["(f n)", "(+ 1 (f n))"]);
    let script = format!(
        "env --block-signal --ignore-signal=CHLD \"$0\" {GRADE} --check-timeout 0.2 --memory 16"
    );
    for record in shell(&folder, &script).exits(0).records() {
        assert_eq!(statuses(&record), ["limit", "passed"]);
    }
}

#[test]
fn termination_gives_no_partial_score_and_leaves_no_scratch_folder() {
    let folder = class(&["1", "(sleep 999)"]).with("temporary/.keep", "");
    let mut command = folder.command(HTDPC);
    command.args(GRADE.split(' ')).args(["--jobs", "2"]).env("TMPDIR", folder.path("temporary"));
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut score =
        || serde_json::from_str::<Json>(&lines.next().unwrap().unwrap()).unwrap()["score"].clone();
    assert_eq!(score(), 2.0);
    shell(&folder, &format!("kill -TERM {}", child.id())).exits(0);
    assert_eq!((score(), child.wait().unwrap().code()), (Json::Null, Some(1)));
    assert_eq!(std::fs::read_dir(folder.path("temporary")).unwrap().count(), 1);
}

#[test]
fn the_interpreter_stands_in_where_generated_code_is_forbidden() {
    // This is PR_SET_MDWE, which kernels before 6.3 lack.
    let forbid = "import ctypes, os, sys
if ctypes.CDLL(None).prctl(65, 1, 0, 0, 0) == 0: os.execv(sys.argv[1], sys.argv[1:])
sys.exit(77)";
    let folder = Folder::with_main("#lang htdp/bsl\n(+ 1 2)");
    let finished =
        finish(folder.command("python3").args(["-c", forbid, HTDPC, "run", "main.rkt"]), "");
    if finished.code != Some(77) {
        assert!(finished.stderr.contains("the interpreter is used"), "{finished:?}");
        assert_eq!(finished.exits(0).stdout, "3\n");
    }
}

#[test]
fn a_gap_in_the_kernels_confinement_is_a_note_or_an_error() {
    // A seccomp filter makes `landlock_create_ruleset` fail with ENOSYS, as an old kernel does.
    let without_landlock = "import ctypes, os, struct, sys
steps = [(0x20, 0, 0, 0), (0x15, 0, 1, 444), (6, 0, 0, 0x50026), (6, 0, 0, 0x7fff0000)]
code = ctypes.create_string_buffer(b''.join(struct.pack('HBBI', *step) for step in steps))
prctl = ctypes.CDLL(None).prctl
prctl(38, 1, 0, 0, 0), prctl(22, 2, struct.pack('HP', len(steps), ctypes.addressof(code)), 0, 0)
os.execv(sys.argv[1], sys.argv[1:])";
    let folder = class(&["1", "1"]);
    let grade = |options: &[&str]| {
        let mut command = folder.command("python3");
        finish(
            command.args(["-c", without_landlock, HTDPC]).args(GRADE.split(' ')).args(options),
            "",
        )
    };
    let lenient = grade(&[]).exits(0);
    assert_eq!(
        (scores(&lenient), lenient.stderr.matches("Landlock").count()),
        (json!([2.0, 2.0]), 1)
    );
    assert_eq!(grade(&["--require-confinement"]).exits(2).stdout, "");
}
