//! The cut of a paraboloid that is gently curved and crosses the cube much as a plane would.
//!
//! That is nine cells in ten of a resolved drop. Each edge has at most one root and each face one
//! arc, so the formulas of `conic` and `patch` need no branches, and opposite faces go side by side.
//!
//! With q = q₀ + q₁ + q₂ by degree round the centre of a face, the integral of q over a polygon is
//! ∮ (q₀/2 + q₁/3 + q₂/4) x·n ds. The patch is summed in single precision, its curvature as a small
//! departure from that at zero slope.

use super::Paraboloid;
use super::clip::{AXES, Cut, Level};
use super::conic::SERIES;
use super::lanes::total;
use super::patch::{ARC_POINTS, ARC_WEIGHTS, SPOKE_RULE};
use wide::{CmpGt, CmpLt, f32x4, f64x2};

/// Within these bounds one panel of `patch` does for each arc: on the principal curvatures, the
/// slope, the bulge of an arc, and |D|/γ² of `conic`.
const CURVATURE: f64 = 0.22;
const SLOPE: f64 = 0.5;
const BULGE: f64 = 0.2;
const RATIO: f64 = 0.075;
/// The shape of a smaller patch is too near round-off.
const LEAST_AREA: f64 = 1e-6;

/// The low and the high side of the cube, in the two lanes.
const SIDES: [f64; 2] = [-0.5, 0.5];

/// The wet parts of two parallel edges, measured from their middles.
#[derive(Clone, Copy)]
struct Edges {
    length: f64x2,
    moment: f64x2,
    /// The integral of q.
    integral: f64x2,
    /// 1 if only the low end is wet, −1 if only the high end, and otherwise 0.
    drying: f64x2,
    /// Zero if there is none.
    root: f64x2,
}

impl Edges {
    /// Clears `is_simple` if an edge has two roots.
    #[inline(always)]
    fn new([low, high]: [f64x2; 2], bend: f64, is_simple: &mut f64x2) -> Self {
        let (is_wet, bend) =
            ([low.cmp_lt(f64x2::ZERO), high.cmp_lt(f64x2::ZERO)], f64x2::splat(bend));
        let (crosses, slope) = (is_wet[0] ^ is_wet[1], high - low - bend);
        let discriminant = slope * slope - bend * low * 4.0;
        // Whether q heads for zero at the low end, and at the high one.
        let nears = slope.cmp_lt(f64x2::ZERO) ^ is_wet[0];
        let still_nears = (slope + bend * 2.0).cmp_lt(f64x2::ZERO) ^ is_wet[0];
        let turns_back = still_nears.blend(f64x2::ZERO, nears & discriminant.cmp_gt(f64x2::ZERO));
        *is_simple &= turns_back.blend(crosses, *is_simple);

        let sum = discriminant.abs().sqrt() + slope.abs();
        let share = nears.blend((low + low).abs(), sum) / nears.blend(sum, (bend + bend).abs());
        let root = crosses & (share - 0.5);
        let [from, to] =
            [is_wet[0].blend(f64x2::splat(-0.5), root), is_wet[1].blend(f64x2::HALF, root)];
        let (length, middle) = (to - from, (to + from) * 0.5);
        let share = middle + 0.5;
        let mean = low + share * slope + bend * (share * share + length * length * (1.0 / 12.0));
        let drying = (is_wet[0] & f64x2::ONE) - (is_wet[1] & f64x2::ONE);
        Self { length, moment: length * middle, integral: length * mean, drying, root }
    }

    /// The same four edges, paired the other way.
    #[inline(always)]
    fn turned([a, b]: &[Self; 2]) -> [Self; 2] {
        #[inline(always)]
        fn pick(a: &Edges, b: &Edges, lane: usize) -> Edges {
            let pair = |a: f64x2, b: f64x2| f64x2::from([a.to_array()[lane], b.to_array()[lane]]);
            Edges {
                length: pair(a.length, b.length),
                moment: pair(a.moment, b.moment),
                integral: pair(a.integral, b.integral),
                drying: pair(a.drying, b.drying),
                root: pair(a.root, b.root),
            }
        }
        [pick(a, b, 0), pick(a, b, 1)]
    }
}

