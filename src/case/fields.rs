//! The keys of a case: where each value of a tree goes.
//!
//! A tree changes only the fields that it names, so that a setting can be laid over a file, and a
//! file over a preset.

use super::limits::MAX_DROPS;
use super::node::{Node, Value};
use super::problem::{Checked, Problem, excerpt, fold, nearest};
use super::*;

pub(super) const TOP: &[&str] = &["name", "end_time", "domain", "fluids", "drops", "numerics"];
const DOMAIN: &[&str] = &["size", "cells", "gravity", "velocity", "boundaries"];
const FLUIDS: &[&str] = &["surface_tension", "ambient", "drop"];
const FLUID: &[&str] = &["density", "viscosity"];
const DROP: &[&str] = &["center", "diameter", "mode", "amplitude", "mesh"];
const AXES: &[&str] = &["x", "y", "z"];
pub(super) const NUMERICS: &[&str] = &[
    "method",
    "solver",
    "smoothing",
    "roughness_threshold",
    "fit",
    "advection",
    "remeshing",
    "edge_length",
    "levels",
    "max_time_step",
];

pub(super) const BOUNDARIES: &[(&str, Boundary)] = &[
    ("slip", Boundary::Slip),
    ("no-slip", Boundary::NoSlip),
    ("periodic", Boundary::Periodic),
    ("outlet", Boundary::Outlet),
    ("inflow", Boundary::Inflow),
];
pub(super) const SOLVERS: &[(&str, Solver)] =
    &[("projection", Solver::Projection), ("coupled", Solver::Coupled)];
pub(super) const FITS: &[(&str, Fit)] = &[("volume", Fit::Volume), ("vertex", Fit::Vertex)];
pub(super) const ADVECTIONS: &[(&str, Advection)] = &[
    ("full", Advection::Full),
    ("normal", Advection::Normal),
    ("corrected", Advection::Corrected),
];

/// Lays trees over a case, and remembers the line of each key.
#[derive(Default)]
pub(super) struct Reader {
    path: Vec<String>,
    lines: Vec<(String, Option<usize>)>,
}

impl Reader {
    /// The line that last set `key`, or else the table round it.
    pub fn line_of(&self, key: &str) -> Option<usize> {
        match self.lines.iter().rfind(|(known, _)| known == key) {
            Some((_, line)) => *line,
            None => self.line_of(key.rsplit_once('.')?.0),
        }
    }

