/** The diagnostics of a run, in bounded memory. */

import type { Row } from '../sharpfront.ts';

/** Keeps every step until it is full, then every second step, every fourth and so on. The newest is always kept. */
export class History {
  readonly #capacity: number;
  #rows: Row[] = [];
  #stride = 1;

  constructor(rows: Row[], capacity = 16384) {
    this.#capacity = capacity;
    this.add(rows);
  }

  get rows(): readonly Row[] {
    return this.#rows;
  }

  get first(): Row {
    return this.#rows[0];
  }

  get last(): Row {
    return this.#rows[this.#rows.length - 1];
  }

  /** The steps between rows. */
  get stride(): number {
    return this.#stride;
  }

  add(rows: Row[]): void {
    for (const row of rows) {
      if (this.#rows.length > 1 && this.last.step % this.#stride !== 0) this.#rows.pop();
      while (this.#rows.length >= this.#capacity) {
        this.#stride *= 2;
        this.#rows = this.#rows.filter(({ step }, index) => index === 0 || step % this.#stride === 0);
      }
      this.#rows.push(row);
    }
  }

  /** At most about `count` rows, for a plot. The choice changes seldom as rows are added, so curves keep still. */
  sample(count: number): Row[] {
    const every = 2 ** Math.max(0, Math.ceil(Math.log2(this.#rows.length / count)));
    return this.#rows.filter((row, index) => index % every === 0 || index === 1 || row === this.last);
  }
}
