//! A reactive value.

use std::cell::RefCell;
use std::rc::Rc;

use leptos::prelude::*;

/// A signal over one Leptos trigger. Nearly none of it is generic, so each further type costs the download little.
#[derive(Default)]
pub struct Watched<T> {
    value: RefCell<Rc<T>>,
    changed: ArcTrigger,
}

impl<T> Watched<T> {
    /// The value. The view that is being rendered will be rendered again when it changes.
    pub fn get(&self) -> Rc<T> {
        track(&self.changed);
        self.peek()
    }

    /// The value, for use outside a view.
    pub fn peek(&self) -> Rc<T> {
        Rc::clone(&self.value.borrow())
    }

    pub fn set(&self, value: T) {
        self.value.replace(Rc::new(value));
        self.changed.notify();
    }

    /// Sets the value unless it is the same, in which case nothing is rendered.
    pub fn change(&self, value: T)
    where
        T: PartialEq,
    {
        if *self.peek() != value {
            self.set(value);
        }
    }
}

fn track(trigger: &ArcTrigger) {
    trigger.track();
}