    /// Reads the top table. `others` are keys that the caller has dealt with.
    pub fn case(&mut self, case: &mut Case, node: &Node, others: &[&'static str]) -> Checked {
        self.table(node, &[others, TOP, NUMERICS].concat(), |this, key, node| {
            match key {
                _ if others.contains(&key) => {}
                "name" => case.name = Some(node.text()?),
                "end_time" => case.end_time = node.number()?,
                "domain" => this.domain(&mut case.domain, node)?,
                "fluids" => this.fluids(&mut case.fluids, node)?,
                "drops" => this.drops(&mut case.drops, node)?,
                "numerics" => this
                    .table(node, NUMERICS, |_, key, node| numeric(&mut case.numerics, key, node))?,
                _ => {
                    this.lines.push((format!("numerics.{key}"), node.line));
                    numeric(&mut case.numerics, key, node)?
                }
            }
            Ok(())
        })
    }

    fn domain(&mut self, domain: &mut Domain, node: &Node) -> Checked {
        self.table(node, DOMAIN, |this, key, node| match key {
            "size" => this.triple(&mut domain.size, node, Node::number),
            "cells" => this.triple(&mut domain.cells, node, |node| Ok(node.count()? as usize)),
            "gravity" => match node.number() {
                Ok(number) if number != 0.0 => Err(node
                    .mismatch("three numbers, since one does not say which way is down")
                    .suggesting(format!("[0, 0, {:?}]", -number.abs()))),
                _ => this.triple(&mut domain.gravity, node, Node::number),
            },
            "velocity" => this.triple(&mut domain.velocity, node, Node::number),
            _ => this.boundaries(&mut domain.boundaries, node),
        })
    }

    fn boundaries(&mut self, boundaries: &mut Boundaries, node: &Node) -> Checked {
        if let Value::Text(_) = node.value {
            *boundaries = Boundaries::all(node.choice(BOUNDARIES)?);
            return Ok(());
        }
        self.table(node, AXES, |_, axis, node| {
            let side = |text: &str| Node::from(Value::Text(text.into())).choice(BOUNDARIES);
            let pair = match &node.value {
                Value::List(pair) if pair.len() == 2 => {
                    [pair[0].choice(BOUNDARIES)?, pair[1].choice(BOUNDARIES)?]
                }
                Value::Text(text) => {
                    let (low, high) = text.split_once(',').unwrap_or((text, text));
                    [side(low)?, side(high)?]
                }
                _ => return Err(node.mismatch("one kind, such as \"slip\", or a [low, high] pair")),
            };
            match axis {
                "x" => boundaries.x = pair,
                "y" => boundaries.y = pair,
                _ => boundaries.z = pair,
            }
            Ok(())
        })
    }

    fn fluids(&mut self, fluids: &mut Fluids, node: &Node) -> Checked {
        self.table(node, FLUIDS, |this, key, node| match key {
            "surface_tension" => node.number().map(|number| fluids.surface_tension = number),
            "ambient" => this.fluid(&mut fluids.ambient, node),
            _ => this.fluid(&mut fluids.drop, node),
        })
    }

    fn fluid(&mut self, fluid: &mut Fluid, node: &Node) -> Checked {
        self.table(node, FLUID, |_, key, node| {
            *(if key == "density" { &mut fluid.density } else { &mut fluid.viscosity }) =
                node.number()?;
            Ok(())
        })
    }

    /// A list replaces the drops. A table changes them: the first, or those that it numbers.
    fn drops(&mut self, drops: &mut Vec<Drop>, node: &Node) -> Checked {
        match &node.value {
            Value::List(items) if items.len() > MAX_DROPS => {
                Err(node.mismatch(&format!("at most {MAX_DROPS} drops")))
            }
            Value::List(items) => {
                drops.clear();
                items.iter().enumerate().try_for_each(|(index, item)| self.drop(drops, index, item))
            }
            Value::Table(entries) if entries.iter().any(|(key, _)| index_of(key).is_some()) => {
                entries.iter().try_for_each(|(key, node)| {
                    let (head, nested) = split_key(key, node);
                    let index = index_of(head).ok_or_else(|| node.mismatch("the drop's number"))?;
                    self.drop(drops, index, nested.as_ref().unwrap_or(node))
                })
            }
            Value::Table(_) if drops.len() <= 1 => self.drop(drops, 0, node),
            Value::Table(_) => Err(Problem::new(
                format!("there are {} drops", drops.len()),
                "number the one you mean from zero, as in drops.0.diameter",
            )),
            _ if node.is_none() => {
                drops.clear();
                Ok(())
            }
            _ => Err(node.mismatch("a [[drops]] table for each drop")),
        }
    }

    fn drop(&mut self, drops: &mut Vec<Drop>, index: usize, node: &Node) -> Checked {
        if index == drops.len() {
            drops.push(Drop::sphere([f64::NAN; 3], f64::NAN));
        }
        let cure = format!("drops count from zero, and the next new one is {}", drops.len());
        let drop =
            drops.get_mut(index).ok_or(Problem::new(format!("there is no drop {index}"), cure))?;
        self.within(&index.to_string(), node, |this| {
            this.table(node, DROP, |this, key, node| {
                match key {
                    "center" => this.triple(&mut drop.center, node, Node::number)?,
                    "diameter" => drop.diameter = node.number()?,
                    "mode" => drop.mode = node.count()?,
                    "amplitude" => drop.amplitude = node.number()?,
                    _ => drop.mesh = this.mesh(node)?,
                }
                Ok(())
            })
        })
    }

    fn mesh(&mut self, node: &Node) -> Checked<Option<Mesh>> {
        if !matches!(node.value, Value::Table(_)) {
            return Ok(if node.is_none() { None } else { Some(Mesh::File(node.text()?)) });
        }
        let mut surface = Surface::default();
        self.table(node, &["vertices", "triangles"], |_, key, node| match key {
            "vertices" => rows(node, Node::number).map(|rows| surface.vertices = rows),
            _ => rows(node, Node::count).map(|rows| surface.triangles = rows),
        })?;
        Ok(Some(Mesh::Surface(surface)))
    }

    /// All three components, or those that a table names by axis.
    fn triple<T: Copy>(
        &mut self,
        into: &mut [T; 3],
        node: &Node,
        read: fn(&Node) -> Checked<T>,
    ) -> Checked {
        if !matches!(node.value, Value::Table(_)) {
            return node.triple(read).map(|triple| *into = triple);
        }
        const KEYS: &[&str] = &["x", "y", "z", "0", "1", "2"];
        self.table(node, KEYS, |_, key, node| {
            into[KEYS.iter().position(|&known| known == key).unwrap_or(0) % 3] = read(node)?;
            Ok(())
        })
    }

    /// Calls `read` with the proper name and the value of each key.
    fn table(
        &mut self,
        node: &Node,
        known: &[&'static str],
        mut read: impl FnMut(&mut Self, &'static str, &Node) -> Checked,
    ) -> Checked {
        let Value::Table(entries) = &node.value else {
            return Err(node.mismatch(&format!("a table with the keys {}", known.join(", "))));
        };
        let mut seen = Vec::new();
        for (typed, node) in entries {
            let (head, nested) = split_key(typed, node);
            let Some(key) = find_key(head, known) else {
                return Err(self.unknown_key(head, known).on(node.line));
            };
            let node = nested.as_ref().unwrap_or(node);
            self.within(key, node, |this| {
                if !matches!(node.value, Value::Table(_)) && seen.contains(&key) {
                    return Err(Problem::new("is given twice", "remove one of the two"));
                }
                seen.push(key);
                if node.value == Value::Null { Ok(()) } else { read(this, key, node) }
            })?;
        }
        Ok(())
    }

    fn within(
        &mut self,
        key: &str,
        node: &Node,
        read: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        self.path.push(key.into());
        let path = self.path.join(".");
        self.lines.push((path.clone(), node.line));
        let result = read(self).map_err(|problem| problem.at(&path).on(node.line));
        self.path.pop();
        result
    }

    fn unknown_key(&self, typed: &str, known: &[&str]) -> Problem {
        let key = [&self.path[..], &[excerpt(typed)]].concat().join(".");
        let mut problem = Problem::unknown("key", typed, known).at(&key);
        let tables = [
            ("", TOP),
            ("domain.", DOMAIN),
            ("fluids.", FLUIDS),
            ("fluids.ambient.", FLUID),
            ("drops.0.", DROP),
            ("numerics.", NUMERICS),
        ];
        let exact = tables.iter().find_map(|(table, keys)| Some((table, find_key(typed, keys)?)));
        let near = || tables.iter().find_map(|(table, keys)| Some((table, nearest(typed, keys)?)));
        if let Some((table, key)) = exact.or_else(|| problem.suggestion.is_none().then(near)?) {
            if table.is_empty() {
                problem.cure = format!("put `{key}` at the top, before any [table]");
            }
            problem.suggestion = Some(format!("{table}{key}"));
        }
        problem
    }
}

fn numeric(numerics: &mut Numerics, key: &str, node: &Node) -> Checked {
    match key {
        "method" => {
            numerics.method = node.choice(&Method::ALL.map(|method| (method.name(), method)))?
        }
        "solver" => numerics.solver = node.choice(SOLVERS)?,
        "smoothing" => numerics.smoothing = node.switch()?,
        "roughness_threshold" => numerics.roughness_threshold = node.number()?,
        "fit" => numerics.fit = node.choice(FITS)?,
        "advection" => numerics.advection = node.choice(ADVECTIONS)?,
        "remeshing" => numerics.remeshing = node.switch()?,
        "edge_length" => numerics.edge_length = node.number()?,
        "levels" => numerics.levels = node.count()? as usize,
        _ => numerics.max_time_step = (!node.is_none()).then(|| node.number()).transpose()?,
    }
    Ok(())
}

/// A list of triples, or a flat list of three times as many numbers.
fn rows<T: Copy>(node: &Node, read: fn(&Node) -> Checked<T>) -> Checked<Vec<[T; 3]>> {
    let Value::List(items) = &node.value else { return Err(node.mismatch("a list of triples")) };
    match items.as_chunks::<3>() {
        (flat, []) if !matches!(items.first(), Some(Node { value: Value::List(_), .. })) => {
            flat.iter().map(|[x, y, z]| Ok([read(x)?, read(y)?, read(z)?])).collect()
        }
        _ => items.iter().map(|item| item.triple(read)).collect(),
    }
}

/// The proper name of a key that is typed in any letter case, with any separators.
pub(super) fn find_key(typed: &str, known: &[&'static str]) -> Option<&'static str> {
    let typed = fold(typed).replace("centre", "center");
    known.iter().copied().find(|known| fold(known) == typed)
}

/// The first part of a key such as `drops[0].center`, and the table that the rest stands for.
fn split_key<'a>(key: &'a str, node: &Node) -> (&'a str, Option<Node>) {
    let Some((head, rest)) = key.split_once(['.', '[']) else { return (key, None) };
    let value = Value::Table(vec![(rest.replace(']', ""), node.clone())]);
    (head, Some(Node { value, line: node.line }))
}

fn index_of(key: &str) -> Option<usize> {
    key.split('.').next()?.trim().parse().ok()
}
