"""VTK's reader must find, in a refined run's files, the numbers that the run itself reports."""

import json
import math
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from vtkmodules.vtkFiltersCore import vtkMassProperties
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader

ROOT = Path(__file__).parents[2]


def visible_cells(levels):
    """The volume, centre, volume fraction and velocity of each cell that ParaView would draw."""
    for level in levels:
        data, bounds = level.GetCellData(), [0.0] * 6
        for cell in filter(level.IsCellVisible, range(level.GetNumberOfCells())):
            level.GetCellBounds(cell, bounds)
            centre = [(bounds[2 * axis] + bounds[2 * axis + 1]) / 2 for axis in range(3)]
            fraction = data.GetArray("fraction").GetValue(cell)
            yield level.GetSpacing()[0] ** 3, centre, fraction, data.GetVectors().GetTuple3(cell)


class Frames(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        with tempfile.TemporaryDirectory() as folder:
            arguments = "run rising --set resolution=12 --set width=6 --set levels=3 --steps 4"
            # Short steps keep the bubble round, and the fraction, half a step old, on its front.
            arguments += " --set max_time_step=0.01"
            command = [ROOT / "target/debug/sharpfront", *arguments.split(), "--frames=2", "--json"]
            cls.row = json.loads(subprocess.check_output([*command, "--vtk", folder]))
            cls.frames = ElementTree.parse(Path(folder, "series.pvd")).findall("*/DataSet")
            reader = vtkXMLMultiBlockDataReader()
            reader.SetFileName(str(Path(folder, cls.frames[-1].get("file"))))
            reader.Update()
        blocks = reader.GetOutput()
        cls.front, *cls.levels = map(blocks.GetBlock, range(blocks.GetNumberOfBlocks()))

    def assert_close(self, found, wanted, tolerance):
        self.assertLess(abs(found / wanted - 1), tolerance)

    def test_the_series_runs_from_the_start_to_the_last_step(self):
        times = [float(frame.get("timestep")) for frame in self.frames]
        self.assertEqual((len(times), times[0], times[-1]), (3, 0, self.row["time"]))

    def test_the_front_has_its_volume_area_and_curvature(self):
        measures = vtkMassProperties()
        measures.SetInputData(self.front)
        self.assertEqual(self.front.GetNumberOfPolys(), self.row["triangles"])
        self.assert_close(measures.GetVolume(), self.row["volume"], 1e-9)
        self.assert_close(measures.GetSurfaceArea(), self.row["area"], 1e-9)
        self.assert_close(sum(self.front.GetPointData().GetScalars().GetRange()) / 2, 4, 0.1)

    def test_the_levels_fill_the_box_once_and_hold_the_flow(self):
        cells = list(visible_cells(self.levels))
        box = math.prod(self.levels[0].GetBounds()[1::2])
        self.assertEqual(len(self.levels), 3)
        self.assertEqual(sum(level.GetNumberOfCells() for level in self.levels), self.row["cells"])
        self.assert_close(sum(volume for volume, *_ in cells), box, 1e-9)
        squares = sum(volume * math.hypot(*velocity) ** 2 for volume, _, _, velocity in cells)
        self.assert_close(math.sqrt(squares / box), self.row["u_rms"], 1e-9)

    def test_the_volume_fraction_lies_where_the_front_does(self):
        parts = [(volume * fraction, at) for volume, at, fraction, _ in visible_cells(self.levels)]
        total = sum(part for part, _ in parts)
        self.assert_close(total, self.row["volume"], 0.02)
        for axis, name in enumerate("xyz"):
            centroid = sum(part * at[axis] for part, at in parts) / total
            self.assert_close(centroid, self.row[f"centroid_{name}"], 2e-3)


if __name__ == "__main__":
    unittest.main()
