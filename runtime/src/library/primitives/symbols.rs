//! Symbols.

use super::arguments::At;
use super::text::NewString;
use crate::library::declare::Rest;
use crate::memory::symbols::Symbol;
use crate::memory::value::Text;
use crate::{Result, Runtime, Value, primitives};

primitives!(
    #[primitive("%keyword", INTERNAL, Impure)]
    fn keyword(runtime: &mut Runtime, name: Text) -> Value {
        Value::keyword(runtime.symbols.intern(&name.to_str()))
    }

    /// Whether the value is a symbol.
    #[primitive("symbol?", TEACHING | SCHEME, Pure, IsSymbol)]
    #[example("(symbol? 'a)", "#true")]
    fn is_symbol(_: &mut Runtime, value: Value) -> bool {
        value.as_symbol().is_some()
    }

    /// Whether two symbols are the same.
    #[primitive("symbol=?", TEACHING | RACKET_BOOL, Pure, SymbolEqual)]
    #[example("(symbol=? 'a 'b)", "#false")]
    fn symbol_equal(_: &mut Runtime, left: At<Symbol, 1>, right: At<Symbol, 2>) -> bool {
        left.0 == right.0
    }

    /// Whether the symbols' names are in increasing order.
    #[primitive("symbol<?", SCHEME, Pure)]
    #[example("(symbol<? 'a 'b)", "#t")]
    fn symbol_less(runtime: &mut Runtime, symbols: Rest<Symbol, 1>) -> bool {
        symbols.iter().map(|symbol| runtime.symbols.name(symbol)).is_sorted_by(|a, b| a < b)
    }

    /// A symbol's name.
    #[primitive("symbol->string", TEACHING | SCHEME, Pure)]
    #[example("(symbol->string 'pear)", r#""pear""#)]
    fn symbol_to_string(runtime: &mut Runtime, symbol: Symbol) -> NewString {
        NewString::of(&mut runtime.heap, runtime.symbols.name(symbol))
    }

    /// The symbol with this name.
    #[primitive("string->symbol", TEACHING | SCHEME, Pure)]
    #[example(r#"(string->symbol "pear")"#, "'pear")]
    fn string_to_symbol(runtime: &mut Runtime, name: Text) -> Result<Symbol> {
        runtime.heap.ensure_room(1, runtime.symbols.bytes())?;
        Ok(runtime.symbols.intern(&name.to_str()))
    }

    /// A new symbol that differs from every other. Its name begins with the symbol or string.
    #[primitive("gensym", ASL | SCHEME, Impure)]
    #[example("(symbol=? (gensym) (gensym))", "#false")]
    fn gensym(runtime: &mut Runtime, prefix: Option<Value>) -> Result<Symbol> {
        let prefix = match prefix.map(|it| (it, it.as_symbol(), it.as_text())) {
            None => "g".to_owned(),
            Some((_, Some(symbol), _)) => runtime.symbols.name(symbol).to_owned(),
            Some((_, _, Some(text))) => text.to_string(),
            Some((other, ..)) => {
                return Err(runtime.expects("gensym", "a symbol or a string", other));
            }
        };
        runtime.heap.ensure_room(1, runtime.symbols.bytes())?;
        Ok(runtime.symbols.numbered(&prefix))
    }
);
