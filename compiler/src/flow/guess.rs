//! Guesses, for the whole program, which types of value reach each variable.
//!
//! The guesses choose what code to emit, and that code checks them. So they need not be sound, and
//! can be hopeful where a proof would have to give up: small integers add to small integers, and
//! the square root of an inexact number is real. It also means that the analysis may stop early.

use std::rc::Rc;

use htdpc_runtime::data::primitive::{Effect, Intrinsic, Primitive, Returns};
use htdpc_runtime::data::tables::{Id, Table};
use htdpc_runtime::execution::native::{CodeId, Slot};
use htdpc_runtime::library::primitives::{support, vectors};
use rustc_hash::FxHashMap;

use super::{
    BlockId, Call, Callee, Field, Function, Instruction, Operand, Operation, Program, Slots,
    Terminator, Type, Var,
};

const MAX_SWEEPS: usize = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Guess {
    pub own: Type,
    /// What it holds, at any depth of lists, vectors, boxes and tables.
    inside: Type,
}

/// The guesses for one function.
pub struct Guesses {
    variables: Table<Var, Guess>,
    slots: Rc<Vec<Guess>>,
}

impl Guesses {
    pub fn of(&self, operand: Operand) -> Type {
        read(&self.variables, &self.slots, operand).own
    }
}

pub fn guess(program: &Program) -> Table<CodeId, Guesses> {
    let slot = |number| match program.slots.contents(number) {
        Some(Slot::Global) => Guess::default(),
        _ => Guess {
            own: program.slots.type_of(Operand::Slot(number)),
            inside: program.slots.types_inside(number),
        },
    };
    let mut analysis = Analysis {
        program,
        variables: program.functions.map(|f| f.variables.map(|_| Guess::default())),
        slots: (0..program.slots.len() as u32).map(slot).collect(),
        cells: FxHashMap::default(),
        changed: false,
    };
    let orders = program.functions.map(Function::order);
    for sweep in 0..MAX_SWEEPS {
        // Alternating the direction lets both arguments and results travel far in a few sweeps.
        let mut functions: Vec<CodeId> = program.functions.ids().collect();
        if sweep % 2 == 1 {
            functions.reverse();
        }
        functions.into_iter().for_each(|code| analysis.function(code, &orders[code]));
        if !std::mem::take(&mut analysis.changed) {
            break;
        }
    }
    let slots = Rc::new(analysis.slots);
    analysis
        .variables
        .into_iter()
        .map(|variables| Guesses { variables, slots: slots.clone() })
        .collect()
}

fn read(variables: &Table<Var, Guess>, slots: &[Guess], operand: Operand) -> Guess {
    match operand {
        Operand::Var(var) => variables.values().get(var.index()).copied().unwrap_or_default(),
        Operand::Slot(number) => slots[number as usize],
        Operand::Immediate(value) => Guess::just(Type::of(value)),
        Operand::Float(_) => Guess::just(Type::FLONUM),
    }
}

/// A place, other than a variable or a slot, through which values flow.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cell {
    Result(CodeId),
    Captured(CodeId, usize),
    /// A field of a structure type.
    Field(Operand, Operand),
    /// This argument of any call of a function value with this many.
    Argument(usize, usize),
    /// The result of any such call.
    ValueResult(usize),
    /// Whatever is assigned into a vector, a box or a table.
    Stored(Type),
    /// The list that this function builds in place.
    Filled(CodeId),
}

struct Analysis<'a> {
    program: &'a Program,
    variables: Table<CodeId, Table<Var, Guess>>,
    slots: Vec<Guess>,
    cells: FxHashMap<Cell, Guess>,
    changed: bool,
}

impl Guess {
    fn just(own: Type) -> Guess {
        Guess { own, inside: Type::empty() }
    }

    fn or(self, other: Guess) -> Guess {
        Guess { own: self.own | other.own, inside: self.inside | other.inside }
    }

    fn holding(own: Type, items: &[Guess]) -> Guess {
        Guess { own, inside: items.iter().map(|item| item.own | item.inside).collect() }
    }

    fn item(self) -> Guess {
        let nests = self.inside.intersects(Type::PAIR | Type::DOTTED | Type::VECTOR | Type::BOX);
        Guess { own: self.inside, inside: if nests { self.inside } else { Type::empty() } }
    }

    /// Joins `more` into this guess, and tells whether that changed it.
    fn widen(&mut self, more: Guess) -> bool {
        std::mem::replace(self, self.or(more)) != *self
    }
}

