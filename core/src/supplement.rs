//! The data that few scripts need: the histories of time zones, most extensions, and the names of settings.
//!
//! Every build holds it but the site's, which leaves it out of the first download and is given it later. Until then,
//! what needs it is declined.

/// Bytes that the build script packed.
#[derive(Clone, Copy)]
pub(crate) enum Data {
    BuiltIn(&'static [u8]),
    /// From one position of the supplement to another.
    Supplied(u32, u32),
}

impl Data {
    /// `None` until the supplement is there.
    pub fn bytes(self) -> Option<&'static [u8]> {
        match self {
            Data::BuiltIn(bytes) => Some(bytes),
            Data::Supplied(start, end) => source::whole()?.get(start as usize..end as usize),
        }
    }

    /// Empty until the supplement is there.
    pub fn text(self) -> &'static str {
        self.bytes().and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default()
    }
}

/// Whether the supplement is there. Asking counts as a need for it.
pub fn is_loaded() -> bool {
    source::whole().is_some()
}

#[cfg(feature = "data-on-demand")]
pub use source::{supply, take_need};

#[cfg(not(all(feature = "data-on-demand", target_family = "wasm")))]
mod source {
    static WHOLE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/whycast.data"));

    pub fn whole() -> Option<&'static [u8]> {
        Some(WHOLE)
    }

    /// This build has the supplement already.
    #[cfg(feature = "data-on-demand")]
    pub fn supply(bytes: &[u8]) -> bool {
        bytes == WHOLE
    }

    /// This build never lacks the supplement.
    #[cfg(feature = "data-on-demand")]
    pub fn take_need() -> bool {
        false
    }
}

#[cfg(all(feature = "data-on-demand", target_family = "wasm"))]
mod source {
    use core::sync::atomic::{AtomicBool, Ordering};

    use once_cell::race::OnceBox;

    use crate::prelude::*;

    include!("../build/fingerprint.rs");

    static WHOLE: OnceBox<Vec<u8>> = OnceBox::new();
    static IS_NEEDED: AtomicBool = AtomicBool::new(false);

    pub fn whole() -> Option<&'static [u8]> {
        let whole = WHOLE.get();
        IS_NEEDED.store(whole.is_none(), Ordering::Relaxed);
        whole.map(Vec::as_slice)
    }

    /// Takes the contents of `whycast.data`, unless they are not this build's.
    pub fn supply(bytes: &[u8]) -> bool {
        let is_own = fingerprint(bytes) == include!(concat!(env!("OUT_DIR"), "/fingerprint.rs"));
        if is_own {
            WHOLE.get_or_init(|| Box::new(bytes.to_vec()));
        }
        is_own
    }

    /// Whether the supplement is missing, and anything has needed it since the last call.
    pub fn take_need() -> bool {
        IS_NEEDED.swap(false, Ordering::Relaxed) && WHOLE.get().is_none()
    }
}
