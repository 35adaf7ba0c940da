import { parse, stringify } from 'yaml';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { parsePdk } from '../../src/pdk/parse-pdk.js';
import { resistorKinds } from '../../src/pdk/pdk.js';
import { designFrom } from './fixtures.js';
import { randomDesignText } from './netlists.js';

const um = (value) => `${Number(value.toFixed(4))}um`;

/** Which of `count` metals, numbered from the substrate up, plays each role. */
function rolesFor(count, pick) {
  const oneOf = (items) => items[pick(items.length)];
  const all = Array.from({ length: count }, (_, index) => index);
  const coil = Math.max(1, count - 1 - pick(2));
  const crossing = coil < count - 1 && pick(2) === 0 ? coil + 1 : Math.max(0, coil - 1 - pick(3));
  const free = all.filter((metal) => metal !== coil && metal !== crossing);
  const wire = free.length > 0 && pick(4) === 0 ? oneOf(free) : coil;
  const taken = new Set([coil, crossing, wire]);
  const strapped = (metal) => {
    const beside = [metal - 1, metal + 1].filter((other) => all.includes(other) && !taken.has(other));
    if (beside.length === 0 || pick(3) > 0) return [metal];
    const strap = oneOf(beside);
    taken.add(strap);
    return [metal, strap];
  };
  const [coils, crossings] = [coil, crossing].map(strapped);
  const wires = wire === coil ? (pick(2) === 0 ? coils : [coil]) : strapped(wire);
  const ground = oneOf([
    undefined,
    undefined,
    'backMetal',
    'backMetal',
    [crossing],
    [oneOf(all)],
    [wire, oneOf(free) ?? crossing],
  ]);
  return { coils, crossings, wires, ground: Array.isArray(ground) ? [...new Set(ground)] : ground, taken };
}

/** Perhaps a seal ring on every metal but a top plate's, and slits or fill on one. Fill comes with a least density for that metal. */
function finishingFor(layers, metal, topPlate, capacitor, pick) {
  const metals = Object.keys(layers).filter((name) => layers[name].kind === 'metal' && name !== topPlate);
  const beside = (datatype) => layers[metal].gds.replace('/0', `/${datatype}`);
  const isFilled = pick(4) === 0;
  if (isFilled) layers[metal].density = { min: '12%' };
  const bands = Object.fromEntries(metals.map((name) => [name, { inset: '2um', width: '12um' }]));
  const slits = {
    gds: beside(24),
    maxMetalWidth: '110um',
    minSize: '13um',
    maxSize: '30um',
    enclosure: '13um',
    exempt: [capacitor],
  };
  const fill = { gds: beside(22), minSize: '13um', maxSize: '26um', minSpace: '13um', clearance: { [metal]: '17um' } };
  return {
    ...(pick(4) === 0 && { sealRing: { bands } }),
    ...(pick(4) === 0 && { slits: { [metal]: slits } }),
    ...(isFilled && { fill: { [metal]: fill } }),
  };
}

