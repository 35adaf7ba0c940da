import { formatPlace } from '../../base/format.js';
import { centreFrequencyHz, type Design } from '../../design/design.js';
import { parseValueRecord, type ValueRecord } from '../../gds/annotations.js';
import { legalCellName } from '../../gds/cell-names.js';
import { type Shape, shapeContains } from '../../geometry/polygons.js';
import { containsRect, type Point, rectCentre } from '../../geometry/shapes.js';
import { layerNamed } from '../../pdk/pdk.js';
import type { CoilCut } from '../coils.js';
import type { Masks } from '../masks.js';
import type { Mismatch } from '../verdict.js';
import { compareNetlists } from './compare.js';
import { recordApplies, wantedPart } from './expectation.js';
import { extractNetlist } from './extract.js';
import { drawnInductance } from './inductance.js';
import type { Device, DrawnNet, DrawnNetlist } from './netlist.js';

export interface TopCell {
  masks: Masks;
  cut: CoilCut;
  /** The shapes of its lettering cells alone. */
  lettering: () => Masks;
}

/** One die of the file: a whole top cell, or what lies in one of its several outlines. */
interface Die extends DrawnNetlist {
  top: TopCell;
  outline?: Shape;
  records: Map<string, ValueRecord>;
}

const FLOATING_SHOWN = 5;

export function checkCircuit(
  tops: TopCell[],
  design: Design,
  tolerance: number,
): { mismatches: Mismatch[]; warnings: string[] } {
  const dies = tops.flatMap(diesOf);
  const chosen = diesLike(design, dies).map((die) => withCoilValues(die, design));
  const mismatches = chosen.flatMap((die) => compareDie(die, design, tolerance));
  const warnings = chosen.flatMap((die) => [...unmeasuredCoilWarnings(die, design), ...floatingMetalWarnings(die)]);
  if (chosen.length < dies.length) {
    const compared = chosen.map(describeDie).join(' and ');
    warnings.push(`The file holds ${dies.length} dies or top cells. The design was compared with ${compared}.`);
  }
  return { mismatches, warnings };
}

function withCoilValues(die: Die, design: Design): Die {
  const valued = (device: Device): Device => {
    const { coil, names, faults } = device;
    if (!coil) return device;
    const inductance =
      faults.length === 0 ? drawnInductance(coil, die.top.masks.pdk, centreFrequencyHz(design)) : undefined;
    return { ...device, value: die.records.get(names[0])?.target, inductance };
  };
  return { ...die, devices: die.devices.map(valued) };
}

function compareDie({ devices, labels, records, top: { masks } }: Die, design: Design, tolerance: number): Mismatch[] {
  const parts = design.components.map((component) =>
    wantedPart(component, records.get(component.name), masks.pdk, centreFrequencyHz(design)),
  );
  return compareNetlists({ design, parts, drawn: { devices, labels }, masks, tolerance });
}

function unmeasuredCoilWarnings({ devices }: Die, { components }: Design): string[] {
  const isOwnCell = (name: string): boolean => components.some((part) => part.name === name && part.cell !== undefined);
  return devices
    .filter(
      ({ coil, inductance, faults, names }) => coil && !inductance && faults.length === 0 && !names.some(isOwnCell),
    )
    .map(
      ({ names: [name = 'the coil'], at }) =>
        `The inductance of ${name} at ${formatPlace(at)} was not measured: it is not a trace of one width along x and y, with one via or none.`,
    );
}

function diesOf(top: TopCell): Die[] {
  const { masks } = top;
  const { nets, devices, labels } = extractNetlist(masks, top.cut);
  const texts = masks.textsOn(layerNamed(masks.pdk, masks.pdk.roles.outline).gds);
  const outlines = innermost(masks.outlines());
  return (outlines.length > 1 ? outlines : [undefined]).map((outline) => {
    const isHere = ({ at }: { at: Point }): boolean => !outline || shapeContains(outline, at);
    const records = texts.filter(isHere).flatMap(({ text }) => parseValueRecord(text) ?? []);
    return {
      top,
      outline,
      nets: nets.filter((net) => isHere({ at: placeOfNet(net) })),
      devices: devices.filter(isHere),
      labels: labels.filter(isHere),
      records: new Map(records.map((record) => [record.part, record])),
    };
  });
}

/** An outline round other outlines is the frame of several dies. Of equal ones, the last stands for all. */
function innermost(outlines: Shape[]): Shape[] {
  const gives = (outer: Shape, inner: Shape, isLater: boolean): boolean =>
    containsRect(outer.bounds, inner.bounds) && (isLater || !containsRect(inner.bounds, outer.bounds));
  return outlines.filter(
    (outer, at) => !outlines.some((inner, other) => other !== at && gives(outer, inner, other > at)),
  );
}

/**
 * The dies that were built from this design, going by their records, and failing that by their names. Geometry has no
 * say, so that a damaged copy is never passed over in favour of a sound one.
 */
function diesLike(design: Design, dies: Die[]): Die[] {
  const { components, ports } = design;
  const byRecords = ({ records }: Die): number =>
    2 *
      components.filter((part) => records.has(part.name) && recordApplies(part, records.get(part.name) as ValueRecord))
        .length -
    records.size;
  const byNames = ({ devices, labels, top }: Die): number =>
    components.filter(({ name }) => devices.some((device) => device.names.includes(name))).length +
    ports.filter(({ name }) => labels.some((label) => label.text === name)).length +
    (top.masks.top.name === legalCellName(design.name) ? 1 : 0);
  const scores = dies.map(dies.some((die) => byRecords(die) > 0) ? byRecords : byNames);
  const best = scores.reduce((most, score) => Math.max(most, score), -Infinity);
  return dies.filter((_, index) => scores[index] === best);
}

function describeDie({ top, outline }: Die): string {
  return outline ? `the die centred at ${formatPlace(rectCentre(outline.bounds))}` : `cell ${top.masks.top.name}`;
}

function placeOfNet({ pieces }: DrawnNet): Point {
  return pieces[0].shape.outline[0];
}

function floatingMetalWarnings({ nets, devices, labels, top }: Die): string[] {
  const used = new Set([...devices.flatMap((device) => device.pins), ...labels].map(({ net }) => net));
  const unused = nets.filter((net) => !used.has(net));
  if (unused.length === 0) return [];
  const lettering = top.lettering();
  const floating = unused.filter((net) => !lettering.index(net.pieces[0].layer).at(placeOfNet(net)));
  if (floating.length === 0) return [];
  const shown = floating
    .slice(0, FLOATING_SHOWN)
    .map((net) => `${net.pieces[0].layer} at ${formatPlace(placeOfNet(net))}`);
  const more = floating.length > FLOATING_SHOWN ? `, and ${floating.length - FLOATING_SHOWN} more` : '';
  return [`Floating metal joins no part and no pad: ${shown.join(', ')}${more}.`];
}
