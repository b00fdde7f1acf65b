// The lessons: their pages, their questions and every experiment in them.

import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertAccessible, assertFits, DIST, open, site } from './harness.js';

const LESSONS = readdirSync(join(DIST, 'lessons')).filter((name) => name !== 'index.html');
const PHONE = { viewport: { width: 360, height: 640 } };

// Experiments then wait for Play, which leaves the processor to the test.
const STILL = { ...PHONE, reducedMotion: 'reduce' };

test('the contents lead through all five lessons and back', async (t) => {
  const url = `${await site(t, { prefix: '/course/' })}lessons/`;
  const page = await open(t, url, { ...PHONE, javaScriptEnabled: false });
  const listed = await page.locator('.contents a').evaluateAll((links) => links.map((link) => link.getAttribute('href')));
  assert.deepEqual([listed.length, listed.toSorted()], [5, LESSONS]);
  await page.locator('.contents a').first().click();
  for (const name of listed) {
    await page.waitForURL(url + name);
    assert.ok((await page.locator('math').count()) > 5, `equations in ${name}`);
    assert.doesNotMatch(await page.locator('main').innerText(), /\\/);
    await page.locator('.turn a').last().click();
  }
  await page.waitForURL(url);
});

test('the contents are accessible in light and dark', async (t) => {
  const page = await open(t, `${await site(t)}lessons/`, PHONE);
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await assertAccessible(page);
  }
  await assertFits(page);
});

test('a question takes a prediction, runs and answers, all by keyboard', async (t) => {
  const page = await open(t, `${await site(t)}lessons/laplace-pressure.html`, STILL);
  const question = page.locator('.question').first();
  assert.equal(await question.locator('sharp-front').count(), 0);
  await question.getByLabel('It halves').press('Space');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await question.locator('sharp-front').waitFor();
  await question.getByText('Answer').press('Enter');
  assert.equal(await question.locator('.verdict').innerText(), 'That is not what you predicted.');
  await question.getByLabel('It doubles').press('Space');
  assert.equal(await question.locator('.verdict').innerText(), 'Your prediction was right.');
});

// Scrolls to an experiment, takes one step and returns its row.
async function firstStep(element) {
  element.scrollIntoView();
  return new Promise((resolve, reject) => {
    element.addEventListener('error', ({ detail }) => reject(new Error(`${element.outerHTML}: ${detail.message}`)));
    element.addEventListener('diagnostics', ({ detail }) => detail.step > 0 && resolve(detail));
    element.step();
  });
}

for (const name of LESSONS) {
  test(`${name} is accessible on a phone, and each of its experiments runs`, async (t) => {
    const page = await open(t, `${await site(t)}lessons/${name}`, STILL);
    const rows = [await page.locator('sharp-front').evaluate(firstStep)];
    for (const question of await page.locator('.question').all()) {
      assert.equal(await question.locator('[data-right]').count(), 1);
      await question.getByRole('button', { name: 'Run the experiment' }).click();
      rows.push(await question.locator('sharp-front').evaluate(firstStep));
      await question.getByText('Answer', { exact: true }).click();
    }
    assert.equal(rows.length, 4);
    await assertAccessible(page);
    await assertFits(page);

    if (name !== 'laplace-pressure.html') return;
    for (const [index, stated] of [5, 10, 5, 2900].entries()) {
      assert.ok(Math.abs(rows[index].pressure_jump / stated - 1) < 0.05, `${rows[index].pressure_jump} for ${stated}`);
    }
  });
}
