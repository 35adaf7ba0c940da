import { InputError, unlessUnmet } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import { isAxial } from '../geometry/edges.js';
import { edgeLength, edgesOf, regionArea, regionPerimeter } from '../geometry/polygons.js';
import {
  boundsOfRects,
  type Point,
  rectBetween,
  rectCentre,
  rectHeight,
  rectWidth,
  snap,
  snapDown,
  snapUp,
} from '../geometry/shapes.js';
import { unplacePoint } from '../geometry/transform.js';
import { conductorsOf, type Plate } from '../layout/conductors.js';
import type { Cell, LayerRect, Terminal } from '../layout/layout.js';
import { wireRects } from '../layout/rects.js';
import { complex } from '../numeric/complex.js';
import { filmResistanceOhm } from '../pdk/made-size.js';
import { type FilmLayer, layerOfKind, metalNamed, type Pdk, type Stack } from '../pdk/pdk.js';
import { refuseUnsupported } from '../pdk/supported.js';
import { type Device, type DrawnView, type Reading, TWO_TERMINALS } from './device.js';
import { type Dimensions, storedNm } from './dimensions.js';
import { type ProcessShift, shiftedStack } from './process-shift.js';
import type { Rating, Stress } from './ratings.js';
import { type CellRequest, outOfReach, requireAgreement, requireAtLeast, toMicrons, withBounds } from './request.js';

/** A right-angle bend, by conformal mapping (P. M. Hall, Thin Solid Films 1, 1968). */
const CORNER_SQUARES = 0.559;
const LONGEST_LEG_NM = 1_000_000;
const MOST_LEGS = 99;
/** A straight bar up to this many squares is smaller than any meander with its contacts. */
const MOST_SQUARES_UNFOLDED = 12;
const TOLERANCE = 0.01;
/** Longer than the shortest leg of any meander. */
const TRIAL_LEG_NM = 1_000_000;

interface Meander {
  legs: number;
  traceNm: number;
  spaceNm: number;
  /** Outer length of a leg. */
  legNm: number;
}

export const RESISTOR: Device = {
  type: 'resistor',
  ...TWO_TERMINALS,
  figures: [{ name: 'value', quantity: 'resistance' }],
  dimensions: { allowed: ['height', 'trace', 'space', 'legs'], defining: ['height', 'legs'] },
  admittances: ({ value }) => [[complex(1 / (value as number))]],
  spiceLetter: 'R',
  size: resistor,
  draw: (pdk, stored) => drawResistor(pdk, { ...styleOf(stored), legNm: storedNm(stored, 'height') }),
  placement: { growth: 2, swap: [1, 0] },
  tuning: {
    range(pdk, { dimensions }) {
      const [min, max] = resistanceRangeOhm(pdk, dimensions);
      return { min, max };
    },
    isFixedBy: ({ heightNm, traceNm, legs }) => ![heightNm, traceNm, legs].includes(undefined),
    area: { figure: 0, power: 0 },
  },
  shiftResponse: (pdk, cell) => (shift) => ({ value: (cell.achieved as number) * resistanceFactor(pdk, cell, shift) }),
  rating: heatRating,
  structure: 'film',
  readGeometry: (drawn, pdk) => [readMeander(drawn, pdk)],
};

function heatRating(pdk: Pdk, { achieved, conductors }: Cell, { rmsV }: Stress): Rating {
  const { maxPowerWPerM2 } = filmOf(pdk);
  const areaNm2 = conductors.resistances.reduce(
    (sum, { body: { points, widthNm } }) =>
      sum +
      widthNm * points.slice(1).reduce((lengthNm, to, index) => lengthNm + edgeLength({ from: points[index], to }), 0),
    0,
  );
  return {
    quantity: 'heat',
    value: rmsV[0] ** 2 / (achieved as number),
    limit: maxPowerWPerM2 && maxPowerWPerM2 * areaNm2 * 1e-18,
  };
}

function styleOf(stored: Cell['dimensions']): Omit<Meander, 'legNm'> {
  return { legs: stored.legs, traceNm: storedNm(stored, 'trace'), spaceNm: storedNm(stored, 'space') };
}

