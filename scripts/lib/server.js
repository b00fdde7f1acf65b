/** A static file server on loopback, for development, tests and the benchmark. */

import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, normalize, resolve } from 'node:path';

export const DIST = resolve(import.meta.dirname, '../../dist');

/** Lets other origins load the element and the API. */
export const CORS = { 'Access-Control-Allow-Origin': '*', 'Cross-Origin-Resource-Policy': 'cross-origin' };

/** What a page needs for threads. */
export const ISOLATION = {
  ...CORS,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** What a frame needs for threads inside a page that is not isolated. */
export const FRAME_ISOLATION = { ...ISOLATION, 'Document-Isolation-Policy': 'isolate-and-require-corp' };

const TYPES = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
};

/**
 * @param {object} [options]
 * @param {string} [options.root] The folder to serve.
 * @param {Record<string, string> | ((name: string) => Record<string, string>)} [options.headers]
 * @param {Record<string, string | Uint8Array>} [options.pages] Further files by name, read at each request.
 * @param {string} [options.prefix] The path under which the folder appears.
 * @param {number} [options.port] Default: any free one.
 * @param {(name: string) => void} [options.onRequest]
 * @returns {Promise<{ url: string, close: () => Promise<void> }>} The URL ends with a slash.
 */
export async function serve({ root = DIST, headers = ISOLATION, pages = {}, prefix = '/', port = 0, onRequest } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = normalize(decodeURIComponent(new URL(request.url, 'http://localhost').pathname));
      if (!path.startsWith(prefix)) throw new Error('outside the site');
      const name = path.slice(prefix.length) + (path.endsWith('/') ? 'index.html' : '');
      onRequest?.(name);
      const body = Object.hasOwn(pages, name) ? pages[name] : await readFile(join(root, name));
      const tag = `"${createHash('sha1').update(body).digest('hex')}"`;
      response.writeHead(request.headers['if-none-match'] === tag ? 304 : 200, {
        ETag: tag,
        'Content-Type': TYPES[extname(name)] ?? 'application/octet-stream',
        'Cache-Control': 'no-cache',
        ...(typeof headers === 'function' ? headers(name) : headers),
      });
      response.end(body);
    } catch {
      response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found');
    }
  });
  await new Promise((listening, failed) => server.once('error', failed).listen(port, '127.0.0.1', listening));
  return {
    url: `http://127.0.0.1:${server.address().port}${prefix}`,
    close: () => new Promise((closed) => server.close(() => closed()).closeAllConnections()),
  };
}
