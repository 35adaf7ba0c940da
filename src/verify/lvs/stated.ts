import { formatLength, formatPlace } from '../../base/format.js';
import { unfolded } from '../../design/check-against-pdk.js';
import type { Component, Design, Dimensions, HandWire } from '../../design/design.js';
import { hasGroundRing } from '../../design/pad-rows.js';
import { subtract } from '../../geometry/booleans.js';
import { shapeOfRect } from '../../geometry/polygons.js';
import { grow, rectCentre, rectHeight, rectWidth } from '../../geometry/shapes.js';
import {
  mirrorOrientation,
  ORIENTATIONS,
  type Orientation,
  orientSide,
  type Placement,
  placePoint,
  placeRect,
  unplacePoint,
  unplaceRect,
} from '../../geometry/transform.js';
import { wireRects } from '../../layout/rects.js';
import { metalNamed, type Pdk, wireMetal } from '../../pdk/pdk.js';
import { possibleTurns } from '../dies.js';
import { type Mismatch, mismatchAt } from '../verdict.js';
import { isNear, snapSlackNm } from './expectation.js';
import type { Device } from './netlist.js';
import { padMapFaults } from './pad-map.js';
import { checkPadSet, portPlaceFaults } from './pads.js';
import type { Pairing } from './pairing.js';
import { type PartGeometry, partGeometries } from './part-geometry.js';
import type { ExtractedDie } from './recognition.js';
import { symmetryWarnings } from './symmetry.js';

/** How the design's coordinates lie in the file, and how far a place may be from the stated one. */
export interface DieFrame {
  placement: Placement;
  slackNm: number;
}

/** A side is rounded to the grid, and the other makes up the value. */
const ASPECT_TOLERANCE = 0.05;

/** Compares what the design states besides its circuit: pads, ports' places, pinned parts, dimensions, wires and symmetry. */
export function compareStated(
  die: ExtractedDie,
  design: Design,
  pairings: Pairing[],
): { mismatches: Mismatch[]; warnings: string[] } {
  const { pdk } = die.masks;
  const hasRing = hasGroundRing(design);
  const { portPads, mismatches: padFaults } = hasRing ? checkPadSet(die, design) : { portPads: [], mismatches: [] };
  const parts = pairings.flatMap(({ part, device }) => {
    const stated = statedPart(design, part.name);
    const statesSome = stated.at || stated.orientation || Object.values(stated.dimensions).some(Boolean);
    return statesSome && stated.cell === undefined
      ? [{ stated, device, drawn: partGeometries(device, part.definition, pdk) }]
      : [];
  });
  const boundsByName = new Map([
    ...portPads.map(({ port, signal }) => [port.name, signal.opening.bounds] as const),
    ...pairings.map(({ part, device }) => [part.name, device.shape.bounds] as const),
  ]);
  const trials = possibleTurns(die).map((orientation) => {
    const frame = frameOf(die, orientation);
    const mismatches = [
      ...portPads.flatMap((portPad) => portPlaceFaults(portPad, die, frame)),
      ...(hasRing ? [] : padMapFaults(die, design, frame)),
      ...parts.flatMap(({ stated, device, drawn }) => partFaults(stated, device, drawn, frame, pdk)),
      ...design.wires.flatMap((wire) => wireFaults(wire, die, frame)),
    ];
    const warnings = [
      ...sizeWarnings(die, design, frame),
      ...symmetryWarnings(die, design, boundsByName, frame.placement),
    ];
    return { mismatches, warnings };
  });
  const [best] = trials.sort(
    (a, b) => a.mismatches.length - b.mismatches.length || a.warnings.length - b.warnings.length,
  );
  return { ...best, mismatches: [...padFaults, ...best.mismatches] };
}

/** A part's mirror image is drawn from it, so where the two state orientations that clash, neither is held to its own. */
function statedPart({ components, symmetry }: Design, name: string): Component {
  const partnerName = symmetry.find((pair) => pair.includes(name))?.find((other) => other !== name);
  const [part, partner] = [name, partnerName].map((it) => components.find((component) => component.name === it));
  const { at, orientation } = part as Component;
  const follows = partner?.orientation
    ? orientation && !isSameOrientation(orientation, mirrorOrientation(partner.orientation))
    : partner?.at && !at;
  return { ...(part as Component), ...(follows && { orientation: undefined }) };
}

/** With no outline, the lower left is where the build noted it, or else the cell's origin. */
function frameOf({ outline, record, masks }: ExtractedDie, orientation: Orientation): DieFrame {
  const turned = { ...orientation, origin: { x: 0, y: 0 } };
  const bounds = outline && unplaceRect(turned, outline.bounds);
  const noted = record.placements.find((placement) => isSameOrientation(placement, orientation));
  return {
    placement: {
      ...orientation,
      origin: bounds ? placePoint(turned, { x: bounds.x0, y: bounds.y0 }) : (noted ?? turned).origin,
    },
    slackNm: snapSlackNm(masks.pdk) + Math.ceil(outline?.frameNm ?? 0),
  };
}