function resistor(pdk: Pdk, { value, dimensions, like }: CellRequest): Cell {
  const film = filmOf(pdk);
  requireAtLeast('trace', dimensions.traceNm, film.minWidthNm);
  requireAtLeast('space', dimensions.spaceNm, clearanceNm(pdk));
  if (dimensions.heightNm !== undefined)
    return drawResistor(pdk, meanderOfLength(pdk, value as number | undefined, dimensions));
  if (typeof value !== 'number') throw new InputError('a resistor needs a value, or a height and legs');
  const kept = like && styleOf(like.dimensions);
  const meander = (kept && meanderFor(pdk, value, { ...dimensions, ...kept })) ?? meanderFor(pdk, value, dimensions);
  if (!meander) throw outOfReach(value, resistanceRangeOhm(pdk, dimensions), 'Ω', Object.keys(dimensions).length > 0);
  return drawResistor(pdk, meander);
}

export function resistanceRangeOhm(pdk: Pdk, dimensions: Dimensions): [number, number] {
  const traces = traceChoicesNm(pdk, dimensions);
  const widest = styled(pdk, tightest(pdk, dimensions), dimensions.legs ?? 1, traces[traces.length - 1]);
  const narrowest = styled(pdk, dimensions, dimensions.legs ?? MOST_LEGS, traces[0]);
  return [resistanceOhm(pdk, widest), resistanceOhm(pdk, { ...narrowest, legNm: LONGEST_LEG_NM })];
}

function filmOf(pdk: Pdk): FilmLayer {
  if (pdk.roles.film === '') throw new InputError(`${pdk.name} has no resistor`);
  if (pdk.resistors || layerOfKind(pdk, 'film', pdk.roles.film).contactMetal !== pdk.roles.underpass)
    refuseUnsupported(pdk, 'a resistor from a table of kinds, or with its contacts off the crossing metal,');
  return layerOfKind(pdk, 'film', pdk.roles.film);
}

/** Between film and film, film and contact, or contact and contact. */
function clearanceNm(pdk: Pdk): number {
  const film = filmOf(pdk);
  return snapUp(Math.max(film.minSpaceNm, metalNamed(pdk, film.contactMetal).minSpaceNm), 2 * pdk.gridNm);
}

function resistanceOhm(pdk: Pdk, { legs, traceNm, spaceNm, legNm }: Meander): number {
  const corners = 2 * (legs - 1);
  const toContactsNm = legs > 1 ? 2 * clearanceNm(pdk) : 0;
  const straightNm = legs * legNm - corners * traceNm + (legs - 1) * spaceNm + toContactsNm;
  // The two corners of a tight U-turn share their crowding. This fits our own Laplace solutions to 0.003 squares.
  const sharedSquares = 0.17 * portable.exp(-3.6 * portable.pow(spaceNm / traceNm, 0.86));
  const squares = straightNm / traceNm + corners * CORNER_SQUARES - (legs - 1) * sharedSquares;
  return filmResistanceOhm(pdk, filmOf(pdk), squares, [traceNm, traceNm]);
}

/** With the shortest legs that keep the bends apart, as the figure for a corner assumes. */
function styled(pdk: Pdk, dimensions: Dimensions, legs: number, traceNm: number): Meander {
  const stepNm = 2 * pdk.gridNm;
  const spaceNm = snap(dimensions.spaceNm ?? Math.max(clearanceNm(pdk), 0.75 * traceNm), stepNm);
  const shortestNm =
    legs === 1 ? Math.max(clearanceNm(pdk), filmOf(pdk).minWidthNm) : (Math.min(legs, 3) - 0.5) * traceNm;
  return { legs, traceNm, spaceNm, legNm: snapUp(shortestNm, stepNm) };
}

function tightest(pdk: Pdk, dimensions: Dimensions): Dimensions {
  return { spaceNm: clearanceNm(pdk), ...dimensions };
}

function traceChoicesNm(pdk: Pdk, { traceNm }: Dimensions): number[] {
  const stepNm = 2 * pdk.gridNm;
  if (traceNm !== undefined) return [snapUp(traceNm, stepNm)];
  const film = filmOf(pdk);
  return [1, 1.5, 2, 3, 4, 6, 8, 12, 20]
    .map((times) => snapUp(times * film.minWidthNm, stepNm))
    .filter((widthNm) => widthNm <= (film.maxWidthNm ?? Infinity));
}

