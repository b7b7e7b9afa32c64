//! The drops that reach into one cell, laid out so that sixteen are tested at once.
//!
//! Testing a few too many drops without a branch is much quicker than choosing which to test.

use super::contact::Caps;
use super::point::{Point, TICKS_PER_UNIT};
use wide::{f32x4, i32x4};

const LANES: usize = 16;
const QUARTERS: usize = LANES / 4;

/// A drop in single precision, with lengths in 2⁻³² of the patch's side.
#[derive(Clone, Copy)]
pub struct Outline {
    x: i32,
    y: i32,
    radius: f32,
}

/// An unused lane has a radius of NaN, which touches nothing.
#[derive(Clone, Copy)]
struct Batch {
    x: [i32; LANES],
    y: [i32; LANES],
    radius: [f32; LANES],
    drop: [u32; LANES],
}

/// The constants of [`Caps::contact`].
#[derive(Clone, Copy)]
pub struct ContactTest {
    sine_squared: f32,
    twice_kappa: f32,
}

#[derive(Clone, Default)]
pub struct Cell {
    len: usize,
    batches: Vec<Batch>,
}

impl Outline {
    /// The radius is rounded up by more than all the other rounding, so no contact is missed.
    #[inline(always)]
    pub fn new(centre: Point, radius: f64) -> Self {
        let [x, y] = centre.coarse().map(|part| part as i32);
        Self { x, y, radius: (radius * (1.000_001 / TICKS_PER_UNIT) + 2.0) as f32 }
    }
}

impl ContactTest {
    pub fn new(caps: Caps) -> Self {
        Self { sine_squared: caps.sine_squared as f32, twice_kappa: 2.0 * caps.kappa as f32 }
    }
}

fn quarter<T: Copy>(lanes: &[T; LANES], quarter: usize) -> [T; 4] {
    lanes.as_chunks().0[quarter]
}

impl Batch {
    const EMPTY: Self =
        Self { x: [0; LANES], y: [0; LANES], radius: [f32::NAN; LANES], drop: [u32::MAX; LANES] };

    /// One bit for each lane that touches the outline.
    #[inline(always)]
    fn touching(&self, outline: Outline, test: ContactTest, quarters: usize) -> u32 {
        let constant = f32x4::splat(test.sine_squared * outline.radius * outline.radius);
        let linear = f32x4::splat(test.twice_kappa * outline.radius);

        let mut lanes = 0;
        for part in 0..quarters {
            let x = (i32x4::new(quarter(&self.x, part)) - outline.x).round_float();
            let y = (i32x4::new(quarter(&self.y, part)) - outline.y).round_float();
            let radius = f32x4::new(quarter(&self.radius, part));
            let contact = constant + radius * (linear + radius * test.sine_squared);
            lanes |= (x * x + y * y).simd_le(contact).to_bitmask() << (4 * part);
        }
        lanes
    }

    /// Adds the pairs that the lanes of a quarter, counted from 1, make with earlier lanes.
    #[inline(always)]
    fn find_pairs<const QUARTER: usize>(&self, test: ContactTest, pairs: &mut Vec<[u32; 2]>) {
        // The four lanes' bits share a word, as few are set and each loop costs a wrong branch.
        let (first, mut word) = (4 * (QUARTER - 1), 0_u64);
        for lane in first..first + 4 {
            let earlier = self.touching(self.outline(lane), test, QUARTER) & ((1 << lane) - 1);
            word |= u64::from(earlier) << (LANES * (lane - first));
        }

        while word != 0 {
            let bit = word.trailing_zeros() as usize;
            pairs.push([self.drop[(first + bit / LANES) % LANES], self.drop[bit % LANES]]);
            word &= word - 1;
        }
    }

    /// One bit for each lane that holds the drop.
    #[inline(always)]
    fn holding(&self, drop: u32) -> u32 {
        let mut lanes = 0;
        for part in 0..QUARTERS {
            let drops = i32x4::new(quarter(&self.drop, part).map(|drop| drop as i32));
            lanes |= drops.simd_eq(i32x4::splat(drop as i32)).to_bitmask() << (4 * part);
        }
        lanes
    }

