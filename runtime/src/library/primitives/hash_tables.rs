//! Hash tables. The operations that may call a function are in the prelude.

use std::cmp::Ordering;

use super::arguments::At;
use super::lists::PAIR_BYTES;
use super::string_order;
use crate::data::equivalence::Equivalence::{Eq, Equal, Eqv};
use crate::data::hash_table::{Entry, HashTable};
use crate::library::declare::{Argument, Rest};
use crate::memory::heap::{Heap, ListBuilder};
use crate::memory::value::List;
use crate::{Error, Result, Runtime, Value, argument, outcome, primitives};

pub struct Mutable(HashTable);
pub struct Persistent(HashTable);

argument!(HashTable, "a hash", Value::as_hash_table);
argument!(Mutable, "a mutable hash", |value| {
    value.as_hash_table().filter(|table| table.flavor().mutable).map(Mutable)
});
argument!(Persistent, "an immutable hash", |value| {
    value.as_hash_table().filter(|table| !table.flavor().mutable).map(Persistent)
});
outcome!(HashTable, Anything, |table, _| table.value());

primitives!(
    /// Whether the value is a hash table.
    #[primitive("hash?", ASL | SCHEME, Pure)]
    #[example("(hash? (make-hash))", "#true")]
    fn is_hash(_: &mut Runtime, value: Value) -> bool {
        value.as_hash_table().is_some()
    }

    /// Whether a hash table compares its keys with equal?.
    #[primitive("hash-equal?", ASL | SCHEME, Pure)]
    #[example("(hash-equal? (make-hash))", "#true")]
    fn uses_equal(_: &mut Runtime, table: HashTable) -> bool {
        table.flavor().equivalence == Equal
    }

    /// Whether a hash table compares its keys with eqv?.
    #[primitive("hash-eqv?", ASL | SCHEME, Pure)]
    #[example("(hash-eqv? (make-hash))", "#false")]
    fn uses_eqv(_: &mut Runtime, table: HashTable) -> bool {
        table.flavor().equivalence == Eqv
    }

    /// Whether a hash table compares its keys with eq?.
    #[primitive("hash-eq?", ASL | SCHEME, Pure)]
    #[example("(hash-eq? (make-hasheq))", "#true")]
    fn uses_eq(_: &mut Runtime, table: HashTable) -> bool {
        table.flavor().equivalence == Eq
    }

    /// The number of keys in a hash table.
    #[primitive("hash-count", ASL | SCHEME, Impure)]
    #[example("(hash-count (make-hash '((a 1) (b 2))))", "2")]
    fn count(_: &mut Runtime, table: HashTable) -> usize {
        table.len()
    }

    /// Whether a hash table has no keys.
    #[primitive("hash-empty?", SCHEME, Impure)]
    #[example("(hash-empty? (hash))", "#t")]
    fn is_empty(_: &mut Runtime, table: HashTable) -> bool {
        table.is_empty()
    }

    /// Whether a hash table has a value for the key.
    #[primitive("hash-has-key?", ASL | SCHEME, Impure)]
    #[example("(hash-has-key? (make-hash '((a 1))) 'a)", "#true")]
    fn has_key(runtime: &mut Runtime, table: At<HashTable, 1>, key: Value) -> Result<bool> {
        Ok(table.0.get(runtime, key)?.is_some())
    }

    /// The value for a key, or else `default`, which is not called even if it is a function.
    #[primitive("%hash-ref", INTERNAL, Impure)]
    fn get(
        runtime: &mut Runtime,
        table: Value,
        key: Value,
        default: Option<Value>,
    ) -> Result<Value> {
        let At::<HashTable, 1>(table) = At::convert(runtime, "hash-ref", table)?;
        table.get(runtime, key)?.or(default).ok_or_else(|| {
            let hint = format!("the key is {}", runtime.describe(key));
            Error::new("hash-ref: no value found for key")
                .with_hint(hint)
                .with_field("key", runtime.describe(key))
        })
    }

    /// Whether the value is a hash table that is mutable, or one that is not.
    #[primitive("%hash-of-mutability?", INTERNAL, Pure)]
    fn has_mutability(_: &mut Runtime, value: Value, mutable: bool) -> bool {
        value.as_hash_table().is_some_and(|table| table.flavor().mutable == mutable)
    }

    /// Changes a mutable hash table, so that the key has this value.
    #[primitive("hash-set!", ASL | SCHEME, Impure)]
    #[example("(let ([h (make-hash)]) (begin (hash-set! h 'a 1) (hash-ref h 'a)))", "1")]
    fn put(runtime: &mut Runtime, table: At<Mutable, 1>, key: Value, value: Value) -> Result<()> {
        table.0.0.insert(runtime, key, value).map(drop)
    }

    /// A hash table like an immutable one, except that the key has this value.
    #[primitive("hash-set", ASL | SCHEME, Impure)]
    #[example("(hash-set (make-immutable-hash) 'a 1)", "(make-immutable-hash (list (cons 'a 1)))")]
    fn with(
        runtime: &mut Runtime,
        table: At<Persistent, 1>,
        key: Value,
        value: Value,
    ) -> Result<HashTable> {
        table.0.0.insert(runtime, key, value)
    }

    /// Like hash-set!, for any number of keys, each followed by its value.
    #[primitive("hash-set*!", SCHEME, Impure)]
    #[example("(let ([h (make-hash)]) (hash-set*! h 'a 1 'b 2) (hash-count h))", "2")]
    fn put_all(runtime: &mut Runtime, table: Mutable, entries: Rest<Value>) -> Result<()> {
        insert_alternating(runtime, "hash-set*!", table.0, entries.values).map(drop)
    }

    /// Like hash-set, for any number of keys, each followed by its value.
    #[primitive("hash-set*", SCHEME, Impure)]
    #[example("(hash-set* (hash) 'a 1)", "'#hash((a . 1))")]
    fn with_all(
        runtime: &mut Runtime,
        table: Persistent,
        entries: Rest<Value>,
    ) -> Result<HashTable> {
        insert_alternating(runtime, "hash-set*", table.0, entries.values)
    }

    /// Takes a key and its value out of a mutable hash table.
    #[primitive("hash-remove!", ASL | SCHEME, Impure)]
    #[example("(let ([h (make-hash '((a 1)))]) (begin (hash-remove! h 'a) h))", "(make-hash)")]
    fn delete(runtime: &mut Runtime, table: At<Mutable, 1>, key: Value) -> Result<()> {
        table.0.0.remove(runtime, key).map(drop)
    }

    /// A hash table like an immutable one, but without the key.
    #[primitive("hash-remove", ASL | SCHEME, Impure)]
    #[example("(hash-remove (make-immutable-hash '((a 1))) 'a)", "(make-immutable-hash)")]
    fn without(runtime: &mut Runtime, table: At<Persistent, 1>, key: Value) -> Result<HashTable> {
        table.0.0.remove(runtime, key)
    }

    /// Takes every key out of a mutable hash table.
    #[primitive("hash-clear!", SCHEME, Impure)]
    #[example("(let ([h (make-hash '((a . 1)))]) (hash-clear! h) h)", "'#hash()")]
    fn clear(runtime: &mut Runtime, table: Mutable) {
        table.0.clear(&mut runtime.heap);
    }

    /// An empty hash table that compares keys as this immutable one does.
    #[primitive("hash-clear", SCHEME, Impure)]
    #[example("(hash-clear (hasheq 'a 1))", "'#hasheq()")]
    fn cleared(runtime: &mut Runtime, table: Persistent) -> HashTable {
        table.0.clear(&mut runtime.heap)
    }

    /// A new mutable hash table with the same keys and values.
    #[primitive("hash-copy", ASL | SCHEME, Impure)]
    #[example("(hash-copy (make-immutable-hash '((a 1))))", "(make-hash (list (cons 'a 1)))")]
    fn copy(runtime: &mut Runtime, table: HashTable) -> Result<HashTable> {
        table.mutable_copy(&mut runtime.heap)
    }

    /// A list of a hash table's keys, sorted if the second argument is true.
    #[primitive("hash-keys", SCHEME, Impure)]
    #[example("(hash-keys (hash 'b 1 'a 2) #t)", "'(a b)")]
    fn keys(runtime: &mut Runtime, table: HashTable, sorted: Option<Value>) -> Result<List> {
        list_entries(runtime, table, sorted, |_, entry| entry.key)
    }

    /// A list of a hash table's values, in the order of the keys if the second argument is true.
    #[primitive("hash-values", SCHEME, Impure)]
    #[example("(hash-values (hash 'a 1))", "'(1)")]
    fn values(runtime: &mut Runtime, table: HashTable, sorted: Option<Value>) -> Result<List> {
        list_entries(runtime, table, sorted, |_, entry| entry.value)
    }

    /// A list of pairs of a key and its value, sorted if the second argument is true.
    #[primitive("hash->list", SCHEME, Impure)]
    #[example("(hash->list (hash 'a 1))", "'((a . 1))")]
    fn to_list(runtime: &mut Runtime, table: HashTable, sorted: Option<Value>) -> Result<List> {
        list_entries(runtime, table, sorted, |heap, entry| heap.pair(entry.key, entry.value))
    }
);

