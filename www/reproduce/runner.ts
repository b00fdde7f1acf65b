/** Works through a queue of studies, one run at a time. A run that several studies share is done once. */

import { describe } from '../api/error.ts';
import { createSimulation, type Simulation } from '../api/simulation.ts';
import type { Run, RunRecord, Study } from '../api/studies.ts';

/** Cancel takes effect between batches. */
const BATCH_MS = 200;
/** The first batches of a simulation run before the browser has optimised the solver. */
const WARM_BATCHES = 2;

export class Runner extends EventTarget {
  /** The first is running. */
  readonly queue: Study[] = [];
  /** Why a study could not go on. A run that diverges is a result, and no failure. */
  readonly failures = new Map<Study, string>();

  readonly #records = new Map<string, RunRecord>();
  readonly #measured = { batches: 0, seconds: 0, cost: 0 };
  #simulation?: Simulation;
  /** The run that the simulation holds. After a cancel it goes on from where it was. */
  #loaded?: string;
  #work: Promise<void> = Promise.resolve();

  get threads(): number | undefined {
    return this.#simulation?.threads;
  }

  recordOf(run: Run): RunRecord {
    return this.#records.get(run.id) ?? { status: 'running', rows: [], outline: [] };
  }

  nextRun(study: Study): Run | undefined {
    return study.runs.find((run) => this.recordOf(run).status === 'running');
  }

  /** The share of a study's work that is done. */
  progress({ runs }: Study): number {
    return 1 - this.#costLeft(runs) / runs.reduce((sum, { cost }) => sum + cost, 0);
  }

  /** An estimate for this device, or NaN until its speed has been measured. */
  secondsLeft(studies: Study[]): number {
    const distinct = new Map(studies.flatMap(({ runs }) => runs).map((run) => [run.id, run]));
    return (this.#costLeft([...distinct.values()]) * this.#measured.seconds) / this.#measured.cost;
  }

  /** Times the start of a run, for the estimates. */
  measure(run: Run): Promise<void> {
    return this.#after(async () => {
      const simulation = await this.#load(run);
      for (let batch = 0; batch < WARM_BATCHES + 2; batch++) await this.#batch(simulation, run);
      this.#records.delete(run.id);
      this.#loaded = undefined;
    });
  }

  start(studies: Study[]): void {
    for (const study of studies.filter((study) => !this.queue.includes(study) && this.nextRun(study))) {
      this.failures.delete(study);
      this.queue.push(study);
    }
    this.#changed();
    void this.#after(() => this.#drain());
  }

  cancel(studies: Study[]): void {
    this.queue.splice(0, Infinity, ...this.queue.filter((study) => !studies.includes(study)));
    this.#changed();
  }

  #changed(): void {
    this.dispatchEvent(new Event('change'));
  }

  #costLeft(runs: Run[]): number {
    const left = (run: Run): number => {
      const { status, rows } = this.recordOf(run);
      return status === 'running' ? 1 - (rows.at(-1)?.time ?? 0) / run.case.end_time : 0;
    };
    return runs.reduce((sum, run) => sum + run.cost * left(run), 0);
  }

  #after(task: () => Promise<void>): Promise<void> {
    const done = this.#work.then(task).finally(() => this.#changed());
    this.#work = done.catch(() => undefined);
    return done;
  }

  async #drain(): Promise<void> {
    while (this.queue.length > 0) {
      const [study] = this.queue;
      const run = this.nextRun(study);
      try {
        if (run) await this.#batch(await this.#load(run), run);
      } catch (error) {
        this.#loaded = undefined;
        this.failures.set(study, `${run?.label}: ${describe(error)}`);
      }
      this.cancel(this.queue.filter((study) => this.failures.has(study) || !this.nextRun(study)));
    }
  }

  async #load(run: Run): Promise<Simulation> {
    if (this.#simulation && this.#loaded === run.id) return this.#simulation;
    await this.#simulation?.reset(run.case);
    this.#simulation ??= await createSimulation(run.case);
    this.#records.set(run.id, { status: 'running', rows: [await this.#simulation.step(0)], outline: [] });
    this.#loaded = run.id;
    return this.#simulation;
  }

  async #batch(simulation: Simulation, run: Run): Promise<void> {
    const record = this.recordOf(run);
    const before = this.#costLeft([run]);
    const { rows, finished, seconds, failure } = await simulation.advance({ milliseconds: BATCH_MS });
    record.rows.push(...rows);
    if (++this.#measured.batches > WARM_BATCHES) {
      this.#measured.seconds += seconds;
      this.#measured.cost += before - this.#costLeft([run]);
    }
    if (finished || failure) {
      record.outline = await simulation.outline();
      record.status = failure ? 'diverged' : 'finished';
    }
  }
}
