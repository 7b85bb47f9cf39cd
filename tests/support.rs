//! Running the `htdpc` command on files that a test makes.

use std::ffi::{OsStr, OsString};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::Value as Json;
use tempfile::TempDir;

pub const HTDPC: &str = env!("CARGO_BIN_EXE_htdpc");
pub const ENGINES: [&str; 2] = ["interpreter", "native"];

/// A command that runs this long is taken to hang.
const PATIENCE: Duration = Duration::from_secs(120);

/// A path from the root of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// A `PATH` on which `htdpc` is the command under test.
pub fn path_with_htdpc() -> OsString {
    let others = env::var_os("PATH").unwrap_or_default();
    let own = Path::new(HTDPC).parent().unwrap().to_owned();
    env::join_paths([own].into_iter().chain(env::split_paths(&others))).unwrap()
}

/// A scratch folder, in which commands run. It is removed when it is dropped.
pub struct Folder(TempDir);

impl Folder {
    pub fn empty() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    /// A folder that holds `source` as `main.rkt`.
    pub fn with_main(source: impl AsRef<[u8]>) -> Folder {
        Folder::empty().with("main.rkt", source)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Folder {
        self.write(name, contents);
        self
    }

    /// Writes a file, and makes the folders above it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// A command that starts here, with no display.
    ///
    /// To test another platform, `HTDPC_TEST_COMMAND` names a stand-in for `htdpc`, and
    /// `HTDPC_TEST_RUNNER` a program that runs the executables which a test has built here.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let program = Path::new(&program);
        let mut command = Command::new(program);
        if let Some(stand_in) = env::var_os("HTDPC_TEST_COMMAND").filter(|_| program == HTDPC) {
            command = Command::new(stand_in);
        } else if let Some(runner) =
            env::var_os("HTDPC_TEST_RUNNER").filter(|_| program.starts_with(&self.0))
        {
            command = Command::new(runner);
            command.arg(program);
        }
        command.current_dir(self.0.path()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    pub fn htdpc(&self, arguments: &[&str]) -> Finished {
        finish(self.command(HTDPC).args(arguments), "")
    }

    /// Runs `htdpc` on each engine, and asserts that they print the same and exit alike.
    #[track_caller]
    pub fn on_both_engines(&self, arguments: &[&str]) -> Finished {
        let [interpreted, native] =
            ENGINES.map(|engine| self.htdpc(&[arguments, &["--engine", engine]].concat()));
        assert_eq!(interpreted, native, "the interpreter (left) and native code (right) differ");
        native
    }
}

/// A way to run a program. None may change what the program does.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    options: &'static [&'static str],
    collect_always: bool,
}

impl Mode {
    pub const INTERPRETER: Mode = Mode::with(&["--engine", "interpreter"]);
    pub const NATIVE: Mode = Mode::with(&["--engine", "native"]);
    pub const UNOPTIMISED: Mode = Mode::with(&["--engine", "native", "--disable-pass", "all"]);

    const fn with(options: &'static [&'static str]) -> Mode {
        Mode { options, collect_always: false }
    }

    pub const fn collecting_always(self) -> Mode {
        Mode { collect_always: true, ..self }
    }

    /// Runs `htdpc test --format json main.rkt`.
    pub fn test(self, folder: &Folder, options: &[&str], input: &str) -> Finished {
        self.test_files(folder, &["main.rkt"], options, input)
    }

    /// The same, for any files.
    pub fn test_files(
        self,
        folder: &Folder,
        files: &[impl AsRef<OsStr>],
        options: &[&str],
        input: &str,
    ) -> Finished {
        let mut command = folder.command(HTDPC);
        command.args(["test", "--format", "json"]).args(files).args(self.options).args(options);
        finish(command.envs(self.collect_always.then_some(("HTDPC_COLLECT_ALWAYS", "1"))), input)
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Finished {
    /// There is none if a signal ended the command, or if it hung.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    /// Asserts the exit code.
    #[track_caller]
    pub fn exits(self, code: i32) -> Finished {
        let Finished { stdout, stderr, .. } = &self;
        assert_eq!(self.code, Some(code), "\n--- stdout\n{stdout}\n--- stderr\n{stderr}");
        self
    }

    /// What `--format json` wrote, for each file.
    #[track_caller]
    pub fn records(&self) -> Vec<Json> {
        let records: Result<_, _> = self.stdout.lines().map(serde_json::from_str).collect();
        records.unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }

    /// What `--format json` wrote for its only file.
    #[track_caller]
    pub fn record(&self) -> Json {
        let [record] = self.records().try_into().unwrap_or_else(|_| panic!("{self:#?}"));
        record
    }
}

/// The status of each check in a JSON record.
pub fn statuses(record: &Json) -> Vec<&str> {
    let checks = record["checks"].as_array().unwrap();
    checks.iter().map(|check| check["status"].as_str().unwrap()).collect()
}

/// Runs a command to its end, with `input` on its standard input.
pub fn finish(command: &mut Command, input: &str) -> Finished {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
    thread::spawn(move || stdin.write_all(input.as_bytes()));
    let streams = [drain(child.stdout.take().unwrap()), drain(child.stderr.take().unwrap())];
    let [stdout, stderr] = streams.map(|stream| {
        stream.recv_timeout(PATIENCE).unwrap_or_else(|_| {
            child.kill().unwrap();
            "(the command hung)".to_owned()
        })
    });
    Finished { code: child.wait().unwrap().code(), stdout, stderr }
}

fn drain(mut stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        sender.send(String::from_utf8_lossy(&bytes).into_owned())
    });
    receiver
}

/// Judges every item, on all cores, and fails with the first few complaints if there are any.
#[track_caller]
pub fn assert_all<T: Sync>(items: &[T], judge: impl Fn(&T) -> Result<(), String> + Sync) {
    const SHOWN: usize = 20;
    assert!(!items.is_empty(), "there is nothing to judge");
    let next = AtomicUsize::new(0);
    let work = || -> Vec<String> {
        let share = std::iter::from_fn(|| items.get(next.fetch_add(1, Ordering::Relaxed)));
        share.filter_map(|item| judge(item).err()).collect()
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut complaints: Vec<String> = thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    let (failed, total) = (complaints.len(), items.len());
    complaints.sort();
    complaints.truncate(SHOWN);
    assert!(failed == 0, "{failed} of {total} failed:\n{}", complaints.join("\n"));
}

/// Whether the command under test has the runtimes that `htdpc build` needs.
pub fn can_build() -> bool {
    option_env!("HTDPC_NO_ARCHIVE").is_none() || env::var_os("HTDPC_TEST_COMMAND").is_some()
}
