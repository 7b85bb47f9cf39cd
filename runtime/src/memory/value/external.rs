//! Views of the objects whose contents Rust owns: huge integers, foreign objects and spilled
//! strings. The heap holds one reference to each, and lets go of it when the object dies.
#![allow(unsafe_code)]

use std::any::Any;
use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::{Gallery, Kind, Value};
use crate::Result;

/// A value that a library defines, such as an image. It holds no [`Value`].
pub trait Foreign: Any {
    /// How the value prints, such as `#<image>`.
    fn printed(&self) -> String;

    /// What `display` shows.
    fn displayed(&self) -> String {
        self.printed()
    }

    /// How the teaching languages print the value.
    fn constructed(&self) -> String {
        self.printed()
    }

    /// Shows the value to the user, as the program prints it. Gives the codes that draw it in place
    /// of its text, if it has any for this terminal.
    fn present(&self, _gallery: &Gallery, _on_terminal: bool) -> Option<String> {
        None
    }

    /// What a failed check should say about this value and the unequal one that it expected. Any
    /// picture that it saves has `label` in its name.
    fn contrast(&self, _expected: &dyn Foreign, _gallery: &Gallery, _label: &str) -> Vec<String> {
        Vec::new()
    }

    /// The memory that this object alone keeps alive, which counts toward the limit.
    fn bytes(&self) -> usize;

    /// Decides `image?`, which every teaching level has whether or not it can draw.
    fn is_image(&self) -> bool {
        false
    }

    /// Decides `equal?` for two objects that are not `eq?`.
    fn equals(&self, _other: &dyn Foreign) -> Result<bool> {
        Ok(false)
    }

    /// A hash code that equal objects share.
    fn hash_code(&self) -> u64 {
        0
    }
}

impl Value {
    /// The value as an integer outside the small range. Only an external one shares its digits.
    pub fn as_bignum(self) -> Option<Rc<BigInt>> {
        let raw = self.raw_word(Kind::Bignum)? as *const BigInt;
        if let Some(digits) = self.as_digits() {
            let sign = if digits.negative { Sign::Minus } else { Sign::Plus };
            return Some(Rc::new(BigInt::from_slice(sign, digits.half_limbs())));
        }
        // SAFETY: the word came from `Rc::into_raw`, and the heap still holds that reference.
        unsafe {
            Rc::increment_strong_count(raw);
            Some(Rc::from_raw(raw))
        }
    }

    pub fn as_any_foreign(self) -> Option<Rc<dyn Foreign>> {
        let raw = self.raw_word(Kind::Foreign)? as *const Rc<dyn Foreign>;
        // SAFETY: the word came from `Box::into_raw`, and the heap has not yet freed it.
        Some(unsafe { &*raw }.clone())
    }

    pub fn as_foreign<T: Foreign>(self) -> Option<Rc<T>> {
        (self.as_any_foreign()? as Rc<dyn Any>).downcast().ok()
    }

    /// Drops the heap's reference to the contents.
    ///
    /// # Safety
    /// The object must be dead but not yet overwritten, and released only once.
    pub(crate) unsafe fn release(self) {
        if let Some(raw) = self.raw_word(Kind::Bignum) {
            // SAFETY: this takes back the reference that `Heap::bignum` gave up.
            drop(unsafe { Rc::from_raw(raw as *const BigInt) });
        } else if let Some(raw) = self.raw_word(Kind::Foreign) {
            // SAFETY: this takes back the box that `Heap::foreign` gave up.
            drop(unsafe { Box::from_raw(raw as *mut Rc<dyn Foreign>) });
        } else if let Some((text, raw)) = self.as_text().zip(self.raw_word(Kind::String)) {
            let characters = std::ptr::slice_from_raw_parts_mut(raw as *mut char, text.len());
            // SAFETY: only a spilled string is released, and this takes back what `Heap::spill` gave up.
            drop(unsafe { Box::from_raw(characters) });
        }
    }
}
