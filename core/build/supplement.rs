//! Gathers the data that few scripts need into one file, for `src/supplement.rs`.

use std::fs;
use std::path::Path;

include!("fingerprint.rs");

#[derive(Default)]
pub struct Supplement(Vec<u8>);

impl Supplement {
    /// Returns the `Data` that stands for the bytes, as Rust.
    pub fn add(&mut self, bytes: &[u8]) -> String {
        let start = self.0.len();
        self.0.extend(bytes);
        format!("crate::supplement::Data::Supplied({start}, {})", self.0.len())
    }

    pub fn write(&self, out: &Path) {
        fs::write(out.join("whycast.data"), &self.0).expect("OUT_DIR is writable");
        crate::write(&out.join("fingerprint.rs"), &fingerprint(&self.0).to_string());
    }
}

/// The same as [`Supplement::add`], for text that every build holds.
pub fn built_in(text: &str) -> String {
    format!("crate::supplement::Data::BuiltIn({text:?}.as_bytes())")
}
