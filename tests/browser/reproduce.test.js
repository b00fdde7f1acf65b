// The Reproduce page.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertAccessible, assertFits, command, open, site, temporaryFolder } from './harness.js';

async function downloaded(page, link) {
  const [download] = await Promise.all([page.waitForEvent('download'), link.click()]);
  return readFileSync(await download.path(), 'utf8');
}

test('the first study can be cancelled and continued, and finds what the command finds', async (t) => {
  const page = await open(t, `${await site(t)}reproduce.html`, { viewport: { width: 360, height: 640 } });
  const study = page.locator('.study').first();
  await study.getByText(/3 runs · about \d+ (second|minute)/).waitFor();
  await assertAccessible(page);

  await study.getByRole('button', { name: 'Run' }).click();
  await study.locator('img').first().waitFor();
  await study.getByRole('button', { name: 'Cancel' }).click();
  const progress = await study.getByRole('progressbar').evaluate((bar) => bar.value);
  assert.ok(progress > 0 && progress < 1, `cancelled at ${progress}`);
  assert.ok((await study.locator('.outcome.pending').count()) > 0);

  await study.getByRole('button', { name: 'Continue' }).click();
  await study.getByText(/The runs agree with \d of \d claims/).waitFor({ timeout: 600_000 });
  assert.equal(await study.locator('.outcome.pending').count(), 0);

  const out = temporaryFolder(t);
  command('reproduce', 'comparison', '--out', out);
  for (const [label, file] of [['Series (CSV)', 'comparison.csv'], ['Figure (SVG)', 'comparison.svg']]) {
    assert.equal(await downloaded(page, study.getByRole('link', { name: label })), readFileSync(join(out, file), 'utf8'));
  }
  const verdicts = await downloaded(page, study.getByRole('link', { name: 'Verdicts (CSV)' }));
  assert.equal(verdicts.match(/"(agrees|differs)"$/gm).length, await study.locator('.outcome').count());

  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await assertAccessible(page);
  }
  await assertFits(page);
});

test('all studies queue up, and one press cancels them', async (t) => {
  const page = await open(t, `${await site(t)}reproduce.html`);
  await page.getByRole('button', { name: 'The paper’s grids' }).click();
  await page.getByRole('button', { name: 'Run all' }).click();
  const count = await page.locator('.study').count();
  assert.ok(count >= 10);
  assert.equal(await page.getByText(/^Waiting/).count(), count - 1);
  await page.getByRole('button', { name: 'Cancel all' }).click();
  assert.equal(await page.getByRole('button', { name: 'Cancel' }).count(), 0);
});

test('a solver that cannot be loaded is named', async (t) => {
  const pages = { 'solver-single.wasm': 'damaged', 'solver-threads.wasm': 'damaged' };
  const page = await open(t, `${await site(t, { pages })}reproduce.html`);
  assert.match(await page.getByRole('alert').textContent(), /The solver could not be loaded/);
});
