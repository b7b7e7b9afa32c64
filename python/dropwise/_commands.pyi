# Written by scripts/write_stubs.py. Do not edit.

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypeAlias

from numpy.typing import ArrayLike

from ._law import HeatRateLaw
from ._result import Result

_Number: TypeAlias = ArrayLike | Sequence[float | str | None] | None
_Text: TypeAlias = str | PathLike[str] | ArrayLike | None
_Entries: TypeAlias = Mapping[Any, Any] | Sequence[Any] | ArrayLike | None

__all__ = [
    "DropResult",
    "drop",
    "SolveResult",
    "solve",
    "SurfaceResult",
    "surface",
    "SimulateResult",
    "simulate",
    "FluidResult",
    "fluid",
    "FilmResult",
    "film",
    "BoilResult",
    "boil",
    "heat_rate_law",
]

class DropResult(Result):
    radius_m: Any
    base_radius_m: Any
    angle_deg: Any
    height_m: Any
    volume_m3: Any
    pressure_Pa: Any
    t_sat_K: Any
    delta_t_K: Any
    delta_t_curvature_K: Any
    delta_t_cond_K: Any
    delta_t_layers_K: list[Any]
    conductivity_W_mK: Any
    h_interface_W_m2K: Any
    biot: Any
    bond: Any
    q_W: Any
    q_substrate_W: Any
    q_interface_W: Any
    q_underside_W: Any
    shape_factor: Any
    relative_error: Any
    error_kind: Any
    q_carey_9_28_W: Any
    q_carey_W: Any
    q_kim_kim_W: Any
    h_base_W_m2K: Any
    h_rose_W_m2K: Any
    unknowns: Any
    iterations: Any
    wall_radius_m: Any
    mesh_summary: Any
    diameter_m: Any
    t_wall_K: Any
    condensate_kg_s: Any
    growth_m_s: Any
    q_conduction_W: Any
    flow_gain: Any
    marangoni: Any
    rayleigh: Any
    prandtl: Any
    axis_velocity_m_s: Any
    contact_line_angle_deg: Any
    base_resistance_m2K_W: Any
    initial_diameter_m: Any
    mesh: Any
    fluid: Any
    interface: Any
    accommodation: Any
    coating_resistance_m2K_W: Any
    shape: Any
    gravity_m_s2: Any
    layer: Any
    tol: Any
    order: Any
    mesh_size_m: Any
    mesh_unit_m: Any
    axis: Any
    preconditioner: Any
    solid: Any
    outline: Any
    base_diameter_m: Any
    projected_area_m2: Any
    inner_flow: Any
    pillars: Any
    wetting: Any
    grow_for_s: Any
    measured: Any
    measured_error: Any
    model_over_measured: Any
    given_flags: Any

class SolveResult(Result):
    heat_in_W: dict[str, Any]
    imbalance: Any
    probes: list[Any]
    t_min_K: Any
    t_max_K: Any
    volume_m3: Any
    relative_error: Any
    error_kind: Any
    unknowns: Any
    iterations: Any
    mesh_summary: Any
    mesh: Any
    conductivity: Any
    source: Any
    temperature: Any
    convection: Any
    flux: Any
    probe: Any
    tol: Any
    order: Any
    mesh_unit_m: Any
    axis: Any
    preconditioner: Any
    contact: Any
    measured: Any
    measured_error: Any
    model_over_measured: Any
    given_flags: Any

class SurfaceResult(Result):
    pressure_Pa: Any
    t_sat_K: Any
    delta_t_K: Any
    heat_flux_W_m2: Any
    h_W_m2K: Any
    r_min_m: Any
    r_e_m: Any
    r_max_m: Any
    h_kim_kim_W_m2K: Any
    h_carey_W_m2K: Any
    h_rose_W_m2K: Any
    h_griffith_W_m2K: Any
    h_film_W_m2K: Any
    t_wall_K: Any
    u_W_m2K: Any
    u_film_W_m2K: Any
    heat_flux_counted_W_m2: Any
    heat_flux_unseen_W_m2: Any
    coverage: Any
    drop_count: Any
    resolution_m: Any
    heat_flux_conduction_W_m2: Any
    surface_tension_N_m: Any
    viscosity_Pa_s: Any
    conductivity_W_mK: Any
    frame_count: Any
    total_pressure_Pa: Any
    t_interface_K: Any
    gas_fraction_interface: Any
    h_pure_W_m2K: Any
    gas_share: Any
    condensate_share: Any
    coolant_share: Any
    gas_fraction: Any
    angle_deg: Any
    hysteresis_deg: Any
    receding_deg: Any
    base_resistance_m2K_W: Any
    site_density_m2: Any
    coating_resistance_m2K_W: Any
    accommodation: Any
    h_interface_W_m2K: Any
    length_m: Any
    fluid: Any
    t_coolant_K: Any
    h_coolant_W_m2K: Any
    drops: Any
    field_area_m2: Any
    inner_flow: Any
    frame: Any
    vapor_speed_m_s: Any
    gas_molar_mass_kg_mol: Any
    diffusivity_m2_s: Any
    tube_diameter_m: Any
    advancing_deg: Any
    pillars: Any
    wetting: Any
    measured: Any
    measured_error: Any
    model_over_measured: Any
    given_flags: Any

