//! Reads a 2-D dataset of VTK, XML or legacy, into the same lists as a Gmsh file.
//!
//! No declared size is allocated on trust, so memory grows only with what the file holds.

mod binary;
mod cells;
mod data;
mod groups;
mod legacy;
mod xml;

use super::gmsh::MshFile;
use crate::error::{Error, Result};
use crate::warning::Warning;
use data::{Piece, damaged};
use groups::Groups;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// Points that are closer than this share of the mesh's size are one, once any coincide.
const COINCIDENT: f64 = 1.0 / (1_u64 << 36) as f64;

/// `folder` holds the files that this one may list.
pub(super) fn parse(bytes: &[u8], folder: Option<&Path>) -> Result<MshFile> {
    let pieces = pieces_in(bytes, folder, &mut HashSet::new())?;
    let (mut file, mut groups) = (MshFile::default(), Groups::default());
    for piece in &pieces {
        add_piece(&mut file, piece, groups.tags(piece))?;
    }
    if file.cells.is_empty() {
        return Err(damaged("it has no triangle and no quadrilateral"));
    }
    groups.finish(&mut file);

    // A few doubled points may be a crack, where many are only a way of storing the mesh.
    let merged = merge_coincident(&mut file);
    if merged > 0 && 10 * merged < file.nodes.len() && pieces.len() == 1 {
        let message =
            format!("{merged} points lie on others and are merged with them, so heat passes there");
        file.warnings.push(Warning::new("merged-nodes", message));
    }
    Ok(file)
}

/// `seen` are the listed files that have been read, which keeps a list from naming itself.
fn pieces_in(
    bytes: &[u8],
    folder: Option<&Path>,
    seen: &mut HashSet<PathBuf>,
) -> Result<Vec<Piece>> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    if bytes.trim_ascii_start().starts_with(b"#") {
        return Ok(vec![legacy::parse(bytes)?]);
    }
    let document = xml::Document::parse(bytes)?;
    let files = document.listed_files()?;
    if files.is_empty() {
        return document.pieces();
    }

    let (folder, mut pieces) = (
        folder
            .ok_or_else(|| damaged("it only lists other files, so it must be read by its path"))?,
        Vec::new(),
    );
    for (file, name) in files {
        let path = folder.join(file);
        if !path.is_file() || !path.canonicalize().is_ok_and(|real| seen.insert(real)) {
            return Err(damaged(format!("it lists `{file}`, which is missing or listed twice")));
        }
        let bytes = std::fs::read(&path).map_err(|error| Error::read(&path, error))?;
        for piece in pieces_in(&bytes, path.parent(), seen)? {
            pieces.push(Piece { name: piece.name.clone().or(name.map(String::from)), ..piece });
        }
    }
    Ok(pieces)
}

/// The files that a file of pieces or blocks lists.
#[cfg(feature = "cli")]
pub(crate) fn listed_files(path: &Path) -> HashSet<PathBuf> {
    let (mut seen, extension) =
        (HashSet::new(), path.extension().unwrap_or_default().to_string_lossy().to_lowercase());
    if extension.starts_with("pvt") || matches!(extension.as_str(), "vtm" | "vtpd" | "vtpc") {
        pieces_in(&std::fs::read(path).unwrap_or_default(), path.parent(), &mut seen).ok();
    }
    seen
}

fn add_piece(file: &mut MshFile, piece: &Piece, tags: Vec<Vec<u32>>) -> Result<()> {
    if !piece.points.as_flattened().iter().all(|x| x.abs() < 1e30) {
        return Err(damaged("a point has no usable position"));
    }
    let (first_node, mut start) = (file.nodes.len() as u32, 0);
    file.nodes.extend(&piece.points);

    for (cell, (&(kind, end), tags)) in piece.cells.iter().zip(tags).enumerate() {
        let points = &piece.connectivity[std::mem::replace(&mut start, end)..end];
        if points.iter().any(|&point| point as usize >= piece.points.len()) {
            return Err(damaged(format!("cell {cell} uses a point that is not there")));
        }
        let (nodes, label) =
            (Vec::from_iter(points.iter().map(|point| first_node + point)), file.labels.of(tags));
        cells::add_cell(file, kind, &nodes, label)?;
    }
    Ok(())
}

/// Many solvers give each cell or piece its own points. Returns how many points of cells were merged.
fn merge_coincident(file: &mut MshFile) -> usize {
    let mut is_used = vec![false; file.nodes.len()];
    file.connectivity.iter().for_each(|&node| is_used[node as usize] = true);
    let mut positions = HashSet::new();
    if file.nodes.iter().all(|node| positions.insert(node.map(|x| (x + 0.0).to_bits()))) {
        return 0;
    }

    let extent = |axis: usize| {
        file.nodes.iter().map(|node| (node[axis] - file.nodes[0][axis]).abs()).fold(0.0, f64::max)
    };
    let step = COINCIDENT * extent(0).max(extent(1)).max(extent(2));
    let (mut firsts, mut kept, mut merged) = (HashMap::new(), vec![0; file.nodes.len()], 0);
    // The cells' points go first, so that an unused one never stands for them.
    for of_cells in [true, false] {
        for (node, position) in
            file.nodes.iter().enumerate().filter(|(node, _)| is_used[*node] == of_cells)
        {
            let key = [0, 1, 2]
                .map(|axis| ((position[axis] - file.nodes[0][axis]) / step).round() as i64);
            kept[node] = *firsts.entry(key).or_insert(node as u32);
            merged += usize::from(of_cells && kept[node] != node as u32);
        }
    }
    for node in
        file.connectivity.iter_mut().chain(file.lines.iter_mut().flat_map(|line| &mut line.0))
    {
        *node = kept[*node as usize];
    }
    merged
}
