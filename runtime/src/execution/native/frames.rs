//! Walking the frames of generated code, for the collector's roots and for traces.
//!
//! A minor collection leaves only old values on the stack, so a frame needs no second look until
//! control has returned to it. To know when that is, the walk marks every so many frames by
//! swapping their return address for [`stubs::pass_mark`]. The next walk stops at the first mark
//! that is still there, which keeps deep recursion linear.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::image::{Code, CodeId, InlinedSite, Safepoint};
use super::session::Native;
use crate::Value;
use crate::data::tables::{Id, SiteId, Table};
use crate::data::unwinding::Unwinding;
use crate::memory::heap::{Calls, Tracer};
use crate::platform::stubs;

const FRAMES_BETWEEN_MARKS: usize = 256;

/// What a frame pointer points to.
#[repr(C)]
pub struct Frame {
    caller: *mut Frame,
    return_address: usize,
}

pub struct Frames {
    code: Table<CodeId, Code>,
    addresses: Table<CodeId, usize>,
    code_range: Range<usize>,
    /// For each image, the number of its first inlined site, and those sites.
    inlined_sites: Vec<(usize, Vec<InlinedSite>)>,
    /// By return address. Most short runs never need it.
    safepoints: OnceCell<FxHashMap<usize, Safepoint>>,
    /// Each marked frame and its real return address, oldest first.
    marks: Vec<[usize; 2]>,
}

impl Frames {
    pub fn new(
        code: Table<CodeId, Code>,
        addresses: Table<CodeId, usize>,
        first_site: usize,
        inlined_sites: Vec<InlinedSite>,
    ) -> Frames {
        let code_range = range_of(&code, &addresses);
        let (inlined_sites, safepoints) = (vec![(first_site, inlined_sites)], OnceCell::new());
        Frames { code, addresses, code_range, inlined_sites, safepoints, marks: Vec::new() }
    }

    /// Adds more code, and gives the number that its first function now has.
    pub fn extend(
        &mut self,
        code: Table<CodeId, Code>,
        addresses: Table<CodeId, usize>,
        first_site: usize,
        inlined_sites: Vec<InlinedSite>,
    ) -> CodeId {
        let first = CodeId::new(self.code.len());
        for (id, code) in code.iter() {
            self.code.push(code.clone());
            self.addresses.push(addresses[id]);
        }
        self.inlined_sites.push((first_site, inlined_sites));
        (self.code_range, self.safepoints) =
            (range_of(&self.code, &self.addresses), OnceCell::new());
        first
    }

    pub fn address(&self, code: CodeId) -> usize {
        self.addresses[code]
    }

    pub fn code_range(&self) -> Range<usize> {
        self.code_range.clone()
    }

    /// The site of the function that holds `address`.
    pub fn site_around(&self, address: usize) -> SiteId {
        let holds = |&(id, code): &(CodeId, &Code)| {
            address.wrapping_sub(self.addresses[id]) < code.size as usize
        };
        self.code.iter().find(holds).map_or(SiteId::LIBRARY, |(_, code)| code.site)
    }

    /// Calls `visit` with each frame from `frame` outward and the call that it returns to, up to
    /// the first mark or until it answers false.
    unsafe fn walk(
        &self,
        mut frame: *mut Frame,
        mut visit: impl FnMut(*mut Frame, &Safepoint) -> bool,
    ) {
        let safepoints = self.safepoints.get_or_init(|| {
            let located = self.code.iter().flat_map(|(id, code)| {
                let start = self.addresses[id];
                code.safepoints.iter().map(move |at| (start + at.offset as usize, at.clone()))
            });
            let catcher = Safepoint { offset: 0, site: SiteId::LIBRARY, roots: Vec::new() };
            located.chain([(stubs::end_catch as *const () as usize, catcher)]).collect()
        });
        // A recursion has the same return address in frame after frame.
        let mut latest = None;
        while !frame.is_null() {
            // SAFETY: generated code and the stubs keep the chain of frames intact.
            let Frame { caller, return_address } = unsafe { frame.read() };
            if caller.is_null()
                || return_address == stubs::pass_mark::<Native> as *const () as usize
            {
                break;
            }
            latest = latest.filter(|&(address, _)| address == return_address);
            let look_up = || (return_address, &safepoints[&return_address]);
            if !visit(frame, latest.get_or_insert_with(look_up).1) {
                break;
            }
            frame = caller;
        }
    }

