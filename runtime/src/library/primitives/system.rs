//! Time, and the end of the program.

use std::time::{Duration, Instant, SystemTime};

use crate::data::interrupt;
use crate::memory::error::ErrorKind;
use crate::{Error, Result, Runtime, Value, argument, primitives};

/// How often a sleeping program looks for an interrupt.
const NAP: Duration = Duration::from_millis(10);

argument!(Duration, "a non-negative number", |value| {
    let seconds = f64::from_value(value).filter(|&seconds| seconds >= 0.0)?;
    Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
});

primitives!(
    /// Ends the program at once.
    #[primitive("exit", TEACHING, Raises)]
    #[example("(if #true 1 (exit))", "1")]
    fn exit(runtime: &mut Runtime) -> Result<Value> {
        scheme_exit(runtime, None)
    }

    /// Ends the program at once. An integer from 1 to 255 becomes its exit code.
    #[primitive("exit", SCHEME, Raises)]
    #[example("(if #t 1 (exit 2))", "1")]
    fn scheme_exit(_: &mut Runtime, code: Option<Value>) -> Result<Value> {
        let code = code.and_then(Value::as_count).and_then(|code| code.try_into().ok());
        Err(Error::of_kind(ErrorKind::Exit(code.unwrap_or(0)), "exit: the program ended itself"))
    }

    /// Waits for so many seconds.
    #[primitive("sleep", ASL | SCHEME, Impure)]
    #[example("(void? (sleep 0))", "#true")]
    fn sleep(runtime: &mut Runtime, seconds: Option<Duration>) -> Result<()> {
        runtime.ports.flush()?;
        let (started, time) = (Instant::now(), seconds.unwrap_or_default());
        while let Some(left) = time.checked_sub(started.elapsed()) {
            interrupt::check()?;
            interrupt::waiting(|| std::thread::sleep(left.min(NAP)));
        }
        Ok(())
    }

    /// The number of seconds since the start of 1970.
    #[primitive("current-seconds", TEACHING | SCHEME, Impure)]
    #[example("(integer? (current-seconds))", "#true")]
    fn current_seconds(_: &mut Runtime) -> usize {
        since_1970().as_secs() as usize
    }

    /// The number of milliseconds since the start of 1970.
    #[primitive("current-milliseconds", ASL | SCHEME, Impure)]
    #[example("(integer? (current-milliseconds))", "#true")]
    fn current_milliseconds(_: &mut Runtime) -> usize {
        since_1970().as_millis() as usize
    }

    /// The number of milliseconds since the start of 1970, with a fractional part.
    #[primitive("current-inexact-milliseconds", SCHEME, Impure)]
    #[example("(inexact? (current-inexact-milliseconds))", "#t")]
    fn current_inexact_milliseconds(_: &mut Runtime) -> f64 {
        since_1970().as_secs_f64() * 1000.0
    }
);

fn since_1970() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}
