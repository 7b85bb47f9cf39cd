//! The Rust side of the stubs: what the runtime does when generated code calls it.

use std::mem::offset_of;
use std::{io, slice};

use super::SPREAD;
use super::frames::{Frame, Frames};
use crate::data::control::Catches;
use crate::data::interrupt;
use crate::data::primitive::{Callee, Primitive, Reply};
use crate::data::tables::{Id, SiteId};
use crate::data::unwinding::Unwinding;
use crate::memory::error::ErrorKind;
use crate::memory::heap::{MAX_ARGUMENTS, Pinned, Tracer};
use crate::memory::value::List;
use crate::memory::value::layout::VARIADIC;
use crate::platform::{Host, Stack, stubs};
use crate::{Error, Result, Runtime, Value};

/// One stay in generated code.
pub struct Session<'a> {
    pub runtime: &'a mut Runtime,
    pub frames: &'a mut Frames,
    pub stack: &'a Stack,
    pub unwinding: Option<Unwinding>,
}

/// # Safety
/// Only generated code may be running, under `Machine::enter`.
#[inline]
unsafe fn session<'a>(pinned: *mut Pinned) -> &'a mut Session<'a> {
    // SAFETY: `Machine::enter` set the pointer, and does not touch the session meanwhile.
    unsafe { &mut *(*pinned).calls.session.cast() }
}

/// The runtime, as the stubs see it.
pub struct Native;

// SAFETY: the offsets are those of the types themselves, and `Frame` and `Reply` have C's layout.
unsafe impl Host for Native {
    type Pinned = Pinned;
    type Frame = Frame;
    type Reply = Reply;
    type Value = Value;

    const ARGUMENTS: usize = offset_of!(Pinned, calls.arguments);
    const HOST_STACK: usize = offset_of!(Pinned, calls.host_stack);
    const NEXT: usize = offset_of!(Pinned, registers.next);
    const LIMIT: usize = offset_of!(Pinned, registers.limit);
    const MARKS: usize = offset_of!(Pinned, calls.marks);
    const MARK_COUNT: usize = offset_of!(Pinned, calls.mark_count);
    const RUNTIME: usize = offset_of!(Pinned, calls.runtime);
    const PRIMITIVE_ENTRY: usize = offset_of!(Primitive, entry);
    const FAILED: u64 = Value::FAILED.bits();

    unsafe extern "C" fn finish_primitive(
        reply: Reply,
        pinned: *mut Pinned,
        frame: *mut Frame,
    ) -> Value {
        // SAFETY: the stub passes its own frame.
        unsafe {
            let session = session(pinned);
            let outcome = reply.result().and_then(|mut result| {
                session.safepoint(frame, slice::from_mut(&mut result))?;
                Ok(result)
            });
            outcome.unwrap_or_else(|error| {
                session.fail(error, SiteId::LIBRARY, frame);
                Value::FAILED
            })
        }
    }

    #[inline]
    unsafe extern "C" fn prepare_call(pinned: *mut Pinned, frame: *mut Frame) -> usize {
        // SAFETY: the stub passes its own frame, and the caller stored the count and the arguments.
        unsafe {
            let session = session(pinned);
            let (count, buffer) = ((*pinned).calls.count, &mut (*pinned).calls.arguments);
            let callee =
                buffer.get(count).and_then(|function| Some(function.as_closure()?.callee()));
            let prepared = match callee {
                Some(Callee::Primitive(primitive))
                    if let Some((catches, function)) =
                        session.runtime.catch_request(primitive, &buffer[..count]) =>
                {
                    // The stub's own call is the safepoint, by when the catcher has its frame.
                    (buffer[0], (*pinned).calls.count) = (function, 0);
                    session.enter_catcher(catches, frame);
                    return stubs::catch::<Native> as *const () as usize;
                }
                Some(Callee::Primitive(primitive)) => primitive
                    .call(session.runtime, &buffer[..count])
                    .map(|result| answer(buffer, result)),
                _ => arrange(session.runtime, buffer, count),
            };
            match prepared {
                Ok((code, _)) if !session.runtime.heap.wants_collection() => code,
                prepared => session.finish_preparing(prepared, frame),
            }
        }
    }

    unsafe extern "C" fn record_interruption(
        reached: usize,
        pinned: *mut Pinned,
        frame: *mut Frame,
    ) {
        // SAFETY: at every instruction of generated code, the frame pointer is in the chain.
        unsafe {
            let session = session(pinned);
            let error = session.check_signals().expect_err("a signal has a reason");
            // After an overflow, the pending calls say more than where the last one happened to be.
            let overflowed = session.stack.overflowed();
            let place =
                if overflowed { SiteId::LIBRARY } else { session.frames.site_around(reached) };
            session.fail(error, place, frame);
        }
    }
}

