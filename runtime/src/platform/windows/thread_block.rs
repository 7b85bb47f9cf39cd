//! What the system takes to be this thread's stack. Its fibers swap the same four fields of the
//! thread environment block, which `gs` points to.

use std::arch::asm;

#[derive(Clone, Copy)]
pub struct Bounds {
    /// `StackBase`: the address above the first frame.
    pub top: usize,
    /// `StackLimit`: the lowest address in use. The guard page is beneath it, and the system moves
    /// both down whenever that page is touched.
    pub floor: usize,
    /// `DeallocationStack`: near this, the system raises an overflow instead.
    pub end: usize,
    /// `GuaranteedStackBytes`: how much room the handler of that overflow gets.
    pub guarantee: u32,
}

impl Bounds {
    #[inline(always)]
    pub fn of_thread() -> Bounds {
        let (top, floor, end, guarantee);
        // SAFETY: this only reads the block.
        unsafe {
            asm!(
                "mov {}, gs:[0x8]", "mov {}, gs:[0x10]", "mov {}, gs:[0x1478]",
                "mov {:e}, gs:[0x1748]",
                out(reg) top, out(reg) floor, out(reg) end, out(reg) guarantee,
                options(nostack, preserves_flags),
            )
        };
        Bounds { top, floor, end, guarantee }
    }

    /// # Safety
    /// Until they are replaced, the thread must grow no other stack.
    #[inline(always)]
    pub unsafe fn install(self) {
        // SAFETY: the caller vouches for the bounds.
        unsafe {
            asm!(
                "mov gs:[0x8], {}", "mov gs:[0x10], {}", "mov gs:[0x1478], {}",
                "mov gs:[0x1748], {:e}",
                in(reg) self.top, in(reg) self.floor, in(reg) self.end, in(reg) self.guarantee,
                options(nostack, preserves_flags),
            )
        };
    }
}
