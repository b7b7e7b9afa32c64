//! Numbers the edges that cells share.

use super::Cell;
use std::hint::select_unpredictable;

pub(crate) struct Edges {
    /// The edge on each side of each cell.
    of_cell: Vec<[u32; 4]>,
    pub count: usize,
}

const NO_EDGE: u32 = u32::MAX;
/// With this many chains to a vertex, few hold a second edge.
const CHAINS: usize = 4;

/// An edge in a chain of its lower vertex.
#[derive(Clone, Copy, Default)]
struct Link {
    upper_vertex: u32,
    next: u32,
}

impl Edges {
    /// Edges are numbered as the cells first meet them. Each vertex chains the edges that it is
    /// the lower end of, which needs no hashing.
    pub fn new(cells: &[Cell], vertex_count: usize) -> Self {
        // Links count from 1, and 0 ends a chain.
        let mut heads = vec![0_u32; CHAINS * vertex_count];
        let mut links = vec![Link::default(); vertex_count + cells.len() + 2];
        let mut count = 0;

        let mut find = |[a, b]: [u32; 2]| {
            let upper_vertex = a.max(b);
            let head = &mut heads[CHAINS * a.min(b) as usize + upper_vertex as usize % CHAINS];
            // The end of the chain matches too, which spares the search a test.
            links[0].upper_vertex = upper_vertex;
            let mut link = *head;
            while links[link as usize].upper_vertex != upper_vertex {
                link = links[link as usize].next;
            }

            // No processor could predict whether the edge is new, so its link is always prepared.
            if links.len() == count as usize + 1 {
                links.push(Link::default());
            }
            links[count as usize + 1] = Link { upper_vertex, next: *head };
            let is_new = link == 0;
            count += u32::from(is_new);
            *head = select_unpredictable(is_new, count, *head);
            select_unpredictable(is_new, count, link) - 1
        };

        let mut of_cell = Vec::with_capacity(cells.len());
        for cell in cells {
            let mut edges = [NO_EDGE; 4];
            for (side, edge) in edges[..cell.shape.corner_count()].iter_mut().enumerate() {
                let ends = cell.side_vertices(side);
                if ends[0] != ends[1] {
                    *edge = find(ends);
                }
            }
            of_cell.push(edges);
        }
        Self { of_cell, count: count as usize }
    }

    /// The edge on a cell's side. A collapsed side has none.
    pub fn on(&self, cell: usize, side: usize) -> Option<usize> {
        Some(self.of_cell[cell][side]).filter(|&edge| edge != NO_EDGE).map(|edge| edge as usize)
    }
}
