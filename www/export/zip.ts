/** Several files as one archive. It is loaded on demand, so that the first frame need not wait for it. */

import { zipSync } from 'fflate';
import type { ExportedFile } from '../sharpfront.ts';

export function zipFiles(files: ExportedFile[], archive: string): File {
  // Fields hardly compress, and trying would hold up the page.
  const zip = zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])), { level: 0 });
  return new File([zip as Uint8Array<ArrayBuffer>], archive, { type: 'application/zip' });
}