class SimulateResult(Result):
    pressure_Pa: Any
    t_sat_K: Any
    delta_t_K: Any
    t_wall_K: Any
    heat_flux_W_m2: Any
    h_W_m2K: Any
    relative_error: Any
    error_kind: Any
    h_surface_W_m2K: Any
    wetted: Any
    drop_density_m2: Any
    site_count: Any
    departures: Any
    jumps: Any
    side_m: Any
    r_max_m: Any
    time_s: Any
    settle_s: Any
    slide_m: Any
    site_density_m2: Any
    angle_deg: Any
    hysteresis_deg: Any
    receding_deg: Any
    base_resistance_m2K_W: Any
    coating_resistance_m2K_W: Any
    accommodation: Any
    h_interface_W_m2K: Any
    fluid: Any
    runs: Any
    seed: Any
    sites: Any
    jump_radius_m: Any
    jump_ratio: Any
    drain: Any
    law: Any
    snapshot_count: Any
    advancing_deg: Any
    pillars: Any
    wetting: Any
    measured: Any
    measured_error: Any
    model_over_measured: Any
    given_flags: Any

class FluidResult(Result):
    pressure_Pa: Any
    t_sat_K: Any
    rho_liquid_kg_m3: Any
    rho_vapor_kg_m3: Any
    latent_heat_J_kg: Any
    conductivity_W_mK: Any
    viscosity_Pa_s: Any
    heat_capacity_J_kgK: Any
    surface_tension_N_m: Any
    expansion_1_K: Any
    molar_mass_kg_mol: Any
    vapor_conductivity_W_mK: Any
    vapor_viscosity_Pa_s: Any
    vapor_heat_capacity_J_kgK: Any
    h_interface_W_m2K: Any
    surface_tension_slope_N_mK: Any
    fluid: Any
    measured: Any
    measured_error: Any
    model_over_measured: Any
    given_flags: Any

class FilmResult(Result):
    pressure_Pa: Any
    t_sat_K: Any
    delta_t_K: Any
    h_W_m2K: Any
    q_W: Any
    condensate_kg_s: Any
    reynolds: Any
    regime: Any
    thickness_m: Any
    asymptotic_thickness_m: Any
    enhancement: Any
    profile: list[Any]
    t_wall_K: Any
    u_W_m2K: Any
    total_pressure_Pa: Any
    t_interface_K: Any
    gas_fraction_interface: Any
    h_pure_W_m2K: Any
    gas_share: Any
    condensate_share: Any
    coolant_share: Any
    gas_fraction: Any
    geometry: Any
    length_m: Any
    width_m: Any
    diameter_m: Any
    tilt_deg: Any
    t_vapor_K: Any
    subcooling_factor: Any
    regime_model: Any
    t_radiator_K: Any
    profile_stations: Any
    rows: Any
    columns: Any
    row_model: Any
    fin_radius_m: Any
    fin_thickness_m: Any
    fin_pitch_m: Any
    fluid: Any
    t_coolant_K: Any
    h_coolant_W_m2K: Any
    vapor_speed_m_s: Any
    gas_molar_mass_kg_mol: Any
    diffusivity_m2_s: Any
    measured: Any
    measured_error: Any
    model_over_measured: Any
    given_flags: Any

class BoilResult(Result):
    pressure_Pa: Any
    t_sat_K: Any
    delta_t_K: Any
    heat_flux_W_m2: Any
    h_W_m2K: Any
    q_W: Any
    evaporation_kg_s: Any
    regime: Any
    critical_flux_W_m2: Any
    critical_delta_t_K: Any
    minimum_flux_W_m2: Any
    minimum_delta_t_K: Any
    prandtl_exponent: Any
    t_wall_K: Any
    geometry: Any
    diameter_m: Any
    length_m: Any
    csf: Any
    emissivity: Any
    fluid: Any
    measured: Any
    measured_error: Any
    model_over_measured: Any
    given_flags: Any

