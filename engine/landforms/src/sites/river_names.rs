//! Generates names for rivers. They use an RNG stream of their own, so they do not affect the names of places.

use thalweg_kernels::rng::Rng;

// No two choices of syllables spell the same word, which a test checks.
const ONSETS: &str = "B Br C Cl D Dr F Fr G Gl H K L M N P R S Sw T Th Tr V W Y";
const VOWELS: &str = "a e i o u ea";
const CODAS: &str = "l n r s v d th ld nd rn sk m rr lv nn w";
const SUFFIXES: &str = "a e en et el er y ey ow an on is ith ent ock ing ell ery ony ia ane ode ure ay";
/// The step between the indices of consecutive names. It is a prime that divides no list's length, so stepping visits
/// every name.
const STRIDE: u64 = 37_579;
/// A river whose maximum width is below the first of these is called a beck, and one below the second a brook.
const BECK_M: f32 = 3.5;
const BROOK_M: f32 = 6.0;

/// Returns the name of the river with this `number` and maximum width. With the same `rng`, any 57,600 consecutive
/// numbers give different names.
pub fn river_name(rng: Rng, number: u64, width_m: f32) -> String {
    let mut digits = number * STRIDE + (rng.named("rivers").0 >> 32);
    let mut pick = |list: &'static str| {
        let count = list.split(' ').count() as u64;
        let index = digits % count;
        digits /= count;
        list.split(' ').nth(index as usize).unwrap_or_default()
    };
    let stem = [ONSETS, VOWELS, CODAS, SUFFIXES].map(&mut pick).concat();
    match width_m {
        ..BECK_M => format!("{stem} Beck"),
        ..BROOK_M => format!("{stem} Brook"),
        _ => format!("River {stem}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_comes_twice_in_a_run() {
        let names: hashbrown::HashSet<String> = (0..57_600).map(|number| river_name(Rng(7), number, 9.0)).collect();
        assert_eq!(names.len(), 57_600);
    }
}
