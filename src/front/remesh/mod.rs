//! Remeshing: edges are split, collapsed and flipped towards a target length.
//!
//! The surface stays closed, oriented and manifold, and each drop keeps its volume to round-off.

mod editor;
mod midpoint;
mod refund;
mod rules;

use super::{Front, Part};
use crate::Result;
use editor::Editor;
use refund::Refund;
use rules::{Geometry, Queue, Rules};

/// However long the target, an edge is not made longer than this share of the drop's radius.
const LONGEST_TARGET: f64 = 0.6;

/// Work space for remeshing.
#[derive(Debug, Clone, Default)]
pub struct Remesher {
    editor: Editor,
    queue: Queue,
    refund: Refund,
    /// The front under construction; afterwards, the one that it replaced.
    other: Front,
    edited: Vec<bool>,
}

impl Remesher {
    /// Edits the edges of a moving front that are under half or over one and a half times `edge`,
    /// or that lie between two flat triangles. Says whether anything changed.
    pub fn run(&mut self, front: &mut Front, edge: f64) -> Result<bool> {
        self.enforce(front, |front, part| {
            let edge = edge.min(longest_target(front, part));
            Rules {
                shortest: 0.5 * edge,
                longest: 1.5 * edge,
                geometry: Geometry::Smooth,
                passes: 4,
            }
        })
    }

    fn enforce(
        &mut self,
        front: &mut Front,
        rules: impl Fn(&Front, &Part) -> Rules,
    ) -> Result<bool> {
        if front.drops.iter().all(|part| obeys(front, part, &rules(front, part))) {
            return Ok(false);
        }
        self.other.positions.clear();
        self.other.triangles.clear();
        self.other.drops.clear();
        self.refund.debts.clear();
        self.edited.clear();
        for part in &front.drops {
            self.editor.load(front, part);
            self.edited.push(rules(front, part).apply(&mut self.editor, &mut self.queue));
            self.editor.unload(&mut self.other, &mut self.refund.debts);
        }
        if !self.edited.contains(&true) {
            return Ok(false);
        }
        self.other.connect()?;
        std::mem::swap(front, &mut self.other);
        for (drop, before) in self.other.drops.iter().enumerate().filter(|(d, _)| self.edited[*d]) {
            let volume = self.other.measure_part(before).volume;
            let evenly = refund::is_sphere(&self.other, before);
            self.refund.pay(front, &front.drops[drop].clone(), volume, evenly);
        }
        Ok(true)
    }
}

/// A mesh of the polyhedron `surface` whose edges are about `edge` long, with the same volume.
///
/// Flat faces stay flat, and creases and corners stay sharp unless they are closer than an edge.
pub fn remesh_surface(surface: &Front, edge: f64) -> Result<Front> {
    let mut front = surface.clone();
    Remesher::default().enforce(&mut front, |front, part| {
        let edge = edge.min(longest_target(front, part));
        Rules {
            shortest: 0.7 * edge,
            longest: 1.45 * edge,
            geometry: Geometry::Faceted,
            passes: 40,
        }
    })?;
    Ok(front)
}

/// The longest target edge that leaves the drop `part` its shape.
fn longest_target(front: &Front, part: &Part) -> f64 {
    let extent = front.bounds(part.vertices.clone()).map_or(0.0, |[low, high]| (high - low).max());
    LONGEST_TARGET * extent / 2.0
}

fn obeys(front: &Front, part: &Part, rules: &Rules) -> bool {
    part.vertices.clone().all(|vertex| {
        let ring = front.ring(vertex);
        let (mut right, mut end) = (ring[ring.len() - 2], ring[ring.len() - 1]);
        ring.iter().all(|&left| {
            let diamond = [vertex as u32, end, left, right];
            (right, end) = (end, left);
            diamond[1] < diamond[0]
                || !rules.is_broken_by(diamond.map(|v| &front.positions[v as usize]))
        })
    })
}