    #[inline(always)]
    fn outline(&self, lane: usize) -> Outline {
        Outline { x: self.x[lane], y: self.y[lane], radius: self.radius[lane] }
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, drop: u32, Outline { x, y, radius }: Outline) {
        (self.x[lane], self.y[lane], self.radius[lane], self.drop[lane]) = (x, y, radius, drop);
    }

    #[inline(always)]
    fn for_each_in(&self, mut lanes: u32, mut visit: impl FnMut(u32)) {
        while lanes != 0 {
            visit(self.drop[lanes.trailing_zeros() as usize % LANES]);
            lanes &= lanes - 1;
        }
    }
}

impl Cell {
    #[inline(always)]
    pub fn add(&mut self, drop: u32, outline: Outline) {
        if self.len == self.batches.len() * LANES {
            self.add_batch();
        }
        self.batches[self.len / LANES].set(self.len % LANES, drop, outline);
        self.len += 1;
    }

    #[cold]
    fn add_batch(&mut self) {
        self.batches.reserve_exact(1);
        self.batches.push(Batch::EMPTY);
    }

    /// The batch and the lane of a drop that is in the cell.
    #[inline(always)]
    fn find(&self, drop: u32) -> (usize, usize) {
        for (place, batch) in self.batches.iter().enumerate() {
            let lanes = batch.holding(drop);
            if lanes != 0 {
                return (place, lanes.trailing_zeros() as usize % LANES);
            }
        }
        unreachable!("a drop is listed in each cell of its box")
    }

    #[inline(always)]
    pub fn update(&mut self, drop: u32, outline: Outline) {
        let (batch, lane) = self.find(drop);
        self.batches[batch].set(lane, drop, outline);
    }

    /// The last drop takes its lane.
    #[inline(always)]
    pub fn remove(&mut self, drop: u32) {
        let (batch, lane) = self.find(drop);
        self.len -= 1;
        let (last_batch, last_lane) = (self.len / LANES, self.len % LANES);

        let batches = self.batches.as_mut_slice();
        let last = &batches[last_batch];
        let (last_drop, outline) = (last.drop[last_lane], last.outline(last_lane));
        batches[batch].set(lane, last_drop, outline);
        batches[last_batch].set(last_lane, u32::MAX, Batch::EMPTY.outline(0));
        if last_lane == 0 && last_batch > 0 {
            self.batches.truncate(last_batch);
        }
    }

    /// Visits the drops that touch an outline.
    #[inline(always)]
    pub fn for_each_touching(
        &self,
        outline: Outline,
        test: ContactTest,
        mut visit: impl FnMut(u32),
    ) {
        for batch in &self.batches {
            batch.for_each_in(batch.touching(outline, test, QUARTERS), &mut visit);
        }
    }

    pub fn drops(&self) -> impl Iterator<Item = u32> {
        self.batches.iter().flat_map(|batch| batch.drop).take(self.len)
    }

    /// Gives each drop its outline anew.
    #[inline(always)]
    pub fn redraw(&mut self, outline_of: impl Fn(u32) -> Outline) {
        let batches = self.batches.as_mut_slice();
        for place in 0..self.len {
            let (batch, lane) = (&mut batches[place / LANES], place % LANES);
            batch.set(lane, batch.drop[lane], outline_of(batch.drop[lane]));
        }
    }

    /// Adds each pair of drops that touch.
    #[inline(always)]
    pub fn find_pairs(&self, test: ContactTest, pairs: &mut Vec<[u32; 2]>) {
        for (place, batch) in self.batches.iter().enumerate() {
            let used = LANES.min(self.len - place * LANES);

            batch.find_pairs::<1>(test, pairs);
            if used > 4 {
                batch.find_pairs::<2>(test, pairs);
            }
            if used > 8 {
                batch.find_pairs::<3>(test, pairs);
            }
            if used > 12 {
                batch.find_pairs::<4>(test, pairs);
            }

            for earlier in &self.batches[..place] {
                for lane in 0..used {
                    let touching = earlier.touching(batch.outline(lane), test, QUARTERS);
                    earlier.for_each_in(touching, |other| pairs.push([batch.drop[lane], other]));
                }
            }
        }
    }
}
