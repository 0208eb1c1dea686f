//! The module's allocator, which falls back on the spare memory and does not end the interpreter.

use std::alloc::{GlobalAlloc, Layout};
use std::thread::sleep;
use std::time::Duration;

use super::small_blocks::Recycling;
use crate::basics::{may_fail, spare};

/// The spare memory is at least this many times each large allocation. A list that doubles takes
/// twice its size, and others grow along with it.
const SPARE_PER_ALLOCATION: usize = 4;
/// The first spare memory is enough for smaller ones.
const LARGE: usize = 1 << 20;
const WAIT: Duration = Duration::from_millis(2);
const MOST_WAITS: usize = 500;

struct WithSpare;

#[global_allocator]
static ALLOCATOR: WithSpare = WithSpare;

#[inline(always)]
fn allocate(bytes: usize, attempt: impl Fn() -> *mut u8) -> *mut u8 {
    let block = attempt();
    if block.is_null() || bytes >= LARGE { follow_up(block, bytes, attempt) } else { block }
}

#[cold]
#[inline(never)]
fn follow_up(block: *mut u8, bytes: usize, attempt: impl Fn() -> *mut u8) -> *mut u8 {
    if may_fail() {
        return block;
    }
    if block.is_null() {
        return retry(bytes, attempt);
    }
    spare::grow_to(bytes.saturating_mul(SPARE_PER_ALLOCATION));
    block
}

/// Other threads may take what is given back, but they free their own memory as they stop.
fn retry(bytes: usize, attempt: impl Fn() -> *mut u8) -> *mut u8 {
    spare::spend(bytes);
    let mut block = attempt();
    for _ in 0..MOST_WAITS {
        if !block.is_null() {
            break;
        }
        sleep(WAIT);
        spare::spend_all(bytes);
        block = attempt();
    }
    block
}

// SAFETY: every block comes from `Recycling` and goes back to it, with the caller's own arguments.
// An attempt that fails changes nothing, so it can be made again.
unsafe impl GlobalAlloc for WithSpare {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as the caller promises.
        allocate(layout.size(), move || unsafe { Recycling.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as the caller promises.
        allocate(layout.size(), move || unsafe { Recycling.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: as the caller promises.
        allocate(bytes, move || unsafe { Recycling.realloc(block, layout, bytes) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as the caller promises.
        unsafe { Recycling.dealloc(block, layout) }
    }
}
