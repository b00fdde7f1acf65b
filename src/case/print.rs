//! A case as the text of a case file.

use super::fields::{ADVECTIONS, BOUNDARIES, FITS, SOLVERS};
use super::syntax::quote;
use super::{Boundary, Case, Drop, Fluid, Mesh};
use std::fmt::{self, Debug, Display, Formatter};

impl Case {
    /// The TOML file that reads back as exactly this case.
    pub fn to_toml(&self) -> String {
        Toml(self).to_string()
    }
}

struct Toml<'a>(&'a Case);

impl Display for Toml<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Case { name, end_time, domain, fluids, drops, numerics } = self.0;
        if let Some(name) = name {
            writeln!(out, "name = {}", quote(name))?;
        }
        writeln!(out, "end_time = {end_time:?}")?;

        writeln!(out, "\n[domain]\nsize = {:?}\ncells = {:?}", domain.size, domain.cells)?;
        writeln!(out, "gravity = {:?}\nvelocity = {:?}", domain.gravity, domain.velocity)?;
        let [x, y, z] = domain.boundaries.sides().map(sides);
        writeln!(out, "boundaries = {{ x = {x}, y = {y}, z = {z} }}")?;

        writeln!(out, "\n[fluids]\nsurface_tension = {:?}", fluids.surface_tension)?;
        for (name, Fluid { density, viscosity }) in
            [("ambient", fluids.ambient), ("drop", fluids.drop)]
        {
            writeln!(out, "{name} = {{ density = {density:?}, viscosity = {viscosity:?} }}")?;
        }
        for drop in drops {
            write_drop(out, drop)?;
        }

        writeln!(out, "\n[numerics]\nmethod = {}", quote(numerics.method.name()))?;
        writeln!(out, "solver = {}", word(SOLVERS, numerics.solver))?;
        writeln!(out, "smoothing = {}", numerics.smoothing)?;
        writeln!(out, "roughness_threshold = {:?}", numerics.roughness_threshold)?;
        writeln!(out, "fit = {}", word(FITS, numerics.fit))?;
        writeln!(out, "advection = {}", word(ADVECTIONS, numerics.advection))?;
        writeln!(out, "remeshing = {}", numerics.remeshing)?;
        writeln!(out, "edge_length = {:?}\nlevels = {}", numerics.edge_length, numerics.levels)?;
        numerics.max_time_step.map_or(Ok(()), |step| writeln!(out, "max_time_step = {step:?}"))
    }
}

fn write_drop(out: &mut Formatter, drop: &Drop) -> fmt::Result {
    writeln!(out, "\n[[drops]]\ncenter = {:?}\ndiameter = {:?}", drop.center, drop.diameter)?;
    writeln!(out, "mode = {}\namplitude = {:?}", drop.mode, drop.amplitude)?;
    match &drop.mesh {
        None => Ok(()),
        Some(Mesh::File(name)) => writeln!(out, "mesh = {}", quote(name)),
        Some(Mesh::Surface(surface)) => {
            write_rows(out, "mesh.vertices", &surface.vertices)?;
            write_rows(out, "mesh.triangles", &surface.triangles)
        }
    }
}

fn write_rows(out: &mut Formatter, key: &str, rows: &[impl Debug]) -> fmt::Result {
    writeln!(out, "{key} = [")?;
    rows.iter().try_for_each(|row| writeln!(out, "  {row:?},"))?;
    writeln!(out, "]")
}

fn sides(pair: [Boundary; 2]) -> String {
    let [low, high] = pair.map(|side| word(BOUNDARIES, side));
    if low == high { low } else { format!("[{low}, {high}]") }
}

fn word<T: PartialEq>(choices: &[(&str, T)], value: T) -> String {
    quote(choices.iter().find(|choice| choice.1 == value).map_or("", |choice| choice.0))
}
