// What the Export dialog hands out.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { unzipSync } from 'fflate';
import { command, temporaryFolder } from './harness.js';
import { BRIEF, button, exported, field, finishes, openPage, parseSeries, reaches, series } from './instrument.js';

test('results can be taken away', async (t) => {
  const page = await openPage(t, `${BRIEF}&autoplay=false`);
  await button(page, 'Step').click();
  await reaches(page, 1);
  await button(page, 'Play').click();
  await finishes(page);
  const rows = await series(page);
  const folder = temporaryFolder(t);
  const path = (name) => join(folder, name);
  writeFileSync(path('case.toml'), (await exported(page, 'Case file')).bytes);

  await t.test('the series and the ParaView files are those that the command writes for the case file', async () => {
    command('run', path('case.toml'), '--series', path('series.csv'), '--vtk', path('fields'));
    assert.deepEqual(rows, parseSeries(readFileSync(path('series.csv'))));
    const files = unzipSync((await exported(page, 'Fields for ParaView')).bytes);
    assert.ok(Object.keys(files).length >= 2);
    for (const [name, bytes] of Object.entries(files))
      assert.deepEqual(Buffer.from(bytes), readFileSync(join(folder, 'fields', name)), name);
  });

  await t.test('the command on show runs the case at twice the resolution', async () => {
    await button(page, 'Export').click();
    const words = (await field(page, 'Run it natively').inputValue()).split(' ').slice(1);
    await page.keyboard.press('Escape');
    const inFolder = words.map((word) => (/^(case.toml|series.csv|fields)$/.test(word) ? path(word) : word));
    assert.equal(JSON.parse(command(...inFolder, '--steps', '1', '--json')).cells, 8 * rows[0].cells);
  });

  await t.test('the STL encloses the drop’s volume', async () => {
    const { bytes } = await exported(page, 'Front');
    assert.equal(bytes.readUInt32LE(80), rows.at(-1).triangles);
    let volume = 0;
    for (let start = 96; start < bytes.length; start += 50) {
      const [a, b, c, d, e, f, g, h, i] = Array.from({ length: 9 }, (_, index) => bytes.readFloatLE(start + 4 * index));
      volume += (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)) / 6;
    }
    assert.ok(Math.abs(volume / rows.at(-1).volume - 1) < 1e-5);
  });

  // Decodes a picture or a video in the browser, and counts the pixels that have the front's warm colours.
  const warmPixels = ({ bytes }, tag) =>
    page.evaluate(
      async ([base64, tag]) => {
        const media = document.createElement(tag);
        media.src = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
        if (tag === 'img') await media.decode();
        else
          await new Promise((ended, failed) =>
            Object.assign(media, { muted: true, onended: ended, onerror: failed }).play(),
          );
        const context = new OffscreenCanvas(700, 500).getContext('2d');
        context.drawImage(media, 0, 0);
        const { data } = context.getImageData(0, 0, 700, 500);
        return data.filter((red, index) => index % 4 === 0 && red > data[index + 2] + 60).length;
      },
      [bytes.toString('base64'), tag],
    );

  await t.test('the picture and the clip show the drop', async () => {
    const [picture, clip] = [await exported(page, 'Picture'), await exported(page, 'Video clip')];
    assert.deepEqual([picture.name, clip.name], ['sharpfront.png', 'sharpfront.webm']);
    assert.ok((await warmPixels(picture, 'img')) > 1000);
    assert.ok((await warmPixels(clip, 'video')) > 1000);
  });
});
