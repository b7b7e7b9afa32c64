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

#[derive(Clone, Copy)]
struct FileCell {
    kind: CellKind,
    label: u32,
    /// Where its nodes start in the file's list.
    start: usize,
}

pub(super) fn arrange(file: &mut MshFile, points: &[Point]) -> Arranged {
    let mut atlas = NodalAtlas::default();
    let mut node_of: Vec<Option<u32>> = vec![None; points.len()];
    let mut places: (Option<CellKind>, Vec<usize>) = (None, Vec::new());
    let distinct = distinct_cells(file, points);
    // Fetching scattered data in loops of its own lets the cache misses overlap.
    let fetch = |cells: &[FileCell]| {
        let nodes = cells
            .iter()
            .flat_map(|cell| &file.connectivity[cell.start..][..cell.kind.node_count()]);
        nodes.copied().collect::<Vec<u32>>()
    };
    let fetched: Vec<Vec<u32>> = distinct.par_chunks(1 << 14).map(fetch).collect();
    let mut nodes = fetched.into_iter().flatten();
    atlas.cells.reserve(distinct.len());
    atlas.connectivity.reserve(file.connectivity.len());
    let mut originals = Vec::with_capacity(points.len());
    for &FileCell { kind, .. } in &distinct {
        if places.0 != Some(kind) {
            places = (Some(kind), kind.lattice_places());
        }
        let first = atlas.connectivity.len();
        atlas.cells.push(NodalCell { shape: kind.shape, order: kind.order, start: first });
        atlas.connectivity.resize(first + kind.shape.lattice_size(kind.order as usize), 0);
        for (&place, node) in places.1.iter().zip(&mut nodes) {
            atlas.connectivity[first + place] = *node_of[node as usize].get_or_insert_with(|| {
                originals.push(node);
                originals.len() as u32 - 1
            });
        }
        atlas.curved |= kind.order > 1;
    }
    atlas.nodes = originals.iter().map(|&node| points[node as usize]).collect();
    let finish = |(chart, &FileCell { kind, label: region, .. }): (usize, &FileCell)| {
        if !kind.complete {
            atlas.complete(chart);
        }
        if atlas.is_clockwise(chart) {
            atlas.mirror(chart);
        }
        Cell {
            shape: kind.shape,
            vertices: atlas.corners_of(chart),
            labels: [UNLABELLED; 4],
            region,
            chart: chart as u32,
        }
    };
    let mut cells: Vec<Cell> = distinct.iter().enumerate().map(finish).collect();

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
        let own = Bounds::around(corners(cell).iter().map(|&node| points[node as usize]));
        let bits = |axis: usize| {
            spread_bits(((0.5 * (own.low[axis] + own.high[axis]) - whole.low[axis]) * scale) as u32)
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
    [16, 8, 4, 2, 1]
        .into_iter()
        .zip(masks)
        .fold(u64::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
}
