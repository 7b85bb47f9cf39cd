//! Guesses, for the whole program, which types of value reach each variable.
//!
//! The guesses choose what code to emit, and that code checks them. So they need not be sound, and
//! can be hopeful where a proof would have to give up: small integers add to small integers, and
//! the square root of an inexact number is real. It also means that the analysis may stop early.
//!
//! It does follow a value wherever it goes, since one that is lost sends a loop through its general
//! version. Each function value and each container is known by the place that made it, so a number
//! that is put into one vector, or passed to one closure, is not expected of the others.

mod calls;
mod lattice;
mod numbers;
mod primitives;

use std::rc::Rc;

use htdpc_runtime::data::tables::{Id, Table};
use htdpc_runtime::execution::native::{CodeId, Slot};
use rustc_hash::FxHashMap;

use super::{
    BlockId, Field, Function, Instruction, Operand, Operation, Program, Terminator, Type, Var,
};
use crate::types::Complexes;
use calls::FunctionValues;
use lattice::{Guess, Origins};
pub use numbers::arithmetic;

const MAX_SWEEPS: usize = 16;

/// The guesses for one function.
pub struct Guesses {
    variables: Table<Var, Guess>,
    slots: Rc<Vec<Guess>>,
}

impl Guesses {
    pub fn of(&self, operand: Operand) -> Type {
        read(&self.variables, &self.slots, operand).own
    }

    pub fn complexes(&self, operand: Operand) -> Complexes {
        let Guess { own, complexes, .. } = read(&self.variables, &self.slots, operand);
        if own.contains(Type::OTHER_NUMBER) { complexes } else { Complexes::empty() }
    }
}

pub fn guess(program: &Program) -> Table<CodeId, Guesses> {
    let mut function_values = FunctionValues::new();
    let slot = |number| match program.slots.contents(number) {
        Some(Slot::Global) => Guess::default(),
        contents => Guess {
            own: program.slots.type_of(Operand::Slot(number)),
            inside: program.slots.types_inside(number),
            complexes: program.slots.complexes(number),
            functions: function_values.declare(program, contents),
            containers: Origins::default(),
        },
    };
    let slots = (0..program.slots.len() as u32).map(slot).collect();
    let mut analysis = Analysis {
        program,
        variables: program.functions.map(|f| f.variables.map(|_| Guess::default())),
        slots,
        cells: FxHashMap::default(),
        function_values,
        container_origins: FxHashMap::default(),
        stored: vec![Guess::default(); Origins::COUNT],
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
    /// The list that this function builds in place.
    Filled(CodeId),
}

/// An instruction, by its result.
type Definition = (CodeId, Option<Var>);

type Arguments = smallvec::SmallVec<[Guess; 4]>;

struct Analysis<'a> {
    program: &'a Program,
    variables: Table<CodeId, Table<Var, Guess>>,
    slots: Vec<Guess>,
    cells: FxHashMap<Cell, Guess>,
    function_values: FunctionValues,
    container_origins: FxHashMap<Definition, usize>,
    /// What is assigned into the containers of each origin.
    stored: Vec<Guess>,
    changed: bool,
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

    fn read_all(&self, code: CodeId, operands: &[Operand]) -> Arguments {
        operands.iter().map(|&operand| read(&self.variables[code], &self.slots, operand)).collect()
    }

    fn function(&mut self, code: CodeId, order: &[BlockId]) {
        let function = &self.program.functions[code];
        self.receive_calls_of_value(code);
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
                    let result = self.call((code, None), call.callee, &operands);
                    self.put(Cell::Result(code), result);
                }
                Terminator::Branch(..) | Terminator::Resume(..) | Terminator::Unreachable => {}
            }
        }
        self.answer_calls_of_value(code);
    }

    fn instruction(&mut self, code: CodeId, instruction: &Instruction) -> Guess {
        let (here, guesses) =
            ((code, instruction.result), self.read_all(code, &instruction.operands));
        match instruction.operation {
            Operation::Call(call) => self.call(here, call.callee, &guesses),
            Operation::Primitive(primitive, _) => self
                .structure_operation(primitive, &instruction.operands, &guesses)
                .unwrap_or_else(|| self.primitive(here, primitive, &guesses)),
            Operation::LoadSlot(slot) => self.slots[slot as usize],
            Operation::StoreSlot(slot) => {
                self.changed |= self.slots[slot as usize].widen(guesses[0]);
                Guess::default()
            }
            Operation::Load(Field::At(index)) => self.get(Cell::Captured(code, index)),
            Operation::Load(Field::First) => guesses[0].item(),
            Operation::Load(_) => guesses[0],
            Operation::Allocate(Some(header)) => {
                self.close(instruction.operands[0], header.variant(), &guesses)
            }
            Operation::Store(Field::At(index), _) => {
                self.tie(guesses[0], index, guesses[1]);
                Guess::default()
            }
            _ => Guess::default(),
        }
    }
}