pub(super) fn insert_alternating(
    runtime: &mut Runtime,
    name: &str,
    table: HashTable,
    entries: &[Value],
) -> Result<HashTable> {
    let (pairs, []) = entries.as_chunks() else {
        return Err(Error::new(format!("{name}: the last key does not have a value")));
    };
    pairs.iter().try_fold(table, |table, &[key, value]| table.insert(runtime, key, value))
}

fn list_entries(
    runtime: &mut Runtime,
    table: HashTable,
    sorted: Option<Value>,
    item: impl Fn(&mut Heap, Entry) -> Value,
) -> Result<List> {
    runtime.heap.ensure_room(table.len(), 3 * PAIR_BYTES)?;
    let mut entries = table.entries();
    if sorted.is_some_and(|sorted| sorted != Value::FALSE) {
        entries.sort_by(|a, b| key_order(runtime, a.key, b.key));
    }
    let mut list = ListBuilder::new();
    for entry in entries {
        let item = item(&mut runtime.heap, entry);
        list.push(&mut runtime.heap, item);
    }
    Ok(list.finish())
}

/// Booleans, characters, real numbers, symbols and strings in turn, and then anything else.
fn key_order(runtime: &Runtime, left: Value, right: Value) -> Ordering {
    let real = f64::from_value;
    let rank = |key: Value| {
        let kinds = [
            key.as_boolean().is_some(),
            key.as_character().is_some(),
            real(key).is_some(),
            key.as_symbol().is_some(),
            key.as_text().is_some(),
        ];
        let name = key.as_symbol().map(|symbol| runtime.symbols.name(symbol));
        (kinds.map(std::cmp::Reverse), key.as_boolean(), key.as_character(), name)
    };
    rank(left).cmp(&rank(right)).then_with(|| {
        let texts = left.as_text().zip(right.as_text()).map(|(a, b)| string_order::order(a, b));
        let reals = real(left).zip(real(right)).map(|(a, b)| a.total_cmp(&b));
        texts.or(reals).unwrap_or(Ordering::Equal)
    })
}
