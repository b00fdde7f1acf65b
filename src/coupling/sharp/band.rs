//! The cells that one drop's front may cut, and which side of it every other cell lies on.

use super::surface::Surface;
use crate::coupling::window::{Window, floor, larger, smaller};
use crate::front::{Front, Part};
use crate::grid::Block;
use crate::{Result, Vector};
use std::ops::Range;

/// How far, in cells, a paraboloid may stand off triangles of one cell's edge.
const STANDOFF: f64 = 0.06;
/// Cells round the front's bounding box: one for the standoff, one for that cell's neighbours.
const PADDING: i32 = 2;
const NOT_IN_BAND: u32 = u32::MAX;

/// The triangle nearest to a cell's centre, among those of one sheet of the front that touch it.
#[derive(Debug, Clone, Copy)]
pub struct Seed {
    pub triangle: u32,
    pub distance_squared: f64,
}

/// A cell that the front touches, or nearly.
#[derive(Debug, Clone, Copy)]
pub struct BandCell {
    pub cell: [i32; 3],
    pub seed: Seed,
    /// A triangle that faces away from the first, as on the other side of a thin skirt.
    pub opposite: Option<Seed>,
}

impl BandCell {
    pub fn center(&self) -> Vector {
        center(self.cell)
    }
}

/// The band of one drop.
#[derive(Debug, Clone, Default)]
pub struct Band {
    pub window: Window,
    pub cells: Vec<BandCell>,
    /// For each cell of the window, its place in `cells`.
    places: Vec<u32>,
}

impl Band {
    /// Finds the band of the drop `part`.
    pub fn find(
        &mut self,
        front: &Front,
        surface: &Surface,
        part: &Part,
        block: &Block,
    ) -> Result<()> {
        self.window = Window::around(&surface.positions[part.vertices.clone()], PADDING, block)?;
        self.cells.clear();
        self.places.clear();
        self.places.resize(self.window.cell_count(), NOT_IN_BAND);
        for triangle in part.triangles.clone() {
            self.touch(
                surface,
                triangle,
                front.triangles[triangle].map(|v| surface.positions[v as usize]),
            );
        }
        Ok(())
    }

    /// Whether the window's cell `index` is in the band.
    #[inline]
    pub fn contains(&self, index: usize) -> bool {
        self.places[index] != NOT_IN_BAND
    }

    /// Adds the cells that meet both a triangle's bounding box and its plane.
    #[inline]
    fn touch(&mut self, surface: &Surface, triangle: usize, corners: [Vector; 3]) {
        let sample = &surface.triangles[triangle];
        let extents = [0, 1, 2].map(|axis| extent(corners.map(|corner| corner[axis])));
        let longest = extents.iter().fold(1.0, |longest, [low, high]| larger(longest, high - low));
        let margin = smaller(STANDOFF * longest * longest, 0.9);
        let [xs, ys, zs] = extents.map(|[low, high]| floor(low - margin)..floor(high + margin) + 1);
        let reach = (0.5 + margin) * sample.area.abs().sum();
        for k in zs {
            for j in ys.clone() {
                for i in xs.clone() {
                    let offset = center([i, j, k]) - sample.centroid;
                    if offset.dot(&sample.area).abs() < reach {
                        let seed = Seed {
                            triangle: triangle as u32,
                            distance_squared: offset.norm_squared(),
                        };
                        self.offer([i, j, k], seed, surface);
                    }
                }
            }
        }
    }

    #[inline]
    fn offer(&mut self, cell: [i32; 3], seed: Seed, surface: &Surface) {
        let place = &mut self.places[self.window.index(cell)];
        let Some(known) = self.cells.get_mut(*place as usize) else {
            *place = self.cells.len() as u32;
            return self.cells.push(BandCell { cell, seed, opposite: None });
        };
        let area = |seed: Seed| &surface.triangles[seed.triangle as usize].area;
        let is_alike = area(seed).dot(area(known.seed)) >= 0.0;
        let rival = if is_alike { &mut known.seed } else { known.opposite.get_or_insert(seed) };
        *rival = if seed.distance_squared < rival.distance_squared { seed } else { *rival };
    }

    /// Sets each cell of the window to 1 if its centre is inside the drop, and to 0 if not.
    ///
    /// The fill floods each row from where the row pierces the triangles. Unlike a flood from the
    /// window's rim, it also reaches a pocket of ambient fluid that the band has closed off.
    pub fn fill(&self, front: &Front, surface: &Surface, part: &Part, fraction: &mut Vec<f64>) {
        fraction.clear();
        fraction.resize(self.window.cell_count(), 0.0);
        for triangle in part.triangles.clone() {
            let corners = front.triangles[triangle].map(|v| surface.positions[v as usize]);
            let sample = &surface.triangles[triangle];
            let [xs, _, zs] = [0, 1, 2].map(|axis| extent(corners.map(|corner| corner[axis])));
            for k in centers_within(zs) {
                let Some([rising, falling]) = section(&corners, f64::from(k) + 0.5) else {
                    continue;
                };
                let (ys, step) = if rising < falling {
                    ([rising, falling], 1.0)
                } else {
                    ([falling, rising], -1.0)
                };
                for j in centers_within(ys) {
                    let offset = center([0, j, k]) - sample.centroid;
                    let x = sample.centroid.x
                        - (offset.y * sample.area.y + offset.z * sample.area.z) / sample.area.x;
                    let i = floor(smaller(larger(x, xs[0]), xs[1]) + 0.5);
                    fraction[self.window.index([i, j, k])] += step;
                }
            }
        }
        for row in fraction.chunks_exact_mut(self.window.size[0]) {
            let mut winding = 0.0;
            for cell in row {
                winding += *cell;
                *cell = if winding > 0.0 { 1.0 } else { 0.0 };
            }
        }
    }
}

/// The y at which a triangle's rising side and its falling side pass the height `z`.
///
/// The two triangles at a side get the same number, so no row slips between them or meets both.
#[inline]
fn section(corners: &[Vector; 3], z: f64) -> Option<[f64; 2]> {
    let passing = |low: &Vector, high: &Vector| {
        (low.z < z && z <= high.z)
            .then(|| low.y + (high.y - low.y) * ((z - low.z) / (high.z - low.z)))
    };
    let [a, b, c] = corners;
    let rising = passing(a, b).or_else(|| passing(b, c)).or_else(|| passing(c, a))?;
    let falling = passing(b, a).or_else(|| passing(c, b)).or_else(|| passing(a, c))?;
    Some([rising, falling])
}

/// The cells whose centres lie above `low` and up to `high`.
#[inline]
fn centers_within([low, high]: [f64; 2]) -> Range<i32> {
    let first_above = |x: f64| floor(x) + i32::from(x >= f64::from(floor(x)) + 0.5);
    first_above(low)..first_above(high)
}

#[inline]
fn center(cell: [i32; 3]) -> Vector {
    Vector::from(cell.map(|c| f64::from(c) + 0.5))
}

#[inline]
fn extent([a, b, c]: [f64; 3]) -> [f64; 2] {
    [smaller(smaller(a, b), c), larger(larger(a, b), c)]
}