/// The arcs on two opposite faces, in the paraboloid's plane. All is zero for a face with none.
#[derive(Clone, Copy)]
struct Arcs {
    /// Of the chord.
    middle: [f64x2; 2],
    chord: [f64x2; 2],
    bulge: [f64x2; 2],
    roundness: f64x2,
    /// One bit for each face that has an arc.
    present: u32,
}

/// The cut, unless it is not of this kind.
#[inline(never)]
pub fn clip(paraboloid: &Paraboloid, level: &Level, corners: &[f64; 8]) -> Option<Cut> {
    let [.., xx, xy, yy] = paraboloid.coefficients;
    let room = CURVATURE - (xx + yy).abs();
    if !(room > 0.0 && (xx - yy) * (xx - yy) + xy * xy < room * room) {
        return None;
    }
    let mut is_simple = f64x2::ONE.cmp_gt(f64x2::ZERO);
    let edges = [
        edges_along::<0>(level, corners, &mut is_simple),
        edges_along::<1>(level, corners, &mut is_simple),
        edges_along::<2>(level, corners, &mut is_simple),
    ];
    let (x, x_arcs) = faces_across::<0>(paraboloid, level, (corners, &edges), &mut is_simple);
    let (y, y_arcs) = faces_across::<1>(paraboloid, level, (corners, &edges), &mut is_simple);
    let (z, z_arcs) = faces_across::<2>(paraboloid, level, (corners, &edges), &mut is_simple);
    if !is_simple.all() {
        return None;
    }
    let volume = total(x + y + z).clamp(0.0, 1.0);
    if x_arcs.present | y_arcs.present | z_arcs.present == 0 {
        return Some(Cut { volume: f64::from(corners[0] < 0.0), ..Cut::default() });
    }
    patch(paraboloid, &[x_arcs, y_arcs, z_arcs], volume)
}

/// For each side of the next axis, the edges on the two sides of the one after it.
#[inline(always)]
fn edges_along<const AXIS: usize>(
    level: &Level,
    corners: &[f64; 8],
    is_simple: &mut f64x2,
) -> [Edges; 2] {
    let ([_, u, v], bend) = (AXES[AXIS], level.hessian[(AXIS, AXIS)]);
    let pair = |corner: usize| f64x2::from([corners[corner], corners[corner | 1 << v]]);
    [
        Edges::new([pair(0), pair(1 << AXIS)], bend, is_simple),
        Edges::new([pair(1 << u), pair(1 << u | 1 << AXIS)], bend, is_simple),
    ]
}

