import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterEach, describe, expect, it } from 'vitest';
import { withFirstDraft } from '../../../src/apps/node/first-draft.js';
import { isOtherUsers } from '../../../src/apps/node/save-back.js';
import { serveView } from '../../../src/apps/node/view-server.js';
import { viewedFile } from '../../../src/apps/node/view-source.js';
import { scratchFile, scratchFolder } from '../../support/outside.js';
import { manyPolygons } from '../web/many-polygons.js';
import { BUILT_CLI, exampleText } from '../web/served.js';

const lowPass = exampleText('low-pass');
let servers = [];

async function serve(files, name, pdk) {
  const folder = scratchFolder();
  for (const [file, data] of Object.entries(files)) writeFileSync(join(folder, file), data);
  const server = await serveView(viewedFile(join(folder, name), pdk && join(folder, pdk)), 0);
  servers.push(server);
  return { ...server, folder };
}

/** Sends the path as it is written, where `fetch` would tidy it. */
async function ask({ port }, path, options = {}) {
  const [response] = await once(request({ host: '127.0.0.1', port, path, agent: false, ...options }).end(), 'response');
  return response;
}

const statusOf = async (...asked) => (await ask(...asked)).resume().statusCode;

async function eventsOf(server) {
  const response = await ask(server, '/events');
  const lines = createInterface({ input: response })
    .on('error', () => {})
    [Symbol.asyncIterator]();
  return async () => {
    let line = '';
    while (line === '') line = (await lines.next()).value;
    return JSON.parse(line.slice('data: '.length));
  };
}

afterEach(async () => {
  await Promise.all(servers.map((server) => server.close()));
  servers = [];
});

describe('saving back through the view server', () => {
  async function served(text = 'a: 1\n') {
    const server = await serve({ 'a.yaml': text }, 'a.yaml');
    const { fileId, text: base } = await (await eventsOf(server))();
    const put = async (changes = {}, headers = { origin: server.url.slice(0, -1) }) => {
      const body = typeof changes === 'string' ? changes : JSON.stringify({ fileId, base, text: 'a: µ\n', ...changes });
      const response = await fetch(`${server.url}save`, { method: 'PUT', headers, body });
      return `${response.status} ${await response.text()}`;
    };
    const path = join(server.folder, 'a.yaml');
    return { ...server, put, path, onDisk: () => readFileSync(path, 'utf8') };
  }

  it('writes the opened file and no other, with its line ends', async () => {
    const { put, onDisk, folder } = await served('a: 1\r\n');
    expect(await put({ file: 'b.yaml', path: 'b.yaml' })).toMatch(/^200/);
    expect([onDisk(), readdirSync(folder)]).toEqual(['a: µ\r\n', ['a.yaml']]);
  });

  it('leaves a file that has changed or gone meanwhile', async () => {
    const { put, onDisk, path, folder } = await served();
    writeFileSync(path, 'a: 2\n');
    expect([await put(), onDisk()]).toEqual(['409 a.yaml has changed on disk since the page read it', 'a: 2\n']);
    rmSync(path);
    expect([await put(), readdirSync(folder)]).toEqual([expect.stringMatching(/^409 .*a.yaml/), []]);
  });

  it.skipIf(process.getuid?.() === 0)('leaves a read-only file', async () => {
    const { put, onDisk, path } = await served();
    chmodSync(path, 0o444);
    expect([await put(), onDisk()]).toEqual([expect.stringMatching(/^409 cannot write/), 'a: 1\n']);
  });

  it("refuses another page, another file's page, and a request that is cut short", async () => {
    const server = await served();
    for (const headers of [{}, { origin: 'null' }, { origin: 'http://other.test' }])
      expect(await server.put({}, headers)).toMatch(/^403/);
    expect(await server.put({ fileId: 'other' })).toMatch(/^409 .*another file/);
    expect(await server.put('{"text": "a')).toMatch(/^400/);
    expect([await statusOf(server, '/save'), server.onDisk()]).toEqual([405, 'a: 1\n']);
    const mask = await serve({ mask: manyPolygons(3) }, 'mask');
    expect(await statusOf(mask, '/save', { method: 'PUT' })).toBe(404);
  });

  it("tells another user's socket from its own", () => {
    const table = (uid) =>
      `  sl  local_address rem_address\n 0: 0100007F:C000 0100007F:127A 01 0:0 00:0 0 ${uid} 0 9\n`;
    const uids = [process.getuid(), process.getuid() + 1];
    expect(uids.map((uid) => isOtherUsers(0xc000, 4730, table(uid)))).toEqual([false, true]);
    expect(isOtherUsers(0xc001, 4730, table(uids[1]))).toBe(false);
  });
});

