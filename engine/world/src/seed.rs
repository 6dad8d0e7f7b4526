//! A seed, as people type it.

/// Picks one of a recipe's worlds: an integer or any text. The text `"42"` is the integer 42.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Seed(String);

impl From<&str> for Seed {
    fn from(text: &str) -> Self {
        Self(text.trim().parse::<i128>().map_or_else(|_| text.into(), |number| number.to_string()))
    }
}

macro_rules! seed_from {
    ($($integer:ty),+) => {$(
        impl From<$integer> for Seed {
            fn from(number: $integer) -> Self {
                Self(number.to_string())
            }
        }
    )+};
}
seed_from!(i32, u32, i64, u64);

impl std::fmt::Display for Seed {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}
