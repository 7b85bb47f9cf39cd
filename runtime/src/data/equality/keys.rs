//! Finding a key in a hash table, by the table's equivalence.

use crate::data::hash_table::{Entry, HashTable};
use crate::{Result, Runtime, Value};

impl HashTable {
    #[inline]
    fn hash(self, runtime: &mut Runtime, key: Value) -> u32 {
        runtime.hash_code(self.flavor().equivalence, key) as u32 & Entry::MASK
    }

    #[inline]
    fn is_same_key(self, runtime: &Runtime, key: Value) -> impl Fn(Value) -> Result<bool> {
        move |other| Ok(key == other || runtime.equivalent(self.flavor().equivalence, key, other)?)
    }

    #[inline]
    pub fn get(self, runtime: &mut Runtime, key: Value) -> Result<Option<Value>> {
        let hash = self.hash(runtime, key);
        Ok(self.find(hash, self.is_same_key(runtime, key))?.map(|entry| entry.value))
    }

    /// Maps `key` to `value`. A mutable table changes and is returned; any other yields a new one.
    #[inline]
    pub fn insert(self, runtime: &mut Runtime, key: Value, value: Value) -> Result<HashTable> {
        let hash = self.hash(runtime, key);
        let search = self.search(hash, self.is_same_key(runtime, key))?;
        self.insert_at(&mut runtime.heap, search, key, value)
    }

    /// Drops `key`. A mutable table changes and is returned; any other yields a new one.
    pub fn remove(self, runtime: &mut Runtime, key: Value) -> Result<HashTable> {
        let hash = self.hash(runtime, key);
        let search = self.search(hash, self.is_same_key(runtime, key))?;
        Ok(self.remove_at(&mut runtime.heap, search))
    }
}
