/**
 * Builds the static site from www/ and the WebAssembly that scripts/lib/wasm.sh made.
 *
 *   www/NAME/main.ts      bundled to NAME.js; a style sheet that it imports is text, for a shadow root
 *   www/style/site.css    bundled to site.css, and so is each www/NAME/main.css to NAME.css
 *   www/…/*.html          copied, with \( … \) and \[ … \] turned into MathML
 *   www/…/*.{svg,png,webp}  copied
 */

import { build } from 'esbuild';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import temml from 'temml';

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
      const { outputFiles } = await build({ ...shared, entryPoints: [path], write: false });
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
    cpSync(join(wasm, name, 'solver_bg.wasm'), join(dist, `solver-${name}.wasm`));
  }
}

/** @param {string} html */
function typeset(html) {
  return html.replace(/\\\((.+?)\\\)|\\\[(.+?)\\\]/gs, (_, inline, display) =>
    temml.renderToString(inline ?? display, { displayMode: !inline, throwOnError: true }),
  );
}

function copyPages() {
  const files = readdirSync(www, { recursive: true }).filter((name) => /\.(html|svg|png|webp)$/.test(name));
  for (const name of files) {
    const bytes = readFileSync(join(www, name));
    mkdirSync(dirname(join(dist, name)), { recursive: true });
    writeFileSync(join(dist, name), name.endsWith('.html') ? typeset(bytes.toString()) : bytes);
  }
}

rmSync(dist, { recursive: true, force: true });
await bundlePages();
if (existsSync(wasm)) await bundleSolver();
copyPages();
