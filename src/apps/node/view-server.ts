import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, resolve } from 'node:path';
import { json } from 'node:stream/consumers';
import { UnmetError } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';
import { readBytes } from './read-files.js';
import { isOtherUsers, saveBack, saveRequestShape } from './save-back.js';
import { attempt, type ViewedFile, type ViewSource } from './view-source.js';
import { webAsset, webPage } from './web-assets.js';

export interface ViewServer {
  url: string;
  /** Another than the one asked for if that was busy. */
  port: number;
  close: () => Promise<void>;
}

/** `fileId` tells a page whether a server that has started again shows the same file. */
export type ServedSource = ViewSource & { fileId: string };

type Route = (response: ServerResponse, request: IncomingMessage) => void | Promise<void>;

const LOOPBACK = '127.0.0.1';
/** Polled, because editors save by renaming and network drives send no events. */
const POLL_MS = 250;
const SAVE_PATH = '/save';
/** Two texts, with room for the escapes of JSON. */
const MOST_SAVE_BYTES = 8 * LIMITS.textBytes;
const HEADERS = {
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Resource-Policy': 'same-origin',
  // With these two a browser lets workers share memory.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'X-Frame-Options': 'DENY',
};

/** Serves the page on loopback. No part of a request ever becomes a path: there is only a fixed table of routes. */
export async function serveView(file: ViewedFile, port: number): Promise<ViewServer> {
  const routes = routesFor(file);
  const server = createServer((request, response) => answer(request, response, routes));
  await listen(server, port);
  const { address, port: bound } = server.address() as AddressInfo;
  const close = async (): Promise<void> => {
    server.close();
    server.closeAllConnections();
    await once(server, 'close');
  };
  return { url: `http://${address}:${bound}/`, port: bound, close };
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' || port === 0)
      throw new UnmetError(`cannot listen on port ${port} (${code}): choose another with --port`);
    await listen(server, 0);
  }
}

function routesFor(file: ViewedFile): Map<string, Route> {
  const script = (name: string): [string, Route] => {
    const text = webAsset(name);
    return [`/${name}`, (response) => send(response, 200, 'text/javascript; charset=utf-8', text)];
  };
  const routes = new Map<string, Route>([
    ['/', (response) => send(response, 200, 'text/html; charset=utf-8', pageOf(file))],
    ['/events', (response) => followFile(file, response)],
    script('served.js'),
    ...(file.kind === 'design' ? [script('build-worker.js')] : []),
  ]);
  for (const [route, path] of file.fetched)
    routes.set(`/${route}`, (response) => send(response, 200, 'application/octet-stream', readBytes(path)));
  if (file.kind === 'design') routes.set(SAVE_PATH, (response, request) => save(file, request, response));
  return routes;
}

function idOf({ kind, path }: ViewedFile): string {
  return createHash('sha256')
    .update(`${kind} ${resolve(path)}`)
    .digest('hex');
}

async function save(file: ViewedFile, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { headers, socket } = request;
  const refuse = (status: number, reason: string): void => send(response, status, 'text/plain; charset=utf-8', reason);
  // A browser names the page that a PUT comes from, and no script can change that.
  if (headers.origin !== `http://${headers.host}` || isOtherUsers(socket.remotePort ?? 0, socket.localPort ?? 0))
    return refuse(403, 'only the page of the user who started ipd view may save');
  if (!(Number(headers['content-length']) <= MOST_SAVE_BYTES)) return refuse(413, 'the text is too long');
  const { data } = saveRequestShape.safeParse(await json(request).catch(() => undefined));
  if (!data) return refuse(400, 'the request was not understood');
  if (data.fileId !== idOf(file)) return refuse(409, 'ipd view now shows another file');
  const reason = attempt(() => saveBack(file.path, data));
  if (reason) refuse(409, reason);
  else send(response, 200, 'text/plain', 'Saved.\n');
}

/** A drafted die is in the page itself, so that it shows while the script loads. */
function pageOf({ path, draftSvg, read }: ViewedFile): string {
  const source = draftSvg === undefined ? undefined : read().source;
  const svg = source?.kind === 'design' && source.draft && draftSvg?.replace(/^<\?xml.*\n/, '');
  return webPage(basename(path), "script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'", [
    ...(svg ? [`<div class="first-picture">${svg}</div>`] : []),
    '<script src="served.js" defer></script>',
  ]);
}

async function answer(request: IncomingMessage, response: ServerResponse, routes: Map<string, Route>): Promise<void> {
  const { headers, method, url = '', socket } = request;
  // A page elsewhere can point its own name at loopback, but it cannot choose the Host header.
  const port = socket.localPort === 80 ? '' : `:${socket.localPort}`;
  const ownHost = [LOOPBACK + port, `localhost${port}`].includes(headers.host?.toLowerCase() ?? '');
  const [path] = url.split('?');
  const [route, allowed] = [routes.get(path), path === SAVE_PATH ? 'PUT' : 'GET'];
  try {
    if (!ownHost) send(response, 403, 'text/plain', 'This server answers only to its own address.\n');
    else if (method !== allowed) send(response, 405, 'text/plain', `Only ${allowed} is served here.\n`);
    else if (!route) send(response, 404, 'text/plain', 'Not found.\n');
    else await route(response, request);
  } catch (error) {
    send(response, 500, 'text/plain; charset=utf-8', (error as Error).message);
  }
}

function send(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body);
}

/** Sends the source as a server-sent event, now and whenever a file of it has changed and then stayed the same for one poll. */
function followFile(file: ViewedFile, response: ServerResponse): void {
  let paths = [file.path];
  let seen = stampOf(paths);
  /** Taken before a reading, so that no change during one is missed. A reading that finds other paths is thus repeated. */
  let stampRead = '';
  let versionSent = '';
  const tell = (): void => {
    stampRead = seen;
    const gdsStamp = stampOf([...file.fetched.values()]);
    const reading = file.read();
    paths = reading.paths;
    const data = JSON.stringify({ ...reading.source, fileId: idOf(file) } satisfies ServedSource);
    if (!response.headersSent) response.writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' });
    if (data + gdsStamp !== versionSent) response.write(`data: ${data}\n\n`);
    versionSent = data + gdsStamp;
  };
  tell();
  const timer = setInterval(() => {
    const before = seen;
    seen = stampOf(paths);
    if (seen !== stampRead && seen === before) tell();
  }, POLL_MS);
  response.on('close', () => clearInterval(timer));
}

function stampOf(paths: string[]): string {
  const stamps = paths.map((path) => {
    try {
      const { ino, mtimeMs, ctimeMs, size } = statSync(path);
      return [path, ino, mtimeMs, ctimeMs, size];
    } catch {
      return [path];
    }
  });
  return JSON.stringify(stamps);
}
