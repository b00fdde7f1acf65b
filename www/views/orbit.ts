/** A camera that circles the origin, and the pointers and keys that move it. */

import { AmbientLight, DirectionalLight, MathUtils, PerspectiveCamera, Vector3 } from 'three';
import { CAMERA_LIMITS, HOME_CAMERA, type Camera } from '../settings/settings.ts';
import { clamp } from './dom.ts';

const DISTANCE = 5;
const DEGREES_PER_PIXEL = 0.45;
/** A press that moves less than this many pixels is a tap. */
const TAP_TRAVEL = 5;

export function unit(axis: number): Vector3 {
  return new Vector3().setComponent(axis, 1);
}

/** It carries the lights, so that the side in view is the lit one. */
export class OrbitCamera extends PerspectiveCamera {
  constructor() {
    super(20, 1, 1, 2 * DISTANCE);
    const key = new DirectionalLight(0xffffff, 2.1);
    key.position.set(-3, 4, -0.5);
    key.target.position.set(0, 0, -DISTANCE);
    this.add(key, key.target, new AmbientLight(0xffffff, 1.35));
  }

  /** A ball of radius `fit` fills the shorter side at zoom 1. With no turn, `right` points right. */
  place({ azimuth, elevation, zoom }: Camera, right: Vector3, up: Vector3, aspect: number, fit: number): void {
    const [turn, tilt] = [azimuth, elevation].map(MathUtils.degToRad);
    this.position
      .crossVectors(right, up)
      .multiplyScalar(Math.cos(tilt) * Math.cos(turn))
      .addScaledVector(right, Math.cos(tilt) * Math.sin(turn))
      .addScaledVector(up, Math.sin(tilt))
      .multiplyScalar(DISTANCE);
    this.up.copy(up);
    this.lookAt(0, 0, 0);
    this.aspect = aspect;
    this.fov = 2 * MathUtils.radToDeg(Math.atan(fit / (DISTANCE * zoom * Math.min(aspect, 1))));
    this.updateProjectionMatrix();
    this.updateMatrixWorld();
  }
}

export interface OrbitTarget {
  camera(): Camera;
  move(camera: Camera): void;
  /** At a pixel of the canvas. */
  tap?(x: number, y: number): void;
}

export const ORBIT_HELP = 'Arrow keys turn it, plus and minus zoom, and Home goes back.';

/** Where there may be something to scroll, the wheel zooms only with Ctrl or once the canvas has the focus. */
function takesWheel(canvas: HTMLCanvasElement, event: WheelEvent): boolean {
  const page = canvas.closest('.instrument:not(.embedded)');
  return event.ctrlKey || canvas.matches(':focus') || (page !== null && page.scrollHeight <= page.clientHeight);
}

export function listenForOrbit(canvas: HTMLCanvasElement, target: OrbitTarget): void {
  const pointers = new Map<number, PointerEvent>();
  let travel = 0;

  function move(right: number, down: number, factor = 1): void {
    const { azimuth, elevation, zoom } = target.camera();
    target.move({
      azimuth: (azimuth - right * DEGREES_PER_PIXEL) % 360,
      elevation: clamp(elevation + down * DEGREES_PER_PIXEL, ...CAMERA_LIMITS.elevation),
      zoom: clamp(zoom * factor, ...CAMERA_LIMITS.zoom),
    });
  }

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    travel = pointers.size > 0 ? Infinity : 0;
    pointers.set(event.pointerId, event);
  });
  canvas.addEventListener('pointermove', (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    pointers.set(event.pointerId, event);
    const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
    travel += Math.hypot(right, down);
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (!other) return move(right, down);
    const gap = ({ clientX, clientY }: PointerEvent): number =>
      Math.hypot(clientX - other.clientX, clientY - other.clientY);
    if (gap(last) > 0) move(0, 0, gap(event) / gap(last));
  });
  canvas.addEventListener('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && travel < TAP_TRAVEL) target.tap?.(event.offsetX, event.offsetY);
  });
  canvas.addEventListener('lostpointercapture', (event) => pointers.delete(event.pointerId));
  canvas.addEventListener(
    'wheel',
    (event) => {
      if (!takesWheel(canvas, event)) return;
      event.preventDefault();
      move(0, 0, Math.exp(-clamp(event.deltaY, -40, 40) / 300));
    },
    { passive: false },
  );

  const keys: Record<string, () => void> = {
    ArrowLeft: () => move(-20, 0),
    ArrowRight: () => move(20, 0),
    ArrowUp: () => move(0, -20),
    ArrowDown: () => move(0, 20),
    '+': () => move(0, 0, 1.2),
    '=': () => move(0, 0, 1.2),
    '-': () => move(0, 0, 1 / 1.2),
    Home: () => target.move(HOME_CAMERA),
    Enter: () => target.tap?.(canvas.clientWidth / 2, canvas.clientHeight / 2),
  };
  canvas.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !(event.key in keys)) return;
    event.preventDefault();
    keys[event.key]();
  });
}
