import { formatPlace } from '../../base/format.js';
import { centreFrequencyHz, type Design, GROUND_NET } from '../../design/design.js';
import { parseValueRecord } from '../../gds/annotations.js';
import type { Point } from '../../geometry/shapes.js';
import type { CoilCut } from '../coils.js';
import type { Die } from '../dies.js';
import type { Masks } from '../masks.js';
import { type Mismatch, mismatchAt, placeUm, type UnmeasuredPart } from '../verdict.js';
import { combineDevices } from './combine.js';
import { compareNetlists } from './compare.js';
import { wantedLabels, wantedPart, wrongValue } from './expectation.js';
import { extractNetlist } from './extract.js';
import { leadInductancesH } from './inductance.js';
import { isSameCircuit } from './isomorphism.js';
import type { Device, DrawnNet } from './netlist.js';
import type { Pairing } from './pairing.js';
import { diesOfDesign, type ExtractedDie } from './recognition.js';
import { isSealBand } from './seal-ring.js';
import { compareStated } from './stated.js';

export interface TopCell {
  masks: Masks;
  cut: CoilCut;
  dies: Die[];
  /** The shapes of its lettering cells alone. */
  lettering: () => Masks;
}

interface CircuitVerdict {
  mismatches: Mismatch[];
  unmeasured: UnmeasuredPart[];
  warnings: string[];
}

const FLOATING_SHOWN = 5;

export function checkCircuit(tops: TopCell[], design: Design, tolerance: number): CircuitVerdict {
  const { pdk } = tops[0].masks;
  const measure = (device: Device): Device =>
    device.coil && device.faults.length === 0
      ? { ...device, leadInductancesH: leadInductancesH(device.coil, pdk, centreFrequencyHz(design)) }
      : device;
  const dies = tops.flatMap(extractDies);
  const chosen = diesOfDesign(design, dies, measure);
  const verdicts = chosen.map((die) => {
    const devices = die.devices.map((device) =>
      device.coil ? { ...measure(device), value: die.records.get(device.names[0])?.target } : device,
    );
    const verdict = compareDie({ ...die, devices }, design, tolerance);
    const where = dies.length > 1 ? `, in ${die.description}` : '';
    const { lettering } = tops.find(({ masks }) => masks === die.masks) as TopCell;
    return {
      ...verdict,
      mismatches: verdict.mismatches.map((it) => ({ ...it, message: it.message + where })),
      warnings: [...verdict.warnings, ...floatingMetalWarnings(die, lettering)],
    };
  });
  const warnings = verdicts.flatMap((verdict) => verdict.warnings);
  if (chosen.length < dies.length) {
    const compared = chosen.map(({ description }) => description).join(' and ');
    warnings.push(`The file holds ${dies.length} dies or top cells. The design was compared with ${compared}.`);
  }
  return {
    mismatches: verdicts.flatMap((verdict) => verdict.mismatches),
    unmeasured: verdicts.flatMap((verdict) => verdict.unmeasured),
    warnings,
  };
}

function extractDies({ masks, cut, dies }: TopCell): ExtractedDie[] {
  const { nets, devices, labels, backVias } = extractNetlist(masks, cut);
  return dies.map((die) => ({
    ...die,
    nets: nets.filter((net) => die.contains(placeOfNet(net))),
    devices: devices.filter(({ at }) => die.contains(at)),
    labels: labels.filter(({ at }) => die.contains(at)),
    backVias: backVias.filter(({ at }) => die.contains(at)),
    records: new Map(die.texts.flatMap(({ text }) => parseValueRecord(text) ?? []).map((it) => [it.part, it])),
  }));
}

function compareDie(die: ExtractedDie, design: Design, tolerance: number): CircuitVerdict {
  const { masks, records } = die;
  const parts = design.components.map((component) =>
    wantedPart(design, component, records.get(component.name), masks.pdk),
  );
  const { labels, backVias } = die;
  const anchors = [...wantedLabels(design)].flatMap(([name, { net: wanted }]) =>
    labels.flatMap(({ text, net }): [string, DrawnNet][] => (text === name && net ? [[wanted, net]] : [])),
  );
  anchors.push(...backVias.slice(0, 1).map(({ net }): [string, DrawnNet] => [GROUND_NET, net]));
  const devices = combineDevices(parts, die, tolerance, (some) => isSameCircuit(parts, some, anchors, tolerance));
  const { mismatches, pairings } = compareNetlists({
    design,
    parts,
    drawn: { ...die, devices },
    masks,
    tolerance,
  });
  // A part that has a fault already is not blamed twice.
  const sound = pairings.filter(
    ({ part, device, pins }) => device.faults.length === 0 && pins.length > 0 && !wrongValue(device, part, tolerance),
  );
  const unmeasured = sound.filter(isUnmeasured);
  const stated = compareStated(
    die,
    design,
    sound.filter((pairing) => !isUnmeasured(pairing)),
  );
  return {
    mismatches: [
      ...mismatches,
      ...unmeasured
        .filter(({ part }) => !part.isOwnCell)
        .map(({ part, device }) => mismatchAt('unmeasured', whyUnmeasured(part), part.nets, device.at)),
      ...stated.mismatches,
    ],
    unmeasured: unmeasured.map(({ part, device }) => ({
      name: part.name,
      atUm: placeUm(device.at),
      ownCell: part.isOwnCell,
    })),
    warnings: [
      ...unmeasured.map(({ part }) => `${whyUnmeasured(part)}.`),
      ...sound.flatMap(sharedFluxWarnings),
      ...stated.warnings,
    ],
  };
}

function isUnmeasured({ part, device }: Pairing): boolean {
  return (
    part.value === undefined ||
    (device.kind === 'winding' && (part.isOwnCell || (!device.leadInductancesH && !device.members)))
  );
}

function sharedFluxWarnings({ part, device: { kind, members } }: Pairing): string[] {
  return kind === 'winding' && members
    ? [`${part.name} is made of ${members.length} coils. Each was measured alone, without the flux that they share.`]
    : [];
}

function whyUnmeasured({ name, definition, isOwnCell }: Pairing['part']): string {
  const cause = isOwnCell
    ? 'it is a registered cell, which answers for its own value'
    : 'its metal is not made of traces that can be followed from lead to lead';
  return `The ${definition.windings ? 'inductance' : 'value'} of ${name} was not measured: ${cause}`;
}

function placeOfNet({ pieces }: DrawnNet): Point {
  return pieces[0].shape.outline[0];
}

function floatingMetalWarnings(die: ExtractedDie, letteringOf: () => Masks): string[] {
  const { nets, devices, labels } = die;
  const used = new Set([...devices.flatMap((device) => device.pins), ...labels].map(({ net }) => net));
  const unused = nets.filter((net) => !used.has(net) && !net.pieces.some((piece) => isSealBand(die, piece)));
  if (unused.length === 0) return [];
  const lettering = letteringOf();
  const floating = unused.filter((net) => !lettering.index(net.pieces[0].layer).at(placeOfNet(net)));
  if (floating.length === 0) return [];
  const shown = floating
    .slice(0, FLOATING_SHOWN)
    .map((net) => `${net.pieces[0].layer} at ${formatPlace(placeOfNet(net))}`);
  const more = floating.length > FLOATING_SHOWN ? `, and ${floating.length - FLOATING_SHOWN} more` : '';
  return [`Floating metal joins no part and no pad: ${shown.join(', ')}${more}.`];
}
