/** One worker with the solver loaded, the threads of its pool, and the calls pending on it. */

import { describe, SimulationError } from './error.ts';
import type { Build, Calls, Reply, Request } from './protocol.ts';
import { spawn } from './workers.ts';

// Bundlers recognise this form and copy the three files as they are.
const SCRIPT = new URL('./worker.js', import.meta.url);
const BINARIES: Record<Build, URL> = {
  threads: new URL('./solver-threads.wasm', import.meta.url),
  single: new URL('./solver-single.wasm', import.meta.url),
};

const modules = new Map<Build, Promise<WebAssembly.Module>>();

async function download(url: URL): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url.href} answered ${response.status}`);
  // Streaming needs the right type, which not every static host sends.
  return response.headers.get('Content-Type') === 'application/wasm'
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** Compiles a build once for all simulations of the page. */
function compile(build: Build): Promise<WebAssembly.Module> {
  let module = modules.get(build);
  if (!module) {
    module = download(BINARIES[build]);
    modules.set(build, module);
    module.catch(() => modules.delete(build));
  }
  return module;
}

interface Pending {
  resolve(value: unknown): void;
  reject(error: SimulationError): void;
}

export class Connection {
  readonly #worker: Worker;
  readonly #threads: Connection[] = [];
  readonly #pending = new Map<number, Pending>();
  #calls = 0;
  #end?: SimulationError;

  static async open(build: Build): Promise<Connection> {
    let connection: Connection | undefined;
    try {
      connection = new Connection('sharpfront');
      await connection.call('load', build, await compile(build));
      return connection;
    } catch (cause) {
      const error = new SimulationError({
        kind: 'unavailable',
        message:
          `The solver could not be loaded: ${describe(cause)}. It needs a browser with WebAssembly SIMD, ` +
          'and its files served over HTTP, with CORS if they are on another origin.',
      });
      connection?.close(error);
      throw error;
    }
  }

  private constructor(name: string) {
    this.#worker = spawn(SCRIPT.href, name);
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#receive(data);
    this.#worker.onmessageerror = () => this.#crash('a message could not be read');
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#crash(event.message || `${SCRIPT.href} did not start`);
    };
  }

  get closed(): boolean {
    return this.#end !== undefined;
  }

  /** Calls are answered in the order in which they were made. */
  call<Name extends keyof Calls>(call: Name, ...args: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
    return new Promise((resolve, reject) => {
      if (this.#end) throw this.#end;
      const request: Request = { id: this.#calls++, call, args };
      try {
        this.#worker.postMessage(request);
      } catch (cause) {
        throw new SimulationError({ kind: 'input', message: `Only plain data can be passed: ${describe(cause)}` });
      }
      this.#pending.set(request.id, { resolve, reject });
    });
  }

  /**
   * The threads are started from here, not from the worker: while they compute it is blocked,
   * and could not pass on the news that one has crashed.
   */
  async startPool(threads: number): Promise<void> {
    const module = await compile('threads');
    const { memory, receiver } = await this.call('planPool', threads);
    this.#threads.push(...Array.from({ length: threads }, () => new Connection('sharpfront thread')));
    await Promise.all(this.#threads.map((thread) => thread.call('load', 'threads', module, memory)));
    for (const thread of this.#threads) thread.call('joinPool', receiver).catch((error) => this.close(error));
    await this.call('startPool');
  }

  /** Ends the worker, and its pool with it. Pending and later calls are rejected with `reason`. */
  close(reason = new SimulationError({ kind: 'disposed', message: 'The simulation has been disposed.' })): void {
    this.#end ??= reason;
    this.#worker.terminate();
    for (const thread of this.#threads) thread.close(reason);
    for (const pending of this.#pending.values()) pending.reject(reason);
    this.#pending.clear();
  }

  #receive(message: Reply): void {
    if ('error' in message && message.error.kind === 'crashed') return this.#crash(message.error.message);
    const pending = this.#pending.get(message.id);
    this.#pending.delete(message.id);
    if ('error' in message) pending?.reject(new SimulationError(message.error));
    else pending?.resolve(message.value);
  }

  #crash(cause: string): void {
    const message = `The solver's worker crashed (${cause}). Reset the simulation, or resume from a checkpoint.`;
    this.close(new SimulationError({ kind: 'crashed', message }));
  }
}
