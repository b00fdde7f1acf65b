//! What a figure shows, apart from how it is drawn.

use crate::case::Method;

/// Rows of panels. The panels of a row share their vertical axis, unless it is marked `separate`.
pub(super) struct Figure {
    pub rows: Vec<Vec<Panel>>,
}

pub(super) struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub curves: Vec<Curve>,
}

#[derive(Clone, Copy)]
pub(super) struct Axis {
    /// Text after an underscore, up to the next space, is a subscript.
    pub label: &'static str,
    pub logarithmic: bool,
    /// A fixed range, in place of one that fits the curves.
    pub range: Option<[f64; 2]>,
    pub separate: bool,
}

pub(super) struct Curve {
    /// Its name in the legend.
    pub label: String,
    pub style: Style,
    pub points: Vec<[f64; 2]>,
    /// Whether its end is marked with a cross.
    pub crossed: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Style {
    pub color: &'static str,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stroke {
    Solid,
    Dashed,
    /// A line with a dot at each point.
    Marked,
    /// A separate line through each pair of points.
    Segments,
}

impl Axis {
    pub fn linear(label: &'static str) -> Self {
        Self { label, logarithmic: false, range: None, separate: false }
    }

    pub fn logarithmic(label: &'static str) -> Self {
        Self { logarithmic: true, ..Self::linear(label) }
    }

    pub fn over(self, low: f64, high: f64) -> Self {
        Self { range: Some([low, high]), ..self }
    }
}

impl Curve {
    pub fn new(label: &str, style: Style) -> Self {
        Self { label: label.into(), style, points: Vec::new(), crossed: false }
    }

    /// A curve that was not simulated.
    pub fn reference(label: &str, points: Vec<[f64; 2]>) -> Self {
        let style = Style { color: "#3b4350", stroke: Stroke::Dashed };
        Self { points, ..Self::new(&format!("{label} (reference)"), style) }
    }
}

impl Style {
    /// The page's colours, which readers with any colour blindness can tell apart.
    pub fn of(method: Method) -> Self {
        let color = match method {
            Method::Classic => "#c8500a",
            Method::Sharp => "#0b5fc0",
            Method::Balanced => "#00866a",
        };
        Self { color, stroke: Stroke::Solid }
    }

    pub fn with(self, stroke: Stroke) -> Self {
        Self { stroke, ..self }
    }
}
