//! What code may do at compile time. `check` runs it from anyone's file, so it gets no files,
//! network, clock or output, and only so many steps.

use std::rc::Rc;
use std::time::Duration;

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::interrupt::Deadline;
use htdpc_runtime::data::primitive::{Effect, Primitive};
use htdpc_runtime::data::source::{SourceFile, Span};
use htdpc_runtime::data::tables::{FileId, Table};
use htdpc_runtime::library::primitives::syntax::{expander, is_syntax};
use htdpc_runtime::memory::error::{ErrorKind, Limit};
use htdpc_runtime::platform::processor_time;
use htdpc_runtime::{Error, Result, Runtime, Value};
use rustc_hash::FxHashMap;

use super::values;
use crate::interpret::Supervisor;
use crate::library::is_listed;
use crate::macros::{Budget, Template};
use crate::names::{Environment, Region};
use crate::syntax::{self, Scopes, Syntax, blame};

/// The groups of primitives that reach nothing outside the heap. What is not listed is refused,
/// unless it is pure.
const CONTAINED_GROUPS: &str = "booleans bytes catching characters control errors general \
    hash_makers hash_tables inheritance inspection kernel keywords letters list_search lists \
    mutable_strings numbers pairs paths promises raising regexps selectors separators sorting \
    spine string_library string_order strings symbols vectors";
const CONTAINED_NAMES: &str = "format %displayed %written %printed";
/// Those groups' exceptions. A macro must expand alike each time.
const UNCONTAINED_NAMES: &str = "random random-seed %print-values";

/// Arithmetic cannot be stopped part-way, so its operands are kept this small, in bits.
const MAX_INTEGER: u64 = 1 << 16;
/// Nor can one search by a regular expression. Its texts are kept this short, and a series of
/// searches this quick.
const MAX_SEARCHED: usize = 16 << 10;
const MAX_SEARCH_TIME: Duration = Duration::from_secs(5);
/// Steps are not all alike, so a clock stands behind their count. It is read this often.
const CLOCK_PERIOD: usize = 256;

/// Where a macro is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Module,
    LocalDefinitions,
    Expression,
    /// As the target of a `set!`.
    Assignment,
}

/// The form on whose behalf code runs.
#[derive(Clone, Copy)]
pub struct Invocation<'a> {
    pub name: &'a str,
    pub span: Span,
    /// Where the names in templates are looked up.
    pub region: Region,
    /// The macro's use, unless this is a definition.
    pub form: Option<&'a Syntax>,
    pub setting: Setting,
}

pub struct Host<'a> {
    pub(super) invocation: Invocation<'a>,
    pub(super) env: &'a mut Environment,
    pub(super) budget: &'a mut Budget,
    pub(super) files: &'a Table<FileId, SourceFile>,
    pub(super) templates: &'a [Rc<Template>],
    pub(super) temporaries: &'a mut usize,
    pub(super) lifted: &'a mut Vec<(Syntax, Span)>,
    /// The scopes that templates have had, with what this use makes of them.
    pub(super) introduced: FxHashMap<Scopes, Scopes>,
    /// The last error that has a place of its own. The code sees only its message.
    refusal: Option<Diagnostic>,
    steps: usize,
    clock: Duration,
}

