//! Where and when two caps of one contact angle touch.
//!
//! They touch when the distance d between their axes has d² ≤ sin²θ (r₁² + r₂²) + 2κ r₁ r₂. Up to
//! 90° their bases meet, and κ = sin²θ. Above, their spheres meet, and κ = 1 + cos²θ.

use super::growth::GrowthCurve;
use super::scalar::within;
use crate::surface::width_ratio;
use std::f64::consts::FRAC_PI_2;

/// Newton's method stops at a correction of this share of the younger drop's age. The error that
/// is left is of the order of its square.
const LAST_CORRECTION: f64 = 0.2;
const MOST_ITERATIONS: usize = 8;

#[derive(Clone, Copy)]
pub struct Caps {
    /// sin θ: the base's radius over the radius of curvature.
    pub sine: f64,
    /// The half-width as seen from above, over the radius of curvature.
    pub width_ratio: f64,
    pub radius_per_width: f64,
    pub sine_squared: f64,
    pub kappa: f64,
}

impl Caps {
    pub fn new(angle: f64) -> Self {
        let (sine, cosine) = angle.sin_cos();
        let kappa = if angle < FRAC_PI_2 { sine * sine } else { 1.0 + cosine * cosine };
        let width_ratio = width_ratio(angle);
        Self {
            sine,
            width_ratio,
            radius_per_width: 1.0 / width_ratio,
            sine_squared: sine * sine,
            kappa,
        }
    }

    /// The share of a cap's outline, as seen from above, that is not over its base.
    pub fn overhang(&self) -> f64 {
        1.0 - (self.sine / self.width_ratio).powi(2)
    }

    /// About how many drops there are for each site. Small drops shelter under an overhang.
    pub fn drops_per_site(&self) -> f64 {
        0.3 + 0.75 * self.overhang()
    }

    /// The square of the distance at which two caps touch.
    #[inline(always)]
    pub fn contact(&self, radius: f64, other: f64) -> f64 {
        self.sine_squared * (radius * radius + other * other) + 2.0 * self.kappa * radius * other
    }

    /// The radius at which a cap touches another. It is negative within the other's base.
    #[inline(always)]
    pub fn touching_radius(&self, distance_squared: f64, other: f64) -> f64 {
        let clearance = distance_squared - self.sine_squared * other * other;
        let cross = self.kappa * other;
        clearance / (cross + (cross * cross + self.sine_squared * clearance).abs().sqrt())
    }

    /// How much [`Self::touching_radius`] falls as the large cap takes in the small one.
    #[inline(always)]
    pub fn closing_per_merge(&self, small: f64, large: f64) -> f64 {
        let ratio = small / large;
        let by_shift = self.contact(ratio, 1.0);
        let by_growth = (self.sine_squared + self.kappa * ratio) / 3.0;
        small * ratio * ratio * (by_shift + by_growth) / (self.sine_squared * ratio + self.kappa)
    }

    /// When two drops that were born at these times first touch, which they must by `latest`.
    #[inline(always)]
    pub fn contact_time(
        &self,
        growth: &GrowthCurve,
        [older, younger]: [f64; 2],
        distance_squared: f64,
        [earliest, latest]: [f64; 2],
    ) -> f64 {
        // The first guess lets only the younger drop grow, which holds most of the curvature.
        let halfway = growth.radius(0.5 * (earliest + latest) - older);
        let guess = younger + growth.age(self.touching_radius(distance_squared, halfway));
        let mut time = within(guess, earliest, latest);

        for _ in 0..MOST_ITERATIONS {
            let (large, large_speed) = growth.radius_and_speed(time - older);
            let (small, small_speed) = growth.radius_and_speed(time - younger);
            let half_rate = self.sine_squared * (large * large_speed + small * small_speed)
                + self.kappa * (large * small_speed + small * large_speed);
            let correction = 0.5 * (distance_squared - self.contact(large, small)) / half_rate;

            let before = time;
            time = within(time + correction, earliest, latest);
            if (time - before).abs() <= LAST_CORRECTION * (time - younger) {
                break;
            }
        }
        time
    }
}