/** A process of two to seven metals in any shape of stack that version 2 allows, as the text of its file. */
export function randomPdkText(seed) {
  const random = seededRandom(104729 * seed + 3);
  const pick = (count) => randomBelow(random, count);
  const oneOf = (items) => items[pick(items.length)];
  const count = 2 + (seed % 6);
  const isFine = pick(3) === 0;
  const grid = oneOf(isFine ? [0.005, 0.01] : [0.025, 0.05, 0.1, 0.25]);
  const length = (least, most) => Math.ceil((least + (most - least) * random()) / grid) * grid;
  const rule = (least, most) => um(isFine ? length(least / 4, most / 4) : length(least, most));
  const { coils, crossings, wires, ground, taken } = rolesFor(count, pick);
  const metal = (index) => `M${index + 1}`;

  const bottom = pick(Math.max(wires[0], crossings[0]));
  const mayOverlap = !taken.has(bottom + 1) && ![ground].flat().includes(bottom + 1) && bottom + 1 < count - 1;
  const capacitorKind = oneOf(['plate', 'opening', ...(mayOverlap ? ['overlap'] : [])]);
  const gap = oneOf([0.1, 0.2, 0.3]);
  const layers = {};
  let number = 0;
  const add = (name, kind, figures = {}) => {
    layers[name] = { kind, gds: `${++number}/0`, ...figures };
  };
  let z = 0.5;
  for (let index = 0; index < count; index++) {
    const thickness = coils.includes(index) ? oneOf([3, 5, 10]) : oneOf([0.5, 1, 2]);
    const conductivity = oneOf(['3e7 S/m', '4.1e7 S/m', '5.8e7 S/m']);
    const rules = coils.includes(index) ? [6, 12] : [2, 8];
    add(metal(index), 'metal', {
      z: um(z),
      thickness: um(thickness),
      conductivity,
      minWidth: rule(...rules),
      minSpace: rule(...rules),
    });
    z += thickness;
    if (index === count - 1) break;
    const hasPlate = index === bottom && capacitorKind === 'plate';
    if (hasPlate)
      add('TOP', 'plate', {
        z: um(z + gap),
        thickness: '0.2um',
        conductivity,
        minWidth: rule(8, 16),
        minSpace: rule(4, 10),
      });
    add(`V${index + 1}`, 'via', {
      below: metal(index),
      above: metal(index + 1),
      ...(hasPlate && { stopsOn: 'TOP' }),
      [pick(3) === 0 ? 'minSize' : 'size']: rule(2, 8),
      minSpace: rule(2, 8),
      enclosure: rule(0.5, 3),
      conductivity,
    });
    z += index === bottom && capacitorKind === 'overlap' ? gap : oneOf([1, 2, 4]);
  }
  if (capacitorKind === 'opening') add('MIM', 'mask', { minWidth: rule(6, 10), minSpace: rule(4, 8) });

  const film = (name, sheet) =>
    add(name, 'film', {
      z: '0.4um',
      thickness: '0.05um',
      sheetResistance: `${sheet} ohm/sq`,
      contact: metal(0),
      contactOverlap: rule(2, 5),
      minWidth: rule(3, 6),
      minSpace: rule(3, 6),
    });
  const resistorKind = oneOf(['none', 'film', 'film', 'table']);
  if (resistorKind !== 'none') film('RES', oneOf([10, 25, 50]));
  if (resistorKind === 'table') {
    film('HIRES', 300);
    add('BLOCK', 'mask');
  }
  const padMetal = pick(2) === 0 ? count - 1 : wires[0];
  const keepOut = oneOf([[], [], [], [`V${count - 1}`], [metal(0)], ...(ground === 'backMetal' ? [['HOLE']] : [])]);
  add('PAD', 'opening', {
    metal: metal(padMetal),
    enclosure: rule(3, 8),
    minWidth: '50um',
    minSpace: um(length(10, 25)),
    ...(keepOut.length > 0 && keepOut[0] !== metal(padMetal) && { keepOut }),
  });
  if (ground === 'backMetal') {
    const [size, minSpace, enclosure] = [length(20, 60), length(40, 140), length(5, 18)].map(um);
    add('HOLE', 'backVia', { above: metal(0), size, minSpace, enclosure, conductivity: '4.1e7 S/m' });
  }
  for (const name of ['IND', 'CAP', 'NAME', 'OUTLINE']) add(name, 'marker');

  const capacitor = { plate: 'TOP', opening: 'MIM', overlap: 'CAP' }[capacitorKind];
  const finishing = finishingFor(
    layers,
    metal(pick(count)),
    capacitorKind === 'overlap' && metal(bottom + 1),
    capacitor,
    pick,
  );

  const named = (metals) => (metals.length > 1 ? metals.map(metal) : metal(metals[0]));
  return stringify({
    version: 2,
    name: `stack${seed}`,
    grid: um(grid),
    pinDatatype: 25,
    dieEdge: um(length(30, 50)),
    layers,
    substrate: {
      wafer: { thickness: ground === 'backMetal' ? '100um' : '400um', permittivity: oneOf([5.3, 9.7, 12.9]) },
    },
    ...(ground === 'backMetal' && { backMetal: { thickness: '4um', conductivity: '4.1e7 S/m' } }),
    dielectrics: { fill: { thickness: um(z + 1), permittivity: oneOf([2.7, 4.1]) } },
    roles: {
      coil: named(coils),
      crossing: named(crossings),
      wire: named(wires),
      ...(ground && { ground: ground === 'backMetal' ? ground : named(ground) }),
      topPlate: capacitorKind === 'plate' ? 'TOP' : metal(bottom + 1),
      bottomPlate: metal(bottom),
      ...(resistorKind === 'film' && { film: 'RES' }),
      padOpening: 'PAD',
      coilMarker: 'IND',
      ...((capacitorKind === 'overlap' || pick(2) === 0) && { capacitorMarker: 'CAP' }),
      name: 'NAME',
      outline: 'OUTLINE',
    },
    capacitor: {
      perArea: `${(0.06 / gap).toFixed(3)} fF/um2`,
      perEdge: oneOf(['0 fF/um', '0.05 fF/um']),
      bottomEnclosure: rule(2, 5),
      ...(capacitorKind === 'opening' && { opening: 'MIM', topEnclosure: rule(1, 3) }),
      ...(pick(4) === 0 && { maxPlateArea: '10000 um2' }),
    },
    ...(resistorKind === 'table' && {
      resistors: {
        low: { body: 'RES' },
        high: {
          body: 'HIRES',
          straight: pick(2) === 0,
          companions: { BLOCK: { over: 'body', pastSides: rule(1, 2) } },
        },
      },
    }),
    rules: {
      ...(pick(2) === 0 && {
        wide: { layer: metal(pick(count)), minSpace: rule(12, 16), widerThan: '15um', run: '20um' },
      }),
      ...(ground === 'backMetal' &&
        resistorKind !== 'none' && { clear: { layer: 'RES', minSpace: um(length(15, 45)), to: 'HOLE' } }),
    },
    ...(Object.keys(finishing).length > 0 && { finishing }),
    pads: { probe: { size: oneOf(['70um', '80um', '100um']), pitch: oneOf(['175um', '200um']) } },
    tolerances: { capacitance: '5%', sheetResistance: '10%', coilThickness: '10%', lineWidth: '0.1um' },
  });
}

