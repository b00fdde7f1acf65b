/** The choice between the threaded and the one-thread build. */

import type { CaseOptions, ResolvedCase, ResolveOptions, Source } from './case.ts';
import { Connection } from './connection.ts';
import { SimulationError } from './error.ts';
import type { DropMode } from './results.ts';

/**
 * - `not-isolated`: the page is not cross-origin isolated, so it has no shared memory.
 * - `pool-failed`: it is, but the threads did not start.
 */
export type Fallback = 'not-isolated' | 'pool-failed';

export interface Launched {
  connection: Connection;
  threads: number;
  wanted?: number;
  fallback?: Fallback;
}

const MAX_THREADS = 64;
/** In some browsers a pool never finishes starting, and reports no error. */
const POOL_TIMEOUT_MS = 8000;

function canShareMemory(): boolean {
  return globalThis.crossOriginIsolated && typeof SharedArrayBuffer !== 'undefined';
}

function cores(): number {
  return navigator.hardwareConcurrency || 2;
}

/** Waking more threads than this costs a small grid more than they save. */
async function usefulThreads(source: Source, options: CaseOptions, connection: Connection): Promise<number> {
  // Reading a checkpoint already needs the pool, so its size cannot be known here.
  if (cores() <= 4 || source instanceof ArrayBuffer || ArrayBuffer.isView(source)) return Math.min(cores(), 4);
  const { domain, numerics } = (await connection.call('resolve', source, options)).case;
  const cells = domain.cells[0] * domain.cells[1] * domain.cells[2] * numerics.levels;
  return Math.min(cores(), cells < 200_000 ? 4 : 8);
}

async function startPool(connection: Connection, threads: number): Promise<void> {
  const timer = setTimeout(() => connection.close(), POOL_TIMEOUT_MS);
  await connection.startPool(threads).finally(() => clearTimeout(timer));
}

async function launchThreaded(source: Source, options: CaseOptions, wanted?: number): Promise<Launched> {
  const connection = await Connection.open('threads');
  try {
    const threads = wanted ?? (await usefulThreads(source, options, connection));
    await startPool(connection, threads);
    return { connection, threads, wanted };
  } catch (error) {
    connection.close();
    throw error;
  }
}

/** Starts workers fit for a case, on one thread if more cannot be had. */
export async function launch(source: Source, options: CaseOptions, wanted?: number): Promise<Launched> {
  if (wanted !== undefined && !(Number.isInteger(wanted) && wanted >= 1 && wanted <= MAX_THREADS)) {
    const message = `threads must be a whole number from 1 to ${MAX_THREADS}, not ${wanted}.`;
    throw new SimulationError({ kind: 'input', message, key: 'threads' });
  }
  let fallback: Fallback | undefined;
  if ((wanted ?? cores()) > 1) {
    fallback = canShareMemory() ? 'pool-failed' : 'not-isolated';
    try {
      if (canShareMemory()) return await launchThreaded(source, options, wanted);
    } catch (error) {
      if (error instanceof SimulationError && error.kind === 'input') throw error;
    }
  }
  return { connection: await Connection.open('single'), threads: 1, wanted, fallback };
}

let helper: Promise<Connection> | undefined;

/** A worker that runs no simulation, so it answers at once. It uses the build that simulations will download. */
export async function helperConnection(): Promise<Connection> {
  const current = helper;
  const connection = await current?.catch(() => undefined);
  if (connection && !connection.closed) return connection;
  if (helper === current || !helper) {
    const single = (): Promise<Connection> => Connection.open('single');
    helper = canShareMemory() && cores() > 1 ? Connection.open('threads').catch(single) : single();
  }
  return helper;
}

/** Reads and checks a case without running it. */
export async function resolveCase(source: Source, options: ResolveOptions = {}): Promise<ResolvedCase> {
  const { set, surfaces, anySize } = options;
  return (await helperConnection()).call('resolve', source, { set, surfaces, anySize });
}

/** The linear theory of the first drop of a case, oscillating in its `mode`. */
export async function dropMode(source: Source, { set }: CaseOptions = {}): Promise<DropMode> {
  return (await helperConnection()).call('dropMode', source, { set });
}
