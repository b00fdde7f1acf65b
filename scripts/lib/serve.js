/** Serves dist/ until interrupted. With no port given it takes 8080, or any free one if that is in use. */

import { FRAME_ISOLATION as headers, serve } from './server.js';

try {
  const port = process.argv[2];
  const { url } = port
    ? await serve({ headers, port: Number(port) })
    : await serve({ headers, port: 8080 }).catch(() => serve({ headers }));
  console.log(`sharpfront is running at ${url}`);
} catch (error) {
  console.error(`Cannot serve on port ${process.argv[2]}: ${error.message}`);
  process.exitCode = 2;
}
