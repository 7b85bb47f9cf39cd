//! The clocks behind the `time` form.

use crate::memory::value::Kind;
use crate::{Result, Runtime, Value, platform, primitives};

primitives!(
    /// The readings, for `%report-time`.
    #[primitive("%clocks", INTERNAL, Impure)]
    fn clocks(runtime: &mut Runtime) -> Value {
        let readings = microseconds(runtime).map(Value::count);
        runtime.heap.object(Kind::Vector, 0, &readings).value()
    }

    /// Prints the milliseconds since `start`.
    #[primitive("%report-time", INTERNAL, Impure)]
    fn report_time(runtime: &mut Runtime, start: Value) -> Result<()> {
        let mut times = microseconds(runtime);
        let earlier = start.as_object(Kind::Vector).into_iter().flat_map(|it| it.fields());
        for (time, earlier) in times.iter_mut().zip(earlier.filter_map(Value::as_count)) {
            *time = time.saturating_sub(earlier) / 1000;
        }
        let [cpu, real, gc] = times;
        runtime.ports.write(&format!("cpu time: {cpu} real time: {real} gc time: {gc}\n"))
    }
);

/// Processor time, real time and the collector's time.
fn microseconds(runtime: &Runtime) -> [usize; 3] {
    let times =
        [platform::processor_time(), platform::steady_time(), runtime.heap.statistics().time];
    times.map(|time| time.as_micros() as usize)
}
