//! A column of numbers in the shortest digits that read back exactly, letter for letter as zmij has them.
//!
//! zmij's steps wait for each other. Here each step takes many numbers, and the text is not copied.
//!
//! A number is c · 2^q, with a whole c of 53 bits. Divide it by the power of ten at which the gap
//! to its neighbours is from 0.1 to 1. If a whole number then lies within half of that gap, it is the
//! only one, and has the fewest digits. Otherwise the nearest tenth does. A number that is too close
//! to call is left to zmij, as are those whose gaps are uneven.

use multiversion::multiversion;

/// So many numbers are taken at a time.
pub(super) const STRETCH: usize = 32;
/// No number's text is longer than this.
pub(super) const LONGEST: usize = 24;
/// [`Digits::write`] may overwrite this many bytes.
pub(super) const ROOM: usize = 40;

const FRACTION_BITS: u32 = 52;
const BINARY_EXPONENTS: usize = 2048;
/// In units of 2⁻⁶⁴. The tables' errors and the product's come to under 100.
const TOO_CLOSE: u64 = 1 << 16;
const EIGHT_DIGITS: u32 = 10_u32.pow(8);
const ZEROS: u128 = u128::from_le_bytes([b'0'; 16]);

/// For each biased binary exponent, the gap 2^q as `gap` · 2⁻¹²⁸ · 10^`power`.
struct Scales {
    gaps: [u128; BINARY_EXPONENTS],
    powers: [i16; BINARY_EXPONENTS],
}

static SCALES: Scales = Scales::new();

impl Scales {
    /// Each step loses under 2⁻¹²⁴ of a gap, so a thousand of them leave 114 good bits.
    const fn new() -> Self {
        const WHOLE_NUMBERS: usize = 1075;
        let mut gaps = [u128::MAX / 10; BINARY_EXPONENTS];
        let mut powers = [1; BINARY_EXPONENTS];

        let mut k = WHOLE_NUMBERS;
        while k + 1 < BINARY_EXPONENTS {
            let (gap, power) = (gaps[k], powers[k]);
            k += 1;
            (gaps[k], powers[k]) =
                if gap > u128::MAX / 2 { (gap / 5, power + 1) } else { (gap * 2, power) };
        }

        k = WHOLE_NUMBERS;
        while k > 0 {
            let (gap, power) = (gaps[k], powers[k]);
            k -= 1;
            (gaps[k], powers[k]) =
                if gap < u128::MAX / 5 { (gap * 5, power - 1) } else { (gap / 2, power) };
        }
        Self { gaps, powers }
    }
}

/// Seventeen digits, padded with zeros, and the power of ten of the first. The sign is left out.
#[inline(always)]
fn shortest(number: f64) -> Option<(u64, i16)> {
    let fraction = number.to_bits() % (1 << FRACTION_BITS);
    let biased = (number.to_bits() >> FRACTION_BITS) as usize % BINARY_EXPONENTS;
    if fraction == 0 || biased == 0 || biased == BINARY_EXPONENTS - 1 {
        return None;
    }

    // The scaled number has 64 bits on each side of its point.
    let (significand, gap) = (u128::from(fraction | 1 << FRACTION_BITS), SCALES.gaps[biased]);
    let scaled = significand * (gap >> 64) + ((significand * u128::from(gap as u64)) >> 64);
    let (whole, part) = ((scaled >> 64) as u64, scaled as u64);
    let tenths = 10 * u128::from(part) + (1 << 63);

    let down_below = (gap >> 65) as u64;
    let up_above = down_below.wrapping_neg();
    let is_close = |a: u64, b: u64| a.wrapping_sub(b).wrapping_add(TOO_CLOSE) < 2 * TOO_CLOSE;
    if is_close(part, down_below) | is_close(part, up_above) | is_close(tenths as u64, 0) {
        return None;
    }

    // These choices are as good as random, so they must not become branches.
    let last = std::hint::select_unpredictable(part < down_below, 0, (tenths >> 64) as u64);
    let last = std::hint::select_unpredictable(part > up_above, 10, last);
    let (digits, power) = (10 * whole + last, SCALES.powers[biased]);
    Some(if digits < 10_u64.pow(16) { (10 * digits, power + 14) } else { (digits, power + 15) })
}

