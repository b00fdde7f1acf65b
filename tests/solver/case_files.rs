//! Case files as people save and type them.

use proptest::prelude::*;
use sharpfront::case::{Boundary, Case, Draft, Method, PRESETS, Problem, preset};

const CLEAN: &str = r#"end_time = 7.84

[domain]
size = [2.0, 2.0, 2.0]  # côté
cells = [32, 32, 32]
gravity = [0.0, 0.0, -1e-2]
boundaries = { x = "no-slip", z = ["no-slip", "outlet"] }

[fluids]
surface_tension = 1.0
ambient = { density = 1.0, viscosity = 0.0816 }
drop = { density = 0.5, viscosity = 0.0 }

[[drops]]
center = [1.0, 1.0, 1.0]
diameter = 0.8

[numerics]
smoothing = false
"#;

fn clean() -> Case {
    Case::parse(CLEAN).unwrap()
}

fn problem(from: &str, to: &str) -> Problem {
    assert!(CLEAN.contains(from));
    Draft::from_text(&CLEAN.replace(from, to)).build().unwrap_err()
}

#[test]
fn a_clean_file_gives_its_values_and_the_defaults() {
    let case = clean();
    assert_eq!((case.end_time, case.domain.gravity), (7.84, [0.0, 0.0, -0.01]));
    assert_eq!(case.domain.boundaries.y, [Boundary::Slip; 2]);
    assert_eq!(case.domain.boundaries.z, [Boundary::NoSlip, Boundary::Outlet]);
    assert_eq!((case.fluids.drop.density, case.drops[0].mode), (0.5, 2));
    assert_eq!((case.numerics.method, case.numerics.smoothing), (Method::Sharp, false));
}

#[test]
fn other_spellings_give_the_same_case() {
    for (from, to) in [
        ("\n", "\r\n"),
        ("\n", "\r"),
        (" ", "\u{a0}"),
        ("no-slip", "No Slip"),
        ("\"no-slip\"", "no_slip"),
        ("\"no-slip\"", "“no–slip”"),
        ("center", "Centre"),
        ("end_time", "End Time"),
        ("surface_tension", "surfaceTension"),
        ("[32, 32, 32]", "32.0"),
        ("[32, 32, 32]", "32x32x32"),
        ("[2.0, 2.0, 2.0]", "2, 2., +2"),
        ("0.8", "\".8\""),
        ("-1e-2", "−1E−2"),
        ("false", "Off"),
        ("outlet", "ｏｕｔｌｅｔ"),
        ("7.84", "７．８４"),
        ("[[drops]]", "[drops]"),
    ] {
        assert_eq!(Case::parse(&CLEAN.replace(from, to)), Ok(clean()), "{to}");
    }
    assert_eq!(Case::parse(&CLEAN.to_uppercase()), Ok(clean()));
    assert_eq!(Case::parse(&format!("```toml\n{CLEAN}```\n")), Ok(clean()));
}

#[test]
fn other_encodings_give_the_same_case() {
    let marked = format!("\u{feff}{CLEAN}");
    for bytes in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        CLEAN.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.chars().map(|c| c as u8).collect(),
    ] {
        assert_eq!(Draft::from_bytes(&bytes).build(), Ok(clean()));
    }
}

#[test]
fn json_and_objects_give_the_same_case() {
    let json = serde_json::to_string_pretty(&clean()).unwrap();
    assert_eq!(Case::parse(&json), Ok(clean()));
    assert_eq!(serde_json::from_str::<Case>(&json).unwrap(), clean());
    let problem = Draft::from_text(&json.replace("end_time", "end_tiem")).build().unwrap_err();
    assert_eq!((problem.line, problem.suggestion.as_deref()), (Some(2), Some("end_time")));
}

#[test]
fn the_stored_cases_are_read() {
    let typed = Case::parse(include_str!("../data/typed.json")).unwrap();
    assert_eq!((typed.domain.gravity, typed.drops.len()), ([0.0, 0.0, -1.0], 2));

    let text = include_str!("../data/version-1.toml");
    let printed = Case::parse(text).unwrap().to_toml();
    assert!(text.lines().skip(1).all(|line| printed.contains(line)), "{printed}");

    for entry in std::fs::read_dir("cases").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().unwrap() == "toml" {
            assert!(Case::parse(&std::fs::read_to_string(path).unwrap()).unwrap().name.is_some());
        }
    }
}

