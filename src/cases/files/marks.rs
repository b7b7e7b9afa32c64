//! Reads the number in a cell whichever decimal mark its file uses, or says why it is ambiguous.

use std::borrow::Cow;

/// What is known of a file's decimal mark.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::cases) struct Marks {
    /// Whether some cell can be read only with a decimal point, and whether only with a comma.
    pub point_seen: bool,
    pub comma_seen: bool,
    /// Semicolons between cells suggest decimal commas; anything else suggests points.
    pub semicolons: bool,
}

/// A cell without the spaces and apostrophes that group digits, and with a plain minus sign.
fn plain(cell: &str) -> Cow<'_, str> {
    if cell.is_ascii() && !cell.contains([' ', '\'']) {
        return cell.into();
    }
    let letters: Vec<char> =
        cell.chars().map(|c| if matches!(c, '−' | '–') { '-' } else { c }).collect();
    let digit_at = |index: usize| letters.get(index).is_some_and(char::is_ascii_digit);
    let groups = |at: usize| {
        let separator = letters[at].is_whitespace() || matches!(letters[at], '\'' | '’');
        separator
            && at > 0
            && digit_at(at - 1)
            && (1..=3).all(|k| digit_at(at + k))
            && !digit_at(at + 4)
    };
    (0..letters.len()).filter(|&at| !groups(at)).map(|at| letters[at]).collect()
}

/// Splits off the sign, the digits and the marks at the start.
fn split_digits(cell: &str) -> (&str, &str) {
    let sign = usize::from(cell.starts_with(['+', '-']));
    let end = cell[sign..].find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',');
    cell.split_at(end.map_or(cell.len(), |at| sign + at))
}

/// The whole part and the fraction, if the number is well formed with these two marks.
fn reading(digits: &str, decimal: char, grouping: char) -> Option<[&str; 2]> {
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let mut groups = whole.trim_start_matches(['+', '-']).split(grouping);
    let first = groups.next().unwrap_or_default();
    let well_grouped = !whole.contains(grouping)
        || (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && groups.all(|group| group.len() == 3);
    (well_grouped && !fraction.contains(['.', ','])).then_some([whole, fraction])
}

/// The cell read with a decimal point, and read with a decimal comma.
fn readings<'a>(digits: &'a str, rest: &str) -> [Option<[&'a str; 2]>; 2] {
    // Nobody groups the digits in front of an exponent.
    let has_exponent = rest.starts_with(['e', 'E']);
    [('.', ','), (',', '.')].map(|(decimal, grouping)| {
        reading(digits, decimal, grouping).filter(|_| !has_exponent || !digits.contains(grouping))
    })
}

impl Marks {
    pub fn observe(&mut self, cell: &str) {
        if cell.contains(',') || !self.point_seen && cell.contains('.') {
            let cell = plain(cell);
            let (digits, rest) = split_digits(&cell);
            let [by_point, by_comma] = readings(digits, rest).map(|reading| reading.is_some());
            self.point_seen |= by_point && !by_comma;
            self.comma_seen |= by_comma && !by_point;
        }
    }

    /// The cell with a decimal point and no grouping.
    pub fn normalise<'a>(&self, cell: &'a str) -> Result<Cow<'a, str>, String> {
        let text = plain(cell);
        let (digits, rest) = split_digits(&text);
        let points_expected = !self.comma_seen && (self.point_seen || !self.semicolons);
        if !digits.contains(',') && (points_expected || !digits.contains('.')) {
            return Ok(text);
        }
        let commas_expected = !self.point_seen && (self.comma_seen || self.semicolons);
        let joined =
            |[whole, fraction]: [&str; 2]| format!("{}.{fraction}", whole.replace(['.', ','], ""));
        match readings(digits, rest).map(|reading| reading.map(joined)) {
            [Some(number), None] | [None, Some(number)] => Ok(format!("{number}{rest}").into()),
            [_, Some(number)] if commas_expected && digits.contains(',') => {
                Ok(format!("{number}{rest}").into())
            }
            [Some(by_point), Some(by_comma)] => Err(format!(
                "`{cell}` is ambiguous: it could be {} or {}; write it without a thousands separator, or with another number of decimals",
                by_point.trim_end_matches('.'),
                by_comma.trim_end_matches('.')
            )),
            [None, None] => {
                Err(format!("`{cell}` is not one number; a row of a table is one case"))
            }
        }
    }
}
