// Serves the built page, to this machine only.
import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { excerpt } from '../language/spelling.ts';
import { readArguments, UsageError, type Command } from './command.ts';

const HOST = '127.0.0.1';
/** A browser keeps saved work by port, so the page should come back on the same one. */
export const DEFAULT_PORT = 8722;
export const pageAddress = (port: number): string => `http://${HOST}:${port}/`;

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.bvp': 'text/plain; charset=utf-8',
  '.md': 'text/plain; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
  '.ttf': 'font/ttf',
};

/** Rejects where the path names no file under the root. */
async function sendFile(root: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { pathname } = new URL(request.url ?? '/', pageAddress(DEFAULT_PORT));
  const parts = decodeURIComponent(pathname).split(/[/\\]/);
  if (parts.some((part) => part.startsWith('.'))) throw new RangeError('The path leaves the site.');
  const path = join(root, ...parts, pathname.endsWith('/') ? 'index.html' : '');
  if ((await stat(path)).isDirectory()) {
    response.writeHead(301, { location: `./${encodeURIComponent(parts[parts.length - 1])}/` }).end();
    return;
  }
  const body = await readFile(path);
  // No Content-Security-Policy header: it would bind the workers too, which compile kernels. The page has its own.
  response.writeHead(200, {
    'content-type': MEDIA_TYPES[extname(path)] ?? 'application/octet-stream',
    'content-length': body.length,
    'cache-control': 'no-cache',
    'x-content-type-options': 'nosniff',
  });
  response.end(body);
}

/** Port 0 takes a free one. */
export function serveFolder(root: string, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    if (request.method !== 'GET' && request.method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else
      sendFile(root, request, response).catch(() =>
        response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found\n'),
      );
  });
  return new Promise((resolve, reject) => server.once('error', reject).listen(port, HOST, () => resolve(server)));
}

/** The bundler may put this module into dist/node or a folder below it. */
function findSite(): string {
  const here = dirname(fileURLToPath(import.meta.url));
  const site = [join(here, '..', 'site'), join(here, '..', '..', 'site')].find((folder) =>
    existsSync(join(folder, 'index.html')),
  );
  if (!site) throw new UsageError('The page is not built. Run "npm run build" first.');
  return site;
}

export const serveCommand: Command = async (args, streams) => {
  const given = readArguments(args, { port: { type: 'string' } }, 0).values.port;
  const port = Number(given ?? DEFAULT_PORT);
  if (given !== undefined && !(/^\d+$/.test(given) && port < 65_536))
    throw new UsageError(`--port takes a number from 0 to 65535, not "${excerpt(given)}".`);
  const site = findSite();
  const server = await serveFolder(site, port).catch(({ code }: NodeJS.ErrnoException) => {
    const fault = `Port ${port} ${code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`}.`;
    if (given !== undefined) throw new UsageError(`${fault} Choose another with --port.`);
    streams.writeError(
      `twopoint: ${fault} Taking a free one; work that the browser saved under ${port} is not shown there.\n`,
    );
    return serveFolder(site, 0);
  });
  streams.write(`Twopoint is at ${pageAddress((server.address() as AddressInfo).port)} (Ctrl+C stops it).\n`);
  return 0;
};
