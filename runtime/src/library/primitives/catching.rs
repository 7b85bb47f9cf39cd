//! What the prelude builds handlers, escapes and parameters from. [`crate::data::control`] has the
//! scheme.

use std::rc::Rc;

use super::kernel::Count;
use crate::data::control::{Catches, Caught};
use crate::data::primitive::{Callee, Primitive};
use crate::library::exception;
use crate::memory::error::Cause;
use crate::memory::symbols::Symbol;
use crate::memory::value::{Foreign, Kind, Object, Text};
use crate::{Error, Result, Runtime, Value, argument, primitives};

pub struct Cell(Object);

/// The marks of an exception, with the error that it was made from, if any.
pub struct Marks(Option<Rc<Caught>>);

impl Foreign for Marks {
    fn printed(&self) -> String {
        "#<continuation-mark-set>".to_owned()
    }

    fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |caught| caught.bytes())
    }
}

argument!(Rc<Caught>, "a caught error", Value::as_foreign);
argument!(Cell, "a box", |value| value.as_object(Kind::Box).map(Cell));

impl Runtime {
    /// If this is a call of `%catch`, what its catcher takes and the function to call under it.
    #[inline]
    pub fn catch_request(
        &self,
        primitive: &Primitive,
        arguments: &[Value],
    ) -> Option<(Catches, Value)> {
        match *arguments {
            [catches, function] if *primitive == catch::PRIMITIVE => {
                Some((Catches::named(self.symbols.name(catches.as_symbol()?))?, function))
            }
            _ => None,
        }
    }
}

primitives!(
    /// What an exception's constructor takes after the message.
    #[primitive("current-continuation-marks", SCHEME, Impure)]
    #[example("(current-continuation-marks)", "#<continuation-mark-set>")]
    fn current_marks(runtime: &mut Runtime) -> Value {
        runtime.heap.foreign(Rc::new(Marks(None)))
    }

    /// Whether the value could be the marks of an exception.
    #[primitive("continuation-mark-set?", SCHEME, Pure)]
    #[example("(continuation-mark-set? (current-continuation-marks))", "#t")]
    fn is_marks(_: &mut Runtime, value: Value) -> bool {
        value.as_foreign::<Marks>().is_some()
    }

    /// Calls a function under a catcher. An engine does this itself, when it meets the primitive as
    /// a function value.
    #[primitive("%catch", INTERNAL, Impure)]
    fn catch(_: &mut Runtime, _catches: Symbol, _function: Value) -> Result<Value> {
        Err(Error::new("%catch: only an engine can make a catcher"))
    }

    /// `%catch`, as a value that no pass can turn into a direct call.
    #[primitive("%catch-function", INTERNAL, Impure)]
    fn catch_function(runtime: &mut Runtime) -> Value {
        runtime.heap.primitive(&catch::PRIMITIVE)
    }

    /// The last act of the function that runs under a catcher.
    #[primitive("%leave-catcher!", INTERNAL, Impure)]
    fn leave_catcher(runtime: &mut Runtime) {
        runtime.control.leave();
    }

    #[primitive("%catcher-serial", INTERNAL, Impure)]
    fn catcher_serial(runtime: &mut Runtime) -> Option<usize> {
        runtime.control.innermost().map(|catcher| catcher.serial)
    }

    /// Unwinds to a catcher. If that is gone, only a continuation that `is_full` would be re-entered.
    #[primitive("%escape", INTERNAL, Raises)]
    fn escape(runtime: &mut Runtime, serial: Count, is_full: bool) -> Result<Value> {
        Err(if runtime.control.is_waiting(serial.0) {
            Error::new("").with_cause(Cause::Escape(serial.0))
        } else if is_full {
            Error::new("continuation application: re-entrant continuations are not supported")
                .with_hint("a continuation can only escape, before its call/cc or let/cc returns")
                .with_cause(Cause::Unsupported)
        } else {
            Error::new("continuation application: attempt to jump into an escape continuation")
                .with_cause(Cause::Stated("exn:fail:contract:continuation"))
        })
    }

    /// Raises an exception that the prelude holds, given its fields. One that was made from an
    /// error is still reported as that error.
    #[primitive("%raise-exception", INTERNAL, Raises)]
    fn raise_exception(runtime: &mut Runtime, message: Text, marks: Value) -> Result<Value> {
        let message = message.to_string();
        let source = marks.as_foreign::<Marks>().and_then(|marks| marks.0.clone());
        let error = match source.filter(|source| exception::message(&source.error) == message) {
            Some(source) => resume(runtime, &source),
            None => Error::new(message),
        };
        Err(error.with_cause(Cause::Raise))
    }

    /// Sends an error on. If it `is_held`, the prelude now has the value that it stands for.
    #[primitive("%raise-again", INTERNAL, Raises)]
    fn raise_again(runtime: &mut Runtime, caught: Rc<Caught>, is_held: bool) -> Result<Value> {
        let error = resume(runtime, &caught);
        Err(if is_held { error.with_cause(Cause::Raise) } else { error })
    }

    #[primitive("%caught?", INTERNAL, Impure)]
    fn is_caught(_: &mut Runtime, value: Value) -> bool {
        value.as_foreign::<Caught>().is_some()
    }

    /// `raise` for a value that the prelude holds, `escape`, or the name of an exception's type.
    #[primitive("%caught-type", INTERNAL, Impure)]
    fn caught_type(runtime: &mut Runtime, caught: Rc<Caught>) -> Symbol {
        runtime.symbols.intern(match caught.error.cause() {
            Cause::Raise => "raise",
            Cause::Escape(_) => "escape",
            _ => exception::type_name(&caught.error),
        })
    }

    #[primitive("%caught-message", INTERNAL, Impure)]
    fn caught_message(_: &mut Runtime, caught: Rc<Caught>) -> String {
        exception::message(&caught.error)
    }

    /// The name that a message begins with.
    #[primitive("%subject-of", INTERNAL, Impure)]
    fn subject_of(runtime: &mut Runtime, message: Text) -> Symbol {
        runtime.symbols.intern(message.to_str().split(": ").next().unwrap_or_default())
    }

    #[primitive("%caught-marks", INTERNAL, Impure)]
    fn caught_marks(runtime: &mut Runtime, caught: Rc<Caught>) -> Value {
        runtime.heap.foreign(Rc::new(Marks(Some(caught))))
    }

    #[primitive("%bind-box!", INTERNAL, Impure)]
    fn bind_box(runtime: &mut Runtime, cell: Cell, contents: Value) {
        runtime.bind(cell.0, contents);
    }

    #[primitive("%unbind-box!", INTERNAL, Impure)]
    fn unbind_box(runtime: &mut Runtime) {
        runtime.unbind();
    }

    /// Whether the value is a function that the prelude made under this name.
    #[primitive("%library-function?", INTERNAL, Impure)]
    fn is_library_function(runtime: &mut Runtime, value: Value, name: Symbol) -> bool {
        let Some(Callee::Function(id)) = value.as_closure().map(|it| it.callee()) else {
            return false;
        };
        let function = &runtime.tables.functions[id];
        function.span.is_none() && function.name.as_deref() == Some(runtime.symbols.name(name))
    }
);

fn resume(runtime: &mut Runtime, caught: &Caught) -> Error {
    runtime.control.resumed = Some(caught.trace.clone());
    caught.error.clone()
}
