// The main page's controls and views. The harness fails every test on a console error.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  BRIEF,
  button,
  ENDLESS,
  field,
  finishes,
  FLAT,
  isDrawn,
  openPage,
  PAUSED,
  pixels,
  reaches,
  redraws,
  series,
  shows,
  stepOf,
  type,
  until,
} from './instrument.js';

// Makes the solver report that each step took so many seconds.
function withStepTime(seconds) {
  const script = (seconds) => {
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        this.addEventListener(
          'message',
          ({ data }) => data.value?.rows && (data.value.seconds = seconds * data.value.rows.length),
        );
      }
    };
  };
  return { before: (page) => page.addInitScript(script, seconds) };
}

test('it opens running the La = 120 drop at 32³, where the machine keeps up', async (t) => {
  const page = await openPage(t, '', withStepTime(1 / 35));
  await reaches(page, 70);
  await button(page, 'Pause').click();
  assert.equal(await field(page, 'Laplace number').inputValue(), '120');
  assert.match(await page.locator('[data-readout=speed] .note').textContent(), /^\d+ threads? · 323 cells$/);
  assert.match(await page.locator('[data-readout=pressure] .note').textContent(), /^Young–Laplace 5 /);
  assert.ok(Math.abs((await page.locator('[data-readout=pressure] .value').textContent()) / 5 - 1) < 0.03);
  for (const view of ['scene', 'slice', 'plot']) await isDrawn(page.locator(`.${view}-panel canvas`));
  await shows(page.locator('.plot-legend'), /Camax.*×10−\d.*Carms.*×10−\d/);
});

test('a slow machine gets a coarser grid and can refuse it; a link keeps its own', async (t) => {
  const page = await openPage(t, FLAT, withStepTime(1 / 14));
  await shows(page.getByRole('status'), '14 steps a second at 32³, so the grid is now 24³');
  await until(async () => (await field(page, 'Resolution').inputValue()) === '9.6');
  await button(page, 'Use 32³').click();
  await shows(page.locator('[data-readout=speed]'), '323 cells');

  await page.goto(new URL(`?preset=stationary&${FLAT}`, page.url()).href);
  await reaches(page, 40);
  assert.equal(await field(page, 'Resolution').inputValue(), '12.8');
});

test('play, pause, step, reset and the timeline', async (t) => {
  const page = await openPage(t, `${ENDLESS}&${FLAT}`);
  await reaches(page, 5);
  await button(page, 'Pause').click();
  const paused = (await series(page)).at(-1).step;
  await until(async () => (await stepOf(page)) === paused);
  await button(page, 'Step').click();
  await reaches(page, paused + 1);
  assert.equal((await series(page)).at(-1).step, paused + 1);

  await redraws(page.locator('.slice-panel canvas'), () =>
    page.getByRole('slider', { name: 'Recent frames' }).press('Home'),
  );
  assert.ok((await stepOf(page)) < paused);
  await button(page, 'Reset').click();
  await until(
    async () => (await page.getByRole('slider', { name: 'Recent frames' }).isDisabled()) && (await stepOf(page)) === 0,
  );
  await button(page, 'Play').click();
  await reaches(page, 3);
});

test('a run ends at its end time, and can run on', async (t) => {
  const page = await openPage(t, `${BRIEF}&${FLAT}`);
  await finishes(page);
  const last = (await series(page)).at(-1);
  assert.equal(last.time, 0.5);
  await button(page, 'Run on').click();
  await reaches(page, last.step + 3);
});

test('parameters change while the solver runs, and go into the address', async (t) => {
  const page = await openPage(t, `${ENDLESS}&${FLAT}`);
  await type(page, 'Laplace number', ' 1.2E3 ');
  await shows(page.locator('.numbers'), /La1200Oh0.0289/);
  await page.getByRole('slider', { name: 'Resolution' }).press('ArrowRight');
  await shows(page.locator('[data-readout=speed]'), '203 cells');
  await page.getByRole('combobox', { name: 'Flow solver' }).selectOption('coupled');
  await page.getByRole('checkbox', { name: 'Roughness smoothing' }).click();
  await page.waitForURL(/resolution=8.*laplace=.*solver=coupled&smoothing=false/);
  await reaches(page, 3);
  assert.equal(await field(page, 'Laplace number').inputValue(), '1200');
});

