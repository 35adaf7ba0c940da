import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { manualPages } from '../support/manual.js';
import { projectRoot, scratchFolder } from '../support/outside.js';

/** Runs a script in a folder that has the examples, and the built package as a dependency. */
function runScript(name, files = {}) {
  const folder = scratchFolder();
  cpSync(join(projectRoot, 'examples'), join(folder, 'examples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(projectRoot, join(folder, 'node_modules', 'ipd-layout'), 'junction');
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  const { status, stdout, stderr } = spawnSync(process.execPath, [name], { cwd: folder, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return { stdout, output: (file) => join(folder, 'out', file) };
}

describe("the library's examples", () => {
  it('build a die as the manual shows', () => {
    const { blocks } = manualPages().find(({ path }) => path === 'docs/reference/library.md');
    const { code } = blocks.find(({ tag }) => tag === 'file=script.mjs');
    const { stdout, output } = runScript('script.mjs', { 'script.mjs': code });
    expect(stdout).toMatch(/^ok \d/);
    expect(existsSync(output('low_pass.gds'))).toBe(true);
  });

  it('sweep a value, and a larger capacitor rejects more', () => {
    const rows = runScript(join('examples', 'scripts', 'sweep.mjs'))
      .stdout.trim()
      .split('\n')
      .slice(1);
    const stopBandDb = rows.map((row) => Number(row.split(',')[3]));
    expect(stopBandDb).toHaveLength(3);
    expect(stopBandDb[0]).toBeLessThan(-15);
    expect(stopBandDb[2]).toBeLessThan(stopBandDb[0]);
  });

  it("draw a user's own cell, which passes DRC and LVS", () => {
    const { output } = runScript(join('examples', 'scripts', 'own-cell.mjs'));
    const report = JSON.parse(readFileSync(output('attenuator.report.json'), 'utf8'));
    expect(report.checks).toMatchObject({ violations: [], lvs: { match: true } });
    expect(report.components[0].dimensions).toEqual({ traceUm: 80, lengthUm: 132.8 });
  });
});
