//! Keywords as values, and what a call with keyword arguments asks of its function.

use std::rc::Rc;

use crate::data::primitive::Callee;
use crate::data::tables::Id;
use crate::library::declare::Rest;
use crate::memory::value::{Closure, Keyword, Text};
use crate::{Runtime, Value, argument, primitives};

/// The text of a keyword, after its `#:`.
pub struct KeywordName(String);

argument!(KeywordName, "a keyword", |value| {
    value.as_foreign::<Keyword>().map(|keyword| KeywordName(keyword.0.clone()))
});

primitives!(
    /// Whether the value is a keyword.
    #[primitive("keyword?", SCHEME, Pure)]
    #[example("(keyword? '#:key)", "#t")]
    fn is_keyword(_: &mut Runtime, value: Value) -> bool {
        value.as_foreign::<Keyword>().is_some()
    }

    /// The name of a keyword.
    #[primitive("keyword->string", SCHEME, Impure)]
    #[example("(keyword->string '#:key)", "\"key\"")]
    fn keyword_to_string(_: &mut Runtime, keyword: KeywordName) -> String {
        keyword.0
    }

    /// The keyword with this name.
    #[primitive("string->keyword", SCHEME, Impure)]
    #[example(r#"(string->keyword "key")"#, "'#:key")]
    fn string_to_keyword(runtime: &mut Runtime, name: Text) -> Value {
        runtime.heap.foreign(Rc::new(Keyword(name.to_string())))
    }

    /// Whether the keywords are in the order of their names.
    #[primitive("keyword<?", SCHEME, Impure)]
    #[example("(keyword<? '#:a '#:b)", "#t")]
    fn keywords_ascend(_: &mut Runtime, keywords: Rest<KeywordName, 1>) -> bool {
        keywords.iter().is_sorted_by(|a, b| a.0 < b.0)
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
