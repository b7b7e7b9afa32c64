//! Counted drops, a coolant, and a drop's growth.

use super::*;
use crate::figures::{markers, paths, points};
use std::f64::consts::PI;

const COUNTED: &str =
    "surface --field-area 0.1mm2 --resolution 20um --angle 115 --pressure 12kPa --delta-t 3";

fn number(case: &Value, key: &str) -> f64 {
    case[key].as_f64().unwrap()
}

fn with_counted_drops() -> Folder {
    let folder = Folder::new();
    folder.write("counted.csv", include_str!("../../examples/drops.csv"));
    folder
}

#[test]
fn a_drop_grows_by_what_condenses() {
    let case = one("drop --base-radius 10um --angle 60 --delta-t 5");
    assert_close(&case["condensate_kg_s"], 4.468235e-10, 1e-5);
    assert_close(&case["growth_m_s"], 1.780873e-3, 1e-5);
}

#[test]
fn counted_drops_carry_the_flux_of_an_independent_sum() {
    let folder = with_counted_drops();
    let case = folder.cases(&format!("{COUNTED} --drops counted.csv --plot sizes.svg")).remove(0);
    assert_close(&case["heat_flux_counted_W_m2"], 196867.5, 1e-5);
    assert_close(&case["heat_flux_unseen_W_m2"], 486656.5, 1e-4);
    assert_close(&case["heat_flux_W_m2"], 683524.0, 1e-4);
    assert_close(&case["coverage"], 0.6685352, 1e-6);
    assert!(
        ["Le Fevre and Rose", "carry the heat"].map(|text| folder.read("sizes.svg").contains(text))
            == [true; 2]
    );
}

#[test]
fn each_counted_drop_has_its_own_angle_and_summaries_are_left_out() {
    let folder = Folder::new();
    folder.write("drops.csv", " ,Area,CA\n1,4000,60\n2,900,140\n3,2500,\n4,10,90\nMean,1852,96\n");
    let arguments =
        "--column projected-area=Area --column-unit projected-area=0.25um2 --angle 100 --delta-t 4";
    let run = folder.succeed(&format!(
        "surface --drops drops.csv --field-area 5000um2 --resolution 5um {arguments} --format json"
    ));
    assert!(run.stderr.contains("not counted as drops") && run.stderr.contains("angle from `CA`"));

    let alone = [(1000, 60), (225, 140), (625, 100)].map(|(area, angle)| {
        number(&one(&format!("drop --projected-area {area}um2 --angle {angle} --delta-t 4")), "q_W")
    });
    let case = run.cases().remove(0);
    assert_close(&case["heat_flux_counted_W_m2"], alone.iter().sum::<f64>() / 5e-9, 1e-12);
    assert_close(&case["coverage"], 1850.0 / 5000.0, 1e-12);
    assert_eq!(case["drop_count"], 3);
}

/// A table of radii from Le Fevre and Rose's distribution, and the area that they belong on if each
/// covers π r².
fn drawn_drops([least, most]: [f64; 2], count: u32) -> (String, f64) {
    // From ∫ n dr, which goes as r^(−5/3).
    let [top, bottom] = [least, most].map(|radius| radius.powf(-5.0 / 3.0));
    let area = f64::from(count) * 5.0 * PI * most.cbrt() / (top - bottom);

    let (mut table, mut state) = (String::from("radius\n"), 1_u64);
    for stratum in 0..count {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        let share = (f64::from(stratum) + (state >> 11) as f64 / 2_f64.powi(53)) / f64::from(count);
        table += &format!("{:e}\n", (bottom + share * (top - bottom)).powf(-0.6));
    }
    (table, area)
}