/// The digits of a stretch of numbers.
pub(super) struct Digits {
    /// Each number's first digit, and that digit's power of ten. A 0 leaves the number to zmij.
    firsts: [u8; STRETCH],
    powers: [i16; STRETCH],
    /// Its other sixteen digits, as letters. A copy may run on into the last place, which is spare.
    rests: [[u8; 16]; STRETCH + 1],
}

impl Digits {
    pub fn new() -> Self {
        Self { firsts: [0; STRETCH], powers: [0; STRETCH], rests: [[0; 16]; STRETCH + 1] }
    }

    /// Takes up to [`STRETCH`] numbers.
    pub fn find(&mut self, numbers: &[f64]) {
        find_digits(numbers, self);
    }

    /// Writes the number that stood at a place, and gives the length of its text. NaN has none.
    #[inline(always)]
    pub fn write(&self, place: usize, number: f64, out: &mut [u8; ROOM]) -> usize {
        if self.firsts[place] == 0 {
            return write_rare(number, out);
        }
        let (first, rest, power) =
            (b'0' + self.firsts[place], &self.rests[place], self.powers[place]);
        let count = 17 - (u128::from_le_bytes(*rest) ^ ZEROS).leading_zeros() as usize / 8;

        let sign = usize::from(number.is_sign_negative());
        out[0] = b'-';
        let out = &mut out[sign..];

        sign + match power {
            0..=15 => {
                let point = power as usize + 1;
                let decimals = &self.rests.as_flattened()[16 * place + point - 1..][..16];
                out[0] = first;
                out[1..17].copy_from_slice(rest);
                out[point] = b'.';
                out[point + 1..][..16].copy_from_slice(decimals);
                count.max(point + 1) + 1
            }
            -5..0 => {
                let start = (1 - power) as usize;
                out[..8].copy_from_slice(b"0.000000");
                out[start] = first;
                out[start + 1..][..16].copy_from_slice(rest);
                start + count
            }
            _ => {
                out[..2].copy_from_slice(&[first, b'.']);
                out[2..18].copy_from_slice(rest);
                let end = count + usize::from(count > 1);
                end + write_exponent(power, &mut out[end..][..5])
            }
        }
    }
}

#[multiversion(targets("x86_64+avx2+bmi2"))]
fn find_digits(numbers: &[f64], found: &mut Digits) {
    let mut all_digits = [0; STRETCH];
    for ((&number, power), digits) in numbers.iter().zip(&mut found.powers).zip(&mut all_digits) {
        (*digits, *power) = shortest(number).unwrap_or((0, 0));
    }

    let mut eights = [[0_u32; 2]; STRETCH];
    for ((&digits, first), eights) in all_digits.iter().zip(&mut found.firsts).zip(&mut eights) {
        let nine = (digits / u64::from(EIGHT_DIGITS)) as u32;
        *first = (nine / EIGHT_DIGITS) as u8;
        *eights = [nine % EIGHT_DIGITS, (digits % u64::from(EIGHT_DIGITS)) as u32];
    }

    let mut fours = [[0_u32; 2]; 2 * STRETCH];
    for (fours, &eight) in fours.iter_mut().zip(eights.as_flattened()) {
        *fours = [eight / 10_000, eight % 10_000];
    }

    let (texts, _) = found.rests.as_flattened_mut().as_chunks_mut::<4>();
    for (text, &four) in texts.iter_mut().zip(fours.as_flattened()) {
        *text = four_letters(four).to_le_bytes();
    }
}

/// Writes a whole number, and gives the length of its text.
#[inline(always)]
pub(super) fn write_count(count: u64, out: &mut [u8; ROOM]) -> usize {
    let Ok(short @ 1..EIGHT_DIGITS) = u32::try_from(count) else {
        return put(itoa::Buffer::new().format(count), out);
    };
    let [high, low] = [short / 10_000, short % 10_000].map(four_letters);
    let letters = u64::from(high) | u64::from(low) << 32;
    let zeros = (letters ^ ZEROS as u64).trailing_zeros() / 8;
    out[..8].copy_from_slice(&(letters >> (8 * zeros)).to_le_bytes());
    8 - zeros as usize
}

