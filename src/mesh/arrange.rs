//! Turns a file's lists into cells: in an order that keeps neighbours close in memory, each once,
//! anticlockwise, with only the nodes that they use.

use super::gmsh::{CellKind, MshFile};
use super::nodal::{NodalAtlas, NodalCell};
use super::{Bounds, Cell, Point, UNLABELLED};
use rayon::prelude::*;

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

pub(super) fn arrange(file: &mut MshFile, points: &[Point]) -> ArrangedCells {
    let distinct = distinct_cells(file, points);
    let (mut atlas, node_of) = renumber_nodes(file, &distinct, points);
    for (chart, _) in distinct.iter().enumerate().filter(|(_, cell)| !cell.kind.complete) {
        atlas.complete(chart);
    }
    let charts = (0..distinct.len()).into_par_iter();
    for chart in charts.filter(|&chart| atlas.is_clockwise(chart)).collect::<Vec<_>>() {
        atlas.mirror(chart);
    }

    let mut vertex_of: Vec<Option<u32>> = vec![None; atlas.nodes.len()];
    let mut vertex_count = 0;
    for node in (0..distinct.len()).flat_map(|chart| atlas.corners_of(chart)) {
        let vertex = &mut vertex_of[node as usize];
        let is_new = vertex.is_none();
        *vertex = vertex.or(Some(vertex_count as u32));
        vertex_count += usize::from(is_new);
    }

    let vertex = |node: u32| vertex_of[node as usize];
    let cell = |(chart, &FileCell { kind, label: region, .. }): (usize, &FileCell)| Cell {
        shape: kind.shape,
        vertices: atlas.corners_of(chart).map(|node| vertex(node).expect("corners are vertices")),
        labels: [UNLABELLED; 4],
        region,
        chart: chart as u32,
    };
    let cells = distinct.par_iter().enumerate().map(cell).collect();
    let end = |node: u32| vertex(node_of[node as usize]?);
    let lines = file.lines.iter().map(|&(ends, label)| (ends.map(end), label)).collect();
    ArrangedCells { atlas, cells, vertex_count, lines }
}

/// The cells with their nodes numbered as they are met, and the new number of each of the file's.
fn renumber_nodes(
    file: &MshFile,
    cells: &[FileCell],
    points: &[Point],
) -> (NodalAtlas, Vec<Option<u32>>) {
    // Fetching scattered data in loops of its own lets the cache misses overlap.
    let fetch = |cells: &[FileCell]| {
        let mut nodes = Vec::with_capacity(4 * cells.len());
        for cell in cells {
            nodes.extend(&file.connectivity[cell.start..][..cell.kind.node_count()]);
        }
        nodes
    };
    let mut fetched: Vec<Vec<u32>> = cells.par_chunks(1 << 14).map(fetch).collect();

    let (mut node_of, mut originals) = (vec![None; points.len()], Vec::with_capacity(points.len()));
    for node in fetched.iter_mut().flatten() {
        *node = *node_of[*node as usize].get_or_insert_with(|| {
            originals.push(*node);
            originals.len() as u32 - 1
        });
    }

    let mut atlas = NodalAtlas::default();
    let (mut kind, mut places) = (None, Vec::new());
    let mut nodes = fetched.into_iter().flatten();
    atlas.cells.reserve(cells.len());
    atlas.connectivity.reserve(file.connectivity.len());
    for cell in cells {
        let (CellKind { shape, order, .. }, start) = (cell.kind, atlas.connectivity.len());
        if kind.replace(cell.kind) != Some(cell.kind) {
            places = cell.kind.lattice_places();
        }
        atlas.cells.push(NodalCell { shape, order, start });
        atlas.connectivity.resize(start + shape.lattice_size(order as usize), 0);
        for (&place, node) in places.iter().zip(&mut nodes) {
            atlas.connectivity[start + place] = node;
        }
        atlas.curved |= order > 1;
    }
    atlas.nodes = originals.par_iter().map(|&node| points[node as usize]).collect();
    (atlas, node_of)
}

/// The cells along a Z-order curve. MSH 2 repeats a cell for each group that it is in; the repeats
/// become one cell in all those groups.
fn distinct_cells(file: &mut MshFile, points: &[Point]) -> Vec<FileCell> {
    let mut next = 0;
    let with_start = |&(kind, label): &(CellKind, u32)| {
        next += kind.node_count();
        (0, FileCell { kind, label, start: next - kind.node_count() })
    };
    let mut keyed: Vec<(u64, FileCell)> = file.cells.iter().map(with_start).collect();
    let corners =
        |cell: &FileCell| &file.connectivity[cell.start..][..cell.kind.shape.corner_count()];
    let whole = Bounds::around(points.iter().copied());
    let scale = f64::from(u32::MAX) / whole.size();
    keyed.par_iter_mut().for_each(|(key, cell)| {
        let extent = Bounds::around(corners(cell).iter().map(|&node| points[node as usize]));
        let bits = |axis: usize| {
            spread_bits(
                ((0.5 * (extent.low[axis] + extent.high[axis]) - whole.low[axis]) * scale) as u32,
            )
        };
        *key = bits(0) | bits(1) << 1;
    });
    let identity = |cell: &FileCell| {
        let mut sorted = corners(cell).to_vec();
        sorted.sort_unstable();
        sorted
    };
    keyed.par_sort_unstable_by_key(|entry| entry.0);
    for ties in keyed.chunk_by_mut(|a, b| a.0 == b.0).filter(|ties| ties.len() > 1) {
        ties.sort_by_cached_key(|(_, cell)| (identity(cell), cell.start));
    }
    let merge = |repeats: &[(u64, FileCell)]| match *repeats {
        [(_, only)] => only,
        _ => FileCell {
            label: file.labels.union(repeats.iter().map(|(_, cell)| cell.label)),
            ..repeats[0].1
        },
    };
    keyed.chunk_by(|a, b| a.0 == b.0 && identity(&a.1) == identity(&b.1)).map(merge).collect()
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
