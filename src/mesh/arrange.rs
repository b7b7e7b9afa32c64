//! Turns a file's lists into cells: in an order that keeps neighbours close in memory, each once,
//! anticlockwise, with only the nodes that they use.

use super::gmsh::{CellKind, MshFile};
use super::nodal::{NodalAtlas, NodalCell};
use super::{Bounds, Cell, Point, UNLABELLED};
use crate::parallel;

const CELLS_PER_TASK: usize = 1 << 13;
/// The new number of a node that has none.
const UNUSED: u32 = u32::MAX;

pub(super) struct ArrangedCells {
    pub atlas: NodalAtlas,
    pub cells: Vec<Cell>,
    pub vertex_count: usize,
    /// The file's labelled lines, between vertices. An end that is no cell's corner is `None`.
    pub lines: Vec<([Option<u32>; 2], u32)>,
}

#[derive(Clone, Copy)]
struct FileCell {
    kind: CellKind,
    label: u32,
    /// Where the cell's nodes start in the file's list.
    start: usize,
}

/// Numbers things in the order in which they are met.
struct Numbering {
    number_of: Vec<u32>,
    count: u32,
}

impl Numbering {
    fn new(len: usize) -> Self {
        Self { number_of: vec![UNUSED; len], count: 0 }
    }

    /// It has no branch, as no processor could predict which thing is new.
    #[inline]
    fn meet(&mut self, thing: u32) -> u32 {
        let number = &mut self.number_of[thing as usize];
        *number = self.count.min(*number);
        self.count += u32::from(*number == self.count);
        *number
    }

    fn get(&self, thing: u32) -> Option<u32> {
        Some(self.number_of[thing as usize]).filter(|&number| number != UNUSED)
    }
}

pub(super) fn arrange(file: &mut MshFile, points: &[Point]) -> ArrangedCells {
    let distinct = distinct_cells(file, points);
    let (mut atlas, nodes) = renumber_nodes(file, &distinct, points);
    for (chart, _) in distinct.iter().enumerate().filter(|(_, cell)| !cell.kind.complete) {
        atlas.complete(chart);
    }
    let clockwise =
        parallel::tabulate(distinct.len(), CELLS_PER_TASK, |chart| atlas.is_clockwise(chart));
    for chart in (0..distinct.len()).filter(|&chart| clockwise[chart]) {
        atlas.mirror(chart);
    }

    let mut vertices = Numbering::new(atlas.nodes.len());
    for chart in 0..distinct.len() {
        for corner in atlas.corners_of(chart) {
            vertices.meet(corner);
        }
    }
    let cells = parallel::tabulate(distinct.len(), CELLS_PER_TASK, |chart| Cell {
        shape: distinct[chart].kind.shape,
        vertices: atlas.corners_of(chart).map(|corner| vertices.number_of[corner as usize]),
        labels: [UNLABELLED; 4],
        region: distinct[chart].label,
        chart: chart as u32,
    });

    let end = |node: u32| vertices.get(nodes.get(node)?);
    let lines = file.lines.iter().map(|&(ends, label)| (ends.map(end), label)).collect();
    ArrangedCells { atlas, cells, vertex_count: vertices.count as usize, lines }
}

/// The cells with their nodes numbered as they are met, and the new number of each of the file's.
fn renumber_nodes(file: &MshFile, cells: &[FileCell], points: &[Point]) -> (NodalAtlas, Numbering) {
    let mut atlas = NodalAtlas::default();
    let mut start = 0;
    atlas.cells.reserve(cells.len());
    for &FileCell { kind: CellKind { shape, order, .. }, .. } in cells {
        atlas.cells.push(NodalCell { shape, order, start });
        atlas.curved |= order > 1;
        start += shape.lattice_size(order as usize);
    }

    // Fetching scattered data in loops of its own lets the cache misses overlap.
    let fetched = parallel::map(cells.chunks(CELLS_PER_TASK), |cells| lattice_nodes(file, cells));
    let mut nodes = Numbering::new(points.len());
    atlas.connectivity.reserve(start);
    for part in fetched {
        atlas.connectivity.extend(part.iter().map(|&node| nodes.meet(node)));
    }

    atlas.nodes = vec![Point::default(); nodes.count as usize];
    for (node, &point) in (0..).zip(points) {
        if let Some(number) = nodes.get(node) {
            atlas.nodes[number as usize] = point;
        }
    }
    (atlas, nodes)
}

