//! The complaints about arguments and results that teachpacks share.

use crate::data::arity::Arity;
use crate::library::primitives::kernel::Count;
use crate::memory::symbols::Symbol;
use crate::memory::value::Text;
use crate::{Error, Result, Runtime, Value, primitives};

/// The error for an argument whose `place` is a word, such as `"first"` or `"rate"`.
#[cold]
pub fn bad_argument(
    runtime: &Runtime,
    name: &str,
    expected: &str,
    place: &str,
    given: Value,
) -> Error {
    runtime.expects(name, &format!("{expected} as {place} argument"), given)
}

primitives!(
    /// Returns `given`, unless `fits` is false.
    #[primitive("%check-argument", INTERNAL, Pure)]
    fn check_argument(
        runtime: &mut Runtime,
        name: Symbol,
        fits: Value,
        expected: Text,
        place: Text,
        given: Value,
    ) -> Result<Value> {
        if fits != Value::FALSE {
            return Ok(given);
        }
        let name = runtime.symbols.name(name);
        Err(bad_argument(runtime, name, &expected.to_string(), &place.to_string(), given))
    }

    /// Returns `given` if it is a function that takes `count` arguments.
    #[primitive("%check-handler", INTERNAL, Pure)]
    fn check_handler(
        runtime: &mut Runtime,
        name: Symbol,
        count: Count,
        place: Text,
        given: Value,
    ) -> Result<Value> {
        let name = runtime.symbols.name(name);
        let complaint = match given.as_closure().map(|it| runtime.arity_of(it.callee())) {
            Some(arity) if arity.accepts(count.0) => return Ok(given),
            Some(arity) => {
                let wanted = match count.0 {
                    0 => "no arguments".to_owned(),
                    1 => "one argument".to_owned(),
                    count => format!("{count} arguments"),
                };
                let found = describe_arity(arity);
                format!("function of {wanted} as {place} argument; given function of {found} ")
            }
            None => format!("a function as {place} argument; given {}", runtime.describe(given)),
        };
        Err(Error::new(format!("{name}: expected {complaint}")))
    }

    /// The name of a function as a string, or `otherwise` if it has none.
    #[primitive("%function-name", INTERNAL, Pure)]
    fn function_name(runtime: &mut Runtime, function: Value, otherwise: Text) -> String {
        let name = function.as_closure().and_then(|it| runtime.name_of(it.callee()));
        name.map_or_else(|| otherwise.to_string(), str::to_owned)
    }
);

fn describe_arity(Arity { min, max }: Arity) -> String {
    match max {
        None => "variable number of arguments".to_owned(),
        Some(1) if min == 1 => "1 argument".to_owned(),
        Some(max) if max == min => format!("{min} arguments"),
        Some(max) => {
            let counts: Vec<String> = (min..=max).map(|count| count.to_string()).collect();
            format!("multiple arities (({}))", counts.join(" "))
        }
    }
}
