//! The triangles that enter one cell's fit.
//!
//! The support is 2.5 cells, widened or narrowed just enough that 24 to 48 triangles have weight:
//!
//!   δ = 2.5, clamped between the distances of the 25th and the 49th nearest triangle.
//!
//! Those distances are continuous in the front, and a triangle's weight falls to zero at δ, so
//! the fit never jumps. Only triangles that are connected to the seed and face its way count.

use super::band::Seed;
use super::surface::Surface;
use crate::Vector;
use crate::front::Front;
use std::f64::consts::PI;

const SUPPORT: f64 = 2.5;
const FEWEST: usize = 24;
const MOST: usize = 48;
/// The first search aims at this many triangles, so that a second is rare.
const EXPECTED: f64 = 60.0;
/// Each further search covers this much more area. They end early where a sheet is that small.
const GROWTH: f64 = 1.5;
const MOST_SEARCHES: usize = 8;

/// Work space for finding supports.
#[derive(Debug, Clone, Default)]
pub struct Support {
    /// The triangles or vertices found, then spare room.
    found: Vec<u32>,
    count: usize,
    /// For each triangle or vertex, the latest search that met it.
    visits: Vec<u32>,
    search: u32,
    distances: Vec<u64>,
    vertices: Vec<u32>,
}

impl Support {
    /// Finds the triangles round `seed` for the cell at `center`, and returns δ.
    pub fn find(&mut self, front: &Front, surface: &Surface, seed: Seed, center: &Vector) -> f64 {
        const USUAL: f64 = SUPPORT * SUPPORT;
        let area = surface.triangles[seed.triangle as usize].area.norm();
        let mut square = USUAL.min(seed.distance_squared + EXPECTED / PI * area);
        self.spread(front, surface, seed.triangle, center, square);
        for _ in 0..MOST_SEARCHES {
            if square < USUAL && self.count <= MOST {
                square = USUAL.min(square * GROWTH);
            } else if self.count <= FEWEST && square < USUAL.max(EXPECTED * area) {
                square *= GROWTH;
            } else {
                break;
            }
            self.spread(front, surface, seed.triangle, center, square);
        }
        let wanted = if square > USUAL { FEWEST } else { MOST };
        if self.count > wanted {
            square = self.keep_nearest(wanted, surface, center);
        }
        square.sqrt()
    }

    pub fn triangles(&self) -> &[u32] {
        &self.found[..self.count]
    }

    /// The corners of the triangles, each once.
    pub fn vertices(&mut self, front: &Front) -> &[u32] {
        let search = self.begin_search(front);
        self.vertices.clear();
        for &triangle in &self.found[..self.count] {
            for vertex in front.triangles[triangle as usize] {
                if std::mem::replace(&mut self.visits[vertex as usize], search) != search {
                    self.vertices.push(vertex);
                }
            }
        }
        &self.vertices
    }

    fn begin_search(&mut self, front: &Front) -> u32 {
        let needed = front.triangles.len().max(front.positions.len()) + 1;
        if self.visits.len() < needed || self.search == u32::MAX {
            self.visits.clear();
            self.visits.resize(needed, 0);
            self.found.resize(needed, 0);
            self.search = 0;
        }
        self.search += 1;
        self.search
    }

    /// Spreads from the seed across sides, to the triangles within a distance whose square is given.
    fn spread(
        &mut self,
        front: &Front,
        surface: &Surface,
        seed: u32,
        center: &Vector,
        square: f64,
    ) {
        let search = self.begin_search(front);
        let (found, visits) = (&mut self.found[..], &mut self.visits[..]);
        let facing = surface.triangles[seed as usize].area;
        (found[0], visits[seed as usize]) = (seed, search);
        let (mut next, mut count) = (0, 1);
        while next < count {
            for triangle in front.adjacent(found[next] as usize) {
                let sample = &surface.triangles[triangle as usize];
                let is_new = std::mem::replace(&mut visits[triangle as usize], search) != search;
                let is_near = (sample.centroid - center).norm_squared() < square;
                // No branch here: it would be mispredicted half the time.
                found[count] = triangle;
                count += usize::from(is_new & is_near & (sample.area.dot(&facing) > 0.0));
            }
            next += 1;
        }
        self.count = count;
    }

    /// Keeps the `wanted` nearest triangles, and returns the squared distance of the next.
    fn keep_nearest(&mut self, wanted: usize, surface: &Surface, center: &Vector) -> f64 {
        // The bits of positive numbers sort as the numbers do.
        let distance = |triangle: u32| surface.distance_squared(triangle, center).to_bits();
        self.distances.clear();
        self.distances.extend(self.found[..self.count].iter().map(|&triangle| distance(triangle)));
        let limit = *self.distances.select_nth_unstable(wanted).1;
        let mut kept = 0;
        for place in 0..self.count {
            self.found[kept] = self.found[place];
            kept += usize::from(distance(self.found[place]) < limit);
        }
        self.count = kept;
        f64::from_bits(limit)
    }
}
