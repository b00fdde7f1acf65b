/** Time per step in Chromium and natively, beside Gerris. */

import { DISTURBED, drop, inBrowser, inGerris, natively } from './runners.js';
import { printTable, target } from './table.js';

/** How many times faster than Gerris Basilisk (July 2025) ran this case on one core, by grid. No script can install it. */
const BASILISK = { 32: 15.5, 64: 30 };

const CASES = [
  { name: 'sharp', cells: 32, settings: {}, everywhere: true },
  { name: 'balanced', cells: 32, settings: { method: 'balanced' } },
  { name: 'classic', cells: 32, settings: { method: 'classic' } },
  { name: 'sharp, density ratio 1000', cells: 32, settings: { density_ratio: 1000, viscosity_ratio: 1000 } },
  { name: 'sharp', cells: 64, settings: {}, everywhere: true },
];

const RUNNERS = {
  'Chromium, 2 threads': (bench, source, length) => inBrowser(bench, source, { ...length, threads: 2 }),
  'Chromium, 1 thread': (bench, source, length) => inBrowser(bench, source, { ...length, threads: 1 }),
  'native, 2 threads': (_, source, length) => natively(source, { ...length, threads: 2 }),
  'native, 1 thread': (_, source, length) => natively(source, { ...length, threads: 1 }),
};

/** @param {import('./main.js').Bench} bench */
export async function speed(bench) {
  const cases = CASES.filter(({ cells }) => !bench.quick || cells === 32);
  const gerris = { 32: inGerris(32, bench.quick ? 2 : 20), 64: bench.quick ? NaN : inGerris(64, 5) };

  /** Seconds a step, at rest and disturbed. */
  const times = new Map();
  const rows = [];
  for (const { name, cells, settings, everywhere } of cases) {
    const length = bench.quick ? { warm: 5, steps: 20 } : { warm: 20, steps: cells === 32 ? 300 : 80, rehearse: true };
    for (const [where, run] of Object.entries(RUNNERS).slice(0, everywhere ? undefined : 1)) {
      const runs = [];
      for (const start of [{}, DISTURBED]) runs.push(await run(bench, drop(cells, { ...settings, ...start }), length));
      const pair = runs.map(({ seconds }) => seconds);
      const cold = runs[0].cold ? 1000 * Math.max(...runs.map(({ cold }) => cold)) : '';
      times.set(`${name} ${cells} ${where}`, pair);
      const ratio = gerris[cells] / Math.max(...pair);
      rows.push([name, `${cells}³`, where, ...pair.map((seconds) => 1000 * seconds), cold, ratio, ratio / BASILISK[cells]]);
    }
  }
  for (const cells of new Set(cases.map(({ cells }) => cells))) {
    rows.push(['Gerris', `${cells}³`, 'native, 1 thread', 1000 * gerris[cells], '', '', '1', 1 / BASILISK[cells]]);
  }
  const header = ['Method', 'Grid', 'Where', 'At rest, ms', 'Disturbed, ms', 'On a new page, ms', '× Gerris', '× Basilisk (inferred)'];
  printTable('Time per step of the stationary drop, La = 120; ratios are for the slower start', header, rows);

  const of = (name, where = 'Chromium, 2 threads') => times.get(`${name} ${where}`) ?? [NaN, NaN];
  const over = (above, below) => above.map((value, start) => value / below[start]);
  const peer = (cells) => [gerris[cells], gerris[cells]];
  const targets = [
    target('sharp, 2 threads, 32³: times Gerris', over(peer(32), of('sharp 32')), '≥', 230),
    target('sharp, 2 threads, 64³: times Gerris', over(peer(64), of('sharp 64')), '≥', 600),
    target('balanced, 2 threads, 32³: times Gerris', over(peer(32), of('balanced 32')), '≥', 310),
    target('sharp, one-thread build, 32³: times Gerris', over(peer(32), of('sharp 32', 'Chromium, 1 thread')), '≥', 150),
    target('Speed of two threads over one, 64³', over(of('sharp 64', 'Chromium, 1 thread'), of('sharp 64')), '≥', 1.5),
    target('Time in the browser over native, 32³', over(of('sharp 32'), of('sharp 32', 'native, 2 threads')), '≤', 1.5),
    target('Time in the browser over native, 64³', over(of('sharp 64'), of('sharp 64', 'native, 2 threads')), '≤', 1.5),
    target('Time at density ratio 1000 over ratio 1', over(of('sharp, density ratio 1000 32'), of('sharp 32')), '≤', 2.5),
    target('Time of balanced over sharp', over(of('balanced 32'), of('sharp 32')), '≤', 1),
  ];
  const measured = targets.filter(([, value]) => !Number.isNaN(value));
  printTable('Speed targets, in Chromium', ['Measure', 'At rest', 'Disturbed', 'Target', ''], measured);
}
