//! A smooth curve through points, which does not overshoot them.

/// The not-a-knot cubic spline, with Hyman's limit on its slopes where the points are monotone.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spline {
    xs: Vec<f64>,
    ys: Vec<f64>,
    slopes: Vec<f64>,
}

impl Spline {
    /// Two points or more, in ascending order of x.
    pub fn through(points: &[[f64; 2]]) -> Self {
        let (xs, ys): (Vec<f64>, Vec<f64>) = points.iter().map(|&[x, y]| (x, y)).unzip();
        let widths: Vec<f64> = xs.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let chords: Vec<f64> = (0..widths.len()).map(|k| (ys[k + 1] - ys[k]) / widths[k]).collect();

        let mut slopes = spline_slopes(&widths, &chords);
        for (k, slope) in slopes.iter_mut().enumerate() {
            let (left, right) = (chords[k.saturating_sub(1)], chords[k.min(chords.len() - 1)]);
            if left * right > 0.0 {
                let most = 3.0 * left.abs().min(right.abs());
                *slope = (*slope * left.signum()).clamp(0.0, most) * left.signum();
            }
        }
        Self { xs, ys, slopes }
    }

    /// The value and the slope. `None` beyond its ends.
    pub fn at(&self, x: f64) -> Option<[f64; 2]> {
        let (first, last) = (self.xs[0], self.xs[self.xs.len() - 1]);
        if !(first - 1e-9 * first.abs()..=last + 1e-9 * last.abs()).contains(&x) {
            return None;
        }

        let k = self.xs.partition_point(|&knot| knot <= x).clamp(1, self.xs.len() - 1) - 1;
        let (width, step) = (self.xs[k + 1] - self.xs[k], x - self.xs[k]);
        let (start, end) = (self.slopes[k], self.slopes[k + 1]);
        let chord = (self.ys[k + 1] - self.ys[k]) / width;
        let square = (3.0 * chord - 2.0 * start - end) / width;
        let cube = (start + end - 2.0 * chord) / (width * width);
        Some([
            self.ys[k] + step * (start + step * (square + step * cube)),
            start + step * (2.0 * square + 3.0 * step * cube),
        ])
    }
}

fn spline_slopes(widths: &[f64], chords: &[f64]) -> Vec<f64> {
    match (widths, chords) {
        (_, &[chord]) => return vec![chord; 2],
        (&[a, b], &[left, right]) => {
            let bend = (right - left) / (a + b);
            return vec![left - bend * a, left + bend * a, right + bend * b];
        }
        _ => {}
    }

    // Each row is its entries below, on and above the diagonal, and its right-hand side.
    let end_row = |outer: usize, inner: usize| {
        let (a, b) = (widths[outer], widths[inner]);
        let right = ((3.0 * a + 2.0 * b) * b * chords[outer] + a * a * chords[inner]) / (a + b);
        [a + b, b, a + b, right]
    };
    let last = widths.len();
    let mut rows = vec![end_row(0, 1)];
    for k in 1..last {
        let (a, b) = (widths[k - 1], widths[k]);
        rows.push([b, 2.0 * (a + b), a, 3.0 * (b * chords[k - 1] + a * chords[k])]);
    }
    rows.push(end_row(last - 1, last - 2));

    for k in 1..=last {
        let factor = rows[k][0] / rows[k - 1][1];
        rows[k][1] -= factor * rows[k - 1][2];
        rows[k][3] -= factor * rows[k - 1][3];
    }
    let mut slopes = vec![0.0; last + 2];
    for k in (0..=last).rev() {
        slopes[k] = (rows[k][3] - rows[k][2] * slopes[k + 1]) / rows[k][1];
    }
    slopes.truncate(last + 1);
    slopes
}

#[test]
fn a_cubic_is_reproduced_and_a_step_is_not_overshot() {
    let cubic = |x: f64| [1.0 + x * (2.0 + x * (0.5 + 0.1 * x)), 2.0 + x * (1.0 + 0.3 * x)];
    let spline = Spline::through(&[0.0, 0.4, 1.5, 2.0, 3.7].map(|x| [x, cubic(x)[0]]));
    for x in [0.0, 0.1, 1.0, 1.9, 3.0, 3.7] {
        let found = spline.at(x).unwrap();
        assert!((0..2).all(|k| (found[k] - cubic(x)[k]).abs() < 1e-12), "{x}: {found:?}");
    }
    assert_eq!(spline.at(3.8), None);

    let step = Spline::through(&[[0.0, 0.0], [1.0, 0.01], [2.0, 0.02], [3.0, 5.0], [4.0, 5.01]]);
    let values: Vec<f64> = (0..=40).map(|k| step.at(0.1 * f64::from(k)).unwrap()[0]).collect();
    assert!(values.is_sorted());
}