#[test]
fn drops_drawn_from_le_fevre_and_roses_distribution_give_back_the_model() {
    let (least, most) = (10e-6, 200e-6);
    let (table, area_of_spheres) = drawn_drops([least, most], 100_000);
    let folder = Folder::new();
    folder.write("drawn.csv", table);

    for (angle, width) in [(30, 0.5), (60, 0.75_f64.sqrt()), (90, 1.0), (120, 1.0), (160, 1.0)] {
        let surface = format!("surface --angle {angle} --delta-t 5");
        let (area, resolution) = (area_of_spheres * width * width, 2.0 * width * least);
        let counted = format!(
            "{surface} --drops drawn.csv --field-area {area:e} --resolution {resolution:e}"
        );
        let case = folder.cases(&counted).remove(0);
        assert_eq!(case, folder.cases(&format!("{counted} --threads 1"))[0]);

        let model = one(&format!("{surface} --r-max {most}"));
        assert_close(&case["heat_flux_W_m2"], number(&model, "heat_flux_W_m2"), 1e-4);
        assert_close(&case["coverage"], 1.0 - (least / most).cbrt(), 1e-4);
        if angle >= 90 {
            assert_close(&case["h_kim_kim_W_m2K"], number(&model, "h_kim_kim_W_m2K"), 1e-4);
        }
    }
}

#[test]
fn drawn_drops_lie_on_the_plotted_distribution_at_a_low_angle() {
    let (table, area_of_spheres) = drawn_drops([10e-6, 100e-6], 20_000);
    let folder = Folder::new();
    folder.write("drawn.csv", table).succeed(&format!(
        "surface --angle 30 --delta-t 5 --drops drawn.csv --field-area {:e} --resolution 10um --r-max 100um --plot sizes.svg",
        0.25 * area_of_spheres
    ));

    // The distribution is a power law, and so a straight line on these axes.
    let svg = folder.read("sizes.svg");
    let (line, counted) = (points(&paths(&svg, "line")[0]), markers(&paths(&svg, "points")[0]));
    let ([x0, y0], [x1, y1]) = (line[0], line[line.len() - 1]);
    assert!(counted.len() >= 8);
    for [x, y] in counted {
        assert!((y - y0 - (y1 - y0) * (x - x0) / (x1 - x0)).abs() < 1.0, "{x}, {y}");
    }
}

#[test]
fn a_coolant_balances_the_drops_of_a_wetting_surface() {
    // validation/surface.csv has this flux at 5 K, which this coolant takes 50 K below the wall.
    let (flux, t_coolant) = (2418400.0, 373.1243 - 55.0);
    let case =
        one(&format!("surface --angle 30 --t-coolant {t_coolant} --h-coolant {}", flux / 50.0));
    assert_close(&case["delta_t_K"], 5.0, 1e-4);
    assert_close(&case["r_e_m"], 2e-6, 1e-12);
}

