//! A folder of VTK files, which `series.pvd` plays as a time series.

use crate::files;
use sharpfront::output::{vtk, vtk_series};
use sharpfront::{Result, Simulation};
use std::path::{Path, PathBuf};

const INDEX: &str = "series.pvd";

pub struct Frames {
    folder: PathBuf,
    /// How many frames follow the first, evenly spread over the run.
    count: u64,
    /// The number of the next of those.
    due: u64,
    /// The step and the time of each frame so far.
    written: Vec<(u64, f64)>,
}

impl Frames {
    /// A run that resumes at `step` keeps the earlier frames in the folder.
    pub fn open(folder: &Path, count: u64, step: u64) -> Result<Self> {
        files::prepare(&folder.join(INDEX))?;
        let index = std::fs::read_to_string(folder.join(INDEX)).unwrap_or_default();
        let written = index.lines().filter_map(entry).filter(|entry| entry.0 < step).collect();
        Ok(Self { folder: folder.into(), count, due: 0, written })
    }

    /// Writes a frame if one is due at this share of the run. Frames never shorten a step.
    pub fn offer(&mut self, simulation: &Simulation, share: f64) -> Result<()> {
        let reached = (share * self.count as f64) as u64;
        if reached < self.due {
            return Ok(());
        }
        self.due = reached.saturating_add(1);
        self.write(simulation)
    }

    pub fn write(&mut self, simulation: &Simulation) -> Result<()> {
        if self.written.last().is_some_and(|last| last.0 == simulation.steps()) {
            return Ok(());
        }
        for file in vtk(simulation) {
            files::write(&self.folder.join(file.name), &file.bytes)?;
        }
        self.written.push((simulation.steps(), simulation.time()));
        files::write(&self.folder.join(INDEX), &vtk_series(&self.written))
    }
}

/// The step and the time in a line that [`vtk_series`] wrote.
fn entry(line: &str) -> Option<(u64, f64)> {
    let between = |start: &str, end: char| line.split_once(start)?.1.split(end).next();
    Some((between("all_", '.')?.parse().ok()?, between("timestep=\"", '"')?.parse().ok()?))
}
