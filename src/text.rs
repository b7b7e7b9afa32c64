//! Numbers for people, and users' text made safe for markup.

/// The factor and the prefix, from f to G, that suit a number of this size.
pub(crate) fn si_prefix(magnitude: f64) -> (f64, &'static str) {
    const PREFIXES: [&str; 9] = ["f", "p", "n", "µ", "m", "", "k", "M", "G"];
    let thousands = ((magnitude.abs() * (1.0 + 1e-9)).log10() / 3.0).floor();
    let thousands = if (-5.0..=3.0).contains(&thousands) { thousands as i32 } else { 0 };
    (1e3_f64.powi(-thousands), PREFIXES[(thousands + 5) as usize])
}

/// A length in m, shown with a prefix.
pub(crate) fn metres(length: f64, digits: usize) -> String {
    let (factor, prefix) = si_prefix(length);
    format!("{} {prefix}m", significant(length * factor, digits))
}

/// Shows a number to at most `digits` significant digits, without trailing zeros.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// Round numbers that divide a range into about `count` steps.
pub(crate) fn round_steps([low, high]: [f64; 2], count: usize) -> Vec<f64> {
    let rough = (high - low) / count as f64;
    let decade = 10_f64.powf(rough.log10().floor());
    let round = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * decade);
    let step = round.into_iter().find(|step| 1.3 * step >= rough);
    let Some(step) = step.filter(|step| step.is_normal()) else { return vec![low] };
    let first = (low / step - 1e-9).ceil();
    let ticks = (0..=2 * count).map(|k| (first + k as f64) * step);
    ticks.take_while(|&tick| tick <= high + 1e-9 * step).collect()
}

/// Items as a sentence lists them: `a, b and c`.
pub(crate) fn listed(items: impl IntoIterator<Item = impl Into<String>>) -> String {
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// Text without control characters, which XML forbids and terminals obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// Text for XML, SVG or HTML, in an element or an attribute.
pub(crate) fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
