//! The wet part, q < 0, of one face of a cube: its integral of q and the arcs that bound it.
//!
//! Where q rises along one direction throughout a convex region, the conic is a graph over the
//! direction across it, so the order of the crossings along that direction pairs them into arcs.
//! Any other face is two such regions, on either side of the conic's axis.

use super::conic::{Point, Quadratic, Roots, cross};

/// The corners of a face, anticlockwise. Edge i runs from corner i to the next.
const CORNERS: [Point; 5] = [
    Point::new(-0.5, -0.5),
    Point::new(0.5, -0.5),
    Point::new(0.5, 0.5),
    Point::new(-0.5, 0.5),
    Point::new(-0.5, -0.5),
];

/// A point where the conic meets the outline of a region.
#[derive(Debug, Clone, Copy, Default)]
struct Crossing {
    point: Point,
    /// Distance from corner 0 along the face's outline.
    place: f64,
    /// Whether the outline, followed anticlockwise, leaves the wet part here.
    leaves: bool,
}

/// The crossings of one region: at most two on each edge and two on the axis.
#[derive(Default)]
struct Crossings {
    items: [Crossing; 10],
    count: usize,
}

impl Crossings {
    fn push(&mut self, crossing: Crossing) {
        self.items[self.count] = crossing;
        self.count += 1;
    }

    fn as_slice(&self) -> &[Crossing] {
        &self.items[..self.count]
    }

    /// Joins the crossings of a region in which q is monotonic along `direction`.
    fn pair(&mut self, direction: Point, arc: &mut impl FnMut(Point, Point)) {
        let items = &mut self.items[..self.count];
        items.sort_unstable_by(|a, b| {
            cross(direction, a.point).total_cmp(&cross(direction, b.point))
        });
        let exits = items.iter().filter(|crossing| crossing.leaves);
        let entries = items.iter().filter(|crossing| !crossing.leaves);
        exits.zip(entries).for_each(|(exit, entry)| arc(exit.point, entry.point));
    }
}

/// The integral of `q` over the wet part of a face, given the roots on its `edges` and whether
/// corner 0 is wet. Reports each arc of the conic, with the wet part on its left.
#[inline]
pub fn wet_integral(
    q: &Quadratic,
    edges: &[Roots; 4],
    corner_is_wet: bool,
    mut report: impl FnMut(Point, Point),
) -> f64 {
    let count: usize = edges.iter().map(|roots| roots.shares().len()).sum();
    let is_monotonic = q.gradient.norm_squared() > q.bend(q.gradient).abs().sum();
    if count == 0 && (is_monotonic || q.determinant() <= 0.0) {
        return if corner_is_wet { q.square_integral() } else { 0.0 };
    }

    let mut integral = 0.0;
    let mut crossings = Crossings::default();
    let mut wet = corner_is_wet;
    for (edge, roots) in edges.iter().enumerate() {
        let (start, end) = (CORNERS[edge], CORNERS[edge + 1]);
        let mut last = start;
        for &share in roots.shares() {
            let point = start + (end - start) * share;
            if wet {
                integral += q.fan_integral(last, point);
            }
            crossings.push(Crossing { point, place: edge as f64 + share, leaves: wet });
            (last, wet) = (point, !wet);
        }
        if wet {
            integral += q.fan_integral(last, end);
        }
    }

    let mut arc = |from: Point, to: Point| {
        integral += q.fan_integral(from, to) + q.segment_integral(from, to);
        report(from, to);
    };
    match crossings.as_slice() {
        [a, b] if is_monotonic => {
            let (exit, entry) = if a.leaves { (a, b) } else { (b, a) };
            arc(exit.point, entry.point);
        }
        _ if is_monotonic => crossings.pair(q.gradient, &mut arc),
        _ => pair_across_axis(q, &mut crossings, corner_is_wet, &mut arc),
    }
    integral
}

/// Pairs the crossings on each side of the line where q is extreme along its most curved direction.
#[cold]
fn pair_across_axis(
    q: &Quadratic,
    crossings: &mut Crossings,
    corner_is_wet: bool,
    arc: &mut impl FnMut(Point, Point),
) {
    let direction = most_curved_direction(q);
    let rises = CORNERS.map(|corner| (q.gradient + 2.0 * q.bend(corner)).dot(&direction));
    let mut ends =
        (0..4).filter(|&edge| (rises[edge] < 0.0) != (rises[edge + 1] < 0.0)).map(|edge| {
            let share = rises[edge] / (rises[edge] - rises[edge + 1]);
            (CORNERS[edge] + (CORNERS[edge + 1] - CORNERS[edge]) * share, edge as f64 + share)
        });
    let (Some((start, start_place)), Some((end, end_place))) = (ends.next(), ends.next()) else {
        return crossings.pair(direction, arc);
    };

    let mut halves = [Crossings::default(), Crossings::default()];
    let mut wet = [corner_is_wet; 2];
    for &crossing in crossings.as_slice() {
        let before = [crossing.place < start_place, crossing.place < end_place];
        wet = [wet[0] != before[0], wet[1] != before[1]];
        halves[usize::from(before[0] != before[1])].push(crossing);
    }
    // The half with corner 0 follows the axis from start to end, and the other half comes back.
    let axis = end - start;
    let mut leaves = wet[0];
    for &share in Roots::new([q.at(start), q.at(end)], wet, q.bend(axis).dot(&axis)).shares() {
        let point = start + axis * share;
        halves[0].push(Crossing { point, place: 0.0, leaves });
        leaves = !leaves;
        halves[1].push(Crossing { point, place: 0.0, leaves });
    }
    halves.iter_mut().for_each(|half| half.pair(direction, arc));
}

/// The eigenvector of H with the eigenvalue of larger magnitude; not of unit length.
fn most_curved_direction(q: &Quadratic) -> Point {
    let [uu, uv, vv] = q.hessian;
    let half_gap = 0.5 * (uu - vv);
    let radius = (half_gap * half_gap + uv * uv).sqrt().copysign(uu + vv);
    if radius == 0.0 {
        Point::x()
    } else if half_gap * radius > 0.0 {
        Point::new(half_gap + radius, uv)
    } else {
        Point::new(uv, radius - half_gap)
    }
}
