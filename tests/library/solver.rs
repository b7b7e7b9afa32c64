//! What a solver remembers must never show in its results.

use crate::steam;
use dropwise::*;
use rayon::prelude::*;

#[test]
fn drops_that_differ_in_one_input_are_not_mistaken_for_each_other() {
    let read = |unit| {
        let options = MeshOptions::default().unit(unit);
        Droplet::from_mesh(
            &Mesh::from_bytes(include_bytes!("../../meshes/linear.msh"), &options).unwrap(),
        )
        .unwrap()
    };
    let on_steel =
        |radius, angle| Droplet::cap(radius, angle).unwrap().layer(1e-5, 15.0).wall_radius(1e-4);
    let (drop, meshed) = (on_steel(1e-5, 2.0), read(1.0));
    let (rough, ethanol) =
        (Accuracy::tolerance(1e-2), Fluid::named_at_pressure("ethanol", 1e5).unwrap());
    let coated = Conditions::default().coating_resistance(1e-6);

    // Each variant follows the drop that it could be mistaken for.
    let variants = [
        (&drop, on_steel(2e-5, 2.0), steam(), rough),
        (&drop, on_steel(1e-5, 2.1), steam(), rough),
        (&drop, drop.clone().layer(1e-5, 1.0), steam(), rough),
        (&drop, drop.clone().wall_radius(2e-5), steam(), rough),
        (&drop, drop.clone().sessile(1e6), steam(), rough),
        (&drop, drop.clone().conditions(coated), steam(), rough),
        (&drop, drop.clone(), ethanol, rough),
        (&drop, drop.clone(), steam(), Accuracy::order(2)),
        (&meshed, read(2.0), steam(), rough),
        (&meshed, meshed.clone().smooth_outline().unwrap(), steam(), rough),
    ];
    for (first, variant, fluid, accuracy) in variants {
        let solver = Solver::new();
        let first = solver.droplet(first, &steam(), &rough).unwrap().heat_rate(5.0);
        let after = solver.droplet(&variant, &fluid, &accuracy).unwrap().heat_rate(5.0);
        let alone = variant.solve(&fluid, &accuracy).unwrap().heat_rate(5.0);
        assert!(after == alone && after != first, "{variant:?}");
    }
}

#[test]
fn threads_that_build_the_same_band_get_the_same_digits() {
    let (any_size, accuracy) = (Droplet::of_any_size(3.1).unwrap(), Accuracy::tolerance(1e-9));
    let sweep = |threads| {
        let model = Solver::new().model(&any_size, &steam(), &accuracy).unwrap();
        let solve = |k: u8| {
            model.solve(Some(Size::Radius(1e-5 + 1e-6 * f64::from(k % 8)))).unwrap().shape_factor()
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| (0..64).into_par_iter().map(solve).collect::<Vec<_>>())
    };
    assert_eq!(sweep(8), sweep(1));
}

#[test]
fn a_size_is_needed_for_a_cap_and_refused_for_a_mesh() {
    let mesh = Mesh::from_bytes(include_bytes!("../../meshes/linear.msh"), &MeshOptions::default());
    let model = |droplet: Result<Droplet>| {
        Solver::new().model(&droplet.unwrap(), &steam(), &Accuracy::default()).unwrap()
    };

    assert!(model(Droplet::of_any_size(2.0)).shape(None).is_err());
    assert!(model(Droplet::from_mesh(&mesh.unwrap())).shape(Some(Size::Radius(1e-5))).is_err());
}

#[test]
fn a_list_of_drops_is_solved_as_each_is_alone_whatever_it_held() {
    let (solver, accuracy) = (Solver::new(), Accuracy::default());
    let model = |droplet: Droplet| solver.model(&droplet, &steam(), &accuracy).unwrap();
    let models = [
        (model(Droplet::of_any_size(1.0).unwrap()), 70),
        (model(Droplet::cap(3e-6, 2.0).unwrap()), 90),
        (model(Droplet::of_any_size(2.0).unwrap().layer(1e-4, 15.0)), 2),
    ];
    let size = |k: usize| {
        let length = 1e-7 * 1.1_f64.powi((37 * k % 90) as i32);
        Some([Size::Radius(length), Size::Diameter(length), Size::Volume(length.powi(3))][k % 3])
    };
    let in_full = |drop: &SolvedDroplet| format!("{:?} {:?}", drop.geometry(), drop.rates(5.0));

    let mut drops = Vec::new();
    for (model, most) in models.iter().chain(&models[..2]) {
        // Only the second model has a size to stand in for none.
        for odd in [size(0), Some(Size::Radius(-1.0)), Some(Size::Radius(1e30)), None] {
            for len in [*most, 0, most / 2] {
                let sizes: Vec<_> = (len..2 * len).map(size).chain([odd, size(1)]).collect();
                let outcome = model.attempt_each(&sizes, &mut drops);

                let alone: Vec<_> =
                    sizes.iter().map_while(|&size| model.attempt(size).ok()).collect();
                assert!(drops.iter().map(in_full).eq(alone.iter().map(in_full)));
                let message = |error: dropwise::Error| error.to_string();
                assert_eq!(outcome.err().map(message), model.attempt(odd).err().map(message));
            }
        }
    }
}
