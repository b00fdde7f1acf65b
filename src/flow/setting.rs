//! What the flow happens in: the grid, the fluids, gravity and inflow. Its methods apply one
//! operator to every level.

use super::boundary;
use super::faces::Faces;
use super::medium::Medium;
use crate::case::Case;
use crate::coupling::SurfaceForce;
use crate::grid::{Field, GHOSTS, Grid, Nest, Outputs, Run, level_of, level_of_mut, reduce};

/// Is given a level, a run of its cells, and that run of three components.
type CellKernel<'a> = dyn Fn(usize, Run, [&mut [f64]; 3]) + Sync + 'a;

#[derive(Debug, Clone)]
pub struct Setting {
    pub grid: Grid,
    pub medium: Medium,
    pub gravity: [f64; 3],
    pub inflow: [f64; 3],
    pub ambient_density: f64,
}

impl Setting {
    pub fn new(case: &Case, grid: Grid) -> Self {
        Self {
            medium: Medium::new(&case.fluids, &grid),
            grid,
            gravity: case.domain.gravity,
            inflow: case.domain.velocity,
            ambient_density: case.fluids.ambient.density,
        }
    }

    /// The density whose weight along `axis` the hydrostatic pressure carries: none if it wraps.
    pub fn buoyed(&self, axis: usize) -> f64 {
        f64::from(!self.grid.blocks[0].is_periodic(axis))
    }

