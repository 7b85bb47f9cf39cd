use fastrand::Rng;

use super::{Flavor, HashTable};
use crate::data::equivalence::Equivalence;
use crate::data::tables::Language;
use crate::testing::runtime;
use crate::{Runtime, Value};

const KEYS: usize = 300;

/// A fresh object each time. Some are too long for their hash codes to tell them apart.
fn key(runtime: &mut Runtime, number: usize) -> Value {
    let padding =
        std::iter::repeat_n(Value::VOID, if number.is_multiple_of(50) { 2000 } else { 1 });
    runtime.heap.list(padding.chain([Value::count(number)])).value()
}

fn contents(table: HashTable) -> Vec<(usize, Value)> {
    let number = |key: Value| key.as_list().unwrap().last().unwrap().as_count().unwrap();
    table.entries().into_iter().map(|entry| (number(entry.key), entry.value)).collect()
}

#[test]
fn tables_agree_with_a_list_of_entries() {
    for mutable in [true, false] {
        let (runtime, mut rng) = (&mut runtime(Language::Advanced), Rng::with_seed(1));
        let flavor = Flavor { equivalence: Equivalence::Equal, mutable };
        let mut table = HashTable::new(&mut runtime.heap, flavor);
        let mut model: Vec<(usize, Value)> = Vec::new();
        for step in 0..5000 {
            let (number, value) = (rng.usize(..KEYS), Value::count(step));
            let (key, before) = (key(runtime, number), (table, model.clone()));
            let index = model.iter().position(|entry| entry.0 == number);
            assert_eq!(table.get(runtime, key).unwrap(), index.map(|index| model[index].1));
            // The table grows and shrinks by turns.
            if rng.usize(..1000) < step % 1000 {
                table = table.remove(runtime, key).unwrap();
                model.retain(|entry| entry.0 != number);
            } else {
                table = table.insert(runtime, key, value).unwrap();
                match index {
                    Some(index) => model[index].1 = value,
                    None => model.push((number, value)),
                }
            }
            assert_eq!(table.len(), model.len());
            if step % 50 == 0 {
                assert_eq!(contents(table), model);
                assert_eq!(&contents(before.0), if mutable { &model } else { &before.1 });
            }
        }
    }
}

#[test]
fn a_key_is_found_by_identity_after_it_has_moved() {
    let runtime = &mut runtime(Language::Advanced);
    let flavor = Flavor { equivalence: Equivalence::Eq, mutable: true };
    let table = HashTable::new(&mut runtime.heap, flavor);
    let root = runtime.heap.root(table.value());
    for number in 0..KEYS {
        let table = runtime.heap.rooted(root).as_hash_table().unwrap();
        let key = key(runtime, 1);
        table.insert(runtime, key, Value::count(number)).unwrap();
        // SAFETY: the table is rooted, and the key is not used again.
        #[allow(unsafe_code)]
        unsafe { runtime.heap.collect_garbage(0, |_| {}) }.unwrap();
    }
    let table = runtime.heap.rooted(root).as_hash_table().unwrap();
    assert_eq!(table.len(), KEYS);
    for entry in table.entries() {
        assert_eq!(table.get(runtime, entry.key).unwrap(), Some(entry.value));
    }
}
