/** The results as files. With methods side by side, a file holds them all. */

import type { Run } from '../model/run.ts';
import type { Session } from '../model/session.ts';
import type { ExportedFile } from '../sharpfront.ts';

export function download(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The columns of `--series`, in full precision. Side by side, a first column names the method. */
export function seriesFile({ runs }: Session): File {
  const lead = (cell: string): string[] => (runs.length > 1 ? [cell] : []);
  const header = [...lead('method'), ...Object.keys(runs[0].row)];
  const rows = runs.flatMap(({ simulation, history }) =>
    history.rows.map((row) => [...lead(simulation.case.numerics.method), ...Object.values(row)]),
  );
  return new File(
    [header, ...rows].map((cells) => `${cells.join()}\n`),
    'series.csv',
    { type: 'text/csv' },
  );
}

/** One file as it is, or several in a zip with a folder for each method. */
async function gather(session: Session, archive: string, make: (run: Run) => Promise<ExportedFile[]>): Promise<File> {
  const files = await session.between(async () => {
    const { runs } = session;
    const folder = (run: Run): string => (runs.length > 1 ? `${run.simulation.case.numerics.method}/` : '');
    const each = runs.map(async (run) =>
      (await make(run)).map(({ name, bytes }) => ({ name: folder(run) + name, bytes })),
    );
    return (await Promise.all(each)).flat();
  });
  if (files.length === 1) return new File([files[0].bytes], files[0].name);
  const { zipFiles } = await import('./zip.ts');
  return zipFiles(files, archive);
}

export function solverFiles(session: Session, format: 'stl' | 'vtk'): Promise<File> {
  return gather(session, format === 'stl' ? 'fronts.zip' : 'paraview.zip', (run) => run.simulation.exportFiles(format));
}

export function checkpointFile(session: Session): Promise<File> {
  return gather(session, 'checkpoints.zip', async ({ simulation, row }) => [
    { name: `step-${row.step}.checkpoint`, bytes: await simulation.checkpoint() },
  ]);
}
