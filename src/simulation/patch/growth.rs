//! The radius against age, which all the drops of one state share.
//!
//! The curve is a chain of straight segments. The leading bits of a floating-point number serve as
//! its logarithm, so a segment is found without a search, from an age or from a radius.

use super::scalar::{greater, lesser};
use crate::error::{Result, require};
use std::sync::Arc;

/// There are 64 segments for each doubling of age, which holds the radius to 10⁻⁵.
const AGE_SHIFT: u32 = 52 - 6;
const AGE_BINS: usize = 64 << 6;
/// The radius grows about as the root of the age or faster, so these bins hold one joint at most.
const RADIUS_SHIFT: u32 = 52 - 9;
const RADIUS_BINS: usize = 32 << 9;

#[derive(Clone, Copy, Default)]
struct Segment {
    /// The radius is `intercept + speed * clock`.
    intercept: f64,
    speed: f64,
    slowness: f64,
    end_radius: f64,
}

/// Both tables are indexed modulo their length, so that no lookup needs a check.
struct Tables {
    segments: [Segment; AGE_BINS],
    /// For each bin of radii, the segment at which it starts.
    segment_of_bin: [u16; RADIUS_BINS],
}

/// It ends at about the largest radius that it was made for, and then goes on straight.
#[derive(Clone)]
pub struct GrowthCurve {
    pub nucleus: f64,
    /// The clock of a nucleus. A drop's clock is its age plus this, so that it has a logarithm.
    first_clock: f64,
    /// The clock at which the last segment starts, and the radius at which it ends.
    last_clock: f64,
    last_radius: f64,
    tables: Arc<Tables>,
}

#[inline(always)]
fn bin(value: f64, shift: u32) -> usize {
    (value.to_bits() >> shift) as usize
}

fn start_of_bin(bin: usize, shift: u32) -> f64 {
    f64::from_bits((bin as u64) << shift)
}

impl GrowthCurve {
    /// Integrates `speed`, which is dr/dt, from the nucleus to the largest radius.
    pub fn new(nucleus: f64, largest: f64, speed: impl Fn(f64) -> Result<f64>) -> Result<Self> {
        let time_scale = nucleus / speed(nucleus)?;
        require!(time_scale.is_normal() && time_scale > 0.0, "a nucleus would not grow");
        let first_bin = bin(time_scale, AGE_SHIFT);
        let mut tables =
            Tables { segments: [Segment::default(); AGE_BINS], segment_of_bin: [0; RADIUS_BINS] };

        let (mut age_bin, mut radius) = (first_bin, nucleus);
        let first_radius_bin = bin(nucleus, RADIUS_SHIFT);
        let mut radius_bin = first_radius_bin;
        while radius <= largest {
            let [start, end] = [age_bin, age_bin + 1].map(|bin| start_of_bin(bin, AGE_SHIFT));
            let speed = runge_kutta_speed(radius, end - start, &speed)?;
            let (intercept, end_radius) = (radius - speed * start, radius + speed * (end - start));
            require!(
                age_bin - first_bin < AGE_BINS - 1
                    && bin(end_radius, RADIUS_SHIFT) - first_radius_bin < RADIUS_BINS,
                "the largest drops would be {:.1e} times as large as a nucleus, which is too wide a range",
                largest / nucleus
            );

            let place = age_bin % AGE_BINS;
            tables.segments[place] =
                Segment { intercept, speed, slowness: 1.0 / speed, end_radius };
            while radius_bin <= bin(end_radius, RADIUS_SHIFT) {
                tables.segment_of_bin[radius_bin % RADIUS_BINS] = place as u16;
                radius_bin += 1;
            }
            (age_bin, radius) = (age_bin + 1, end_radius);
        }

        let [first_clock, last_clock] =
            [first_bin, age_bin - 1].map(|bin| start_of_bin(bin, AGE_SHIFT));
        Ok(Self { nucleus, first_clock, last_clock, last_radius: radius, tables: Arc::new(tables) })
    }

    /// The radius and dr/dt. A drop that is not yet born counts as a nucleus.
    #[inline(always)]
    pub fn radius_and_speed(&self, age: f64) -> (f64, f64) {
        let clock = self.first_clock + greater(age, 0.0);
        let segment =
            &self.tables.segments[bin(lesser(clock, self.last_clock), AGE_SHIFT) % AGE_BINS];
        (segment.intercept + segment.speed * clock, segment.speed)
    }

    #[inline(always)]
    pub fn radius(&self, age: f64) -> f64 {
        self.radius_and_speed(age).0
    }

    /// Inverts [`Self::radius`] to rounding, so that merging neither makes nor loses volume.
    #[inline(always)]
    pub fn age(&self, radius: f64) -> f64 {
        let Tables { segments, segment_of_bin } = &*self.tables;
        let radius = greater(radius, self.nucleus);
        let on_curve = lesser(radius, self.last_radius);
        let first = usize::from(segment_of_bin[bin(on_curve, RADIUS_SHIFT) % RADIUS_BINS]);
        let is_in_next = on_curve > segments[first % AGE_BINS].end_radius;

        let segment = &segments[(first + usize::from(is_in_next)) % AGE_BINS];
        (radius - segment.intercept) * segment.slowness - self.first_clock
    }
}

/// The mean of dr/dt over a time, by the classical fourth-order method.
fn runge_kutta_speed(radius: f64, time: f64, speed: impl Fn(f64) -> Result<f64>) -> Result<f64> {
    let first = speed(radius)?;
    let second = speed(radius + 0.5 * time * first)?;
    let third = speed(radius + 0.5 * time * second)?;
    let fourth = speed(radius + time * third)?;
    Ok((first + 2.0 * (second + third) + fourth) / 6.0)
}
