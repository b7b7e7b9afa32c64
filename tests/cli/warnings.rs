//! Answers that are right for the model, but would mislead.

use crate::{Folder, assert_close, one};

const ETHANOL: &str = "t_sat_K = 351.4\nrho_liquid_kg_m3 = 736.5\nrho_vapor_kg_m3 = 1.65
latent_heat_J_kg = 849600\nconductivity_W_mK = 0.154\nviscosity_Pa_s = 0.00044
heat_capacity_J_kgK = 2930\nsurface_tension_N_m = 0.0167\nmolar_mass_kg_mol = 0.04607
expansion_1_K = 0.0014\n";

#[test]
fn each_warning_comes_only_where_it_applies() {
    let folder = Folder::new();
    folder.write("e.toml", ETHANOL);
    #[rustfmt::skip]
    let cases = [
        ("drop --radius 100nm --delta-t 5 --layer", "1mm,400", "10nm,400", "--wall-radius wide"),
        ("drop --radius 10um --delta-t 5 --fluid e.toml", "--pressure 10kPa", "", "--pressure changes nothing"),
        ("surface --delta-t", "90", "5", "flood"),
        ("surface --delta-t 5 --angle", "5", "90", "gravity"),
        ("boil cylinder --diameter 1cm --delta-t 10 --pressure", "70bar", "1bar", "minimum flux"),
        ("boil cylinder --diameter 1cm --delta-t", "2500", "500", "1173.15 K"),
        ("boil plate --diameter 10cm --delta-t 10 --fluid e.toml", "", "--prandtl-exponent 1.7", "--prandtl-exponent"),
        ("film tube --diameter 19mm --delta-t 5 --enhancement 2", "--fin-radius 11mm", "", "fins"),
        ("film tube --diameter 19mm --delta-t 5 --fin-radius 11mm --fin-thickness 1mm --fin-pitch 2mm", "--enhancement 2", "", "fins"),
        ("surface --delta-t 5 --r-max 1mm", "--hysteresis 20", "", "--hysteresis is ignored"),
    ];

    for (command, doubtful, clean, warning) in cases {
        assert!(
            folder.succeed(&format!("{command} {doubtful}")).stderr.contains(warning),
            "{command}"
        );
        assert_eq!(folder.succeed(&format!("{command} {clean}")).stderr, "", "{command}");
    }

    folder.write("e.toml", format!("{ETHANOL}pressure_Pa = 101325"));
    folder
        .assert_refused("drop --radius 1um --delta-t 5 --fluid e.toml --pressure 10kPa", "101325");
}

#[test]
fn a_wide_wall_is_as_good_as_a_wider_one() {
    // Copper over polymer spreads the heat far beyond the wall's thickness.
    for (wall, wider) in [("1mm,15", "50mm"), ("10um,400 --layer 100um,0.2", "100mm")] {
        let drop = format!("drop --radius 10um --delta-t 5 --layer {wall} --wall-radius");
        let (wide, wider) = (one(&format!("{drop} wide")), one(&format!("{drop} {wider}")));
        assert!(
            wide["wall_radius_m"].as_f64().unwrap()
                < 0.5 * wider["wall_radius_m"].as_f64().unwrap()
        );
        assert_close(&wide["q_W"], wider["q_W"].as_f64().unwrap(), 2e-6);
    }
}
