//! A [`Conductor`] reduced to a few numbers, for any common scaling t of its surface coefficients.
//!
//! Both energies have the form `cells + t · films` (1/t for the stream function). Conjugate
//! gradients for any t, preconditioned by the factorisation at t = 1, search one and the same
//! Krylov space. So that space is built once, and each t minimises the energy over it. The result
//! is still the energy of an admissible function, and so still a bound.

use super::conductance::{COLD, Conductance, Conductor, HOT, widened};
use super::fractions::{self, Fractions, MOST_FUNCTIONS, Matrix, Mode, Weights};
use super::model::Condition;
use super::temperature::{Equations, reference_temperature};
use crate::error::Result;
use crate::fem::{Field, Space};
use crate::linalg::{add_scaled, dot};
use std::f64::consts::TAU;

/// The lower bound moves down by this further share of the gap. That costs q_d nothing, and lets a
/// mesh spare the Gauss points that only the stream function's steep weights would need.
const LOWER_MARGIN: f64 = 0.04;

pub(crate) struct Reduction {
    /// By falling powers of t − 1.
    terms: Vec<Terms>,
    /// The resistances of the cold edge and of the hot one.
    resistances: [f64; 2],
    unknowns: usize,
    iterations: usize,
}

/// The coefficients of one power in each of the polynomials, or their values.
#[derive(Clone, Copy, Default)]
pub(crate) struct Terms {
    /// The numerator and the denominator of the temperature's least energy, and those of t times the
    /// stream function's.
    energies: [f64; 4],
    /// The heat entering at the cold edge and at the hot one, over the first of those denominators.
    rates: [f64; 2],
}

/// The energy products of the basis functions.
struct Energy {
    size: usize,
    cells: Matrix,
    films: Matrix,
}

/// The heat entering per radian is `(steady + t · scaled) · weights`.
#[derive(Default)]
struct Terminal {
    steady: Weights,
    scaled: Weights,
    /// The resistance is 1/∫ h r ds at t = 1, or zero at a fixed temperature.
    resistance: f64,
}

impl Reduction {
    /// Each Krylov step cuts the energy's error by about ((√t − 1)/(√t + 1))².
    pub fn new(space: &Space, conductor: &Conductor, krylov_steps: usize) -> Result<Self> {
        let steps = krylov_steps.min(MOST_FUNCTIONS - 3);
        let (faces, ones) = (conductor.model.faces(space), space.constant());
        let reference = reference_temperature(space, &conductor.model, &faces);
        let heat = Equations::heat(space, &conductor.model, &faces, reference);
        let mut basis = krylov_basis(space, &heat, steps)?;

        // With the function that is 1 at every free vertex in the basis, heat is conserved exactly.
        let at_vertices = |fixed: bool| -> Vec<f64> {
            let dofs = ones.iter().zip(&heat.fixed.is_fixed);
            dofs.map(|(&one, &is_fixed)| if is_fixed == fixed { one } else { 0.0 }).collect()
        };
        basis.insert(1, at_vertices(false));
        // With the solution itself free to scale, the rates equal the energy, and share its accuracy.
        let held =
            heat.fixed.is_fixed.iter().position(|&fixed| fixed).map_or(0.0, |dof| basis[0][dof]);
        let mut scalable = basis[0].clone();
        add_scaled(&mut scalable, -held, &ones);
        basis.push(scalable);

        let terminals = [COLD, HOT].map(|label| match conductor.model.conditions[label as usize] {
            Condition::Temperature(_) => Terminal::held(space, &heat, &at_vertices(true), &basis),
            _ => Terminal::convective(space, &heat, label, &ones, &basis),
        });
        let first = heat.system.field(space, basis[0].clone(), 1.0);
        let heat = Energy::new(space, heat, first, &basis, basis.len() - 1);

        let stream = Equations::stream(space, conductor, &faces);
        let basis = krylov_basis(space, &stream, steps)?;
        let first = stream.stream_field(space, &basis[0]);
        let stream = Energy::new(space, stream, first, &basis, basis.len());
        Ok(Self::diagonalised(&heat, &stream, &terminals, space.unknowns()))
    }

