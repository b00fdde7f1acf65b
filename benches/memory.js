/** Memory for each cell, and how time and memory scale with the grid. */

import { DISTURBED, drop, inBrowser, natively } from './runners.js';
import { printTable, target } from './table.js';

/** @param {import('./main.js').Bench} bench */
export async function memory(bench) {
  // The last grid has ten times the cells of the first.
  const grids = bench.quick ? [24, 52] : [60, 64, 128];
  const results = new Map();
  const rows = [];
  for (const cells of grids) {
    const [source, count] = [drop(cells, DISTURBED), cells ** 3];
    const options = { threads: 2, warm: 5, steps: bench.quick ? 5 : Math.ceil(2e7 / count) };
    const browser = await inBrowser(bench, source, options);
    const native = await natively(source, options);
    const [time, bytes] = [(1e9 * browser.seconds) / count, browser.memory / count];
    results.set(cells, { time, bytes });
    rows.push([`${cells}³`, time, browser.memory / 1e6, bytes, native.memory / count]);
  }
  const header = ['Grid', 'Chromium, ns a cell and step', 'WebAssembly memory, MB', 'Bytes a cell', 'Native peak, bytes a cell'];
  printTable('Size: a disturbed drop on two threads', header, rows);

  const [small, large] = [results.get(grids[0]), results.get(grids.at(-1))];
  printTable('Size targets, in Chromium', ['Measure', 'Value', 'Target', ''], [
    ...grids.slice(1).map((cells) => target(`Bytes a cell at ${cells}³`, [results.get(cells).bytes], '≤', 250)),
    target('Time a cell at ten times the cells', [large.time / small.time], '≤', 1.5),
    target('Memory a cell at ten times the cells', [large.bytes / small.bytes], '≤', 1.5),
  ]);
}