describe('the view server', () => {
  it('is bound to loopback, and answers only to its own name', async () => {
    const server = await serve({ 'a.yaml': lowPass }, 'a.yaml');
    expect(server.url).toBe(`http://127.0.0.1:${server.port}/`);
    const statusFor = (host) => statusOf(server, '/', { headers: { host } });
    expect([await statusFor(`localhost:${server.port}`), await statusFor(`127.0.0.1:${server.port}`)]).toEqual([
      200, 200,
    ]);
    for (const host of [`other.test:${server.port}`, `localhost.test:${server.port}`, 'localhost', 'localhost:1']) {
      expect(await statusFor(host), host).toBe(403);
    }
  });

  it('offers its assets and no other path', async () => {
    const server = await serve({ 'a.yaml': lowPass, 'beside.txt': 'private' }, 'a.yaml');
    for (const path of ['/', '/?a=b', '/served.js']) expect(await statusOf(server, path), path).toBe(200);
    for (const path of [
      '/beside.txt',
      '/../beside.txt',
      '/%2e%2e/beside.txt',
      `/${server.folder}/beside.txt`,
      '/file',
      '/%',
      '/constructor',
    ]) {
      expect(await statusOf(server, path), path).toBe(404);
    }
    expect(await statusOf(server, '/', { method: 'PUT' })).toBe(405);
  });

  it('knows GDSII by its content, and serves its bytes', async () => {
    const bytes = manyPolygons(3);
    const server = await serve({ mask: bytes }, 'mask');
    expect(await (await eventsOf(server))()).toMatchObject({ kind: 'gds', file: 'mask' });
    expect(Buffer.concat(await (await ask(server, '/file')).toArray())).toEqual(Buffer.from(bytes));
  });

  it('follows a design that is replaced or removed, and the PDK file that it names', async () => {
    const design = lowPass.replace('pdk: ipd3', 'pdk: own.yaml');
    const server = await serve({ 'a.yaml': design, 'own.yaml': 'extends: ipd3\ngrid: 0.1um\n' }, 'a.yaml');
    const next = await eventsOf(server);
    const ownPdk = async () => new Map((await next()).pdks).get('own.yaml');
    expect((await ownPdk()).gridNm).toBe(100);
    writeFileSync(join(server.folder, 'own.yaml'), 'extends: ipd3\ngrid: 2pF\n');
    expect(await ownPdk()).toMatch(/own.yaml:2/);
    writeFileSync(join(server.folder, 'next'), 'not: [a design');
    renameSync(join(server.folder, 'next'), join(server.folder, 'a.yaml'));
    expect(await next()).toMatchObject({ kind: 'design', text: 'not: [a design' });
    rmSync(join(server.folder, 'a.yaml'));
    expect(await next()).toMatchObject({ kind: 'unreadable', reason: expect.stringContaining('a.yaml') });
  });

  it('follows each PDK in a chain: missing at first, saved by renaming, faulty, and new to the chain', async () => {
    const design = lowPass.replace('pdk: ipd3', 'pdk: own.yaml');
    const server = await serve({ 'a.yaml': design, 'own.yaml': 'extends: fab\n' }, 'a.yaml');
    const next = await eventsOf(server);
    const ownPdk = async () => new Map((await next()).pdks).get('own.yaml');
    const save = (file, text) => {
      writeFileSync(join(server.folder, 'next'), text);
      renameSync(join(server.folder, 'next'), join(server.folder, file));
      return ownPdk();
    };
    expect(await ownPdk()).toMatch(/own.yaml:1: .*no file/);
    mkdirSync(join(server.folder, 'fab'));
    expect((await save('fab/pdk.yaml', 'extends: ipd3\ngrid: 0.1um\n')).gridNm).toBe(100);
    expect(await save('fab/pdk.yaml', 'extends: ../base.yaml\n')).toMatch(/pdk.yaml:1: .*no file/);
    expect(await save('base.yaml', 'extends: ipd3\n\ngrid: 2pF\n')).toMatch(/base.yaml:3: /);
    expect((await save('base.yaml', 'extends: ipd3\ngrid: 0.05um\n')).gridNm).toBe(50);
  });

  it('follows what a netlist includes, and tells a missing file from one that cannot be read', async () => {
    const netlist = '* f\n* ipd pdk: own.yaml\n.include a.inc\n.subckt f a\nR1 a 0 {r}\n.ends\n';
    const server = await serve({ 'f.cir': netlist, 'own.yaml': 'extends: ipd3\n' }, 'f.cir');
    const next = await eventsOf(server);
    const found = async () => (await next()).included.map((entry) => entry.found?.text ?? entry.found);
    const first = await next();
    expect(first.included).toEqual([{ path: 'a.inc', from: 'f.cir' }]);
    expect(new Map(first.pdks).get('own.yaml').name).toBe('own');
    writeFileSync(join(server.folder, 'a.inc'), '.include b.inc\n');
    expect(await found()).toEqual(['.include b.inc\n', undefined]);
    mkdirSync(join(server.folder, 'b.inc'));
    expect((await found())[1]).toMatch(/b.inc.*(folder|directory)/);
  });

  it('follows the --pdk of a GDSII file', async () => {
    const server = await serve({ mask: manyPolygons(3), 'own.yaml': 'extends: ipd3\n' }, 'mask', 'own.yaml');
    const next = await eventsOf(server);
    expect((await next()).pdk.name).toBe('own');
    writeFileSync(join(server.folder, 'own.yaml'), 'extends: ipd3\nname: other\n');
    expect((await next()).pdk.name).toBe('other');
  });

  it("lets --pdk replace the design's process", async () => {
    const server = await serve({ 'a.yaml': lowPass, 'own.yaml': 'extends: ipd3\n' }, 'a.yaml', 'own.yaml');
    const { pdks, chosenPdk } = await (await eventsOf(server))();
    expect(new Map(pdks).get(chosenPdk).name).toBe('own');
  });
});

