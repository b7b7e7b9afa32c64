//! Records as CSV, TSV, JSON or a table. Each row is written on its own, so a run can stream and resume.

use super::layout::{Column, Layout};
use super::record::Records;
use super::{csv, json, table, toml};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
    Tsv,
    /// A fluid file, which only one case of `fluid` writes, and only by the output's extension.
    Toml,
}

impl Format {
    pub const NAMES: [&str; 4] = ["table", "csv", "json", "tsv"];

    pub fn named(name: &str) -> Option<Self> {
        let place = Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name))?;
        Some([Self::Table, Self::Csv, Self::Json, Self::Tsv][place])
    }

    pub fn name(self) -> &'static str {
        Self::NAMES.get(self as usize).unwrap_or(&"toml")
    }

    pub fn separator(self) -> u8 {
        if self == Self::Tsv { b'\t' } else { b',' }
    }

    /// The columns or keys that it writes.
    pub fn columns(self, layout: &Layout) -> Vec<&Column> {
        match self {
            Self::Table => table::columns(layout),
            Self::Csv | Self::Tsv => layout.columns.iter().collect(),
            Self::Json | Self::Toml => layout.keys.iter().collect(),
        }
    }

    /// What stands before the rows. `first` starts with the first of them, if there is any.
    pub fn opening(self, layout: &Layout, first: Option<&Records>, out: &mut Vec<u8>) {
        match self {
            Self::Table => out.extend(table::opening(layout, first).bytes()),
            Self::Csv | Self::Tsv => csv::header(&layout.columns, self.separator(), out),
            Self::Json => out.push(b'['),
            Self::Toml => out.extend(b"# Constant properties, for dropwise's --fluid.\n"),
        }
    }

    /// `are_first` says whether no row stands before these.
    pub fn rows(self, layout: &Layout, records: &Records, are_first: bool, out: &mut Vec<u8>) {
        match self {
            Self::Table => out.extend(table::rows(layout, records).bytes()),
            Self::Csv | Self::Tsv => csv::rows(&layout.columns, records, self.separator(), out),
            Self::Json => json::rows(&layout.keys, records, are_first, out),
            Self::Toml => out.extend(toml::case(&layout.keys, records).bytes()),
        }
    }

    pub fn closing(self) -> &'static [u8] {
        if self == Self::Json { b"\n]\n" } else { b"" }
    }
}
