//! Which objects are known to have which properties, such as matching a signature.
//!
//! A certificate is one bit, in a word that covers 64 neighbouring addresses. The parts of a list or
//! a tree are mostly neighbours, so a few words hold them all. It keeps nothing alive.

use rustc_hash::FxHashMap;

use crate::Value;
use crate::memory::value::layout::{TAG_MASK, WORD};

/// An odd number stands for a property that a change to some object could take away.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Property(pub usize);

#[derive(Default)]
pub struct Certificates {
    /// For even and odd properties, by the bits of the lowest value that a word covers.
    words: [FxHashMap<(Property, u64), u64>; 2],
}

impl Certificates {
    #[inline]
    fn locate(object: Value, property: Property) -> ((Property, u64), u64) {
        let offset = (object.bits() % (64 * WORD as u64)) & !TAG_MASK;
        ((property, object.bits() - offset), 1 << (offset / WORD as u64))
    }

    /// Says whether the object had the certificate already.
    #[inline]
    pub fn grant(&mut self, object: Value, property: Property) -> bool {
        let (key, bit) = Certificates::locate(object, property);
        let word = self.words[property.0 % 2].entry(key).or_default();
        std::mem::replace(word, *word | bit) & bit != 0
    }

    #[inline]
    pub fn contains(&self, object: Value, property: Property) -> bool {
        let (key, bit) = Certificates::locate(object, property);
        self.words[property.0 % 2].get(&key).is_some_and(|word| word & bit != 0)
    }

    pub fn revoke_odd(&mut self) {
        self.words[1] = FxHashMap::default();
    }

    /// Takes from `others` the certificates of the objects that are alive.
    pub fn inherit(&mut self, others: &mut Certificates, moved: impl Fn(Value) -> Option<Value>) {
        for ((property, lowest), mut word) in others.words.iter_mut().flat_map(|it| it.drain()) {
            while word != 0 {
                let offset = u64::from(word.trailing_zeros()) * WORD as u64;
                word &= word - 1;
                if let Some(object) = moved(Value::from_bits(lowest + offset)) {
                    self.grant(object, property);
                }
            }
        }
    }
}