/// The first letter is the lowest byte.
///
/// The divisions by 100 and by 10 are products, and the second takes both pairs of digits at once.
#[inline(always)]
fn four_letters(number: u32) -> u32 {
    let hundreds = (number * 5243) >> 19;
    let pairs = hundreds | (number - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000f_000f;
    tens | (pairs - 10 * tens) << 8 | ZEROS as u32
}

#[inline(always)]
fn write_exponent(power: i16, out: &mut [u8]) -> usize {
    out[..2].copy_from_slice(if power < 0 { b"e-" } else { b"e+" });
    let size = power.unsigned_abs();
    let digit = |unit: u16| b'0' + (size / unit % 10) as u8;
    if size < 10 {
        out[2] = digit(1);
        3
    } else if size < 100 {
        out[2..4].copy_from_slice(&[digit(10), digit(1)]);
        4
    } else {
        out[2..5].copy_from_slice(&[digit(100), digit(10), digit(1)]);
        5
    }
}

#[inline(never)]
fn write_rare(number: f64, out: &mut [u8; ROOM]) -> usize {
    if number.is_nan() { 0 } else { put(zmij::Buffer::new().format_finite(number), out) }
}

fn put(text: &str, out: &mut [u8; ROOM]) -> usize {
    out[..text.len()].copy_from_slice(text.as_bytes());
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_xoshiro::Xoshiro256PlusPlus;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};

    fn check(numbers: &[f64]) {
        let (mut digits, mut out) = (Digits::new(), [b'x'; ROOM]);
        for numbers in numbers.chunks(STRETCH) {
            digits.find(numbers);
            for (place, &number) in numbers.iter().enumerate() {
                let len = digits.write(place, number, &mut out);
                let text = std::str::from_utf8(&out[..len]).unwrap();
                assert_eq!(text, zmij::Buffer::new().format_finite(number));
                assert_eq!(text.parse::<f64>().unwrap().to_bits(), number.to_bits());
                assert!(len <= LONGEST);
            }
        }
    }

    #[test]
    fn any_bits_are_spelt_as_by_zmij_and_read_back() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut numbers = Vec::new();
        for biased in 0..BINARY_EXPONENTS as u64 - 1 {
            let edges = [0, 1, 2, u64::MAX - 1, u64::MAX];
            for bits in edges.into_iter().chain((0..200).map(|_| random.next_u64())) {
                let sign_and_fraction = bits & !(0x7ff << FRACTION_BITS);
                numbers.push(f64::from_bits(sign_and_fraction | biased << FRACTION_BITS));
            }
        }
        check(&numbers);

        let left_to_zmij = numbers.iter().filter(|&&number| shortest(number).is_none()).count();
        assert!(left_to_zmij < numbers.len() / 50, "{left_to_zmij}");
    }

    #[test]
    fn counts_are_spelt_as_by_the_standard_library() {
        let about_powers = (1..20).flat_map(|k| 10_u64.pow(k) - 2..10_u64.pow(k) + 2);
        for count in (0..20_000).chain(about_powers).chain([12_345_678, 1 << 32, u64::MAX]) {
            let mut out = [b'x'; ROOM];
            let len = write_count(count, &mut out);
            assert_eq!(&out[..len], count.to_string().as_bytes());
        }
    }

    /// Such numbers, and those beside them, are where the digits end early and ties fall.
    #[test]
    fn short_decimals_and_their_neighbours_are_too() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
        for power in (-40..40).chain([-325, -308, -101, 99, 290]) {
            for count in 1..=17 {
                let mut significands = vec![1, 5, 10_u64.pow(count) - 1];
                significands.extend((0..30).map(|_| random.next_u64() % 10_u64.pow(count)));
                for significand in significands {
                    let number: f64 = format!("{significand}e{power}").parse().unwrap();
                    check(&[number.next_down(), number, number.next_up(), -number]);
                }
            }
        }
    }
}
