//! Less common questions about functions, structures, symbols and characters.

use unicode_general_category::{GeneralCategory, get_general_category};

use super::lists::PAIR_BYTES;
use crate::data::hash_table::HashTable;
use crate::data::print::{Style, is_graphic};
use crate::data::shape::Shape;
use crate::data::tables::StructureId;
use crate::memory::symbols::Symbol;
use crate::memory::value::{Closure, Kind, List, Object, Text};
use crate::{Result, Runtime, Value, primitives};

primitives!(
    /// A pair of the least number of arguments and the greatest, or `#f` if there is no limit.
    #[primitive("%arity-bounds", INTERNAL, Impure)]
    fn arity_bounds(runtime: &mut Runtime, function: Closure) -> Value {
        let arity = runtime.arity_of(function.callee());
        runtime.heap.pair(Value::count(arity.min), arity.max.map_or(Value::FALSE, Value::count))
    }

    /// A vector of a structure's name and its fields, with ... for those that are hidden.
    #[primitive("struct->vector", SCHEME, Impure)]
    #[example(
        "(let () (struct dot (x) #:transparent) (struct->vector (dot 1)))",
        "'#(struct:dot 1)"
    )]
    fn structure_to_vector(runtime: &mut Runtime, value: Value) -> Result<Value> {
        let Some(object) = value.as_object(Kind::Structure) else {
            return Err(runtime.expects("struct->vector", "a structure", value));
        };
        let name =
            format!("struct:{}", runtime.tables.structures[StructureId(object.variant())].name);
        let mut elements = vec![runtime.symbol(&name)];
        match value.shape(&runtime.tables) {
            Shape::Structure(_, visible) => elements.extend(object.fields().take(visible)),
            _ => elements.push(runtime.symbol("...")),
        }
        Ok(runtime.heap.object(Kind::Vector, 0, &elements).value())
    }

    /// A box whose contents cannot change.
    #[primitive("box-immutable", SCHEME, Impure)]
    #[example("(immutable? (box-immutable 1))", "#t")]
    fn box_immutable(runtime: &mut Runtime, contents: Value) -> Value {
        runtime.heap.object(Kind::Box, Object::IMMUTABLE, &[contents]).value()
    }

    /// A new symbol with this name, which differs from every other.
    #[primitive("string->uninterned-symbol", SCHEME, Impure)]
    #[example(r#"(eq? 'a (string->uninterned-symbol "a"))"#, "#f")]
    fn uninterned_symbol(runtime: &mut Runtime, name: Text) -> Result<Symbol> {
        runtime.heap.ensure_room(1, runtime.symbols.bytes())?;
        Ok(runtime.symbols.uninterned(&name.to_str()))
    }

    /// The keys of a table, in the order in which a loop over a set sees them.
    #[primitive("%keys-by-position", INTERNAL, Impure)]
    fn keys_by_position(runtime: &mut Runtime, table: HashTable) -> Result<List> {
        runtime.heap.ensure_room(table.len(), PAIR_BYTES)?;
        Ok(runtime.heap.list(table.entries_by_position().into_iter().map(|entry| entry.key)))
    }

    /// One of the keys of a table that has some.
    #[primitive("%some-key", INTERNAL, Impure)]
    fn some_key(_: &mut Runtime, table: HashTable) -> Option<Value> {
        table.some_key()
    }

    /// The string that pretty-print would print, without the last line break.
    #[primitive("pretty-format", RACKET, Impure)]
    #[example("(pretty-format '(a b))", r#""'(a b)""#)]
    fn pretty_format(runtime: &mut Runtime, value: Value) -> Result<String> {
        runtime.render_pretty(value, Style::Print)
    }

    /// Whether a character leaves a mark.
    #[primitive("char-graphic?", SCHEME, Pure)]
    #[example(r"(char-graphic? #\space)", "#f")]
    fn is_graphic_character(_: &mut Runtime, c: char) -> bool {
        is_graphic(c)
    }

    /// Whether a character is a space or a tab.
    #[primitive("char-blank?", SCHEME, Pure)]
    #[example(r"(char-blank? #\tab)", "#t")]
    fn is_blank(_: &mut Runtime, c: char) -> bool {
        c == '\t' || get_general_category(c) == GeneralCategory::SpaceSeparator
    }

    /// Whether a character is a control code.
    #[primitive("char-iso-control?", SCHEME, Pure)]
    #[example(r"(char-iso-control? #\newline)", "#t")]
    fn is_control(_: &mut Runtime, c: char) -> bool {
        c.is_control()
    }

    /// Whether a character is a sign, such as + or $.
    #[primitive("char-symbolic?", SCHEME, Pure)]
    #[example(r"(char-symbolic? #\+)", "#t")]
    fn is_symbolic(_: &mut Runtime, c: char) -> bool {
        get_general_category(c).abbreviation().starts_with('S')
    }

    /// The abbreviation of a character's category in Unicode.
    #[primitive("char-general-category", SCHEME, Impure)]
    #[example(r"(char-general-category #\A)", "'lu")]
    fn category(runtime: &mut Runtime, c: char) -> Symbol {
        runtime.symbols.intern(&get_general_category(c).abbreviation().to_ascii_lowercase())
    }
);
