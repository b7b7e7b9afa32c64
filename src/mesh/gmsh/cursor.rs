//! Reads numbers from an MSH file, as text or as binary, and says where it went wrong.

use crate::error::{Error, Result};

/// The most nodes, and the most elements, that a file may declare.
const LARGEST_COUNT: u64 = 100_000_000;

pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    section: &'a str,
    binary: Option<Binary>,
}

#[derive(Clone, Copy)]
struct Binary {
    big_endian: bool,
    /// Whether counts and tags take eight bytes, or four.
    wide: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, section: "", binary: None }
    }

    pub fn is_binary(&self) -> bool {
        self.binary.is_some()
    }

    pub fn start_binary(&mut self, word_size: i64) -> Result<()> {
        if word_size != 4 && word_size != 8 {
            return Err(self.error(&format!("the data size is {word_size}, but must be 4 or 8")));
        }
        self.rest_of_line();
        let big_endian = match self.take()? {
            [1, 0, 0, 0] => false,
            [0, 0, 0, 1] => true,
            _ => {
                return Err(
                    self.error("the binary header is damaged; was the file copied as text?")
                );
            }
        };
        self.binary = Some(Binary { big_endian, wide: word_size == 8 });
        Ok(())
    }

    #[cold]
    pub fn error(&self, problem: &str) -> Error {
        let place = match self.binary {
            Some(_) => format!("byte {}", self.at),
            None => {
                format!("line {}", 1 + memchr::memchr_iter(b'\n', &self.bytes[..self.at]).count())
            }
        };
        Error::Mesh(format!("{place}, in ${}: {problem}", self.section))
    }

    #[cold]
    fn cut_off(&self) -> Error {
        Error::Mesh(format!(
            "the file ends inside ${}: it is cut off; save or copy it again",
            self.section
        ))
    }

    #[cold]
    fn unexpected(&self, wanted: &str) -> Error {
        if self.section_end().is_none() {
            return self.cut_off();
        }
        let word = self.bytes[self.at..].split(u8::is_ascii_whitespace).next().unwrap_or_default();
        let found = String::from_utf8_lossy(&word[..word.len().min(24)]);
        self.error(&format!("expected {wanted}, found {found:?}"))
    }

    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let rest = &self.bytes[self.at..];
        let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let ending =
            if rest[length..].starts_with(b"\r\n") { 2 } else { usize::from(length < rest.len()) };
        self.at += length + ending;
        &rest[..length]
    }

    /// Moves past the next `$Name` line. Gmsh ignores anything between sections, and so do we.
    pub fn next_section(&mut self) -> Option<&'a str> {
        while self.at < self.bytes.len() {
            let name = self.rest_of_line().trim_ascii().strip_prefix(b"$");
            if let Some(name) = name.and_then(|name| str::from_utf8(name).ok()) {
                let plausible = name.len() < 64 && !name.contains(char::is_control);
                if plausible && !name.starts_with("End") {
                    self.section = name;
                    return Some(name);
                }
            }
        }
        None
    }

    fn section_end(&self) -> Option<usize> {
        let marker = format!("$End{}", self.section);
        memchr::memmem::find(&self.bytes[self.at..], marker.as_bytes())
            .map(|offset| self.at + offset)
    }

    pub fn skip_to_section_end(&mut self) -> Result<()> {
        self.at = self.section_end().ok_or_else(|| self.cut_off())?;
        Ok(())
    }

    pub fn end_section(&mut self) -> Result<()> {
        self.skip_blanks();
        let marker = format!("$End{}", self.section);
        if !self.bytes[self.at..].starts_with(marker.as_bytes()) {
            return Err(self.unexpected(&format!("{marker} after the declared entries")));
        }
        self.rest_of_line();
        Ok(())
    }

    /// Refuses a count that the limit or the rest of the file rules out.
    pub fn check_count(&self, count: u64, what: &str) -> Result<usize> {
        if count > LARGEST_COUNT {
            return Err(self.error(&format!(
                "it declares {count} {what}, more than the limit of {LARGEST_COUNT}"
            )));
        }
        // No entry takes fewer than four bytes.
        if count > (self.bytes.len() - self.at) as u64 / 4 {
            let too_many = format!("it declares {count} {what}, more than the file holds");
            return Err(self
                .section_end()
                .map_or_else(|| self.cut_off(), |_| self.error(&too_many)));
        }
        Ok(count as usize)
    }

    pub fn count(&mut self, what: &str) -> Result<usize> {
        let count = self.size()?;
        self.check_count(count, what)
    }

    /// MSH 2 writes a section's count as a line of text even in a binary file.
    pub fn count_line(&mut self, what: &str) -> Result<usize> {
        let count = self.text_unsigned()?;
        if self.is_binary() {
            self.rest_of_line();
        }
        self.check_count(count, what)
    }

    #[inline]
    fn skip_blanks(&mut self) {
        while self.bytes.get(self.at).is_some_and(u8::is_ascii_whitespace) {
            self.at += 1;
        }
    }

    /// Moves past a word of `length` bytes, if white space follows it.
    #[inline]
    fn accept(&mut self, length: usize) -> bool {
        let whole =
            length > 0 && self.bytes.get(self.at + length).is_some_and(u8::is_ascii_whitespace);
        self.at += if whole { length } else { 0 };
        whole
    }

    /// Most of a mesh file is short whole numbers, which are read eight bytes at a time.
    #[inline(always)]
    fn text_unsigned(&mut self) -> Result<u64> {
        self.skip_blanks();
        match self.bytes[self.at..].first_chunk().and_then(leading_digits) {
            Some((value, length)) if self.accept(length) => Ok(value),
            _ => self.any_unsigned(),
        }
    }

    fn any_unsigned(&mut self) -> Result<u64> {
        let digits = self.bytes[self.at..].iter().take_while(|byte| byte.is_ascii_digit());
        let (mut value, mut length) = (0_u64, 0);
        for digit in digits.map(|digit| u64::from(digit - b'0')) {
            // Eighteen digits cannot overflow.
            value = if length < 18 {
                10 * value + digit
            } else {
                value.saturating_mul(10).saturating_add(digit)
            };
            length += 1;
        }
        if self.accept(length) { Ok(value) } else { Err(self.unexpected("a whole number")) }
    }

    #[inline]
    pub fn text_integer(&mut self) -> Result<i64> {
        self.skip_blanks();
        let negative = self.bytes.get(self.at) == Some(&b'-');
        self.at += usize::from(negative);
        let magnitude = self.text_unsigned()?.min(i64::MAX as u64) as i64;
        Ok(if negative { -magnitude } else { magnitude })
    }

    /// The next bytes, least significant first.
    #[inline]
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut word: [u8; N] =
            *self.bytes[self.at..].first_chunk().ok_or_else(|| self.cut_off())?;
        self.at += N;
        if self.binary.is_some_and(|binary| binary.big_endian) {
            word.reverse();
        }
        Ok(word)
    }

    /// What the format calls an `int`.
    #[inline]
    pub fn int(&mut self) -> Result<i64> {
        match self.binary {
            Some(_) => Ok(i32::from_le_bytes(self.take()?).into()),
            None => self.text_integer(),
        }
    }

    /// What the format calls a `size_t`.
    #[inline(always)]
    pub fn size(&mut self) -> Result<u64> {
        match self.binary {
            Some(Binary { wide: true, .. }) => Ok(u64::from_le_bytes(self.take()?)),
            Some(_) => Ok(u32::from_le_bytes(self.take()?).into()),
            None => self.text_unsigned(),
        }
    }

    #[inline]
    pub fn real(&mut self) -> Result<f64> {
        if self.is_binary() {
            return Ok(f64::from_le_bytes(self.take()?));
        }
        self.skip_blanks();
        match fast_float2::parse_partial(&self.bytes[self.at..]) {
            Ok((value, length)) if self.accept(length) => Ok(value),
            _ => Err(self.unexpected("a number")),
        }
    }

    pub fn skip_reals(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.real().map(drop))
    }

    /// A count followed by that many `int`s.
    pub fn int_list(&mut self, what: &str) -> Result<Vec<i64>> {
        (0..self.count(what)?).map(|_| self.int()).collect()
    }
}

