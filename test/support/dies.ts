import { build } from '../../src/flow/build.js';
import { designFrom, example, ipd3 } from './fixtures.js';

const pdk = ipd3();

/** A draft of a design given as YAML, less its name and frequencies. */
export function draft(yamlText) {
  return build(designFrom(`name: trial\nfrequencies: [2.4GHz]\n${yamlText}`), pdk, { stage: 'draft' });
}

const exampleDrafts = new Map();

/** An example's draft with its design and PDK. All the tests of a worker share it, so none may change it. */
export function exampleDraft(name) {
  if (!exampleDrafts.has(name)) {
    const loaded = example(name);
    exampleDrafts.set(name, { ...loaded, ...build(loaded.design, loaded.pdk, { stage: 'draft' }) });
  }
  return exampleDrafts.get(name);
}

/** The messages of every DRC and LVS fault. */
export function faultsOf({ report }) {
  return [...report.checks.violations, ...report.checks.lvs.mismatches].map((fault) => fault.message);
}

export function partNamed({ layout }, name) {
  return layout.parts.find((part) => part.name === name);
}

export function wiringOf({ layout }, net) {
  return layout.wiring.find((wiring) => wiring.net === net).conductors;
}
