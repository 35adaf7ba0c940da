import type { Point } from '../../geometry/shapes.js';
import type { Wire } from '../../layout/conductors.js';
import type { WiringRules } from '../wiring-rules.js';
import {
  type CoilKind,
  type CoilShape,
  leadEnd,
  ontoSide,
  overhangNm,
  underpassWidthNm,
  WINDING_SIDES,
  type Winding,
} from './winding.js';

/** It carries the current of both windings. */
const UNDERPASS_TIMES_TRACE = 2;

/**
 * Two interleaved spirals, one the other turned by 180°, that enter from the north and south and join in the middle.
 * The underpass from the join couples unequally to them; sliding the body along its two leads evens that out.
 */
export const COMMON_INDUCTOR: CoilKind = {
  type: 'common-inductor',
  fewestQuarterTurns: 1,
  mostQuarterTurns: 24,
  wind,
  smallestNm,
};

function wind(rules: WiringRules, shape: CoilShape): Winding {
  const shifted = ({ x, y }: Point): Point => ({ x: x - shape.shiftNm + 0, y: y + 0 });
  const coils = [3, 1].map((firstSide): Wire => {
    const points = [leadEnd(rules, shape, WINDING_SIDES[firstSide], { x: shape.shiftNm, y: 0 })];
    for (let side = 0; side <= shape.quarterTurns; side++) {
      const insetNm = Math.floor(side / 2) * (shape.traceNm + shape.spaceNm);
      points.push(ontoSide(shape, WINDING_SIDES[(firstSide + side) % 4], insetNm, points[side]));
    }
    const corner = points[points.length - 1];
    points.push(shape.quarterTurns % 2 === 0 ? { x: 0, y: corner.y } : { x: corner.x, y: 0 }, { x: 0, y: 0 });
    return {
      layer: rules.topLayer,
      widthNm: shape.traceNm,
      points: points.map(shifted),
      extensionsNm: [overhangNm(rules), 0],
    };
  });
  const join = { x: 0, y: 0 };
  const end = shifted(leadEnd(rules, shape, 'east', join));
  const widthNm = underpassWidthNm(rules, shape.traceNm, UNDERPASS_TIMES_TRACE);
  const acrossNm = Math.max(shape.traceNm, rules.landingNm);
  const barAlongY = shape.quarterTurns % 2 === 0;
  return {
    coils,
    underpass: {
      wire: { layer: rules.lowLayer, widthNm, points: [shifted(join), end], extensionsNm: [0, overhangNm(rules)] },
      landingWidthNm: barAlongY ? acrossNm : widthNm,
      landingHeightNm: barAlongY ? widthNm : acrossNm,
    },
    terminals: [
      { name: 'A', layer: rules.topLayer, at: coils[0].points[0], sides: ['north'] },
      { name: 'B', layer: rules.topLayer, at: coils[1].points[0], sides: ['south'] },
      { name: 'G', layer: rules.lowLayer, at: end, sides: ['east'] },
    ],
  };
}

function smallestNm(rules: WiringRules, { traceNm, spaceNm, quarterTurns, shiftNm }: CoilShape): [number, number] {
  const woundNm = (firstSide: number): number =>
    traceNm + Math.floor((quarterTurns - firstSide) / 2) * (traceNm + spaceNm);
  const alongBarNm = underpassWidthNm(rules, traceNm, UNDERPASS_TIMES_TRACE) / 2 + rules.spaceNm;
  const acrossBarNm = Math.max(traceNm, rules.landingNm) / 2 + rules.spaceNm;
  const [clearXNm, clearYNm] = quarterTurns % 2 === 0 ? [acrossBarNm, alongBarNm] : [alongBarNm, acrossBarNm];
  const leadsFitNm = Math.abs(shiftNm) + 2 * traceNm;
  return [2 * Math.max(woundNm(1) + clearXNm, leadsFitNm), 2 * (woundNm(0) + clearYNm)];
}
