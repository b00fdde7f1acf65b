/**
 * The document's one WebGL context. Every 3D view renders in it and copies the picture to a canvas of its own,
 * since browsers blank the oldest contexts once a page has about sixteen.
 */

import { WebGLRenderer, type Camera, type Scene } from 'three';

class SharedRenderer {
  readonly #renderer: WebGLRenderer;

  constructor(canvas: HTMLCanvasElement, context: WebGL2RenderingContext) {
    this.#renderer = new WebGLRenderer({ canvas, context });
    this.#renderer.localClippingEnabled = true;
    this.#renderer.setClearAlpha(0);
    this.#renderer.setScissorTest(true);
    canvas.addEventListener('webglcontextrestored', () => {
      generation++;
      for (const listener of listeners) listener();
    });
  }

  get lost(): boolean {
    return this.#renderer.getContext().isContextLost();
  }

  render(scene: Scene, camera: Camera, target: CanvasRenderingContext2D): void {
    const renderer = this.#renderer;
    const { width, height } = target.canvas;
    const buffer = renderer.domElement;
    // The buffer only grows: views of different sizes would otherwise reallocate it for every picture.
    if (buffer.width < width || buffer.height < height) {
      renderer.setSize(Math.max(buffer.width, width), Math.max(buffer.height, height), false);
    }
    renderer.setViewport(0, 0, width, height);
    renderer.setScissor(0, 0, width, height);
    renderer.render(scene, camera);
    target.save();
    target.resetTransform();
    target.drawImage(buffer, 0, buffer.height - height, width, height, 0, 0, width, height);
    target.restore();
  }
}

const listeners = new Set<() => void>();
let shared: SharedRenderer | null | undefined;
let generation = 0;

/** Null where the browser has no WebGL 2. */
export function sharedRenderer(): SharedRenderer | null {
  if (shared === undefined) {
    const canvas = document.createElement('canvas');
    const context = canvas.getContext('webgl2', { alpha: true, antialias: true });
    shared = context && new SharedRenderer(canvas, context);
  }
  return shared;
}

/** Counts the times that the context has come back after a loss. */
export function contextGeneration(): number {
  return generation;
}

export function onContextRestored(listener: () => void, signal: AbortSignal): void {
  listeners.add(listener);
  signal.addEventListener('abort', () => listeners.delete(listener));
}
