//! Wavefront OBJ files: their vertices and faces. All else is ignored.

use super::{Soup, check_count, read_point, refuse, starts_with};
use crate::case::problem::excerpt;
use crate::case::text::is_dash;
use crate::{Result, Vector};

/// Most corners of one face. Cutting it into triangles takes up to the cube of this in time.
const MAX_CORNERS: usize = 1024;

pub(super) fn read(text: &str) -> Result<Soup> {
    let (mut vertices, mut soup) = (Vec::new(), Vec::new());
    let mut statement = String::new();
    for (line, content) in (1..).zip(text.lines()) {
        let content = content.split('#').next().unwrap_or("").trim_end();
        statement.push_str(content.trim_end_matches('\\'));
        statement.push(' ');
        if content.ends_with('\\') {
            continue;
        }
        let mut words = statement.split_whitespace();
        let keyword = words.next();
        if starts_with(keyword, "v") {
            vertices.push(read_point(&mut words, line)?);
        } else if starts_with(keyword, "f") {
            let face =
                words.map(|word| corner(word, &vertices, line)).collect::<Result<Vec<_>>>()?;
            if !(3..=MAX_CORNERS).contains(&face.len()) {
                return refuse(format!("line {line}: a face needs 3 to {MAX_CORNERS} corners"));
            }
            clip_ears(face, &mut soup);
            check_count(soup.len())?;
        }
        statement.clear();
    }
    Ok(soup)
}

/// The vertex that `3`, `3/1/2` or `-1` names. A negative number counts back from the latest.
fn corner(word: &str, vertices: &[[f64; 3]], line: usize) -> Result<Vector> {
    let number = word.split('/').next().unwrap_or("");
    let index = match number.strip_prefix(is_dash) {
        Some(back) => back.parse().ok().and_then(|back| vertices.len().checked_sub(back)),
        None => number.parse().ok().and_then(|number: usize| number.checked_sub(1)),
    };
    match index.and_then(|index| vertices.get(index)) {
        Some(&vertex) => Ok(vertex.into()),
        None => refuse(format!(
            "line {line}: a face names the vertex `{}`, and those so far are 1 to {}",
            excerpt(number),
            vertices.len()
        )),
    }
}

/// Cuts a polygon, which may be concave, into triangles.
fn clip_ears(mut polygon: Vec<Vector>, soup: &mut Soup) {
    let spokes =
        polygon.windows(2).map(|pair| (pair[0] - polygon[0]).cross(&(pair[1] - polygon[0])));
    let normal: Vector = spokes.sum();
    let turn = |a: &Vector, b: &Vector, c: &Vector| (b - a).cross(&(c - a)).dot(&normal);
    while polygon.len() >= 3 {
        let count = polygon.len();
        let ear_at = |tip: usize| [tip + count - 1, tip, tip + 1].map(|k| polygon[k % count]);
        let is_ear = |&tip: &usize| {
            let ear @ [a, b, c] = ear_at(tip);
            let is_inside =
                |p: &Vector| turn(&a, &b, p).min(turn(&b, &c, p)).min(turn(&c, &a, p)) >= 0.0;
            turn(&a, &b, &c) > 0.0 && !polygon.iter().any(|p| !ear.contains(p) && is_inside(p))
        };
        let tip = (0..count).find(is_ear).unwrap_or(0);
        soup.push(ear_at(tip).map(Into::into));
        polygon.remove(tip);
    }
}
