//! Local roughness smoothing: edge relaxation that conserves volume (Kuprat et al. 2001).
//!
//! Both ends of an edge move at once to the means of their rings, by d₁ and d₂. Then both move by
//! the shortest common step that restores the volume:
//!
//!   −W (d₁·A₁ + d₂·A₂ + d₂·(y × d₁)) / |W|²,    W = A₁ + A₂ + y × (d₁ − d₂)
//!
//! Aᵢ is twice the area vector of ring i, and y runs from the vertex right of the edge to the left one.

use super::roughness::Roughness;
use super::{Front, Part};
use crate::Vector;
use serde::{Deserialize, Serialize};

/// The roughness above which a drop is smoothed.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Thresholds {
    laplacian: f64,
    dihedral: f64,
}

/// Smooths the front where it has become rougher than it began.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Smoother {
    thresholds: Vec<Thresholds>,
    unsmoothed_curvature: f64,
    #[serde(skip)]
    roughness: Roughness,
    #[serde(skip)]
    rough: Vec<bool>,
}

impl Smoother {
    /// Sets each drop's thresholds to `factor` times its largest roughness in `initial`.
    pub fn new(initial: &Front, factor: f64) -> Self {
        let mut roughness = Roughness::default();
        roughness.update(initial);
        let limit = |values: &[f64], part: &Part| {
            factor * values[part.vertices.clone()].iter().copied().fold(0.0, f64::max)
        };
        let thresholds = initial.drops.iter().map(|part| Thresholds {
            laplacian: limit(&roughness.laplacian, part),
            dihedral: limit(&roughness.dihedral, part),
        });
        Self {
            thresholds: thresholds.collect(),
            unsmoothed_curvature: roughness.curvature_at(
                initial,
                0..initial.positions.len(),
                factor,
            ),
            roughness,
            rough: Vec::new(),
        }
    }

    /// The largest curvature, as one over a radius, that the thresholds take for smooth.
    pub fn unsmoothed_curvature(&self) -> f64 {
        self.unsmoothed_curvature
    }

    /// Relaxes once each edge with two rough ends, and sets `moved` for their vertices.
    pub fn pass(&mut self, front: &mut Front, moved: &mut [bool]) {
        self.detect(front);
        for first in (0..self.rough.len()).filter(|&vertex| self.rough[vertex]) {
            for spoke in 0..front.ring(first).len() {
                let second = front.ring(first)[spoke] as usize;
                if first < second && self.rough[second] {
                    relax_edge(front, first, spoke);
                    (moved[first], moved[second]) = (true, true);
                }
            }
        }
    }

    fn detect(&mut self, front: &Front) {
        self.roughness.update(front);
        self.rough.clear();
        for (part, limits) in front.drops.iter().zip(&self.thresholds) {
            self.rough.extend(part.vertices.clone().map(|vertex| {
                self.roughness.laplacian[vertex] > limits.laplacian
                    || self.roughness.dihedral[vertex] > limits.dihedral
            }));
        }
        self.rough.resize(front.positions.len(), false);
    }
}

/// Relaxes the edge from `first` to the vertex at place `spoke` in its ring.
pub fn relax_edge(front: &mut Front, first: usize, spoke: usize) {
    let ring = front.ring(first);
    let neighbour = |turn: usize| ring[(spoke + turn) % ring.len()] as usize;
    let second = neighbour(0);
    let y = front.positions[neighbour(1)] - front.positions[neighbour(ring.len() - 1)];

    // With sᵢ the sum of the edges that leave i and nᵢ their number: n₁d₁ = s₁ + d₂, n₂d₂ = s₂ + d₁.
    let [(s1, n1), (s2, n2)] = [first, second].map(|vertex| {
        let ring = front.ring(vertex);
        let spokes = ring.iter().map(|&v| front.positions[v as usize] - front.positions[vertex]);
        (spokes.sum::<Vector>(), ring.len() as f64)
    });
    let d1 = (s1 * n2 + s2) / (n1 * n2 - 1.0);
    let d2 = (s2 + d1) / n2;

    let [a1, a2] = [first, second].map(|vertex| front.volume_gradient(vertex) * 6.0);
    let direction = a1 + a2 + y.cross(&(d1 - d2));
    // On a fold the area vectors cancel, and no short step restores the volume.
    if direction.norm_squared() <= 0.01 * (a1.norm_squared() + a2.norm_squared()) {
        return;
    }
    let gained = d1.dot(&a1) + d2.dot(&a2) + d2.dot(&y.cross(&d1));
    let restore = direction * (-gained / direction.norm_squared());
    front.positions[first] += d1 + restore;
    front.positions[second] += d2 + restore;
}
