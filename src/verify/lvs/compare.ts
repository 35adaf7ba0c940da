import { formatPlace } from '../../base/format.js';
import { type Design, GROUND_NET } from '../../design/design.js';
import { formatPartValue } from '../../design/part-value.js';
import { GROUND_LABEL } from '../../gds/annotations.js';
import type { Masks } from '../masks.js';
import { type Mismatch, mismatchAt } from '../verdict.js';
import { isOfOtherKind, pinOrders, type WantedPart, wantedLabels, wrongValue } from './expectation.js';
import { isSameCircuit } from './isomorphism.js';
import { type Connection, opens, shorts } from './net-faults.js';
import type { Device, DrawnNet, DrawnNetlist } from './netlist.js';
import { likeliestDevice, nounOf } from './netlist.js';
import { type Pairing, pairParts } from './pairing.js';

interface Comparison {
  design: Design;
  parts: WantedPart[];
  drawn: Pick<DrawnNetlist, 'devices' | 'labels' | 'backVias'>;
  masks: Masks;
  tolerance: number;
}

/** Names make the messages, but do not decide: a die with no names, or with wrong ones, matches if its circuit does. */
export function compareNetlists({ design, parts, drawn, masks, tolerance }: Comparison): {
  mismatches: Mismatch[];
  pairings: Pairing[];
} {
  const { devices } = drawn;
  const pads = checkPads(design, drawn);
  const anchors = pads.connections.map((pad): [string, DrawnNet] => [pad.wanted, pad.drawn]);
  const pairings = pairParts(parts, devices, anchors, tolerance);
  const connections = [...pads.connections, ...pairings.flatMap(connectionsOf)];
  const pairedDevices = new Set(pairings.map(({ device }) => device));
  const differences = [
    ...shorts(connections, masks),
    ...opens(connections),
    ...parts.filter((part) => !pairings.some((pairing) => pairing.part === part)).map(missingPart),
    ...devices.filter((device) => !pairedDevices.has(device)).map(extraPart),
    ...pairings.flatMap(pinCountFaults),
    ...pairings.flatMap((pairing) => valueFaults(pairing, tolerance)),
  ];
  const differs = differences.length > 0 && !isSameCircuit(parts, devices, anchors, tolerance);
  const isMisnamed = differences.length > 0 && !differs;
  const reversed = differs
    ? [
        ...reversedParts(parts, devices, anchors, tolerance),
        ...reversedWindings(parts, pairings, devices, anchors, tolerance),
      ]
    : [];
  return {
    mismatches: [
      ...pads.mismatches,
      ...pairings.flatMap(innerFaults),
      ...(differs && reversed.length === 0 ? differences : reversed),
    ],
    pairings: isMisnamed
      ? pairParts(
          parts,
          devices.map((device) => ({ ...device, names: [] })),
          anchors,
          tolerance,
        )
      : pairings,
  };
}

/** Where the circuit is right but for which way round its parts are, saying so is clearer than the shorts and opens. */
function reversedParts(
  parts: WantedPart[],
  devices: Device[],
  anchors: [string, DrawnNet][],
  tolerance: number,
): Mismatch[] {
  const free = parts.map((part) => ({ ...part, fixedNets: undefined }));
  if (!parts.some(({ fixedNets }) => fixedNets) || !isSameCircuit(free, devices, anchors, tolerance)) return [];
  return pairParts(free, devices, anchors, tolerance).flatMap((pairing) => {
    const { device, pins } = pairing;
    const part = parts.find(({ name }) => name === pairing.part.name) as WantedPart;
    if (!part.fixedNets || pinOrders(device, part).some(([first]) => first === pins[0])) return [];
    const stated = Object.entries(part.fixedNets)
      .map(([key, net]) => `${key}: ${net}`)
      .join(', ');
    const text = `${describePart(part)} is connected the other way round; the design states ${stated}`;
    return [mismatchAt('reversed-part', text, part.nets, device.at)];
  });
}

/** Likewise for a part with two separate windings, whose coupling has the wrong sign. */
function reversedWindings(
  parts: WantedPart[],
  pairings: Pairing[],
  devices: Device[],
  anchors: [string, DrawnNet][],
  tolerance: number,
): Mismatch[] {
  return pairings.flatMap(({ part, device }) => {
    const [plus, minus, ...others] = part.nets;
    if (!part.definition.windings || others.length < 2) return [];
    const turned = parts.map((each) => (each === part ? { ...part, nets: [minus, plus, ...others] } : each));
    if (!isSameCircuit(turned, devices, anchors, tolerance)) return [];
    const text = `${describePart(part)} has a winding connected backwards: currents into ${plus} and ${others[0]} give opposing flux`;
    return [mismatchAt('reversed-part', text, part.nets, device.at)];
  });
}