impl Analysis<'_> {
    fn get(&self, cell: Cell) -> Guess {
        self.cells.get(&cell).copied().unwrap_or_default()
    }

    fn put(&mut self, cell: Cell, guess: Guess) {
        self.changed |= self.cells.entry(cell).or_default().widen(guess);
    }

    fn pass(&mut self, code: CodeId, block: BlockId, arguments: &[Guess]) {
        for (&parameter, &argument) in
            self.program.functions[code].blocks[block].parameters.iter().zip(arguments)
        {
            self.changed |= self.variables[code][parameter].widen(argument);
        }
    }

    fn read_all(&self, code: CodeId, operands: &[Operand]) -> Vec<Guess> {
        operands.iter().map(|&operand| read(&self.variables[code], &self.slots, operand)).collect()
    }

    fn function(&mut self, code: CodeId, order: &[BlockId]) {
        let function = &self.program.functions[code];
        if let Some(arity) = function.closure_arity {
            let arguments: Vec<Guess> =
                (0..arity).map(|i| self.get(Cell::Argument(i, arity))).collect();
            self.pass(code, function.entry, &arguments);
            self.put(Cell::ValueResult(arity), self.get(Cell::Result(code)));
        }
        for &block in order {
            let block = &function.blocks[block];
            for instruction in &block.instructions {
                let guess = self.instruction(code, instruction);
                if let Some(result) = instruction.result {
                    self.changed |= self.variables[code][result].widen(guess);
                }
            }
            let operands = self.read_all(code, block.terminator.operands());
            match block.terminator {
                Terminator::Jump(target, _) => self.pass(code, target, &operands),
                Terminator::Repeat(_) => self.pass(code, function.header, &operands),
                Terminator::Return(_) => self.put(Cell::Result(code), operands[0]),
                Terminator::TailCall(call, _) => {
                    let result = self.call(call, &operands);
                    self.put(Cell::Result(code), result);
                }
                Terminator::Branch(..) | Terminator::Resume(..) | Terminator::Unreachable => {}
            }
        }
    }

    fn call(&mut self, call: Call, operands: &[Guess]) -> Guess {
        let arguments = &operands[..operands.len().saturating_sub(1)];
        // If the function value is a primitive, its result is probably like its arguments.
        let likeness = |own: Type| Guess::just(own & Type::NUMBER);
        match call.callee {
            Callee::Code(code) => {
                self.pass(code, self.program.functions[code].entry, operands);
                self.get(Cell::Result(code))
            }
            Callee::Spread => likeness(arguments[0].inside),
            Callee::Value => {
                for (index, &argument) in arguments.iter().enumerate() {
                    self.put(Cell::Argument(index, arguments.len()), argument);
                }
                let result = self.get(Cell::ValueResult(arguments.len()));
                result.or(likeness(arguments.iter().map(|argument| argument.own).collect()))
            }
        }
    }

    fn instruction(&mut self, code: CodeId, instruction: &Instruction) -> Guess {
        let guesses = self.read_all(code, &instruction.operands);
        match instruction.operation {
            Operation::Call(call) => return self.call(call, &guesses),
            Operation::Primitive(primitive, _) => {
                return self.primitive(code, primitive, &instruction.operands, &guesses);
            }
            Operation::LoadSlot(slot) => return self.slots[slot as usize],
            Operation::StoreSlot(slot) => {
                self.changed |= self.slots[slot as usize].widen(guesses[0])
            }
            Operation::Load(Field::At(index)) => return self.get(Cell::Captured(code, index)),
            Operation::Load(Field::First) => return guesses[0].item(),
            Operation::Load(_) => return guesses[0],
            Operation::Allocate(_) => {
                if let Some(code) = code_in(&self.program.slots, instruction.operands[0]) {
                    for (index, &guess) in guesses.iter().enumerate() {
                        self.put(Cell::Captured(code, index), guess);
                    }
                }
                return Guess::just(Type::CLOSURE);
            }
            _ => {}
        }
        Guess::default()
    }

    fn primitive(
        &mut self,
        code: CodeId,
        primitive: &Primitive,
        operands: &[Operand],
        guesses: &[Guess],
    ) -> Guess {
        use Intrinsic::*;
        let Some(intrinsic) = primitive.intrinsic else { return self.opaque(primitive, guesses) };
        match (intrinsic, guesses) {
            (Identity | Defined, [value, ..]) => *value,
            (Cons, [first, rest]) => {
                let may_dot = primitive.returns != Returns::List && !Type::LIST.contains(rest.own);
                let own = if may_dot { Type::PAIR | Type::DOTTED } else { Type::PAIR };
                let tail = Guess { own: rest.own - Type::LIST, ..*rest };
                Guess::holding(own, &[*first, tail])
            }
            (List, _) => Guess::holding(Type::LIST, guesses),
            (Vector, _) => Guess::holding(Type::VECTOR, guesses),
            (Box, _) => Guess::holding(Type::BOX, guesses),
            (Select(path), [list]) => path.chars().fold(*list, |list, step| match step {
                'a' => list.item(),
                _ if list.own.contains(Type::DOTTED) => list.or(list.item()),
                _ if *primitive == support::rest::PRIMITIVE => {
                    self.get(Cell::Filled(code)).or(Guess::just(Type::LIST))
                }
                _ => Guess { own: Type::LIST, ..list },
            }),
            (VectorRef, [vector, _]) => vector.item().or(self.get(Cell::Stored(Type::VECTOR))),
            (Unbox, [cell]) => cell.item().or(self.get(Cell::Stored(Type::BOX))),
            (VectorSet, [.., value]) => self.store(Cell::Stored(Type::VECTOR), *value),
            (SetBox | SetField, [.., value]) => self.store(Cell::Stored(Type::BOX), *value),
            (SetRest, [_, rest]) => self.store(Cell::Filled(code), *rest),
            (StructureSet, [.., value]) => {
                self.store(Cell::Field(operands[0], operands[1]), *value)
            }
            (StructureRef, _) => self.get(Cell::Field(operands[0], operands[1])),
            (MakeStructure, [_, fields @ ..]) => {
                for (index, &field) in fields.iter().enumerate() {
                    self.put(Cell::Field(operands[0], Operand::count(index)), field);
                }
                Guess::just(Type::STRUCTURE)
            }
            _ => {
                let operands: Vec<Type> = guesses.iter().map(|guess| guess.own).collect();
                arithmetic(intrinsic, &operands)
                    .map_or_else(|| self.opaque(primitive, guesses), Guess::just)
            }
        }
    }

    fn store(&mut self, cell: Cell, value: Guess) -> Guess {
        self.put(cell, value);
        Guess::just(Type::OTHER_IMMEDIATE)
    }

    /// Supposes that a primitive's result is made from its arguments.
    fn opaque(&mut self, primitive: &Primitive, arguments: &[Guess]) -> Guess {
        let all = arguments.iter().fold(Guess::default(), |all, argument| all.or(*argument));
        let numbers = all.own & Type::NUMBER;
        match primitive.returns {
            _ if *primitive == vectors::make_vector::PRIMITIVE => {
                Guess::holding(Type::VECTOR, &arguments[1..])
            }
            Returns::Number if arguments.is_empty() => Guess::just(Type::FIXNUM | Type::FLONUM),
            Returns::Number if numbers.is_empty() => Guess::just(Type::FIXNUM),
            Returns::Number => Guess::just(numbers),
            Returns::List => Guess { own: Type::LIST, inside: all.inside | numbers },
            Returns::Void if primitive.effect == Effect::Impure && arguments.len() > 2 => {
                self.store(Cell::Stored(Type::OTHER_OBJECT), all)
            }
            Returns::Anything => {
                let stored = self.get(Cell::Stored(Type::OTHER_OBJECT));
                let inside = all.inside | numbers | stored.own | stored.inside;
                Guess { own: inside | Type::OTHER_OBJECT, inside }
            }
            returns => Guess::just(Type::returned(returns)),
        }
    }
}

