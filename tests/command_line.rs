//! Exit codes, streams, help, and what happens when the call itself is wrong.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Folder, HTDPC, finish};

#[test]
fn run_prints_values_and_reports_checks_apart() {
    let folder = Folder::with_main("#lang htdp/bsl\n(check-expect 1 1)\n(+ 1 2)");
    let finished = folder.on_both_engines(&["run", "main.rkt"]).exits(0);
    assert_eq!((&*finished.stdout, &*finished.stderr), ("3\n", "The only check passed.\n"));
}

#[test]
fn a_file_in_place_of_a_command_is_run() {
    let program = "#lang htdp/bsl\n(random 1000)";
    let folder = Folder::with_main(program).with("script", program).with("test", program);
    let expected = folder.htdpc(&["run", "main.rkt", "--seed", "1"]).exits(0);
    assert_eq!(folder.htdpc(&["main.rkt", "--seed", "1"]), expected);
    assert_eq!(folder.htdpc(&["script", "--seed", "1"]), expected);
    assert!(folder.htdpc(&["test"]).exits(2).stderr.contains("<PATH>"));
    assert!(folder.htdpc(&["missing.rkt"]).exits(2).stderr.contains("cannot read missing.rkt"));
    assert!(folder.htdpc(&["tets"]).exits(2).stderr.contains("'test'"));
}

#[test]
fn run_ends_with_the_code_that_the_program_asks_for() {
    let folder = Folder::with_main("#lang racket\n(display 1)\n(exit 7)\n(display 2)");
    assert_eq!(folder.on_both_engines(&["run", "main.rkt"]).exits(7).stdout, "1");
}

#[test]
fn a_program_finds_its_data_beside_itself() {
    let main = "#lang htdp/asl\n(check-expect (with-input-from-file \"n.txt\" read) 7)";
    let folder = Folder::empty().with("hw/main.rkt", main).with("hw/n.txt", "7");
    folder.htdpc(&["run", "hw/main.rkt"]).exits(0);
    folder.htdpc(&["test", "hw"]).exits(0);
}

#[test]
fn only_a_single_file_reads_standard_input() {
    let folder = Folder::with_main("#lang htdp/asl\n(read)").with("other.rkt", "#lang htdp/asl\n");
    let printed = |path| {
        let finished = finish(folder.command(HTDPC).args(["test", "--format", "json", path]), "7");
        finished.records()[0]["stdout"].clone()
    };
    assert_eq!([printed("main.rkt"), printed(".")], ["7\n", "#<eof>\n"]);
}

#[test]
fn a_file_with_no_language_gets_a_note_or_the_option() {
    let folder = Folder::with_main("(list 1)");
    for command in ["run", "test", "check"] {
        assert!(folder.htdpc(&[command, "main.rkt"]).exits(0).stderr.contains("--language"));
    }
    let finished = folder.htdpc(&["run", "main.rkt", "--language", "bsl"]).exits(0);
    assert_eq!((&*finished.stdout, &*finished.stderr), ("(cons 1 '())\n", ""));
}

#[test]
fn check_runs_nothing() {
    let folder =
        Folder::with_main("#lang htdp/bsl\n(/ 1 0)").with("slip.rkt", "#lang htdp/bsl\n(if)");
    assert_eq!(folder.htdpc(&["check", "main.rkt"]).exits(0).stdout, "No errors in 1 file.\n");
    let records = folder.htdpc(&["check", "--format", "json", "."]).exits(1).records();
    assert_eq!([&records[0]["status"], &records[1]["error"]["phase"]], ["passed", "syntax"]);
}

#[test]
fn a_bad_call_exits_with_2_and_names_the_cause() {
    let folder = Folder::with_main("#lang htdp/bsl\n").with("empty/notes.txt", "");
    for (call, cause) in [
        ("run missing.rkt", "missing.rkt"),
        ("run empty", "directory"),
        ("test missing.rkt", "missing.rkt"),
        ("test empty", "no teaching-language file"),
        ("test main.rkt --timeout 0", "positive number"),
        ("test main.rkt --check-timeout nan", "positive number"),
        ("test main.rkt --memory 0", "MiB"),
        ("test main.rkt --jobs 0", "--jobs"),
        ("test main.rkt --shard 3/2", "K/N"),
        ("test main.rkt --format csv", "junit"),
        ("check main.rkt --language c", "bsl+"),
        ("man nothing", "no command"),
    ] {
        let finished = folder.htdpc(&call.split(' ').collect::<Vec<_>>()).exits(2);
        assert!(
            finished.stderr.contains(cause) && finished.stdout.is_empty(),
            "{call}: {finished:?}"
        );
    }
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let folder = Folder::empty();
    std::fs::File::create(folder.path("huge.rkt")).unwrap().set_len(1 << 36).unwrap();
    assert!(folder.htdpc(&["run", "huge.rkt"]).exits(1).stderr.contains("the limit is 64 MiB"));
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let endless =
        "#lang htdp/asl\n(check-expect 1 1)\n(recur again () (begin (display \"more\") (again)))";
    let chatty = "#lang htdp/asl\n(make-string 500000 #\\a)";
    let folder = Folder::with_main(endless).with("chatty.rkt", chatty);
    for arguments in [["run", "main.rkt"], ["test", "chatty.rkt"]] {
        let mut command = folder.command(HTDPC);
        let mut child =
            command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
    }
}

#[test]
fn every_command_has_examples_completions_and_a_man_page() {
    let folder = Folder::empty();
    let overview = folder.htdpc(&["--help"]).exits(0).stdout;
    let listing = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        listing.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let completions = folder.htdpc(&["completions", "bash"]).exits(0).stdout;
    let page = folder.htdpc(&["man"]).exits(0).stdout;
    assert!(overview.contains("  grade "));
    for name in names {
        assert!(folder.htdpc(&[name, "--help"]).exits(0).stdout.contains("Example"), "{name}");
        assert!(folder.htdpc(&["man", name]).exits(0).stdout.contains(".SH SYNOPSIS"), "{name}");
        assert!(completions.contains(name) && page.contains(name), "{name}");
    }
}
