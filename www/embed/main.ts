/** The view for an iframe. It takes its settings from its URL, and exchanges messages with the page that holds it. */

import { command } from '../instrument/commands.ts';
import { Instrument } from '../instrument/instrument.ts';
import { linkIn, readLink } from '../settings/link.ts';
import { defaultSettings } from '../settings/settings.ts';

// Commands that come while the link is being read wait for it.
addEventListener('message', ({ source, data }) => {
  if (source !== parent || parent === window || typeof data?.sharpfront !== 'string') return;
  // A refusal reaches the host as an `error` message.
  built.then((instrument) => command(instrument, data.sharpfront, data.parameters)).catch(() => undefined);
});

async function build(): Promise<Instrument> {
  let refusal: unknown;
  const settings = await readLink(linkIn(location)).catch((error) => ((refusal = error), defaultSettings()));
  const host = document.getElementById('instrument') as HTMLElement;
  const instrument = new Instrument(host, settings, { embedded: true, site: new URL('.', location.href) });
  if (settings.host.theme) document.documentElement.dataset.theme = settings.host.theme;
  // Any page may hold the frame, and the messages hold only results of the case that it asked for.
  instrument.controller.onEvent((name, detail) => parent.postMessage({ sharpfront: name, detail }, '*'));
  if (refusal) instrument.refuse(refusal);
  return instrument;
}

const built = build();
