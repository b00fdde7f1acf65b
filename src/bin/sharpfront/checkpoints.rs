//! When and where a run saves its state.

use crate::files;
use sharpfront::case::Case;
use sharpfront::case::limits::memory_limit;
use sharpfront::output::checkpoint;
use sharpfront::{Error, Result, Simulation};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Seconds between the checkpoints of a long run.
pub const INTERVAL: f64 = 60.0;

pub struct Checkpoints {
    path: PathBuf,
    /// Whether the file was asked for. If not, it only insures the run, and goes when that finishes.
    wanted: bool,
    /// Whether this run has written the file.
    written: bool,
    interval: f64,
    since: Instant,
}

impl Checkpoints {
    pub fn at(path: &Path, interval: f64) -> Result<Self> {
        files::prepare(path)?;
        Ok(Self { wanted: true, ..Self::unasked(path, interval) })
    }

    /// Checkpoints at `path`, or at a numbered name if that is taken.
    pub fn unasked(path: &Path, interval: f64) -> Self {
        Self { path: path.into(), wanted: false, written: false, interval, since: Instant::now() }
    }

    pub fn is_wanted(&self) -> bool {
        self.wanted
    }

    pub fn is_due(&self) -> bool {
        self.since.elapsed().as_secs_f64() >= self.interval
    }

    pub fn save(&mut self, simulation: &Simulation) -> Result<&Path> {
        if !self.wanted && !self.written {
            self.path = free_name(&self.path);
        }
        let saved = files::write(&self.path, &checkpoint::save(simulation));
        self.since = Instant::now();
        self.written |= saved.is_ok();
        saved.map(|()| self.path.as_path())
    }

    /// Deletes the file, if this run wrote it.
    pub fn discard(&self) {
        if self.written {
            let _ = std::fs::remove_file(&self.path);
        }
    }
}

fn free_name(path: &Path) -> PathBuf {
    let mut name = path.to_path_buf();
    for number in 2.. {
        if !name.exists() {
            break;
        }
        name = path.with_extension(format!("{number}.checkpoint"));
    }
    name
}

/// The simulation in a checkpoint, with the case that `amend` makes of the stored one.
pub fn load(path: &Path, amend: impl FnOnce(Case) -> Result<Case>) -> Result<Simulation> {
    let loaded = checkpoint::load_with(&files::read(path, memory_limit() as usize)?, amend);
    loaded.map_err(|error| Error::Input(format!("{}: {error}", path.display())))
}
