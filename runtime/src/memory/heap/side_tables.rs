//! What the heap knows about objects without keeping them alive, split by age so that a minor
//! collection looks only at young entries.

use rustc_hash::{FxHashMap, FxHashSet};

use super::certificates::Certificates;
use crate::Value;

#[derive(Default)]
pub struct SideTables {
    young: Generation,
    old: Generation,
    identities_issued: u64,
    /// The memory that Rust holds on behalf of objects.
    pub external_bytes: usize,
    /// How many of the constants have been searched for strings to freeze.
    pub literals_frozen: usize,
}

#[derive(Default)]
struct Generation {
    identities: FxHashMap<Value, u64>,
    marks: FxHashMap<Value, usize>,
    certificates: Certificates,
    /// The strings that may not change.
    frozen: FxHashSet<Value>,
    /// Huge integers, foreign objects and spilled strings, with their sizes.
    externals: Vec<(Value, usize)>,
}

impl SideTables {
    pub fn identity(&mut self, value: Value, young: bool) -> u64 {
        let generation = if young { &mut self.young } else { &mut self.old };
        *generation.identities.entry(value).or_insert_with(|| {
            self.identities_issued += 1;
            self.identities_issued
        })
    }

    pub fn exchange_mark(&mut self, value: Value, young: bool, mark: usize) -> usize {
        let generation = if young { &mut self.young } else { &mut self.old };
        generation.marks.insert(value, mark).unwrap_or(0)
    }

    pub fn mark(&self, value: Value, young: bool) -> usize {
        let generation = if young { &self.young } else { &self.old };
        generation.marks.get(&value).copied().unwrap_or(0)
    }

    #[inline]
    pub fn certificates(&mut self, young: bool) -> &mut Certificates {
        if young { &mut self.young.certificates } else { &mut self.old.certificates }
    }

    pub fn freeze(&mut self, value: Value, young: bool) {
        let generation = if young { &mut self.young } else { &mut self.old };
        generation.frozen.insert(value);
    }

    pub fn is_frozen(&self, value: Value, young: bool) -> bool {
        let generation = if young { &self.young } else { &self.old };
        generation.frozen.contains(&value)
    }

    pub fn adopt(&mut self, external: Value, young: bool, bytes: usize) {
        let generation = if young { &mut self.young } else { &mut self.old };
        generation.externals.push((external, bytes));
        self.external_bytes += bytes;
    }

    /// Follows the objects that moved and forgets the rest.
    ///
    /// # Safety
    /// `moved` must return `None` only for dead objects, whose memory must still be intact.
    pub unsafe fn sweep(&mut self, major: bool, moved: impl Fn(Value) -> Option<Value>) {
        let mut old = if major { std::mem::take(&mut self.old) } else { Generation::default() };
        for generation in [&mut old, &mut self.young] {
            let survivors = generation.identities.drain();
            self.old.identities.extend(survivors.filter_map(|(v, id)| Some((moved(v)?, id))));
            let survivors = generation.marks.drain();
            self.old.marks.extend(survivors.filter_map(|(v, mark)| Some((moved(v)?, mark))));
            self.old.certificates.inherit(&mut generation.certificates, &moved);
            self.old.frozen.extend(generation.frozen.drain().filter_map(&moved));
            for (value, bytes) in generation.externals.drain(..) {
                if let Some(value) = moved(value) {
                    self.old.externals.push((value, bytes));
                } else {
                    self.external_bytes -= bytes;
                    // SAFETY: the object is dead, and its only entry has just been removed.
                    unsafe { value.release() };
                }
            }
        }
    }
}
