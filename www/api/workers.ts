/** Starting workers, whichever origin their script is on. */

const shims = new Map<string, string>();

/** Browsers refuse a worker script from another origin, but a blob of our own origin may import it. */
export function spawn(script: string, name: string): Worker {
  let url = script;
  if (new URL(script).origin !== globalThis.origin) {
    const source = `import ${JSON.stringify(script)};`;
    url = shims.get(script) ?? URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
    shims.set(script, url);
  }
  return new Worker(url, { type: 'module', name });
}
