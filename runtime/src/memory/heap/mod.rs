//! A precise, generational, moving heap.
//!
//! One reservation holds the old space and, above it, the nursery. Each is larger than
//! the memory limit, so allocation is a pointer bump that cannot fail; it only makes a collection
//! due. A minor collection copies every young survivor to the old space, and a major one then
//! compacts that space in place, or all of it but the tenured part.
#![allow(unsafe_code)]

mod allocate;
mod certificates;
mod collect;
mod compact;
mod copy;
mod huge_pages;
mod layout;
mod list_builder;
mod policy;
mod registers;
mod scan;
mod side_tables;
mod strings;
mod tenured;

use std::io;
use std::ops::Range;
use std::time::Duration;

pub(crate) use certificates::Property;
pub use collect::Tracer;
pub(crate) use layout::largest_limit;
pub use list_builder::ListBuilder;
pub use registers::{Calls, MAX_ARGUMENTS, Pinned, Registers};

use crate::memory::value::layout::WORD;
use crate::platform::{HUGE_PAGE, Region};
use crate::{Error, Result, Value};
use huge_pages::Sampler;
use layout::{GUARD_BYTES, Layout};
use policy::Policy;
use side_tables::SideTables;
use tenured::Tenured;

pub struct Heap {
    region: Region,
    registers: *mut Registers,
    slot_count: usize,
    roots: Vec<Value>,
    old: Range<usize>,
    old_next: usize,
    /// Old objects from here up were allocated in place, and may hold young values.
    old_scanned: usize,
    tenured: Tenured,
    /// The ends of what has survived one major collection, and two. The latter may be tenured.
    survived_end: usize,
    twice_survived_end: usize,
    /// Where the young objects begin.
    young_start: usize,
    old_pages: Sampler,
    young_pages: Sampler,
    side: SideTables,
    policy: Policy,
    memory_limit: usize,
    statistics: Statistics,
    /// Whether the rest of any pair has been changed.
    rests_changed: bool,
}

/// A handle on a value that collections keep alive and up to date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Root(usize);

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub minor_collections: u64,
    pub major_collections: u64,
    pub time: Duration,
}

impl Heap {
    /// With `collect_always`, every safepoint collects, and freed memory is poisoned.
    pub fn new(memory_limit: usize, collect_always: bool) -> io::Result<Heap> {
        Heap::with_slack(memory_limit, collect_always, 1 << 30)
    }

    /// `slack` is the room for what comes in from outside before a safepoint can refuse it.
    pub(crate) fn with_slack(
        memory_limit: usize,
        collect_always: bool,
        slack: usize,
    ) -> io::Result<Heap> {
        let layout = Layout::to_be_had(memory_limit, slack);
        let tight = Layout::tight(memory_limit);
        let (region, layout) = (Region::reserve(layout.total()).map(|region| (region, layout)))
            .or_else(|_| Region::reserve(tight.total()).map(|region| (region, tight)))?;
        let state = region.addresses().start;
        let [old, nursery] = layout.spaces(state);
        for space in [&old, &nursery] {
            // SAFETY: nothing is meant to reach a guard.
            unsafe { region.set_forbidden(space.end..space.end + GUARD_BYTES, true) }?;
            // Small programs stay on small pages, and so start sooner.
            region.prefer_huge_pages(space.start + HUGE_PAGE..space.end);
        }
        let mut heap = Heap {
            region,
            registers: state as *mut Registers,
            slot_count: 0,
            roots: Vec::new(),
            old_next: old.start,
            old_scanned: old.start,
            tenured: Tenured::empty(old.start),
            survived_end: old.start,
            twice_survived_end: old.start,
            old_pages: Sampler::new(old.start + HUGE_PAGE),
            young_pages: Sampler::new(nursery.start + HUGE_PAGE),
            old,
            young_start: nursery.start,
            side: SideTables::default(),
            policy: Policy::new(memory_limit, collect_always),
            memory_limit,
            statistics: Statistics::default(),
            rests_changed: false,
        };
        heap.registers().nursery = nursery.start;
        heap.open_nursery();
        Ok(heap)
    }

    #[inline]
    pub(crate) fn registers(&mut self) -> &mut Registers {
        // SAFETY: the block lives as long as the region, and generated code does not run meanwhile.
        unsafe { &mut *self.registers }
    }

