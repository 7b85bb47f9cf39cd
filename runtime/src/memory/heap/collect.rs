//! The steps of a collection, and what to do with the space afterwards.

use std::ops::Range;
use std::time::Instant;

use super::Heap;
use super::compact::{Marker, Relocation};
use super::copy::{Copier, forwarded};
use super::policy::{Extent, LARGEST_NURSERY};
use super::tenured::Tenured;
use crate::memory::value::layout::OBJECT_TAG;
use crate::platform::HUGE_PAGE;
use crate::{Error, Result, Value};

/// A pointer that faults as soon as it is followed.
const POISON: u64 = 0xdead_0000_0000_0000 | OBJECT_TAG;

/// What an engine shows its roots to. A collection may ask for them up to three times.
pub struct Tracer<'a>(Phase<'a>);

enum Phase<'a> {
    Copy(&'a mut Copier),
    Mark(&'a mut Marker),
    Relocate(&'a Relocation),
}

impl Tracer<'_> {
    /// Unless this holds, roots that have not changed since they were last shown may be skipped.
    pub fn is_major(&self) -> bool {
        !matches!(self.0, Phase::Copy(_))
    }

    /// Each root must be shown once, no more.
    #[inline]
    pub fn visit(&mut self, root: &mut Value) {
        match &mut self.0 {
            Phase::Copy(copier) => copier.visit(root),
            Phase::Mark(marker) => marker.visit(*root),
            Phase::Relocate(relocation) => *root = relocation.of(*root),
        }
    }
}

impl Heap {
    /// Collects, and fails if what is left exceeds the memory limit. `stack_bytes` is the size of
    /// the engine's stack.
    ///
    /// # Safety
    /// Each call of `roots` must show the tracer the same live values of this heap, once each. Any
    /// other value that points into the heap, and any view of one, must never be used again.
    pub unsafe fn collect_garbage(
        &mut self,
        stack_bytes: usize,
        mut roots: impl FnMut(&mut Tracer),
    ) -> Result<()> {
        let started = Instant::now();
        let promoted = self.old_next;
        self.collect_young(&mut roots);
        // Without the margin, a program just under the limit would do little but collect.
        let allowed = self.memory_limit - self.memory_limit / 16;
        let major = self.policy.major_is_due(self.old_bytes(), stack_bytes)
            || self.old_bytes() + stack_bytes > self.memory_limit;
        if major {
            let is_tight = self.old_bytes() + stack_bytes > allowed;
            let needs_all = is_tight || self.policy.sweep_is_due;
            let extent = if needs_all { Extent::Full } else { self.policy.next_extent };
            // What has just been copied is live, unless only a dead old object refers to it.
            let certain = if needs_all { self.old_next } else { promoted };
            self.collect_old(extent, certain, is_tight || self.policy.collect_always, &mut roots);
        }
        if !self.policy.collect_always {
            // SAFETY: the nursery is empty, and so is the old space beyond `old_next`.
            unsafe {
                self.young_pages.sample(self.young_start + self.policy.nursery_bytes - 1);
                self.old_pages.sample(self.old_next + HUGE_PAGE / 2);
            }
        }
        self.statistics.time += started.elapsed();
        if major && self.policy.live_bytes + stack_bytes > allowed {
            let deep = stack_bytes > self.policy.live_bytes / 4;
            let error = if deep { Error::too_deep } else { Error::out_of_memory };
            // Most of this dies with the computation, and must not count against the next one.
            (self.policy.live_bytes, self.policy.next_extent) = (0, Extent::Full);
            return Err(error(self.memory_limit));
        }
        Ok(())
    }

    /// Makes a major collection due if the stage that has just ended took much memory, so that what
    /// it left does not count against the next.
    pub(crate) fn end_stage(&mut self) {
        let young = self.registers().next - self.young_start;
        if self.old_bytes() + young > self.policy.swept_bytes + self.policy.largest_growth {
            self.policy.sweep_is_due = true;
            self.registers().limit = 0;
        }
    }

    fn old_bytes(&self) -> usize {
        self.old_next - self.old.start + self.side.external_bytes
    }

    fn trace(&mut self, phase: Phase, roots: &mut dyn FnMut(&mut Tracer)) {
        let mut tracer = Tracer(phase);
        self.slots().iter_mut().for_each(|slot| tracer.visit(slot));
        self.roots.iter_mut().for_each(|root| tracer.visit(root));
        if tracer.is_major() {
            self.tenured.each_root(|root| tracer.visit(root));
        }
        roots(&mut tracer);
    }

    fn collect_young(&mut self, roots: &mut dyn FnMut(&mut Tracer)) {
        let (young, before) = (self.young_start..self.registers().next, self.old_next);
        let mut copier = Copier::new(self.registers().nursery, self.old_next);
        let mut link = self.registers().remembered;
        while link != 0 {
            // SAFETY: the write barrier made the link, and old objects move only when there is none.
            unsafe {
                let [slot, next] = *(link as *const [usize; 2]);
                copier.visit(&mut *(slot as *mut Value));
                self.tenured.note(slot, *(slot as *const Value));
                link = next;
            }
        }
        self.trace(Phase::Copy(&mut copier), roots);
        // SAFETY: from `old_scanned` on there are only copies and large objects. After the scan,
        // every reachable young object has been forwarded, and the originals are still in place.
        unsafe {
            self.old_next = copier.finish(self.old_scanned);
            self.side.sweep(false, |value| forwarded(value));
        }
        self.old_scanned = self.old_next;
        self.policy.after_minor(self.old_next - before);
        self.recycle_nursery(young);
        self.statistics.minor_collections += 1;
    }

    /// The nursery must be empty, and all from `certain` on is kept. Unless it is `thorough`, it leaves
    /// a little garbage where it is rather than move everything else.
    fn collect_old(
        &mut self,
        extent: Extent,
        certain: usize,
        thorough: bool,
        roots: &mut dyn FnMut(&mut Tracer),
    ) {
        match extent {
            Extent::Full => self.tenured = Tenured::empty(self.old.start),
            // SAFETY: a major collection ended there, and left only intact objects in reach.
            Extent::Partial => unsafe { self.tenured.extend(self.twice_survived_end) },
        }
        let (start, end, before) = (self.tenured.end(), self.old_next, self.old_bytes());
        self.twice_survived_end = self.survived_end;
        let mut marker = Marker::new(start..end);
        // SAFETY: the minor collection has just made those objects.
        unsafe { marker.keep_from(certain) };
        self.trace(Phase::Mark(&mut marker), roots);
        let used = end - start;
        if thorough || used - marker.live_bytes() > used / 16 {
            let relocation = marker.finish();
            self.trace(Phase::Relocate(&relocation), roots);
            self.twice_survived_end = relocation.of_address(self.twice_survived_end);
            // SAFETY: every root has been marked and relocated, and the sweep comes before any move.
            unsafe {
                self.side.sweep(true, |value| relocation.if_live(value));
                self.old_next = relocation.slide();
            }
        } else {
            // SAFETY: every root has been marked.
            unsafe { self.side.sweep(true, |value| marker.is_live(value).then_some(value)) };
        }
        (self.old_scanned, self.survived_end) = (self.old_next, self.old_next);
        self.policy.after_major(extent, before, self.old_bytes());
        self.statistics.major_collections += 1;
        if self.policy.collect_always {
            return poison(self.old_next..end);
        }
        // Pages that will soon be filled again are kept.
        let spare = (2 * self.policy.growth(0)).min(self.policy.largest_growth);
        let kept = (self.old_next + spare).next_multiple_of(HUGE_PAGE);
        // SAFETY: everything live is below `old_next`.
        unsafe { self.region.release(kept..self.old.end) };
    }

    fn recycle_nursery(&mut self, used: Range<usize>) {
        let base = self.registers().nursery;
        if self.policy.collect_always {
            // Moving on, instead of reusing the space, keeps a stale pointer aimed at poison.
            self.young_start = if used.end - base < LARGEST_NURSERY { used.end } else { base };
            poison(used);
        } else if used.len() > 2 * LARGEST_NURSERY {
            // SAFETY: everything live has left the nursery.
            unsafe { self.region.release(base + LARGEST_NURSERY..used.end) };
        }
        self.open_nursery();
    }

    pub(super) fn open_nursery(&mut self) {
        let start = self.young_start;
        let limit = if self.policy.collect_always { 0 } else { start + self.policy.nursery_bytes };
        let registers = self.registers();
        (registers.next, registers.limit, registers.remembered) = (start, limit, 0);
    }
}

fn poison(range: Range<usize>) {
    // SAFETY: callers pass space that the collector has just vacated.
    unsafe { std::slice::from_raw_parts_mut(range.start as *mut u64, range.len() / 8) }
        .fill(POISON);
}
