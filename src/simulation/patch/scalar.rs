//! Arithmetic for the inner loops, without the care for NaN that the standard library takes.

#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn within(value: f64, least: f64, most: f64) -> f64 {
    greater(lesser(value, most), least)
}

/// (1 + x)^⅓ to rounding for x from 0 to 1, by Halley's method. It is quicker than `cbrt`.
#[inline(always)]
pub fn cube_root_of_one_plus(x: f64) -> f64 {
    let improve = |root: f64| {
        let cube = root * root * root;
        root * (cube + 2.0 * (1.0 + x)) / (2.0 * cube + 1.0 + x)
    };

    // This is the Taylor series with its last terms fitted to the whole range, within 10⁻⁵.
    let square = x * x;
    let low = 1.0 + x * (1.0 / 3.0) - square * (0.110_501 - x * 0.056_777);
    improve(low - square * square * (0.025_949 - x * 0.006_266))
}
