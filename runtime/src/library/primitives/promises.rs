//! Promises. The prelude's `force` runs the function; these keep the promise's state.

use crate::memory::value::{Closure, Kind, Object};
use crate::{Error, Result, Runtime, Value, argument, primitives};

/// The field that holds false at first and true once the promise is kept. While its function runs,
/// it holds a mark from [`Promises::start`](crate::data::promises::Promises::start).
const STATE: usize = 0;
/// The field that holds the function, and afterwards the value.
const CONTENTS: usize = 1;

pub struct Promise(Object);

argument!(Promise, "a promise", |value| value.as_object(Kind::Promise).map(Promise));

primitives!(
    /// Whether the value is a promise, which `delay` makes.
    #[primitive("promise?", ASL | RACKET, Pure)]
    #[example("(promise? (delay 1))", "#true")]
    fn is_promise(_: &mut Runtime, value: Value) -> bool {
        value.kind() == Some(Kind::Promise)
    }

    #[primitive("%promise", INTERNAL, Impure)]
    fn promise(runtime: &mut Runtime, thunk: Closure) -> Value {
        runtime.heap.object(Kind::Promise, 0, &[Value::FALSE, thunk.value()]).value()
    }

    /// The function to run, if the value is a promise that has not been kept.
    #[primitive("%start-promise!", INTERNAL, Impure)]
    fn start_promise(runtime: &mut Runtime, value: Value) -> Result<Option<Value>> {
        let promise = value.as_object(Kind::Promise).filter(|it| it.get(STATE) != Value::TRUE);
        let Some(promise) = promise else { return Ok(None) };
        if let Some(mark) = promise.get(STATE).as_count() {
            let error = runtime.promises.error_since(mark).cloned();
            return Err(error.unwrap_or_else(|| reentrant(runtime, promise.get(CONTENTS))));
        }
        let mark = runtime.promises.start();
        runtime.heap.set(promise, STATE, Value::count(mark));
        Ok(Some(promise.get(CONTENTS)))
    }

    #[primitive("%keep-promise!", INTERNAL, Impure)]
    fn keep_promise(runtime: &mut Runtime, value: Value, promise: Promise) {
        runtime.promises.finish();
        runtime.heap.set(promise.0, STATE, Value::TRUE);
        runtime.heap.set(promise.0, CONTENTS, value);
    }

    /// The value of a promise that has been kept. Anything else is its own value.
    #[primitive("%promised-value", INTERNAL, Impure)]
    fn promised_value(_: &mut Runtime, value: Value) -> Value {
        value.as_object(Kind::Promise).map_or(value, |promise| promise.get(CONTENTS))
    }
);

#[cold]
fn reentrant(runtime: &Runtime, thunk: Value) -> Error {
    let error = match thunk.as_closure().and_then(|thunk| runtime.name_of(thunk.callee())) {
        Some(name) => Error::new(format!("force: reentrant promise `{name}'")),
        None => Error::new("force: reentrant promise"),
    };
    error.with_hint("computing this promise's value needs that same value")
}
