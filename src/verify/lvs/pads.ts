import { formatLength } from '../../base/format.js';
import type { Design, Port } from '../../design/design.js';
import { GROUND_LABEL } from '../../gds/annotations.js';
import { type Shape, shapeContains } from '../../geometry/polygons.js';
import {
  boundsOfRects,
  manhattan,
  type Point,
  type Rect,
  rectCentre,
  rectHeight,
  rectWidth,
  SIDES,
  type Side,
  samePoint,
} from '../../geometry/shapes.js';
import { orientSide, unplacePoint } from '../../geometry/transform.js';
import { type Mismatch, mismatchAt } from '../verdict.js';
import { snapSlackNm, wantedLabels, wantedPads } from './expectation.js';
import type { ExtractedDie } from './recognition.js';
import { isSealBand } from './seal-ring.js';
import type { DieFrame } from './stated.js';

/** An opening in the passivation, and the pin texts under it. */
export interface Pad {
  opening: Shape;
  at: Point;
  names: string[];
}

export interface PortPad {
  port: Port;
  signal: Pad;
  /** The nearest two ground pads that have the signal pad midway between them. */
  grounds?: [Pad, Pad];
}

export function drawnPads(die: ExtractedDie): Pad[] {
  return die.masks
    .layersOfKind('opening')
    .flatMap(({ name }) => die.region(name).filter((shape) => !isSealBand(die, { layer: name, shape })))
    .map((opening): Pad => {
      const names = die.labels.filter(({ at }) => shapeContains(opening, at)).map(({ text }) => text);
      return { opening, at: rectCentre(opening.bounds), names };
    });
}

export function strayLabels({ labels }: ExtractedDie, design: Design): Mismatch[] {
  const wanted = wantedLabels(design);
  return labels
    .filter(({ text }) => !wanted.has(text))
    .map(({ text, at }) => mismatchAt('extra-port', `The design has no port ${text}, whose label is there`, [], at));
}

/** Of the nets that lead to a pad. */
export function wiringBounds({ nets, labels }: ExtractedDie): Rect {
  const live = nets.filter((net) => labels.some((label) => label.net === net));
  return boundsOfRects(live.flatMap(({ pieces }) => pieces.map(({ shape }) => shape.bounds)));
}

/** The GSG pads of a die with a ground ring, and those of their faults that do not depend on how the die lies. */
export function checkPadSet(die: ExtractedDie, design: Design): { portPads: PortPad[]; mismatches: Mismatch[] } {
  const pads = drawnPads(die);
  const grounds = pads.filter(({ names }) => names.includes(GROUND_LABEL));
  const portPads = design.ports.flatMap((port): PortPad[] => {
    const named = pads.filter(({ names }) => names.includes(port.name));
    const found = named.map((signal) => ({ port, signal, grounds: groundsBeside(signal, grounds) }));
    return found.toSorted((a, b) => Number(!a.grounds) - Number(!b.grounds)).slice(0, 1);
  });
  // Only a die that was drawn by hand, for a design that names no pads, may have its ground pads anywhere.
  const needsRows =
    wantedPads(design, die.masks.pdk).isStated ||
    die.record.fingerprint !== undefined ||
    design.components.every(({ name }) => die.records.has(name)) ||
    portPads.some((it) => it.grounds);
  const rowFaults = needsRows ? portPads.flatMap((it) => styleFaults(it, die, design)) : [];
  const used = new Set(portPads.flatMap(({ signal, grounds = [] }) => [signal, ...grounds]));
  const areRowsWhole = needsRows && portPads.length === design.ports.length && portPads.every((it) => it.grounds);
  const wanted = wantedLabels(design);
  const isExtra = (pad: Pad): boolean =>
    !used.has(pad) && pad.names.every((name) => wanted.has(name) && (name !== GROUND_LABEL || areRowsWhole));
  const mismatches = [
    ...strayLabels(die, design),
    ...pads.filter(isExtra).map(({ names: [name], at }) => {
      const what = name === undefined ? 'A pad opening with no label' : `A further pad ${name}`;
      return mismatchAt('extra-pad', `${what} is not in the design`, [], at);
    }),
    ...rowFaults,
  ];
  return { portPads, mismatches };
}