/// What the two faces add to the volume, and their arcs.
#[inline(always)]
fn faces_across<const AXIS: usize>(
    paraboloid: &Paraboloid,
    Level { value, gradient: g, hessian: h }: &Level,
    (corners, edges): (&[f64; 8], &[[Edges; 2]; 3]),
    is_simple: &mut f64x2,
) -> (f64x2, Arcs) {
    let ([_, u, v], side) = (AXES[AXIS], f64x2::from(SIDES));
    let value = side * g[AXIS] + (value + 0.25 * h[(AXIS, AXIS)]);
    let gradient = [side * (2.0 * h[(AXIS, u)]) + g[u], side * (2.0 * h[(AXIS, v)]) + g[v]];
    let (uu, uv, vv) = (h[(u, u)], h[(u, v)], h[(v, v)]);
    let bend = |[a, b]: [f64x2; 2]| [a * uu + b * uv, a * uv + b * vv];

    // The edges along u, low and high in v, and those along v.
    let ([a, b], [c, d]) = (edges[u], Edges::turned(&edges[v]));
    let wet = (a.length + b.length) + (c.length + d.length);
    let first = [
        a.moment + b.moment + (d.length - c.length) * 0.5,
        c.moment + d.moment + (b.length - a.length) * 0.5,
    ];
    let along = (a.integral + b.integral) + (c.integral + d.integral);
    let outline = (along + wet * value) * 0.125 + dot(gradient, first) * (1.0 / 24.0);

    let roots = (a.drying.abs() + b.drying.abs()) + (c.drying.abs() + d.drying.abs());
    let has_arc = roots.cmp_gt(f64x2::ONE);
    let chord = [
        b.drying * b.root - a.drying * a.root - (c.drying + d.drying) * 0.5,
        c.drying * c.root - d.drying * d.root + (a.drying + b.drying) * 0.5,
    ];
    let middle = [
        (a.root + b.root + (d.drying.abs() - c.drying.abs()) * 0.5) * 0.5,
        (c.root + d.root + (b.drying.abs() - a.drying.abs()) * 0.5) * 0.5,
    ];
    let (bent, bent_middle) = (bend(chord), bend(middle));
    let depth = dot(bent, chord);
    let quadratic = dot(bent_middle, middle) * 0.25 + depth * (1.0 / 48.0);
    let fan =
        cross(middle, chord) * (value * 0.5 + dot(gradient, middle) * (1.0 / 3.0) + quadratic);

    let rise = [gradient[0] + bent_middle[0] * 2.0, gradient[1] + bent_middle[1] * 2.0];
    let flatness = has_arc & (dot(chord, chord) / cross(rise, chord).abs());
    let ratio = flatness * flatness * (uv * uv - uu * vv);
    let segment = depth * depth * flatness * polynomial(&SERIES, ratio);
    // 1 / (1 + √(1 − ratio)).
    let half = polynomial(&[0.5, 0.125, 0.0625, 5.0 / 128.0, 7.0 / 256.0, 21.0 / 1024.0], ratio);
    let scale = half * flatness * 0.5;
    let bulge = [bent[1] * scale, f64x2::ZERO - bent[0] * scale];

    let height = |corner: usize| f64x2::from([corners[corner], corners[corner | 1 << AXIS]]).abs();
    let least = height(0)
        .fast_min(height(1 << u))
        .fast_min(height(1 << v).fast_min(height(1 << u | 1 << v)));
    let is_clear =
        has_arc.blend(f64x2::ZERO, least.cmp_gt(f64x2::splat(0.25 * (uu.abs() + vv.abs()))));
    let bent_gradient = bend(gradient);
    let is_monotonic =
        dot(gradient, gradient).cmp_gt(bent_gradient[0].abs() + bent_gradient[1].abs());
    let is_gentle = ratio.abs().cmp_lt(f64x2::splat(RATIO))
        & dot(bulge, bulge).cmp_lt(f64x2::splat(BULGE * BULGE));
    *is_simple &= (is_clear | is_monotonic) & is_gentle & roots.cmp_lt(f64x2::splat(3.0));

    let [x, y, z] = &paraboloid.frame;
    let project = |[a, b]: [f64x2; 2]| [a * x[u] + b * x[v], a * y[u] + b * y[v]];
    let middle = project(middle);
    let arcs = Arcs {
        middle: [has_arc & (middle[0] + side * x[AXIS]), has_arc & (middle[1] + side * y[AXIS])],
        chord: project(chord),
        bulge: project(bulge),
        roundness: f64x2::ZERO - ratio * half * half,
        present: has_arc.move_mask() as u32,
    };
    (side * (2.0 * z[AXIS]) * (outline + fan - segment), arcs)
}