def drop(
    *,
    radius: _Number = None,
    base_radius: _Number = None,
    volume: _Number = None,
    mesh: Any = None,
    angle: _Number = None,
    delta_t: _Number = None,
    pressure: _Number = None,
    t_sat: _Number = None,
    fluid: _Text = None,
    interface: _Text = None,
    accommodation: _Number = None,
    h_interface: _Number = None,
    conductivity: _Number = None,
    coating_resistance: _Number = None,
    shape: _Text = None,
    gravity: _Number = None,
    layer: _Entries = None,
    wall_radius: _Number = None,
    tol: _Number = None,
    order: _Number = None,
    mesh_size: _Number = None,
    mesh_unit: _Number = None,
    axis: _Text = None,
    preconditioner: _Text = None,
    solid: _Entries = None,
    outline: _Text = None,
    diameter: _Number = None,
    base_diameter: _Number = None,
    projected_area: _Number = None,
    t_wall: _Number = None,
    inner_flow: _Text = None,
    pillars: _Entries = None,
    wetting: _Text = None,
    grow_for: _Number = None,
    cases: Any = None,
    fields: str | Iterable[str] | None = None,
    column: Mapping[str, str | int | None] | Iterable[str] | None = None,
    column_unit: Mapping[str, str] | Iterable[str] | None = None,
    errors: Literal["raise", "keep"] = "raise",
    threads: int | None = None,
    strict: bool | None = None,
    measured: Mapping[str, Any] | str | None = None,
    measured_error: Any = None,
    fit: str | Iterable[str] | None = None,
    fit_by: Any = None,
) -> DropResult: ...
def solve(
    mesh: Any = None,
    *,
    conductivity: _Entries = None,
    source: _Entries = None,
    temperature: _Entries = None,
    convection: _Entries = None,
    flux: _Entries = None,
    probe: _Entries = None,
    tol: _Number = None,
    order: _Number = None,
    mesh_unit: _Number = None,
    axis: _Text = None,
    preconditioner: _Text = None,
    contact: _Entries = None,
    cases: Any = None,
    fields: str | Iterable[str] | None = None,
    column: Mapping[str, str | int | None] | Iterable[str] | None = None,
    column_unit: Mapping[str, str] | Iterable[str] | None = None,
    errors: Literal["raise", "keep"] = "raise",
    threads: int | None = None,
    strict: bool | None = None,
    measured: Mapping[str, Any] | str | None = None,
    measured_error: Any = None,
    fit: str | Iterable[str] | None = None,
    fit_by: Any = None,
) -> SolveResult: ...
def surface(
    *,
    delta_t: _Number = None,
    angle: _Number = None,
    hysteresis: _Number = None,
    site_density: _Number = None,
    r_max: _Number = None,
    coating_resistance: _Number = None,
    accommodation: _Number = None,
    h_interface: _Number = None,
    length: _Number = None,
    pressure: _Number = None,
    t_sat: _Number = None,
    fluid: _Text = None,
    t_wall: _Number = None,
    t_coolant: _Number = None,
    h_coolant: _Number = None,
    drops: Any = None,
    field_area: _Number = None,
    resolution: _Number = None,
    inner_flow: _Text = None,
    frame: _Number = None,
    gas_fraction: _Number = None,
    total_pressure: _Number = None,
    vapor_speed: _Number = None,
    gas_molar_mass: _Number = None,
    diffusivity: _Number = None,
    tube_diameter: _Number = None,
    advancing: _Number = None,
    receding: _Number = None,
    pillars: _Entries = None,
    wetting: _Text = None,
    cases: Any = None,
    fields: str | Iterable[str] | None = None,
    column: Mapping[str, str | int | None] | Iterable[str] | None = None,
    column_unit: Mapping[str, str] | Iterable[str] | None = None,
    errors: Literal["raise", "keep"] = "raise",
    threads: int | None = None,
    strict: bool | None = None,
    measured: Mapping[str, Any] | str | None = None,
    measured_error: Any = None,
    fit: str | Iterable[str] | None = None,
    fit_by: Any = None,
) -> SurfaceResult: ...
def simulate(
    *,
    delta_t: _Number = None,
    t_wall: _Number = None,
    angle: _Number = None,
    hysteresis: _Number = None,
    site_density: _Number = None,
    r_max: _Number = None,
    coating_resistance: _Number = None,
    accommodation: _Number = None,
    h_interface: _Number = None,
    pressure: _Number = None,
    t_sat: _Number = None,
    fluid: _Text = None,
    side: _Number = None,
    time: _Number = None,
    settle: _Number = None,
    runs: _Number = None,
    seed: _Number = None,
    sites: Any = None,
    slide: _Number = None,
    jump_radius: _Number = None,
    jump_ratio: _Number = None,
    drain: _Text = None,
    law: _Text = None,
    snapshot_count: _Number = None,
    advancing: _Number = None,
    receding: _Number = None,
    pillars: _Entries = None,
    wetting: _Text = None,
    cases: Any = None,
    fields: str | Iterable[str] | None = None,
    column: Mapping[str, str | int | None] | Iterable[str] | None = None,
    column_unit: Mapping[str, str] | Iterable[str] | None = None,
    errors: Literal["raise", "keep"] = "raise",
    threads: int | None = None,
    strict: bool | None = None,
    measured: Mapping[str, Any] | str | None = None,
    measured_error: Any = None,
    fit: str | Iterable[str] | None = None,
    fit_by: Any = None,
) -> SimulateResult: ...
def fluid(
    *,
    pressure: _Number = None,
    t_sat: _Number = None,
    fluid: _Text = None,
    cases: Any = None,
    fields: str | Iterable[str] | None = None,
    column: Mapping[str, str | int | None] | Iterable[str] | None = None,
    column_unit: Mapping[str, str] | Iterable[str] | None = None,
    errors: Literal["raise", "keep"] = "raise",
    threads: int | None = None,
    strict: bool | None = None,
    measured: Mapping[str, Any] | str | None = None,
    measured_error: Any = None,
    fit: str | Iterable[str] | None = None,
    fit_by: Any = None,
) -> FluidResult: ...
def film(
    geometry: _Text = None,
    *,
    t_wall: _Number = None,
    delta_t: _Number = None,
    length: _Number = None,
    width: _Number = None,
    diameter: _Number = None,
    tilt: _Number = None,
    t_vapor: _Number = None,
    subcooling_factor: _Number = None,
    regime: _Text = None,
    t_radiator: _Number = None,
    profile: _Number = None,
    rows: _Number = None,
    columns: _Number = None,
    row_model: _Text = None,
    fin_radius: _Number = None,
    fin_thickness: _Number = None,
    fin_pitch: _Number = None,
    enhancement: _Number = None,
    pressure: _Number = None,
    t_sat: _Number = None,
    fluid: _Text = None,
    t_coolant: _Number = None,
    h_coolant: _Number = None,
    gas_fraction: _Number = None,
    total_pressure: _Number = None,
    vapor_speed: _Number = None,
    gas_molar_mass: _Number = None,
    diffusivity: _Number = None,
    cases: Any = None,
    fields: str | Iterable[str] | None = None,
    column: Mapping[str, str | int | None] | Iterable[str] | None = None,
    column_unit: Mapping[str, str] | Iterable[str] | None = None,
    errors: Literal["raise", "keep"] = "raise",
    threads: int | None = None,
    strict: bool | None = None,
    measured: Mapping[str, Any] | str | None = None,
    measured_error: Any = None,
    fit: str | Iterable[str] | None = None,
    fit_by: Any = None,
) -> FilmResult: ...
def boil(
    geometry: _Text = None,
    *,
    t_wall: _Number = None,
    delta_t: _Number = None,
    diameter: _Number = None,
    length: _Number = None,
    csf: _Number = None,
    prandtl_exponent: _Number = None,
    emissivity: _Number = None,
    pressure: _Number = None,
    t_sat: _Number = None,
    fluid: _Text = None,
    cases: Any = None,
    fields: str | Iterable[str] | None = None,
    column: Mapping[str, str | int | None] | Iterable[str] | None = None,
    column_unit: Mapping[str, str] | Iterable[str] | None = None,
    errors: Literal["raise", "keep"] = "raise",
    threads: int | None = None,
    strict: bool | None = None,
    measured: Mapping[str, Any] | str | None = None,
    measured_error: Any = None,
    fit: str | Iterable[str] | None = None,
    fit_by: Any = None,
) -> BoilResult: ...
def heat_rate_law(
    *,
    angle: _Number = None,
    pressure: _Number = None,
    t_sat: _Number = None,
    fluid: _Text = None,
    accommodation: _Number = None,
    h_interface: _Number = None,
    conductivity: _Number = None,
    coating_resistance: _Number = None,
    tol: _Number = None,
    pillars: _Entries = None,
    wetting: _Text = None,
) -> HeatRateLaw: ...
