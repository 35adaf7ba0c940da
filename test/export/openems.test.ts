import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fullWaveModel } from '../../src/export/openems/build-model.js';
import { mediaOf } from '../../src/export/openems/media.js';
import { filled, LEAST_CELL_SHARE, linesNear, withMargins } from '../../src/export/openems/mesh-lines.js';
import { Raster } from '../../src/export/openems/raster.js';
import { openEmsScript } from '../../src/export/openems/script.js';
import { writeGds } from '../../src/gds/write.js';
import { mergeRects } from '../../src/geometry/booleans.js';
import { runBuiltIpd } from '../support/built.js';
import { Drawing } from '../support/drawing.js';
import { ipd3, ipd3With } from '../support/fixtures.js';
import { hasPythonModule, python, scratchFile, scratchFolder } from '../support/outside.js';

const pdk = ipd3();
const REQUEST = { workingHz: [10e9], sweepHz: [2e9, 10e9], impedanceOhm: 50 };
const gaps = (lines) => lines.slice(1).map((line, index) => line - lines[index]);

/** Pads at x = 0, with their grounds joined round the back. */
function padded(name = 'P1', process = pdk) {
  const die = new Drawing(process).pad(name, 0, 0).pad('GND', 0, 150).pad('GND', 0, -150);
  return die.wire('M3', 40, [0, 150], [-90, 150], [-90, -150], [0, -150]);
}

/** From the pad to ground: 488.48 fF, then 2.5 squares of film. */
function seriesRc(name, process) {
  const die = padded(name, process).wire('M3', 20, [0, 0], [100, 0]).capacitor('C1', 100, 0, 40);
  die.box('M1', 80, 0, 120, 40).box('RES', 90, 30, 110, 100).box('M1', 80, 90, 120, 150);
  return die.via(100, 140).wire('M3', 40, [0, 150], [120, 150]);
}

function runPython(model, code) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'model.py'), openEmsScript(model));
  const run = spawnSync(python, ['-c', `import json, numpy as np, model\n${code}`], { cwd: folder, encoding: 'utf8' });
  if (run.status !== 0) throw new Error(run.stderr);
  return JSON.parse(run.stdout.trim().split('\n').at(-1));
}