/// The cut with this `volume` whose patch the `arcs` bound.
#[inline(never)]
fn patch(paraboloid: &Paraboloid, arcs: &[Arcs; 3], volume: f64) -> Option<Cut> {
    let mut present = arcs[0].present | arcs[1].present << 2 | arcs[2].present << 4;
    let share = 1.0 / f64::from(present.count_ones());
    let mean = |n: usize| share * total(arcs[0].middle[n] + arcs[1].middle[n] + arcs[2].middle[n]);
    let hub = [mean(0), mean(1)];
    let slope = paraboloid.slope(hub[0], hub[1]);
    let single = |value: f64| f32x4::splat(value as f32);
    let [.., xx, xy, yy] = paraboloid.coefficients;
    let (trace, p_hub, q_hub) = (single(xx + yy), single(slope[0]), single(slope[1]));
    let (xx_lanes, xy_lanes, yy_lanes) = (single(xx), single(xy), single(yy));
    let (xi, weights) = (narrow(ARC_POINTS), narrow(ARC_WEIGHTS));

    let [mut area, mut bending, mut flat, mut p_sum, mut q_sum] = [f32x4::ZERO; 5];
    while present != 0 {
        let face = present.trailing_zeros() as usize;
        let (arc, side) = (&arcs[face / 2 % 3], face % 2);
        present &= present - 1;
        let of = |lanes: &f64x2| lanes.as_array_ref()[side];
        let roundness = single(of(&arc.roundness));
        let inverse = 1.0 / (xi * xi * roundness + 1.0);
        let stretch = (roundness + 1.0) * inverse;
        let (along, across) = (xi * 0.5 * stretch, (1.0 - xi * xi) * inverse);
        let along_rate = (0.5 - xi * xi * 0.5 * roundness) * inverse * stretch;
        let across_rate = along * inverse * -4.0;
        let (chord_x, chord_y) = (single(of(&arc.chord[0])), single(of(&arc.chord[1])));
        let (bulge_x, bulge_y) = (single(of(&arc.bulge[0])), single(of(&arc.bulge[1])));
        let x = along * chord_x + across * bulge_x + single(of(&arc.middle[0]) - hub[0]);
        let y = along * chord_y + across * bulge_y + single(of(&arc.middle[1]) - hub[1]);
        let x_rate = along_rate * chord_x + across_rate * bulge_x;
        let y_rate = along_rate * chord_y + across_rate * bulge_y;
        let sweep = (x * y_rate - y * x_rate) * weights * [1.0, -1.0][side];

        let p_change = x * (xx_lanes + xx_lanes) + y * xy_lanes;
        let q_change = x * xy_lanes + y * (yy_lanes + yy_lanes);
        (flat, p_sum, q_sum) = (flat + sweep, p_sum + sweep * p_change, q_sum + sweep * q_change);
        for (radius, weight) in SPOKE_RULE {
            let (p, q) = (p_change * radius as f32 + p_hub, q_change * radius as f32 + q_hub);
            let (pp, qq) = (p * p, q * q);
            let metric = pp + qq + 1.0;
            let (root, weight) = (metric.sqrt(), sweep * (weight * radius) as f32);
            let twist = p * q * xy_lanes - qq * xx_lanes - pp * yy_lanes;
            let departure = twist * (root + 1.0) + trace * (pp + qq) * (metric + (root + 1.0));
            area += weight * root;
            bending += weight * departure / ((root + 1.0) * metric);
        }
    }

    let (area, flat, [x, y, z]) = (sum(area), 0.5 * sum(flat), &paraboloid.frame);
    let tilt =
        [flat * slope[0] + sum(p_sum) * (1.0 / 3.0), flat * slope[1] + sum(q_sum) * (1.0 / 3.0)];
    let normal = z * flat - x * tilt[0] - y * tilt[1];
    let curvature = 2.0 * (sum(bending) / area - (xx + yy));
    let is_sound = area > LEAST_AREA && slope[0] * slope[0] + slope[1] * slope[1] < SLOPE * SLOPE;
    is_sound.then(|| Cut { volume, area, curvature, normal: normal * (1.0 / normal.norm()) })
}

#[inline(always)]
fn dot(a: [f64x2; 2], b: [f64x2; 2]) -> f64x2 {
    a[0] * b[0] + a[1] * b[1]
}

#[inline(always)]
fn cross(a: [f64x2; 2], b: [f64x2; 2]) -> f64x2 {
    a[0] * b[1] - a[1] * b[0]
}

/// For an even number of `factors`, lowest first.
#[inline(always)]
fn polynomial<const N: usize>(factors: &[f64; N], x: f64x2) -> f64x2 {
    let (square, mut sum) = (x * x, x * factors[N - 1] + factors[N - 2]);
    for pair in (0..N / 2 - 1).rev() {
        sum = sum * square + (x * factors[2 * pair + 1] + factors[2 * pair]);
    }
    sum
}

#[inline(always)]
fn narrow([a, b, c, d]: [f64; 4]) -> f32x4 {
    f32x4::from([a as f32, b as f32, c as f32, d as f32])
}

/// The sum of the lanes, in the same order on every platform.
#[inline(always)]
fn sum(lanes: f32x4) -> f64 {
    let [a, b, c, d] = lanes.to_array();
    f64::from((a + b) + (c + d))
}
