//! Allocation, loads and stores.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};
use htdpc_runtime::memory::heap::Pinned;
use htdpc_runtime::memory::value::Header;
use htdpc_runtime::memory::value::layout::{
    CHARACTER_TAG, OBJECT_TAG, PAIR_TAG, PAYLOAD_SHIFT, POINTER_MASK, WORD,
};

use super::branches::{Condition, Target};
use super::translate::{TRUSTED, Translator, VALUE};
use crate::flow::{Barrier, Field, Operand};

const NURSERY: usize = offset_of!(Pinned, registers.nursery);
const REMEMBERED: usize = offset_of!(Pinned, registers.remembered);

/// From a tagged pointer to the field, or to the first element.
pub fn field_offset(field: Field) -> i32 {
    let (word, tag) = match field {
        Field::First => (0, PAIR_TAG),
        Field::Rest => (1, PAIR_TAG),
        Field::At(index) => (1 + index, OBJECT_TAG),
        Field::Element => (1, OBJECT_TAG),
    };
    (word * WORD) as i32 - tag as i32
}

impl Translator<'_> {
    /// The caller must `publish` the allocation.
    pub fn allocate(&mut self, header: Option<Header>, fields: &[ir::Value]) -> ir::Value {
        let header = header.map(|header| self.word(header.bits()));
        let words = [header.as_slice(), fields].concat();
        let address = self.reserve(words.len());
        words
            .into_iter()
            .enumerate()
            .for_each(|(index, word)| self.initialise(address, index, word));
        self.pointer_to(address, if header.is_some() { OBJECT_TAG } else { PAIR_TAG })
    }

    /// The address from which `field_offset` leads to the field.
    fn base(&mut self, field: Field, operands: &[Operand]) -> ir::Value {
        let object = self.value(operands[0]);
        if field != Field::Element {
            return object;
        }
        // The index is already doubled by its tag.
        let index = self.value(operands[1]);
        let bytes = self.builder.ins().ishl_imm_u(index, i64::from(WORD.ilog2() - 1));
        self.builder.ins().iadd(object, bytes)
    }

    pub fn load(&mut self, field: Field, operands: &[Operand]) -> ir::Value {
        let base = self.base(field, operands);
        self.builder.ins().load(VALUE, TRUSTED, base, field_offset(field))
    }

    /// The slot is remembered before it is written, since a signal may stop the code in between.
    pub fn store(&mut self, field: Field, barrier: Barrier, operands: &[Operand]) {
        let (base, value) = (self.base(field, operands), self.value(operands[operands.len() - 1]));
        if barrier != Barrier::None {
            let (old, done) = (self.cold_block(), self.next_block());
            if barrier == Barrier::ForAnyValue {
                let is_pointer = self.has_bits(value, POINTER_MASK, PAIR_TAG);
                self.leave_unless(is_pointer, Target::Inner(done));
            }
            let nursery = self.load_pinned(NURSERY);
            let is_old = Condition::Compare(IntCC::UnsignedLessThan, base, nursery);
            self.fork(is_old, Target::Inner(old), Target::Inner(done));

            self.builder.switch_to_block(old);
            let holds_older = Condition::Compare(IntCC::UnsignedLessThan, value, base);
            self.leave_if(holds_older, Target::Inner(done));
            // In this order it needs the fewest registers.
            let link = self.reserve(2);
            self.publish();
            let slot = self.builder.ins().iadd_imm_s(base, i64::from(field_offset(field)));
            self.initialise(link, 0, slot);
            let previous = self.load_pinned(REMEMBERED);
            self.initialise(link, 1, previous);
            let link = self.pointer_to(link, 0);
            self.store_pinned(REMEMBERED, link);
            self.jump(Target::Inner(done));
            self.builder.switch_to_block(done);
        }
        self.builder.ins().store(TRUSTED, value, base, field_offset(field));
    }

    pub fn length(&mut self, sequence: Operand) -> ir::Value {
        let sequence = self.value(sequence);
        let offset = Header::LENGTH_SHIFT as i32 / 8 - OBJECT_TAG as i32;
        let length = self.builder.ins().uload32(TRUSTED, sequence, offset);
        self.builder.ins().iadd(length, length)
    }

    /// Loads four bytes whatever the width, and keeps one of them if the string is narrow.
    pub fn character_at(&mut self, operands: &[Operand]) -> ir::Value {
        let [text, index] = [operands[0], operands[1]].map(|operand| self.value(operand));
        let variant = Header::VARIANT_SHIFT as i32 / 8 - OBJECT_TAG as i32;
        let is_wide = self.builder.ins().uload8(VALUE, TRUSTED, text, variant);
        let (narrow, wide) =
            (self.builder.ins().ushr_imm_u(index, 1), self.builder.ins().iadd(index, index));
        let bytes = self.builder.ins().select(is_wide, wide, narrow);
        let address = self.builder.ins().iadd(text, bytes);
        let unaligned = MemFlagsData::new().with_notrap();
        let loaded = self.builder.ins().uload32(unaligned, address, field_offset(Field::Element));
        let byte = self.builder.ins().band_imm_u(loaded, 0xff);
        let code = self.builder.ins().select(is_wide, loaded, byte);
        self.tag_character(code, PAYLOAD_SHIFT)
    }

    fn tag_character(&mut self, code: ir::Value, shift: u32) -> ir::Value {
        let payload = self.builder.ins().ishl_imm_u(code, i64::from(shift));
        self.builder.ins().iadd_imm_u(payload, i64::from(CHARACTER_TAG))
    }

    /// The tag's top bit is zero, so one shift leaves a small integer.
    pub fn character_to_code(&mut self, character: Operand) -> ir::Value {
        const _: () = assert!(CHARACTER_TAG < 0x80);
        let character = self.value(character);
        self.builder.ins().ushr_imm_u(character, i64::from(PAYLOAD_SHIFT - 1))
    }

    pub fn code_to_character(&mut self, code: Operand) -> ir::Value {
        let code = self.value(code);
        self.tag_character(code, PAYLOAD_SHIFT - 1)
    }
}
