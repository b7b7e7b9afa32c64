//! The settings of a block of cases, as one column for each flag.

use super::fault::Outcome;
use super::flag::{Entry, Flag, Setting};
use crate::dialect::Dialect;
use crate::output::record::{Cells, Value};
use crate::quantity::units::SI;
use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

/// The result field that names the flags which a case was given.
pub(crate) const GIVEN_FLAGS: &str = "given_flags";

const BUCKETS: usize = 256;

#[derive(Clone, Debug, PartialEq)]
enum Slot {
    Empty,
    Default(Setting),
    Given(Setting),
}

#[derive(Clone)]
enum Column {
    Same(Slot),
    Numbers(Vec<f64>),
    Each(Vec<Slot>),
}

#[derive(Clone)]
pub(crate) struct Block {
    pub flags: &'static [&'static Flag],
    pub dialect: Dialect,
    len: usize,
    columns: Vec<Column>,
    /// The likely place of the flag in each [`bucket`], which spares every case a search.
    places: [u8; BUCKETS],
    /// The rows whose settings could not be read, in order. They are not computed.
    skipped: Vec<usize>,
}

/// One case of a [`Block`].
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    block: &'a Block,
    row: usize,
}

/// Consecutive cases of a [`Block`].
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    block: &'a Block,
    first: usize,
    len: usize,
}

impl Slot {
    fn setting(&self) -> Option<&Setting> {
        match self {
            Self::Empty => None,
            Self::Default(setting) | Self::Given(setting) => Some(setting),
        }
    }
}

impl Column {
    fn slot(&self, row: usize) -> Cow<'_, Slot> {
        match self {
            Self::Same(slot) => Cow::Borrowed(slot),
            Self::Numbers(numbers) => Cow::Owned(Slot::Given(Setting::Number(numbers[row]))),
            Self::Each(slots) => Cow::Borrowed(&slots[row]),
        }
    }

    fn set(&mut self, row: usize, slot: Slot, len: usize) {
        if let Self::Each(slots) = self {
            slots[row] = slot;
        } else if *self.slot(row) != slot {
            let mut slots: Vec<Slot> = (0..len).map(|row| self.slot(row).into_owned()).collect();
            slots[row] = slot;
            *self = Self::Each(slots);
        }
    }
}

