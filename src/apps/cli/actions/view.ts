import { spawn } from 'node:child_process';
import { InputError } from '../../../base/errors.js';
import { withFirstDraft } from '../../node/first-draft.js';
import { serveView } from '../../node/view-server.js';
import { type Companions, viewedFile } from '../../node/view-source.js';
import { print, say } from '../output.js';

interface ViewOptions extends Companions {
  port: string;
  open: boolean;
  pdk?: string;
}

const HIGHEST_PORT = 65_535;

/** Returns once the server listens. The server then keeps the process alive until it is interrupted. */
export async function view(path: string, options: ViewOptions): Promise<void> {
  const wanted = Number(options.port);
  if (!/^\d+$/.test(options.port) || wanted > HIGHEST_PORT) {
    throw new InputError(`--port: "${options.port}" is not a number from 0 to ${HIGHEST_PORT}`);
  }
  const file = viewedFile(path, options.pdk, options);
  if (file.kind === 'design' && process.stderr.isTTY) say(`Drawing ${path}`);
  const { url, port } = await serveView(await withFirstDraft(file), wanted);
  if (wanted !== 0 && port !== wanted) say(`Port ${wanted} is busy, so ${port} is used.`);
  print(url);
  say(`Showing ${path}. Press Ctrl-C to stop.`);
  if (options.open) openInBrowser(url);
}

function openInBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [command, ...flags] = openers[process.platform] ?? ['xdg-open'];
  spawn(command, [...flags, url], { stdio: 'ignore', detached: true })
    .on('error', () => say('No browser could be started: open the address above in one.'))
    .unref();
}
