//! A table's own columns, plotted beside results.

use crate::Folder;
use crate::figures::{markers, paths, texts};

const WALLS: [f64; 3] = [360.0, 365.0, 370.0];

/// Plots a result beside a column that holds the same values in another unit. `header` may have a row
/// of units, and `plotted` has the field and the column.
fn plot(
    command: &str,
    header: &str,
    plotted: [&str; 2],
    convert: fn(f64) -> f64,
) -> (String, String) {
    let folder = Folder::new();
    let field = plotted.into_iter().find(|name| !header.contains(name)).unwrap();
    let mut table = format!("t_wall,{header}\n");
    for t_wall in WALLS {
        let value = folder.cases(&format!("{command} --t-wall {t_wall}"))[0][field].as_f64();
        table += &format!("{t_wall},{:e}\n", convert(value.unwrap()));
    }

    let flags = format!("--cases rig.csv --plot q.svg --plot-y '{}'", plotted.join(","));
    let run = folder.write("rig.csv", table).succeed(&format!("{command} {flags}"));
    (folder.read("q.svg"), run.stderr)
}

/// Whether the second curve's markers lie on the first's.
fn coincide(svg: &str) -> bool {
    let curves: Vec<_> = paths(svg, "points").iter().map(|path| markers(path)).collect();
    let curves: Vec<_> = curves.into_iter().filter(|curve| curve.len() == WALLS.len()).collect();
    assert_eq!(curves.len(), 2);
    curves[0].iter().zip(&curves[1]).all(|(a, b)| (a[1] - b[1]).abs() < 0.02)
}

#[test]
fn a_column_is_converted_from_the_unit_in_its_header() {
    type Case = (&'static str, &'static str, &'static str, fn(f64) -> f64);
    let cases: [Case; 13] = [
        ("film plate", "h_W_m2K", "measured [kW/m2K]", |h| h / 1e3),
        ("film plate", "h_W_m2K", "measured (run 2) (kW/(m² K))", |h| h / 1e3),
        ("film plate", "h_W_m2K", "measured kW/(m2 K)", |h| h / 1e3),
        ("film plate", "h_W_m2K", "measured [Btu/h ft2 F]", |h| h / 5.678263),
        ("film plate", "h_W_m2K", "measured_W_cm2_K", |h| h / 1e4),
        ("film plate", "condensate_kg_s", "collected (g/s)", |rate| rate * 1e3),
        ("film plate", "thickness_m", "seen in µm", |length| length * 1e6),
        ("film plate", "delta_t_K", "reading [°F]", |difference| difference * 1.8),
        ("film plate", "t_sat_K", "reading [°C]", |kelvin| kelvin - 273.15),
        ("film plate", "reynolds", "estimate [-]", |number| number),
        ("drop --radius 1um", "q_W", "measured [mW]", |watts| watts * 1e3),
        ("drop --radius 1um", "growth_m_s", "tracked [µm/s]", |speed| speed * 1e6),
        ("surface", "heat_flux_W_m2", "flux [kW/m2]", |flux| flux / 1e3),
    ];
    for (command, field, header, convert) in cases {
        for plotted in [[field, header], [header, field]] {
            let (svg, told) = plot(command, header, plotted, convert);
            assert!(coincide(&svg) && !told.contains("--plot"), "{header}: {told}");
            assert!(!texts(&svg).iter().any(|text| text == header), "{header}");
        }
    }
}

#[test]
fn a_column_is_converted_from_the_unit_in_a_row_of_units() {
    let plotted = ["h_W_m2K", "measured"];
    let (svg, told) = plot("film plate", "measured\n[K],[kW/m2K]", plotted, |h| h / 1e3);
    assert!(coincide(&svg) && !told.contains("--plot"), "{told}");

    let plotted = ["h_W_m2K", "measured [kW/m2K]"];
    assert!(coincide(&plot("film plate", "measured [kW/m2K]\nK,-", plotted, |h| h / 1e3).0));
}

#[test]
fn a_unit_that_is_missing_or_cannot_be_converted_is_said() {
    for header in ["measured", "h (measured)", "h_c"] {
        let (svg, told) = plot("film plate", header, ["h_W_m2K", header], |h| h);
        assert!(coincide(&svg) && told.contains("to be in W/m²K"), "{told}");
    }
    for header in ["measured (kcal/m2hK)", "measured [kW/m2]"] {
        let (svg, told) = plot("film plate", header, ["h_W_m2K", header], |h| h);
        assert!(!coincide(&svg) && told.contains("a panel of its own"), "{told}");
        assert!(texts(&svg).concat().contains(&header[..10]));
    }
}

#[test]
fn a_column_is_converted_from_the_unit_in_its_number_format() {
    let folder = Folder::new();
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    let format = rust_xlsxwriter::Format::new().set_num_format(r#"0.0 "kW""#);
    sheet.write_row(0, 0, ["t_wall", "measured"]).unwrap();
    for (row, t_wall) in (1..).zip(WALLS) {
        let watts = folder.cases(&format!("film plate --t-wall {t_wall}"))[0]["q_W"].as_f64();
        sheet.write(row, 0, t_wall).unwrap();
        sheet.write_with_format(row, 1, watts.unwrap() / 1e3, &format).unwrap();
    }
    workbook.save(folder.path("rig.xlsx")).unwrap();

    folder.succeed("film plate --cases rig.xlsx --plot q.svg --plot-y q_W,measured");
    assert!(coincide(&folder.read("q.svg")));
}

#[test]
fn a_column_is_read_with_its_tables_decimal_mark_or_left_out_with_a_warning() {
    let folder = Folder::new();
    let plot_of = |table: &str| {
        let flags = "--cases rig.csv --plot q.svg --plot-y 'h_W_m2K,h [W/m2K]'";
        let told = folder.write("rig.csv", table).succeed(&format!("film plate {flags}")).stderr;
        (folder.read("q.svg"), told)
    };

    let (plain, _) = plot_of("delta_t,h [W/m2K]\n2.5,9800.5\n5,8450\n");
    assert_eq!(plot_of("delta_t;h [W/m2K]\n2,5;9.800,5\n5;8 450\n").0, plain);
    for (cell, reason) in [("8.450", "could be 8.450 or 8450"), ("n/a", "not a plain number")] {
        let (_, told) = plot_of(&format!("delta_t;h [W/m2K]\n2,5;9800,5\n5;{cell}\n"));
        assert!(
            told.contains("leaves out `h [W/m2K]` of case 2") && told.contains(reason),
            "{told}"
        );
    }
}