export function randomPdk(seed) {
  return parsePdk(randomPdkText(seed), `stack${seed}.yaml`);
}

const VALUES = { inductor: [0.8, 6, 'nH'], capacitor: [0.4, 10, 'pF'], resistor: [40, 800, 'ohm'] };

/** A random netlist of parts that any such process can make, on any style of pads, in a die that is free or roomy. */
export function randomDesignFor(pdk, seed, mostParts = 6) {
  const random = seededRandom(15485863 * seed + 7);
  const pick = (count) => randomBelow(random, count);
  const file = parse(randomDesignText(pick(1e6), mostParts));
  for (const part of Object.values(file.components)) {
    if (part.type === 'resistor' && resistorKinds(pdk).length === 0) part.type = 'capacitor';
    const [least, most, unit] = VALUES[part.type];
    part.value = `${(least * (most / least) ** random()).toPrecision(3)}${unit}`;
    if (part.type === 'inductor' && pick(4) === 0)
      Object.assign(part, [{ shape: 'octagon' }, { symmetric: true }][pick(2)]);
  }
  if (pick(4) === 0) file.die = { width: '3mm', height: '2.4mm' };
  if (pick(4) === 0) file.pads = [{ style: 'bump' }, { style: 'bond' }, { pattern: 'GS' }][pick(3)];
  file.lettering = pick(4) === 0;
  return designFrom(stringify(file));
}
