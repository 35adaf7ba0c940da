// Uses every export of the library, and prints what it got as JSON.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import * as ipd from 'ipd-layout';

const { build, conductorsOf, drawCell, layerOfKind, loadDesign, loadPdk, parameterAt, parseDesign } = ipd;
const { registerCell, viaStack, withBounds, writeBuild, InputError, IpdError, UnmetError } = ipd;

const pdk = loadPdk('whole.pdk.yaml');
const verdictOf = ({ report }) => ({ stage: report.stage, status: report.status, match: report.checks.lvs.match });
const failureOf = (action) => {
  try {
    action();
  } catch (error) {
    const kinds = [IpdError, InputError, UnmetError].map((kind) => error instanceof kind);
    return { kinds, name: error.name, exit: error.exitCode, reason: typeof error.reason, line: error.location?.line };
  }
};

const { design, notes } = loadDesign('small.yaml');
const heard = { progress: [], layouts: [] };
const tuned = build(design, pdk, { corners: true, onProgress: (progress) => heard.progress.push(progress) });
const written = await writeBuild('out', design, pdk, tuned);

// A generator that starts from a built-in cell, in a design that the script writes as an object.
let request;
registerCell('copied', (process, asked) => {
  request = asked;
  const { bounds: _, ...cell } = drawCell(process, { ...asked, like: undefined, dimensions: { aspect: 2 } });
  return withBounds(process, { ...cell, conductors: conductorsOf(cell.conductors) });
});
const own = {
  name: 'own',
  pdk: 'ipd3',
  die: {},
  frequenciesHz: [1e9],
  impedanceOhm: 50,
  ports: [{ name: 'P1', net: 'a' }],
  components: [
    { name: 'C1', type: 'capacitor', nets: ['a', 'b'], value: { nominal: 1e-12 }, dimensions: {}, cell: 'copied' },
    { name: 'R1', type: 'resistor', nets: ['b', 'gnd'], value: { nominal: 50 }, dimensions: {} },
  ],
  symmetry: [],
  goals: [{ parameter: 'S11', to: 0, from: 0, sense: 'below', limitDb: -1, frequenciesHz: [1e9] }],
  pads: { style: 'probe' },
  wires: [],
  lettering: false,
};
const ownDie = build(own, pdk, { stage: 'extracted', onLayout: (layout) => heard.layouts.push(layout) });
await writeBuild('out', own, pdk, ownDie);

// A loaded design and process, both changed by the script.
const changed = structuredClone(loadDesign('small.yaml', { values: { C1: '0.7pF', L1: 1.1e-9 } }).design);
Object.assign(changed, { name: 'changed', die: { widthNm: 1.6e6, heightNm: 1.2e6 }, lettering: true, remark: 'mine' });
changed.pads = { style: 'bond', sizeNm: 100_010, pitchNm: 200_010 };
changed.components[1].value.nominal *= 2;
changed.components.push({ name: 'C2', type: 'capacitor', nets: ['in', 'gnd'], dimensions: { widthNm: 30_000 } });
const changedPdk = structuredClone(pdk);
layerOfKind(changedPdk, 'film', pdk.roles.film).sheetOhmPerSquare = 30;
const changedDie = build(changed, changedPdk, { stage: 'draft' });

const designs = ['band-pass', 'coupler', 'dual-band-wilkinson', 'low-pass', 'matching-network', 'every-key'];
const overrides = { pdk: 'thick.pdk.yaml', values: 'small.values.csv', die: '2x1mm', frequencies: '1GHz,2GHz' };
const cellOf = (type, value) => drawCell(pdk, { type, value, frequencyHz: 2.4e9, dimensions: {} });
const { re, im } = parameterAt(ownDie.networks.schematic, 0, 0, 1e9);

const values = {
  designs: designs.map((name) => loadDesign(`${name}.yaml`).design),
  netlist: loadDesign('dual_band_wilkinson.cir').design,
  overridden: loadDesign('small.yaml', overrides).design,
  parsed: parseDesign(readFileSync('small.yaml', 'utf8'), 'text.yaml'),
  pdks: [pdk, loadPdk('foundry.pdk.yaml')],
  thickMetal: layerOfKind(loadPdk('thick.pdk.yaml'), 'metal', 'M3'),
  defaultPdk: loadPdk().name,
  notes,
  via: viaStack(pdk, pdk.roles.underpass, pdk.roles.coil, { x: 0, y: 0 }, 40_000, 30_000),
  noConductors: conductorsOf({}),
  verdicts: [tuned, ownDie, changedDie].map(verdictOf),
  changedTarget: changedDie.report.components[1].target,
  schematicS11: [re.toFixed(6), im.toFixed(6)],
  firstWritten: basename(written[0]),
  failures: [() => parseDesign('\nnme: x', 'x.yaml'), () => cellOf('capacitor', 1)].map(failureOf),
};
const fields = {
  exports: { ...ipd },
  written: Object.fromEntries(written.map((path) => [basename(path), true])),
  result: { ...tuned, layout: undefined },
  reportFile: JSON.parse(readFileSync('out/small.report.json', 'utf8')),
  fixedDie: changedDie.report.die,
  layout: [tuned.layout, changedDie.layout, ...heard.layouts],
  progress: heard.progress,
  request: {
    type: request.type,
    value: request.value,
    frequencyHz: request.frequencyHz,
    dimensions: request.dimensions,
  },
  commonInductor: cellOf('common-inductor', { even: 2.1e-9, odd: 0.53e-9 }),
};
const named = (_, value) =>
  typeof value === 'function' ? 'function' : ArrayBuffer.isView(value) ? { [value.constructor.name]: true } : value;
console.log(JSON.stringify({ values, fields }, named));
