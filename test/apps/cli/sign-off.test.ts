import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { writeGds } from '../../../src/gds/write.js';
import { runBuiltIpd } from '../../support/built.js';
import { SAMPLE_YAML, sampleDie } from '../../support/drawing.js';
import { ipd3 } from '../../support/fixtures.js';
import { hasKlayout } from '../../support/klayout.js';
import { scratchFolder } from '../../support/outside.js';

const folder = scratchFolder();
const sound = writeGds(sampleDie(ipd3()).library);
writeFileSync(join(folder, 'sample.yaml'), SAMPLE_YAML);
writeFileSync(join(folder, 'sound.gds.gz'), gzipSync(sound));
writeFileSync(join(folder, 'cut.gds'), sound.subarray(0, 500));
writeFileSync(join(folder, 'bridged.gds'), writeGds(sampleDie(ipd3()).box('M3', 1000, 110, 1004, 360).library));
const ipd = (line) => runBuiltIpd(line.split(' '), folder);

describe('ipd area, check and export klayout', () => {
  it('area prints the fields of the interface, and a table', () => {
    const { bboxUm, layers } = JSON.parse(ipd('area sound.gds.gz --json').stdout);
    expect(bboxUm).toEqual([0, 0, 1200, 600]);
    expect(layers).toContainEqual(expect.objectContaining({ layer: 21, datatype: 0, areaUm2: 40 ** 2 + 60 ** 2 }));
    expect(ipd('area sound.gds.gz').stdout).toMatch(/21\/0 +CAP +2 +5,?200\.00 +0\.72 %/);
  });

  it('check exits 0 on a sound die, and 1 when the values are overridden with others', () => {
    expect(ipd('check sound.gds.gz --design sample.yaml')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/clean.*\nLVS: matches/),
    });
    writeFileSync(join(folder, 'values.json'), '{ "C1": "1pF" }');
    const run = ipd('check sound.gds.gz --design sample.yaml --values values.json');
    expect(run).toMatchObject({ status: 1, stdout: expect.stringContaining("from the design's 1 pF") });
  });

  it('check exits 1 on a damaged die, with JSON and markers', () => {
    const run = ipd('check bridged.gds --design sample.yaml --json --markers faults.lyrdb');
    expect(run.status).toBe(1);
    expect(JSON.parse(run.stdout)).toMatchObject({
      violations: [{ rule: 'width', layer: 'M3', atUm: [1002, 235], measuredUm: 4, message: expect.any(String) }],
      lvs: { match: false },
    });
    expect(readFileSync(join(folder, 'faults.lyrdb'), 'utf8')).toContain('LVS short');
  });

  it('exits 2 on a bad file, with one line and no output', () => {
    const stderr = expect.stringMatching(/^[^\n]*cut\.gds: The file is truncated.*at byte \d+[^\n]*\n$/);
    expect(ipd('check cut.gds --json')).toMatchObject({ status: 2, stdout: '', stderr });
  });

  it.skipIf(!hasKlayout)('export writes decks that run as their headings say', () => {
    expect(ipd('export klayout sample.yaml -o decks').status).toBe(0);
    const klayout = (deck, input) =>
      spawnSync('klayout', ['-b', '-r', deck, '-rd', `input=${input}`], { cwd: folder, encoding: 'utf8' });
    expect(klayout('decks/ipd3.drc', 'bridged.gds')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('M3 width: 1'),
    });
    expect(klayout('decks/sample.lvs', 'sound.gds.gz')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^LVS: match\n$/m),
    });
  });
});
