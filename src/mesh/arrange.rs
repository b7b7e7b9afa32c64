//! Turns a file's lists into cells: in an order that keeps neighbours close in memory, each once,
//! anticlockwise, with only the nodes that they use.

use super::gmsh::{CellKind, MshFile};
use super::nodal::{NodalAtlas, NodalCell};
use super::{Bounds, Cell, Point, UNLABELLED};
use rayon::prelude::*;

pub(super) struct Arranged {
    pub atlas: NodalAtlas,
    pub cells: Vec<Cell>,
    pub vertex_count: usize,
    /// The file's labelled lines, between vertices. An end that is no cell's corner is `None`.
    pub lines: Vec<([Option<u32>; 2], u32)>,
}

pub(super) fn arrange(file: &mut MshFile, points: &[Point]) -> Arranged {
    let mut atlas = NodalAtlas::default();
    let mut cells = Vec::with_capacity(file.cells.len());
    let mut node_of: Vec<Option<u32>> = vec![None; points.len()];
    let mut places: (Option<CellKind>, Vec<usize>) = (None, Vec::new());
    for (index, start, region) in distinct_cells(file, points) {
        let kind = file.cells[index as usize].0;
        if places.0 != Some(kind) {
            places = (Some(kind), kind.lattice_places());
        }
        let (chart, first) = (atlas.cells.len(), atlas.connectivity.len());
        atlas.cells.push(NodalCell { shape: kind.shape, order: kind.order, start: first });
        atlas.connectivity.resize(first + kind.shape.lattice_size(kind.order as usize), 0);
        for (&place, &node) in places.1.iter().zip(&file.connectivity[start..]) {
            atlas.connectivity[first + place] = *node_of[node as usize].get_or_insert_with(|| {
                atlas.nodes.push(points[node as usize]);
                atlas.nodes.len() as u32 - 1
            });
        }
        if !kind.complete {
            atlas.complete(chart);
        }
        if atlas.is_clockwise(chart) {
            atlas.mirror(chart);
        }
        atlas.curved |= kind.order > 1;
        let vertices = atlas.corners_of(chart);
        cells.push(Cell {
            shape: kind.shape,
            vertices,
            labels: [UNLABELLED; 4],
            region,
            chart: chart as u32,
        });
    }

    let mut vertex_of: Vec<Option<u32>> = vec![None; atlas.nodes.len()];
    let mut vertex_count = 0;
    for vertex in cells.iter_mut().flat_map(|cell| &mut cell.vertices) {
        *vertex = *vertex_of[*vertex as usize].get_or_insert_with(|| {
            vertex_count += 1;
            vertex_count as u32 - 1
        });
    }
    let vertex = |node: u32| vertex_of[node_of[node as usize]? as usize];
    let lines = file.lines.iter().map(|&(ends, label)| (ends.map(vertex), label)).collect();
    Arranged { atlas, cells, vertex_count, lines }
}

/// Each cell's index, first node and label, along a Z-order curve. MSH 2 repeats a cell for each
/// group that it is in; the repeats become one cell in all those groups.
fn distinct_cells(file: &mut MshFile, points: &[Point]) -> Vec<(u32, usize, u32)> {
    let starts = file
        .cells
        .iter()
        .scan(0, |next, (kind, _)| Some(std::mem::replace(next, *next + kind.node_count())));
    let starts: Vec<usize> = starts.collect();
    let corners = |cell: u32| {
        let count = file.cells[cell as usize].0.shape.corner_count();
        &file.connectivity[starts[cell as usize]..][..count]
    };
    let sorted_corners = |cell: u32| {
        let mut sorted = [u32::MAX; 4];
        sorted[..corners(cell).len()].copy_from_slice(corners(cell));
        sorted.sort_unstable();
        sorted
    };
    let whole = Bounds::around(points.iter().copied());
    let key = |cell: u32| {
        let own = Bounds::around(corners(cell).iter().map(|&node| points[node as usize]));
        let share =
            |axis: usize| (0.5 * (own.low[axis] + own.high[axis]) - whole.low[axis]) / whole.size();
        let [r, z] = [0, 1].map(|axis| spread_bits((share(axis) * f64::from(u32::MAX)) as u32));
        (r | z << 1, cell)
    };
    let mut order: Vec<(u64, u32)> =
        (0..file.cells.len() as u32).into_par_iter().map(key).collect();
    order.par_sort_unstable_by(|a, b| {
        a.0.cmp(&b.0).then_with(|| (sorted_corners(a.1), a.1).cmp(&(sorted_corners(b.1), b.1)))
    });
    let repeats = order.chunk_by(|a, b| a.0 == b.0 && sorted_corners(a.1) == sorted_corners(b.1));
    let merge = |repeats: &[(u64, u32)]| {
        let labels = repeats.iter().map(|&(_, cell)| file.cells[cell as usize].1);
        let first = repeats[0].1;
        let label = if repeats.len() == 1 {
            file.cells[first as usize].1
        } else {
            file.labels.union(labels)
        };
        (first, starts[first as usize], label)
    };
    repeats.map(merge).collect()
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
    [16, 8, 4, 2, 1]
        .into_iter()
        .zip(masks)
        .fold(u64::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
}