#[test]
fn counted_drops_that_cannot_be_right_are_refused_or_warned_of() {
    let folder = with_counted_drops();
    folder
        .write("bad.csv", "id,diameter_um\n1,n/a\n2,20\n3,30\n")
        .write("bare.csv", "Area,angle\n20,90\n");
    for (arguments, cause) in [
        ("--drops counted.csv", "need the area"),
        ("--drops counted.csv --field-area 0.01mm2", "would cover 6."),
        ("--drops counted.csv --field-area 1mm2 --resolution 20", "no drop is as wide"),
        ("--drops counted.csv --field-area 1mm2 --resolution 1um", "raise the resolution"),
        ("--drops bad.csv --field-area 1mm2", "line 2"),
        ("--drops bare.csv --field-area 1mm2", "--column projected-area=Area"),
        ("--field-area 1mm2", "only with --drops"),
        ("--column diameter=2", "need a table of drops"),
        ("--drops counted.csv --field-area 1mm2 --output counted.csv", "overwritten"),
    ] {
        let run = folder.run(&format!("surface --delta-t 3 {arguments}"));
        assert!(run.status == Some(2) && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }

    let told = folder.succeed("surface --delta-t 3 --drops counted.csv --field-area 0.1").stderr;
    assert!(told.contains("cover only") && told.contains("least diameter"), "{told}");
}

#[test]
fn a_table_of_frames_names_its_drops_and_an_older_one_keeps_its_labels() {
    let folder = with_counted_drops();
    folder
        .write("frames.csv", "resolution,drops,field area [mm2],delta_t\n20um,counted.csv,0.1,3\n");
    let frame = folder.cases("surface --cases frames.csv --angle 115 --pressure 12kPa").remove(0);
    assert_close(&frame["heat_flux_W_m2"], 683524.0, 1e-4);

    folder.write(
        "old.csv",
        "drops,field_area,resolution,h_coolant,t_coolant,delta_t\n35,1,2,900,290,3\n",
    );
    folder.write("old.toml", "drops = 35\nfield_area = 1\nh_coolant = 900\ndelta_t = 3\n");
    for cases in ["old.csv", "old.toml"] {
        let case = folder.cases(&format!("surface --cases {cases}")).remove(0);
        assert!(case["h_W_m2K"] == one("surface --delta-t 3")["h_W_m2K"] && case["drops"] == "35");
    }
}

#[test]
fn a_coolant_takes_what_condenses() {
    let coolant = "--t-coolant 20C --h-coolant 20kW/m2K";
    let surface = one(&format!("surface {coolant}"));
    assert_close(&surface["delta_t_K"], 5.439562, 1e-4);
    assert_close(&surface["heat_flux_W_m2"], 1490695.0, 1e-4);

    let folder = with_counted_drops();
    for command in [
        "surface",
        "surface --drops counted.csv --field-area 0.1mm2",
        "surface --fluid ethanol --angle 30",
        "film plate --length 3",
        "film tube --diameter 2cm --rows 4 --fluid pentane",
        "film plate --t-radiator 600",
    ] {
        let cooled = folder.cases(&format!("{command} {coolant}")).remove(0);
        let [h, u, t_wall] = ["h_W_m2K", "u_W_m2K", "t_wall_K"].map(|key| number(&cooled, key));
        assert!((1.0 / u - 1.0 / h - 1.0 / 20e3).abs() < 1e-7 / u, "{command}");
        assert_close(&folder.cases(&format!("{command} --t-wall {t_wall}"))[0]["h_W_m2K"], h, 1e-9);
    }

    let film = one(&format!("film plate --length 0.1 --regime laminar {coolant}"));
    assert_close(&surface["u_film_W_m2K"], number(&film, "u_W_m2K"), 1e-9);
}

#[test]
fn results_with_a_coolant_are_cases_again() {
    let folder = Folder::new();
    for command in ["surface", "film plate"] {
        let first = folder.cases(&format!("{command} --t-coolant 20C --h-coolant 5000"));
        folder.succeed(&format!("{command} --t-coolant 20C --h-coolant 5000 --output first.csv"));
        let again =
            folder.cases(&format!("{} --cases first.csv", command.split(' ').next().unwrap()));
        assert_eq!(again[0]["u_W_m2K"], first[0]["u_W_m2K"]);
    }
}

#[test]
fn a_coolant_that_cannot_balance_is_refused_with_the_cause() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("surface --t-coolant 20 --h-coolant 1e4", "did you mean `20C`?"),
        ("surface --t-coolant 120C --h-coolant 1e4", "must be colder"),
        ("surface --t-coolant 20C", "needs its coefficient"),
        ("surface --delta-t 5 --h-coolant 1e4", "only with --t-coolant"),
        ("surface --t-coolant 20C --h-coolant 10", "population balance"),
        ("film plate --t-sat 10C --t-coolant -30C --h-coolant 1e6", "freezing point"),
        ("film plate --t-wall 50C --t-coolant 20C --h-coolant 1e4", "exclude each other"),
    ] {
        folder.assert_refused(arguments, cause);
    }
    // The film would freeze at the coolant's own temperature, but not at the wall's.
    folder.succeed("film plate --t-sat 10C --t-coolant -30C --h-coolant 500");
}
