//! Defines [`Seed`], a world's seed in the form in which people type it.

/// Selects one of a recipe's worlds. A seed is an integer or any text. The text `"42"` is the same seed as the integer
/// 42.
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
