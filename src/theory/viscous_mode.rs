//! The exact linear shape mode of a viscous drop in an unbounded viscous fluid: the problem of
//! Miller & Scriven (1968) and Prosperetti (1980).
//!
//! With R = 1 and time dependence exp(s t), the radial velocity on either side is U(r) Pₙ(cos θ):
//!
//!   U = (1 − B) rᵐ + B f(q r) / (r f(q)),   q² = s ρ / μ
//!
//! The first term is potential flow, with m = n − 1 inside and −n − 2 outside. The second carries
//! the vorticity, and f is the modified spherical Bessel function iₙ inside and kₙ outside.
//! Continuity of U′ and of shear stress fixes B on both sides; the normal stress then fixes s.

use super::{Oscillation, lamb};
use crate::case::{Fluid, Fluids};

type Complex = nalgebra::Complex<f64>;

/// Frequency and decay rate of the mode n ≥ 2, or `None` if the drop is too viscous to oscillate.
pub fn viscous_mode(fluids: &Fluids, radius: f64, mode: u32) -> Option<Oscillation> {
    let unit = lamb(fluids, radius, mode).frequency;
    if mode < 2 || !unit.is_normal() {
        return None;
    }
    // In units of R, Lamb's frequency and σ, the root is followed from the inviscid s = i.
    let inertia = radius * radius * radius * unit * unit / fluids.surface_tension;
    let mut root = Complex::i();
    for stage in (0..=STAGES).rev() {
        let thinning = libm::exp2(-0.25 * f64::from(stage));
        let [drop, ambient] = [fluids.drop, fluids.ambient].map(|fluid| Fluid {
            density: fluid.density * inertia,
            viscosity: fluid.viscosity * thinning * radius * unit / fluids.surface_tension,
        });
        root = secant(|s| normal_stress_imbalance(s, &drop, &ambient, mode), root)?;
    }
    let oscillation = Oscillation { frequency: root.im * unit, decay: -root.re * unit };
    (root.im > 1e-6).then_some(oscillation)
}

/// Steps in which the viscosities rise from 1e-9 of their values.
const STAGES: u32 = 120;

fn secant(function: impl Fn(Complex) -> Complex, guess: Complex) -> Option<Complex> {
    let (mut before, mut now) = (guess * 1.0001, guess);
    let mut value_before = function(before);
    for _ in 0..100 {
        let value = function(now);
        let change = value * (now - before) / (value - value_before);
        (before, value_before, now) = (now, value, now - change);
        if change.norm_sqr() < 1e-24 * now.norm_sqr() {
            return Some(now);
        }
    }
    None
}

fn normal_stress_imbalance(s: Complex, drop: &Fluid, ambient: &Fluid, mode: u32) -> Complex {
    let n = f64::from(mode);
    let inside = Side::new(s, drop, n, n - 1.0, |q| q * ratio_of_i(mode, q));
    let outside = Side::new(s, ambient, n, -n - 2.0, |q| -q / ratio_of_k(mode, q));
    let slope = if drop.viscosity == 0.0 && ambient.viscosity == 0.0 {
        Complex::ZERO
    } else {
        (outside.shear[0] - inside.shear[0]) / (inside.shear[1] - outside.shear[1])
    };
    let jump =
        outside.normal[0] - inside.normal[0] + slope * (outside.normal[1] - inside.normal[1]);
    s * jump - (n - 1.0) * (n + 2.0)
}

/// The stresses on one side of the surface, each as a + b U′(1).
struct Side {
    shear: [Complex; 2],
    normal: [Complex; 2],
}

impl Side {
    /// `excess` gives, from q, how much the vortical term's U′(1) exceeds m. So B = (U′ − m) / excess.
    fn new(s: Complex, fluid: &Fluid, n: f64, m: f64, excess: impl Fn(Complex) -> Complex) -> Self {
        let Fluid { density, viscosity } = *fluid;
        let inertia = s * density / (m + 1.0);
        if viscosity == 0.0 {
            return Self { shear: [Complex::ZERO; 2], normal: [inertia, Complex::ZERO] };
        }
        let q_squared = s * density / viscosity;
        let excess = excess(square_root(q_squared));
        let potential_shear = m * (m + 1.0) + n * (n + 1.0) - 2.0;
        let shear_per_slope = q_squared / excess - 2.0;
        Self {
            shear: [
                (potential_shear - shear_per_slope * m) * viscosity,
                shear_per_slope * viscosity,
            ],
            normal: [inertia * (1.0 + m / excess), 2.0 * viscosity - inertia / excess],
        }
    }
}

/// iₙ₊₁(q) / iₙ(q). The recurrence is stable downward, and upward too where q dwarfs n².
fn ratio_of_i(n: u32, q: Complex) -> Complex {
    let size = libm::hypot(q.re, q.im);
    let term = |j: u32| f64::from(2 * j + 1) / q;
    if size > 1e4 {
        return (0..=n).fold(Complex::ONE, |ratio, j| ratio.inv() - term(j));
    }
    (n + 1..n + 50 + 2 * size as u32).rev().fold(Complex::ZERO, |ratio, j| (term(j) + ratio).inv())
}

/// kₙ(q) / kₙ₋₁(q).
fn ratio_of_k(n: u32, q: Complex) -> Complex {
    (0..n).fold(Complex::ONE, |ratio, j| ratio.inv() + f64::from(2 * j + 1) / q)
}

/// The root with a positive real part.
fn square_root(z: Complex) -> Complex {
    let (sine, cosine) = libm::sincos(0.5 * libm::atan2(z.im, z.re));
    Complex::new(cosine, sine) * libm::hypot(z.re, z.im).sqrt()
}
