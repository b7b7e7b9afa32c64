//! One table, written in many layouts and units. It gives the clean result, or says why it does not.

use crate::Folder;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// Radius in m, angle in degrees, ΔT in K and pressure in Pa. The last angle is left to its default.
const ROWS: [[f64; 4]; 3] =
    [[1e-5, 120.0, 5.0, 5e4], [2.5e-5, 60.0, 2.5, 1.2e4], [4e-6, f64::NAN, 8.0, 8e4]];

/// A unit as it is written, with its size in SI units or degrees. One that must not be read has none.
type Unit = (&'static str, Option<f64>);

#[rustfmt::skip]
const COLUMNS: [(&[&str], &[Unit]); 4] = [
    (&["radius", "Radius", "R", "Mean radius", "DropRadius"], &[
        ("m", Some(1.0)), ("um", Some(1e-6)), ("µm", Some(1e-6)), ("mm", Some(1e-3)), ("micrometres", Some(1e-6)),
        ("×10⁻⁶ m", Some(1e-6)), ("10^-3 mm", Some(1e-6)), ("nm", Some(1e-9)), ("px", None),
    ]),
    (&["angle", "Contact angle", "ContactAngle", "theta"], &[
        ("deg", Some(1.0)), ("°", Some(1.0)), ("degrees", Some(1.0)), ("radians", Some(180.0 / PI)), ("mrad", Some(0.18 / PI)), ("gon", None),
    ]),
    (&["delta_t", "ΔT", "Subcooling", "WallSubcooling"], &[
        ("K", Some(1.0)), ("°C", Some(1.0)), ("mK", Some(1e-3)), ("degF", Some(5.0 / 9.0)), ("kelvin", Some(1.0)), ("mV", None),
    ]),
    (&["pressure", "P", "Vapour pressure"], &[
        ("Pa", Some(1.0)), ("kPa", Some(1e3)), ("bara", Some(1e5)), ("N/mm2", Some(1e6)), ("kN m-2", Some(1e3)),
        ("mTorr", Some(101.325 / 760.0)), ("lbf/in^2", Some(6894.757293168)), ("kPag", None), ("kW", None),
    ]),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum UnitPlace {
    SquareBrackets,
    RoundBrackets,
    Row,
    RowUnderMoreNames,
    Cells,
}

#[derive(Clone, Debug)]
struct Layout {
    /// Each column's place in [`ROWS`], with its name and its unit.
    columns: Vec<(usize, &'static str, Unit)>,
    unit_place: UnitPlace,
    /// A space stands for aligned columns.
    separator: char,
    has_title: bool,
    has_row_names: bool,
    is_right_aligned: bool,
}

fn layouts() -> impl Strategy<Value = Layout> {
    use UnitPlace::*;
    let column = |place: usize| (Just(place), select(COLUMNS[place].0), select(COLUMNS[place].1));
    let columns = (0..4).map(column).collect::<Vec<_>>().prop_shuffle();
    let unit_places = select(&[SquareBrackets, RoundBrackets, Row, RowUnderMoreNames, Cells][..]);
    (columns, unit_places, select(&[',', ';', '\t', '|', ' '][..]), any::<[bool; 3]>()).prop_map(
        |(columns, unit_place, separator, [has_title, has_row_names, is_right_aligned])| Layout {
            columns,
            unit_place,
            separator,
            has_title,
            has_row_names,
            is_right_aligned,
        },
    )
}

impl Layout {
    fn cells(&self) -> Vec<Vec<String>> {
        let each = |cell: &dyn Fn(usize, &str, Unit) -> String| {
            self.columns
                .iter()
                .map(|&(place, name, unit)| cell(place, name, unit))
                .collect::<Vec<_>>()
        };
        let mut rows = vec![each(&|_, name, (unit, _)| match self.unit_place {
            UnitPlace::SquareBrackets => format!("{name} [{unit}]"),
            UnitPlace::RoundBrackets => format!("{name} ({unit})"),
            _ => name.into(),
        })];
        if self.unit_place == UnitPlace::RowUnderMoreNames {
            rows.push(each(&|place, _, _| COLUMNS[place].0[0].to_uppercase()));
        }
        if matches!(self.unit_place, UnitPlace::Row | UnitPlace::RowUnderMoreNames) {
            rows.push(each(&|_, _, (unit, _)| format!("({unit})")));
        }
        let header_rows = rows.len();

        for values in ROWS {
            rows.push(each(&|place, _, (unit, size)| {
                let number = format!("{:.11e}", values[place] / size.unwrap_or(1.0));
                let number = if self.separator == ';' { number.replace('.', ",") } else { number };
                let unit = if unit.starts_with('1') { format!("×{unit}") } else { unit.into() };
                match self.unit_place {
                    _ if values[place].is_nan() => String::new(),
                    UnitPlace::Cells if self.separator == ' ' => {
                        format!("{number}{}", unit.replace(' ', "·"))
                    }
                    UnitPlace::Cells => format!("{number} {unit}"),
                    _ => number,
                }
            }));
        }
        for (place, row) in rows.iter_mut().enumerate().filter(|_| self.has_row_names) {
            row.insert(
                0,
                place
                    .checked_sub(header_rows)
                    .map_or(String::new(), |number| (number + 1).to_string()),
            );
        }
        rows
    }

    fn text(&self) -> String {
        let mut text = String::from(if self.has_title { "Condensation rig 2\n\n" } else { "" });
        for row in self.cells() {
            let padded = |cell: &String| {
                if self.is_right_aligned { format!("{cell:>32}") } else { format!("{cell:<32}") }
            };
            text += &match self.separator {
                ' ' => row.iter().map(padded).collect(),
                separator => row.join(&separator.to_string()),
            };
            text.push('\n');
        }
        text
    }

    fn is_clean(&self) -> bool {
        self.columns.iter().all(|(_, _, (_, size))| size.is_some())
    }
}

static CLEAN: LazyLock<[f64; 3]> = LazyLock::new(|| {
    ROWS.map(|[radius, angle, delta_t, pressure]| {
        let angle = if angle.is_nan() { 90.0 } else { angle };
        let case = crate::one(&format!(
            "drop --radius {radius} --angle {angle} --delta-t {delta_t} --pressure {pressure}"
        ));
        case["q_W"].as_f64().unwrap()
    })
});

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(23), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_layout_gives_the_clean_result_or_names_the_cause(layout in layouts()) {
        let text = layout.text();
        let run = Folder::new().write("a.txt", &text).run("drop --cases a.txt --format json");

        if layout.is_clean() {
            prop_assert_eq!(run.status, Some(0), "{}{}", text, run.stderr);
            let rates: Vec<f64> = run.cases().iter().map(|case| case["q_W"].as_f64().unwrap()).collect();
            prop_assert!(rates.len() == 3 && rates.iter().zip(*CLEAN).all(|(rate, clean)| (rate / clean - 1.0).abs() < 1e-8), "{}{}", text, run.stderr);
            prop_assert!(run.stderr.lines().all(|line| line.starts_with("note: ") || line.contains("flow")), "{}{}", text, run.stderr);
        } else {
            let mut said = run.stderr.lines().filter(|line| !line.starts_with("note: "));
            let names_cause = |line: &str| layout.columns.iter().any(|&(_, _, (unit, size))| size.is_none() && line.contains(&format!("`{unit}`")));
            prop_assert!(said.any(names_cause), "{}{}", text, run.stderr);
        }
    }
}
