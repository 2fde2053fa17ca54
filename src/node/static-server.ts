import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { GatefoldError } from '../base/errors.js';

const LOOPBACK = '127.0.0.1';

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

type Site = ReadonlyMap<string, Buffer>;

/** Everything is read at the start, so no request ever names a path on the disk. */
function readSite(folder: string): Site {
  if (!existsSync(join(folder, 'index.html'))) {
    throw new GatefoldError('the page is not built', { place: folder, hint: 'run `npm run build`' });
  }
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return new Map(files.map((name) => [`/${name.replaceAll(sep, '/')}`, readFileSync(join(folder, name))]));
}

function answer(site: Site, { method, url = '/' }: IncomingMessage, response: ServerResponse): void {
  const path = url.split('?')[0].replace(/^\/$/, '/index.html');
  const body = site.get(path);
  if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
  else if (!body) response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found\n');
  else {
    response.writeHead(200, {
      'content-type': MEDIA_TYPES[extname(path)] ?? 'application/octet-stream',
      'content-length': body.length,
      // The name of an asset holds a hash of its content.
      'cache-control': path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
      'x-content-type-options': 'nosniff',
    });
    response.end(body);
  }
}

/** Serves a folder on loopback until the process ends, and gives its address. Port 0 stands for any free one. */
export function serveFolder(folder: string, port: number): Promise<string> {
  const site = readSite(folder);
  const server = createServer((request, response) => answer(site, request, response));
  return new Promise((resolve, reject) => {
    server.once('error', ({ code, message }: NodeJS.ErrnoException) => {
      const cause = code === 'EADDRINUSE' ? `port ${port} is in use` : `cannot listen on port ${port}: ${message}`;
      reject(new GatefoldError(cause, { hint: 'choose another with --port; 0 takes any that is free' }));
    });
    server.listen(port, LOOPBACK, () => resolve(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`));
  });
}
