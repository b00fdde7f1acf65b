/** The messages between the caller's thread and the solver's worker. */

import type { CaseOptions, ResolvedCase, Source, Triple } from './case.ts';
import type { ErrorDetails } from './error.ts';
import type {
  AdvanceRequest,
  ExportedFile,
  Frame,
  FrameRequest,
  Inspection,
  Progress,
  Row,
  Statistics,
} from './results.ts';

export type Build = 'threads' | 'single';

/** Everything that the worker can be asked. */
export interface Calls {
  load(build: Build, module: WebAssembly.Module, script: string): void;
  startPool(threads: number): void;
  resolve(source: Source, options: CaseOptions): ResolvedCase;
  reset(source: Source, options: CaseOptions): ResolvedCase;
  step(steps: number): Row;
  runUntil(time: number): Row;
  advance(request: AdvanceRequest): Omit<Progress, 'failure'> & { failure?: ErrorDetails };
  frame(request: FrameRequest): Frame;
  poke(point: Triple, velocity: Triple, radius: number): void;
  inspect(point: Triple): Inspection | undefined;
  exportFiles(format: 'stl' | 'vtk'): ExportedFile[];
  checkpoint(): Uint8Array<ArrayBuffer>;
  statistics(): Statistics;
}

export interface Request {
  id: number;
  call: keyof Calls;
  args: unknown[];
}

export type Reply = { id: number; value: unknown } | { id: number; error: ErrorDetails };

/** Sent unasked when any thread of the solver has trapped. */
export interface CrashReport {
  crash: string;
}
