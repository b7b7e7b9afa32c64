//! Arrays of settings, which broadcast against each other as NumPy's do.
//!
//! The cases of a table or a study are one more array, of one dimension. They vary slowest in the
//! plan, although broadcasting makes them the last axis.
#![cfg_attr(not(feature = "python"), allow(dead_code))]

use crate::commands::Block;
use crate::commands::flag::Setting;
use crate::{Error, Result};
use std::ops::Range;

pub(crate) struct Array {
    /// The flag's place among the command's.
    pub index: usize,
    pub shape: Vec<usize>,
    /// The elements, one row after another.
    pub elements: Elements,
}

pub(crate) enum Elements {
    Numbers(Vec<f64>),
    /// The distinct ones, and which of them each element is. `None` leaves the flag out.
    Coded(Vec<Option<std::result::Result<Setting, String>>>, Vec<u32>),
}

#[derive(Default)]
pub(crate) struct Broadcast {
    pub arrays: Vec<Array>,
    /// The shape of the results.
    pub shape: Vec<usize>,
    /// How many cases the table or the study has, or 1.
    listed: u64,
}

impl Broadcast {
    /// `listed` is the number of cases of a table or a study.
    pub fn new(arrays: Vec<Array>, listed: Option<u64>, base: &Block) -> Result<Self> {
        let mut shape = Vec::from_iter(listed.map(|count| count as usize));
        for array in &arrays {
            let (ones, earlier) = (array.shape.len().saturating_sub(shape.len()), shape.clone());
            shape.splice(..0, std::iter::repeat_n(1, ones));
            for (length, &given) in shape.iter_mut().rev().zip(array.shape.iter().rev()) {
                if *length == 1 {
                    *length = given;
                } else if given != 1 && given != *length {
                    return Err(Error::Input(format!(
                        "{} has the shape {:?}, which does not broadcast with {earlier:?}, that of the inputs before it",
                        base.flags[array.index].spelling(base.dialect),
                        array.shape
                    )));
                }
            }
        }
        Ok(Self { arrays, shape, listed: listed.unwrap_or(1) })
    }

    /// How many cases each listed one becomes.
    pub fn repeats(&self) -> f64 {
        self.shape.iter().map(|&length| length as f64).product::<f64>() / self.listed.max(1) as f64
    }

    /// A case's place in the results, by rows.
    pub fn place_of(&self, case: u64) -> usize {
        let repeats = self.repeats() as u64;
        (case % repeats * self.listed + case / repeats) as usize
    }

    fn element_of(&self, array: &Array, mut place: usize) -> usize {
        if array.shape == self.shape {
            return place;
        }
        let (mut element, mut stride) = (0, 1);
        for (&length, &given) in self.shape.iter().rev().zip(array.shape.iter().rev()) {
            element += if given > 1 { stride * (place % length) } else { 0 };
            (place, stride) = (place / length, stride * given);
        }
        element
    }

    /// Gives a block its cases' elements. Returns the rows with a bad one, each with the reason.
    pub fn apply(&self, cases: Range<u64>, block: &mut Block) -> Vec<(usize, String)> {
        let mut bad = Vec::new();
        for array in &self.arrays {
            let (flag, dialect) = (block.flags[array.index], block.dialect);
            let elements = cases.clone().map(|case| self.element_of(array, self.place_of(case)));
            let mut refuse = |row, reason: &str| bad.push((row, flag.prefixed(dialect, reason)));

            match &array.elements {
                Elements::Numbers(all) => {
                    let numbers: Vec<f64> = elements.map(|element| all[element]).collect();
                    for (row, &number) in numbers.iter().enumerate() {
                        if let Err(reason) = flag.check(number) {
                            refuse(row, &reason);
                        }
                    }
                    block.set_numbers(array.index, numbers);
                }
                Elements::Coded(distinct, codes) => {
                    for (row, element) in elements.enumerate() {
                        match &distinct[codes[element] as usize] {
                            Some(Ok(setting)) => block.set(row, array.index, setting.clone()),
                            Some(Err(reason)) => refuse(row, reason),
                            None => {}
                        }
                    }
                }
            }
        }
        bad
    }
}

impl Array {
    /// The array's distinct settings, unless it holds plain numbers.
    pub fn settings(&self) -> impl Iterator<Item = &Setting> {
        let distinct = match &self.elements {
            Elements::Coded(distinct, _) => distinct.as_slice(),
            Elements::Numbers(_) => &[],
        };
        distinct.iter().flatten().flatten()
    }
}