describe('mesh lines', () => {
  it('keep their distance from each other, and stay near every edge', () => {
    const edge = fc.record({
      atNm: fc.integer({ min: -100_000, max: 100_000 }),
      weight: fc.integer({ min: 1, max: 50 }),
    });
    fc.assert(
      fc.property(fc.array(edge, { minLength: 1, maxLength: 60 }), (edges) => {
        const lines = filled(linesNear(edges, 10_000), { cellNm: 10_000, growth: 1.6 });
        expect(Math.min(...gaps(lines))).toBeGreaterThanOrEqual(LEAST_CELL_SHARE * 10_000);
        for (const { atNm } of edges)
          expect(Math.min(...lines.map((line) => Math.abs(line - atNm)))).toBeLessThan(5000);
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it('lie on edges that are far apart, and nearer the longer of two that are close', () => {
    const edges = [0, 30_000, 32_000].map((atNm, index) => ({ atNm, weight: [1, 3, 1][index] }));
    expect(linesNear(edges, 10_000)).toEqual([0, 30_500]);
  });
});

describe('a raster', () => {
  const lines = [-10, 0, 10, 20, 30, 40, 50];
  const topologyOf = (...boxes) => {
    const region = mergeRects(boxes.map(([x0, y0, x1, y1]) => ({ x0, y0, x1, y1 })));
    const { pieces, holes } = new Raster({ x: lines, y: lines }).paint(region).topology();
    return [pieces, holes];
  };

  it('shows a gap that closes and a trace that vanishes', () => {
    const bend = [
      [0, 0, 10, 30],
      [0, 0, 30, 10],
      [20, 0, 30, 30],
    ];
    expect(topologyOf(...bend)).toEqual([1, 0]);
    expect(topologyOf(...bend, [0, 30, 18, 40])).toEqual([1, 1]);
    expect(topologyOf([0, 0, 10, 10], [0, 1, 30, 4], [20, 0, 30, 10])).toEqual([2, 0]);
  });
});

describe('the model', () => {
  it('keeps the plate capacitance and the loss of the layers within a cell', () => {
    const [silicon, , oxides] = mediaOf(pdk, [-7850, 0, 7850], 2e9);
    expect(silicon.conductivitySPerM[2]).toBeCloseTo(1 / 30, 9);
    expect(oxides.permittivity[2]).toBeCloseTo(7.85 / (2.2 / 6.7 + 5.65 / 2.65), 4);
    expect(oxides.permittivity[0]).toBeCloseTo((2.2 * 6.7 + 5.65 * 2.65) / 7.85, 9);
  });

  it('has no bias from its quickly growing cells above the metal', () => {
    // A potential that varies as cos(kx) over a plane draws a charge of ε0·k for each volt from the air above it.
    const lines = withMargins([0], { cellNm: 10_000, growth: 2 }, 1e8);
    const halves = mediaOf({ dielectrics: [] }, lines, 2e9).filter(({ zNm }) => zNm[0] >= 0);
    for (const k of [1 / 3e5, 1 / 1e6, 1 / 3e6]) {
      const sideways = ({ zNm, permittivity }) => k * k * permittivity[0] * (zNm[1] - zNm[0]);
      let charge = Infinity;
      for (let upper = halves.length - 1; upper > 0; upper -= 2) {
        const cellNm = halves[upper].zNm[1] - halves[upper - 1].zNm[0];
        charge = sideways(halves[upper - 1]) + 1 / (cellNm + 1 / (sideways(halves[upper]) + charge));
      }
      expect(charge / k).toBeCloseTo(1, 2);
    }
    for (const { permittivity, permeability } of halves) expect(permittivity[0] * permeability[2]).toBeCloseTo(1, 12);
  });

  it('holds the capacitor, the film and the vias at their values', () => {
    const { lumped, ports } = fullWaveModel(seriesRc().library, pdk, REQUEST);
    const [capacitor, ...others] = lumped.filter(({ capacitanceF }) => capacitanceF);
    expect(others).toEqual([]);
    expect(capacitor.capacitanceF / 488.48e-15).toBeGreaterThan(0.99);
    expect(capacitor.capacitanceF / 488.48e-15).toBeLessThanOrEqual(1);
    const strands = lumped.filter(({ along }) => along === 'y');
    expect(1 / strands.reduce((sum, { resistanceOhm }) => sum + 1 / resistanceOhm, 0)).toBeCloseTo(25, 2);
    expect(lumped.find(({ name }) => name.startsWith('VIA2')).resistanceOhm).toBeCloseTo(5e-6 / 36e-12 / 5.8e7, 6);
    expect(ports.map(({ name, along, gaps }) => [name, along, gaps.map((box) => Math.sign(box[4] - box[1]))])).toEqual([
      ['P1', 'y', [1, -1]],
    ]);
  });

  it('lumps a capacitor between its own plates when the mesh keeps them apart', () => {
    const thick = ipd3With('layers: { M2: { thickness: 4um } }');
    const { lumped } = fullWaveModel(seriesRc('P1', thick).library, thick, { ...REQUEST, density: 2 });
    const { box, capacitanceF } = lumped.find((it) => it.capacitanceF);
    expect([box[2], box[5], capacitanceF]).toEqual([1500, 2200, expect.closeTo(488.48e-15, 18)]);
  });

  it('refines the mesh for a narrow gap, or refuses the density that was asked for', () => {
    const die = padded();
    for (let strip = 0; strip < 8; strip++) die.box('M1', 100 + 10 * strip, 0, 105 + 10 * strip, 100);
    expect(fullWaveModel(die.library, pdk, REQUEST).cellNm).toBeLessThan(10_000);
    expect(() => fullWaveModel(die.library, pdk, { ...REQUEST, density: 1 })).toThrow(
      /too coarse for the shapes on M1.*works/,
    );
  });

  it('refuses a layout that it would misread', () => {
    const modelOf = (die, portNames) => () => fullWaveModel(die.library, pdk, { ...REQUEST, portNames });
    expect(modelOf(new Drawing(pdk).square('M3', 0, 0, 50))).toThrow(/no labelled signal pad/);
    expect(modelOf(new Drawing(pdk).pad('P1', 0, 0).pad('GND', 0, 150))).toThrow(/midway between/);
    expect(modelOf(padded(), ['P2'])).toThrow(/no pad labelled P2/);
    expect(modelOf(padded().square('M1', 200, 0, 30).square('M2', 210, 0, 30))).toThrow(/would join them/);
  });
});

describe.skipIf(!hasPythonModule('openEMS'))('the script', () => {
  it('keeps any name as text', () => {
    const name = `P'''\\"); import os #é`;
    expect(
      runPython(
        fullWaveModel(padded(name).library, pdk, REQUEST),
        "print(json.dumps(model.MODEL['ports'][0]['name']))",
      ),
    ).toBe(name);
  });

  it('completes a ring-down that was cut short', () => {
    // A resonator with a Q of 20, seen for three periods. Its spectrum is summed here over 3000.
    const error = runPython(
      fullWaveModel(padded().library, pdk, REQUEST),
      `t = np.arange(100000) * 3e-12
pulse = np.exp(-((t - 36e-12) / 12e-12) ** 2)
echo = 0.01 * np.convolve(pulse[:40], np.exp(-np.pi * 9e9 / 20 * t) * np.cos(2 * np.pi * 9e9 * t))[:len(t)]
turn = np.exp(-2j * np.pi * 10e9 * t)
record = model.Record(np.zeros(2), 3e-12, np.array([pulse + echo, pulse - echo])[:, :120])
print(abs(model.scattering({0: record}, [10e9])[0][0, 0] / ((echo @ turn) / (pulse @ turn)) - 1))`,
    );
    expect(error).toBeLessThan(1e-3);
  });

  it('refuses times to stop at that do not fit the ports or the pulse', () => {
    const script = scratchFile('model.py', openEmsScript(fullWaveModel(padded().library, pdk, REQUEST)));
    for (const times of [['1', '2'], ['0.01'], ['nan']]) {
      const run = spawnSync(python, [script, '--ns', ...times], { encoding: 'utf8' });
      expect([run.status, run.stderr]).toEqual([2, expect.stringMatching(/--ns needs a time of more than 0.115/)]);
    }
  });

  it('runs, and finds the capacitor and the resistor of a small die', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'rc.gds'), writeGds(seriesRc().library));
    expect(runBuiltIpd(['export', 'openems', 'rc.gds', '--frequencies', '10GHz', '-o', 'rc.py'], folder).status).toBe(
      0,
    );
    expect(spawnSync(python, ['rc.py', '--threads', '1'], { cwd: folder }).status).toBe(0);
    const rows = readFileSync(join(folder, 'rc.s1p'), 'utf8')
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    const [frequencyHz, re, im] = rows.find((row) => row[0] >= 2e9);
    const scale = 50 / ((1 - re) ** 2 + im ** 2);
    // The pads and wires add some 25 fF across the port, and 0.15 nH in series.
    expect(scale * (1 - re ** 2 - im ** 2)).toBeGreaterThan(21.5);
    expect(scale * (1 - re ** 2 - im ** 2)).toBeLessThan(25.5);
    const capacitanceF = -1 / (2 * Math.PI * frequencyHz * scale * 2 * im);
    expect(capacitanceF).toBeGreaterThan(495e-15);
    expect(capacitanceF).toBeLessThan(535e-15);
  });
});

describe('ipd export openems', () => {
  it('asks for the frequencies of a bare GDSII file', () => {
    const run = runBuiltIpd(['export', 'openems', 'any.gds'], scratchFolder());
    expect([run.status, run.stderr]).toEqual([2, expect.stringMatching(/--design or --frequencies/)]);
  });
});
