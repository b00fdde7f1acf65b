// Share links and snippets on the page, and other people's text in them.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { CORS, open, site } from './harness.js';
import {
  button,
  CASE_FILE,
  dropFile,
  exported,
  field,
  finishes,
  FLAT,
  html,
  openPage,
  PAUSED,
  series,
  shared,
  shows,
  type,
  until,
} from './instrument.js';

const [SIMPLE, PACKED] = readFileSync(new URL('../data/links-v1.txt', import.meta.url), 'utf8')
  .trim()
  .split('\n');

test('link, iframe and element give the same numbers bit for bit, on any number of threads', async (t) => {
  const page = await openPage(t, `preset=oscillating&resolution=8&end_time=0.3&threads=2&${FLAT}`);
  await type(page, 'Amplitude', '0.123456789012345');
  await shows(page.locator('.plot-legend'), 'Linear theory');
  await page.waitForURL(/amplitude=/);
  await button(page, 'Speed').click();
  await finishes(page);
  const [rows, { link, iframe, element }] = [await series(page), await shared(page)];
  const { origin, search } = new URL(link);
  assert.equal(search, '?preset=oscillating&resolution=8&end_time=0.3&amplitude=0.123456789012345&field=speed');

  const again = await open(t, `${link}&threads=1&${FLAT}`);
  await finishes(again);
  assert.deepEqual(await series(again), rows);
  assert.equal(await button(again, 'Speed').getAttribute('aria-pressed'), 'true');

  const listen = `<script>
    addEventListener('message', ({ data }) => data.sharpfront === 'diagnostics' && (window.framed = data.detail));
    addEventListener('diagnostics', ({ detail }) => (window.inline = detail), true);</script>`;
  const host = await site(t, { headers: {}, pages: { 'host.html': html(listen + iframe + element) } });
  assert.ok(!host.startsWith(origin));
  const course = await open(t, `${host}host.html`, { viewport: { width: 600, height: 900 } });
  await course.waitForFunction(() => window.framed?.time === 0.3 && window.inline?.time === 0.3);
  const last = { method: 'sharp', ...rows.at(-1) };
  assert.deepEqual(await course.evaluate(() => [window.framed, window.inline]), [last, last]);
});

test('an edited case travels whole, also when it is too long for a query', async (t) => {
  const page = await openPage(t, `${PAUSED}&${FLAT}`);
  const remarks = Array.from({ length: 2000 }, (_, index) => `# ${Math.sin(index)}`).join('');
  await button(page, 'Edit').click();
  await field(page, 'Case file').fill(CASE_FILE + remarks);
  await button(page, 'Run this case').click();
  await finishes(page);
  const [rows, { link }] = [await series(page), await shared(page)];
  assert.match(link, /index\.html#v=1&z=[\w-]{17000,}$/);
  const again = await open(t, `${link}&${FLAT}`);
  await finishes(again);
  assert.deepEqual(await series(again), rows);
});

test('version-1 links still open', async (t) => {
  const url = await site(t);
  const simple = await openPage(t, `${SIMPLE.slice(1)}&autoplay=false&${FLAT}`, { url });
  await shows(simple.locator('.numbers'), 'La1200');
  await shows(simple.locator('.plot-legend'), /Classic Δp.*Sharp Δp/);
  await shows(simple.locator('.depth'), 'x = 0.500');
  const packed = await openPage(t, `${PACKED.slice(1)}&${FLAT}`, { url });
  await finishes(packed);
  await shows(packed.locator('.heading h2'), 'Drop at 20 °C');
});

test('a link as people type it is understood', async (t) => {
  const query =
    'Preset=Stationary&amp;LAPLACE=“1200”&Density-Ratio=+10.0&resolution=6.4&Method=Balanced&utm_source=mail';
  const page = await openPage(t, `${query}&autoplay=No&${FLAT}`);
  assert.match(String((await exported(page, 'Case file')).bytes), /drop = { density = 0.1,[^]*method = "balanced"/);
  await shows(page.locator('.numbers'), 'La1200');
  assert.equal(await page.getByRole('alert').count(), 0);
});

test('a damaged or mistaken link gets a message', async (t) => {
  const url = await site(t);
  const page = await open(t, `${url}blank.html`);
  for (const [file, query, message] of [
    ['', PACKED.slice(0, 150), /default case is shown.*cut short or altered/],
    ['', '?preset=stationary&laplase=5', /unknown key laplase.*Did you mean laplace/],
    ['embed.html', PACKED.replace('v=1', 'v=2'), /version “2”/],
    ['embed.html', '?preset=stationary&fluids.drop.viscosity=−1', /fluids\.drop\.viscosity/],
    ['embed.html', '?field=heat', /field is “heat”. Write one of pressure/],
  ]) {
    await page.goto(`${url}${file}${query}&autoplay=false&views=readouts`);
    await shows(page.getByRole('alert'), message);
  }
});

test('markup in a link, a case name or a file name is shown as text', async (t) => {
  const markup = `<img src=x onerror="window.ran=1">`;
  const url = await site(t, { headers: CORS });
  const text = `name = '${markup}'\n# </textarea>${markup}\n${CASE_FILE}`;
  const page = await openPage(t, `case=${encodeURIComponent(text)}&${FLAT}`, { url });
  const isClean = async (page) =>
    assert.deepEqual([await page.locator('img[src=x]').count(), await page.evaluate(() => window.ran)], [0, undefined]);
  assert.equal(await page.locator('.heading h2').textContent(), markup);
  await dropFile(page, `${markup}.stl`, 'solid nothing');
  await shows(page.getByRole('alert'), markup);
  const { element, iframe } = await shared(page);
  await isClean(page);

  const host = await site(t, { headers: {}, pages: { 'host.html': html(element + iframe) } });
  await page.goto(`${host}host.html`);
  await shows(page.locator('sharp-front .summary'), markup);
  await isClean(page);
  for (const query of [`preset=${markup}`, `${markup}=1`, `tool=${markup}`].map((each) =>
    encodeURI(each.replaceAll(/=(?=x|")/g, ' ')),
  )) {
    await page.goto(`${url}embed.html?${query}`);
    await until(async () => (await page.getByRole('alert').textContent()).includes('<img'));
    assert.equal(await page.locator('img').count(), 0);
  }
});
