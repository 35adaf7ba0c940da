// Never run, only compiled: it writes and reads every field of the library's types.
import {
  type BuildOptions,
  type BuildResult,
  build,
  type Cell,
  type CellGenerator,
  type CellRequest,
  conductorsOf,
  type Design,
  drawCell,
  InputError,
  IpdError,
  type Layout,
  type LoadOptions,
  layerOfKind,
  loadDesign,
  loadPdk,
  type Network,
  type PartType,
  type PartValue,
  type Pdk,
  type Progress,
  parameterAt,
  parseDesign,
  type Report,
  registerCell,
  UnmetError,
  viaStack,
  withBounds,
  writeBuild,
} from 'ipd-layout';

/** Compiles if `given` has each field of `sample`, not optional and of the same type. */
declare function readsLike<Sample>(sample: Sample): (given: Sample) => void;
declare function reads<Value>(...values: Value[]): void;

const [n, text] = [1 as number, '' as string];
const at = { x: n, y: n };
const rect = { x0: n, y0: n, x1: n, y1: n };
const tap = { layer: text, at };
const plate = { layer: text, rect };
const source = { file: text, line: n, column: n };
const slab = { zBottomNm: n, thicknessNm: n };
const layer = { name: text, gds: { layer: n, datatype: n } };
const rules = { minWidthNm: n, minSpaceNm: n };
const moreRules = { minAreaNm2: n, maxWidthNm: n, density: { min: n, max: n, windowNm: n } };

const metal = { ...layer, ...slab, ...rules, conductivitySPerM: n, widthBiasNm: n };
const via = {
  ...layer,
  ...slab,
  below: text,
  above: text,
  sizeNm: n,
  minSpaceNm: n,
  enclosureNm: n,
  resistancePerCutOhm: n,
};
const film = { ...layer, ...slab, ...rules, sheetOhmPerSquare: n, contactMetal: text, contactOverlapNm: n };
const opening = { ...layer, ...rules, metal: text, enclosureNm: n };
const process = {
  name: text,
  description: text,
  gridNm: n,
  pinDatatype: n,
  dieEdgeNm: n,
  dielectrics: [{ ...slab, name: text, permittivity: n, lossTangent: n, conductivitySPerM: n }],
  roles: {
    coil: text,
    underpass: text,
    topPlate: text,
    bottomPlate: text,
    film: text,
    padOpening: text,
    coilMarker: text,
    capacitorMarker: text,
    name: text,
    outline: text,
  },
  capacitor: { areaFPerNm2: n, edgeFPerNm: n, bottomEnclosureNm: n },
  pads: { probe: { sizeNm: n, pitchNm: n }, bond: { sizeNm: n, pitchNm: n } },
  tolerances: { capacitance: n, sheetResistance: n, coilThickness: n, lineWidthNm: n },
};
const pdk: Pdk = {
  ...process,
  layers: [
    { kind: 'metal', ...metal, ...moreRules },
    { kind: 'via', ...via },
    { kind: 'film', ...film },
    { kind: 'opening', ...opening },
    { kind: 'marker', ...layer },
  ],
  wafer: { diameterNm: n, scribeNm: n, edgeExclusionNm: n },
  figures: [
    { path: text, text, source: 'assumed' },
    { path: text, text, source: 'published' },
    { path: text, text, source: 'foundry' },
  ],
};
readsLike({ ...process, layers: [layer], figures: [{ path: text, text, source: text }] })(loadPdk());
readsLike(metal)(layerOfKind(pdk, 'metal', text));
readsLike(via)(layerOfKind(pdk, 'via', text));
readsLike(film)(layerOfKind(pdk, 'film', text));
readsLike(opening)(layerOfKind(pdk, 'opening', text));
const { minAreaNm2, maxWidthNm, density } = layerOfKind(loadPdk(text), 'metal', text);
reads<number | undefined>(minAreaNm2, maxWidthNm, density?.min, density?.max, density?.windowNm);

const value = { nominal: n };
const design: Design = {
  name: text,
  pdk: text,
  pdkSource: source,
  die: { widthNm: n, heightNm: n, maxAspect: n },
  frequenciesHz: [n],
  impedanceOhm: n,
  ports: [
    { name: text, net: text },
    { name: text, net: text, side: 'west', atNm: n, source },
  ],
  components: [
    { name: text, type: 'common-inductor', nets: [text], even: value, odd: value, dimensions: {} },
    {
      name: text,
      type: 'inductor',
      nets: [text],
      value: { nominal: n, sharedAs: text, locked: true, min: n, max: n },
      dimensions: {
        widthNm: n,
        heightNm: n,
        traceNm: n,
        spaceNm: n,
        turns: n,
        legs: n,
        aspect: n,
        maxAreaNm2: n,
        minQ: n,
      },
      cell: text,
      at,
      orientation: { mirrored: true, quarterTurns: 3 },
      source,
    },
  ],
  symmetry: [[text, text]],
  goals: [{ parameter: text, to: n, from: n, sense: 'above', limitDb: n, frequenciesHz: [n], source }],
  pads: { style: 'bond', sizeNm: n, pitchNm: n, source },
  wires: [{ net: text, points: [at], layer: text, widthNm: n, source }],
  lettering: true,
  sweep: { fromHz: n, toHz: n, points: n },
  source,
};
const plainDesign = {
  name: text,
  pdk: text,
  die: {},
  frequenciesHz: [n],
  impedanceOhm: n,
  ports: [{ name: text, net: text }],
  components: [{ name: text, type: text, nets: [text], dimensions: {} }],
  symmetry: [[text]],
  goals: [{ parameter: text, to: n, from: n, sense: text, limitDb: n, frequenciesHz: [n] }],
  pads: { style: text },
  wires: [{ net: text, points: [at] }],
  lettering: true as boolean,
};
const loadOptions: LoadOptions = { pdk: text, values: { L1: text, C1: n }, die: text, frequencies: text };
readsLike({ design: plainDesign, pdk: process, notes: [text] })(loadDesign(text, loadOptions));
readsLike(plainDesign)(parseDesign(text, text));
loadDesign(text, { values: text });
parseDesign(text, text, {
  values: [{ name: text, text }],
  valuesFile: { text, file: text },
  die: {},
  frequenciesHz: [n],
});

