//! Two vectors side by side, in the lanes of 128-bit registers.

use crate::Vector;
use wide::f64x2;

/// Each component of `a` beside that of `b`.
#[inline(always)]
pub fn beside(a: &Vector, b: &Vector) -> [f64x2; 3] {
    [f64x2::from([a.x, b.x]), f64x2::from([a.y, b.y]), f64x2::from([a.z, b.z])]
}

#[inline(always)]
pub fn dot(a: &[f64x2; 3], b: &[f64x2; 3]) -> f64x2 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The sum of the lanes.
#[inline(always)]
pub fn total(lanes: f64x2) -> f64 {
    let [a, b] = lanes.to_array();
    a + b
}
