/** The JavaScript API. It touches no DOM, and the solver runs in workers. */

export type * from './api/case.ts';
export type * from './api/results.ts';
export { SimulationError, type ErrorKind } from './api/error.ts';
export { dropMode, resolveCase, type Fallback } from './api/launch.ts';
export { createSimulation, type Simulation, type SimulationOptions } from './api/simulation.ts';
