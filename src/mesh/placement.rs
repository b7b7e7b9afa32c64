//! Puts a file's nodes into the r-z half-plane, in metres.

use super::Point;
use super::gmsh::MshFile;
use super::options::{Axis, MeshOptions};
use crate::error::{Error, Result};
use crate::remedy::Remedy;

/// Coordinates that differ by less than this share of the mesh's size are taken as equal. It covers
/// CAD tolerances and files written in single precision.
const NOISE: f64 = 1e-6;

/// The least and greatest of each coordinate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds<const N: usize = 2> {
    pub low: [f64; N],
    pub high: [f64; N],
}

impl<const N: usize> Bounds<N> {
    pub fn around(points: impl IntoIterator<Item = [f64; N]>) -> Self {
        let mut bounds = Self { low: [f64::INFINITY; N], high: [f64::NEG_INFINITY; N] };
        for point in points {
            for (axis, x) in point.into_iter().enumerate() {
                bounds.low[axis] = bounds.low[axis].min(x);
                bounds.high[axis] = bounds.high[axis].max(x);
            }
        }
        bounds
    }

    pub fn extent(&self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    pub fn size(&self) -> f64 {
        (0..N).map(|axis| self.extent(axis)).fold(0.0, f64::max)
    }

    /// Whether a stretch of curve lies along the line on which coordinate `axis` is `level`.
    pub fn lies_on(&self, points: &[[f64; N]], axis: usize, level: f64) -> bool {
        // The second limit keeps out the short sides of thin layers, which cross the line.
        let noise =
            f64::min(NOISE * self.size(), 1e-3 * Self::around(points.iter().copied()).size());
        points.iter().all(|point| (point[axis] - level).abs() <= noise)
    }
}

/// Every node's (r, z), and the file's axes along r and z. Only nodes that cells use are judged.
pub(super) fn place(file: &MshFile, options: &MeshOptions) -> Result<(Vec<Point>, [Axis; 2])> {
    let mut used = vec![false; file.nodes.len()];
    file.connectivity.iter().for_each(|&node| used[node as usize] = true);
    let bounds =
        Bounds::around(file.nodes.iter().zip(used).filter(|entry| entry.1).map(|entry| *entry.0));
    let noise = NOISE * bounds.size();
    let flattest =
        [2, 1, 0].into_iter().min_by(|&a, &b| bounds.extent(a).total_cmp(&bounds.extent(b)));
    let normal = flattest.filter(|&axis| bounds.extent(axis) <= noise).ok_or_else(|| {
        Error::Mesh("this is a 3-D mesh, not an r-z section: its cells must lie in the x-y or the x-z plane".into())
    })?;
    let axis = options.axis.unwrap_or(if normal == 2 { Axis::Y } else { Axis::Z });
    // The default's name stands for the second coordinate of either plane.
    let axis = if axis == Axis::Y && normal == 1 { Axis::Z } else { axis };
    if axis as usize == normal {
        return Err(Error::Mesh(format!(
            "the axis of symmetry cannot be {}, which is normal to the mesh",
            axis.name()
        )));
    }
    let radial = 3 - normal - axis as usize;
    if bounds.low[radial] < -noise {
        let cause = format!(
            "cells lie at negative r ({0} goes down to {1:.4e}): only the half section at {0} ≥ 0 may be meshed, \
             as the axis is taken to be {2}",
            Axis::ALL[radial].name(),
            bounds.low[radial],
            axis.name()
        );
        return Err(Error::Mesh(Remedy::CheckAxis.after(cause)));
    }
    if bounds.size() * options.unit < 1e-30 || bounds.size() * options.unit > 1e30 {
        let size = bounds.size() * options.unit;
        return Err(Error::Mesh(format!(
            "the mesh measures {size:.1e} m, which is no usable size"
        )));
    }
    let mut points: Vec<Point> =
        file.nodes.iter().map(|node| [node[radial].max(0.0), node[axis as usize]]).collect();
    if bounds.low[radial] <= noise && points.iter().any(|point| point[0] > 0.0 && point[0] <= noise)
    {
        snap_to_axis(file, &mut points, noise);
    }
    points.iter_mut().for_each(|point| *point = point.map(|x| x * options.unit));
    Ok((points, [Axis::ALL[radial], axis]))
}

/// A node moves only if that is a small step for its cell, so fine cells at the axis survive.
fn snap_to_axis(file: &MshFile, points: &mut [Point], noise: f64) {
    let mut allowed = vec![noise; points.len()];
    let mut rest = file.connectivity.as_slice();
    for (kind, _) in &file.cells {
        let nodes;
        (nodes, rest) = rest.split_at(kind.node_count());
        let reach = nodes.iter().map(|&node| points[node as usize][0]).fold(0.0, f64::max);
        if 1e-3 * reach < noise {
            nodes.iter().for_each(|&node| {
                allowed[node as usize] = allowed[node as usize].min(1e-3 * reach)
            });
        }
    }
    for (point, allowed) in points.iter_mut().zip(allowed) {
        if point[0] <= allowed {
            point[0] = 0.0;
        }
    }
}
