/** The scales and dimensionless numbers of a case. They use the first drop's diameter and the ambient fluid. */

import type { Case, Row, Triple } from '../sharpfront.ts';

export function length(vector: Triple): number {
  return Math.hypot(...vector);
}

export function diameter({ drops, domain }: Case): number {
  return drops[0]?.diameter ?? Math.min(...domain.size);
}

export function finestSpacing({ domain, numerics }: Case): number {
  return domain.size[0] / domain.cells[0] / 2 ** (numerics.levels - 1);
}

export function hasGravity(source: Case): boolean {
  return length(source.domain.gravity) > 0;
}

export function startsDeformed({ drops }: Case): boolean {
  return drops.some((drop) => drop.amplitude !== 0 || Boolean(drop.mesh));
}

export interface Numbers {
  laplace: number;
  ohnesorge: number;
  bond: number;
  morton: number;
}

export function numbers(source: Case): Numbers {
  const { surface_tension: sigma, ambient } = source.fluids;
  const d = diameter(source);
  const laplace = (sigma * ambient.density * d) / ambient.viscosity ** 2;
  const bond = (ambient.density * length(source.domain.gravity) * d * d) / sigma;
  return { laplace, ohnesorge: 1 / Math.sqrt(laplace), bond, morton: bond / laplace ** 2 };
}

export function dropVelocity(row: Row): Triple {
  return [row.velocity_x, row.velocity_y, row.velocity_z];
}

export function centroid(row: Row): Triple {
  return [row.centroid_x, row.centroid_y, row.centroid_z];
}

/** Re = ρ u d / μ, with the speed of the drop through the ambient fluid. */
export function reynolds(source: Case, row: Row): number {
  const slip = dropVelocity(row).map((u, axis) => u - source.domain.velocity[axis]) as Triple;
  const { density, viscosity } = source.fluids.ambient;
  return (density * length(slip) * diameter(source)) / viscosity;
}

/** Young–Laplace, 4σ/d, for each size of drop. The measured jump is a mean over all drops. */
export function laplacePressures({ drops, fluids }: Case): number[] {
  return [...new Set(drops.map((drop) => (4 * fluids.surface_tension) / drop.diameter))].sort((a, b) => a - b);
}

/** The front's area over that of spheres of the drops' diameters. */
export function areaRatio({ drops }: Case, row: Row): number {
  return row.area / drops.reduce((total, drop) => total + Math.PI * drop.diameter ** 2, 0);
}

/** The period of the first drop's mode without viscosity (Lamb). */
export function lambPeriod(source: Case): number {
  const { surface_tension: sigma, ambient, drop } = source.fluids;
  const n = Math.max(2, source.drops[0]?.mode ?? 2);
  const inertia = ((n + 1) * drop.density + n * ambient.density) * (diameter(source) / 2) ** 3;
  return 2 * Math.PI * Math.sqrt(inertia / (n * (n + 1) * (n - 1) * (n + 2) * sigma));
}

export interface TimeScale {
  unit: number;
  symbol: string;
  meaning: string;
}

/** The first natural time that the case has. */
export function timeScale(source: Case): TimeScale {
  const { domain, fluids } = source;
  const d = diameter(source);
  const viscous = (fluids.ambient.density * d * d) / fluids.ambient.viscosity;
  // A sphere that is watched for a few periods, far less than a viscous time, is there to be poked.
  const period = lambPeriod(source);
  const rings = startsDeformed(source) || (source.end_time >= period && source.end_time < 0.02 * viscous);
  const scales: TimeScale[] = [
    { unit: Math.sqrt(d / length(domain.gravity)), symbol: 't √(g/d)', meaning: 'gravitational times' },
    { unit: d / length(domain.velocity), symbol: 't U/d', meaning: 'diameters travelled' },
    { unit: rings ? period : NaN, symbol: 't/T', meaning: 'Lamb periods' },
    { unit: viscous, symbol: 't/τ_{μ}', meaning: 'viscous times' },
  ];
  const natural = scales.find(({ unit }) => Number.isFinite(unit) && unit > 0);
  return natural ?? { unit: 1, symbol: 't', meaning: 'time units' };
}

export interface Experiment {
  bond: number;
  morton: number;
  reynolds: number;
}

/** The bubbles measured by Bhaga & Weber (1981), as Gorges et al. tabulate them. */
export const EXPERIMENTS: Experiment[] = [
  { bond: 8.67, morton: 711, reynolds: 0.078 },
  { bond: 243, morton: 266, reynolds: 7.77 },
  { bond: 339, morton: 43.1, reynolds: 18.3 },
  { bond: 32.2, morton: 8.2e-4, reynolds: 55.3 },
];

/** The experiment with this case's Bond and Morton numbers, if there is one. */
export function experimentOf(source: Case): Experiment | undefined {
  const { bond, morton } = numbers(source);
  const near = (a: number, b: number): boolean => Math.abs(a / b - 1) < 0.005;
  return EXPERIMENTS.find((experiment) => near(bond, experiment.bond) && near(morton, experiment.morton));
}
