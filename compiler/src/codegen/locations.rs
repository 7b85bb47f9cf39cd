//! Where each variable lives: in a register, in the frame's spill area, or in both.
//!
//! The collector moves objects, so a value cannot stay in a register across a call. Cranelift can
//! spill declared values for us, but it stores them where they are defined, even if the only call is
//! on a cold path. Here a variable is stored at the first call that it outlives, and loaded at its
//! next use. Numbers are treated alike, so that no function needs to save callee-saved registers.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::{self, InstBuilder};
use htdpc_runtime::memory::value::layout::WORD;

use super::translate::{Translator, VALUE};
use crate::flow::liveness::Live;
use crate::flow::{BlockId, Operand, Representation, Var};

#[derive(Clone, Copy)]
pub struct Location {
    register: Option<ir::Value>,
    /// An offset in the spill area.
    spilled: Option<u32>,
}

impl Location {
    pub fn is_held(self) -> bool {
        self.register.is_some()
    }
}

/// A branch to a block that has not been translated yet.
pub struct Arrival {
    branch: ir::Inst,
    is_cold: bool,
    /// For each variable that is live at the block's start.
    locations: Vec<Location>,
    /// What the branch has fetched, if it is a poll.
    polled: Option<[ir::Value; 2]>,
}

impl Translator<'_> {
    pub fn define(&mut self, var: Var, value: ir::Value) {
        self.locations.insert(var, Location { register: Some(value), spilled: None });
    }

    /// Moves a variable to another register, and leaves what is in the frame.
    pub fn hold(&mut self, var: Var, value: ir::Value) {
        self.locations.entry(var).and_modify(|location| location.register = Some(value));
    }

    pub fn in_register(&mut self, var: Var) -> ir::Value {
        let Location { register, spilled } = self.locations[&var];
        let value = register.unwrap_or_else(|| {
            let (ty, offset) = (self.type_of(var), spilled.expect("a variable lives somewhere"));
            self.builder.ins().stack_load(VALUE, ty, self.frame.spill_area, offset as i32)
        });
        self.locations.insert(var, Location { register: Some(value), spilled });
        value
    }

    /// Saves the variables that outlive a call, and returns where the collector's roots are. This
    /// comes before the call's arguments are put in place, which frees their registers.
    pub fn spill(&mut self, live: &Live, operands: &[Operand]) -> Vec<u32> {
        let before: Vec<Location> = live.vars().iter().map(|var| self.locations[var]).collect();
        let operands =
            operands.iter().filter_map(|operand| Some(&self.locations[&operand.as_var()?]));
        let unloaded = operands.filter(|location| location.register.is_none());
        let mut taken: Vec<u32> =
            before.iter().chain(unloaded).filter_map(|location| location.spilled).collect();
        taken.sort_unstable();
        let mut free = (0..).step_by(WORD).filter(|offset| taken.binary_search(offset).is_err());
        let mut roots = Vec::new();
        for (&var, Location { register, spilled }) in live.vars().iter().zip(before) {
            let offset = spilled.unwrap_or_else(|| {
                let offset = free.next().expect("the range has no end");
                self.store_in_frame(register.expect("a variable lives somewhere"), offset);
                offset
            });
            self.locations.insert(var, Location { register, spilled: Some(offset) });
            roots.extend((self.function.variables[var] == Representation::Any).then_some(offset));
        }
        roots
    }

    /// After a call, only what was spilled is left.
    pub fn forget_registers(&mut self, live: &Live) {
        self.locations.retain(|&var, location| {
            location.register = None;
            live.contains(var)
        });
        self.fetched = None;
    }

    fn store_in_frame(&mut self, value: ir::Value, offset: u32) {
        let area = &mut self.builder.func.sized_stack_slots[self.frame.spill_area];
        area.size = area.size.max(offset + WORD as u32);
        self.builder.ins().stack_store(VALUE, value, self.frame.spill_area, offset as i32);
    }

    /// Records that `branch` may go to `target`, with the variables where they are now.
    pub fn depart(&mut self, branch: ir::Inst, target: BlockId) {
        let live = self.liveness.at_start(target).vars();
        let locations = live.iter().map(|var| self.locations[var]).collect();
        let layout = &self.builder.func.layout;
        let is_cold = layout.inst_block(branch).is_some_and(|block| layout.is_cold(block));
        self.arrivals[target].push(Arrival { branch, is_cold, locations, polled: None });
    }

    /// Has the latest branch to `target`, which is a poll, pass on what it fetched.
    pub fn bring(&mut self, polled: [ir::Value; 2], target: BlockId) {
        let arrival = self.arrivals[target].last_mut().filter(|arrival| !arrival.is_cold);
        arrival.into_iter().for_each(|arrival| arrival.polled = Some(polled));
    }

    /// Starts a block, once all the branches to it are known. A variable stays in the frame if it is
    /// at the same place there on every path. It is in a register if that is so on every path that
    /// is not cold, or if it has nowhere else to be.
    pub fn arrive_at(&mut self, target: BlockId) {
        let block = self.blocks[target].expect("a predecessor came first");
        let arrivals = std::mem::take(&mut self.arrivals[target]);
        let live = self.liveness.at_start(target).clone();
        self.locations.clear();
        for (index, &var) in live.vars().iter().enumerate() {
            let all = || arrivals.iter().map(|arrival| arrival.locations[index]);
            let spilled = unanimous(all().map(|location| location.spilled));
            let mut register = unanimous(all().map(|location| location.register));
            let mut warm = arrivals.iter().filter(|arrival| !arrival.is_cold).peekable();
            let is_worth_a_register = !self.function.blocks[target].cold
                && warm.peek().is_some()
                && warm.all(|arrival| arrival.locations[index].register.is_some());
            if register.is_none() && (spilled.is_none() || is_worth_a_register) {
                register = Some(self.builder.append_block_param(block, self.type_of(var)));
                for arrival in &arrivals {
                    self.pass(var, arrival.locations[index], arrival.branch, block);
                }
            }
            self.locations.insert(var, Location { register, spilled });
        }
        if arrivals.iter().any(|arrival| arrival.polled.is_some()) {
            self.receive_polled(block);
            for Arrival { branch, polled, .. } in arrivals {
                let polled = polled.unwrap_or_else(|| self.fetch_before(branch));
                polled.into_iter().for_each(|value| self.add_argument(branch, block, value));
            }
        }
        self.builder.switch_to_block(block);
    }

    fn pass(&mut self, var: Var, location: Location, branch: ir::Inst, block: ir::Block) {
        let (ty, area) = (self.type_of(var), self.frame.spill_area);
        let value = location.register.unwrap_or_else(|| {
            let offset = location.spilled.expect("a variable lives somewhere") as i32;
            FuncCursor::new(self.builder.func)
                .at_inst(branch)
                .ins()
                .stack_load(VALUE, ty, area, offset)
        });
        self.add_argument(branch, block, value);
    }

    /// To a branch that has already been emitted.
    fn add_argument(&mut self, branch: ir::Inst, block: ir::Block, value: ir::Value) {
        let dfg = &mut self.builder.func.dfg;
        for call in dfg.insts[branch]
            .branch_destination_mut(&mut dfg.jump_tables, &mut dfg.exception_tables)
        {
            if call.block(&dfg.value_lists) == block {
                call.append_argument(value, &mut dfg.value_lists);
            }
        }
    }
}

fn unanimous<T: PartialEq>(mut options: impl Iterator<Item = Option<T>>) -> Option<T> {
    let first = options.next()?;
    options.all(|other| other == first).then_some(first)?
}
