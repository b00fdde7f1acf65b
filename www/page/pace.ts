/** Picks the opening case's resolution from the speed of its first steps. */

import type { Controller } from '../instrument/controller.ts';
import { coarserGrid, TRIAL } from '../model/pace.ts';

/** The case starts at 32³. It starts again on a coarser grid only if the machine cannot keep up. */
export function fitResolution(controller: Controller): void {
  const [run] = controller.session.runs;
  let decided = !run;
  controller.onChange(() => {
    if (decided) return;
    // A reader who has taken over keeps the run.
    decided = controller.loading || controller.session.runs[0] !== run || controller.session.poked;
    if (decided || !controller.session.playing || run.seconds < TRIAL.seconds || run.row.step < TRIAL.steps) return;
    decided = true;
    const { cells, size } = run.simulation.case.domain;
    const coarser = coarserGrid(cells[0], run.bestPace);
    if (!coarser) return;

    const resolution = (count: number): [string, string] => {
      const perDiameter = (count * run.simulation.case.drops[0].diameter) / size[0];
      return ['resolution', String(Number(perDiameter.toFixed(3)))];
    };
    void controller.attempt(async () => {
      await controller.set([resolution(coarser)]);
      controller.notify('run pace', {
        text: `This device takes ${Math.round(run.bestPace)} steps a second at ${cells[0]}³, so the grid is now ${coarser}³.`,
        action: { label: `Use ${cells[0]}³`, run: () => controller.set([resolution(cells[0])]) },
      });
    });
  });
}
