//! Frequency and decay rate of a measured signal, by least squares:
//!
//!   y = exp(−γ t) (a cos ω t + b sin ω t) + c

use super::Oscillation;
use nalgebra::{Matrix5, Vector5};

/// Fits a damped cosine to (time, value) samples, or gives `None` if the fit does not settle.
///
/// The frequency of `guess` should be right to about half a period over the whole signal.
pub fn fit_oscillation(samples: &[[f64; 2]], guess: Oscillation) -> Option<Oscillation> {
    // Time is counted in radians of the guess, and values in their largest, to keep all terms alike.
    let largest = samples.iter().fold(0.0, |largest, [_, y]| y.abs().max(largest));
    let mut fit =
        Vector5::new(samples.first()?[1] / largest, 0.0, 0.0, 1.0, guess.decay / guess.frequency);
    for iteration in 0..200 {
        let (mut matrix, mut side) = (Matrix5::zeros(), Vector5::zeros());
        let [a, b, c, frequency, decay] = fit.into();
        for [time, value] in samples {
            let t = time * guess.frequency;
            let (sine, cosine) = libm::sincos(frequency * t);
            let envelope = libm::exp(-decay * t);
            let (wave, ahead) =
                (envelope * (a * cosine + b * sine), envelope * (b * cosine - a * sine));
            let gradient =
                Vector5::new(envelope * cosine, envelope * sine, 1.0, t * ahead, -t * wave);
            matrix += gradient * gradient.transpose();
            side += gradient * (value / largest - wave - c);
        }
        let change = matrix.cholesky()?.solve(&side);
        fit += change * if iteration < 10 { 0.5 } else { 1.0 };
        if change.amax() < 1e-10 {
            let (frequency, decay) = (fit[3].abs() * guess.frequency, fit[4] * guess.frequency);
            return Some(Oscillation { frequency, decay });
        }
    }
    None
}