function checkPads(
  design: Design,
  { labels, backVias }: Comparison['drawn'],
): { connections: Connection[]; mismatches: Mismatch[] } {
  const connections: Connection[] = [];
  const mismatches: Mismatch[] = [];
  for (const [name, { net: wanted, required }] of wantedLabels(design)) {
    const found = labels.filter(({ text }) => text === name);
    const hasBack = name === GROUND_LABEL && backVias.length > 0;
    if (found.length === 0 && required && !hasBack) {
      const message = `Pad ${name} of net ${wanted} is missing: no metal bears that text on its pin datatype`;
      mismatches.push({ kind: 'missing-port', message, nets: [wanted] });
    }
    for (const { net: drawn, layer, at, exposed } of found) {
      if (drawn) connections.push({ owner: `pad ${name}`, wanted, drawn, layer, at });
      if (drawn && exposed) continue;
      const cause = drawn
        ? 'no opening in the passivation lies over it'
        : `its text is on ${layer}, which has no wire there`;
      mismatches.push(mismatchAt('open', `Pad ${name} of net ${wanted} is open: ${cause}`, [wanted], at));
    }
  }
  for (const { net: drawn, layer, at } of backVias.slice(0, 1))
    connections.push({ owner: 'the back metal', wanted: GROUND_NET, drawn, layer, at });
  return { connections, mismatches };
}

function connectionsOf({ part, pins }: Pairing): Connection[] {
  return pins.map(({ net, layer, at }, index) => ({
    owner: part.name,
    wanted: part.nets[index],
    drawn: net,
    layer,
    at,
  }));
}

function describePart({ name, nets }: WantedPart): string {
  return `${name} (${nets.join(', ')})`;
}

function missingPart(part: WantedPart): Mismatch {
  return {
    kind: 'missing-part',
    message: `The ${part.definition.type} ${describePart(part)} is missing`,
    nets: part.nets,
  };
}

function extraPart(device: Device): Mismatch {
  const { names, value, at } = device;
  const size = value === undefined ? '' : ` of ${formatPartValue(value, likeliestDevice(device))}`;
  const name = names.length > 0 ? `, named ${names[0]},` : '';
  return mismatchAt('extra-part', `An extra ${nounOf(device)}${size}${name} is not in the design`, [], at);
}

function innerFaults({ part, device }: Pairing): Mismatch[] {
  return device.faults.map(({ kind, text, at }) => mismatchAt(kind, `${describePart(part)} ${text}`, part.nets, at));
}

function pinCountFaults({ part, device: { pins, kind, at }, pins: paired }: Pairing): Mismatch[] {
  if (paired.length > 0) return [];
  if (pins.length === part.nets.length) {
    return [
      mismatchAt('open', `${describePart(part)} has leads that its windings do not join as they should`, part.nets, at),
    ];
  }
  const places = pins.map((pin) => formatPlace(pin.at)).join(', ') || 'none';
  const what = kind === 'winding' ? 'leads that cross its marker' : 'contacts';
  const text = `${describePart(part)} should have ${part.nets.length} ${what} but has ${pins.length} (${places})`;
  return [mismatchAt(pins.length > part.nets.length ? 'short' : 'open', text, part.nets, at)];
}

function valueFaults({ part, device }: Pairing, tolerance: number): Mismatch[] {
  if (isOfOtherKind(device, part)) {
    const text = `${describePart(part)} is drawn as ${device.resistorKind}, but the design states ${part.resistorKind}`;
    return [mismatchAt('value', text, part.nets, device.at)];
  }
  const wrong = wrongValue(device, part, tolerance);
  if (!wrong || part.value === undefined) return [];
  const [drawn, wanted] = [wrong.value, part.value].map((value) => formatPartValue(value, part.definition));
  const text =
    `${describePart(part)} ${wrong.isMeasured ? 'measures' : 'was drawn for'} ${drawn}, more than ` +
    `${Number((100 * wrong.tolerance).toPrecision(3))} % from the ${part.tuned ? 'tuned value of' : "design's"} ${wanted}`;
  return [mismatchAt('value', text, part.nets, device.at)];
}