    /// Removes the marks of the frames below the address `end`.
    unsafe fn remove_marks(&mut self, calls: &mut Calls, end: usize) {
        self.marks.truncate(calls.mark_count);
        calls.mark_count = self.marks.partition_point(|&[frame, _]| frame >= end);
        for [frame, return_address] in self.marks.drain(calls.mark_count..) {
            // SAFETY: a mark that has not been passed belongs to a live frame.
            unsafe { (*(frame as *mut Frame)).return_address = return_address };
        }
    }

    /// Shows the tracer every value on the stack that might move.
    ///
    /// # Safety
    /// `frame` must be a stub's, and `calls` the state of the code that called it.
    pub unsafe fn trace_roots(
        &mut self,
        frame: *mut Frame,
        calls: &mut Calls,
        tracer: &mut Tracer,
    ) {
        self.marks.truncate(calls.mark_count);
        let mut new_marks = Vec::new();
        let mut depth = 0;
        // SAFETY: a safepoint lists exactly the slots of its frame that hold values.
        unsafe {
            if tracer.is_major() {
                self.remove_marks(calls, usize::MAX);
            }
            self.walk(frame, |frame, safepoint| {
                for &root in &safepoint.roots {
                    tracer.visit(&mut *(*frame).caller.byte_sub(root as usize).cast::<Value>());
                }
                depth += 1;
                if depth % FRAMES_BETWEEN_MARKS == 0 {
                    let mark = stubs::pass_mark::<Native> as *const () as usize;
                    let real = std::mem::replace(&mut (*frame).return_address, mark);
                    new_marks.push([frame as usize, real]);
                }
                true
            });
        }
        self.marks.extend(new_marks.into_iter().rev());
        (calls.marks, calls.mark_count) = (self.marks.as_ptr(), self.marks.len());
    }

    /// Takes leave of the frames from `frame` up to the catcher's, or of them all. The trace gains
    /// `place` and their pending calls.
    ///
    /// # Safety
    /// `frame` must be null or in the chain of the code whose state is `calls`.
    pub unsafe fn unwind(
        &mut self,
        unwinding: &mut Unwinding,
        place: SiteId,
        frame: *mut Frame,
        calls: &mut Calls,
    ) {
        let end = unwinding.position().unwrap_or(usize::MAX);
        // SAFETY: the caller vouches for both.
        unsafe { self.remove_marks(calls, end) };
        if !unwinding.needs_trace() {
            return;
        }
        let original = |site| self.inlined(site).map_or(site, |it| it.original);
        let latest_call = original(SiteId::new(calls.site as usize));
        let trace = &mut unwinding.trace;
        trace.push(original(place));
        // SAFETY: as above.
        unsafe {
            self.walk(frame, |frame, safepoint| {
                let is_dropped = (frame as usize) < end;
                for site in self.pending(safepoint.site).filter(|_| is_dropped) {
                    trace.push(if site == SiteId::CALLER { latest_call } else { site });
                }
                is_dropped
            });
        }
    }

    /// The innermost pending call that is in the program's own text.
    ///
    /// # Safety
    /// `frame` must be a stub's.
    pub unsafe fn innermost_site(&self, frame: *mut Frame) -> SiteId {
        let mut found = None;
        // SAFETY: the caller vouches for the frame.
        unsafe {
            self.walk(frame, |_, safepoint| {
                found = self.pending(safepoint.site).find(|&site| site != SiteId::LIBRARY);
                found.is_none()
            });
        }
        found.unwrap_or(SiteId::LIBRARY)
    }

    fn inlined(&self, site: SiteId) -> Option<&InlinedSite> {
        let earlier = self.inlined_sites.partition_point(|image| image.0 <= site.index());
        let (first, sites) = self.inlined_sites[..earlier].last()?;
        sites.get(site.index() - first)
    }

    /// The calls that one return address stands for, innermost first.
    fn pending(&self, site: SiteId) -> impl Iterator<Item = SiteId> {
        std::iter::successors(Some(site), |&site| Some(self.inlined(site)?.caller))
            .map(|site| self.inlined(site).map_or(site, |it| it.original))
    }
}

fn range_of(code: &Table<CodeId, Code>, addresses: &Table<CodeId, usize>) -> Range<usize> {
    let start = addresses.values().iter().copied().min().unwrap_or(0);
    let end = code.iter().map(|(id, code)| addresses[id] + code.size as usize).max();
    start..end.unwrap_or(0)
}
