//! Byte strings.

use std::any::Any;
use std::cell::{Ref, RefCell, RefMut};
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::Result;
use crate::data::print::write_bytes;
use crate::memory::value::Foreign;

pub struct Bytes {
    contents: RefCell<Box<[u8]>>,
    mutable: bool,
}

impl Bytes {
    pub fn mutable(contents: Vec<u8>) -> Bytes {
        Bytes { contents: RefCell::new(contents.into()), mutable: true }
    }

    pub fn immutable(contents: Vec<u8>) -> Bytes {
        Bytes { mutable: false, ..Bytes::mutable(contents) }
    }

    pub fn is_mutable(&self) -> bool {
        self.mutable
    }

    pub fn contents(&self) -> Ref<'_, [u8]> {
        Ref::map(self.contents.borrow(), |contents| &**contents)
    }

    pub(crate) fn contents_mut(&self) -> RefMut<'_, [u8]> {
        RefMut::map(self.contents.borrow_mut(), |contents| &mut **contents)
    }

    /// A character for each byte.
    pub fn to_latin1(&self) -> String {
        self.contents().iter().copied().map(char::from).collect()
    }
}

impl Foreign for Bytes {
    fn printed(&self) -> String {
        let mut text = String::new();
        write_bytes(self.contents().iter().copied(), &mut text);
        text
    }

    fn displayed(&self) -> String {
        String::from_utf8_lossy(&self.contents()).into_owned()
    }

    fn bytes(&self) -> usize {
        size_of::<Bytes>() + self.contents().len()
    }

    fn equals(&self, other: &dyn Foreign) -> Result<bool> {
        let other = (other as &dyn Any).downcast_ref::<Bytes>();
        Ok(other.is_some_and(|it| *it.contents() == *self.contents()))
    }

    fn hash_code(&self) -> u64 {
        FxBuildHasher.hash_one(&*self.contents())
    }
}