function sizeWarnings({ outline, description }: ExtractedDie, { die }: Design, frame: DieFrame): string[] {
  if (!outline) return [];
  const bounds = unplaceRect(frame.placement, outline.bounds);
  const drawnNm = [rectWidth(bounds), rectHeight(bounds)];
  const statedNm = [die.widthNm, die.heightNm];
  if (statedNm.every((nm, at) => nm === undefined || Math.abs(nm - drawnNm[at]) <= 2 * frame.slackNm)) return [];
  const [drawn, stated] = [drawnNm, statedNm].map((sides) =>
    sides.map((nm) => (nm ? formatLength(nm) : 'auto')).join(' × '),
  );
  return [
    `The die size of ${description} is ${drawn}, and the design states ${stated}. That is right only if --die set it.`,
  ];
}

function partFaults(part: Component, device: Device, drawn: PartGeometry[], frame: DieFrame, pdk: Pdk): Mismatch[] {
  const { name, nets, at, orientation, dimensions } = unfolded(part, pdk);
  const fault = (kind: string, text: string): Mismatch => mismatchAt(kind, `${name} ${text}`, nets, device.at);
  if (drawn.length === 0) {
    return [
      fault('dimension', 'is not in the shape of a built-in cell, so its stated place and size were not confirmed'),
    ];
  }
  const trials = drawn.map(({ placement, dimensions: measured }) => {
    const origin = unplacePoint(frame.placement, placement.origin);
    const found = orientationWithin(frame.placement, placement);
    return [
      at &&
        !isNear(origin, at, frame.slackNm) &&
        fault('part-place', `lies at ${formatPlace(origin)} in its die; the design pins it at ${formatPlace(at)}`),
      orientation &&
        !isSameOrientation(found, orientation) &&
        fault('part-place', `has ${describeOrientation(found)}; the design states ${describeOrientation(orientation)}`),
      ...dimensionFaults(dimensions, measured, snapSlackNm(pdk)).map((text) => fault('dimension', text)),
    ].filter((it) => typeof it === 'object');
  });
  return trials.sort((a, b) => a.length - b.length)[0];
}

/** A space that the part does not have, as in a single turn, cannot be wrong. */
function dimensionFaults(stated: Dimensions, drawn: Dimensions, slackNm: number): string[] {
  const differ = (
    key: keyof Dimensions,
    slack: number,
    format: (figure: number) => string,
    found = drawn[key],
  ): string[] => {
    const wanted = stated[key];
    if (wanted === undefined || found === undefined || Math.abs(found - wanted) <= slack) return [];
    return [`is drawn with ${key.replace(/Nm$/, '')} ${format(found)}; the design states ${format(wanted)}`];
  };
  const { widthNm, heightNm } = drawn;
  // A side that is fixed overrides the aspect.
  const isAspectUsed = stated.widthNm === undefined && stated.heightNm === undefined;
  const aspect = widthNm && heightNm && isAspectUsed ? Number((widthNm / heightNm).toPrecision(3)) : undefined;
  return [
    ...(['widthNm', 'heightNm', 'traceNm', 'spaceNm'] as const).flatMap((key) => differ(key, slackNm, formatLength)),
    ...(['turns', 'secondaryTurns', 'legs'] as const).flatMap((key) => differ(key, 0, String)),
    ...differ(
      'aspect',
      (aspect ?? 0) * (ASPECT_TOLERANCE + slackNm / Math.min(widthNm ?? 1, heightNm ?? 1)),
      String,
      aspect,
    ),
  ];
}

function wireFaults(wire: HandWire, { masks: { pdk }, region }: ExtractedDie, frame: DieFrame): Mismatch[] {
  const { net, points, layer = wireMetal(pdk), widthNm = metalNamed(pdk, layer).minWidthNm } = wire;
  const corners = points.filter((point, at) => at === 0 || !isNear(point, points[at - 1], pdk.gridNm));
  const [bare] = wireRects({ layer, widthNm, points: corners })
    .map((rect) => placeRect(frame.placement, grow(rect, -frame.slackNm)))
    .filter((rect) => rectWidth(rect) > 0 && rectHeight(rect) > 0)
    .flatMap((rect) => subtract([shapeOfRect(rect)], region(layer)));
  const text = `The design's wire on ${net} has no ${layer}`;
  return bare ? [mismatchAt('wire', text, [net], rectCentre(bare.bounds))] : [];
}

function isSameOrientation(a: Orientation, b: Orientation): boolean {
  return a.mirrored === b.mirrored && a.quarterTurns === b.quarterTurns;
}

function orientationWithin(die: Orientation, part: Orientation): Orientation {
  return ORIENTATIONS.find((own) =>
    (['east', 'north'] as const).every((side) => orientSide(die, orientSide(own, side)) === orientSide(part, side)),
  ) as Orientation;
}

function describeOrientation({ mirrored, quarterTurns }: Orientation): string {
  return `rotate ${90 * quarterTurns}${mirrored ? ' and mirror' : ' and no mirror'}`;
}
