//! The last pass: from the new pressure, the new faces, their acceleration and the new velocity.

use super::Planes;
use super::prediction::Predicted;
use super::span::{Ring, Span, face_rings};
use crate::flow::boundary;
use crate::flow::setting::Setting;
use crate::grid::{Block, Doubles, OCTET, Octet, Outputs};
use std::ops::Range;

/// What the pass reads.
pub struct Correction<'a> {
    pub setting: &'a Setting,
    pub dt: f64,
    pub frame: [f64; 3],
    pub unit: f64,
    pub velocity: [&'a [f64]; 3],
    pub pressure: &'a [f64],
    pub pressure_change: &'a [f64],
    /// The two parts of [`Predicted`].
    pub predicted: &'a [Vec<f32>; 3],
    pub change: &'a [Vec<f32>; 3],
}

/// One thread's work space.
#[derive(Debug, Clone)]
pub struct Scratch {
    /// How the acceleration has changed.
    changes: [Ring<f64>; 3],
    /// The acceleration of the faces above the slab, which are the next slab's to overwrite.
    pub above: Vec<f64>,
}

impl Scratch {
    pub fn new(block: &Block) -> Self {
        Self { changes: face_rings(block), above: vec![0.0; block.strides()[2]] }
    }
}

impl Correction<'_> {
    /// Works through a slab of `planes`, and fills the ghosts within them.
    pub fn run(
        &self,
        planes: Range<usize>,
        (mut outputs, acceleration): ((Planes<f64>, Planes<f64>), Planes<f64>),
        Scratch { changes, above }: &mut Scratch,
    ) {
        let block = self.setting.grid.finest();
        let (size, is_last) = (block.strides()[2], planes.end == block.cells[2]);
        let [mut x, mut y, mut z] = acceleration.map(|field| field.chunks_exact_mut(size));
        self.accelerate((2, planes.start), z.next(), &mut changes[2]);
        for k in planes.clone() {
            self.accelerate((0, k), x.next(), &mut changes[0]);
            self.accelerate((1, k), y.next(), &mut changes[1]);
            self.accelerate((2, k + 1), z.next().or(Some(above)), &mut changes[2]);
            let ((velocity, faces), rest) = outputs.split(size);
            for (axis, (velocity, faces)) in velocity.into_iter().zip(faces).enumerate() {
                let cells = Span::cells(block, k);
                self.move_cells(
                    (cells, axis),
                    &changes[axis],
                    cells.in_plane().octets_mut(velocity),
                );
                block.fill_plane(
                    velocity,
                    &boundary::velocity(block, axis, self.setting.inflow[axis]),
                );
                self.set_faces((axis, k), faces);
            }
            outputs = rest;
        }
        if is_last {
            let (_, [.., faces]) = outputs.part(0, size);
            self.set_faces((2, planes.end), faces);
        }
    }

    /// Renews the acceleration in the whole `plane` k, but for the surface force.
    fn accelerate(
        &self,
        (axis, k): (usize, usize),
        plane: Option<&mut [f64]>,
        changes: &mut Ring<f64>,
    ) {
        let (block, plane) = (self.setting.grid.finest(), plane.expect("a slab has its planes"));
        let faces = Span::cells(block, k).faces(axis);
        let (start, change) = (faces.in_plane().start, changes.plane_mut(faces));
        let kernels = self.setting.faces(0, axis, faces.in_field());
        kernels.accelerate(self.pressure, &mut plane[start..], &mut change[start..]);
        let closed = boundary::closed(block, axis, 0.0);
        block.close_plane((axis, k), closed, plane);
        block.close_plane((axis, k), closed, change);
    }

    #[inline(never)]
    fn move_cells(
        &self,
        (cells, axis): (Span, usize),
        changes: &Ring<f64>,
        out: &mut [[f64; OCTET]],
    ) {
        let (old, change) = (cells.of(self.velocity[axis]), cells.of(&self.change[axis]));
        let ([low, high], out) =
            (changes.sides(cells.moved(axis, 1), axis), &mut out[..cells.count()]);
        let (speed, half) = (1.0 / self.unit, 0.5 * self.dt);
        for i in 0..cells.count() {
            let pushed = (low[i].lanes() + high[i].lanes()) * half;
            out[i] =
                (old[i].lanes() + (Doubles::widen(change[i].lanes()) * speed + pushed)).to_array();
        }
    }

    /// Sets the face velocity in the whole `plane` k.
    fn set_faces(&self, (axis, k): (usize, usize), plane: &mut [f64]) {
        let (block, inflow) = (self.setting.grid.finest(), self.setting.inflow[axis]);
        let faces = Span::cells(block, k).faces(axis);
        let out = faces.in_plane().octets_mut(plane);
        match self.setting.medium.mixture(0) {
            Some(mixture) => self.project::<true>((faces, axis), &mixture.density, out),
            None => self.project::<false>((faces, axis), self.pressure, out),
        }
        block.close_plane((axis, k), boundary::closed(block, axis, inflow), plane);
        block.fill_plane(plane, &boundary::faces(block, axis, inflow));
    }

    /// `density` is read only if `MIXED`.
    #[inline(never)]
    fn project<const MIXED: bool>(
        &self,
        (faces, axis): (Span, usize),
        density: &[f64],
        out: &mut [[f64; OCTET]],
    ) {
        let predicted =
            Predicted::<MIXED>::new((faces, axis), &self.predicted[axis], &self.change[axis]);
        let ([low, high], density) =
            (faces.sides(axis, self.pressure_change), faces.sides(axis, density));
        let (speed, frame, out) = (1.0 / self.unit, self.frame[axis], &mut out[..faces.count()]);
        let factor = self.dt / self.setting.grid.finest().spacing * if MIXED { 2.0 } else { 1.0 };
        for i in 0..faces.count() {
            let push = (low[i].lanes() - high[i].lanes()) * factor;
            let push =
                if MIXED { push / (density[0][i].lanes() + density[1][i].lanes()) } else { push };
            out[i] = (Doubles::widen(predicted.at(i)) * speed + push + frame).to_array();
        }
    }
}
