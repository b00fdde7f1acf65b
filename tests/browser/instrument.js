// What the tests of the page, the embed and the element share. They wait for states, never for times.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { open, site } from './harness.js';

/** A 16³ drop that would run for ever, and one that ends after about thirty steps. */
export const ENDLESS = 'preset=stationary&resolution=6.4&end_time=1e6';
export const BRIEF = 'preset=stationary&resolution=6.4&end_time=0.5';
export const PAUSED = `${ENDLESS}&autoplay=false`;
/** Software WebGL is slow, so tests that are not about the 3D view leave it out. */
export const FLAT = 'views=slice,plot,readouts';

export const CASE_FILE = `end_time = 0.3
[domain]
size = [2.0, 2.0, 2.0]
cells = [16, 16, 16]
[fluids]
surface_tension = 1.0
ambient = { density = 1.0, viscosity = 0.1 }
drop = { density = 2.0, viscosity = 0.1 }
[[drops]]
center = [1.0, 1.0, 1.0]
diameter = 0.9
`;

export function html(body) {
  return `<!doctype html><html lang="en"><title>Course</title><link rel="icon" href="data:,"><main><h1>Course</h1>${body}</main>`;
}

// Opens the main page, or another of the site, and waits for its first frame.
export async function openPage(t, query, { file = '', url, ...options } = {}) {
  url ??= await site(t);
  const page = await open(t, `${url}${file}?${query}`, { viewport: { width: 1000, height: 640 }, ...options });
  await firstFrame(page);
  return page;
}

export function firstFrame(page) {
  return page.waitForFunction(() => performance.getEntriesByName('sharpfront:first-frame').length > 0);
}

export function button(scope, name) {
  return scope.getByRole('button', { name, exact: true });
}

export function field(scope, name) {
  return scope.getByRole('textbox', { name });
}

export async function type(scope, name, text) {
  await field(scope, name).fill(text);
  await field(scope, name).press('Enter');
}

// Polls until `read` gives something true, and returns it.
export async function until(read, what = String(read)) {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline;) {
    const value = await read();
    if (value) return value;
    await new Promise((later) => setTimeout(later, 50));
  }
  throw new Error(`Never came true: ${what}`);
}

export function shows(locator, text) {
  return locator.filter({ hasText: text }).first().waitFor({ state: 'attached' });
}

export async function stepOf(scope) {
  return Number(/\d+/.exec(await scope.locator('.clock .step').textContent())?.[0]);
}

export function reaches(scope, step) {
  return until(async () => (await stepOf(scope)) >= step, `step ${step}`);
}

export function finishes(scope) {
  return button(scope, 'Run on').waitFor();
}

// A canvas's count of painted pixels, and a hash of them.
export function pixels(canvas) {
  return canvas.evaluate((source) => {
    const copy = new OffscreenCanvas(source.width, source.height).getContext('2d');
    copy.drawImage(source, 0, 0);
    const data = new Uint32Array(copy.getImageData(0, 0, source.width, source.height).data.buffer);
    return {
      painted: data.reduce((count, pixel) => count + (pixel !== 0), 0),
      hash: data.reduce((hash, pixel) => (Math.imul(hash, 31) + pixel) | 0, 0),
    };
  });
}

export function isDrawn(canvas) {
  return until(async () => (await pixels(canvas)).painted > 2000, 'a picture on the canvas');
}

// Does something, and waits for the picture to change.
export async function redraws(canvas, action) {
  const { hash } = await pixels(canvas);
  await action();
  await until(async () => (await pixels(canvas)).hash !== hash, `a new picture after ${action}`);
}

export async function exported(page, item) {
  await button(page, 'Export').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: new RegExp(`^${item}`) }).click(),
  ]);
  await page.keyboard.press('Escape');
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export function parseSeries(text) {
  const [header, ...lines] = String(text)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const value = (name, cell) => [name, name === 'method' ? cell : Number(cell)];
  return lines.map((cells) => Object.fromEntries(header.map((name, index) => value(name, cells[index]))));
}

export async function series(page) {
  return parseSeries((await exported(page, 'Series')).bytes);
}

export async function shared(page) {
  await button(page, 'Share').click();
  const text = (name) => page.getByRole('textbox', { name, exact: true }).inputValue();
  const texts = { link: await text('Link'), iframe: await text('Iframe'), element: await text('Element') };
  await page.keyboard.press('Escape');
  return texts;
}

export async function dropFile(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(content).toString('base64')],
  );
  await page.locator('.instrument').dispatchEvent('drop', { dataTransfer });
}

// Imports a TypeScript module of www/ that needs no browser.
export async function importSource(path) {
  const entryPoints = [join(import.meta.dirname, '../../www', path)];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: 'esm', write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
