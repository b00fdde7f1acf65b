/** What a host can ask of an instrument, by the element's methods or by a message to the frame. */

import { entriesOf } from '../settings/settings.ts';
import { quote } from '../settings/values.ts';
import type { Instrument } from './instrument.ts';

/** A refusal is shown in the instrument, sent as an `error` event, and thrown. */
export async function command(instrument: Instrument, name: string, parameters?: unknown): Promise<void> {
  const { controller } = instrument;
  try {
    if (name === 'set') return await controller.set(entriesOf(parameters));
    if (name === 'reset') return await controller.reset();
    if (name === 'play') return controller.play();
    if (name === 'pause') {
      controller.pause();
      // Once the batch under way has ended, no further diagnostics follow.
      return await controller.session.between(async () => undefined);
    }
    if (name !== 'step') throw new Error(`There is no command ${quote(name)}. Use set, play, pause, step or reset.`);
    controller.pause();
    await instrument.start();
    await controller.settled;
    await controller.step();
  } catch (error) {
    controller.report(error);
    throw error;
  }
}
