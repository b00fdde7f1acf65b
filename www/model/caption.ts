/** A case in words. */

import type { CaseSettings, PresetName } from '../settings/settings.ts';
import type { Case } from '../sharpfront.ts';
import { FLUID_PAIRS } from './fluids.ts';

export interface Caption {
  title: string;
  about: string;
}

const PRESETS: Record<PresetName, Caption> = {
  stationary: {
    title: 'Stationary drop',
    about: 'Pressure should balance surface tension, and nothing should move. Any current is the method’s error.',
  },
  translating: {
    title: 'Translating drop',
    about: 'A uniform stream carries the drop across the grid. Any flow relative to the stream is error.',
  },
  oscillating: {
    title: 'Oscillating drop',
    about: 'Surface tension pulls a deformed drop back, inertia overshoots, and viscosity damps the ringing.',
  },
  rising: {
    title: 'Rising bubble',
    about: 'A bubble rises from rest through a viscous liquid, and settles to a speed and a shape.',
  },
};

export function captionOf({ preset = 'stationary', fluids, text }: CaseSettings, source: Case): Caption {
  if (source.drops[0]?.mesh) {
    return {
      title: source.name || 'Your shape',
      about: 'Surface tension pulls it towards a sphere of the same volume.',
    };
  }
  if (text !== undefined) {
    return { title: source.name || 'Your case', about: 'From a case file. Edit it to change more.' };
  }
  const { title, about } =
    fluids === undefined
      ? PRESETS[preset]
      : { title: FLUID_PAIRS[fluids].title, about: 'Real fluids at 20 °C, in SI units: metres, seconds and pascals.' };
  return { title: source.name || title, about };
}
