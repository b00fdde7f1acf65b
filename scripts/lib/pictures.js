/**
 *   gallery   runs every entry to its end, fails if one stops early, and writes www/gallery/ID.webp
 *   shapes    runs bubbles over Bond and Morton number, and writes their outlines to www/gallery/shapes.json
 *   page      writes docs/images/page.png
 */

import { build } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchChromium } from './chromium.js';
import { serve } from './server.js';

const root = join(import.meta.dirname, '../..');
const server = await serve({ pages: { 'blank.html': '<!doctype html><title>Blank</title>' } });
const browser = await launchChromium();

/**
 * @param {string} path
 * @param {import('playwright-core').BrowserContextOptions} [options]
 */
async function open(path, options) {
  const page = await browser.newPage({ serviceWorkers: 'block', ...options });
  page.setDefaultTimeout(0);
  await page.goto(server.url + path);
  return page;
}

/** @param {import('playwright-core').Page} page */
async function finish(page) {
  const alert = page.getByRole('alert');
  await page.getByRole('button', { name: 'Run on' }).or(alert).first().waitFor();
  if (await alert.count()) throw new Error(await alert.first().textContent());
}

/**
 * Runs in the page: the middle of each 3D pane, side by side.
 * @param {HTMLCanvasElement[]} panes
 */
function thumbnail(panes) {
  const canvas = Object.assign(document.createElement('canvas'), { width: 480, height: 330 });
  const context = Object.assign(canvas.getContext('2d'), { fillStyle: '#141a23' });
  context.fillRect(0, 0, 480, 330);
  const width = 480 / panes.length;
  panes.forEach((pane, index) => {
    context.drawImage(
      pane,
      (pane.width - width) / 2,
      (pane.height - 330) / 2,
      width,
      330,
      index * width,
      0,
      width,
      330,
    );
  });
  return canvas.toDataURL('image/webp', 0.75).split(',')[1];
}

/** @param {string} [only] */
async function gallery(only) {
  const { outputFiles } = await build({ entryPoints: [join(root, 'www/gallery/entries.ts')], write: false });
  const { GALLERY } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  for (const [shelf, entries] of Object.entries(GALLERY)) {
    for (const { id, link } of entries.filter(({ id }) => !only || only.split(',').includes(id))) {
      // A ringing drop is most itself at the start, and the others at the end.
      const rings = shelf === 'Ringing drops';
      const camera = link.includes('camera=') ? '' : `&camera=25,12,${rings ? 1.3 : 1.6}`;
      const query = `${link}${camera}&views=scene&autoplay=false&theme=dark`;
      const page = await open(`embed.html?${query}`, { viewport: { width: 620, height: 500 } });
      const panes = page.locator('.scene-panel canvas');
      await page.locator('.scene-panel .colour-bar').first().or(page.getByRole('alert')).first().waitFor();
      const [first, start] = [await panes.evaluateAll(thumbnail), Date.now()];
      await page.getByRole('button', { name: 'Play' }).click();
      try {
        await finish(page);
        const picture = rings ? first : await panes.evaluateAll(thumbnail);
        writeFileSync(join(root, `www/gallery/${id}.webp`), Buffer.from(picture, 'base64'));
        console.log(
          `${id}: finished in ${Math.round((Date.now() - start) / 1000)} s. ${await page.getByRole('status').textContent()}`,
        );
      } catch (error) {
        console.error(`${id}: ${error.message}`);
        process.exitCode = 1;
      }
      await page.close();
    }
  }
}

/**
 * Joins the segments of a section end to end, and keeps about forty corners.
 * @param {number[][]} segments
 */
function polygon(segments) {
  const rest = segments.map(([x0, z0, x1, z1]) => [
    [x0, z0],
    [x1, z1],
  ]);
  const corners = rest.pop();
  while (rest.length > 0) {
    const [x, z] = corners.at(-1);
    const gaps = rest.flat().map(([a, b]) => Math.hypot(a - x, b - z));
    const nearest = gaps.indexOf(Math.min(...gaps));
    corners.push(rest.splice(nearest >> 1, 1)[0][1 - (nearest & 1)]);
  }
  const every = Math.ceil(corners.length / 40);
  return corners.filter((_, index) => index % every === 0).map((corner) => corner.map((x) => Number(x.toFixed(2))));
}

async function shapes() {
  const page = await open('blank.html');
  const lines = [];
  for (const morton of [0.004, 0.2, 10]) {
    for (const bond of [3, 12, 45, 150]) {
      const run = async (parameters) => {
        const { createSimulation } = await import('./sharpfront.js');
        // By then the shapes have formed. Later, the thinnest skirt is too thin for this grid.
        const simulation = await createSimulation({ preset: 'rising', resolution: 12, end_time: 4, ...parameters });
        return simulation
          .runUntil()
          .then(() => simulation.outline())
          .finally(() => simulation.dispose());
      };
      lines.push(JSON.stringify({ bond, morton, outline: polygon(await page.evaluate(run, { bond, morton })) }));
      console.log(`shape at Bo = ${bond}, Mo = ${morton}`);
    }
  }
  writeFileSync(join(root, 'www/gallery/shapes.json'), `[\n${lines.join(',\n')}\n]\n`);
}

async function page() {
  const page = await open('?preset=stationary', {
    viewport: { width: 1360, height: 850 },
    deviceScaleFactor: 1.25,
  });
  await finish(page);
  await page.screenshot({ path: join(root, 'docs/images/page.png') });
}

const jobs = { gallery, shapes, page };
try {
  for (const word of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(jobs)) {
    const [name, only] = word.split('=');
    if (!Object.hasOwn(jobs, name)) throw new Error(`Unknown part '${name}'. The parts are gallery, shapes and page.`);
    await jobs[name](only);
  }
} finally {
  await browser.close();
  await server.close();
}
