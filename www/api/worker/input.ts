/** From the many forms of a source to the one that src/wasm reads. */

import type { CaseOptions, Source } from '../case.ts';
import { SimulationError } from '../error.ts';

export interface Input {
  /** The bytes of a case file or a checkpoint, or an object. */
  source: object;
  /** Keys and values, as for `--set`. */
  settings: [string, string][];
  surfaces: Map<string, Uint8Array>;
  /** The most that the WebAssembly memory can grow to, in bytes. Without it, a case of any size is accepted. */
  memory?: number;
}

export function refuse(message: string, key?: string): never {
  throw new SimulationError({ kind: 'input', message, key });
}

function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  return ArrayBuffer.isView(value) ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : undefined;
}

function asSettings(settings: object): [string, string][] {
  return Object.entries(settings)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => [key, typeof value === 'object' ? JSON.stringify(value) : String(value)]);
}

export function toInput(source: Source, options: CaseOptions, memory?: number): Input {
  const surfaces = Object.entries(options.surfaces ?? {}).map(([name, bytes]): [string, Uint8Array] => [
    name,
    asBytes(bytes) ?? refuse(`The surface "${name}" must be given as bytes.`, 'surfaces'),
  ]);
  if (typeof source !== 'string' && !(source instanceof Object)) {
    refuse('Pass a case: TOML text, an object such as { preset: "stationary" }, or the bytes of a checkpoint.');
  }
  return {
    source: typeof source === 'string' ? new TextEncoder().encode(source) : (asBytes(source) ?? source),
    settings: asSettings(options.set ?? {}),
    surfaces: new Map(surfaces),
    memory,
  };
}
