// What release 0.1.0 promised. The files in 0.1.0/ and the record come from it: add to them, but change none to pass.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { projectRoot } from '../support/outside.js';
import { corpusWith, fieldsOf, JSON_RUNS } from './observe.js';

const released = JSON.parse(readFileSync(new URL('0.1.0.record.json', import.meta.url), 'utf8'));
const corpus = corpusWith(projectRoot);
const lost = (before, now) => before.filter((item) => !now.includes(item));

describe('a script written for release 0.1.0', () => {
  let seen: { values: object; fields: object };
  beforeAll(() => {
    seen = corpus.library();
  });

  it.each(Object.keys(released.values))('gets the same %s', (key) => {
    expect({ [key]: seen.values[key] }).toMatchObject({ [key]: released.values[key] });
  });

  it('finds every export, output file and field, with its type', () => {
    expect(lost(released.fields, fieldsOf(seen.fields))).toEqual([]);
  });

  it('draws a cell of its own', () => {
    expect(corpus.node(['own-cell.mjs'])).toMatch(/^ok: .*attenuator\.gds/);
  });

  it("compiles against the package's types", () => {
    const tsc = join(projectRoot, 'node_modules', 'typescript', 'bin', 'tsc');
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
    expect(corpus.node([tsc, ...flags, 'consumer.mts'])).toBe('');
  });
});

describe('the command line of release 0.1.0', () => {
  it.each(Object.keys(JSON_RUNS))('keeps the exit status and JSON fields of %s', (name) => {
    const json = corpus.json(JSON_RUNS[name]);
    expect(lost(released.json[name], fieldsOf(json))).toEqual([]);
    if (json.lvs) expect(json.lvs.match).toBe(JSON_RUNS[name][0] === 0);
  });

  it('keeps every flag', () => {
    expect(lost(released.flags, corpus.flags())).toEqual([]);
  });

  it('keeps the routes of ipd view', async () => {
    expect(await corpus.routes()).toEqual(released.routes);
  });
});
