//! `sharpfront reproduce`.

use crate::drive;
use crate::series::partial_name;
use crate::store::Store;
use crate::{files, terminal};
use sharpfront::case::{Method, choose};
use sharpfront::study::{self, Detail, Outcome, Record, Report, Run, Status, Study};
use sharpfront::{Error, Result};
use std::fs::File;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// The studies to make [default: all]
    #[arg(value_name = "STUDY")]
    studies: Vec<String>,
    /// Use the paper's grids and times, which takes many hours
    #[arg(long)]
    full: bool,
    /// The folder for the results. Runs that it already holds are not made again
    #[arg(long, value_name = "DIR", required_unless_present = "list")]
    out: Option<PathBuf>,
    /// Make only the runs of these methods
    #[arg(long, value_name = "METHOD", value_delimiter = ',')]
    method: Vec<String>,
    /// Make only the runs of these numbers, as --list shows them
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = crate::arguments::count)]
    only: Vec<u64>,
    /// List the runs, with their numbers and states, and make none
    #[arg(long)]
    list: bool,
    /// Make no run: write the results from what the folder holds
    #[arg(long, conflicts_with = "list")]
    report: bool,
}

pub fn reproduce(options: &Options) -> Result<()> {
    let studies = options.studies()?;
    let methods = Method::ALL.map(|method| (method.name(), method));
    let methods = options.method.iter().map(|word| choose("--method", word, &methods));
    let methods = methods.collect::<std::result::Result<Vec<_>, _>>()?;
    let longest = studies.iter().map(|study| study.runs.len() as u64).max().unwrap_or(0);
    if let Some(number) = options.only.iter().find(|number| !(1..=longest).contains(number)) {
        return Err(Error::Input(format!("--only: there is no run {number}; use 1 to {longest}")));
    }
    let is_chosen = |&(number, run): &(u64, &Run)| {
        (methods.is_empty() || methods.contains(&run.case.numerics.method))
            && (options.only.is_empty() || options.only.contains(&number))
    };

    let out = options.out.as_deref().unwrap_or(Path::new(""));
    let store = Store::within(out);
    for study in &studies {
        let chosen = (1..).zip(&study.runs).filter(is_chosen);
        if options.list {
            let lines: String = chosen.map(|(number, run)| listing(&store, number, run)).collect();
            terminal::print(&format!("{}: {}\n{lines}", study.name, study.summary))?;
            continue;
        }
        let mut made = Ok(());
        for (number, run) in chosen.filter(|_| !options.report) {
            if made.is_ok() && store.ended(&run.id).is_none() {
                let (name, count) = (study.name, study.runs.len());
                terminal::note(format_args!("{name} {number}/{count}, {}", run.label));
                made = store.complete(&run.id, &run.case);
            }
        }
        made.and(publish(study, &store, out))?;
    }
    Ok(())
}

impl Options {
    fn studies(&self) -> Result<Vec<Study>> {
        let all = study::all(if self.full { Detail::Full } else { Detail::Coarse });
        if self.studies.is_empty() {
            return Ok(all);
        }
        let named: Vec<_> = all.iter().map(|study| (study.name, study)).collect();
        self.studies.iter().map(|word| Ok(choose("study", word, &named)?.clone())).collect()
    }
}

fn listing(store: &Store, number: u64, run: &Run) -> String {
    let state = match store.ended(&run.id) {
        Some(ended) if ended.summary.status == drive::Status::Finished => "finished",
        Some(_) => "diverged",
        None if store.file(&run.id, "checkpoint").exists() => "begun",
        None => "to do",
    };
    format!("  {number:>2}  {state:<9} cost {:<7.1e} {:<30} {}\n", run.cost, run.id, run.label)
}

/// Writes the figures, the table and the verdicts of a study, as far as its runs have got.
fn publish(study: &Study, store: &Store, out: &Path) -> Result<()> {
    let records: Vec<Record> = study.runs.iter().map(|run| record(store, &run.id)).collect();
    let report = study.report(&records);
    let write = |name: String, text: &str| {
        files::prepare(&out.join(&name))?;
        files::write(&out.join(name), text.as_bytes())
    };
    for figure in &report.figures {
        write(format!("{}.svg", figure.name), &figure.svg)?;
    }
    write(format!("{}.csv", study.name), &report.csv)?;
    write(format!("{}.md", study.name), &markdown(study, &report))?;

    let mut text = format!("{}\n", study.title);
    for verdict in &report.verdicts {
        text += &format!("  {:<9}{}\n", word(verdict.outcome), verdict.claim);
        text.extend(verdict.ours.split_terminator("; ").map(|part| format!("{:13}{part}\n", "")));
    }
    terminal::print(&text)
}

fn record(store: &Store, id: &str) -> Record {
    let series = store.file(id, "csv");
    let (status, outline, file) = match store.ended(id) {
        Some(ended) => {
            let finished = ended.summary.status == drive::Status::Finished;
            let status = if finished { Status::Finished } else { Status::Diverged };
            (status, ended.outline, File::open(series))
        }
        None => {
            let file = File::open(partial_name(&series)).or_else(|_| File::open(series));
            (Status::Running, Vec::new(), file)
        }
    };
    let Ok(file) = file else { return Record::default() };
    let rows = csv::Reader::from_reader(file).into_deserialize().map_while(|row| row.ok());
    Record { status, rows: rows.collect(), outline }
}

fn markdown(study: &Study, report: &Report) -> String {
    let mut text = format!("# {}\n\n{}\n\n", study.title, study.summary);
    for figure in &report.figures {
        text += &format!("![{}]({}.svg)\n\n", study.title, figure.name);
    }
    text += "| Claim | Our result | Verdict |\n|---|---|---|\n";
    for verdict in &report.verdicts {
        text += &format!("| {} | {} | {} |\n", verdict.claim, verdict.ours, word(verdict.outcome));
    }
    text
}

fn word(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Agrees => "agrees",
        Outcome::Differs => "differs",
        Outcome::Pending => "pending",
    }
}

pub fn studies_help() -> String {
    let line = |study: &Study| format!("\n  {:<27}{}", study.name, study.summary);
    format!("Studies:{}", study::all(Detail::Coarse).iter().map(line).collect::<String>())
}
