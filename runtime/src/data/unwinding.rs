//! What an engine calls to set up a catcher and to unwind to one, and the bindings that this undoes.

use crate::data::control::{Catcher, Catches, Caught, Extent};
use crate::data::tables::SiteId;
use crate::data::trace::Trace;
use crate::memory::error::{Cause, ErrorKind, Limit};
use crate::memory::value::{Kind, Object};
use crate::{Error, Runtime, Value};

/// Where an error is going. An engine adds the calls that it drops to the trace.
pub struct Unwinding {
    pub error: Error,
    pub trace: Trace,
    /// The catcher's index and its position.
    catcher: Option<(usize, usize)>,
}

impl Unwinding {
    /// The position of the catcher that takes the error, if any does.
    pub fn position(&self) -> Option<usize> {
        self.catcher.map(|(_, position)| position)
    }

    /// An escape is never reported.
    pub fn needs_trace(&self) -> bool {
        !matches!(self.error.cause(), Cause::Escape(_))
    }
}

impl Runtime {
    pub fn enter_catcher(&mut self, catches: Catches, position: usize, site: SiteId) {
        let control = &mut self.control;
        let extent = Extent {
            bindings: control.bindings,
            redirections: self.ports.redirections(),
            promises: self.promises.depth(),
            tests: control.tests,
        };
        control.serials += 1;
        control.catchers.push(Catcher { catches, position, serial: control.serials, site, extent });
        control.set_tests(extent.tests + usize::from(catches == Catches::Faults));
    }

    pub fn start_unwinding(&mut self, error: Error) -> Unwinding {
        let control = &mut self.control;
        let catcher = control.taker(&error).map(|index| (index, control.catchers[index].position));
        Unwinding { error, trace: control.resumed.take().unwrap_or_default(), catcher }
    }

    /// Restores the dynamic state of the catcher and removes it. With none, it undoes everything.
    pub fn finish_unwinding(&mut self, Unwinding { error, trace, catcher }: Unwinding) -> Caught {
        let index = catcher.map(|(index, _)| index);
        let extent = index.map(|index| self.control.catchers[index].extent).unwrap_or_default();
        self.control.catchers.truncate(index.unwrap_or(0));
        self.control.set_tests(extent.tests);
        while self.control.bindings > extent.bindings {
            self.unbind();
        }
        self.ports.restore(extent.redirections);
        self.promises.break_beyond(extent.promises, &error);
        if let (Some(_), ErrorKind::Limit(Limit::Memory | Limit::Recursion)) = (index, error.kind())
        {
            // What this test leaves must not count against the next.
            self.heap.end_stage();
            self.unit_tests.next.after_full_memory = true;
        }
        Caught { error, trace }
    }

    /// Gives a box other contents until [`Runtime::unbind`], or until an error unwinds past here.
    pub(crate) fn bind(&mut self, cell: Object, contents: Value) {
        let Runtime { heap, control, .. } = self;
        let binding = heap.object(Kind::Vector, 0, &[cell.value(), cell.get(0)]).value();
        let trail = heap.pair(binding, heap.rooted(control.trail));
        heap.set_root(control.trail, trail);
        heap.set(cell, 0, contents);
        control.bindings += 1;
    }

    pub(crate) fn unbind(&mut self) {
        let Runtime { heap, control, .. } = self;
        let trail = heap.rooted(control.trail).as_pair().expect("a box is bound");
        let binding = trail.first().as_object(Kind::Vector).expect("the trail holds bindings");
        let cell = binding.get(0).as_object(Kind::Box).expect("a binding begins with its box");
        heap.set(cell, 0, binding.get(1));
        heap.set_root(control.trail, trail.rest());
        control.bindings -= 1;
    }
}
