// Keys and values in IndexedDB, which unlike localStorage has room for a cell library.

const STORE = 'workspaces';
let database: Promise<IDBDatabase> | undefined;

function outcome<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

function connect(): Promise<IDBDatabase> {
  const request = indexedDB.open('gatefold');
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  return outcome(request);
}

async function begin(mode: IDBTransactionMode): Promise<IDBTransaction> {
  database ??= connect();
  return (await database).transaction(STORE, mode);
}

export async function load(key: string): Promise<unknown> {
  return outcome((await begin('readonly')).objectStore(STORE).get(key));
}

export async function save(key: string, value: unknown): Promise<void> {
  const transaction = await begin('readwrite');
  transaction.objectStore(STORE).put(value, key);
  // Without this the write waits for a reply, which a page that is being reloaded never hears.
  transaction.commit();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error);
  });
}
