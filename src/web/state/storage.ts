// Keys and values in IndexedDB, which unlike localStorage has room for a cell library.

const STORE = 'workspaces';
let database: Promise<IDBDatabase> | undefined;

/** Changes that happen together or not at all. */
export interface Batch {
  /** Every key that starts with one of these is removed, before anything is put. */
  readonly drop?: readonly string[];
  readonly put?: readonly (readonly [key: string, value: unknown])[];
}

function outcome<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function connect(): Promise<IDBDatabase> {
  const request = indexedDB.open('gatefold');
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  return outcome(request);
}

async function begin(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  try {
    database ??= connect();
    return (await database).transaction(STORE, mode).objectStore(STORE);
  } catch (error) {
    // The browser closes the connection when the site's data is cleared, so the next attempt opens a new one.
    database = undefined;
    throw error;
  }
}

function startingWith(prefix: string): IDBKeyRange {
  return IDBKeyRange.bound(prefix, `${prefix}\uffff`);
}

export async function load(key: string): Promise<unknown> {
  return outcome((await begin('readonly')).get(key));
}

/** The values whose keys start with `prefix`, by the rest of their keys. */
export async function loadAll(prefix: string): Promise<Map<string, unknown>> {
  const store = await begin('readonly');
  const range = startingWith(prefix);
  const [keys, values] = await Promise.all([outcome(store.getAllKeys(range)), outcome(store.getAll(range))]);
  return new Map(keys.map((key, i) => [String(key).slice(prefix.length), values[i]]));
}

/** A batch reads nothing, so it needs no reply, which a page that is being closed would never hear. */
export async function commit({ drop = [], put = [] }: Batch): Promise<void> {
  const store = await begin('readwrite');
  const { transaction } = store;
  try {
    for (const prefix of drop) store.delete(startingWith(prefix));
    for (const [key, value] of put) store.put(value, key);
  } catch (error) {
    transaction.abort();
    throw error;
  }
  transaction.commit();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error);
  });
}
