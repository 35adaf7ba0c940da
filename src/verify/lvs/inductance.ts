import { contentKey, memo } from '../../base/memo.js';
import { wiringRules } from '../../devices/wiring-rules.js';
import { seriesImpedance } from '../../em/inductance.js';
import { ORIENTATIONS, placePoint } from '../../geometry/transform.js';
import { type Conductors, placeConductors, placeTap, type Tap } from '../../layout/conductors.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { DrawnCoil, Lead } from '../coils.js';
import { windingLines } from './winding-lines.js';

interface LeadPort {
  plus: Tap;
  minus: Tap;
}

const rememberMatrix = memo<number[][]>(2000);

/**
 * What the field solver makes of the windings that the polygons show: the inductance matrix of currents that each enter
 * by the first lead of a pair and leave by the second, which must be on the same conductor. A mutual term is positive
 * where two such currents give aiding flux. Undefined when the polygons cannot be followed.
 */
export function pairInductancesH(
  coil: DrawnCoil,
  pairs: readonly (readonly [Lead, Lead])[],
  pdk: Pdk,
  frequencyHz: number,
): number[][] | undefined {
  // A cell's value counts its leads up to the terminals, which lie half a space beyond the marker.
  const lines = windingLines(coil, wiringRules(pdk).spaceNm / 2);
  if (!lines || pairs.length === 0) return undefined;
  const tapOf = (lead: Lead): Tap => lines.taps[coil.leads.indexOf(lead)];
  const { key, conductors, ports } = standardPose(
    lines.conductors,
    pairs.map(([plus, minus]) => ({ plus: tapOf(plus), minus: tapOf(minus) })),
  );
  return rememberMatrix(
    `${contentKey(pdk)} ${frequencyHz} ${key}`,
    () => seriesImpedance(pdk, conductors, ports, frequencyHz).inductanceH,
  );
}

/** The same by lead, for currents that enter by each lead and leave by the first lead of the same conductor. */
export function leadInductancesH(coil: DrawnCoil, pdk: Pdk, frequencyHz: number): number[][] | undefined {
  const pairs = coil.conductors.flatMap((pieces) => {
    const [first, ...others] = coil.leads.filter(({ inner }) => pieces.includes(inner));
    return others.map((lead) => [lead, first] as const);
  });
  const matrix = pairInductancesH(coil, pairs, pdk, frequencyHz);
  const rows = coil.leads.map((lead) => pairs.findIndex(([driven]) => driven === lead));
  return matrix && rows.map((row) => rows.map((column) => matrix[row]?.[column] ?? 0));
}

/** Moved and turned so that copies of a coil come out alike, and are solved once. */
function standardPose(
  lines: Conductors,
  leads: LeadPort[],
): { key: string; conductors: Conductors; ports: LeadPort[] } {
  const poses = ORIENTATIONS.map((orientation) => {
    const { x, y } = placePoint({ ...orientation, origin: { x: 0, y: 0 } }, leads[0].plus.at);
    const placement = { ...orientation, origin: { x: -x, y: -y } };
    const conductors = placeConductors(placement, lines);
    const ports = leads.map(({ plus, minus }) => ({
      plus: placeTap(placement, plus),
      minus: placeTap(placement, minus),
    }));
    const texts = [
      ...conductors.wires.map(({ layer, widthNm, points }) => [
        layer,
        widthNm,
        ...points.map(({ x, y }) => `${x},${y}`).sort(),
      ]),
      ...conductors.vias.map(({ top, at, cuts }) => [top, cuts.length, at.x, at.y]),
    ];
    return { key: JSON.stringify([ports, texts.map(String).sort()]), conductors, ports };
  });
  return poses.reduce((first, pose) => (pose.key < first.key ? pose : first));
}
