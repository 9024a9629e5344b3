//! What the template engines share: scanning, limits and values.

mod budget;
mod scanner;
pub mod tags;
pub mod values;

pub use budget::Budget;
pub use scanner::{NESTING_LIMIT, Scanner};

/// A failure that does not know its place yet. Whoever evaluates the syntax tree adds it.
pub type Outcome<T> = Result<T, String>;

/// Seeded variants of `samples`, with pieces cut out, and pieces of other samples put in.
#[cfg(test)]
pub fn mutations(samples: Vec<&str>) -> impl Iterator<Item = String> {
    const STRAYS: [&str; 10] =
        ["é", "\\", "'", "\"", "\r", "\0", "-", "$", "#", "9999999999999999999"];
    let mut random = fastrand::Rng::with_seed(6);
    let span = |random: &mut fastrand::Rng, text: &str| {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        start..text.floor_char_boundary(start + random.usize(..12))
    };
    (0..4000).map(move |round| {
        let mut text = samples[round % samples.len()].to_owned();
        for _ in 0..random.usize(1..4) {
            let donor = samples[random.usize(..samples.len())];
            let piece = match random.u8(..3) {
                0 => "",
                1 => STRAYS[random.usize(..STRAYS.len())],
                _ => &donor[span(&mut random, donor)],
            };
            text.replace_range(span(&mut random, &text), piece);
        }
        text
    })
}