/// The value and the count of the digits that some bytes start with, if they start with any.
#[inline(always)]
fn leading_digits(bytes: &[u8; 8]) -> Option<(u64, usize)> {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(*bytes) ^ (EACH_BYTE * u64::from(b'0'));
    let above_nine = (digits | digits.wrapping_add(EACH_BYTE * 6)) & (EACH_BYTE * 0xF0);
    let length = above_nine.trailing_zeros() / 8;

    // With zeros in front there are eight digits, which are joined in pairs, fours and eights.
    let mut value = digits.checked_shl(64 - 8 * length)?;
    value = (value * 10 + (value >> 8)) & 0x00FF_00FF_00FF_00FF;
    value = (value * 100 + (value >> 16)) & 0x0000_FFFF_0000_FFFF;
    value = (value * 10_000 + (value >> 32)) & 0xFFFF_FFFF;
    Some((value, length as usize))
}

#[test]
fn whole_numbers_of_every_length_end_at_a_blank_and_at_no_other_byte() {
    for digits in (1..=19).flat_map(|n| [&"9081726354908172635"[..n], &"9999999999999999999"[..n]])
    {
        for next in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
            let text = [digits.as_bytes(), &[next], b"12 34 56"].concat();
            let expected = next.is_ascii_whitespace().then(|| digits.parse().unwrap());
            assert_eq!(Cursor::new(&text).size().ok(), expected, "{digits} before {next}");
        }
    }
}
