//! Real windows, on a virtual X server.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::support::{Folder, HTDPC, finish};
use crate::worlds::program;

/// Ends by itself after a minute, should the events never come.
const GAME: &str = r#"
(define (note log entry) (if (equal? entry '(key "q")) (stop-with log) (cons entry log)))
(reverse
 (big-bang '() [name "under test"] [to-draw draw] [on-tick identity 60 1]
   [display-mode 'normal (lambda (log width height) (begin (printf "~a ~a\n" width height) log))]
   [on-key (lambda (log key) (note log (list 'key key)))]
   [on-release (lambda (log key) (note log (list 'release key)))]
   [on-mouse (lambda (log x y kind)
               (if (member? kind '("enter" "leave" "move")) log (note log (list kind x y))))]))"#;

/// A process that ends with the test.
struct Running(Child, Lines<BufReader<ChildStdout>>);

impl Running {
    fn start(command: &mut Command) -> Running {
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Running(child, lines)
    }

    fn line(&mut self) -> String {
        self.1.next().expect("the process ended early").unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// An X server with more `options`, and the name of its display, if the tools are installed.
/// Under CI they must be.
fn x_server(options: &[&str]) -> Option<(Running, String)> {
    let is_missing = |tool: &&str| Command::new(tool).arg("-help").output().is_err();
    if let Some(tool) = ["Xvfb", "xdotool"].into_iter().find(is_missing) {
        assert!(std::env::var_os("CI").is_none(), "a test of a real window needs {tool}");
        // Not `eprintln!`, which the test harness would hide.
        let _ = writeln!(std::io::stderr(), "skipped a test of a real window: {tool} is missing");
        return None;
    }
    let usual = "-displayfd 1 -nolisten tcp -noreset -r -screen 0 640x480x24".split(' ');
    let mut server =
        Running::start(Command::new("Xvfb").args(usual).args(options).stderr(Stdio::null()));
    let display = format!(":{}", server.line());
    Some((server, display))
}

fn xdotool(display: &str, actions: &str) {
    finish(Command::new("xdotool").args(actions.split(' ')).env("DISPLAY", display), "").exits(0);
}

#[test]
fn a_built_game_gets_real_key_and_mouse_events() {
    let Some((_server, display)) = x_server(&[]) else { return };
    let folder = Folder::with_main(program(GAME));
    folder.htdpc(&["build", "main.rkt", "-o", "game"]).exits(0);
    if !cfg!(debug_assertions) {
        assert!(folder.path("game").metadata().unwrap().len() <= 8 << 20);
    }

    let mut game = Running::start(folder.command(folder.path("game")).env("DISPLAY", &display));
    assert_eq!(game.line(), "301 201");

    let actions = "search --sync --onlyvisible --name under.test \
        mousemove --window %1 20 30 mousedown 1 mousemove --window %1 50 60 mouseup 1";
    for actions in [actions, "key Left a space Return", "keydown q"] {
        xdotool(&display, actions);
    }
    let keys = ["left", "a", " ", "\\r"]
        .map(|it| format!("(list 'key \"{it}\") (list 'release \"{it}\")"));
    let mouse = r#"(list "button-down" 20 30) (list "drag" 50 60) (list "button-up" 50 60)"#;
    assert_eq!(game.line(), format!("(list {mouse} {})", keys.join(" ")));
    assert!(game.0.wait().unwrap().success());
}

/// The names are those that Racket 8.7 gave for the same keys.
#[test]
fn x11_stands_in_for_wayland_and_keys_have_rackets_names() {
    let Some((_server, display)) = x_server(&[]) else { return };
    let folder = Folder::with_main(program(GAME));
    let mut command = folder.command(HTDPC);
    command.args(["run", "main.rkt"]).env("WAYLAND_DISPLAY", folder.path("absent"));
    let mut game = Running::start(command.env("DISPLAY", &display));
    assert_eq!(game.line(), "301 201");
    xdotool(&display, "search --sync --onlyvisible --name under.test");
    // 87 and 91 are the keypad's 1 and its point.
    xdotool(&display, "key ctrl+a Alt_L Pause 87 Num_Lock 87 91 q");
    let events = "key control,key a,release control,release a,key end,release end,\
                  key 1,release numpad1,key .,release .";
    let events = events.split(',').map(|it| format!("(list '{}\")", it.replace(' ', " \"")));
    assert_eq!(game.line(), format!("(list {})", Vec::from_iter(events).join(" ")));
}

#[test]
fn a_window_that_is_destroyed_during_a_handler_ends_its_world() {
    let Some((_server, display)) = x_server(&[]) else { return };
    let folder = Folder::with_main(program(
        r#"(define (wait state) (if (number? state) state (begin (display "waiting\n") (read))))
           (big-bang 'new [name "doomed"] [to-draw draw] [on-tick wait])"#,
    ));
    let mut command = folder.command(HTDPC);
    command.args(["run", "main.rkt"]).env("DISPLAY", &display).stdin(Stdio::piped());
    let mut game = Running::start(&mut command);
    assert_eq!(game.line(), "waiting");
    xdotool(&display, "search --sync --name doomed windowclose");
    writeln!(game.0.stdin.take().unwrap(), "7").unwrap();
    assert_eq!(game.line(), "7");
    assert!(game.0.wait().unwrap().success());
}

#[test]
fn a_missing_extension_or_library_is_named() {
    let Some((_server, display)) = x_server(&["-extension", "RANDR"]) else { return };
    let folder = Folder::with_main(program("(animate draw)"));
    let mut command = folder.command(HTDPC);
    command.args(["run", "main.rkt"]).env("DISPLAY", display);
    let stderr = finish(&mut command, "").exits(1).stderr;
    assert!(stderr.contains("the X server lacks the extension RANDR"), "{stderr}");

    // The loader gives up at a file that is no library.
    let folder = folder.with("lib/libxkbcommon-x11.so.0", "").with("lib/libxkbcommon-x11.so", "");
    let stderr = finish(command.env("LD_LIBRARY_PATH", folder.path("lib")), "").exits(1).stderr;
    assert!(stderr.contains("the library libxkbcommon-x11 is missing"), "{stderr}");
}

#[test]
fn a_bad_scale_factor_is_named() {
    let Some((_server, display)) = x_server(&[]) else { return };
    let folder = Folder::with_main(program("(animate draw)"));
    for scale in ["1,5", "0"] {
        let mut command = folder.command(HTDPC);
        command.args(["run", "main.rkt"]).env("DISPLAY", &display);
        let stderr = finish(command.env("WINIT_X11_SCALE_FACTOR", scale), "").exits(1).stderr;
        assert!(stderr.contains(&format!("a positive number or randr, not {scale}")), "{stderr}");
    }
}

#[test]
fn every_world_is_told_why_the_display_is_unusable() {
    let folder = Folder::empty();
    let mut command = folder.command(HTDPC);
    command.arg("repl").env("WAYLAND_DISPLAY", folder.path("absent"));
    let input = "(require 2htdp/universe) (require 2htdp/image)\n\
        (run-movie 1 (list empty-image))\n(run-movie 1 (list empty-image))\n";
    let stderr = finish(&mut command, input).stderr;
    let causes: Vec<_> = stderr.lines().filter(|it| it.contains("cannot open a window")).collect();
    assert!(matches!(causes[..], [first, second] if first == second), "{stderr}");
}