fn code_in(slots: &Slots, operand: Operand) -> Option<CodeId> {
    let Operand::Slot(number) = operand else { return None };
    let Slot::CodeAddress(code) = slots.contents(number)? else { return None };
    Some(code)
}

/// The likely type of a numeric operation's result.
pub fn arithmetic(intrinsic: Intrinsic, operands: &[Type]) -> Option<Type> {
    use Intrinsic::*;
    const EXACT: Type = Type::FIXNUM.union(Type::OTHER_NUMBER);
    let any: Type = operands.iter().copied().collect();
    let inexact = any & Type::FLONUM;
    let if_all_exact = |result: Type| {
        if operands.iter().all(|operand| operand.intersects(EXACT)) {
            result
        } else {
            Type::empty()
        }
    };
    Some(match intrinsic {
        Add | Subtract | Multiply | Add1 | Sub1 | Square | Abs | Min | Max | Expt => {
            inexact | if_all_exact(Type::FIXNUM | any & Type::OTHER_NUMBER)
        }
        Divide => inexact | if_all_exact(EXACT),
        Quotient | Remainder | Modulo | Rounding => inexact | if_all_exact(Type::FIXNUM),
        Sqrt => Type::FLONUM | if_all_exact(Type::FIXNUM),
        ToInexact | Transcendental => Type::FLONUM,
        ToExact | CharacterToInteger => Type::FIXNUM,
        _ => return None,
    })
}
