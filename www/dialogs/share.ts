/** The link to what is on show, and the two snippets that embed it. */

import type { Instrument } from '../instrument/instrument.ts';
import { writeLink } from '../settings/link.ts';
import { caseEntries, hostEntries, viewEntries, type HostSettings, type Settings } from '../settings/settings.ts';
import { element, select } from '../views/dom.ts';
import { copyBox, openDialog } from './dialog.ts';

const FRAME_HEIGHTS = { minimal: 420, full: 720, none: 360 };

function escaped(text: string): string {
  return text.replace(/[&"<>\n]/g, (character) => (character === '&' ? '&amp;' : `&#${character.charCodeAt(0)};`));
}

/** A shape that came from a file is written into the case, so that the link needs nothing else. */
function shared({ controller }: Instrument, host: Partial<HostSettings> = {}): Settings {
  const { accepted, settings, session, usesSurfaces } = controller;
  const source = usesSurfaces
    ? { text: session.runs[0].simulation.toml, set: {}, methods: accepted.methods }
    : accepted;
  return { case: source, view: settings.view, host: { autoplay: true, ...host } };
}

function siteOf({ options }: Instrument): URL {
  return options.site ?? new URL('.', location.href);
}

export async function pageLink(instrument: Instrument): Promise<string> {
  return new URL(`index.html${await writeLink(shared(instrument))}`, siteOf(instrument)).href;
}

async function snippets(instrument: Instrument, ui: keyof typeof FRAME_HEIGHTS): Promise<HTMLElement[]> {
  const settings = shared(instrument, { ui: ui === 'minimal' ? undefined : ui });
  const address = (name: string): string => escaped(new URL(name, siteOf(instrument)).href);
  const frame =
    `<iframe src="${address(`embed.html${await writeLink(settings)}`)}" title="sharpfront simulation" ` +
    `width="100%" height="${FRAME_HEIGHTS[ui]}" style="border: 0" loading="lazy" allow="cross-origin-isolated"></iframe>`;
  const entries = [...caseEntries(settings.case), ...viewEntries(settings.view), ...hostEntries(settings.host)];
  const attributes = entries.map(([name, value]) => ` ${name.replaceAll('_', '-')}="${escaped(value)}"`).join('');
  const script = `<script type="module" src="${address('element.js')}"></script>`;
  return [copyBox('Iframe', frame, 3), copyBox('Element', `${script}\n<sharp-front${attributes}></sharp-front>`, 3)];
}

export async function openShare(instrument: Instrument): Promise<void> {
  const link = await pageLink(instrument);
  const embeds = element('div', { class: 'stack' }, ...(await snippets(instrument, 'minimal')));
  const level = select('Controls of the embed', { minimal: 'Minimal', full: 'Full', none: 'None' }, async (ui) =>
    embeds.replaceChildren(...(await snippets(instrument, ui as keyof typeof FRAME_HEIGHTS))),
  );
  const remarks = [
    'The link holds the case and the view, and gives everyone the same numbers.',
    instrument.controller.session.poked && 'It starts from the beginning, without your pokes.',
    /^(localhost|127\.|\[::1\])/.test(siteOf(instrument).host) &&
      'It points at this computer: publish the site to share it.',
  ];
  const remark = element('p', { class: 'meaning' }, remarks.filter(Boolean).join(' '));
  openDialog(instrument, 'share', 'Share', copyBox('Link', link, 2), remark, element('hr'), level.node, embeds);
}
