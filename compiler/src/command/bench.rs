//! `htdpc bench`. Each engine runs in a process of its own, so that its peak memory is its own.

use std::io::{self, PipeWriter, Read};
use std::mem;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use htdpc_front::core::Program;
use htdpc_runtime::data::number::Random;
use htdpc_runtime::data::terminal::{Style, printable_line, shorten};
use htdpc_runtime::harness::record::{Event, Record};
use htdpc_runtime::harness::report::{human, publish};
use htdpc_runtime::harness::{Exit, Session, limits, tell};
use htdpc_runtime::platform::{self, Process};
use serde::{Deserialize, Serialize};

use super::compile;
use super::options::SourceOptions;
use super::surroundings::Surroundings;
use crate::run::Instance;
use crate::{Engine, RunOptions};

/// How much the program may print, all of which is kept to be compared.
const OUTPUT_BYTES: usize = 256 << 20;

/// Time native code beside the interpreter, and confirm that they agree
#[derive(Args)]
#[command(after_help = "Example:\n  htdpc bench examples/benchmarks/words.rkt")]
pub struct Bench {
    /// The program
    file: PathBuf,

    #[command(flatten)]
    source: SourceOptions,

    /// Memory for the heap and the stack together
    #[arg(long, value_name = "MIB", value_parser = limits::parse_mebibytes)]
    #[arg(default_value_t = limits::RUN_MEMORY_MIB)]
    memory: usize,
}

#[derive(Serialize, Deserialize)]
struct Trial {
    compile_time: Duration,
    /// This includes the collector's.
    run_time: Duration,
    collector_time: Duration,
    peak_bytes: u64,
    /// A line for each thing that the engines must agree on.
    behaviour: Vec<String>,
    problems: String,
    exit: Exit,
}

impl Bench {
    pub fn execute(self) -> io::Result<Exit> {
        let started = Instant::now();
        let program = match compile::load(&self.file, &self.source) {
            Ok(program) => program,
            Err(exit) => return Ok(exit),
        };
        let front_end = started.elapsed();
        let measure = |is_native, pipe: PipeWriter| {
            let engine = if is_native { Engine::Native } else { Engine::Interpreter };
            let outcome = self.measure(program.clone(), engine, front_end);
            let outcome = outcome.map_err(|error| error.to_string());
            // If this fails, the parent finds no result and says so.
            let _ = serde_json::to_writer(io::BufWriter::new(pipe), &outcome);
        };
        if let Some((is_native, pipe)) = platform::take_orders() {
            measure(is_native, pipe);
            return Ok(Exit::SUCCESS);
        }
        let (native, interpreted) = (in_child(true, measure)?, in_child(false, measure)?);
        publish(&table(&native, &interpreted))?;
        if let Some(difference) = difference(&native.behaviour, &interpreted.behaviour) {
            tell(&format!("\nThe engines disagree.\n{difference}"));
            return Ok(Exit::PROGRAM_FAULT);
        }
        publish("\nThe engines agree.\n")?;
        tell(&native.problems);
        Ok(native.exit)
    }

    fn measure(&self, program: Program, engine: Engine, front_end: Duration) -> io::Result<Trial> {
        let options = RunOptions { engine, memory_mib: self.memory, ..RunOptions::default() };
        let started = Instant::now();
        let Instance { mut runtime, mut engine } = Instance::new(program, &options)?;
        let compile_time = front_end + started.elapsed();

        Surroundings::default().set_up_for_tester(&mut runtime, &self.file);
        runtime.random = Random::from_seed(0);
        runtime.ports.capture(OUTPUT_BYTES);
        runtime.ports.set_stdin(String::new());
        let (mut record, mut output) = (Record::default(), String::new());
        let mut sink = |event| match event {
            Event::Printed(text) => output += &text,
            event => record.apply(event),
        };
        let (checks, style) = (mem::take(&mut runtime.tables.checks), Style::of(&io::stderr()));
        let started = Instant::now();
        Session::new(&mut runtime, &mut *engine, style, &mut sink).run(&checks);
        Ok(Trial {
            compile_time,
            run_time: started.elapsed(),
            collector_time: runtime.heap.statistics().time,
            peak_bytes: platform::peak_memory_bytes()?,
            behaviour: behaviour(&output, &record),
            problems: human::problems(&record),
            exit: record.exit(),
        })
    }
}

fn in_child(is_native: bool, measure: impl FnOnce(bool, PipeWriter)) -> io::Result<Trial> {
    // SAFETY: the command's only other thread is the main one, which waits for this one.
    #[expect(unsafe_code)]
    let (child, mut reader) =
        unsafe { Process::start(|| is_native, |pipe| measure(is_native, pipe)) }?;
    let mut reply = Vec::new();
    reader.read_to_end(&mut reply)?;
    let status = child.wait();
    let outcome = serde_json::from_slice(&reply);
    outcome
        .unwrap_or_else(|_| Err(format!("the process died ({status})")))
        .map_err(io::Error::other)
}

/// The output, less the figures from `time`, then the verdicts and the error.
fn behaviour(output: &str, record: &Record) -> Vec<String> {
    let printed = output.split('\n').map(|line| line.split("cpu time: ").next().unwrap_or(line));
    let verdicts = record.checks.iter().map(|check| {
        let message = check.verdict.message.as_deref().unwrap_or("passed");
        format!("{}: {message}", check.name())
    });
    let error = record.error.iter().map(|fault| match &fault.place {
        Some(place) => format!("{place}: {}", fault.message),
        None => fault.message.clone(),
    });
    printed.map(str::to_owned).chain(verdicts).chain(error).collect()
}

fn difference(native: &[String], interpreted: &[String]) -> Option<String> {
    let length = native.len().max(interpreted.len());
    let index = (0..length).find(|&index| native.get(index) != interpreted.get(index))?;
    let [native, interpreted] = [native, interpreted].map(|lines| {
        lines.get(index).map_or("(nothing)".to_owned(), |line| printable_line(&shorten(line, 200)))
    });
    Some(format!("  native:      {native}\n  interpreter: {interpreted}\n"))
}

fn table(native: &Trial, interpreted: &Trial) -> String {
    fn milliseconds(time: Duration) -> f64 {
        time.as_secs_f64() * 1e3
    }
    let row = |label: &str, unit: &str, figure: fn(&Trial) -> f64| {
        let (native, interpreted) = (figure(native), figure(interpreted));
        let ratio =
            if native > 0.0 { format!("{:.2}×", interpreted / native) } else { "-".into() };
        format!("{label:14}{native:>10.1} {unit:3}{interpreted:>12.1} {unit:3}{ratio:>10}\n")
    };
    [
        format!("{:14}{:>13}{:>16}{:>11}\n", "", "native", "interpreter", "ratio"),
        row("compile time", "ms", |trial| milliseconds(trial.compile_time)),
        row("run time", "ms", |trial| milliseconds(trial.run_time)),
        row("collector time", "ms", |trial| milliseconds(trial.collector_time)),
        row("peak memory", "MiB", |trial| trial.peak_bytes as f64 / f64::from(1 << 20)),
    ]
    .concat()
}

#[test]
fn the_first_difference_is_shown() {
    let lines = |output| behaviour(output, &Record::default());
    assert_eq!(difference(&lines("cpu time: 1\n2\n"), &lines("cpu time: 30\n2\n")), None);
    let shown = difference(&lines("1\n2\n3"), &lines("1\n5\n6"));
    assert_eq!(shown.unwrap(), "  native:      2\n  interpreter: 5\n");
    assert!(difference(&lines("1"), &lines("1\n")).unwrap().contains("(nothing)"));
}
