/** Which part of the box is on show, and where the slice cuts it. Axes are numbered 0 to 2. */

import { AXES, type Field, type Overlay, type ViewSettings } from '../settings/settings.ts';
import type { Case, Row, Triple } from '../sharpfront.ts';
import { centroid, diameter, hasGravity, length, startsDeformed } from './physics.ts';

/** A following camera shows this many diameters across. */
const FOLLOWED_DIAMETERS = 3.2;

export interface Region {
  low: Triple;
  size: Triple;
}

/** The view settings, with what they leave open chosen to suit the case. */
export interface Display {
  field: Field;
  axis: number;
  position: number;
  show: Overlay[];
}

function longest(vector: Triple): number {
  const sizes = vector.map(Math.abs);
  return sizes.indexOf(Math.max(...sizes));
}

export function upAxis(source: Case): number {
  return hasGravity(source) ? longest(source.domain.gravity) : 1;
}

/** The axis that points at the viewer, so that gravity and the stream lie in the picture. */
export function facingAxis(source: Case): number {
  const stream = length(source.domain.velocity) > 0 ? longest(source.domain.velocity) : -1;
  return [2, 1, 0].find((axis) => axis !== upAxis(source) && axis !== stream) ?? 2;
}

/** The horizontal and the vertical axis of a slice across `axis`. */
export function sliceAxes(source: Case, axis: number): [number, number] {
  const [first, second] = [0, 1, 2].filter((other) => other !== axis);
  return first === upAxis(source) ? [second, first] : [first, second];
}

export function isPeriodic({ domain }: Case, axis: number): boolean {
  return [domain.boundaries[AXES[axis]]].flat()[0] === 'periodic';
}

export function wrap(value: number, period: number): number {
  return value - period * Math.floor(value / period);
}

export function displayFor(source: Case, view: ViewSettings): Display {
  const rising = hasGravity(source) && source.drops.length > 0;
  const atRest = length(source.domain.velocity) === 0 && !startsDeformed(source) && view.tool === 'orbit';
  const usual: Overlay[] = atRest && source.drops.length === 1 ? ['plane', 'cutaway', 'arrows'] : ['plane', 'arrows'];
  return {
    field: view.field ?? (rising ? 'speed' : 'pressure'),
    axis: view.axis ? AXES.indexOf(view.axis) : facingAxis(source),
    position: view.position,
    show: view.show ?? (rising ? ['plane', 'streamlines', 'follow'] : usual),
  };
}

/**
 * The whole box, or a window about the drops. Along a periodic axis it is the image of the box
 * that holds their centroid, because the front's coordinates are never wrapped.
 */
export function regionOf(source: Case, row: Row, follow: boolean): Region {
  const region: Region = { low: [0, 0, 0], size: [...source.domain.size] };
  if (source.drops.length === 0) return region;
  const spread = Math.max(...source.drops.map(({ center }) => distance(center, source.drops[0].center)));
  centroid(row).forEach((middle, axis) => {
    const box = source.domain.size[axis];
    const size = follow ? Math.min(box, FOLLOWED_DIAMETERS * diameter(source) + spread) : box;
    region.size[axis] = size;
    if (!isPeriodic(source, axis)) region.low[axis] = Math.min(Math.max(middle - size / 2, 0), box - size);
    else region.low[axis] = follow ? middle - size / 2 : middle - wrap(middle, box);
  });
  return region;
}

function distance(a: Triple, b: Triple): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** The same point within the box. */
export function insideBox(source: Case, point: Triple): Triple {
  return point.map((value, axis) => {
    const size = source.domain.size[axis];
    return isPeriodic(source, axis) ? wrap(value, size) : Math.min(Math.max(value, 0), size);
  }) as Triple;
}

/** The shifts by which the front must be drawn to fill a region whose sides it may cross. */
export function periodicShifts(source: Case, region: Region, positions: Float64Array): Triple[] {
  let shifts: Triple[] = [[0, 0, 0]];
  for (const axis of [0, 1, 2].filter((each) => isPeriodic(source, each))) {
    let [least, most] = [Infinity, -Infinity];
    for (let index = axis; index < positions.length; index += 3) {
      least = Math.min(least, positions[index]);
      most = Math.max(most, positions[index]);
    }
    const period = source.domain.size[axis];
    const [low, high] = [region.low[axis], region.low[axis] + region.size[axis]];
    const offsets = [-period, 0, period].filter((offset) => least + offset < high && most + offset > low);
    shifts = shifts.flatMap((shift) => offsets.map((offset) => shift.with(axis, offset) as Triple));
  }
  return shifts;
}