    fn diagonalised(
        heat: &Energy,
        stream: &Energy,
        terminals: &[Terminal; 2],
        unknowns: usize,
    ) -> Self {
        let of_heat = Fractions::new(heat.size, &heat.at_one(), &heat.films);
        // Times t, the stream function's energy is `films + t · cells`.
        let of_stream = Fractions::new(stream.size, &stream.at_one(), &stream.cells);
        let ([a, b], [c, d]) = (of_heat.as_ratio(), of_stream.as_ratio());
        let degree = 1 + of_heat.modes.len().max(of_stream.modes.len());

        let [cold, hot] = terminals.each_ref().map(|terminal| {
            let line = |steady: f64, scaled: f64| [steady + scaled, scaled];
            let of_mode = |Mode { shape, .. }: &Mode| {
                line(
                    fractions::dot(&terminal.steady, shape),
                    fractions::dot(&terminal.scaled, shape),
                )
            };
            of_heat.over_one_denominator(line(terminal.steady[0], terminal.scaled[0]), of_mode)[0]
        });
        let terms =
            |k: usize| Terms { energies: [a[k], b[k], c[k], d[k]], rates: [cold[k], hot[k]] };
        Self {
            terms: (0..=degree).rev().map(terms).collect(),
            resistances: terminals.each_ref().map(|terminal| terminal.resistance),
            unknowns,
            iterations: heat.size - 3,
        }
    }

    /// The first half of the work for the bounds, in which the four polynomials are the lanes.
    #[inline(always)]
    pub fn polynomials(&self, t: f64) -> [f64; 4] {
        let (s, mut sums) = (t - 1.0, self.terms[0].energies);
        for terms in &self.terms[1..] {
            for (sum, term) in sums.iter_mut().zip(&terms.energies) {
                *sum = *sum * s + term;
            }
        }
        sums
    }

    /// The second half, in which drops may be the lanes: the upper bound and its relative error.
    #[inline(always)]
    pub fn bounds(t: f64, [heat, heat_below, stream, stream_below]: [f64; 4]) -> (f64, f64) {
        let gap = 1.0 - t * heat_below * stream_below / (heat * stream);
        let (upper, error) = widened(heat / heat_below, gap.abs());
        (upper, error + LOWER_MARGIN * gap.abs())
    }

    pub fn at(&self, t: f64) -> Conductance {
        self.conductance(t, self.sums(t))
    }

    /// The first half of the work for a conductance: the value of every polynomial.
    #[inline(always)]
    pub fn sums(&self, t: f64) -> Terms {
        let (s, mut sums) = (t - 1.0, self.terms[0]);
        for terms in &self.terms[1..] {
            sums.energies = std::array::from_fn(|k| sums.energies[k] * s + terms.energies[k]);
            sums.rates = std::array::from_fn(|k| sums.rates[k] * s + terms.rates[k]);
        }
        sums
    }

    #[inline(always)]
    pub fn conductance(&self, t: f64, Terms { energies, rates }: Terms) -> Conductance {
        let (upper, error) = Self::bounds(t, energies);
        let [cold_rate, hot_rate] = rates.map(|rate| rate / energies[1]);

        let [cold_resistance, hot_resistance] = self.resistances;
        Conductance {
            upper,
            relative_error: Some(error),
            hot_rate: TAU * hot_rate,
            cold_rate: -TAU * cold_rate,
            mean_difference: 1.0 - (hot_rate * hot_resistance - cold_rate * cold_resistance) / t,
            unknowns: self.unknowns,
            iterations: self.iterations,
        }
    }
}

