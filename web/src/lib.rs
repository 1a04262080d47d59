//! The playground page and the JavaScript API, in one WebAssembly module.

#[cfg(all(target_arch = "wasm32", not(target_feature = "atomics")))]
mod allocator;
mod api;
mod page;
