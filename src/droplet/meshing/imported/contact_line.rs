//! The angle at which a mesh's own outline meets the wall. q_d hangs on it more than on anything else.

use super::Section;
use crate::droplet::boundary::edges::SUBSTRATE;
use crate::droplet::meshing::wall::BASE;
use crate::mesh::{Bounds, Side, angle_between};
use crate::warning::Warning;
use std::f64::consts::PI;

/// An outline that leaves a flat wall this many degrees off its cap's angle draws a warning.
const NOTABLE_DEGREES: f64 = 3.0;
/// So do facets that cut the angle short by this share.
const NOTABLE_OF_FACETS: f64 = 1e-3;

impl Section {
    /// The liquid's sides on the wall.
    fn base(&self) -> Vec<Side> {
        let label = if self.solids.is_empty() { SUBSTRATE } else { BASE };
        self.grid.labelled_sides().filter(|&side| self.grid.label(side) == label).collect()
    }

    fn starts_at_contact(&self) -> bool {
        self.grid.side_vertices(self.interface[0])[0] == self.contact_vertex
    }

    /// The angle within the liquid, in radians. `None` if the liquid has no side on the wall there.
    pub fn contact_line_angle(&self) -> Option<f64> {
        let tangent = |side: Side, end: f64| self.grid.map_side(side, end).1;
        let end_of_base = usize::from(self.starts_at_contact());
        let base = self
            .base()
            .into_iter()
            .find(|&side| self.grid.side_vertices(side)[end_of_base] == self.contact_vertex)?;
        let turn = if self.starts_at_contact() {
            angle_between(tangent(base, 1.0), tangent(self.interface[0], 0.0))
        } else {
            angle_between(tangent(*self.interface.last()?, 1.0), tangent(base, 0.0))
        };
        Some(PI - turn)
    }

    /// Warns of an outline that moves q_d in a way that smoothing cannot measure.
    pub(super) fn outline_warning(&self) -> Option<Warning> {
        let (outline, angle, of_cap) =
            (self.outline(), self.contact_line_angle()?, self.geometry.angle);
        if let Some(bend) = outline
            .coarse_polygon()
            .map(|polygon| polygon.greatest_bend())
            .filter(|&bend| bend > NOTABLE_OF_FACETS * of_cap.min(PI - of_cap))
        {
            let message = format!(
                "the interface is a polygon whose straight facets have each been cut into several cells; they leave the curve through its corners by up to {:.1}°, which moves q_d and cannot be smoothed, so mesh the curve itself",
                bend.to_degrees()
            );
            return Some(Warning::new("straight-sides", message));
        }

        // Straight sides have a warning of their own, so the smooth curve through them is judged.
        let bends = outline.bends();
        let smooth =
            angle + if self.starts_at_contact() { bends[0][0] } else { bends[bends.len() - 1][1] };
        let base =
            Bounds::around(self.base().into_iter().flat_map(|side| self.grid.side_positions(side)));
        let is_far = [angle, smooth]
            .iter()
            .all(|angle| (angle - of_cap).abs().to_degrees() > NOTABLE_DEGREES);
        (is_far && base.extent(1) <= 1e-6 * base.extent(0)).then(|| {
            let message = format!(
                "the outline meets the wall at {:.1}°, but the cap with its base and volume at {:.1}°, which is the angle that is reported; q_d is that of the outline, so check it near the contact line",
                angle.to_degrees(),
                of_cap.to_degrees()
            );
            Warning::new("contact-line-angle", message)
        })
    }
}