function meanderFor(pdk: Pdk, targetOhm: number, dimensions: Dimensions): Meander | undefined {
  const film = filmOf(pdk);
  const squares = targetOhm / film.sheetOhmPerSquare;
  // A wide trace suffers less from the line-width tolerance; a long one must be narrow to stay small.
  const likedNm = film.minWidthNm * Math.min(4, 20 / Math.sqrt(squares));
  const traces = traceChoicesNm(pdk, dimensions).sort((a, b) => Math.abs(a - likedNm) - Math.abs(b - likedNm));
  const squareLegs = squares <= MOST_SQUARES_UNFOLDED ? 1 : 1 + 2 * Math.round((Math.sqrt(squares / 2) - 1) / 2);
  const legs = dimensions.legs ?? Math.min(squareLegs, MOST_LEGS);
  for (const shortest of traces.flatMap((traceNm) =>
    [dimensions, tightest(pdk, dimensions)].map((style) => styled(pdk, style, legs, traceNm)),
  )) {
    const { traceNm } = shortest;
    const extraNm = ((targetOhm - resistanceOhm(pdk, shortest)) * traceNm) / (film.sheetOhmPerSquare * legs);
    const meander = { ...shortest, legNm: shortest.legNm + snap(extraNm, 2 * pdk.gridNm) };
    const close = Math.abs(resistanceOhm(pdk, meander) / targetOhm - 1) <= TOLERANCE / 2;
    if (close && meander.legNm >= shortest.legNm && meander.legNm <= LONGEST_LEG_NM) return meander;
  }
  return undefined;
}

/** With the legs' length fixed, a value is met by the trace's width and the number of legs. */
function meanderOfLength(pdk: Pdk, targetOhm: number | undefined, dimensions: Dimensions): Meander {
  const stepNm = 2 * pdk.gridNm;
  const legNm = snap(dimensions.heightNm ?? 0, stepNm);
  const traces = traceChoicesNm(pdk, dimensions);
  const first = styled(pdk, dimensions, dimensions.legs ?? 1, traces[0]);
  requireAtLeast('leg', legNm, first.legNm);
  let best = { ...first, legNm };
  if (targetOhm === undefined) return best;
  const error = (meander: Meander): number => Math.abs(resistanceOhm(pdk, meander) / targetOhm - 1);
  for (let legs = first.legs; legs <= (dimensions.legs ?? MOST_LEGS) && error(best) > TOLERANCE / 4; legs++) {
    for (let traceNm = traces[0]; traceNm <= traces[traces.length - 1]; traceNm += stepNm) {
      const shortest = styled(pdk, dimensions, legs, traceNm);
      if (shortest.legNm > legNm) break;
      if (error({ ...shortest, legNm }) < error(best)) best = { ...shortest, legNm };
    }
  }
  requireAgreement(targetOhm, resistanceOhm(pdk, best), TOLERANCE, 'Ω');
  return best;
}

/**
 * Legs run along x, the first one southmost. An odd number ends west and east, with both terminals on the x axis.
 * An even number ends twice in the west; the terminals then face south and north, on the y axis.
 */
function drawResistor(pdk: Pdk, meander: Meander): Cell {
  const { legs, traceNm, spaceNm, legNm } = meander;
  const film = filmOf(pdk);
  const metal = metalNamed(pdk, film.contactMetal);
  const gapNm = legs > 1 ? clearanceNm(pdk) : 0;
  const marginNm = snapUp(Math.max(metal.minWidthNm, Math.sqrt(metal.minAreaNm2 ?? 0)), 2 * pdk.gridNm);
  const contactNm = snapUp(film.contactOverlapNm + marginNm, 2 * pdk.gridNm);
  const even = legs % 2 === 0;
  const westNm = even ? contactNm / 2 + gapNm : -legNm / 2;
  const legY = (leg: number): number => (leg - (legs - 1) / 2) * (traceNm + spaceNm);
  const bendX = (leg: number): number => (leg % 2 === 0 ? westNm + legNm - traceNm / 2 : westNm + traceNm / 2);

  const points: Point[] = [{ x: westNm - gapNm, y: legY(0) }];
  for (let leg = 0; leg + 1 < legs; leg++)
    points.push({ x: bendX(leg), y: legY(leg) }, { x: bendX(leg), y: legY(leg + 1) });
  points.push({ x: even ? westNm - gapNm : westNm + legNm + gapNm, y: legY(legs - 1) });

  const contact = (name: string, end: Point, outX: number, outY: number): [Plate, LayerRect, Terminal] => {
    const farY = end.y + outY * (traceNm / 2 + marginNm);
    const innerMarginNm = Math.min(
      marginNm,
      snapDown(((legs - 1) * (traceNm + spaceNm) - traceNm - clearanceNm(pdk)) / 2, pdk.gridNm),
    );
    const nearY = even ? end.y - outY * (traceNm / 2 + innerMarginNm) : -outY * (traceNm / 2 + marginNm);
    const under = rectBetween(
      { x: end.x, y: end.y - traceNm / 2 },
      { x: end.x + outX * film.contactOverlapNm, y: end.y + traceNm / 2 },
    );
    const at = even
      ? { x: 0, y: farY - (outY * marginNm) / 2 }
      : { x: end.x + outX * (contactNm - marginNm / 2), y: 0 };
    const side = even ? (outY > 0 ? 'north' : 'south') : outX > 0 ? 'east' : 'west';
    return [
      { layer: metal.name, rect: rectBetween({ x: end.x, y: nearY }, { x: end.x + outX * contactNm, y: farY }) },
      { layer: film.name, rect: under },
      { name, layer: metal.name, at, sides: [side] },
    ];
  };
  const [start, end] = [points[0], points[points.length - 1]];
  const contacts = [contact('A', start, -1, -1), contact('B', end, even ? -1 : 1, 1)];
  const achieved = resistanceOhm(pdk, meander);
  return withBounds(pdk, {
    type: 'resistor',
    conductors: conductorsOf({
      plates: contacts.map(([plate]) => plate),
      resistances: [
        {
          from: { layer: metal.name, at: start },
          to: { layer: metal.name, at: end },
          body: { layer: film.name, widthNm: traceNm, points },
          resistanceOhm: achieved,
        },
      ],
    }),
    shapes: contacts.map(([, under]) => under),
    terminals: contacts.map(([, , terminal]) => terminal),
    nameAt: { x: westNm + legNm / 2, y: legY(Math.floor(legs / 2)) },
    dimensions: { legs, ...toMicrons({ trace: traceNm, space: spaceNm, height: legNm }) },
    achieved,
  });
}

