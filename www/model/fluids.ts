/** Real pairs of fluids in SI units, at about 20 °C. Each borrows the box of a preset, scaled to its diameter. */

import type { FluidsName } from '../settings/settings.ts';
import { readNumber } from '../settings/values.ts';
import { resolveCase, type Case, type Fluid, type Fluids, type Triple } from '../sharpfront.ts';
import { lambPeriod, numbers } from './physics.ts';

const GRAVITY = 9.81;
const AIR: Fluid = { density: 1.204, viscosity: 1.82e-5 };
const WATER: Fluid = { density: 998.2, viscosity: 1.002e-3 };
const GLYCERINE: Fluid = { density: 1261, viscosity: 1.41 };
const OLIVE_OIL: Fluid = { density: 911, viscosity: 0.084 };

export interface FluidPair {
  title: string;
  fluids: Fluids;
  /** The others float weightless and ring. */
  rises: boolean;
  /** Millimetres: the default, and the ends of the slider. */
  diameters: Triple;
}

export const FLUID_PAIRS: Record<FluidsName, FluidPair> = {
  'water-in-air': {
    title: 'Water drop in air',
    fluids: { surface_tension: 0.0728, ambient: AIR, drop: WATER },
    rises: false,
    diameters: [0.1, 0.01, 5],
  },
  'oil-in-water': {
    title: 'Olive oil drop in water',
    fluids: { surface_tension: 0.023, ambient: WATER, drop: OLIVE_OIL },
    rises: false,
    diameters: [10, 0.5, 30],
  },
  'air-in-glycerine': {
    title: 'Air bubble in glycerine',
    fluids: { surface_tension: 0.0634, ambient: GLYCERINE, drop: AIR },
    rises: true,
    diameters: [30, 3, 50],
  },
};

function rescaled(base: Case, fluids: Fluids, diameter: number): Case {
  const factor = diameter / base.drops[0].diameter;
  const scale = (vector: Triple, by: number): Triple => vector.map((value) => value * by) as Triple;
  return {
    ...base,
    fluids,
    domain: { ...base.domain, size: scale(base.domain.size, factor), gravity: scale(base.domain.gravity, GRAVITY) },
    drops: base.drops.map((drop) => ({ ...drop, diameter, center: scale(drop.center, factor) })),
  };
}

/** Three figures, so that the case does not depend on the last bit of a browser's arithmetic. */
function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

/** `parameters` are `diameter_mm` and those of the preset that lends its box. */
export async function realCase(name: FluidsName, parameters: Record<string, string>): Promise<Case> {
  const { fluids, rises, diameters } = FLUID_PAIRS[name];
  const { diameter_mm: typed, ...set } = parameters;
  const diameter = (typed === undefined ? diameters[0] : readNumber('diameter_mm', typed, 1e-4, 1e3)) / 1000;

  if (!rises) {
    const base = await resolveCase({ preset: 'oscillating', amplitude: 0.2, ...set });
    const real = rescaled(base.case, fluids, diameter);
    return { ...real, end_time: rounded(3 * lambPeriod(real)) };
  }
  const { bond, morton } = numbers(rescaled((await resolveCase({ preset: 'rising' })).case, fluids, diameter));
  const base = await resolveCase({ preset: 'rising', bond: rounded(bond), morton: rounded(morton), ...set });
  const end_time = rounded(base.case.end_time * Math.sqrt(diameter / GRAVITY));
  return { ...rescaled(base.case, fluids, diameter), end_time };
}
