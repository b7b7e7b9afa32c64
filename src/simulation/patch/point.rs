//! Places on the periodic square.
//!
//! Lengths in a patch are counted in *ticks*, 2⁶⁴ to a side. A whole number of ticks wraps round
//! the patch by itself, so no distance needs a test for the nearest image.

/// The ticks in one side.
pub const SIDE: f64 = 18_446_744_073_709_551_616.0;
/// Where 32 bits must do, they count units of this many ticks.
pub const TICKS_PER_UNIT: f64 = 4_294_967_296.0;

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: u64,
    pub y: u64,
}

impl Point {
    /// A site is stored to 2⁻³² of the side, which saves memory.
    #[inline(always)]
    pub fn of_site([x, y]: [u32; 2]) -> Self {
        Self { x: u64::from(x) << 32, y: u64::from(y) << 32 }
    }

    #[inline(always)]
    pub fn coarse(self) -> [u32; 2] {
        [(self.x >> 32) as u32, (self.y >> 32) as u32]
    }

    /// The column and the row that it is in, of squares that divide the patch.
    #[inline(always)]
    pub fn square_among(self, squares_per_side: usize) -> [usize; 2] {
        self.coarse().map(|part| ((u64::from(part) * squares_per_side as u64) >> 32) as usize)
    }

    /// The way to the nearest image of another point.
    #[inline(always)]
    pub fn way_to(self, other: Self) -> [f64; 2] {
        [other.x.wrapping_sub(self.x) as i64 as f64, other.y.wrapping_sub(self.y) as i64 as f64]
    }

    #[inline(always)]
    pub fn distance_squared(self, other: Self) -> f64 {
        let [x, y] = self.way_to(other);
        x * x + y * y
    }

    /// Each part of the way must be at most half a side.
    #[inline(always)]
    pub fn moved(self, [x, y]: [f64; 2]) -> Self {
        Self { x: self.x.wrapping_add_signed(x as i64), y: self.y.wrapping_add_signed(y as i64) }
    }

    /// The distance to the line x = 0.
    #[inline(always)]
    pub fn distance_to_drain(self) -> f64 {
        (self.x as i64 as f64).abs()
    }
}