test('a bad value is refused in place, with key and cure, and the run is kept', async (t) => {
  const page = await openPage(t, `${PAUSED}&${FLAT}`);
  await button(page, 'Step').click();
  await reaches(page, 1);
  for (const [name, text, message] of [
    ['Laplace number', '-5', /laplace.*number from/],
    ['Density ratio', '1,5', /density_ratio.*1\.5/],
    ['Resolution', '4000', /memory.*largest grid that fits/],
  ]) {
    await type(page, name, text);
    await shows(page.getByRole('alert'), message);
    assert.equal(await field(page, name).getAttribute('aria-invalid'), 'true');
    assert.equal(await field(page, name).inputValue(), text);
  }
  assert.deepEqual(
    (await series(page)).map(({ step }) => step),
    [0, 1],
  );
});

test('the 3D view orbits by mouse and touch, and its slice is dragged along any axis', async (t) => {
  const page = await openPage(t, `${PAUSED}&views=scene,slice`, { hasTouch: true });
  const canvas = page.locator('.scene-panel canvas');
  await button(page, 'Step').click();
  await reaches(page, 1);
  await isDrawn(canvas);
  async function drag(locator, [x, y], right) {
    const box = await locator.boundingBox();
    await page.mouse.move(box.x + x, box.y + y);
    await page.mouse.down();
    await page.mouse.move(box.x + x + right, box.y + y, { steps: 2 });
    await page.mouse.up();
  }
  await redraws(canvas, () => drag(canvas, [30, 200], 40));
  await page.waitForURL(/camera=14,18,1/);

  const { x, y } = await canvas.boundingBox();
  const device = await page.context().newCDPSession(page);
  const touch = (type, ...xs) =>
    device.send('Input.dispatchTouchEvent', { type, touchPoints: xs.map((at, id) => ({ x: x + at, y: y + 200, id })) });
  for (const points of [['touchStart', 150], ['touchMove', 110], ['touchMove', 50], ['touchEnd']])
    await touch(...points);
  await page.waitForURL(/camera=59,18,1/);
  for (const points of [['touchStart', 100, 150], ['touchMove', 100, 200], ['touchEnd']]) await touch(...points);
  await page.waitForURL(/camera=59,18,2/);
  await redraws(canvas, () => button(page, 'Reset the camera').click());

  for (const name of ['Wireframe', 'Arrows', 'Cutaway', 'Streamlines'])
    await redraws(canvas, () => button(page, name).click());
  for (const axis of ['x', 'z']) {
    await page.getByRole('slider', { name: 'Slice position' }).fill('100');
    await button(page, axis).click();
    await shows(page.locator('.depth'), `${axis} = 1.00`);
    await drag(page.getByRole('slider', { name: 'Slice plane' }), [12, 12], 20);
    await shows(page.locator('.depth'), new RegExp(`${axis} = (?!1.00)`));
  }
});

test('the slice shows each field, and the value under the pointer', async (t) => {
  const page = await openPage(t, `${BRIEF}&${FLAT}`);
  await finishes(page);
  const canvas = page.locator('.slice-panel canvas');
  await redraws(canvas, () => button(page, 'Speed').click());
  await redraws(canvas, () => button(page, 'Fraction').click());
  await canvas.hover();
  await shows(page.locator('.reading'), /^α = 1 at x = [\d.]+, y = /);
  await shows(page.locator('.slice-panel .colour-bar'), 'Volume fraction α01.00');
});

test('three methods run in step with one camera and one plot, and each keeps its own numbers', async (t) => {
  const page = await openPage(t, BRIEF);
  await finishes(page);
  const alone = await series(page);
  await page.getByRole('checkbox', { name: 'Side by side' }).click();
  await shows(page.locator('.plot-legend'), /Classic.*Sharp.*Balanced/);
  await finishes(page);
  const rows = await series(page);
  const [classic, sharp, balanced] = ['classic', 'sharp', 'balanced'].map((name) =>
    rows.filter(({ method }) => method === name),
  );
  assert.deepEqual(
    sharp,
    alone.map((row) => ({ method: 'sharp', ...row })),
  );
  assert.ok(classic.at(-1).ca_rms > sharp.at(-1).ca_rms && balanced.at(-1).ca_max < 1e-12);

  const canvases = page.locator('.scene-panel canvas');
  await redraws(canvases.nth(2), () => canvases.nth(0).press('ArrowLeft'));
  await button(page, 'Classic').click();
  await until(async () => (await canvases.count()) === 2);
});

test('light and dark reach the canvases', async (t) => {
  const page = await openPage(t, `${PAUSED}&${FLAT}`);
  const canvas = page.locator('.slice-panel canvas');
  await isDrawn(canvas);
  await redraws(canvas, () => page.emulateMedia({ colorScheme: 'dark' }));
  await redraws(canvas, () => button(page, 'Switch between light and dark').click());
  assert.ok((await pixels(canvas)).painted > 2000);
});
