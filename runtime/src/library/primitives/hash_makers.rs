//! Making hash tables. Advanced Student takes each entry as a list of two, and Scheme as a pair.

use super::hash_tables::insert_alternating;
use super::selectors::{cadr, car, cdr};
use super::spine::{Spine, is_proper_list};
use crate::data::equivalence::Equivalence::{self, Eq, Equal, Eqv};
use crate::data::hash_table::{Flavor, HashTable};
use crate::library::declare::Rest;
use crate::{Result, Runtime, Value, primitives};

primitives!(
    /// A mutable hash table that compares keys with equal?, from lists of a key and a value.
    #[primitive("make-hash", ASL, Impure)]
    #[example("(make-hash '((a 1)))", "(make-hash (list (cons 'a 1)))")]
    fn mutable_equal(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, mutable(Equal), entries, cadr)
    }

    /// A mutable hash table that compares keys with eqv?, from lists of a key and a value.
    #[primitive("make-hasheqv", ASL, Impure)]
    #[example("(make-hasheqv '((a 1)))", "(make-hasheqv (list (cons 'a 1)))")]
    fn mutable_eqv(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, mutable(Eqv), entries, cadr)
    }

    /// A mutable hash table that compares keys with eq?, from lists of a key and a value.
    #[primitive("make-hasheq", ASL, Impure)]
    #[example("(make-hasheq '((a 1)))", "(make-hasheq (list (cons 'a 1)))")]
    fn mutable_eq(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, mutable(Eq), entries, cadr)
    }

    /// An immutable hash table that compares keys with equal?, from lists of a key and a value.
    #[primitive("make-immutable-hash", ASL, Impure)]
    #[example("(make-immutable-hash '((a 1)))", "(make-immutable-hash (list (cons 'a 1)))")]
    fn persistent_equal(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, persistent(Equal), entries, cadr)
    }

    /// An immutable hash table that compares keys with eqv?, from lists of a key and a value.
    #[primitive("make-immutable-hasheqv", ASL, Impure)]
    #[example("(make-immutable-hasheqv '((a 1)))", "(make-immutable-hasheqv (list (cons 'a 1)))")]
    fn persistent_eqv(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, persistent(Eqv), entries, cadr)
    }

    /// An immutable hash table that compares keys with eq?, from lists of a key and a value.
    #[primitive("make-immutable-hasheq", ASL, Impure)]
    #[example("(make-immutable-hasheq '((a 1)))", "(make-immutable-hasheq (list (cons 'a 1)))")]
    fn persistent_eq(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, persistent(Eq), entries, cadr)
    }

    /// A mutable hash table that compares keys with equal?, from pairs of a key and a value.
    #[primitive("make-hash", SCHEME, Impure)]
    #[example("(make-hash '((a . 1)))", "'#hash((a . 1))")]
    fn scheme_mutable_equal(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, mutable(Equal), entries, cdr)
    }

    /// A mutable hash table that compares keys with eqv?, from pairs of a key and a value.
    #[primitive("make-hasheqv", SCHEME, Impure)]
    #[example("(make-hasheqv '((a . 1)))", "'#hasheqv((a . 1))")]
    fn scheme_mutable_eqv(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, mutable(Eqv), entries, cdr)
    }

    /// A mutable hash table that compares keys with eq?, from pairs of a key and a value.
    #[primitive("make-hasheq", SCHEME, Impure)]
    #[example("(make-hasheq '((a . 1)))", "'#hasheq((a . 1))")]
    fn scheme_mutable_eq(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, mutable(Eq), entries, cdr)
    }

    /// An immutable hash table that compares keys with equal?, from pairs of a key and a value.
    #[primitive("make-immutable-hash", SCHEME, Impure)]
    #[example("(make-immutable-hash '((a . 1)))", "'#hash((a . 1))")]
    fn scheme_persistent_equal(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, persistent(Equal), entries, cdr)
    }

    /// An immutable hash table that compares keys with eqv?, from pairs of a key and a value.
    #[primitive("make-immutable-hasheqv", SCHEME, Impure)]
    #[example("(make-immutable-hasheqv '((a . 1)))", "'#hasheqv((a . 1))")]
    fn scheme_persistent_eqv(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, persistent(Eqv), entries, cdr)
    }

    /// An immutable hash table that compares keys with eq?, from pairs of a key and a value.
    #[primitive("make-immutable-hasheq", SCHEME, Impure)]
    #[example("(make-immutable-hasheq '((a . 1)))", "'#hasheq((a . 1))")]
    fn scheme_persistent_eq(runtime: &mut Runtime, entries: Option<Value>) -> Result<HashTable> {
        from_entries(runtime, persistent(Eq), entries, cdr)
    }

    /// An immutable hash table that compares keys with equal?. Each key is followed by its value.
    #[primitive("hash", SCHEME, Impure)]
    #[example("(hash 'a 1)", "'#hash((a . 1))")]
    fn hash(runtime: &mut Runtime, entries: Rest<Value>) -> Result<HashTable> {
        let empty = HashTable::new(&mut runtime.heap, persistent(Equal));
        insert_alternating(runtime, "hash", empty, entries.values)
    }

    /// An immutable hash table that compares keys with eqv?. Each key is followed by its value.
    #[primitive("hasheqv", SCHEME, Impure)]
    #[example("(hasheqv 'a 1)", "'#hasheqv((a . 1))")]
    fn hasheqv(runtime: &mut Runtime, entries: Rest<Value>) -> Result<HashTable> {
        let empty = HashTable::new(&mut runtime.heap, persistent(Eqv));
        insert_alternating(runtime, "hasheqv", empty, entries.values)
    }

    /// An immutable hash table that compares keys with eq?. Each key is followed by its value.
    #[primitive("hasheq", SCHEME, Impure)]
    #[example("(hasheq 'a 1)", "'#hasheq((a . 1))")]
    fn hasheq(runtime: &mut Runtime, entries: Rest<Value>) -> Result<HashTable> {
        let empty = HashTable::new(&mut runtime.heap, persistent(Eq));
        insert_alternating(runtime, "hasheq", empty, entries.values)
    }
);

fn mutable(equivalence: Equivalence) -> Flavor {
    Flavor { equivalence, mutable: true }
}

fn persistent(equivalence: Equivalence) -> Flavor {
    Flavor { equivalence, mutable: false }
}

fn from_entries(
    runtime: &mut Runtime,
    flavor: Flavor,
    entries: Option<Value>,
    value_of: fn(&mut Runtime, Value) -> Result<Value>,
) -> Result<HashTable> {
    let entries = entries.unwrap_or(Value::EMPTY);
    // Racket's complaints name the functions that it takes the entries apart with.
    if !is_proper_list(entries) {
        return Err(runtime.expects("map", "a list", entries));
    }
    Spine::of(entries).try_fold(HashTable::new(&mut runtime.heap, flavor), |table, entry| {
        let (key, value) = (car(runtime, entry)?, value_of(runtime, entry)?);
        table.insert(runtime, key, value)
    })
}
