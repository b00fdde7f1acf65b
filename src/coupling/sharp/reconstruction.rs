//! The front inside one cell: a paraboloid for each sheet that passes through, and what they cut.

use super::band::{BandCell, Seed};
use super::support::Support;
use super::surface::Surface;
use crate::Vector;
use crate::front::Front;
use crate::geometry::{Cut, Fitter, Paraboloid, clip, frame_around};

/// Two seeds belong to separate sheets if the cosine between their normals is below this.
const OPPOSED: f64 = -0.5;

/// One thread's work space.
#[derive(Debug, Clone, Default)]
#[repr(align(128))] // Threads must not share a cache line.
pub struct Reconstructor {
    pub support: Support,
    pub fitter: Fitter,
}

impl Reconstructor {
    /// What the drop cuts from a cell. Curvature and normal are set even if it has no area there.
    pub fn cut(&mut self, front: &Front, surface: &Surface, cell: &BandCell) -> Cut {
        let (seed, opposite) = sheets(surface, cell);
        let near = self.cut_sheet(front, surface, seed, &cell.center());
        let Some(opposite) = opposite else { return near };
        let far = self.cut_sheet(front, surface, opposite, &cell.center());

        // Sheets back to back enclose a film of the drop; face to face, a gap in it.
        let [a, b] = [seed, opposite].map(|seed| &surface.triangles[seed.triangle as usize]);
        let is_film =
            (a.centroid - b.centroid).dot(&(a.area.normalize() - b.area.normalize())) > 0.0;
        let volume = (near.volume + far.volume - if is_film { 1.0 } else { 0.0 }).clamp(0.0, 1.0);
        let area = near.area + far.area;
        let share = if area > 0.0 { far.area / area } else { 0.0 };
        let curvature = near.curvature + share * (far.curvature - near.curvature);
        Cut { volume, area, curvature, normal: near.normal }
    }

    /// The paraboloid of the sheet round `seed`, and the radius of its support.
    pub fn fit(
        &mut self,
        front: &Front,
        surface: &Surface,
        seed: Seed,
        center: &Vector,
    ) -> (Paraboloid, f64) {
        let radius = self.support.find(front, surface, seed, center);
        let fitted = if surface.vertices.is_empty() {
            self.fitter.fit(&surface.triangles, self.support.triangles(), *center, radius)
        } else {
            self.fitter.fit(&surface.vertices, self.support.vertices(front), *center, radius)
        };
        let plane = || {
            let triangle = &surface.triangles[seed.triangle as usize];
            Paraboloid::from_apex(
                triangle.centroid - center,
                frame_around(triangle.area.normalize()),
                0.0,
                0.0,
            )
        };
        (fitted.unwrap_or_else(plane), radius)
    }

    fn cut_sheet(&mut self, front: &Front, surface: &Surface, seed: Seed, center: &Vector) -> Cut {
        let (paraboloid, _) = self.fit(front, surface, seed, center);
        let cut = clip(&paraboloid);
        if cut.area > 0.0 {
            cut
        } else {
            Cut { curvature: paraboloid.curvature(0.0, 0.0), normal: paraboloid.frame[2], ..cut }
        }
    }
}

/// The seed of the sheet nearest to a cell's centre, and of a second one if there is one.
pub fn sheets(surface: &Surface, cell: &BandCell) -> (Seed, Option<Seed>) {
    let Some(other) = cell.opposite else { return (cell.seed, None) };
    let is_nearer = other.distance_squared < cell.seed.distance_squared;
    let (near, far) = if is_nearer { (other, cell.seed) } else { (cell.seed, other) };
    let [a, b] = [near, far].map(|seed| surface.triangles[seed.triangle as usize].area.normalize());
    (near, (a.dot(&b) < OPPOSED).then_some(far))
}
