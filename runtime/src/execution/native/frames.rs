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
use crate::data::tables::{Id, SiteId, Table, Tables};
use crate::execution::trace::Trace;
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
    inlined_sites: Vec<InlinedSite>,
    /// By return address. Most short runs never need it.
    safepoints: OnceCell<FxHashMap<usize, Safepoint>>,
    /// Each marked frame and its real return address, oldest first.
    marks: Vec<[usize; 2]>,
}

impl Frames {
    pub fn new(
        code: Table<CodeId, Code>,
        addresses: Table<CodeId, usize>,
        inlined_sites: Vec<InlinedSite>,
    ) -> Frames {
        let start = addresses.values().iter().copied().min().unwrap_or(0);
        let end = code.iter().map(|(id, code)| addresses[id] + code.size as usize).max();
        let (code_range, safepoints) = (start..end.unwrap_or(0), OnceCell::new());
        Frames { code, addresses, code_range, inlined_sites, safepoints, marks: Vec::new() }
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
    /// the first mark.
    unsafe fn walk(&self, mut frame: *mut Frame, mut visit: impl FnMut(*mut Frame, &Safepoint)) {
        let safepoints = self.safepoints.get_or_init(|| {
            let located = self.code.iter().flat_map(|(id, code)| {
                let start = self.addresses[id];
                code.safepoints.iter().map(move |at| (start + at.offset as usize, at.clone()))
            });
            located.collect()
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
            visit(frame, latest.get_or_insert_with(look_up).1);
            frame = caller;
        }
    }

    unsafe fn remove_marks(&mut self, calls: &mut Calls) {
        self.marks.truncate(std::mem::take(&mut calls.mark_count));
        for [frame, return_address] in self.marks.drain(..) {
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
                self.remove_marks(calls);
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
            });
        }
        self.marks.extend(new_marks.into_iter().rev());
        (calls.marks, calls.mark_count) = (self.marks.as_ptr(), self.marks.len());
    }

    /// The trace that starts with `place` and goes on with the calls pending below `frame`.
    ///
    /// # Safety
    /// `frame` must be null or in the chain of the code whose state is `calls`.
    pub unsafe fn trace(
        &mut self,
        place: SiteId,
        frame: *mut Frame,
        calls: &mut Calls,
        tables: &Tables,
    ) -> Trace {
        let mut trace = Trace::default();
        let first_inlined = tables.sites.len();
        // SAFETY: the caller vouches for both.
        unsafe { self.remove_marks(calls) };
        let inlined =
            |site: SiteId| self.inlined_sites.get(site.index().wrapping_sub(first_inlined));
        let original = |site| inlined(site).map_or(site, |inlined| inlined.original);
        let latest_call = original(SiteId::new(calls.site as usize));
        trace.push(original(place));
        // SAFETY: as above.
        unsafe {
            self.walk(frame, |_, &Safepoint { mut site, .. }| {
                while let Some(&InlinedSite { original, caller }) = inlined(site) {
                    trace.push(original);
                    site = caller;
                }
                trace.push(if site == SiteId::CALLER { latest_call } else { site });
            });
        }
        trace
    }
}