function groundsBeside({ at }: Pad, grounds: Pad[]): [Pad, Pad] | undefined {
  const inLine = grounds
    .filter((pad) => (pad.at.x === at.x) !== (pad.at.y === at.y))
    .sort((a, b) => manhattan(a.at, at) - manhattan(b.at, at));
  for (const first of inLine) {
    const second = inLine.find((pad) => samePoint(pad.at, { x: 2 * at.x - first.at.x, y: 2 * at.y - first.at.y }));
    if (second) return [first, second];
  }
  return undefined;
}

function styleFaults({ port, signal, grounds }: PortPad, { masks: { pdk } }: ExtractedDie, design: Design): Mismatch[] {
  const { openingNm, pitchNm } = wantedPads(design, pdk);
  const fault = (text: string, { at }: Pad): Mismatch[] => [mismatchAt('pad', text, [port.net], at)];
  const isOff = (drawnNm: number, wantedNm: number): boolean => Math.abs(drawnNm - wantedNm) > snapSlackNm(pdk);
  const style = `the design's ${design.pads.style} pads have`;
  if (!grounds) return fault(`Pad ${port.name} lacks a ground pad ${formatLength(pitchNm)} to either side`, signal);
  const drawnPitchNm = manhattan(grounds[0].at, signal.at);
  if (isOff(drawnPitchNm, pitchNm)) {
    const text = `The pads of ${port.name} have a pitch of ${formatLength(drawnPitchNm)}; ${style} ${formatLength(pitchNm)}`;
    return fault(text, signal);
  }
  const sidesNm = ({ opening: { bounds } }: Pad): number[] => [rectWidth(bounds), rectHeight(bounds)];
  const wrong = [signal, ...grounds].find((pad) => sidesNm(pad).some((sideNm) => isOff(sideNm, openingNm)));
  if (!wrong) return [];
  const size = sidesNm(wrong).map(formatLength).join(' × ');
  return fault(`A pad of ${port.name} has an opening of ${size}; ${style} ${formatLength(openingNm)}`, wrong);
}

/** A port that is not on the side, or at the place along it, that the design states. */
export function portPlaceFaults(portPad: PortPad, die: ExtractedDie, { placement, slackNm }: DieFrame): Mismatch[] {
  const { port, signal } = portPad;
  if (!port.side) return [];
  const fault = (text: string): Mismatch[] => [mismatchAt('port-place', text, [port.net], signal.at)];
  const drawnSide = sideOf(portPad, die);
  const side = SIDES.find((it) => orientSide(placement, it) === drawnSide);
  if (side !== port.side)
    return fault(`Pad ${port.name} is on the ${side} side; the design has it on the ${port.side}`);
  const axis = side === 'west' || side === 'east' ? 'y' : 'x';
  const alongNm = unplacePoint(placement, signal.at)[axis];
  if (port.atNm === undefined || Math.abs(alongNm - port.atNm) <= slackNm) return [];
  return fault(`Pad ${port.name} has ${axis} = ${formatLength(alongNm)}; the design has ${formatLength(port.atNm)}`);
}

/** The nearest side of the wiring's bounds. A row of pads runs along its side, which settles it near a corner. */
function sideOf({ signal: { at }, grounds }: PortPad, die: ExtractedDie): Side {
  const { x0, y0, x1, y1 } = wiringBounds(die);
  const gapsNm = { west: at.x - x0, east: x1 - at.x, south: at.y - y0, north: y1 - at.y };
  const sides: readonly Side[] = !grounds ? SIDES : grounds[0].at.x === at.x ? ['west', 'east'] : ['south', 'north'];
  return sides.toSorted((a, b) => gapsNm[a] - gapsNm[b])[0];
}
