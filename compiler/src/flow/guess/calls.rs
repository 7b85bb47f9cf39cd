//! How guesses flow through calls. A call of a function value leaves its arguments with each origin
//! that the value may have, and the functions from there pick them up.

use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::execution::native::{CodeId, Slot};
use htdpc_runtime::library::primitives::catching;
use htdpc_runtime::memory::value::layout::VARIADIC;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lattice::{Guess, Origins};
use super::{Analysis, Arguments, Cell, Definition};
use crate::flow::{Callee, Operand, Program, Type};

/// Later arguments are taken together with the last of these.
const POSITIONS: usize = 6;
/// The origin of `%catch`, the one primitive that is a value without having a slot.
pub const CATCH: usize = 0;

pub struct FunctionValues {
    origins: Vec<Origin>,
    origin_of: FxHashMap<CodeId, usize>,
    /// The functions that take their arguments as one list.
    packed: FxHashSet<CodeId>,
    declared: usize,
}

/// The function values that share a number.
#[derive(Clone, Default)]
struct Origin {
    functions: Vec<CodeId>,
    primitives: Vec<&'static Primitive>,
    arguments: [Guess; POSITIONS],
    result: Guess,
}

impl FunctionValues {
    pub fn new() -> FunctionValues {
        let mut origins = vec![Origin::default(); Origins::COUNT];
        origins[CATCH].primitives.push(&catching::catch::PRIMITIVE);
        let (origin_of, packed) = Default::default();
        FunctionValues { origins, origin_of, packed, declared: CATCH + 1 }
    }

    /// Gives the function in a slot, or the closures that have the code there, an origin.
    pub fn declare(&mut self, program: &Program, slot: Option<Slot>) -> Origins {
        let (code, primitive) = match slot {
            Some(Slot::CodeAddress(code) | Slot::Closure { code, .. }) => (Some(code), None),
            Some(Slot::PrimitiveClosure(index, stand_in)) => {
                (stand_in.map(|(code, _)| code), Some(program.slots.primitives[index]))
            }
            _ => return Origins::default(),
        };
        if let Some(Slot::Closure { code, variant: VARIADIC, .. }) = slot {
            self.packed.insert(code);
        }
        let origin = self.declared % Origins::COUNT;
        self.declared += 1;
        self.origins[origin].functions.extend(code);
        self.origins[origin].primitives.extend(primitive);
        self.origin_of.extend(code.map(|code| (code, origin)));
        Origins::only(origin)
    }
}

impl Analysis<'_> {
    pub fn call(&mut self, here: Definition, callee: Callee, operands: &[Guess]) -> Guess {
        match (callee, operands) {
            (Callee::Code(code), _) => {
                self.pass(code, self.program.functions[code].entry, operands);
                self.get(Cell::Result(code))
            }
            (Callee::Spread, [list, function]) => {
                self.call_value(here, *function, &[list.item(); POSITIONS])
            }
            (_, [arguments @ .., function]) => self.call_value(here, *function, arguments),
            (_, []) => Guess::default(),
        }
    }

    pub fn call_value(&mut self, here: Definition, function: Guess, arguments: &[Guess]) -> Guess {
        let mut result = Guess::default();
        for number in function.functions.iter() {
            let origin = &mut self.function_values.origins[number];
            for (index, &argument) in arguments.iter().enumerate() {
                self.changed |= origin.arguments[index.min(POSITIONS - 1)].widen(argument);
            }
            result = result.or(origin.result);
            for index in 0..origin.primitives.len() {
                let primitive = self.function_values.origins[number].primitives[index];
                let count = arguments.len().min(primitive.arity.max.unwrap_or(usize::MAX));
                if primitive.arity.accepts(count) {
                    result = result.or(self.primitive(here, primitive, &arguments[..count]));
                }
            }
        }
        result
    }

    pub fn receive_calls_of_value(&mut self, code: CodeId) {
        let Some(&origin) = self.function_values.origin_of.get(&code) else { return };
        let (function, given) =
            (&self.program.functions[code], &self.function_values.origins[origin].arguments);
        let arguments: Arguments = match function.closure_arity {
            Some(count) if !self.function_values.packed.contains(&code) => {
                (0..count).map(|index| given[index.min(POSITIONS - 1)]).collect()
            }
            _ => [Guess::holding(Type::LIST, given)][..].into(),
        };
        self.pass(code, function.entry, &arguments);
    }

    pub fn answer_calls_of_value(&mut self, code: CodeId) {
        if let Some(&origin) = self.function_values.origin_of.get(&code) {
            let result = self.get(Cell::Result(code));
            self.changed |= self.function_values.origins[origin].result.widen(result);
        }
    }

    /// Makes a closure with the code that is at `address`.
    pub fn close(&mut self, address: Operand, variant: u32, fields: &[Guess]) -> Guess {
        if let Operand::Slot(number) = address
            && let Some(Slot::CodeAddress(code)) = self.program.slots.contents(number)
        {
            self.function_values.packed.extend((variant == VARIADIC).then_some(code));
            for (index, &field) in fields.iter().enumerate() {
                self.put(Cell::Captured(code, index), field);
            }
        }
        Guess { functions: fields[0].functions, ..Guess::just(Type::CLOSURE) }
    }

    /// Fills a field that a closure was made without.
    pub fn tie(&mut self, closure: Guess, field: usize, contents: Guess) {
        for origin in closure.functions.iter() {
            for code in self.function_values.origins[origin].functions.clone() {
                self.put(Cell::Captured(code, field), contents);
            }
        }
    }
}
