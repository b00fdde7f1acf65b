/** Stands in for the script with which wasm-bindgen-rayon would start its own workers. */

import type { PoolPlan } from '../protocol.ts';

interface PoolBuilder {
  receiver(): number;
  build(): void;
}

let planned: { builder: PoolBuilder; plan: PoolPlan } | undefined;

/** Called by `initThreadPool`. It only notes what the threads will need. */
export function startWorkers(_: WebAssembly.Module, memory: WebAssembly.Memory, builder: PoolBuilder): Promise<void> {
  planned = { builder, plan: { memory, receiver: builder.receiver() } };
  return Promise.resolve();
}

export function plannedPool(): { builder: PoolBuilder; plan: PoolPlan } {
  if (!planned) throw new Error('no pool has been planned');
  return planned;
}
