//! Words in a drawing, with subscripts where they are ours, and as they stand where they are a user's.

use crate::text::{escaped, printable};

/// A user's text of more letters than this loses its middle.
const MOST_LETTERS: usize = 160;
/// The size of a subscript or a superscript beside that of the text.
const SMALL: f64 = 0.78;

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Line,
    Below,
    Above,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Label {
    letters: Vec<(char, Level)>,
}

/// Our own text, in which `_` lowers the word after it, and `^` raises the number after it.
impl From<&str> for Label {
    fn from(text: &str) -> Self {
        let (mut letters, mut level) = (Vec::new(), Level::Line);
        for letter in printable(text).chars() {
            match letter {
                '_' => level = Level::Below,
                '^' => level = Level::Above,
                _ => {
                    if !letter.is_alphanumeric() && letter != '−' {
                        level = Level::Line;
                    }
                    letters.push((letter, level));
                }
            }
        }
        Self { letters }
    }
}

impl Level {
    /// Downwards, in font sizes.
    fn shift(self) -> f64 {
        match self {
            Self::Line => 0.0,
            Self::Below => 0.25,
            Self::Above => -0.4,
        }
    }
}

impl Label {
    pub fn literal(text: &str) -> Self {
        let mut letters: Vec<_> =
            printable(text).chars().map(|letter| (letter, Level::Line)).collect();
        if letters.len() > MOST_LETTERS {
            let middle = MOST_LETTERS / 2..letters.len() - MOST_LETTERS / 2;
            letters.splice(middle, [('…', Level::Line)]);
        }
        Self { letters }
    }

    #[must_use]
    #[cfg(feature = "cli")]
    pub fn and(mut self, more: impl Into<Self>) -> Self {
        self.letters.extend(more.into().letters);
        self
    }

    #[cfg(feature = "cli")]
    pub fn listed(items: Vec<Self>) -> Self {
        items.into_iter().reduce(|list, item| list.and(", ").and(item)).unwrap_or_default()
    }

    #[cfg(feature = "cli")]
    pub fn starts_with(&self, text: &str) -> bool {
        self.letters.iter().map(|letter| letter.0).take(text.chars().count()).eq(text.chars())
    }

    pub fn is_empty(&self) -> bool {
        self.letters.is_empty()
    }

    /// The viewer chooses the font, so this errs on the wide side.
    pub fn width(&self, size: f64) -> f64 {
        self.letters.iter().map(|&letter| size * width_of(letter)).sum()
    }

    /// Broken at spaces, or within a word that is too long.
    pub fn lines(&self, size: f64, room: f64) -> Vec<Self> {
        let (mut lines, mut line) = (Vec::new(), Self::default());
        for &letter in &self.letters {
            if letter.0 != ' ' && line.width(size) + size * width_of(letter) > room {
                let space = line.letters.iter().rposition(|letter| letter.0 == ' ');
                let rest = line.letters.split_off(space.map_or(line.letters.len(), |at| at + 1));
                lines.push(std::mem::replace(&mut line, Self { letters: rest }));
            }
            line.letters.push(letter);
        }

        lines.push(line);
        lines.retain(|line| !line.is_empty());
        lines
    }

    /// An SVG element. `attributes` place it.
    pub fn svg(&self, size: f64, attributes: &str) -> String {
        let mut svg = format!("<text {attributes} font-size=\"{size}\">");
        let mut shift = 0.0;
        for run in self.letters.chunk_by(|a, b| a.1 == b.1) {
            let text = escaped(&run.iter().map(|letter| letter.0).collect::<String>());
            // Not every viewer knows `baseline-shift`.
            let step = size * run[0].1.shift() - shift;
            shift += step;
            svg += &match run[0].1 {
                Level::Line if step == 0.0 => text,
                Level::Line => format!("<tspan dy=\"{step:.1}\">{text}</tspan>"),
                _ => {
                    format!(
                        "<tspan dy=\"{step:.1}\" font-size=\"{:.1}\">{text}</tspan>",
                        SMALL * size
                    )
                }
            };
        }
        svg + "</text>\n"
    }
}

/// A letter's width, in font sizes.
fn width_of((letter, level): (char, Level)) -> f64 {
    let width = match letter {
        ' ' | '\u{a0}' | '.' | ',' | ':' | ';' | '\'' | '/' | 'i' | 'j' | 'l' | 'I' => 0.32,
        '(' | ')' | '-' | 'f' | 'r' | 't' | '²' | '³' => 0.4,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' | '\u{2e80}'.. => 1.0,
        '−' | '×' | '=' | '<' | '>' | '+' | '&' => 0.84,
        _ if letter.is_uppercase() => 0.74,
        _ => 0.63,
    };
    if level == Level::Line { width } else { SMALL * width }
}

/// A whole SVG file on white.
pub(super) fn page([width, height]: [f64; 2], body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" \
         font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\" xml:space=\"preserve\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}
