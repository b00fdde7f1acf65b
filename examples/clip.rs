//! Cuts the cube [0, 1]³ with each paraboloid of a CSV table on standard input, and prints
//! `volume,area,curvature` for each row.
//!
//!     cargo run --release --example clip < tests/data/paraboloid_clip.csv
//!
//! A row is the region n·(x − d) ≤ −a (t1·(x − d))² − b (t2·(x − d))². The header names the
//! columns; others than those of `COLUMNS` are ignored.

use sharpfront::Vector;
use sharpfront::geometry::{Paraboloid, clip};
use std::io::{self, Write};
use std::process::ExitCode;

const COLUMNS: [&str; 14] =
    ["dx", "dy", "dz", "t1x", "t1y", "t1z", "t2x", "t2y", "t2z", "nx", "ny", "nz", "a", "b"];

fn main() -> ExitCode {
    let table =
        io::read_to_string(io::stdin()).map_err(|error| format!("cannot read the table: {error}"));
    match table.and_then(|table| paraboloids(&table)) {
        Ok(paraboloids) => match print_cuts(&paraboloids) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                eprintln!("error: cannot write the results: {error}");
                ExitCode::FAILURE
            }
            _ => ExitCode::SUCCESS,
        },
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::from(2)
        }
    }
}

fn print_cuts(paraboloids: &[Paraboloid]) -> io::Result<()> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    for cut in paraboloids.iter().map(clip) {
        writeln!(output, "{:?},{:?},{:?}", cut.volume, cut.area, cut.curvature)?;
    }
    output.flush()
}

fn paraboloids(table: &str) -> Result<Vec<Paraboloid>, String> {
    let lines = table.trim_start_matches('\u{feff}').lines().zip(1..);
    let mut lines = lines.filter(|(line, _)| !line.trim().is_empty());
    let (header, _) = lines.next().ok_or("the table is empty: it needs a header")?;
    let mut places = [0; COLUMNS.len()];
    for (place, name) in places.iter_mut().zip(COLUMNS) {
        *place = fields(header)
            .position(|field| field.eq_ignore_ascii_case(name))
            .ok_or_else(|| format!("the header has no column `{name}`"))?;
    }
    lines
        .map(|(line, number)| {
            paraboloid(line, &places).map_err(|why| format!("line {number}: {why}"))
        })
        .collect()
}

fn paraboloid(line: &str, places: &[usize; COLUMNS.len()]) -> Result<Paraboloid, String> {
    let mut values = [0.0; COLUMNS.len()];
    for ((value, &place), name) in values.iter_mut().zip(places).zip(COLUMNS) {
        *value = fields(line)
            .nth(place)
            .and_then(|field| field.parse().ok())
            .filter(|number: &f64| number.is_finite())
            .ok_or_else(|| format!("`{name}` must be a finite number"))?;
    }
    let [apex, t1, t2, n] =
        [0, 3, 6, 9].map(|first| Vector::from_column_slice(&values[first..first + 3]));
    Ok(Paraboloid::from_apex(apex.add_scalar(-0.5), [t1, t2, n], values[12], values[13]))
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split(',').map(|field| field.trim().trim_matches('"'))
}