impl Block {
    /// One case, with nothing given.
    pub fn defaults(flags: &'static [&'static Flag], dialect: Dialect) -> Self {
        let (mut columns, mut places) = (Vec::new(), [0; BUCKETS]);
        for (place, flag) in flags.iter().enumerate() {
            places[bucket(flag)] = place as u8;
            let parse = |text| flag.parse(text, SI, Path::new("")).expect("defaults are valid");
            columns.push(Column::Same(flag.default.map(parse).map_or(Slot::Empty, Slot::Default)));
        }
        Self { flags, dialect, len: 1, columns, places, skipped: Vec::new() }
    }

    /// The first case, `len` times.
    pub fn repeated(&self, len: usize) -> Self {
        let columns = self.columns.iter().map(|column| Column::Same(column.slot(0).into_owned()));
        Self { len, columns: columns.collect(), skipped: Vec::new(), ..*self }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn row(&self, row: usize) -> Inputs<'_> {
        Inputs { block: self, row }
    }

    pub fn rows(&self, rows: Range<usize>) -> Rows<'_> {
        Rows { block: self, first: rows.start, len: rows.len() }
    }

    /// Sets the flag at a place in `flags` for every case, and unsets those that it excludes.
    pub fn set_all(&mut self, index: usize, setting: Setting) {
        self.replace(index, Column::Same(Slot::Given(setting)));
    }

    /// Sets a flag to one number for each case, and unsets the flags that it excludes.
    pub fn set_numbers(&mut self, index: usize, numbers: Vec<f64>) {
        self.replace(index, Column::Numbers(numbers));
    }

    /// Sets a flag for one case, and unsets the flags that it excludes there.
    pub fn set(&mut self, row: usize, index: usize, setting: Setting) {
        self.columns[index].set(row, Slot::Given(setting), self.len);
        for rival in rivals(self.flags, index) {
            self.columns[rival].set(row, Slot::Empty, self.len);
        }
    }

    fn replace(&mut self, index: usize, column: Column) {
        self.columns[index] = column;
        for rival in rivals(self.flags, index) {
            self.columns[rival] = Column::Same(Slot::Empty);
        }
    }

    /// Rows must be skipped in order.
    pub fn skip(&mut self, row: usize) {
        self.skipped.push(row);
    }

    pub fn is_skipped(&self, row: usize) -> bool {
        self.next_skipped(row) == row
    }

    /// The first skipped row from this one on, or the block's length.
    pub fn next_skipped(&self, row: usize) -> usize {
        let place = self.skipped.partition_point(|&skipped| skipped < row);
        self.skipped.get(place).copied().unwrap_or(self.len)
    }

    /// The places of the flags that may differ between the cases.
    pub fn varying(&self) -> impl Iterator<Item = usize> {
        (0..self.flags.len()).filter(|&index| !matches!(self.columns[index], Column::Same(_)))
    }

    /// Whether two cases agree in the flags at some places.
    #[inline]
    pub fn agree(&self, [a, b]: [usize; 2], places: &[usize]) -> bool {
        places.iter().all(|&index| self.columns[index].slot(a) == self.columns[index].slot(b))
    }

    /// A flag's column as its result field holds it.
    pub fn echo(&self, index: usize) -> Cells {
        if let Column::Same(_) = self.columns[index] {
            return Cells::Same(self.row(0).echo(index));
        }
        (0..self.len).map(|row| self.row(row).echo(index)).collect()
    }

    /// The flags that each case was given. With them, its results can be read back as a case.
    pub fn given_flags(&self) -> Cells {
        let differs = |(flag, column): (&&Flag, &Column)| {
            let Column::Each(slots) = column else { return false };
            let kind = |slot: &Slot| (matches!(slot, Slot::Given(_)), is_word(slot, flag));
            slots.iter().any(|slot| kind(slot) != kind(&slots[0]))
        };
        if self.flags.iter().zip(&self.columns).any(differs) {
            (0..self.len).map(|row| self.given_in(row)).collect()
        } else {
            Cells::Same(self.given_in(0))
        }
    }

    fn given_in(&self, row: usize) -> Value {
        let mut names = Vec::new();
        for (flag, column) in self.flags.iter().zip(&self.columns) {
            match &*column.slot(row) {
                slot if is_word(slot, flag) => names.push(format!("{}={}", flag.name, flag.word)),
                Slot::Given(_) => names.push(flag.name.into()),
                _ => {}
            }
        }
        names.join(" ").into()
    }
}

/// Flags are statics that lie close together, so few share one.
#[inline(always)]
fn bucket(flag: &Flag) -> usize {
    std::ptr::from_ref(flag).addr() / size_of::<Flag>() % BUCKETS
}

fn is_word(slot: &Slot, flag: &Flag) -> bool {
    !flag.word.is_empty() && matches!(slot, Slot::Given(Setting::Choice(_)))
}

fn rivals(flags: &[&Flag], index: usize) -> impl Iterator<Item = usize> {
    let others = if flags[index].rivals == 0 { 0..0 } else { 0..flags.len() };
    others.filter(move |&other| flags[other].excludes(flags[index]))
}

impl<'a> Rows<'a> {
    pub fn iter(self) -> impl Iterator<Item = Inputs<'a>> {
        (self.first..self.first + self.len).map(|row| self.block.row(row))
    }

    /// The first so many.
    pub fn take(self, len: usize) -> Self {
        Self { len: len.min(self.len), ..self }
    }

    /// Whether any case of the block may have a setting for a flag.
    pub fn may_have(self, flag: &Flag) -> bool {
        !matches!(self.block.row(0).column(flag), None | Some(Column::Same(Slot::Empty)))
    }

    /// Fills a column with what `read` finds in each row, as far as its first fault. `read` must
    /// depend on no other flags than these: if none of them varies, it is called once.
    #[inline(always)]
    pub fn read<T: Clone>(
        self,
        flags: &[&Flag],
        column: &mut Vec<T>,
        read: impl Fn(Inputs) -> Outcome<T>,
    ) -> Outcome<()> {
        column.clear();
        let first = self.block.row(self.first);
        let is_same = |flag: &&Flag| matches!(first.column(flag), None | Some(Column::Same(_)));
        if self.len > 1 && flags.iter().all(is_same) {
            column.resize(self.len, read(first)?);
            return Ok(());
        }

        for inputs in self.iter() {
            column.push(read(inputs)?);
        }
        Ok(())
    }
}