impl<'a> Host<'a> {
    pub(super) fn new(
        invocation: Invocation<'a>,
        env: &'a mut Environment,
        budget: &'a mut Budget,
        files: &'a Table<FileId, SourceFile>,
        templates: &'a [Rc<Template>],
        temporaries: &'a mut usize,
        lifted: &'a mut Vec<(Syntax, Span)>,
    ) -> syntax::Result<Host<'a>> {
        budget.run(invocation.name, invocation.span, 0, Duration::ZERO)?;
        let (introduced, refusal, steps, clock) = (FxHashMap::default(), None, 0, processor_time());
        Ok(Host {
            invocation,
            env,
            budget,
            files,
            templates,
            temporaries,
            lifted,
            introduced,
            refusal,
            steps,
            clock,
        })
    }

    /// An error that the code can handle, and that is otherwise reported as it is.
    pub(super) fn refuse(&mut self, error: Diagnostic) -> Error {
        let kind = if self.budget.is_exhausted() {
            ErrorKind::Limit(Limit::Time)
        } else {
            ErrorKind::Program
        };
        Error::of_kind(kind, &self.refusal.insert(error).message)
    }

    pub(super) fn conclude<T>(mut self, result: Result<T>) -> syntax::Result<T> {
        let Invocation { name, span, .. } = self.invocation;
        let spent = self.settle();
        let error = match result {
            Ok(value) => return spent.map(|()| value),
            Err(error) => error,
        };
        Err(match (self.refusal.filter(|it| it.message == error.message()), error.kind()) {
            (Some(refusal), _) => refusal,
            (None, ErrorKind::Limit(_)) => {
                self.budget.exhaust(name, span, &format!("passes a limit: {}", error.message()))
            }
            (None, _) => {
                blame(name, span, format!("this failed at compile time: {}", error.message()))
            }
        })
    }

    /// Runs a primitive that may use a regular expression, and charges its time at once.
    fn search(
        &mut self,
        runtime: &mut Runtime,
        primitive: &Primitive,
        arguments: &[Value],
    ) -> Result<Value> {
        if arguments.iter().any(|&it| values::text_length(it) > MAX_SEARCHED) {
            let message = format!("a search is given more than {MAX_SEARCHED} characters");
            return Err(Error::limit(Limit::Memory, message));
        }
        let _deadline = Deadline::after(MAX_SEARCH_TIME)
            .map_err(|cause| Error::of_kind(ErrorKind::Machine, cause.to_string()))?;
        let result = primitive.run(runtime, arguments)?;
        self.settle().map(|()| result).map_err(|error| self.refuse(error))
    }

    /// Charges the steps and the time since the last call to the budget.
    fn settle(&mut self) -> syntax::Result<()> {
        let (steps, before) = (std::mem::take(&mut self.steps), self.clock);
        self.clock = processor_time();
        self.budget.run(self.invocation.name, self.invocation.span, steps, self.clock - before)
    }
}

impl Supervisor for Host<'_> {
    fn step(&mut self) -> Result<()> {
        self.steps += 1;
        if self.steps < CLOCK_PERIOD {
            return Ok(());
        }
        self.settle().map_err(|error| self.refuse(error))
    }

    fn call(
        &mut self,
        runtime: &mut Runtime,
        primitive: &'static Primitive,
        arguments: &[Value],
    ) -> Result<Value> {
        self.step()?;
        match arguments {
            [request, operands @ ..] if *primitive == expander::PRIMITIVE => {
                self.answer(runtime, *request, operands)
            }
            &[value] if *primitive == is_syntax::PRIMITIVE => {
                Ok(Value::boolean(values::as_syntax(value).is_some()))
            }
            &[Value::VOID] if primitive.name == "%print-values" => Ok(Value::VOID),
            _ if !is_contained(primitive) => {
                let name = if primitive.name == "%print-values" { "print" } else { primitive.name };
                let message = format!(
                    "{name} is not allowed, since macros get no files, network, clock or output"
                );
                Err(Error::of_kind(ErrorKind::Machine, message))
            }
            _ if matches!(group_of(primitive), Some("regexps" | "separators")) => {
                self.search(runtime, primitive, arguments)
            }
            _ if is_too_costly(primitive, arguments) => Err(too_large(primitive)),
            _ => {
                let result = primitive.run(runtime, arguments)?;
                if values::bits(result) > MAX_INTEGER {
                    Err(too_large(primitive))
                } else {
                    Ok(result)
                }
            }
        }
    }
}

/// The module that declares a primitive, unless that is a teachpack.
fn group_of(primitive: &Primitive) -> Option<&str> {
    primitive.symbol.strip_prefix("htdpc_runtime::library::primitives::")?.split("::").next()
}

fn is_contained(primitive: &Primitive) -> bool {
    let group = group_of(primitive);
    match primitive.effect {
        Effect::Pure | Effect::Raises => group.is_some(),
        Effect::Impure if is_listed(UNCONTAINED_NAMES, primitive.name) => false,
        Effect::Impure => {
            group.is_some_and(|it| is_listed(CONTAINED_GROUPS, it))
                || is_listed(CONTAINED_NAMES, primitive.name)
        }
    }
}

/// Whether a small operand makes for a huge number, as an exponent does.
fn is_too_costly(primitive: &Primitive, arguments: &[Value]) -> bool {
    let [base, exponent, ..] = arguments else { return false };
    let size = |value: Value| values::bits(value).max(2);
    let rounds = exponent.as_fixnum().map_or(0, i64::unsigned_abs);
    match primitive.name {
        "expt" => size(*base).saturating_mul(rounds) > 2 * MAX_INTEGER,
        "arithmetic-shift" | "real->decimal-string" | "number->string-digits" => {
            rounds > MAX_INTEGER
        }
        _ => false,
    }
}

fn too_large(primitive: &Primitive) -> Error {
    Error::limit(
        Limit::Memory,
        format!("{} would make a number of more than {MAX_INTEGER} bits", primitive.name),
    )
}
