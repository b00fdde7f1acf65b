//! A case in the making: a file or a preset, with settings laid over it.

use super::fields::{Reader, find_key};
use super::node::{Depth, Node, Value};
use super::problem::{Checked, Problem, excerpt};
use super::{Case, Domain, Fluid, Fluids, PRESETS, Preset, syntax, text};
use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error};

/// The sources of a case, not yet understood or checked.
///
/// Any of them may name a `preset` and its parameters. Those make the base, and the other keys are
/// laid over it in order. A draft deserializes from any object of a case file's structure.
#[derive(Debug, Clone, Default)]
pub struct Draft {
    base: Option<Case>,
    layers: Vec<Checked<Node>>,
}

/// The case of a preset. Parameters that are not given take their defaults.
pub fn preset(name: &str, parameters: &[(&str, f64)]) -> crate::Result<Case> {
    let set = |draft: Draft, &(key, value): &(&str, f64)| {
        draft.with(key, Ok(Value::Number(value).into()))
    };
    Ok(parameters.iter().fold(Draft::preset(name), set).build_any_size()?)
}

impl Case {
    /// Reads and checks the text of a TOML or JSON case file.
    pub fn parse(text: &str) -> crate::Result<Self> {
        Ok(Draft::from_text(text).build()?)
    }
}

impl Draft {
    /// Starts from a preset.
    pub fn preset(name: &str) -> Self {
        Self::default().set("preset", name)
    }

    /// Starts from the text of a TOML or JSON file.
    pub fn from_text(text: &str) -> Self {
        Self { base: None, layers: vec![syntax::parse_document(text)] }
    }

    /// Starts from a TOML or JSON file in any common encoding.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        match syntax::check_length(bytes.len()) {
            Ok(()) => Self::from_text(&text::decode(bytes)),
            Err(problem) => Self { base: None, layers: vec![Err(problem)] },
        }
    }

    /// Starts from a finished case.
    pub fn from_case(case: &Case) -> Self {
        Self { base: Some(case.clone()), layers: Vec::new() }
    }

    /// Sets a preset's parameter or a dotted key to a value as it was typed.
    pub fn set(self, key: &str, value: &str) -> Self {
        self.with(
            key,
            syntax::parse_value(value).map_err(|problem| Problem { key: excerpt(key), ..problem }),
        )
    }

    /// The case, checked in full: also that it fits in this machine's memory.
    pub fn build(&self) -> Result<Case, Problem> {
        self.build_checked(|case| case.check().and_then(|()| case.check_size()))
    }

    /// The case, checked for all but its size, since it may be meant for a larger machine.
    pub fn build_any_size(&self) -> Result<Case, Problem> {
        self.build_checked(Case::check)
    }

    fn with(mut self, key: &str, node: Checked<Node>) -> Self {
        self.layers.push(node.map(|node| Value::Table(vec![(key.into(), node)]).into()));
        self
    }

    fn build_checked(&self, check: fn(&Case) -> Checked) -> Checked<Case> {
        let layers = self.layers.iter().map(|layer| layer.as_ref().map_err(Problem::clone));
        let layers = layers.collect::<Checked<Vec<&Node>>>()?;
        let named = last_value(&layers, "preset").map(|node| {
            node.choice(&PRESETS.map(|preset| (preset.name, preset))).map_err(|p| p.at("preset"))
        });
        let preset = named.transpose()?;
        let mut others = vec!["preset"];
        let mut case = match &preset {
            Some(preset) => {
                others.extend(preset.parameters.iter().map(|parameter| parameter.name));
                preset.case(&arguments(preset, &layers)?)
            }
            None => {
                others.push("resolution");
                self.base.clone().unwrap_or_else(blank)
            }
        };

        let mut reader = Reader::default();
        for layer in &layers {
            reader.case(&mut case, layer, &others).map_err(explain_parameter)?;
        }
        let locate = |problem: Problem| {
            let line = reader.line_of(&problem.key);
            problem.on(line)
        };
        require_all(&case).map_err(locate)?;
        if let (None, Some(node)) = (preset, last_value(&layers, "resolution")) {
            set_resolution(&mut case, node).map_err(|problem| problem.at("resolution"))?;
        }
        check(&case).map_err(locate)?;
        Ok(case)
    }
}

impl<'de> Deserialize<'de> for Draft {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        Ok(Self { base: None, layers: vec![Ok(Depth(0).deserialize(source)?)] })
    }
}

impl<'de> Deserialize<'de> for Case {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        Draft::deserialize(source)?.build_any_size().map_err(D::Error::custom)
    }
}

