//! Small blocks that a thread has freed, kept for its next allocations.
//!
//! A small solve makes thousands, and spent a tenth of its time in the system's allocator. The
//! well-known replacements need a C compiler, and reserve address space that the spare memory
//! cannot stand in for.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::{copy_nonoverlapping, null_mut};

/// The sizes of the classes are multiples of this.
const STEP: usize = 64;
const CLASSES: usize = 32;
const ALIGNMENT: usize = 16;
/// What a thread keeps of each class.
const MOST_BYTES: usize = 16 << 10;

/// The system's allocator, behind a list of free blocks for each class and thread.
pub struct Recycling;

/// Each block holds the address of the next.
struct FreeList {
    first: Cell<*mut u8>,
    bytes: Cell<usize>,
}

struct FreeLists([FreeList; CLASSES]);

thread_local! {
    static FREE: FreeLists = const {
        FreeLists([const { FreeList { first: Cell::new(null_mut()), bytes: Cell::new(0) } }; CLASSES])
    };
}

#[inline(always)]
fn class_of(layout: Layout) -> Option<usize> {
    Some(layout.size().wrapping_sub(1) / STEP)
        .filter(|&class| class < CLASSES && layout.align() <= ALIGNMENT)
}

#[inline(always)]
fn layout_of(class: usize) -> Layout {
    Layout::from_size_align((class + 1) * STEP, ALIGNMENT).expect("it is small")
}

impl FreeList {
    #[inline(always)]
    fn pop(&self, class: usize) -> Option<*mut u8> {
        let block = Some(self.first.get()).filter(|block| !block.is_null())?;
        // SAFETY: `push` has written an address there.
        self.first.set(unsafe { block.cast::<*mut u8>().read() });
        self.bytes.set(self.bytes.get() - layout_of(class).size());
        Some(block)
    }

    /// Returns whether there was room.
    ///
    /// # Safety
    /// The block must be of this class, and no longer in use.
    #[inline(always)]
    unsafe fn push(&self, class: usize, block: *mut u8) -> bool {
        let has_room = self.bytes.get() < MOST_BYTES;
        if has_room {
            // SAFETY: every class is large enough for an address, and aligned for one.
            unsafe { block.cast::<*mut u8>().write(self.first.replace(block)) };
            self.bytes.set(self.bytes.get() + layout_of(class).size());
        }
        has_room
    }
}

impl Drop for FreeLists {
    fn drop(&mut self) {
        for (class, list) in self.0.iter().enumerate() {
            while let Some(block) = list.pop(class) {
                // SAFETY: `System` gave it with this layout.
                unsafe { System.dealloc(block, layout_of(class)) };
            }
        }
    }
}

// SAFETY: a small block comes from `System` with its class's layout, which covers the caller's, and
// goes back with the same. Any other block passes through with the caller's own arguments.
unsafe impl GlobalAlloc for Recycling {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(class) = class_of(layout) else {
            // SAFETY: as the caller promises.
            return unsafe { System.alloc(layout) };
        };
        let kept = FREE.try_with(|free| free.0[class].pop(class)).ok().flatten();
        // SAFETY: no class is empty.
        kept.unwrap_or_else(|| unsafe { System.alloc(layout_of(class)) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as the caller promises, and a block that is not null has this size.
        unsafe {
            if class_of(layout).is_none() {
                return System.alloc_zeroed(layout);
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new layout is valid, and that the block has the old.
        unsafe {
            let new_layout = Layout::from_size_align_unchecked(bytes, layout.align());
            match (class_of(layout), class_of(new_layout)) {
                (None, None) => System.realloc(block, layout, bytes),
                (old, new) if old == new => block,
                _ => {
                    let moved = self.alloc(new_layout);
                    if !moved.is_null() {
                        copy_nonoverlapping(block, moved, bytes.min(layout.size()));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as the caller promises.
        unsafe {
            match class_of(layout) {
                Some(class)
                    if FREE.try_with(|free| free.0[class].push(class, block)) == Ok(true) => {}
                class => System.dealloc(block, class.map_or(layout, layout_of)),
            }
        }
    }
}
