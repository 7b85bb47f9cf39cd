//! The way from a macro's code to the expander, which answers these calls itself. A running program
//! has no syntax objects.

use crate::library::declare::Rest;
use crate::memory::symbols::Symbol;
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Whether the value is a syntax object. There are such only while a macro runs.
    #[primitive("syntax?", SCHEME, Impure)]
    #[example("(define-syntax (m stx) #`#,(syntax? stx)) (m)", "#t")]
    fn is_syntax(_: &mut Runtime, _value: Value) -> bool {
        false
    }

    #[primitive("%expander", INTERNAL, Impure)]
    fn expander(runtime: &mut Runtime, request: Symbol, _operands: Rest<Value>) -> Result<Value> {
        let name = runtime.symbols.name(request);
        Err(Error::new(format!(
            "{name}: htdpc's subset of Racket has no syntax objects outside macros"
        )))
    }
);
