//! Numbers the edges that cells share.

use super::Cell;

pub(crate) struct Edges {
    /// The edge on each side of each cell.
    of_cell: Vec<[u32; 4]>,
    pub count: usize,
}

const NO_EDGE: u32 = u32::MAX;

impl Edges {
    /// Edges are numbered as the cells first meet them. Each vertex chains the edges that it is
    /// the lower end of, which needs no hashing.
    pub fn new(cells: &[Cell], vertex_count: usize) -> Self {
        struct Link {
            upper_vertex: u32,
            next: u32,
        }
        let mut first = vec![NO_EDGE; vertex_count];
        let mut links: Vec<Link> = Vec::with_capacity(vertex_count + cells.len());
        let mut find = |[a, b]: [u32; 2]| {
            let (head, upper_vertex) = (&mut first[a.min(b) as usize], a.max(b));
            let mut edge = *head;
            while edge != NO_EDGE && links[edge as usize].upper_vertex != upper_vertex {
                edge = links[edge as usize].next;
            }
            if edge == NO_EDGE && a != b {
                edge = links.len() as u32;
                links.push(Link { upper_vertex, next: std::mem::replace(head, edge) });
            }
            edge
        };
        let of_cell = cells.iter().map(|cell| {
            let mut edges = [NO_EDGE; 4];
            (0..cell.shape.corner_count())
                .for_each(|side| edges[side] = find(cell.side_vertices(side)));
            edges
        });
        Self { of_cell: of_cell.collect(), count: links.len() }
    }

    /// The edge on a cell's side. A collapsed side has none.
    pub fn on(&self, cell: usize, side: usize) -> Option<usize> {
        Some(self.of_cell[cell][side]).filter(|&edge| edge != NO_EDGE).map(|edge| edge as usize)
    }
}
