//! Groups items into batches, each of which one draw call can draw.

/// A list of items for each key, in the order in which the keys were first used. There are only a few dozen keys, so
/// they are searched linearly.
pub struct Batches<K, T> {
    keys: Vec<K>,
    lists: Vec<Vec<T>>,
    last_used: usize,
}

impl<K: Copy + PartialEq, T> Batches<K, T> {
    pub fn new() -> Self {
        Self { keys: Vec::new(), lists: Vec::new(), last_used: 0 }
    }

    pub fn list(&mut self, key: K) -> &mut Vec<T> {
        if self.keys.get(self.last_used) != Some(&key) {
            self.last_used = self.keys.iter().position(|known| *known == key).unwrap_or_else(|| {
                self.keys.push(key);
                self.lists.push(Vec::with_capacity(32));
                self.keys.len() - 1
            });
        }
        &mut self.lists[self.last_used]
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (K, &[T])> {
        self.keys.iter().copied().zip(self.lists.iter().map(Vec::as_slice))
    }
}
