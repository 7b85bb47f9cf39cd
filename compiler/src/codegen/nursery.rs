//! The pinned register and the allocation pointer. Cranelift would fetch each anew for every use, so
//! what a poll has fetched is kept for the allocations that follow it.

use std::mem::offset_of;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder};
use htdpc_runtime::memory::heap::Pinned;
use htdpc_runtime::memory::value::layout::WORD;

use super::branches::Condition;
use super::translate::{TRUSTED, Translator, VALUE};

const NEXT: i32 = offset_of!(Pinned, registers.next) as i32;

/// Good until the end of one Cranelift block, or a call.
#[derive(Clone, Copy)]
pub struct Fetched {
    block: Option<ir::Block>,
    pinned: ir::Value,
    next: Option<Address>,
}

#[derive(Clone, Copy)]
pub struct Address {
    pub base: ir::Value,
    pub offset: i32,
}

impl Translator<'_> {
    fn fetch(&mut self) -> &mut Fetched {
        let block = self.builder.current_block();
        let kept = self.fetched.filter(|fetched| fetched.block == block);
        self.fetched.insert(kept.unwrap_or_else(|| Fetched {
            block,
            pinned: self.builder.ins().get_pinned_reg(VALUE),
            next: None,
        }))
    }

    pub fn pinned(&mut self) -> ir::Value {
        self.fetch().pinned
    }

    pub fn load_pinned(&mut self, offset: usize) -> ir::Value {
        let pinned = self.pinned();
        self.builder.ins().load(VALUE, TRUSTED, pinned, offset as i32)
    }

    pub fn store_pinned(&mut self, offset: usize, value: ir::Value) {
        let pinned = self.pinned();
        self.builder.ins().store(TRUSTED, value, pinned, offset as i32);
    }

    fn next_free(&mut self) -> Address {
        let next = self.fetch().next;
        let next =
            next.unwrap_or_else(|| Address { base: self.load_pinned(NEXT as usize), offset: 0 });
        *self.fetch().next.insert(next)
    }

    /// The address plus `tag`.
    pub fn pointer_to(&mut self, Address { base, offset }: Address, tag: u64) -> ir::Value {
        match i64::from(offset) + tag as i64 {
            0 => base,
            distance => self.builder.ins().iadd_imm_s(base, distance),
        }
    }

    /// Takes room in the nursery. The runtime does not learn of it until `publish`.
    pub fn reserve(&mut self, words: usize) -> Address {
        let start = self.next_free();
        self.fetch().next = Some(Address { offset: start.offset + (words * WORD) as i32, ..start });
        start
    }

    pub fn publish(&mut self) {
        let next = self.next_free();
        let next = self.pointer_to(next, 0);
        self.store_pinned(NEXT as usize, next);
    }

    pub fn initialise(&mut self, Address { base, offset }: Address, index: usize, word: ir::Value) {
        self.builder.ins().store(TRUSTED, word, base, offset + (index * WORD) as i32);
    }

    pub fn collection_is_due(&mut self) -> Condition {
        let next = self.next_free();
        let next = self.pointer_to(next, 0);
        self.fetch().next = Some(Address { base: next, offset: 0 });
        let limit = self.load_pinned(offset_of!(Pinned, registers.limit));
        Condition::Compare(IntCC::UnsignedGreaterThan, next, limit)
    }

    /// The pinned register and the allocation pointer, just after `collection_is_due`.
    pub fn polled(&mut self) -> [ir::Value; 2] {
        [self.pinned(), self.next_free().base]
    }

    /// The same two, fetched in front of a branch that has already been emitted.
    pub fn fetch_before(&mut self, branch: ir::Inst) -> [ir::Value; 2] {
        let mut cursor = FuncCursor::new(self.builder.func).at_inst(branch);
        let pinned = cursor.ins().get_pinned_reg(VALUE);
        [pinned, cursor.ins().load(VALUE, TRUSTED, pinned, NEXT)]
    }

    /// Makes the same two the next parameters of `block`.
    pub fn receive_polled(&mut self, block: ir::Block) {
        let [pinned, base] = [(); 2].map(|()| self.builder.append_block_param(block, VALUE));
        let next = Some(Address { base, offset: 0 });
        self.fetched = Some(Fetched { block: Some(block), pinned, next });
    }
}