/// The file's nodes of some cells, in the order of their lattices. An incomplete cell has its first
/// node in the places inside.
fn lattice_nodes(file: &MshFile, cells: &[FileCell]) -> Vec<u32> {
    let mut nodes = Vec::with_capacity(3 * cells.len());
    for alike in cells.chunk_by(|a, b| a.kind == b.kind) {
        let kind = alike[0].kind;
        let mut place_in_file = vec![0; kind.shape.lattice_size(kind.order as usize)];
        for (in_file, in_lattice) in kind.lattice_places().into_iter().enumerate() {
            place_in_file[in_lattice] = in_file;
        }

        for cell in alike {
            nodes.extend(place_in_file.iter().map(|place| file.connectivity[cell.start + place]));
        }
    }
    nodes
}

/// The cells along a Z-order curve. MSH 2 repeats a cell for each group that it is in; the repeats
/// become one cell in all those groups.
fn distinct_cells(file: &mut MshFile, points: &[Point]) -> Vec<FileCell> {
    let mut listed = Vec::with_capacity(file.cells.len());
    let mut start = 0;
    for &(kind, label) in &file.cells {
        listed.push(FileCell { kind, label, start });
        start += kind.node_count();
    }

    let corners =
        |cell: &FileCell| &file.connectivity[cell.start..][..cell.kind.shape.corner_count()];
    let whole = Bounds::around(points.iter().copied());
    let scale = f64::from(u32::MAX) / whole.size();
    let place_on_curve = |cell: &FileCell| {
        let extent = Bounds::around(corners(cell).iter().map(|&node| points[node as usize]));
        let middle = |axis: usize| 0.5 * (extent.low[axis] + extent.high[axis]) - whole.low[axis];
        spread_bits((middle(0) * scale) as u32) | spread_bits((middle(1) * scale) as u32) << 1
    };
    let identity = |cell: &FileCell| {
        let mut sorted = [UNUSED; 4];
        sorted[..corners(cell).len()].copy_from_slice(corners(cell));
        sorted.sort_unstable();
        sorted
    };

    // Plain numbers sort fastest, so a cell's index takes the last bits of its place.
    let index_bits = listed.len().next_power_of_two() as u64 - 1;
    let key_of = |index: usize| place_on_curve(&listed[index]) & !index_bits | index as u64;
    let mut keys = parallel::tabulate(listed.len(), CELLS_PER_TASK, key_of);
    keys.sort_unstable();

    let cell_of = |key: &u64| listed[(key & index_bits) as usize];
    let mut distinct = Vec::with_capacity(listed.len());
    for close in keys.chunk_by(|a, b| a | index_bits == b | index_bits) {
        if let [alone] = close {
            distinct.push(cell_of(alone));
            continue;
        }

        let mut cells: Vec<FileCell> = close.iter().map(cell_of).collect();
        cells.sort_by_cached_key(|cell| (place_on_curve(cell), identity(cell)));
        for repeats in cells.chunk_by(|a, b| identity(a) == identity(b)) {
            distinct.push(match repeats {
                [only] => *only,
                _ => FileCell {
                    label: file.labels.union(repeats.iter().map(|cell| cell.label)),
                    ..repeats[0]
                },
            });
        }
    }
    distinct
}

/// Puts a zero bit in front of each bit.
fn spread_bits(value: u32) -> u64 {
    let masks = [
        0x0000_FFFF_0000_FFFF,
        0x00FF_00FF_00FF_00FF,
        0x0F0F_0F0F_0F0F_0F0F,
        0x3333_3333_3333_3333,
        0x5555_5555_5555_5555,
    ];
    let steps = [16, 8, 4, 2, 1].into_iter().zip(masks);
    steps.fold(u64::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
}
