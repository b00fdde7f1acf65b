/** Which grid a machine can run at a lively pace. */

const WANTED_PACE = 30;
/** A machine this near to the wanted pace is spared the restart. */
const TOLERATED_PACE = 24;
const GRIDS = [28, 24, 20, 16];

/** The least that is measured. The first steps are slow, because the browser is still compiling the solver. */
export const TRIAL = { seconds: 1.5, steps: 4 };

/** The cells a side that give the wanted steps a second, if `pace` with `cells` a side falls short. */
export function coarserGrid(cells: number, pace: number): number | undefined {
  if (pace >= TOLERATED_PACE) return undefined;
  return GRIDS.find((count) => pace * (cells / count) ** 3 >= WANTED_PACE) ?? GRIDS[GRIDS.length - 1];
}
