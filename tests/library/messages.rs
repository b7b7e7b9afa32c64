//! Errors and warnings carry their kind and a typed remedy, and following the remedy works.

use crate::steam;
use dropwise::*;

fn warnings(droplet: &Droplet, kind: &str) -> Vec<Warning> {
    let rates = droplet.solve(&steam(), &Accuracy::default()).unwrap().rates(1.0).unwrap();
    rates.warnings.into_iter().filter(|warning| warning.kind() == kind).collect()
}

#[test]
fn a_warning_keeps_its_remedy_apart_from_its_message() {
    let heavy = Droplet::cap(3e-3, 2.0).unwrap();
    let warning = warnings(&heavy, "gravity").remove(0);

    assert_eq!(warning.remedy(), Some(Remedy::SessileShape));
    assert!(!warning.message().contains("sessile"));
    assert_eq!(warning.to_string(), format!("{}; {}", warning.message(), Remedy::SessileShape));
    assert!(warnings(&heavy.sessile(STANDARD_GRAVITY), "gravity").is_empty());
}

#[test]
fn an_error_has_a_remedy_and_keeps_the_variant_that_was_released() {
    // The base of this cone is named as the axis, which is right only if the axis is x.
    let cone = |options: MeshOptions| {
        let blocks =
            [CellBlock::triangles([[0, 1, 2]]), CellBlock::edges([[0, 1]]).named("symmetry")];
        Droplet::from_mesh(&Mesh::from_cells(
            &[[0.0, 0.0], [1e-5, 0.0], [0.0, 1e-5]],
            &blocks,
            &options,
        )?)
    };
    let error = cone(MeshOptions::default()).unwrap_err();

    assert!(matches!(error, Error::Mesh(_)) && error.kind() == "mesh");
    assert_eq!(error.remedy(), Some(Remedy::ChooseAxis(Axis::X, Axis::Y)));
    assert_eq!(error.cause(), "the names of the edges put the drop's base on the axis");
    assert!(cone(MeshOptions::default().axis(Axis::X)).is_ok());

    let plain = Fluid::named_at_pressure("etanol", 1e5).unwrap_err();
    assert!(plain.remedy().is_none() && plain.cause() == plain.to_string());
}
