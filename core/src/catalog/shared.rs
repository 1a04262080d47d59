//! Sharing between clones of a catalog.

use alloc::rc::Rc;
use core::ops::{Deref, DerefMut};

/// A value that is copied only when one of the clones that share it changes it.
#[derive(Clone, Default)]
pub struct Shared<T>(Rc<T>);

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Clone> DerefMut for Shared<T> {
    fn deref_mut(&mut self) -> &mut T {
        Rc::make_mut(&mut self.0)
    }
}
