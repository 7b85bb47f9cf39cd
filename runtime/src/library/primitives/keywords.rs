//! Keywords as values, and what a call with keyword arguments asks of its function.

use super::symbols::string_to_symbol;
use super::text::NewString;
use crate::data::primitive::Callee;
use crate::data::tables::Id;
use crate::library::declare::Rest;
use crate::memory::symbols::Symbol;
use crate::memory::value::{Closure, Text};
use crate::{Result, Runtime, Value, argument, primitives};

pub struct Keyword(Symbol);

argument!(Keyword, "a keyword", |value| value.as_keyword().map(Keyword));

primitives!(
    /// Whether the value is a keyword.
    #[primitive("keyword?", SCHEME, Pure)]
    #[example("(keyword? '#:key)", "#t")]
    fn is_keyword(_: &mut Runtime, value: Value) -> bool {
        value.as_keyword().is_some()
    }

    /// A keyword's name, without the #: in front.
    #[primitive("keyword->string", SCHEME, Pure)]
    #[example("(keyword->string '#:key)", r#""key""#)]
    fn to_string(runtime: &mut Runtime, keyword: Keyword) -> NewString {
        NewString::of(&mut runtime.heap, runtime.symbols.name(keyword.0))
    }

    /// The keyword with this name.
    #[primitive("string->keyword", SCHEME, Impure)]
    #[example(r#"(string->keyword "key")"#, "'#:key")]
    fn from_string(runtime: &mut Runtime, name: Text) -> Result<Value> {
        string_to_symbol(runtime, name).map(Value::keyword)
    }

    /// Whether the keywords' names are in increasing order.
    #[primitive("keyword<?", SCHEME, Pure)]
    #[example("(keyword<? '#:a '#:b)", "#t")]
    fn less(runtime: &mut Runtime, keywords: Rest<Keyword, 1>) -> bool {
        keywords.iter().map(|keyword| runtime.symbols.name(keyword.0)).is_sorted_by(|a, b| a < b)
    }

    /// The number of the `lambda` that made a function, or false for a primitive.
    #[primitive("%function-number", INTERNAL, Impure)]
    fn function_number(_: &mut Runtime, function: Closure) -> Option<usize> {
        match function.callee() {
            Callee::Function(id) => Some(id.index()),
            Callee::Primitive(_) => None,
        }
    }
);
