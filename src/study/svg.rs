//! Draws a figure as SVG.

use super::figure::{Curve, Figure, Panel, Stroke, Style};
use super::scale::{FLOOR, Scale, power_of_ten};

const WIDTH: f64 = 960.0;
const TOP: f64 = 70.0;
/// Room round a panel, for its title, ticks and labels.
const LEFT: f64 = 72.0;
const RIGHT: f64 = 24.0;
const ABOVE: f64 = 26.0;
const BELOW: f64 = 50.0;
/// Mean width of a letter.
const LETTER: f64 = 6.8;

pub(super) fn render(title: &str, figure: &Figure) -> String {
    let mut body = legend(figure);
    let mut top = TOP;
    for row in &figure.rows {
        let separate = row.iter().any(|panel| panel.y.separate);
        let gap = if separate { 52.0 } else { 28.0 };
        let width = (WIDTH - LEFT - RIGHT + gap) / row.len() as f64 - gap;
        let height = width.min(if figure.rows.len() == 1 { 340.0 } else { 230.0 });
        for (column, panel) in row.iter().enumerate() {
            let left = LEFT + column as f64 * (width + gap);
            let sharing = if separate { &row[column..=column] } else { &row[..] };
            let x = Scale::fit(&panel.x, values(&row[column..=column], 0), [left, left + width]);
            let y = Scale::fit(&panel.y, values(sharing, 1), [top + ABOVE + height, top + ABOVE]);
            body += &frame(panel, &x, &y, column == 0, column == 0 || separate);
            // A nested viewport clips the curves to the panel.
            let area = [left, top + ABOVE, width, height].map(|length| format!("{length:.1}"));
            let [x0, y0, w, h] = &area;
            body += &format!(
                r#"<svg x="{x0}" y="{y0}" width="{w}" height="{h}" viewBox="{}">"#,
                area.join(" ")
            );
            body.extend(panel.curves.iter().map(|curve| path(curve, &x, &y)));
            body += "</svg>\n";
            if panel.y.logarithmic && !panel.x.logarithmic && figure.rows.len() == 1 {
                body += &end_labels(panel, &x, &y);
            }
        }
        top += ABOVE + height + BELOW;
    }
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {top:.0}" width="{WIDTH}" height="{top:.0}" role="img" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="13" fill="#1c222b">
<title>{title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="{LEFT}" y="28" font-size="18" font-weight="600">{title}</text>
{body}</svg>
"##,
        title = escape(title)
    )
}

fn values(panels: &[Panel], axis: usize) -> impl Iterator<Item = f64> {
    let curves = panels.iter().flat_map(|panel| &panel.curves);
    curves.flat_map(|curve| &curve.points).map(move |point| point[axis])
}

fn legend(figure: &Figure) -> String {
    let curves = || figure.rows.iter().flatten().flat_map(|panel| &panel.curves);
    let (mut svg, mut x, mut seen) = (String::new(), LEFT, Vec::new());
    for curve in curves() {
        if !seen.contains(&&curve.label) {
            seen.push(&curve.label);
            svg += &line(&format!("M{x:.0} 50h24"), curve.style);
            svg += &text([x + 30.0, 54.0], "", &curve.label);
            x += 52.0 + LETTER * curve.label.chars().count() as f64;
        }
    }
    if curves().any(|curve| curve.crossed) {
        svg += &(cross([x + 8.0, 50.0], "#1c222b") + &text([x + 20.0, 54.0], "", "stopped early"));
    }
    svg
}