impl<'a> Inputs<'a> {
    /// The setting, given or by default, of the flag at a place in the block's flags.
    pub fn at(self, index: usize) -> Option<Setting> {
        self.block.columns[index].slot(self.row).setting().cloned()
    }

    /// The setting of the flag at a place, as its result field holds it.
    pub fn echo(self, index: usize) -> Value {
        self.at(index).map(|setting| self.block.flags[index].echo(&setting)).into()
    }

    #[inline(always)]
    fn column(self, flag: &Flag) -> Option<&'a Column> {
        let Block { flags, columns, places, .. } = self.block;
        let likely = usize::from(places[bucket(flag)]);
        Some(&columns[if flags[likely].is(flag) { likely } else { flag.place_in(flags)? }])
    }

    /// Any setting but a swept number.
    fn stored(self, flag: &Flag) -> Option<&'a Setting> {
        match self.column(flag)? {
            Column::Same(slot) => slot.setting(),
            Column::Each(slots) => slots[self.row].setting(),
            Column::Numbers(_) => None,
        }
    }

    #[inline]
    pub fn is_given(self, flag: &Flag) -> bool {
        match self.column(flag) {
            None => false,
            Some(Column::Numbers(_)) => true,
            Some(Column::Same(slot)) => matches!(slot, Slot::Given(_)),
            Some(Column::Each(slots)) => matches!(slots[self.row], Slot::Given(_)),
        }
    }

    #[inline(always)]
    pub fn number(self, flag: &Flag) -> Option<f64> {
        let slot = match self.column(flag)? {
            Column::Numbers(numbers) => return Some(numbers[self.row]),
            Column::Same(slot) => slot,
            Column::Each(slots) => &slots[self.row],
        };
        if let Setting::Number(number) = slot.setting()? { Some(*number) } else { None }
    }

    /// A number that has a default, or that the case cannot do without.
    pub fn required(self, flag: &'static Flag) -> Outcome<f64> {
        self.number(flag).ok_or_else(|| flag.refuse("a value is required"))
    }

    pub fn choice(self, flag: &Flag) -> Option<&'static str> {
        if let Setting::Choice(choice) = self.stored(flag)? { Some(choice) } else { None }
    }

    pub fn path(self, flag: &Flag) -> Option<&'a Path> {
        if let Setting::Path(path) = self.stored(flag)? { Some(path) } else { None }
    }

    pub fn entries(self, flag: &Flag) -> &'a [Entry] {
        if let Some(Setting::Entries(entries)) = self.stored(flag) { entries } else { &[] }
    }

    /// Passes a flag's number to a builder's method if the flag was given. Otherwise the library's
    /// own default holds.
    #[inline(always)]
    pub fn apply<T>(self, flag: &Flag, builder: T, set: impl FnOnce(T, f64) -> T) -> T {
        match self.number(flag) {
            Some(number) if flag.default.is_none() || self.is_given(flag) => set(builder, number),
            _ => builder,
        }
    }

    /// A message whose flags are spelt as the user writes them.
    pub fn spell(self, template: &'static str) -> String {
        self.block.dialect.spell(template)
    }

    /// Refuses flags that would have no effect, as the user evidently expects one.
    pub fn forbid(self, flags: &[&'static Flag], reason: &'static str) -> Outcome<()> {
        match flags.iter().find(|flag| self.is_given(flag)) {
            Some(flag) => Err(flag.refuse(self.spell(reason))),
            None => Ok(()),
        }
    }
}
