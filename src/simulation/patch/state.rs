//! The drops and the sites of a patch.
//!
//! Each site is in one of three places: on the list of the drop that covers it, on the agenda, or
//! among the feeders. Only a site on the drain is in none.

use super::agenda::{Agenda, Handle};
use super::cell::{ContactTest, Outline};
use super::grid::{CellBox, Grid};
use super::point::{Point, SIDE};
use super::rules::Rules;
use super::scalar::lesser;

/// A patch takes at most about this much memory. It is fullest at first, when every site has a drop.
pub const BYTES_PER_SITE: f64 = 200.0;
/// Marks the end of a list of sites or of feedings.
pub const END: u32 = u32::MAX;
/// The drops of a tile of this many sites stay in the processor's cache, and few are on its border.
const SITES_PER_TILE: f64 = 8000.0;
/// A cell is sized to hold about this many centres.
const DROPS_PER_CELL: f64 = 7.5;
/// Clustered sites leave most cells empty, so their number is limited.
const MOST_CELLS_PER_SITE: f64 = 0.5;

#[derive(Clone, Copy, Default)]
pub struct Cap {
    pub centre: Point,
    /// When a nucleus would have had to be born to reach this drop's size without merging.
    pub birth: f64,
    /// Its radius at the end of the step, if nothing happens to it. It is 0 once the drop has gone.
    pub end_radius: f64,
    /// When it was born or last shifted notably. Nothing can happen to it earlier.
    pub changed: f64,
    pub cells: CellBox,
    /// Up to this radius it stays within its cells and its limit.
    pub roomy_radius: f64,
    /// The head of the list of the sites that it keeps from nucleating.
    pub first_site: u32,
    /// The head of the list of its feeders in this step.
    pub first_feeding: u32,
    pub version: u32,
    /// How far it has moved since it last changed, less what its growth has made good.
    pub shift: [f32; 2],
}

#[derive(Clone, Copy)]
pub struct Site {
    pub place: [u32; 2],
    /// The next site under the same drop.
    pub next: u32,
}

/// A site whose drops have been accounted for up to a time. The last of them is still growing.
#[derive(Clone, Copy)]
pub struct Feeder {
    pub site: u32,
    /// How long each drop lives. It is 0 for a site that waits for its first nucleus.
    pub period: f32,
    pub until: f64,
}

/// A feeder that began in this step, and can still be stopped.
#[derive(Clone, Copy)]
pub struct Feeding {
    /// Its site is [`END`] once it has been stopped.
    pub feeder: Feeder,
    pub cycles: u32,
    /// The radius that its drops grow to.
    pub radius: f64,
    /// The next feeding of the same host.
    pub next: u32,
}