    /// A run of one level's faces across `axis`.
    pub fn faces(&self, level: usize, axis: usize, run: Run) -> Faces<'_> {
        let along = (axis, self.gravity[axis], self.buoyed(axis));
        Faces::new(&self.medium, (level, &self.grid.blocks[level]), along, run)
    }

    /// Calls `kernel(axis, run, its faces, that run of outputs[axis])` over one level's faces.
    pub fn sweep_faces<O: Outputs>(
        &self,
        level: usize,
        outputs: [O; 3],
        kernel: impl Fn(usize, Run, &Faces, O) + Sync,
    ) {
        self.grid.blocks[level].sweep_faces(outputs, |run, outputs| {
            for (axis, out) in outputs.into_iter().enumerate() {
                kernel(axis, run, &self.faces(level, axis, run), out);
            }
        });
    }

    /// Sets `out` to the velocity on faces by interpolation alone.
    pub fn interpolate(&self, velocity: &[Field; 3], out: &mut [Field; 3]) {
        for level in self.grid.levels() {
            self.sweep_faces(level, level_of_mut(out, level), |axis, _, faces, out| {
                faces.interpolate(&velocity[axis][level], out);
            });
        }
        self.close_velocity(out);
    }

    /// Calls `visit(axis, face, acceleration)` for the surface force on the finest block. A face
    /// on a periodic side has two places, and is visited in both.
    #[inline]
    pub fn visit_force(&self, force: &SurfaceForce, mut visit: impl FnMut(usize, usize, f64)) {
        let (block, factor) = (self.grid.finest(), 1.0 / self.ambient_density);
        let density = self.medium.mixture(self.grid.top()).map(|mixture| &mixture.density);
        for (axis, (force, stride)) in force.iter().zip(block.strides()).enumerate() {
            let (count, wraps) = (block.cells[axis], block.is_periodic(axis));
            for &(face, force) in force {
                let face = face as usize;
                let push = match density {
                    Some(cells) => 2.0 * factor * force / (cells[face - stride] + cells[face]),
                    None => factor * force,
                };
                visit(axis, face, push);
                if wraps && face / stride % (count + 2 * GHOSTS) == GHOSTS {
                    visit(axis, face + count * stride, push);
                }
            }
        }
    }

    /// Adds to `out` what the surface force does to each face in the time `dt`.
    pub fn add_force(&self, force: &SurfaceForce, dt: f64, out: &mut [Field; 3]) {
        let top = self.grid.top();
        self.visit_force(force, |axis, face, push| out[axis][top][face] += dt * push);
    }

    /// Calls `kernel` until it has seen all cells.
    pub fn sweep_cells(&self, cells: &mut [Field; 3], kernel: &CellKernel) {
        for (level, block) in self.grid.blocks.iter().enumerate() {
            block.sweep(level_of_mut(cells, level), |run, out| kernel(level, run, out));
        }
    }

    /// Adds to a run of cells `dt` times the mean `acceleration` of their two faces.
    pub fn add_face_means(
        &self,
        (level, run): (usize, Run),
        acceleration: &[Field; 3],
        dt: f64,
        out: &mut [&mut [f64]; 3],
    ) {
        for (axis, stride) in self.grid.blocks[level].strides().into_iter().enumerate() {
            let faces = &acceleration[axis][level];
            let pairs = run.of(faces).iter().zip(run.ahead(stride).of(faces));
            out[axis]
                .iter_mut()
                .zip(pairs)
                .for_each(|(out, (low, high))| *out += 0.5 * dt * (low + high));
        }
    }

    /// The same for all cells of a `velocity`, which is then completed.
    pub fn accelerate_cells(&self, acceleration: &[Field; 3], dt: f64, velocity: &mut [Field; 3]) {
        self.sweep_cells(velocity, &|level, run, mut out| {
            self.add_face_means((level, run), acceleration, dt, &mut out)
        });
        self.complete_velocity(velocity);
    }

    /// Sets a run of cells of the mixture to `rule(their value, their density)`.
    pub fn with_density(
        &self,
        (level, run): (usize, Run),
        out: &mut [&mut [f64]; 3],
        rule: impl Fn(f64, f64) -> f64,
    ) {
        let Some(mixture) = self.medium.mixture(level) else { return };
        for out in out {
            out.iter_mut()
                .zip(run.of(&mixture.density))
                .for_each(|(out, &density)| *out = rule(*out, density));
        }
    }

    /// Sets `source` to that of the pressure which frees `faces` of divergence in the time `dt`.
    /// Returns whether it is finite.
    pub fn pressure_source(&self, faces: &[Field; 3], dt: f64, source: &mut Field) -> bool {
        let levels = self.grid.blocks.iter().enumerate().map(|(level, block)| {
            let plane = |k, plane: &mut [f64]| {
                let (run, out) = (block.plane_run(k), block.plane_part(&mut *plane));
                net_inflow(run, block.strides(), level_of(faces, level), block.spacing / dt, out);
                block.clear_rim(plane);
                let values = block.plane_part(plane);
                reduce(values, f64::abs, |a, b| a + b)
            };
            block.fold_planes(block.cells[2], &mut source[level][..], plane, |a, b| a + b)
        });
        levels.sum::<f64>().is_finite()
    }

    /// Brings the covered cells and ghosts of a cell velocity up to date.
    pub fn complete_velocity(&self, velocity: &mut [Field; 3]) {
        for (axis, field) in velocity.iter_mut().enumerate() {
            self.grid.complete(field, Nest::fill_outline, |block| {
                boundary::velocity(block, axis, self.inflow[axis])
            });
        }
    }

    /// Gives a face velocity its values on closed sides and under finer levels.
    pub fn close_velocity(&self, faces: &mut [Field; 3]) {
        for (axis, field) in faces.iter_mut().enumerate() {
            boundary::close_faces(&self.grid, axis, self.inflow[axis], field);
        }
    }

    /// The same for an acceleration or any other change of face velocity.
    pub fn close_change(&self, faces: &mut [Field; 3]) {
        for (axis, field) in faces.iter_mut().enumerate() {
            boundary::close_faces(&self.grid, axis, 0.0, field);
        }
    }

    /// [`Self::close_velocity`], and the ghosts of the finest level that the front reads.
    pub fn complete_faces(&self, faces: &mut [Field; 3]) {
        self.close_velocity(faces);
        let (block, top) = (self.grid.finest(), self.grid.top());
        for (axis, field) in faces.iter_mut().enumerate() {
            block.fill_ghosts(&mut field[top], &boundary::faces(block, axis, self.inflow[axis]));
        }
    }

    /// [`Self::close_change`], and the faces beyond the sides that interpolation reads.
    pub fn complete_acceleration(&self, acceleration: &mut [Field; 3]) {
        self.close_change(acceleration);
        for (axis, field) in acceleration.iter_mut().enumerate() {
            boundary::extend_faces(&self.grid, axis, field);
        }
    }
}

#[inline(never)]
fn net_inflow(
    run: Run,
    [_, row, plane]: [usize; 3],
    [x, y, z]: [&[f64]; 3],
    factor: f64,
    out: &mut [f64],
) {
    let pair = |faces, stride: usize| [run.of::<f64>(faces), run.ahead(stride).of(faces)];
    let (x, y, z, out) = (pair(x, 1), pair(y, row), pair(z, plane), &mut out[..run.len]);
    for i in 0..run.len {
        out[i] = factor * ((x[0][i] - x[1][i]) + (y[0][i] - y[1][i]) + (z[0][i] - z[1][i]));
    }
}
