//! A large list that several owners share, and that is read as fast as a `Vec`.

use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// An `Arc<[T]>` would copy the list, in an allocation that cannot fail.
#[derive(Clone)]
pub struct Shared<T> {
    items: NonNull<[T]>,
    _owner: Arc<Vec<T>>,
}

// SAFETY: it gives no more than the shared reference that its `Arc` would.
unsafe impl<T: Send + Sync> Send for Shared<T> {}
// SAFETY: as above.
unsafe impl<T: Send + Sync> Sync for Shared<T> {}

impl<T> From<Vec<T>> for Shared<T> {
    fn from(items: Vec<T>) -> Self {
        let owner = Arc::new(items);
        Self { items: NonNull::from(&owner[..]), _owner: owner }
    }
}

impl<T> Deref for Shared<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the owner keeps the items alive, and nobody can change or move them.
        unsafe { self.items.as_ref() }
    }
}

impl<T: Clone + PartialEq> Shared<T> {
    /// Becomes the one of the `known` lists that is equal to it, or else joins them.
    pub fn share_among(&mut self, known: &mut Vec<Self>) {
        match known.iter().find(|other| other[..] == self[..]) {
            Some(other) => *self = other.clone(),
            None => known.push(self.clone()),
        }
    }
}

impl<T: Serialize> Serialize for Shared<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self[..].serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Shared<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from)
    }
}
