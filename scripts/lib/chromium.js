/** Starts the Chromium that is installed, for tests and the benchmark. */

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/**
 * @param {string[]} names Programs, in order of preference.
 * @returns {string | undefined} The first that is on PATH.
 */
export function findProgram(names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/**
 * @param {string[]} [args] Further flags.
 * @returns {Promise<import('playwright-core').Browser>}
 */
export function launchChromium(args = []) {
  const executablePath = process.env.CHROMIUM ?? findProgram(['chromium', 'chromium-browser', 'google-chrome']);
  if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: ['--enable-unsafe-swiftshader', '--disable-quic', ...args] });
}