/** The film widens, and the metal of its contacts covers more of its length. */
function resistanceFactor(pdk: Pdk, cell: Cell, shift: ProcessShift): number {
  const film = layerOfKind(pdk, 'film', pdk.roles.film);
  const widthNm = cell.conductors.resistances[0]?.body.widthNm ?? Infinity;
  const contactsOhm = (stack: Stack): number => filmResistanceOhm(stack, film, 0, [widthNm, widthNm]);
  const lengthFactor = 1 + (contactsOhm(shiftedStack(pdk, shift)) - contactsOhm(pdk)) / (cell.achieved as number);
  const widthFactor = 1 + (shift.lineWidthNm * pdk.tolerances.lineWidthNm) / widthNm;
  return ((1 + shift.sheetResistance * pdk.tolerances.sheetResistance) * lengthFactor) / widthFactor;
}

/** The legs run along x. The first is southmost and starts in the west. */
function readMeander({ shape, pins, bounds, turned }: DrawnView, pdk: Pdk): Reading | undefined {
  const legs = shape.outline.length / 4;
  if (pins.length !== 2 || !Number.isInteger(legs) || !edgesOf([shape]).every(isAxial)) return undefined;
  const centre = rectCentre(bounds);
  const [first, last] = pins.map(({ at }) => unplacePoint(turned, at)).sort((a, b) => a.y - b.y || a.x - b.x);
  if (first.x > bounds.x0 || (legs % 2 === 0 ? last.x > bounds.x0 : last.x < bounds.x1)) return undefined;
  const ends = edgesOf([shape]).filter(({ from, to }) =>
    [from, to].every((it) => unplacePoint(turned, it).x === bounds.x0),
  );
  if (ends.length === 0) return undefined;
  const traceNm = Math.min(...ends.map(edgeLength));
  if (2 * regionArea([shape]) !== traceNm * (regionPerimeter([shape]) - 2 * traceNm)) return undefined;
  const spaceNm = legs > 1 ? (rectHeight(bounds) - legs * traceNm) / (legs - 1) : undefined;
  // The cell knows how far its film runs on past a leg, and where its origin is.
  const dimensions = { legs, traceNm, spaceNm, heightNm: TRIAL_LEG_NM };
  const trial = unlessUnmet(() => resistor(pdk, { type: 'resistor', dimensions, frequencyHz: 0 }));
  if (!trial) return undefined;
  const film = boundsOfRects(wireRects(trial.conductors.resistances[0].body));
  return {
    origin: { x: legs % 2 === 0 ? bounds.x0 - film.x0 : centre.x, y: centre.y },
    dimensions: { ...dimensions, heightNm: TRIAL_LEG_NM + rectWidth(bounds) - rectWidth(film) },
  };
}
