/** The four rising bubbles: coarse in Chromium, and natively at the paper's resolution. */

import { runCommand, withPage } from './runners.js';
import { printTable } from './table.js';

/** Terminal Reynolds numbers of the sharp method in Gorges et al., with each bubble's Bond and Morton number. */
const PAPER = [
  { reynolds: 0.068, bond: 8.67, morton: 711 },
  { reynolds: 8.15, bond: 243, morton: 266 },
  { reynolds: 18.7, bond: 339, morton: 43.1 },
  { reynolds: 55.0, bond: 32.2, morton: 8.2e-4 },
];
const UNIFORM_CELLS = 320 ** 3;
const HEADER = ['Experiment', 'Status', 'Last Re', 'Off the paper’s, %'];

/**
 * @param {number} index
 * @param {{ status: string, velocity_z: number }} run In units of diameter and gravity.
 */
function outcome(index, { status, velocity_z }) {
  const { reynolds, bond, morton } = PAPER[index];
  const ours = velocity_z * (bond ** 3 / morton) ** 0.25;
  return [String(index + 1), status, ours, 100 * (ours / reynolds - 1)];
}

/** @param {import('./main.js').Bench} bench */
export async function bubbles(bench) {
  const rise = async ([experiment, quick]) => {
    const { createSimulation } = await import('./sharpfront.js');
    const start = performance.now();
    const sim = await createSimulation({ preset: 'rising', experiment }, { threads: 2 });
    let progress;
    do progress = await sim.advance({ milliseconds: 200 });
    while (!progress.finished && !progress.failure && !quick);
    const status = progress.failure?.kind ?? (progress.finished ? 'finished' : 'cut short');
    return { ...progress.frame.row, status, seconds: (performance.now() - start) / 1000 };
  };
  const rows = [];
  for (const index of PAPER.keys()) {
    const run = await withPage(bench, (page) => page.evaluate(rise, [index + 1, bench.quick]));
    rows.push([...outcome(index, run), run.seconds]);
  }
  printTable('The coarse bubbles in Chromium, on two threads; the targets are 15% and 60 s', [...HEADER, 'Seconds'], rows);
}

/** @param {import('./main.js').Bench} bench */
export async function paper(bench) {
  const rows = [];
  for (const index of PAPER.keys()) {
    const flags = ['--threads', '2', ...(bench.quick ? ['--steps', '1'] : [])];
    const run = await runCommand({ preset: 'rising', experiment: index + 1, resolution: 32 }, flags);
    rows.push([...outcome(index, run), run.wall_seconds / 60, (100 * run.cells) / UNIFORM_CELLS, run.memory / 1e6]);
  }
  const title = 'The bubbles at 32 cells per diameter, natively on two threads; the targets are 20 minutes, 5% and 1000 MB';
  printTable(title, [...HEADER, 'Minutes', 'Last cells, % of uniform', 'Peak MB'], rows);
}
