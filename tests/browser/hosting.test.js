// The site on hosts that send no headers, offline, and as the files that are released.

import { unzipSync } from 'fflate';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import * as vite from 'vite';
import { serve } from '../../scripts/lib/server.js';
import { FRAME_ISOLATION, ISOLATION, open, site, temporaryFolder } from './harness.js';

const ROOT = resolve(import.meta.dirname, '../..');

function threadsIn(page) {
  return page.evaluate(async () => {
    const { createSimulation } = await import(new URL('sharpfront.js', location.href).href);
    const sim = await createSimulation({ preset: 'stationary', resolution: 6.4 }, { threads: 2 });
    await sim.step(2);
    return (await sim.statistics()).threads;
  });
}

// Opens a page with service workers allowed, and lists what it loads.
async function visit(t, url) {
  const requests = [];
  const before = (page) => page.context().on('request', (request) => requests.push(request));
  const page = await open(t, url, { serviceWorkers: 'allow', before, allowErrors: /ERR_ABORTED/ });
  const loads = () => requests.filter((request) => request.isNavigationRequest() && !request.serviceWorker()).length;
  return { page, requests, loads };
}

test('a host without headers gets threads after one reload, and the site then works offline', async (t) => {
  const server = await serve({ headers: {}, prefix: '/sharpfront/' });
  t.after(server.close);
  const { page, requests, loads } = await visit(t, `${server.url}reproduce.html`);
  await page.waitForFunction(() => crossOriginIsolated);
  assert.equal(await threadsIn(page), 2);
  assert.equal(loads(), 2);

  await page.evaluate(async () => {
    while (!(await caches.match('solver-single.wasm'))) await new Promise((later) => setTimeout(later, 200));
  });
  await server.close();
  await page.goto(`${server.url}lessons/`);
  assert.equal(await page.locator('h1').textContent(), 'Lessons');
  await page.goto(`${server.url}?preset=stationary&resolution=6.4`);
  await page.waitForFunction(() => performance.getEntriesByName('sharpfront:first-frame').length > 0);
  assert.equal(await threadsIn(page), 2);
  assert.deepEqual(requests.map((request) => request.url()).filter((url) => !url.includes(server.url) && /^http/.test(url)), []);
});

test('a browser that never isolates reloads only once', async (t) => {
  const pages = { 'service-worker.js': 'addEventListener("activate", (event) => event.waitUntil(clients.claim()));' };
  const { page, loads } = await visit(t, `${await site(t, { headers: {}, pages })}reproduce.html`);
  await page.waitForFunction(() => performance.getEntriesByType('navigation')[0].type === 'reload');
  assert.equal(await threadsIn(page), 1);
  await page.waitForTimeout(1000);
  assert.equal(loads(), 2);
});

test('a host with headers needs no reload, and its other pages are left alone', async (t) => {
  const url = await site(t, { headers: (name) => (name === 'blank.html' ? {} : ISOLATION) });
  const { page, loads } = await visit(t, `${url}reproduce.html`);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
  assert.equal(await threadsIn(page), 2);
  assert.equal(loads(), 1);
  await page.goto(`${url}blank.html`);
  assert.equal(await page.evaluate(() => crossOriginIsolated), false);
});

test('the released files', async (t) => {
  const project = temporaryFolder(t);
  const run = (program, ...args) => execFileSync(program, args, { cwd: project, encoding: 'utf8' });
  const write = (name, text) => writeFileSync(join(project, name), text);
  const [tarball, zip] = run('node', join(ROOT, 'scripts/lib/package.js'), 'packed').trim().split('\n');
  write('package.json', '{ "type": "module" }');
  run('npm', 'install', '--offline', '--no-audit', tarball);

  const program = (from) => `
    import { createSimulation } from '${from}';
    const sim = await createSimulation({ preset: 'stationary' }, { threads: 2 });
    const row = await sim.step(3);
    document.title = JSON.stringify([sim.threads, row.step, Math.round(row.pressure_jump)]);`;
  const html = (body) => `<!doctype html><title></title><link rel="icon" href="data:,">${body}`;
  const element = '<sharp-front preset="stationary" resolution="6.4" views="readouts"></sharp-front>';
  async function assertRuns(t, url) {
    const before = (page) => page.addInitScript(() => addEventListener('diagnostics', () => (window.ran = true), true));
    const page = await open(t, url, { before });
    await page.waitForFunction(() => document.title && window.ran);
    assert.deepEqual(JSON.parse(await page.title()), [2, 3, 5]);
  }

  await t.test('the package runs with no bundler', async (t) => {
    const dist = './node_modules/sharpfront/dist';
    const scripts = `<script type="module">import '${dist}/element.js'; ${program(`${dist}/sharpfront.js`)}</script>`;
    await assertRuns(t, await site(t, { root: project, pages: { 'index.html': html(scripts + element) } }));
  });

  write('main.ts', `import 'sharpfront/element'; ${program('sharpfront')}`);
  write('index.html', html(`<script type="module" src="/main.ts"></script>${element}`));
  const config = { root: project, logLevel: 'error', server: { host: '127.0.0.1', headers: ISOLATION } };

  await t.test('the package runs in Vite’s development server', async (t) => {
    const server = await (await vite.createServer(config)).listen();
    t.after(() => server.close());
    await assertRuns(t, server.resolvedUrls.local[0]);
  });

  await t.test('the package runs in a Vite build', async (t) => {
    await vite.build(config);
    await assertRuns(t, await site(t, { root: join(project, 'dist') }));
  });

  await t.test('the package has types', () => {
    write('wrong.ts', `${program('sharpfront')}\n// @ts-expect-error\nawait sim.slice('temperature');`);
    const options = ['--strict', '--noEmit', '--target', 'es2022', '--module', 'nodenext', 'main.ts', 'wrong.ts'];
    assert.equal(run('node', join(ROOT, 'node_modules/typescript/bin/tsc'), ...options), '');
  });

  await t.test('the zip holds the notices of the libraries that it bundles', () => {
    const notices = Buffer.from(unzipSync(readFileSync(zip))['licences.txt']).toString();
    assert.match(notices, /three\.js authors/);
    assert.match(notices, /^rayon [\d.]+: MIT OR Apache-2\.0$/m);
    assert.match(notices, /Copyright \(c\) 2010 The Rust Project Developers/);
    assert.doesNotMatch(notices, /^(clap|proptest|serde_derive) /m);
  });

  await t.test('the zip is the whole site, with its header files', async (t) => {
    const pages = unzipSync(readFileSync(zip));
    for (const name of ['_headers', '.htaccess', 'vercel.json']) {
      const text = Buffer.from(pages[name]).toString();
      for (const word of Object.entries(FRAME_ISOLATION).flat()) assert.ok(text.includes(word), `${word} in ${name}`);
    }
    const page = await open(t, await site(t, { root: temporaryFolder(t), pages }));
    await page.waitForFunction(() => performance.getEntriesByName('sharpfront:first-frame').length > 0);
  });
});