/// The solution, then corrections that are orthonormal in energy.
fn krylov_basis(space: &Space, equations: &Equations, steps: usize) -> Result<Vec<Vec<f64>>> {
    let Equations { system, fixed, .. } = equations;
    let factored = system.factor(space, fixed)?;
    let mut basis = Vec::with_capacity(MOST_FUNCTIONS);
    basis.push(factored.solve(&system.load(space, fixed)));
    add_scaled(&mut basis[0], 1.0, &fixed.values);
    // The matrix times each correction, which makes products in energy plain dot products.
    let mut loads: Vec<Vec<f64>> = Vec::new();
    for step in 0..steps {
        let mut load = equations.film_gradient(&basis[step], f64::from(step == 0));
        let mut correction = factored.solve(&load);
        let before = dot(&correction, &load);
        for (earlier, earlier_load) in basis[1..].iter().zip(&loads) {
            let overlap = dot(&correction, earlier_load);
            add_scaled(&mut correction, -overlap, earlier);
            add_scaled(&mut load, -overlap, earlier_load);
        }
        let energy = dot(&correction, &load);
        if energy <= 1e-20 * before || !energy.is_normal() {
            break;
        }
        let scale = 1.0 / energy.sqrt();
        correction.iter_mut().chain(&mut load).for_each(|entry| *entry *= scale);
        basis.push(correction);
        loads.push(load);
    }
    Ok(basis)
}

impl Terminal {
    /// The residual, summed over the vertices at which `held` is 1.
    fn held(space: &Space, heat: &Equations, held: &[f64], basis: &[Vec<f64>]) -> Self {
        let whole = heat.system.residual(space, 0..space.grid.cells.len(), held, 0.0);
        let films = heat.film_gradient(held, 0.0);
        let mut terminal = Self::default();
        for (k, function) in basis.iter().enumerate() {
            terminal.scaled[k] = dot(&films, function);
            terminal.steady[k] = dot(&whole, function) - terminal.scaled[k];
        }
        terminal.scaled[0] += dot(&heat.film_gradient(&vec![0.0; held.len()], 1.0), held);
        terminal
    }

    /// The heat that convection supplies per radian, ∫ h (T∞ − T) r ds.
    fn convective(
        space: &Space,
        heat: &Equations,
        label: u32,
        ones: &[f64],
        basis: &[Vec<f64>],
    ) -> Self {
        let (mut drawn, mut supply) = (vec![0.0; space.size], 0.0);
        for film in heat.films.iter().filter(|film| space.grid.label(film.side) == label) {
            film.add_gradient(ones, 0.0, &mut drawn);
            supply += film.supply();
        }

        let mut terminal = Self { resistance: 1.0 / dot(&drawn, ones), ..Self::default() };
        for (k, function) in basis.iter().enumerate() {
            terminal.scaled[k] = -dot(&drawn, function);
        }
        terminal.scaled[0] += supply;
        terminal
    }
}

impl Energy {
    /// `first` is the field whose energy in the cells belongs to `basis[0]`. Functions from
    /// `distinct` on differ from it by a constant, and so have the same.
    fn new(
        space: &Space,
        equations: Equations,
        first: Field,
        basis: &[Vec<f64>],
        distinct: usize,
    ) -> Self {
        let as_field = |x: &Vec<f64>| equations.system.field(space, x.clone(), 0.0);
        let corrections: Vec<Field> = basis[1..distinct].iter().map(as_field).collect();
        let fields: Vec<&Field> = std::iter::once(&first).chain(&corrections).collect();
        let (products, size) = (space.energy_products(&equations.regions, &fields), basis.len());
        let field_of = |function: usize| if function < distinct { function } else { 0 };
        let skeletons: Vec<&[f64]> = basis.iter().map(Vec::as_slice).collect();
        let on_films = equations.film_products(&skeletons);

        let (mut cells, mut films) = (Matrix::default(), Matrix::default());
        for i in 0..size {
            for j in 0..size {
                cells[i][j] = products[field_of(i) * distinct + field_of(j)];
                films[i][j] = on_films[i * size + j];
            }
        }
        Self { size, cells, films }
    }

    fn at_one(&self) -> Matrix {
        std::array::from_fn(|i| std::array::from_fn(|j| self.cells[i][j] + self.films[i][j]))
    }
}
