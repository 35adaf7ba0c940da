import { isDeepStrictEqual } from 'node:util';
import { unlessUnmet } from '../../src/base/errors.js';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { DEVICES } from '../../src/devices/registry.js';
import { wiringRules } from '../../src/devices/wiring-rules.js';
import { drawLayout, wiringRects } from '../../src/document/draw-layout.js';
import { completeLayout } from '../../src/eco/complete-layout.js';
import { EditError } from '../../src/eco/edit-error.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { layoutToLibrary } from '../../src/gds/from-layout.js';
import { readGds } from '../../src/gds/read.js';
import { writeGds } from '../../src/gds/write.js';
import { mergeRects, subtract } from '../../src/geometry/booleans.js';
import { regionArea } from '../../src/geometry/polygons.js';
import { containsRect, grow, rectGap, snap } from '../../src/geometry/shapes.js';
import { placeRect } from '../../src/geometry/transform.js';
import { nominalTargets } from '../../src/place/nominal.js';
import { planDie } from '../../src/pnr/plan.js';
import { checkGds } from '../../src/verify/check.js';

export function draftDocument(design, pdk) {
  return planDie(design, pdk, nominalTargets(design), SEARCH).document;
}

export function gdsOf(document, pdk) {
  return writeGds(layoutToLibrary(drawLayout(document, pdk), pdk));
}

/** The messages of every DRC and LVS fault. */
export function faultsIn(document, design, pdk) {
  const { violations, lvs } = checkGds(readGds(gdsOf(document, pdk), 'die.gds'), pdk, design);
  return [...violations, ...lvs.mismatches].map((fault) => fault.message);
}

export function cellOf(part, document, pdk) {
  return drawLayout({ ...document, parts: [part], wires: [], vias: [] }, pdk).parts[0].cell;
}

export function boundsOf(part, document, pdk) {
  return placeRect(part.placement, cellOf(part, document, pdk).bounds);
}

export function withPart(document, name, change) {
  return {
    ...document,
    parts: document.parts.map((part) => (part.name === name ? { ...part, ...change(part) } : part)),
  };
}

export function movedBy(document, name, dx, dy) {
  return withPart(document, name, ({ placement }) => ({
    placement: { ...placement, origin: { x: placement.origin.x + dx, y: placement.origin.y + dy } },
  }));
}

/** The nets whose wires and vias, on any layer, cover other ground in one document than in the other. */
export function changedNets(before, after, pdk) {
  const nets = new Set([before, after].flatMap(({ wires }) => wires.map((wire) => wire.net)));
  return [...nets].filter((net) => {
    const [a, b] = [before, after].map(({ wires, vias }) =>
      wiringRects(
        {
          ports: [],
          biasPads: [],
          wires: wires.filter((it) => it.net === net),
          vias: vias.filter((it) => it.net === net),
        },
        pdk,
      ),
    );
    return pdk.layers.some(({ name }) => {
      const [one, other] = [a, b].map((all) =>
        mergeRects(all.filter(({ layer }) => layer === name).map(({ rect }) => rect)),
      );
      return regionArea(subtract(one, other)) + regionArea(subtract(other, one)) > 0;
    });
  });
}

/** The nets with metal within a space of a box. */
function netsNear(document, box, pdk) {
  const { spaceNm } = wiringRules(pdk);
  const isNear = (some) =>
    wiringRects({ ports: [], biasPads: [], wires: [], vias: [], ...some }, pdk).some(
      ({ rect }) => rectGap(rect, box) < spaceNm,
    );
  return [
    ...document.wires.filter((it) => isNear({ wires: [it] })),
    ...document.vias.filter((it) => isNear({ vias: [it] })),
  ].map(({ net }) => net);
}

/** As a person would judge by eye: a wire's room away from the other parts, the pads and the frame. */
function looksFeasible(document, name, pdk) {
  const { spaceNm, landingNm } = wiringRules(pdk);
  const box = boundsOf(
    document.parts.find((part) => part.name === name),
    document,
    pdk,
  );
  const isFrame = ({ role }) => role === 'frame';
  const frame = wiringRects(
    { ...document, wires: document.wires.filter(isFrame), vias: document.vias.filter(isFrame) },
    pdk,
  );
  const parts = document.parts.filter((part) => part.name !== name).map((part) => boundsOf(part, document, pdk));
  return (
    containsRect(grow(document.die, -pdk.dieEdgeNm), box) &&
    [...parts, ...frame.map(({ rect }) => rect)].every((rect) => rectGap(rect, box) >= 2 * spaceNm + landingNm)
  );
}

function partEdit(change) {
  return (die, pdk, random) => {
    const part = die.document.parts[randomBelow(random, die.document.parts.length)];
    const { document, design = die.design } = change(part, die, pdk, random);
    const box = boundsOf(
      document.parts.find(({ name }) => name === part.name),
      document,
      pdk,
    );
    // A wire across the way out of a terminal is in the part's way too.
    const nets = [...part.nets, ...netsNear(document, grow(box, 3 * wiringRules(pdk).spaceNm), pdk)];
    return { document, design, subject: part.name, nets, looksFeasible: looksFeasible(document, part.name, pdk) };
  };
}

