/** The parameters that have a slider: what each means, where its slider stops, and how to read it from a case. */

import { FLUID_PAIRS } from '../model/fluids.ts';
import { diameter, finestSpacing, numbers } from '../model/physics.ts';
import type { CaseSettings, ControlName, FluidsName, PresetName } from '../settings/settings.ts';
import type { Case } from '../sharpfront.ts';

export interface Parameter {
  name: ControlName;
  title: string;
  symbol: string;
  meaning: string;
  /** The field takes other values too. */
  stops: number[];
  of(source: Case): number;
}

/** The given leading digits in every decade from `low` to `high`. */
function decades(low: number, high: number, digits = [1, 2, 5]): number[] {
  const powers = Array.from({ length: 17 }, (_, index) => index - 8);
  const values = powers.flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)));
  return values.filter((value) => value >= low && value <= high);
}

const LAPLACE: Parameter[] = [
  {
    name: 'laplace',
    title: 'Laplace number',
    symbol: 'La',
    meaning: 'Surface tension and inertia over viscosity, σρd/μ²',
    stops: decades(1, 120000, [1.2, 2.4, 4.8]),
    of: (source) => numbers(source).laplace,
  },
  {
    name: 'density_ratio',
    title: 'Density ratio',
    symbol: 'ρ/ρ_{d}',
    meaning: 'Ambient fluid over drop: 1000 is a bubble',
    stops: decades(0.001, 1000, [1, 3]),
    of: ({ fluids }) => fluids.ambient.density / fluids.drop.density,
  },
  {
    name: 'viscosity_ratio',
    title: 'Viscosity ratio',
    symbol: 'μ/μ_{d}',
    meaning: 'Ambient fluid over drop',
    stops: decades(0.01, 100, [1, 3]),
    of: ({ fluids }) => fluids.ambient.viscosity / fluids.drop.viscosity,
  },
];

const SHAPE: Parameter[] = [
  {
    name: 'mode',
    title: 'Mode',
    symbol: 'n',
    meaning: 'Degree of the first shape’s Legendre polynomial',
    stops: [2, 3, 4, 5, 6],
    of: ({ drops }) => drops[0].mode,
  },
  {
    name: 'amplitude',
    title: 'Amplitude',
    symbol: 'a/R',
    meaning: 'First deformation over the radius',
    stops: [0, 0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4],
    of: ({ drops }) => drops[0].amplitude,
  },
];

const DROP_VISCOSITY: Parameter = {
  name: 'drop_viscosity',
  title: 'Drop viscosity',
  symbol: 'μ_{d}',
  meaning: 'Damps the ringing',
  stops: decades(0.02, 10),
  of: ({ fluids }) => fluids.drop.viscosity,
};

const BUBBLE: Parameter[] = [
  {
    name: 'bond',
    title: 'Bond number',
    symbol: 'Bo',
    meaning: 'Buoyancy over surface tension, ρgd²/σ',
    stops: decades(1, 400, [1, 1.5, 2, 3, 4, 6]),
    of: (source) => numbers(source).bond,
  },
  {
    name: 'morton',
    title: 'Morton number',
    symbol: 'Mo',
    meaning: 'The liquid’s own thickness, gμ⁴/(ρσ³)',
    stops: decades(1e-4, 1000, [1, 3]),
    of: (source) => numbers(source).morton,
  },
];

const RESOLUTION: Parameter = {
  name: 'resolution',
  title: 'Resolution',
  symbol: 'd/Δx',
  meaning: 'Cells across the drop',
  stops: [6.4, 8, 9.6, 12.8, 16, 19.2, 25.6, 32],
  of: (source) => diameter(source) / finestSpacing(source),
};

const BY_PRESET: Record<PresetName, Parameter[]> = {
  stationary: LAPLACE,
  translating: LAPLACE,
  oscillating: [...SHAPE, DROP_VISCOSITY],
  rising: BUBBLE,
};

function realParameters(fluids: FluidsName): Parameter[] {
  const { diameters, rises } = FLUID_PAIRS[fluids];
  const size: Parameter = {
    name: 'diameter_mm',
    title: 'Diameter in mm',
    symbol: 'd',
    meaning: 'Of a sphere of the same volume',
    stops: decades(diameters[1], diameters[2], [1, 1.5, 2, 3, 5]),
    of: (source) => 1000 * diameter(source),
  };
  return rises ? [size] : [size, ...SHAPE];
}

/** The parameters that suit a case. A case file has its own numbers, and only the resolution can be laid over them. */
export function parametersFor({ preset = 'stationary', fluids, text }: CaseSettings, source: Case): Parameter[] {
  if (source.drops.length === 0) return [];
  if (text !== undefined) return [RESOLUTION];
  const own = fluids === undefined ? BY_PRESET[preset] : realParameters(fluids);
  return [...own, RESOLUTION];
}