/// What a square of cells has left for later.
#[derive(Clone, Default)]
pub struct Tile {
    pub feeders: Vec<Feeder>,
    /// The drops that would pass r_max or the drain in this step.
    pub near_limit: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
pub struct Ledger {
    pub nuclei: f64,
    /// The sum of r³ over the drops that have left.
    pub removed_volume: f64,
    pub departures: u64,
    pub jumps: u64,
}

#[derive(Clone)]
pub struct Patch {
    pub(super) rules: Rules,
    pub(super) contact_test: ContactTest,
    pub(super) drops: Vec<Cap>,
    pub(super) unused_drops: Vec<u32>,
    pub(super) sites: Vec<Site>,
    pub(super) grid: Grid,
    pub(super) tiles: Vec<Tile>,
    pub(super) tiles_per_side: usize,
    pub(super) feedings: Vec<Feeding>,
    pub(super) agenda: Agenda,
    pub(super) ledger: Ledger,
    /// The end of the step that is being taken, or was taken last.
    pub(super) time: f64,
    /// No feeder is accounted for beyond this time.
    pub(super) horizon: f64,
    /// These two are room to work in, kept to spare allocations.
    pub(super) neighbours: Vec<u32>,
    pub(super) pairs: Vec<[u32; 2]>,
}

impl Patch {
    /// A dry patch. `first_nucleus` gives the time at which the next site becomes active. With
    /// `has_ties`, events at almost the same time are kept in order, as on a grid of sites.
    pub fn new(
        rules: Rules,
        mut places: Vec<[u32; 2]>,
        mut first_nucleus: impl FnMut() -> f64,
        has_ties: bool,
    ) -> Self {
        let drops = (SIDE / rules.site_spacing).powi(2) * rules.caps.drops_per_site();
        let cell_count = (drops / DROPS_PER_CELL).min(MOST_CELLS_PER_SITE * places.len() as f64);
        let fewest_cells = cell_count.sqrt().ceil() as usize;
        let tiles_per_side =
            (places.len() as f64 / SITES_PER_TILE).sqrt().round().max(1.0) as usize;
        let mut patch = Self {
            contact_test: ContactTest::new(rules.caps),
            rules,
            drops: Vec::with_capacity(places.len()),
            unused_drops: Vec::new(),
            sites: Vec::with_capacity(places.len()),
            grid: Grid::new(fewest_cells.next_multiple_of(tiles_per_side)),
            tiles: vec![Tile::default(); tiles_per_side.pow(2)],
            tiles_per_side,
            feedings: Vec::new(),
            agenda: Agenda::new(has_ties),
            ledger: Ledger::default(),
            time: 0.0,
            horizon: f64::INFINITY,
            neighbours: Vec::new(),
            pairs: Vec::new(),
        };

        // Sites that are near each other are then near in memory.
        places.sort_by_cached_key(|&place| patch.tile_at(Point::of_site(place)) as u32);
        for place in places {
            let (site, tile) = (patch.sites.len() as u32, patch.tile_at(Point::of_site(place)));
            patch.tiles[tile].feeders.push(Feeder { site, period: 0.0, until: first_nucleus() });
            patch.sites.push(Site { place, next: END });
        }
        for tile in &mut patch.tiles {
            tile.feeders.shrink_to_fit();
        }
        patch
    }

    #[inline(always)]
    pub(super) fn tile_at(&self, point: Point) -> usize {
        let [column, row] = point.square_among(self.tiles_per_side);
        row * self.tiles_per_side + column
    }

    #[inline(always)]
    pub(super) fn cap(&self, drop: u32) -> &Cap {
        &self.drops[drop as usize]
    }

    #[inline(always)]
    pub(super) fn handle(&self, drop: u32) -> Handle {
        Handle { index: drop, version: self.cap(drop).version }
    }

    #[inline(always)]
    pub(super) fn is_current(&self, handle: Handle) -> bool {
        self.cap(handle.index).version == handle.version
    }

    #[inline(always)]
    pub(super) fn radius_at(&self, drop: u32, time: f64) -> f64 {
        self.rules.growth.radius(time - self.cap(drop).birth)
    }

    /// The cells under a drop, and the radius up to which it stays within them and its limit.
    #[inline(always)]
    pub(super) fn cells_under(&self, centre: Point, radius: f64) -> (CellBox, f64) {
        let caps = &self.rules.caps;
        let (cells, margin) = self.grid.box_around(centre, [caps.width_ratio * radius; 2]);
        (cells, lesser(radius + margin * caps.radius_per_width, self.rules.limit(centre)))
    }

    /// Lists a drop in the cells that it will cover at the end of the step.
    #[inline(always)]
    pub(super) fn update_cells(&mut self, drop: u32) {
        let &Cap { centre, end_radius, cells: old, .. } = self.cap(drop);
        let (new, roomy_radius) = self.cells_under(centre, end_radius);
        self.grid.relist(drop, Outline::new(centre, end_radius), old, new);

        let cap = &mut self.drops[drop as usize];
        (cap.cells, cap.roomy_radius) = (new, roomy_radius);
    }

    /// Keeps a site from nucleating until this drop shifts or leaves.
    #[inline(always)]
    pub(super) fn cover(&mut self, site: u32, drop: u32) {
        let first_site = &mut self.drops[drop as usize].first_site;
        self.sites[site as usize].next = std::mem::replace(first_site, site);
    }

    /// Takes a drop off the wall, and returns the head of its list of sites.
    #[inline(always)]
    pub(super) fn discard(&mut self, drop: u32) -> u32 {
        let cap = &mut self.drops[drop as usize];
        (cap.end_radius, cap.version) = (0.0, cap.version.wrapping_add(1));
        self.grid.remove(drop, cap.cells);
        self.unused_drops.push(drop);
        cap.first_site
    }
}
