//! The front and the fields as VTK XML files, for ParaView.

use crate::Simulation;
use crate::grid::Block;
use crate::simulation::LevelFields;

/// A file that has not been written anywhere yet.
#[derive(Debug, Clone, PartialEq)]
pub struct File {
    /// Its name, without a folder.
    pub name: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

/// The current state: a `.vtp` file of the front, a `.vti` file for each grid level, and last a
/// `.vtm` file that opens them all. The names hold the step, and the files belong in one folder.
pub fn vtk(simulation: &Simulation) -> Vec<File> {
    let (step, time) = (simulation.steps(), simulation.time());
    let mut parts = vec![("front".to_string(), "vtp", front(simulation))];
    let levels = simulation.levels();
    for (level, fields) in levels.iter().enumerate() {
        let finer = levels.get(level + 1).map(|finer| &finer.block);
        let domain = levels[0].block.cells.map(|count| (count << level) as isize);
        let hidden = covered_cells(&fields.block, finer, domain);
        parts.push((format!("level{level}"), "vti", image(fields, level, &hidden, time)));
    }

    let (mut files, mut index) = (Vec::new(), String::new());
    for (number, (part, extension, bytes)) in parts.into_iter().enumerate() {
        let name = format!("{part}_{step:06}.{extension}");
        index += &format!("<DataSet index=\"{number}\" name=\"{part}\" file=\"{name}\"/>\n");
        files.push(File { name, bytes });
    }
    let bytes = Document::default().finish("vtkMultiBlockDataSet", "", &index);
    files.push(File { name: format!("all_{step:06}.vtm"), bytes });
    files
}

/// A `.pvd` file that plays these (step, time) states of [`vtk`] as a time series.
pub fn vtk_series(states: &[(u64, f64)]) -> Vec<u8> {
    let entry = |(step, time): &(u64, f64)| {
        format!("<DataSet timestep=\"{time:?}\" file=\"all_{step:06}.vtm\"/>\n")
    };
    Document::default().finish("Collection", "", &states.iter().map(entry).collect::<String>())
}

fn front(simulation: &Simulation) -> Vec<u8> {
    let front = simulation.front();
    let (points, triangles) = (front.positions.len(), front.triangles.len());
    let corners = front.triangles.as_flattened().iter().copied();
    let drops =
        (0..).zip(&front.drops).flat_map(|(drop, part)| part.triangles.clone().map(move |_| drop));
    let mut document = Document::default();
    let body = format!(
        "{}<Piece NumberOfPoints=\"{points}\" NumberOfPolys=\"{triangles}\">\n\
         <Points>\n{}</Points>\n<Polys>\n{}{}</Polys>\n\
         <PointData Scalars=\"curvature\">\n{}</PointData>\n<CellData>\n{}</CellData>\n</Piece>\n",
        time_field(simulation.time()),
        document.reals("position", 3, front.positions.iter().flatten().copied()),
        document.integers("connectivity", corners),
        document.integers("offsets", (1..=triangles as u32).map(|triangle| 3 * triangle)),
        document.reals("curvature", 1, front.vertex_curvature().into_iter()),
        document.integers("drop", drops),
    );
    document.finish("PolyData", "", &body)
}

fn image(fields: &LevelFields, level: usize, hidden: &[u8], time: f64) -> Vec<u8> {
    let Block { cells: [nx, ny, nz], spacing, .. } = fields.block;
    let [x, y, z]: [f64; 3] = fields.block.origin().into();
    let extent = format!("0 {nx} 0 {ny} 0 {nz}");
    let velocity =
        (0..hidden.len()).flat_map(|cell| [0, 1, 2].map(|axis| fields.velocity[axis][cell]));
    let mut document = Document::default();
    let body = format!(
        "{}<Piece Extent=\"{extent}\">\n<CellData Scalars=\"pressure\" Vectors=\"velocity\">\n\
         {}{}{}{}{}</CellData>\n</Piece>\n",
        time_field(time),
        document.reals("pressure", 1, fields.pressure.iter().copied()),
        document.reals("velocity", 3, velocity),
        document.reals("fraction", 1, fields.fraction.iter().copied()),
        document.array("level", "UInt8", 1, hidden.iter().map(|_| level as u8)),
        document.array("vtkGhostType", "UInt8", 1, hidden.iter().copied()),
    );
    let attributes = format!(
        " WholeExtent=\"{extent}\" Origin=\"{x:?} {y:?} {z:?}\" Spacing=\"{spacing:?} {spacing:?} {spacing:?}\""
    );
    document.finish("ImageData", &attributes, &body)
}

/// Flags the cells under the finer block, so that ParaView draws each place once.
/// `domain` is the size of the whole box in this block's cells.
fn covered_cells(block: &Block, finer: Option<&Block>, domain: [isize; 3]) -> Vec<u8> {
    const HIDDEN_CELL: u8 = 32;
    let is_under = |cell: [isize; 3], finer: &Block| {
        (0..3).all(|axis| {
            let along = block.offset[axis] + cell[axis] - finer.offset[axis].div_euclid(2);
            2 * along.rem_euclid(domain[axis]) < finer.cells[axis] as isize
        })
    };
    let flag =
        |cell| if finer.is_some_and(|finer| is_under(cell, finer)) { HIDDEN_CELL } else { 0 };
    block.interior().map(flag).collect()
}

fn time_field(time: f64) -> String {
    format!(
        "<FieldData>\n<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" \
         format=\"ascii\">{time:?}</DataArray>\n</FieldData>\n"
    )
}

/// A file whose arrays follow its XML as raw bytes. Adding an array gives the tag that names it.
#[derive(Default)]
struct Document {
    appended: Vec<u8>,
}

impl Document {
    fn reals(&mut self, name: &str, width: usize, values: impl Iterator<Item = f64>) -> String {
        self.array(name, "Float64", width, values.flat_map(f64::to_le_bytes))
    }

    fn integers(&mut self, name: &str, values: impl Iterator<Item = u32>) -> String {
        self.array(name, "Int32", 1, values.flat_map(u32::to_le_bytes))
    }

    fn array(
        &mut self,
        name: &str,
        kind: &str,
        width: usize,
        bytes: impl Iterator<Item = u8>,
    ) -> String {
        let offset = self.appended.len();
        self.appended.extend([0; 8]);
        self.appended.extend(bytes);
        let length = (self.appended.len() - offset - 8) as u64;
        self.appended[offset..offset + 8].copy_from_slice(&length.to_le_bytes());
        format!(
            "<DataArray type=\"{kind}\" Name=\"{name}\" NumberOfComponents=\"{width}\" \
             format=\"appended\" offset=\"{offset}\"/>\n"
        )
    }

    fn finish(self, kind: &str, attributes: &str, body: &str) -> Vec<u8> {
        let mut bytes = format!(
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"{kind}\" version=\"1.0\" \
             byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<{kind}{attributes}>\n{body}</{kind}>\n"
        )
        .into_bytes();
        if !self.appended.is_empty() {
            bytes.extend(b"<AppendedData encoding=\"raw\">\n_");
            bytes.extend(self.appended);
            bytes.extend(b"\n</AppendedData>\n");
        }
        bytes.extend(b"</VTKFile>\n");
        bytes
    }
}
