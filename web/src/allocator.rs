//! Keeps freed small blocks in a list for each size.
//!
//! Checking a statement makes hundreds of short-lived strings and lists, and the default allocator spends a fifth of the
//! time splitting and merging them.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

const STEP: usize = 16;
const ALIGNMENT: usize = 8;
const CLASSES: usize = 32;

/// Each list is linked through the first word of its blocks. Blocks come from `System`, and never go back.
struct FreeLists([Cell<*mut u8>; CLASSES]);

// SAFETY: this module is compiled only for WebAssembly without atomics, which has one thread.
unsafe impl Sync for FreeLists {}

#[global_allocator]
static ALLOCATOR: FreeLists = FreeLists([const { Cell::new(std::ptr::null_mut()) }; CLASSES]);

impl FreeLists {
    fn list(&self, layout: Layout) -> Option<&Cell<*mut u8>> {
        self.0.get((layout.size() - 1) / STEP).filter(|_| layout.align() <= ALIGNMENT)
    }
}

// SAFETY: a block is as large as any layout of its class, is aligned for all of them, and is in a list only while free.
unsafe impl GlobalAlloc for FreeLists {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(list) = self.list(layout) else { return unsafe { System.alloc(layout) } };
        let block = list.get();
        if block.is_null() {
            let size = layout.size().next_multiple_of(STEP);
            return unsafe { System.alloc(Layout::from_size_align_unchecked(size, ALIGNMENT)) };
        }
        list.set(unsafe { block.cast::<*mut u8>().read() });
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match self.list(layout) {
            Some(list) => unsafe { block.cast::<*mut u8>().write(list.replace(block)) },
            None => unsafe { System.dealloc(block, layout) },
        }
    }
}
