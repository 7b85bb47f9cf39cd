//! Distributed worlds, on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::support::{Folder, HTDPC};
use crate::worlds::program;

/// Doubles each number, floods whoever asks, and stops with a log of names and departures.
const SERVER: &str = r#"
(define (hear log world message)
  (cond [(number? message) (make-bundle log (list (make-mail world (* 2 message))) '())]
        [(equal? message 'stop) (stop-with (reverse log))]
        [(equal? message 'flood)
         (make-bundle log (make-list 26 (make-mail world (make-string 1000000 #\x))) '())]
        [else (make-bundle log (list (make-mail world message)) '())]))
(define (serve number)
  (universe '() [port number] [on-msg hear]
    [on-new (lambda (log world) (cons (iworld-name world) log))]
    [on-disconnect (lambda (log world) (cons (list 'left (iworld-name world)) log))]))"#;

/// Sends 1, and then each answer, until it has reached 16.
const CLIENT: &str = r#"
(define (play number)
  (big-bang 0 [to-draw draw] [name "ada"] [register LOCALHOST] [port number]
    [on-tick (lambda (n) (if (= n 0) (make-package 1 1) n)) 1/100]
    [on-receive (lambda (n answer) (make-package answer (if (= answer 16) 'stop answer)))]
    [stop-when (lambda (n) (= n 16))]))"#;

const REGISTERED: &str =
    "trying to register with 127.0.0.1 ...\n... successfully registered and ready to receive\n";

struct Server {
    process: Child,
    address: SocketAddr,
    _folder: Folder,
}

impl Server {
    fn start() -> Server {
        let folder = Folder::with_main(program(&format!("{SERVER} (serve 0)")));
        let mut command = folder.command(HTDPC);
        command.args(["run", "main.rkt"]).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        let address = line.trim().strip_prefix("universe: listening on ").expect(&line);
        Server { process, address: address.parse().unwrap(), _folder: folder }
    }

    fn connect(&self) -> Peer {
        Peer::over(TcpStream::connect(self.address).unwrap())
    }

    fn register(&self, name: &str) -> Peer {
        let mut peer = self.connect();
        assert_eq!(peer.ask(&format!("(REGISTER ((name {name})))")), "(OKAY)\n");
        peer
    }

    fn output(mut self) -> String {
        let mut output = String::new();
        self.process.stdout.take().unwrap().read_to_string(&mut output).unwrap();
        assert!(self.process.wait().unwrap().success());
        output
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

struct Peer(BufReader<TcpStream>);

impl Peer {
    fn over(stream: TcpStream) -> Peer {
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        Peer(BufReader::new(stream))
    }

    /// The other side may hang up first.
    fn send(&mut self, bytes: impl AsRef<[u8]>) {
        let _ = self.0.get_mut().write_all(bytes.as_ref());
    }

    /// Empty if the other side has hung up.
    fn line(&mut self) -> String {
        let mut line = String::new();
        let _ = self.0.read_line(&mut line);
        line
    }

    fn ask(&mut self, message: &str) -> String {
        self.send(format!("{message}\n"));
        self.line()
    }
}

#[test]
fn a_world_plays_against_a_universe_in_another_process() {
    let server = Server::start();
    assert!(server.address.ip().is_loopback());
    let world = Folder::with_main(program(&format!("{CLIENT} (play {})", server.address.port())));
    let played = world.htdpc(&["run", "--headless", "main.rkt"]).exits(0);
    assert_eq!(played.stdout, format!("{REGISTERED}16\n"));
    assert_eq!(server.output(), "(list \"ada\")\n");
}

#[test]
fn worlds_and_a_universe_that_are_launched_together_find_each_other() {
    let forms = format!("{SERVER} {CLIENT} (launch-many-worlds (play 4567) (serve 4567) 'done)");
    let folder = Folder::with_main(program(&forms));
    let record = folder.on_both_engines(&["test", "--format", "json", "main.rkt"]).record();
    assert_eq!(record["stdout"], format!("{REGISTERED}16\n(list \"ada\")\n'done\n"));
}

#[test]
fn bad_clients_do_not_take_the_server_down() {
    let server = Server::start();
    let mut good = server.register("good");
    let (_silent, mut halfway) = (server.connect(), server.register("halfway"));
    halfway.send("(1 2\n");
    assert_eq!(server.connect().ask("GET / HTTP/1.1"), "");
    let nested = "(".repeat(20_000) + "\n";
    let oversized = format!("\"{}", "x".repeat(2 << 20));
    for garbage in [b")\n", &b"\xFF\n"[..], b"#(1)\n", nested.as_bytes(), oversized.as_bytes()] {
        let mut bad = server.register("bad");
        bad.send(garbage);
        assert_eq!(bad.line(), "");
    }
    let mut deaf = server.register("deaf");
    deaf.send("flood\n");
    let message = "(\"λ\\n\" |a b| #\\space 1/3 0.5 ())";
    for _ in 0..3 {
        assert_eq!(good.ask(message), format!("{message}\n"));
    }
    good.send("stop\n");
    let log = server.output();
    assert_eq!(log.matches("(list 'left 'bad)").count(), 5, "{log}");
    assert!(log.contains("(list 'left 'deaf)") && !log.contains("'left 'halfway"), "{log}");
}

#[test]
fn a_newcomer_may_have_any_name_and_is_not_dropped_in_silence() {
    let mut server = Server::start();
    let _peers = ["7", "#f", "(a #(1) . #:b)", "#\"ab\""].map(|name| server.register(name));
    let log = BufReader::new(server.process.stderr.take().unwrap()).lines();
    let mut log = log.map(Result::unwrap).filter(|line| !line.ends_with("signed up"));
    for (greeting, reason) in [
        ("(hello)", "it did not begin with (REGISTER ((name …)))"),
        ("(REGISTER ((name #rx\"a\")))", "it sent something that is not an S-expression"),
    ] {
        assert_eq!(server.connect().ask(greeting), "");
        let wanted = format!("universe: a newcomer was dropped: {reason}");
        assert_eq!(log.next().unwrap(), wanted);
    }
}

#[test]
fn a_world_ends_when_its_universe_disappears() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let universe = std::thread::spawn(move || {
        let mut world = Peer::over(listener.accept().unwrap().0);
        [world.line(), world.ask("(OKAY)"), world.ask("7")]
    });
    let folder = Folder::with_main(program(&format!("{CLIENT} (play {port})")));
    let played = folder.htdpc(&["run", "--headless", "main.rkt"]).exits(0);
    assert_eq!(universe.join().unwrap(), ["(REGISTER ((name \"ada\")))\n", "1\n", "7\n"]);
    assert_eq!(played.stdout, format!("{REGISTERED}7\n"));
    assert!(played.stderr.contains("the universe disappeared"));
}

#[test]
fn a_graded_world_gets_no_network() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let folder = Folder::empty()
        .with("ada/main.rkt", program(CLIENT))
        .with("suite.rkt", format!("#lang htdp/asl\n(check-expect (play {port}) 1)"));
    let graded = folder.htdpc(&["grade", "--suite", "suite.rkt", "--format", "json", "ada"]);
    assert_eq!(graded.record()["checks"][0]["status"], "passed");
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());
}
