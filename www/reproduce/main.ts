/** The Reproduce page: the studies of `sharpfront reproduce`, run in this tab. */

import { describe } from '../api/error.ts';
import { listStudies } from '../api/studies.ts';
import { addThemeSwitch } from '../page/theme.ts';
import { button, element, Segments } from '../views/dom.ts';
import { Card } from './card.ts';
import { roughly } from './duration.ts';
import { Runner } from './runner.ts';

const NOTES = {
  coarse: 'Coarse grids, with the longest runs cut short. A claim that needs a fine grid may differ here.',
  full: 'The paper’s grids and times. The command line is quicker at these, and resumes after an interruption.',
};

async function start(place: HTMLElement): Promise<void> {
  const runner = new Runner();
  const prepare = async (full: boolean) => {
    const studies = await listStudies(full);
    return { studies, cards: studies.map((study) => new Card(study, full, runner)) };
  };
  const sets = { coarse: await prepare(false), full: await prepare(true) };
  let shown = sets.coarse;

  const [list, note, total] = [element('div'), element('p', { class: 'note' }), element('span', { class: 'total' })];
  const all = button('Run all', () => (runner.queue.length > 0 ? runner.cancel(runner.queue) : runner.start(shown.studies)));
  const update = (): void => {
    const [busy, threads] = [runner.queue.length > 0, runner.threads];
    const seconds = runner.secondsLeft(busy ? runner.queue : shown.studies);
    all.textContent = busy ? 'Cancel all' : 'Run all';
    all.disabled = !busy && !shown.studies.some((study) => runner.nextRun(study));
    const estimate = `${roughly(seconds)}${busy ? ' left' : ''} on ${threads} thread${threads === 1 ? '' : 's'}`;
    total.textContent = all.disabled ? '' : Number.isFinite(seconds) ? estimate : 'measuring this device…';
    for (const card of shown.cards) card.update();
  };
  const choose = (detail: keyof typeof sets): void => {
    shown = sets[detail];
    grids.press([detail]);
    note.textContent = NOTES[detail];
    list.replaceChildren(...shown.cards.map(({ node }) => node));
    update();
  };
  const choices = [{ value: 'coarse', label: 'Coarse grids' }, { value: 'full', label: 'The paper’s grids' }] as const;
  const grids = new Segments('Grids', [...choices], choose);

  place.append(element('div', { class: 'toolbar' }, grids.node, total, all), note, list);
  choose('coarse');
  runner.addEventListener('change', update);
  addEventListener('beforeunload', (event) => runner.queue.length > 0 && event.preventDefault());
  await runner.measure(sets.coarse.studies[0].runs[1]);
}

addThemeSwitch();
const place = document.getElementById('studies') as HTMLElement;
start(place).catch((error) => place.prepend(element('p', { class: 'card failed', role: 'alert' }, describe(error))));
