/** The latest run, kept in the browser's IndexedDB. A write is one transaction, so it is whole or absent. */

import type { Surfaces } from '../model/resolve.ts';
import type { CaseSettings, ViewSettings } from '../settings/settings.ts';
import type { Row } from '../sharpfront.ts';

export interface KeptRun {
  version: 1;
  case: CaseSettings;
  view: ViewSettings;
  surfaces: Surfaces;
  /** For each method, its checkpoint and the rows up to it. */
  starts: { source: Uint8Array; rows: Row[] }[];
  poked: boolean;
  ended: boolean;
  /** The solver's wall-clock time that went into it. */
  seconds: number;
}

const STORE = 'runs';
const KEY = 'latest';

async function transact<T>(mode: IDBTransactionMode, use: (store: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    const opening = indexedDB.open('sharpfront', 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
  return new Promise<T>((resolve, reject) => {
    const transaction = database.transaction(STORE, mode);
    const request = use(transaction.objectStore(STORE));
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => database.close());
}

export async function readKept(): Promise<KeptRun | undefined> {
  const kept = await transact<KeptRun | undefined>('readonly', (store) => store.get(KEY));
  return kept?.version === 1 ? kept : undefined;
}

export async function writeKept(run: KeptRun): Promise<void> {
  await transact('readwrite', (store) => store.put(run, KEY));
}

export async function forgetKept(): Promise<void> {
  await transact('readwrite', (store) => store.delete(KEY));
}