#[test]
fn a_fault_is_named_by_line_and_key() {
    for (from, to, line, key, hint) in [
        ("0.8\n", "0,8\n", 16, "drops.0.diameter", "`0.8`"),
        ("0.0816", "0,0816", 11, "ambient", "decimal comma"),
        ("[1.0, 1.0, 1.0]", "[1,0, 1,0, 1,0]", 15, "drops.0.center", "decimal comma"),
        ("viscosity = 0.0816", "viscosty = 1", 11, "fluids.ambient.viscosty", "`viscosity`"),
        ("0.0816", "-1", 11, "fluids.ambient.viscosity", "negative"),
        ("[1.0, 1.0, 1.0]", "[1, 1.9, 1]", 15, "drops.0.center", "y = 0.4 and 1.6"),
        ("[32, 32, 32]", "32.5", 5, "domain.cells", "whole"),
        ("[32, 32, 32]", "[32, 32, 16]", 5, "domain.cells", "[32, 32, 32]"),
        ("[32, 32, 32]", "100000", 5, "domain.cells", "largest grid that fits"),
        ("[0.0, 0.0, -1e-2]", "9.81", 6, "domain.gravity", "[0, 0, -9.81]"),
        ("\"outlet\"", "\"periodic\"", 7, "domain.boundaries.z", "both"),
        ("7.84", "nan", 1, "end_time", "finite"),
        ("diameter = 0.8", "", 14, "drops.0.diameter", "missing"),
        ("smoothing", "end_time", 19, "numerics.end_time", "at the top"),
        ("diameter = 0.8", "diameter = 0.8\nDiameter = 1", 17, "drops.0.diameter", "twice"),
    ] {
        let problem = problem(from, to);
        assert_eq!((problem.line, &*problem.key), (Some(line), key), "{problem}");
        assert!(problem.to_string().contains(hint), "{problem}");
    }
}

#[test]
fn the_largest_grid_that_is_offered_does_fit() {
    let at = |resolution: &str| Draft::preset("stationary").set("resolution", resolution).build();
    let cure = at("1e5").unwrap_err().cure;
    let offered: f64 = cure.rsplit(' ').next().unwrap().parse().unwrap();
    assert!(at(&offered.to_string()).is_ok());
    assert!(at(&(offered + 3.0).to_string()).is_err());
}

#[test]
fn the_most_levels_that_are_offered_do_fit() {
    let with = |levels: &str| Draft::preset("stationary").set("levels", levels).build();
    let problem = with("8").unwrap_err();
    assert_eq!(problem.key, "numerics.levels");
    assert!(with(&problem.cure["the most that fit are ".len()..][..1]).is_ok(), "{problem}");
}

#[test]
fn deep_nesting_and_endless_keys_are_refused() {
    assert!(
        Case::parse(&"a = 1\n".repeat(100_001)).unwrap_err().to_string().contains("100000 keys")
    );
    for text in [format!("a = {}", "[".repeat(100_000)), format!("{}a = 1", "a.".repeat(100_000))] {
        assert!(Case::parse(&text).is_err());
    }
}

#[test]
fn settings_are_laid_over_a_file() {
    let case = Draft::from_text(CLEAN)
        .set("Drops[0].Centre", "1,1,0.9")
        .set("domain.gravity.x", "−2")
        .set("method", "BALANCED")
        .set("resolution", "25.6")
        .build()
        .unwrap();
    assert_eq!((case.drops[0].center, case.drops[0].diameter), ([1.0, 1.0, 0.9], 0.8));
    assert_eq!(case.domain.gravity, [-2.0, 0.0, -0.01]);
    assert_eq!((case.numerics.method, case.domain.cells), (Method::Balanced, [64; 3]));
}

#[test]
fn presets_have_the_numbers_that_they_are_given() {
    let case = preset("stationary", &[("laplace", 1200.0), ("density_ratio", 1000.0)]).unwrap();
    let ambient = case.fluids.ambient;
    assert!((0.8 * ambient.density / ambient.viscosity.powi(2) / 1200.0 - 1.0).abs() < 1e-12);
    assert_eq!((case.fluids.drop.density, case.domain.cells), (1e-3, [32; 3]));

    let case = preset("rising", &[("experiment", 2.0), ("resolution", 32.0)]).unwrap();
    let (sigma, mu) = (case.fluids.surface_tension, case.fluids.ambient.viscosity);
    assert!(
        (mu.powi(4) / sigma.powi(3) - 266.0).abs() < 1e-9 && (1.0 / sigma - 243.0).abs() < 1e-9
    );
    assert_eq!((case.domain.cells, case.finest_spacing()), ([40; 3], 1.0 / 32.0));

    assert!(preset("rising", &[("laplace", 1.0)]).unwrap_err().to_string().contains("stationary"));
    assert!(preset("stationery", &[]).unwrap_err().to_string().contains("`stationary`"));
}

#[test]
fn a_printed_case_reads_back_exactly() {
    for preset in PRESETS {
        let mut case = Draft::preset(preset.name).set("max_time_step", "1e-7").build().unwrap();
        case.name = Some("<b>“a”</b> \"b\" \\ # \n".into());
        assert_eq!(Case::parse(&case.to_toml()), Ok(case));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_is_refused_or_reads_back(at in 0..CLEAN.len(), cut in 0..4usize, with in "[ -~“”−\n]{0,4}") {
        let mut bytes = CLEAN.as_bytes().to_vec();
        bytes.splice(at..(at + cut).min(CLEAN.len()), with.bytes());
        match Draft::from_bytes(&bytes).build() {
            Ok(case) => prop_assert_eq!(Case::parse(&case.to_toml()), Ok(case)),
            Err(problem) => prop_assert!(!problem.message.is_empty() && !problem.cure.is_empty()),
        }
    }
}
