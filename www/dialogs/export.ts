/** The list of what can be taken away. */

import { recordClip } from '../export/clip.ts';
import { checkpointFile, download, seriesFile, solverFiles } from '../export/files.ts';
import { pictureFile } from '../export/picture.ts';
import type { Instrument } from '../instrument/instrument.ts';
import { diameter, finestSpacing } from '../model/physics.ts';
import type { Case } from '../sharpfront.ts';
import { element } from '../views/dom.ts';
import { icon } from '../views/icons.ts';
import { copyBox, openDialog } from './dialog.ts';

/** Runs the downloaded case file at twice the resolution. */
function nativeCommand(source: Case): string {
  const finer =
    source.drops.length > 0
      ? `resolution=${Number(((2 * diameter(source)) / finestSpacing(source)).toPrecision(6))}`
      : `"domain.cells=[${source.domain.cells.map((count) => 2 * count).join()}]"`;
  return `sharpfront run case.toml --set ${finer} --series series.csv --vtk fields`;
}

export function openExport(instrument: Instrument): void {
  const { session } = instrument.controller;
  if (!session.case) return;
  const outcome = element('p', { class: 'verdict', role: 'status' });
  const { stride } = session.runs[0].history;

  function item(title: string, about: string, make: () => Promise<File> | File): HTMLElement {
    const words = element('span', {}, element('strong', {}, title), element('span', { class: 'meaning' }, about));
    const node = element('button', { type: 'button', class: 'export-item' }, icon('download'), words);
    node.addEventListener('click', async () => {
      if (list.ariaBusy === 'true') return;
      list.ariaBusy = 'true';
      Object.assign(outcome, { className: 'verdict', textContent: `Preparing the ${title.toLowerCase()}…` });
      try {
        const file = await make();
        download(file);
        outcome.textContent = `Saved ${file.name}.`;
      } catch (error) {
        Object.assign(outcome, { className: 'verdict field-error', textContent: (error as Error).message });
      }
      list.ariaBusy = 'false';
    });
    return node;
  }

  const list: HTMLElement = element(
    'div',
    { class: 'export-list' },
    item('Series', stride > 1 ? `CSV, one step in ${stride}` : 'CSV, one row a step', () =>
      session.between(async () => seriesFile(session)),
    ),
    item('Picture', 'PNG of the views', () => pictureFile(instrument)),
    item('Video clip', 'Of the recent frames', () => recordClip(instrument)),
    item('Front', 'STL of the present surface', () => solverFiles(session, 'stl')),
    item('Fields for ParaView', 'VTK front and fields, zipped', () => solverFiles(session, 'vtk')),
    item('Checkpoint', 'To resume here or with --resume', () => checkpointFile(session)),
    item('Case file', 'TOML, for the command below', () => new File([session.runs[0].simulation.toml], 'case.toml')),
  );
  const command = copyBox('Run it natively at twice the resolution', nativeCommand(session.case), 2);
  openDialog(instrument, 'export', 'Export', list, command, outcome);
}