    #[inline]
    pub(crate) fn pinned(&self) -> *mut Pinned {
        self.registers.cast()
    }

    /// Whether the next safepoint should call [`Heap::collect_garbage`].
    #[inline]
    pub fn wants_collection(&self) -> bool {
        // SAFETY: as in `registers`.
        unsafe { (*self.registers).next > (*self.registers).limit }
    }

    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// How large the stack may grow, given what the heap holds.
    #[inline]
    pub fn stack_allowance(&self) -> usize {
        self.memory_limit.saturating_sub(self.policy.live_bytes)
    }

    pub fn memory_limit(&self) -> usize {
        self.memory_limit
    }

    /// Fails if `count` items of `size` bytes could not fit in the memory limit. A primitive asks
    /// first whenever its result may be much larger than its arguments.
    #[inline]
    pub fn ensure_room(&self, count: usize, size: usize) -> Result<()> {
        let fits = count <= crate::memory::value::Header::MAX_LENGTH
            && count.saturating_mul(size) <= self.memory_limit;
        if fits { Ok(()) } else { Err(Error::out_of_memory(self.memory_limit)) }
    }

    /// The values that live as long as the heap: constants, then native code's globals.
    #[inline]
    pub fn slots(&mut self) -> &mut [Value] {
        // SAFETY: the slots follow the pinned state, and `push_slot` keeps them within that area.
        unsafe { std::slice::from_raw_parts_mut(self.pinned().add(1).cast(), self.slot_count) }
    }

    #[inline]
    pub fn slot(&self, index: usize) -> Value {
        assert!(index < self.slot_count);
        // SAFETY: as in `slots`.
        unsafe { *self.pinned().add(1).cast::<Value>().add(index) }
    }

    pub fn push_slot(&mut self, value: Value) {
        assert!(
            size_of::<Pinned>() + (self.slot_count + 1) * WORD
                <= self.old.start - self.pinned() as usize
        );
        let index = self.slot_count;
        self.slot_count += 1;
        self.slots()[index] = value;
    }

    /// Keeps `value` until [`Heap::release_roots`] is given this root or an earlier one.
    pub fn root(&mut self, value: Value) -> Root {
        self.roots.push(value);
        Root(self.roots.len() - 1)
    }

    pub fn rooted(&self, root: Root) -> Value {
        self.roots[root.0]
    }

    pub fn set_root(&mut self, root: Root, value: Value) {
        self.roots[root.0] = value;
    }

    pub fn release_roots(&mut self, from: Root) {
        self.roots.truncate(from.0);
    }

    /// A hash code for `eq?` that stays the same when the collector moves the value.
    #[inline]
    pub fn identity(&mut self, value: Value) -> u64 {
        if !value.is_pointer() {
            return value.bits();
        }
        let young = self.is_young(value.address() as usize);
        self.side.identity(value, young)
    }

    /// Gives an object a mark that does not keep it alive, and returns its previous one, or 0.
    pub fn exchange_mark(&mut self, object: Value, mark: usize) -> usize {
        if !object.is_pointer() {
            return 0;
        }
        let young = self.is_young(object.address() as usize);
        self.side.exchange_mark(object, young, mark)
    }

    pub(crate) fn mark(&self, object: Value) -> usize {
        self.side.mark(object, self.is_young(object.address() as usize))
    }

    /// Records that an object has a property, and says whether that was on record already.
    #[inline]
    pub(crate) fn certify(&mut self, object: Value, property: Property) -> bool {
        let young = self.is_young(object.address() as usize);
        object.is_pointer() && self.side.certificates(young).grant(object, property)
    }

    #[inline]
    pub(crate) fn is_certified(&mut self, object: Value, property: Property) -> bool {
        let young = self.is_young(object.address() as usize);
        self.side.certificates(young).contains(object, property)
    }

    /// Forgets every property that a change to an object could take away.
    pub(crate) fn revoke_certificates(&mut self) {
        [true, false].into_iter().for_each(|young| self.side.certificates(young).revoke_odd());
    }

    #[inline]
    fn is_young(&self, address: usize) -> bool {
        // SAFETY: as in `registers`.
        address >= unsafe { (*self.registers).nursery }
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        // SAFETY: every object dies with the heap, and the region is unmapped only after this.
        unsafe { self.side.sweep(true, |_| None) };
    }
}
