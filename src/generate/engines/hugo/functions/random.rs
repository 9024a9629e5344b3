//! `shuffle`, `math.Rand` and `collections.D`.

use std::hash::{BuildHasher, RandomState};

use super::arguments::{count, list_of};
use super::lists::SEQUENCE_LIMIT;
use super::template::{Env, FunctionTable, List, Result, TemplateError, Value, exactly};

pub const FUNCTIONS: FunctionTable = &[
    ("collections.D", sample),
    ("collections.Shuffle", shuffle),
    ("shuffle", shuffle),
    ("math.Rand", |_, _| Ok(Pcg::unseeded().next().into())),
];

/// O'Neill's PCG generator with 128 bits of state and the DXSM output function.
struct Pcg(u128);

impl Pcg {
    fn seeded(seed: u64) -> Self {
        Self(u128::from(seed) << 64)
    }

    fn unseeded() -> Self {
        Self::seeded(RandomState::new().hash_one(0))
    }

    /// A number from 0 up to, but without, 1.
    fn next(&mut self) -> f64 {
        const MULTIPLIER: u128 = (2_549_297_995_355_413_924 << 64) | 4_865_540_595_714_422_341;
        const INCREMENT: u128 = (6_364_136_223_846_793_005 << 64) | 1_442_695_040_888_963_407;
        self.0 = self.0.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT);
        let mut high = (self.0 >> 64) as u64;
        high = (high ^ (high >> 32)).wrapping_mul(0xda94_2042_e4dd_58b5);
        high = (high ^ (high >> 48)).wrapping_mul(self.0 as u64 | 1);
        (high % (1 << 53)) as f64 / (1_u64 << 53) as f64
    }

    /// It is distributed as the greatest of `count` numbers is.
    fn greatest_of(&mut self, count: f64) -> f64 {
        root(self.next(), count)
    }
}

fn root(number: f64, degree: f64) -> f64 {
    number.powf(degree.recip())
}

fn shuffle(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [list] = exactly(arguments)?;
    let list = list_of(list)?;
    let mut items = list.items.clone();
    let mut random = Pcg::unseeded();
    for at in 1..items.len() {
        items.swap(at, (random.next() * (at + 1) as f64) as usize);
    }
    Ok(Value::list(list.type_name, items))
}

fn sample(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [seed, size, high] = exactly(arguments)?;
    let mut random = Pcg::seeded(count(seed)? as u64);
    let size = count(size)?;
    let high = count(high)?;
    if size.max(high) > SEQUENCE_LIMIT {
        return Err(TemplateError::new(format!("the numbers may be at most {SEQUENCE_LIMIT}")));
    }
    env.budget().spend(size.min(high))?;
    if size == 0 || size >= high {
        return Ok(Value::list(List::INTS, (0..size.min(high)).map(Value::from)));
    }
    let mut position = -1;
    let chosen = gaps(&mut random, size as f64, high as f64).into_iter().map(|gap| {
        position += gap as i64 + 1;
        Value::Int(position)
    });
    Ok(Value::list(List::INTS, chosen))
}

/// How many numbers to pass over before each chosen one, by Vitter's Method D (1987). Once the
/// sample is dense, his Method A takes over.
fn gaps(random: &mut Pcg, mut wanted: f64, mut left: f64) -> Vec<f64> {
    let mut gaps = Vec::new();
    let mut variate = random.greatest_of(wanted);
    while wanted > 1.0 && 13.0 * wanted < left {
        let gap = sparse_gap(random, wanted, left, &mut variate);
        gaps.push(gap);
        left -= gap + 1.0;
        wanted -= 1.0;
    }
    while wanted > 1.0 {
        let bound = random.next();
        let mut gap = 0.0;
        let mut chance = (left - wanted) / left;
        while chance > bound {
            gap += 1.0;
            left -= 1.0;
            chance = chance * (left - wanted) / left;
        }
        gaps.push(gap);
        left -= 1.0;
        wanted -= 1.0;
        if wanted == 1.0 {
            variate = random.next();
        }
    }
    gaps.push((left * variate).floor());
    gaps
}

/// Draws one gap by rejection, and leaves the variate for the next.
fn sparse_gap(random: &mut Pcg, wanted: f64, left: f64, variate: &mut f64) -> f64 {
    let room = left - wanted + 1.0;
    loop {
        let candidate = left * (1.0 - *variate);
        let gap = candidate.floor();
        if gap < room {
            let bound = root(random.next() * left / room, wanted - 1.0);
            *variate = bound * (1.0 - candidate / left) * (room / (room - gap));
            if *variate <= 1.0 {
                return gap;
            }
            let bottom = left - wanted.max(gap + 1.0);
            let factors = (0..gap.min(wanted - 1.0) as u32).map(f64::from);
            let ratio: f64 = factors.map(|step| (left - 1.0 - step) / (bottom - step)).product();
            if left / (left - candidate) >= bound * root(ratio, wanted - 1.0) {
                *variate = random.greatest_of(wanted - 1.0);
                return gap;
            }
        }
        *variate = random.greatest_of(wanted);
    }
}
