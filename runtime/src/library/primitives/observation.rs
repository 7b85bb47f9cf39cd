//! The call by which a program that is being stepped says what it is doing.

use crate::library::declare::Rest;
use crate::{Result, Runtime, Value, primitives};

primitives!(
    /// Gives the operands to the runtime's observer, and returns its answer.
    #[primitive("%observe", INTERNAL, Impure)]
    fn observe(runtime: &mut Runtime, operands: Rest<Value>) -> Result<Value> {
        let Some(mut observer) = runtime.observer.take() else { return Ok(Value::VOID) };
        let answer = observer(runtime, operands.values);
        runtime.observer = Some(observer);
        answer
    }
);
