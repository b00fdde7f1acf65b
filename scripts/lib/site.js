/**
 * Builds the static site from www/ and the WebAssembly that scripts/lib/wasm.sh made.
 *
 *   www/NAME/main.ts      bundled to NAME.js; a style sheet that it imports is text, for a shadow root
 *   www/style/site.css    bundled to site.css, and so is each www/NAME/main.css to NAME.css
 *   www/…/*.html          finished by pages.js
 *   www/…/*.{svg,png,webp}  copied
 */

import { build } from 'esbuild';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { addHosting } from './hosting.js';
import { finishPage } from './pages.js';

const root = resolve(import.meta.dirname, '../..');
const www = join(root, 'www');
const dist = join(root, 'dist');
const wasm = resolve(process.env.SHARPFRONT_WASM ?? join(root, 'target/wasm'));

/** @type {import('esbuild').BuildOptions} */
const shared = {
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['chrome111', 'firefox115', 'safari16.4'],
  loader: { '.svg': 'dataurl', '.woff2': 'file', '.toml': 'text' },
  logLevel: 'warning',
};

/** @param {string} file */
function entries(file) {
  const folders = readdirSync(www).filter((name) => existsSync(join(www, name, file)));
  return folders.map((name) => ({ in: join(www, name, file), out: name }));
}

/** @type {import('esbuild').Plugin} */
const stylesAsText = {
  name: 'styles as text',
  setup(builder) {
    builder.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { outputFiles } = await build({ ...shared, entryPoints: [path], outdir: dist, write: false });
      return { contents: outputFiles[0].text, loader: 'text' };
    });
  },
};

async function bundlePages() {
  // Chunks lie beside the entries, because the API finds its worker relative to itself.
  await build({
    ...shared,
    entryPoints: entries('main.ts'),
    outdir: dist,
    splitting: true,
    chunkNames: 'chunk-[hash]',
    plugins: [stylesAsText],
  });
  const styles = [{ in: join(www, 'style/site.css'), out: 'site' }, ...entries('main.css')];
  await build({ ...shared, entryPoints: styles, outdir: dist });
  await build({ ...shared, entryPoints: [join(www, 'sharpfront.ts')], outdir: dist, minify: false });
}

/**
 * Drops the function names, which only the benchmark's profile needs.
 * @param {Buffer} binary
 */
function withoutCustomSections(binary) {
  const kept = [binary.subarray(0, 8)];
  for (let start = 8, end; start < binary.length; start = end) {
    // A section is its kind, 0 for custom, then its size in LEB128.
    let size = 0;
    end = start + 1;
    for (let scale = 1, more = true; more; scale *= 128) {
      size += (binary[end] & 127) * scale;
      more = binary[end++] > 127;
    }
    end += size;
    if (binary[start] !== 0) kept.push(binary.subarray(start, end));
  }
  return Buffer.concat(kept);
}

/** One script holds the bindings of both builds and serves for the pool's threads too. */
async function bundleSolver() {
  /** @type {import('esbuild').Plugin} */
  const bindings = {
    name: 'bindings',
    setup(builder) {
      builder.onResolve({ filter: /^solver:/ }, ({ path }) => ({ path: join(wasm, path.slice(7), 'solver.js') }));
      // wasm-bindgen-rayon's own helper fetches itself, which fails across origins and in bundlers.
      builder.onResolve({ filter: /workerHelpers/ }, () => ({ path: join(www, 'api/worker/pool.ts') }));
    },
  };
  const entryPoints = [join(www, 'api/worker/main.ts')];
  await build({ ...shared, entryPoints, outfile: join(dist, 'worker.js'), plugins: [bindings] });
  for (const name of ['threads', 'single']) {
    const binary = readFileSync(join(wasm, name, 'solver_bg.wasm'));
    writeFileSync(join(dist, `solver-${name}.wasm`), withoutCustomSections(binary));
  }
}

/** The bundles hold code and type of these packages, whose licences ask to travel with them. */
function writeLicences() {
  const fonts = ['@fontsource-variable/ibm-plex-sans', '@fontsource/noto-sans-math'];
  const notices = ['three', 'uplot', 'fflate', 'temml', ...fonts].map(
    (name) => `${name}\n\n${readFileSync(join(root, 'node_modules', name, 'LICENSE'), 'utf8')}`,
  );
  const own = `sharpfront\n\n${readFileSync(join(root, 'LICENSE'), 'utf8')}`;
  const crates = `Rust crates in the solver\n\n${readFileSync(join(wasm, 'crates.txt'), 'utf8')}`;
  writeFileSync(join(dist, 'licences.txt'), [own, ...notices, crates].join(`\n${'-'.repeat(80)}\n`));
}

function copyPages() {
  const files = readdirSync(www, { recursive: true }).filter((name) => /\.(html|svg|png|webp)$/.test(name));
  for (const name of files) {
    const bytes = readFileSync(join(www, name));
    mkdirSync(dirname(join(dist, name)), { recursive: true });
    writeFileSync(join(dist, name), name.endsWith('.html') ? finishPage(name, bytes.toString()) : bytes);
  }
}

rmSync(dist, { recursive: true, force: true });
await bundlePages();
await bundleSolver();
copyPages();
writeLicences();
await addHosting(www, dist);