/// Code whose stack has no guard must not run.
#[cold]
pub fn stack_trouble(cause: io::Error) -> Error {
    Error::of_kind(ErrorKind::Machine, format!("cannot guard the program's stack: {cause}"))
}

#[inline]
fn answer(buffer: &mut [Value; MAX_ARGUMENTS], result: Value) -> (usize, usize) {
    buffer[0] = result;
    (stubs::return_argument as *const () as usize, 1)
}

/// Rewrites `[argument … function]` as the callee expects it. Returns the code to run, and how
/// many values it takes.
#[inline(never)]
fn arrange(
    runtime: &mut Runtime,
    buffer: &mut [Value; MAX_ARGUMENTS],
    count: usize,
) -> Result<(usize, usize)> {
    let (list, function) = match count {
        SPREAD => (buffer[0].as_list().or(Some(List::EMPTY)), buffer[1]),
        _ => (None, buffer[count]),
    };
    let mut items = list.unwrap_or(List::EMPTY);
    let count = match list {
        Some(_) => buffer.iter_mut().zip(&mut items).map(|(to, item)| *to = item).count(),
        None => count,
    };
    let all: Vec<Value>;
    let arguments = if items.is_empty() {
        &buffer[..count]
    } else {
        all = buffer.iter().copied().chain(items).collect();
        &all
    };
    if let Callee::Primitive(primitive) = runtime.resolve_call(function, arguments.len())? {
        let result = primitive.run(runtime, arguments)?;
        return Ok(answer(buffer, result));
    }
    let closure = function.as_closure().expect("the call was resolved");
    let count = if closure.variant() == VARIADIC {
        buffer[0] = runtime.heap.list(arguments.iter().copied()).value();
        1
    } else {
        count
    };
    buffer[count] = function;
    Ok((closure.code() as usize, count + 1))
}

impl Session<'_> {
    /// # Safety
    /// `pinned` must be the state of this session's heap, and no code may be running.
    pub unsafe fn lend_to(&mut self, pinned: *mut Pinned) {
        // SAFETY: nothing else is using the state.
        let calls = unsafe { &mut (*pinned).calls };
        (calls.runtime, calls.session) = ((&raw mut *self.runtime).cast(), (&raw mut *self).cast());
    }

    #[cold]
    unsafe fn finish_preparing(
        &mut self,
        prepared: Result<(usize, usize)>,
        frame: *mut Frame,
    ) -> usize {
        let pinned = self.runtime.heap.pinned();
        // SAFETY: `frame` is the stub's, and no reference to the pinned state outlives a statement.
        unsafe {
            let outcome = prepared.and_then(|(code, live)| {
                let mut arguments = (*pinned).calls.arguments;
                self.safepoint(frame, &mut arguments[..live])?;
                (*pinned).calls.arguments = arguments;
                Ok(code)
            });
            outcome.unwrap_or_else(|error| {
                self.fail(error, SiteId::new((*pinned).calls.site as usize), frame);
                stubs::leave::<Native> as *const () as usize
            })
        }
    }

    /// The frame of the stub `catch` will take the place of `frame`.
    unsafe fn enter_catcher(&mut self, catches: Catches, frame: *mut Frame) {
        let site = match catches {
            // SAFETY: `frame` is the stub's.
            Catches::Faults => unsafe { self.frames.innermost_site(frame) },
            _ => SiteId::LIBRARY,
        };
        self.runtime.enter_catcher(catches, frame as usize, site);
    }

    fn check_signals(&self) -> Result<()> {
        if self.stack.overflowed() {
            return Err(Error::too_deep(self.runtime.heap.memory_limit()));
        }
        interrupt::check()
    }

    unsafe fn safepoint(&mut self, frame: *mut Frame, values: &mut [Value]) -> Result<()> {
        self.check_signals()?;
        let heap = &mut self.runtime.heap;
        let (pinned, depth) = (heap.pinned(), self.stack.top() - frame as usize);
        let roots = |tracer: &mut Tracer| {
            values.iter_mut().for_each(|value| tracer.visit(value));
            // SAFETY: `frame` is the stub's, and the collector does not use this part of the state.
            unsafe { self.frames.trace_roots(frame, &mut (*pinned).calls, tracer) };
        };
        // SAFETY: at a safepoint, the frames and `values` hold all that generated code still needs.
        unsafe { heap.collect_garbage(depth, roots) }?;
        self.check_signals()?;
        self.stack.allow(self.runtime.heap.stack_allowance()).map_err(stack_trouble)
    }

    unsafe fn fail(&mut self, error: Error, place: SiteId, frame: *mut Frame) {
        let mut unwinding = self.runtime.start_unwinding(error);
        // SAFETY: the caller passes a frame in the chain, and generated code is suspended.
        unsafe {
            let calls = &mut (*self.runtime.heap.pinned()).calls;
            self.frames.unwind(&mut unwinding, place, frame, calls);
        }
        self.unwinding = Some(unwinding);
    }
}