const shift = (reachNm) =>
  partEdit((part, { document }, pdk, random) => {
    const step = () => (random() < 0.3 ? 0 : snap((2 * random() - 1) * reachNm, pdk.gridNm));
    return { document: movedBy(document, part.name, step(), step()) };
  });

/** Each takes `{ document, design }` and gives the edited pair, and the `nets` whose wiring may change. */
export const EDITS = {
  nudge: shift(15_000),
  move: shift(150_000),
  turn: partEdit(({ name, placement }, { document }, _, random) => ({
    document: withPart(document, name, () => ({
      placement: { ...placement, quarterTurns: (placement.quarterTurns + 1 + randomBelow(random, 3)) % 4 },
    })),
  })),
  mirror: partEdit(({ name, placement }, { document }) => ({
    document: withPart(document, name, () => ({ placement: { ...placement, mirrored: !placement.mirrored } })),
  })),
  resize: partEdit((part, { document, design }, pdk, random) => {
    const { frequencyHz } = document;
    const like = cellOf(part, document, pdk);
    const factor = 0.85 + 0.3 * random();
    const value =
      typeof like.achieved === 'number'
        ? factor * like.achieved
        : { even: factor * like.achieved.even, odd: factor * like.achieved.odd };
    const { dimensions } = DEVICES.size(pdk, { type: part.type, value, frequencyHz, dimensions: {}, like });
    const stated =
      typeof value === 'number'
        ? { value: { nominal: value } }
        : { even: { nominal: value.even }, odd: { nominal: value.odd } };
    return {
      document: withPart(document, part.name, () => ({ dimensions, nominal: value, target: value })),
      design: {
        ...design,
        components: design.components.map((it) => (it.name === part.name ? { ...it, ...stated } : it)),
      },
    };
  }),
  movePad({ document, design }, pdk, random) {
    const port = document.ports[randomBelow(random, document.ports.length)];
    const along = port.side === 'west' || port.side === 'east' ? 'y' : 'x';
    const at = { ...port.at, [along]: port.at[along] + snap((2 * random() - 1) * 120_000, pdk.gridNm) };
    const ports = document.ports.map((it) => (it === port ? { ...it, at } : it));
    const nets = [
      port.net,
      'gnd',
      ...netsNear(document, grow({ x0: at.x, y0: at.y, x1: at.x, y1: at.y }, 4 * port.padNm), pdk),
    ];
    const unpinned = design.ports.map((it) =>
      it.name === port.name ? { ...it, atNm: undefined, ...(it.pad && { pad: at }) } : it,
    );
    return { document: { ...document, ports }, design: { ...design, ports: unpinned }, subject: port.name, nets };
  },
  deleteWire({ document, design }, _, random) {
    const routed = document.wires.filter(({ role }) => role === 'routed');
    const wire = routed[randomBelow(random, routed.length)];
    return {
      document: { ...document, wires: document.wires.filter((it) => it !== wire) },
      design,
      nets: [wire.net],
      looksFeasible: true,
    };
  },
  forgetPart({ document, design }, _, random) {
    const part = document.parts[randomBelow(random, document.parts.length)];
    return {
      document: { ...document, parts: document.parts.filter((it) => it !== part) },
      design,
      subject: part.name,
      looksFeasible: true,
    };
  },
  addPart({ document, design }, _, random) {
    const { nets } = design.components[randomBelow(random, design.components.length)];
    const added = {
      name: 'Cnew',
      type: 'capacitor',
      nets: [nets[0], nets[0] === 'gnd' ? nets[1] : 'gnd'],
      value: { nominal: 0.3e-12 },
      dimensions: {},
    };
    return { document, design: { ...design, components: [...design.components, added] }, subject: 'Cnew' };
  },
  removePart({ document, design }, _, random) {
    const part = design.components[randomBelow(random, design.components.length)];
    const symmetry = design.symmetry.filter((pair) => !pair.includes(part.name));
    return {
      document,
      design: { ...design, symmetry, components: design.components.filter((it) => it !== part) },
      nets: part.nets,
      looksFeasible: true,
    };
  },
};

/** Makes one random edit and completes it. What went wrong, if anything, is in `faults`. */
export function tryEdit(die, kind, seed, pdk) {
  const edit = unlessUnmet(() => EDITS[kind](die, pdk, seededRandom(seed)));
  if (!edit) return { faults: [] };
  const { design, looksFeasible } = edit;
  try {
    const { document } = completeLayout(edit.document, design, pdk);
    const stands = (part) => edit.document.parts.every((it) => it.name !== part.name || isDeepStrictEqual(it, part));
    const faults = [
      ...faultsIn(document, design, pdk),
      ...changedNets(die.document, document, pdk)
        .filter((net) => edit.nets && !edit.nets.includes(net))
        .map((net) => `net ${net} changed`),
      ...document.parts.filter((part) => !stands(part)).map(({ name }) => `${name} changed`),
      ...(completeLayout(document, design, pdk).document === document ? [] : ['a second pass changed it again']),
    ];
    return { document, design, looksFeasible, faults };
  } catch (error) {
    if (!(error instanceof EditError)) throw error;
    const isPlaced = /\(-?[\d.]+, -?[\d.]+\) µm/.test(error.message) && error.items.length > 0;
    return {
      isRefused: true,
      looksFeasible,
      faults: isPlaced || /no free place/.test(error.message) ? [] : [error.message],
    };
  }
}
