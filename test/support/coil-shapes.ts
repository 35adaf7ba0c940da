// Seeded octagons, symmetric coils and transformers of every form, from their smallest size up.
import { seededRandom } from '../../src/base/random.js';
import { kindOf } from '../../src/devices/coil/kinds.js';
import { drawWinding } from '../../src/devices/coil/winding.js';
import { storedNm } from '../../src/devices/dimensions.js';
import { DEVICES } from '../../src/devices/registry.js';
import { planRings, RING_STYLES, tapsFit } from '../../src/devices/rings/ring-plan.js';
import { drawTransformer } from '../../src/devices/transformer/transformer-cell.js';
import { transformerProblem } from '../../src/devices/transformer/transformer-search.js';
import { wiringRules } from '../../src/devices/wiring-rules.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { snapUp } from '../../src/geometry/shapes.js';
import { cutAtCoils } from '../../src/verify/coils.js';
import { extractNetlist } from '../../src/verify/lvs/extract.js';
import { partGeometries } from '../../src/verify/lvs/part-geometry.js';
import { Masks } from '../../src/verify/masks.js';

/** Cells that are drawn but not solved. */
export function seededCoils(pdk, count, seed) {
  const random = seededRandom(seed);
  const rules = wiringRules(pdk);
  const whole = (least, most) => least + Math.floor(random() * (most - least + 1));
  /** Half of all lengths are the least that is allowed, where the rules are tightest. */
  const from = (leastNm, moreNm) => snapUp(leastNm + (random() < 0.5 ? 0 : random() * moreNm), rules.stepNm);
  const maybe = (key, value = true) => (random() < 0.5 ? { [key]: value } : {});
  const lengths = () => ({
    widthNm: 0,
    heightNm: 0,
    traceNm: from(rules.landingNm, 3 * rules.landingNm),
    spaceNm: from(rules.spaceNm, 2 * rules.spaceNm),
  });
  const sized = (shape, [widthNm, heightNm]) => ({
    ...shape,
    widthNm: from(widthNm, widthNm),
    heightNm: from(heightNm, heightNm),
  });
  const coil = (options, quarterTurns) => {
    const kind = kindOf({ type: 'inductor', options });
    const shape = { ...lengths(), quarterTurns, shiftNm: 0 };
    return { ...drawWinding(pdk, rules, kind, sized(shape, kind.smallestNm(rules, shape)), 1e-9), options };
  };
  const transformer = (style) => {
    const options = { ...maybe('shape', 'octagon'), ...maybe('primaryTap'), ...maybe('secondaryTap') };
    const problem = transformerProblem(pdk, { type: 'transformer', options, frequencyHz: 1e9, dimensions: {} });
    const shape = {
      ...lengths(),
      style,
      inner: style === 'concentric' ? whole(0, 1) : undefined,
      turns: [whole(1, 4), whole(1, 5)],
      offsetsNm: [0, 1].map(() => from(0, 8 * rules.landingNm)),
    };
    const plan = planRings(rules, problem.form, shape);
    if (!tapsFit(shape, plan)) return transformer(style);
    return { ...drawTransformer(pdk, problem, sized(shape, plan.shortfallNm), [1e-9, 1e-9, 0.5]), options };
  };
  const makers = [
    () => coil({ shape: 'octagon' }, whole(2, 22)),
    () => coil({ symmetric: true, ...maybe('shape', 'octagon'), ...maybe('tap') }, 4 * whole(1, 6)),
    ...RING_STYLES.map((style) => () => transformer(style)),
  ];
  return Array.from({ length: count }, (_, index) => makers[index % makers.length]());
}

export function describeCoil({ type, options, dimensions }) {
  return `${type} ${JSON.stringify({ ...options, ...dimensions })}`;
}

export function libraryOf(cell, pdk) {
  return cellToLibrary('part', cell, pdk);
}

/** The structures on which FastHenry was run, as the devices draw them. */
export function referenceDevices(pdk) {
  const size = { traceUm: 16, spaceUm: 10 };
  const reach = { primaryReachUm: 0, secondaryReachUm: 30 };
  const parts = {
    'octagonal inductor': ['inductor', { shape: 'octagon' }, { turns: 2.75, widthUm: 340, heightUm: 340 }],
    'symmetric inductor': [
      'inductor',
      { shape: 'octagon', symmetric: true },
      { turns: 3, widthUm: 360, heightUm: 360 },
    ],
    'interleaved transformer': [
      'transformer',
      {},
      { turns: 1, secondaryTurns: 2, widthUm: 430, heightUm: 400, ...reach },
    ],
    'stacked transformer': [
      'transformer',
      { shape: 'octagon' },
      { turns: 2, secondaryTurns: 2, widthUm: 390, heightUm: 300, ...reach, metals: 2 },
    ],
  };
  return Object.entries(parts).map(([name, [type, options, dimensions]]) => {
    const cell = DEVICES.draw(pdk, { type, options, dimensions: { ...size, ...dimensions } }, 2.4e9);
    const { branches } = DEVICES.of(cell);
    const ports = branches.map(([plus, minus]) => ({ plus: cell.terminals[plus], minus: cell.terminals[minus] }));
    return { name, conductors: cell.conductors, ports };
  });
}

/** What LVS gets wrong when it reads a cell from its polygons: faults that it sees, and dimensions that differ. */
export function misreadDimensions(cell, pdk) {
  const library = libraryOf(cell, pdk);
  const masks = new Masks(library, library.cells[0], pdk);
  const [drawn] = extractNetlist(masks, cutAtCoils(masks)).devices;
  const upright = partGeometries(drawn, DEVICES.of(cell), pdk).filter(
    ({ placement: { mirrored, quarterTurns, origin } }) => !mirrored && !quarterTurns && !origin.x && !origin.y,
  );
  if (upright.length === 0) return ['no reading'];
  const differing = Object.entries(upright[0].dimensions).filter(([key, read]) => {
    const stored = key.endsWith('Nm') ? storedNm(cell.dimensions, key.slice(0, -2)) : cell.dimensions[key];
    return read !== undefined && read !== stored;
  });
  return [...drawn.faults.map(({ text }) => text), ...differing.map((entry) => entry.join(' '))];
}