describe('a first draft', () => {
  const design = (value) =>
    `frequencies: 1GHz\nports: { P: a }\ncomponents: { "<b>R": { type: resistor, value: ${value}, nets: [a, 0] } }`;

  it('is in the page and in its first event, until the design changes', async () => {
    const path = scratchFile('a.yaml', design(50));
    const server = await serveView(await withFirstDraft(viewedFile(path), 200_000), 0);
    servers.push(server);
    const page = async () => Buffer.concat(await (await ask(server, '/')).toArray()).toString();
    const next = await eventsOf(server);
    expect(await page()).toMatch(/<div class="first-picture"><svg.*&lt;b&gt;R/);
    expect((await next()).draft.report).toMatchObject({ status: 'ok', components: [{ target: 50 }] });
    writeFileSync(path, design(75));
    expect((await next()).draft).toBeUndefined();
    expect(await page()).not.toContain('<div class="first-picture">');
  });

  it.each([
    ['a fault', '-5', 200_000],
    ['a value out of reach', '5Mohm', 200_000],
    ['no time', '50', 1],
  ])('is left to the page when there is %s', async (_, value, patienceMs) => {
    const file = await withFirstDraft(viewedFile(scratchFile('a.yaml', design(value))), patienceMs);
    expect(file.read().source).not.toHaveProperty('draft');
  });
});

describe('ipd view', () => {
  it('prints its address, and takes another port when its own is busy', async () => {
    const busy = await serve({ 'a.yaml': lowPass }, 'a.yaml');
    const flags = ['--port', `${busy.port}`, '--no-open'];
    const child = spawn(process.execPath, [BUILT_CLI, 'view', join(busy.folder, 'a.yaml'), ...flags]);
    try {
      const [[url], [message]] = await Promise.all(
        [child.stdout, child.stderr].map((input) => once(createInterface({ input }), 'line')),
      );
      const { port } = new URL(url);
      expect(message).toBe(`Port ${busy.port} is busy, so ${port} is used.`);
      expect(await statusOf({ port }, '/')).toBe(200);
    } finally {
      child.kill();
    }
  });

  it('refuses a missing file, a broken GDSII file and a bad port', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'cut.gds'), manyPolygons(3).subarray(0, 150));
    for (const [args, message] of [
      [['none.yaml', '--port', '0'], /none.yaml/],
      [['cut.gds', '--port', '0'], /cut.gds.*byte/i],
      [['cut.gds', '--port', '70000'], /--port: "70000"/],
    ]) {
      const run = spawnSync(process.execPath, [BUILT_CLI, 'view', ...args, '--no-open'], {
        cwd: folder,
        encoding: 'utf8',
        timeout: 60_000,
      });
      expect(run).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringMatching(message),
      });
    }
  });
});