fn frame(panel: &Panel, x: &Scale, y: &Scale, names_y: bool, numbers_y: bool) -> String {
    const MIDDLE: &str = r#" text-anchor="middle""#;
    let ([left, right], [bottom, top]) = (x.pixels, y.pixels);
    let (mut svg, mut grid) = (String::new(), String::new());
    for (at, label) in x.ticks(64.0) {
        grid += &format!("M{at:.1} {top:.1}V{bottom:.1}");
        svg += &text([at, bottom + 17.0], r#" text-anchor="middle" font-size="12""#, &label);
    }
    for (at, label) in y.ticks(36.0) {
        grid += &format!("M{left:.1} {at:.1}H{right:.1}");
        if numbers_y {
            svg += &text([left - 6.0, at + 4.0], r#" text-anchor="end" font-size="12""#, &label);
        }
    }
    svg += &format!(
        "<path d=\"{grid}\" stroke=\"#e6e9ee\"/>\n\
         <path d=\"M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}z\" fill=\"none\" stroke=\"#8b94a3\"/>\n"
    );
    svg += &text([left, top - 8.0], r#" font-weight="600""#, &panel.title);
    svg += &text([left.midpoint(right), bottom + 37.0], MIDDLE, panel.x.label);
    if names_y {
        let turned = format!(r#"{MIDDLE} transform="rotate(-90)""#);
        svg += &text([-top.midpoint(bottom), left - 52.0], &turned, panel.y.label);
    }
    svg
}

fn path(curve: &Curve, x: &Scale, y: &Scale) -> String {
    let finite = curve.points.iter().filter(|point| point.iter().all(|value| value.is_finite()));
    let mut points: Vec<[f64; 2]> =
        finite.map(|point| [x.pixel(point[0]), y.pixel(point[1])]).collect();
    let stroke = curve.style.stroke;
    if stroke != Stroke::Segments {
        points = thin(&points);
    }
    let step = |(index, [x, y]): (usize, &[f64; 2])| {
        let lifts = index == 0 || (stroke == Stroke::Segments && index % 2 == 0);
        format!("{}{x:.1} {y:.1}", if lifts { 'M' } else { 'L' })
    };
    let mut svg = line(&points.iter().enumerate().map(step).collect::<String>(), curve.style);
    let color = curve.style.color;
    if stroke == Stroke::Marked {
        let dot = |[x, y]: &[f64; 2]| {
            format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{color}"/>"#)
        };
        svg.extend(points.iter().map(dot));
    }
    if let Some(&[x, end]) = points.last().filter(|_| curve.crossed) {
        svg += &cross([x, end.clamp(y.pixels[1] + 5.0, y.pixels[0] - 5.0)], color);
    }
    svg
}

/// Each curve's name and last value above its end, if all reach the right side well apart and no
/// curve would strike a label through. The legend names them in any case.
fn end_labels(panel: &Panel, x: &Scale, y: &Scale) -> String {
    let end = |curve: &Curve| {
        let &[x, value] = curve.points.last()?;
        (x >= 0.99 * panel.x.range?[1] && value > FLOOR).then_some(value)
    };
    let Some(ends) = panel.curves.iter().map(end).collect::<Option<Vec<f64>>>() else {
        return String::new();
    };
    let crowded =
        |k: usize| ends[..k].iter().any(|&e| (y.pixel(e) - y.pixel(ends[k])).abs() < 24.0);
    if (0..ends.len()).any(crowded) {
        return String::new();
    }
    let label = |(curve, value): (&Curve, f64)| {
        let number = format!("{value:.1e}");
        let (digits, exponent) = number.split_once('e').unwrap_or_default();
        let power = power_of_ten(exponent.parse().unwrap_or_default());
        let style = format!(r#" text-anchor="end" fill="{}""#, curve.style.color);
        let words = format!("{}, {digits} × {power}", curve.label);
        let [right, base] = [x.pixels[1] - 8.0, y.pixel(value) - 8.0];
        let across = right - LETTER * words.chars().count() as f64..right;
        let strikes = |point: &[f64; 2]| {
            across.contains(&x.pixel(point[0])) && (base - 10.0..base).contains(&y.pixel(point[1]))
        };
        let struck = panel.curves.iter().flat_map(|curve| &curve.points).any(strikes);
        (!struck).then(|| text([right, base], &style, &words))
    };
    panel.curves.iter().zip(ends).map(label).collect::<Option<_>>().unwrap_or_default()
}

/// The highest and the lowest point of each column of pixels, in their order.
fn thin(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let extremes = |column: &[[f64; 2]]| {
        let by_height = |a: &&[f64; 2], b: &&[f64; 2]| a[1].total_cmp(&b[1]);
        let mut pair = [column.iter().min_by(by_height), column.iter().max_by(by_height)]
            .map(|point| *point.unwrap_or(&column[0]));
        pair.sort_by(|a, b| a[0].total_cmp(&b[0]));
        pair.into_iter().take(if (pair[0][1] - pair[1][1]).abs() < 0.5 { 1 } else { 2 })
    };
    points.chunk_by(|a, b| a[0].floor() == b[0].floor()).flat_map(extremes).collect()
}

fn line(steps: &str, style: Style) -> String {
    let pattern = match style.stroke {
        Stroke::Dashed => r#"stroke-width="1.4" stroke-dasharray="5 4""#,
        _ => r#"stroke-width="1.8" stroke-linecap="round""#,
    };
    let color = style.color;
    format!(
        "<path d=\"{steps}\" fill=\"none\" stroke=\"{color}\" stroke-linejoin=\"round\" {pattern}/>\n"
    )
}

fn cross([x, y]: [f64; 2], color: &str) -> String {
    format!(
        "<path d=\"M{x:.1} {y:.1}m-4-4l8 8m0-8l-8 8\" stroke=\"{color}\" stroke-width=\"2\"/>\n"
    )
}

fn text([x, y]: [f64; 2], attributes: &str, content: &str) -> String {
    let content = match escape(content).split_once('_') {
        None => escape(content),
        Some((before, after)) => {
            let (low, rest) = after.split_at(after.find(' ').unwrap_or(after.len()));
            format!(
                r#"{before}<tspan dy="3" font-size="10">{low}</tspan><tspan dy="-3">{rest}</tspan>"#
            )
        }
    };
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\"{attributes}>{content}</text>\n")
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

#[cfg(test)]
mod tests {
    use super::super::figure::Axis;
    use super::*;
    use crate::case::Method;

    fn drawn(value: fn(f64) -> f64) -> String {
        let points = (0..=1000).map(|k| f64::from(k) / 1000.0).map(|t| [t, value(t)]).collect();
        let panel = Panel {
            title: String::new(),
            x: Axis::linear("t").over(0.0, 1.0),
            y: Axis::logarithmic("Ca"),
            curves: vec![Curve { points, ..Curve::new("sharp", Style::of(Method::Sharp)) }],
        };
        render("", &Figure { rows: vec![vec![panel]] })
    }

    #[test]
    fn an_end_label_is_drawn_only_where_no_curve_crosses_it() {
        assert!(drawn(|t| 2e-6 * (9.0 * (t - 1.0)).exp()).contains("sharp, 2.0 × 10⁻⁶"));
        assert!(!drawn(|t| 2e-6 * (9.0 * (1.0 - t)).exp()).contains("sharp, 2.0"));
    }
}
