/** One study on the page: its button, its progress and what it has found. */

import { describe } from '../api/error.ts';
import { reportStudy, type RunRecord, type Study, type Verdict } from '../api/studies.ts';
import { button, element } from '../views/dom.ts';
import { roughly } from './duration.ts';
import { Findings } from './findings.ts';
import type { Runner } from './runner.ts';

/** The pause between two drawings of a study that is running. */
const REDRAW_MS = 600;
const LIVE_ROWS = 500;

function thinned(record: RunRecord): RunRecord {
  const stride = Math.ceil(record.rows.length / LIVE_ROWS);
  return { ...record, rows: record.rows.filter((_, index, rows) => index % stride === 0 || index === rows.length - 1) };
}

export class Card {
  readonly node: HTMLElement;
  readonly #study: Study;
  readonly #full: boolean;
  readonly #runner: Runner;
  readonly #button = button('Run', () => this.#toggle(), { style: 'primary' });
  readonly #progress: HTMLProgressElement;
  readonly #state = element('p', { class: 'state' });
  /** Read out by screen readers, so it changes only when a study ends. */
  readonly #result = element('p', { class: 'result', role: 'status' });
  #findings?: Findings;
  #verdicts?: Verdict[];
  #drawn = 0;
  #drawing = false;
  #asked = false;

  constructor(study: Study, full: boolean, runner: Runner) {
    [this.#study, this.#full, this.#runner] = [study, full, runner];
    this.#progress = element('progress', { 'aria-label': `Progress: ${study.title}` });
    const heading = element('h2', { id: `${study.name}-title` }, study.title);
    this.#button.setAttribute('aria-describedby', heading.id);
    const text = element('div', {}, heading, element('p', {}, study.summary), this.#state, this.#result);
    this.node = element('section', { class: 'study card', id: study.name }, element('header', {}, text, this.#button), this.#progress);
    this.update();
  }

  update(): void {
    const [study, runner] = [this.#study, this.#runner];
    const [place, next, progress] = [runner.queue.indexOf(study), runner.nextRun(study), runner.progress(study)];
    this.#asked ||= place >= 0 || !next;
    this.#button.textContent = !next ? 'Done' : place >= 0 ? 'Cancel' : this.#asked && progress > 0 ? 'Continue' : 'Run';
    this.#button.classList.toggle('primary', place < 0 && next !== undefined);
    this.#button.disabled = !next;
    this.#progress.hidden = !this.#asked || !next;
    this.#progress.value = progress;

    const seconds = runner.secondsLeft([study]);
    const count = study.runs.length;
    const doing = next && place === 0 ? `Run ${study.runs.indexOf(next) + 1} of ${count}, ${next.label}` : `${count} runs`;
    const time = next && Number.isFinite(seconds) && `${roughly(seconds)}${this.#asked ? ' left' : ''}`;
    this.#state.textContent = [place > 0 && 'Waiting', doing, time].filter(Boolean).join(' · ');
    this.#announce(runner.failures.get(study));
    if (this.#asked) void this.#draw();
  }

  #toggle(): void {
    this.#runner[this.#runner.queue.includes(this.#study) ? 'cancel' : 'start']([this.#study]);
  }

  #announce(failure?: string): void {
    const agreeing = this.#verdicts?.filter(({ outcome }) => outcome === 'agrees').length;
    const text = failure ?? (this.#verdicts ? `The runs agree with ${agreeing} of ${this.#verdicts.length} claims.` : '');
    if (this.#result.textContent !== text) this.#result.textContent = text;
    this.#result.classList.toggle('failed', failure !== undefined);
  }

  async #draw(): Promise<void> {
    const [study, runner] = [this.#study, this.#runner];
    if (this.#drawing) return;
    this.#drawing = true;
    try {
      while (this.#drawn !== runner.progress(study)) {
        this.#drawn = runner.progress(study);
        const ended = !runner.nextRun(study);
        const records = study.runs.map((run) => runner.recordOf(run));
        const report = await reportStudy(this.#full, study.name, ended ? records : records.map(thinned));
        const command = `sharpfront reproduce ${study.name}${this.#full ? ' --full' : ''} --out results`;
        this.#findings ??= new Findings(study, command, report);
        if (!this.node.contains(this.#findings.node)) this.node.append(this.#findings.node);
        await this.#findings.show(report);
        if (ended) this.#verdicts = report.verdicts;
        this.#announce(runner.failures.get(study));
        await new Promise((later) => setTimeout(later, REDRAW_MS));
      }
    } catch (error) {
      this.#announce(describe(error));
    } finally {
      this.#drawing = false;
    }
  }
}
