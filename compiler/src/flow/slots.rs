//! The layout of the heap's slots: the program's constants, then whatever else code loads by number.

use std::cmp::Ordering;

use htdpc_runtime::Runtime;
use htdpc_runtime::data::number::{Number, Real};
use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::data::tables::{Constant, ConstantId, Id};
use htdpc_runtime::execution::native::Slot;
use htdpc_runtime::memory::value::Kind;
use rustc_hash::FxHashMap;

use super::{Operand, Type};
use crate::types::Complexes;

pub struct Slots {
    constants: Vec<ConstantInfo>,
    pub further: Vec<Slot>,
    pub primitives: Vec<&'static Primitive>,
    numbers: FxHashMap<Slot, u32>,
    primitive_indices: FxHashMap<&'static Primitive, usize>,
}

struct ConstantInfo {
    own: Type,
    /// The types of all that it contains.
    inside: Type,
    /// Those that it is or contains.
    complexes: Complexes,
    inexact: Option<Inexact>,
}

/// The double nearest to a real number.
#[derive(Clone, Copy)]
pub struct Inexact {
    pub nearest: f64,
    /// How the double compares with the number.
    pub rounding: Ordering,
}

impl Slots {
    pub fn new(runtime: &Runtime) -> Slots {
        let mut constants: Vec<ConstantInfo> = Vec::new();
        for (id, constant) in runtime.tables.constants.iter() {
            let (parts, inexact) = match constant {
                Constant::List(parts, _) | Constant::Vector(parts) => (&parts[..], None),
                Constant::Number(number) => (&[][..], Inexact::of(number)),
                _ => (&[][..], None),
            };
            let parts = parts.iter().map(|part| &constants[part.index()]);
            let inside = parts.clone().map(|part| part.own | part.inside).collect();
            let value = runtime.constant(id);
            let complexes = match value.as_object(Kind::Complex) {
                Some(z) => Complexes::of(z.get(1).as_flonum().is_some()),
                None => parts.map(|part| part.complexes).collect(),
            };
            constants.push(ConstantInfo { own: Type::of(value), inside, complexes, inexact });
        }
        let (numbers, primitive_indices) = Default::default();
        Slots { constants, further: Vec::new(), primitives: Vec::new(), numbers, primitive_indices }
    }

    pub fn constant(runtime: &Runtime, id: ConstantId) -> Operand {
        let value = runtime.constant(id);
        if value.is_pointer() { Operand::Slot(id.0) } else { Operand::Immediate(value) }
    }

    pub fn len(&self) -> usize {
        self.constants.len() + self.further.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A slot that nothing else shares.
    pub fn push(&mut self, slot: Slot) -> u32 {
        self.further.push(slot);
        self.len() as u32 - 1
    }

    pub fn intern(&mut self, slot: Slot) -> u32 {
        if let Some(&number) = self.numbers.get(&slot) {
            return number;
        }
        let number = self.push(slot);
        self.numbers.insert(slot, number);
        number
    }

    pub fn primitive_index(&mut self, primitive: &'static Primitive) -> usize {
        *self.primitive_indices.entry(primitive).or_insert_with(|| {
            self.primitives.push(primitive);
            self.primitives.len() - 1
        })
    }

    /// Makes [`Slots::address_of`] work for this primitive.
    pub fn declare(&mut self, primitive: &'static Primitive) {
        let index = self.primitive_index(primitive);
        self.intern(Slot::PrimitiveAddress(index));
    }

    pub fn address_of(&self, primitive: &'static Primitive) -> Operand {
        Operand::Slot(self.numbers[&Slot::PrimitiveAddress(self.primitive_indices[primitive])])
    }

    pub fn contents(&self, number: u32) -> Option<Slot> {
        Some(self.further[(number as usize).checked_sub(self.constants.len())?])
    }

    /// What is certain about an operand that is not a variable.
    pub fn type_of(&self, operand: Operand) -> Type {
        match operand {
            Operand::Immediate(value) => Type::of(value),
            Operand::Slot(number) => match self.contents(number) {
                None => self.constants[number as usize].own,
                Some(Slot::Closure { .. } | Slot::PrimitiveClosure(..)) => Type::CLOSURE,
                Some(Slot::CodeAddress(_) | Slot::PrimitiveAddress(_)) => Type::FIXNUM,
                Some(Slot::Global) => Type::ANY,
            },
            Operand::Var(_) | Operand::Float(_) => Type::ANY,
        }
    }

    pub fn types_inside(&self, number: u32) -> Type {
        self.constants.get(number as usize).map_or(Type::empty(), |constant| constant.inside)
    }

    pub(super) fn complexes(&self, number: u32) -> Complexes {
        self.constants
            .get(number as usize)
            .map_or(Complexes::empty(), |constant| constant.complexes)
    }

    /// The operand as a double, if it is a real constant.
    pub fn inexact(&self, operand: Operand) -> Option<Inexact> {
        match operand {
            Operand::Immediate(value) => Inexact::of(&Number::from_value(value)?),
            Operand::Slot(number) => self.constants.get(number as usize)?.inexact,
            Operand::Var(_) | Operand::Float(_) => None,
        }
    }
}

impl Inexact {
    fn of(number: &Number) -> Option<Inexact> {
        let real = number.as_real()?;
        let nearest = real.to_f64();
        let rounding = Real::from(nearest).compare(real)?;
        // Racket treats an exact number beyond the range of doubles specially.
        (rounding.is_eq() || nearest.is_normal()).then_some(Inexact { nearest, rounding })
    }
}