const wire = { layer: text, widthNm: n, points: [at] };
const stack = { bottom: text, top: text, at, landing: rect, cuts: [plate] };
const conductors = {
  wires: [wire],
  plates: [plate],
  vias: [stack],
  capacitances: [{ top: tap, bottom: tap, capacitanceF: n }],
  resistances: [{ from: tap, to: tap, body: wire, resistanceOhm: n }],
};
const drawing = { conductors, shapes: [plate], nameAt: at, dimensions: {} as Record<string, number> };
const types: PartType[] = ['inductor', 'capacitor', 'resistor', 'common-inductor'];
const values: PartValue[] = [n, { even: n, odd: n }];
const generator: CellGenerator = (given: Pdk, { type, value, frequencyHz, dimensions }: CellRequest): Cell =>
  withBounds(given, {
    ...drawing,
    type,
    achieved: value ?? dimensions.widthNm ?? frequencyHz,
    q: n,
    skewH: n,
    conductors: conductorsOf({ wires: [{ layer: text, widthNm: n, points: [at], extensionsNm: [n, n] }] }),
    terminals: [{ name: text, layer: text, at, sides: ['west', 'east', 'north', 'south'] }],
  });
registerCell(text, generator);
const cell = drawCell(pdk, { type: types[0], frequencyHz: n, dimensions: {} });
drawCell(
  pdk,
  {
    type: types[0],
    value: values[0],
    frequencyHz: n,
    dimensions: {},
    areaPricePerMm2: n,
    exit: n,
    bottomPlateNm: n,
    skewH: n,
    like: cell,
    resizeOnly: true,
  },
  text,
);
const plainCell = { ...drawing, type: text, bounds: rect, terminals: [{ ...tap, name: text, sides: [text] }] };
readsLike(plainCell)(cell);
readsLike(stack)(viaStack(pdk, text, text, at, n, n));

const port = { name: text, net: text, signal: tap, grounds: [tap], conductors, openings: [plate] };
const die = { name: text, die: rect, core: rect, wiring: [{ net: text, conductors }], lettering: [plate] };
const layout: Layout = {
  ...die,
  parts: [
    {
      name: text,
      cell,
      placement: { mirrored: false, quarterTurns: 1, origin: at },
      nets: [text],
      nominal: n,
      target: n,
    },
  ],
  ports: [{ ...port, side: 'north' }],
};
const sweep = {
  portNames: [text],
  impedanceOhm: n,
  frequenciesHz: [n],
  s: [{ size: n, re: new Float64Array() as Float64Array, im: new Float64Array() as Float64Array }],
};
const network: Network = sweep;
readsLike({ re: n, im: n })(parameterAt(network, n, n, n));

const options: BuildOptions = {
  stage: 'tuned',
  corners: true,
  onProgress: (progress: Progress) => readsLike({ message: text, fraction: n })(progress),
  onLayout: readsLike({
    ...die,
    ports: [{ ...port, side: text }],
    parts: [{ name: text, cell: plainCell, nets: [text], placement: { origin: at, quarterTurns: n } }],
  }),
};
const result: BuildResult = build(design, pdk, options);
const report: Report = build(design, pdk).report;
reads<Uint8Array>(result.gds);
if (result.networks) readsLike({ layout: sweep, schematic: sweep })(result.networks);
readsLike({
  name: text,
  stage: text,
  status: text,
  pdk: { name: text, assumedFigures: n, figures: n },
  frequenciesHz: [n],
  die: { widthMm: n, heightMm: n, areaMm2: n, areaLambda2: n },
  area: {
    coreMm2: n,
    utilisation: n,
    breakdownMm2: { coils: n, capacitors: n, resistors: n, pads: n, wiring: n, free: n },
    layers: [{ name: text, layer: n, datatype: n, areaUm2: n, density: n }],
  },
  components: [
    {
      name: text,
      type: text,
      nets: [text],
      target: values[0],
      achieved: values[0],
      atUm: [n],
      footprint: { widthUm: n, heightUm: n, areaUm2: n },
    },
  ],
  checks: { violations: [{ rule: text, layer: text, atUm: [n], message: text, boxUm: [n] }] },
  goals: [{ parameter: text, sense: text, limitDb: n, frequencyHz: n, valueDb: n, marginDb: n, met: true as boolean }],
  balance: [{ from: text, to: [text], frequencyHz: n, amplitudeDb: n, phaseDeg: n }],
  warnings: [text],
})(report);
reads<boolean | undefined>(report.checks.lvs?.match);
reads<number | undefined>(
  cell.q,
  cell.skewH,
  report.extraction?.validToHz,
  report.components[0].extracted?.q,
  report.die.budgetMm2,
);
reads<Promise<string[]>>(writeBuild(text, design, pdk, { layout, gds: result.gds, report }));

for (const error of [new InputError(text, source), new UnmetError(text)]) {
  if (error instanceof IpdError) readsLike({ reason: text, message: text, exitCode: n })(error);
  reads<string | number | undefined>(error.location?.file, error.location?.line, error.location?.column);
}