/// The latest value of a key of the top table.
fn last_value<'a>(layers: &[&'a Node], key: &'static str) -> Option<&'a Node> {
    let entries = layers.iter().flat_map(|layer| match &layer.value {
        Value::Table(entries) => &entries[..],
        _ => &[],
    });
    let mut given = entries.filter(|(_, node)| node.value != Value::Null);
    given.rfind(|(typed, _)| find_key(typed, &[key]).is_some()).map(|(_, node)| node)
}

fn arguments(preset: &Preset, layers: &[&Node]) -> Checked<Vec<(&'static str, f64)>> {
    let mut given = Vec::new();
    for parameter in preset.parameters {
        let Some(node) = last_value(layers, parameter.name) else { continue };
        let value = node.number().map_err(|problem| problem.at(parameter.name))?;
        let [low, high] = parameter.range;
        if !(low..=high).contains(&value) || (parameter.whole && value.fract() != 0.0) {
            let kind = if parameter.whole { "a whole number" } else { "a number" };
            let [low, high] = [low, high].map(super::check::short);
            return Err(node.mismatch(&format!("{kind} from {low} to {high}")).at(parameter.name));
        }
        given.push((parameter.name, value));
    }
    Ok(given)
}

/// An unknown key may be the parameter of a preset that is not in use.
fn explain_parameter(problem: Problem) -> Problem {
    let takes = |preset: &&Preset| {
        preset.parameters.iter().any(|p| find_key(&problem.key, &[p.name]).is_some())
    };
    let presets: Vec<&str> = PRESETS.iter().filter(takes).map(|preset| preset.name).collect();
    if presets.is_empty() || !problem.message.starts_with("unknown key") {
        return problem;
    }
    Problem {
        cure: format!("it is a parameter of the preset {} only", presets.join(" or ")),
        ..problem
    }
}

/// Marks a count that has not been given; NaN does so for other numbers. No source can give either.
const UNSET: usize = usize::MAX;

fn blank() -> Case {
    let fluid = Fluid { density: f64::NAN, viscosity: f64::NAN };
    Case {
        end_time: f64::NAN,
        domain: Domain { size: [f64::NAN; 3], cells: [UNSET; 3], ..Domain::default() },
        fluids: Fluids { surface_tension: f64::NAN, ambient: fluid, drop: fluid },
        ..Case::default()
    }
}

fn require_all(case: &Case) -> Checked {
    let require = |key: &str, values: &[f64], example: &str| {
        if !values.iter().any(|value| value.is_nan()) {
            return Ok(());
        }
        let name = key.rsplit('.').next().unwrap_or(key);
        Err(Problem::new("is missing", format!("add it, as in `{name} = {example}`")).at(key))
    };
    let cells = case.domain.cells.map(|count| if count == UNSET { f64::NAN } else { 0.0 });
    require("end_time", &[case.end_time], "1.0")?;
    require("domain.size", &case.domain.size, "[2.0, 2.0, 2.0]")?;
    require("domain.cells", &cells, "[32, 32, 32]")?;
    require("fluids.surface_tension", &[case.fluids.surface_tension], "1.0")?;
    for (name, fluid) in [("ambient", case.fluids.ambient), ("drop", case.fluids.drop)] {
        require(&format!("fluids.{name}.density"), &[fluid.density], "1.0")?;
        require(&format!("fluids.{name}.viscosity"), &[fluid.viscosity], "0.1")?;
    }
    for (index, drop) in case.drops.iter().enumerate() {
        require(&format!("drops.{index}.center"), &drop.center, "[1.0, 1.0, 1.0]")?;
        require(&format!("drops.{index}.diameter"), &[drop.diameter], "0.8")?;
    }
    Ok(())
}

/// Scales the grid to about so many finest cells across the first drop.
fn set_resolution(case: &mut Case, node: &Node) -> Checked {
    let resolution = node.number()?;
    if !(3.0..=1e6).contains(&resolution) {
        return Err(node.mismatch("from 3 to 1e6 cells per diameter"));
    }
    let no_drop =
        || Problem::new("counts cells across a drop, and there is none", "set domain.cells");
    let present = case.drops.first().ok_or_else(no_drop)?.diameter / case.finest_spacing();
    let (unit, multiple) = super::limits::proportions(case.domain.cells);
    let multiple = (multiple as f64 * resolution / present).round().max(1.0);
    case.domain.cells = unit.map(|count| (count as f64 * multiple).min(1e9) as usize);
    Ok(())
}
