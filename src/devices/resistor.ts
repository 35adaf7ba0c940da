import { InputError, UnmetError, unlessUnmet } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import { isAxial } from '../geometry/edges.js';
import { edgeLength, edgesOf, regionArea, regionPerimeter } from '../geometry/polygons.js';
import { boundsOfRects, type Point, rectCentre, rectHeight, rectWidth, snap, snapUp } from '../geometry/shapes.js';
import { unplacePoint } from '../geometry/transform.js';
import { suggestion } from '../input/nearest.js';
import { conductorsOf } from '../layout/conductors.js';
import type { Cell, PartOptions } from '../layout/layout.js';
import { wireRects } from '../layout/rects.js';
import { complex } from '../numeric/complex.js';
import { filmResistanceOhm } from '../pdk/made-size.js';
import { type Pdk, type ResistorKind, resistorKinds, type Stack } from '../pdk/pdk.js';
import { type Device, type DrawnView, type Misfit, type NamedRequest, type Reading, TWO_TERMINALS } from './device.js';
import { type Dimensions, storedNm } from './dimensions.js';
import { type ProcessShift, shiftedStack } from './process-shift.js';
import { type Rating, type Stress, useOf, viaRating } from './ratings.js';
import { type CellRequest, outOfReach, requireAgreement, requireAtLeast, toMicrons, withBounds } from './request.js';
import {
  bodyOf,
  clearanceNm,
  companionShapes,
  hasPlainEnds,
  inLineEnd,
  narrowestTraceNm,
  plainHeadNm,
  sideBySideEnd,
} from './resistor-ends.js';

/** A right-angle bend, by conformal mapping (P. M. Hall, Thin Solid Films 1, 1968). */
const CORNER_SQUARES = 0.559;
const LONGEST_LEG_NM = 1_000_000;
const MOST_LEGS = 99;
/** A straight bar up to this many squares is smaller than any meander with its contacts. */
const MOST_SQUARES_UNFOLDED = 12;
const TOLERANCE = 0.01;
/** Longer than the shortest leg of any meander. */
const TRIAL_LEG_NM = 1_000_000;

/** Narrower or shorter than this, a body's value rests on its edges more than on its sheet. */
const PRECISE_NM = 2000;

interface Meander {
  kind: ResistorKind;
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
  keys: {
    kind: { takes: 'name', description: "One of the process's kinds of resistor; the first that fits if absent." },
  },
  admittances: ({ value }) => [[complex(1 / (value as number))]],
  spiceLetter: 'R',
  size: resistor,
  misfit,
  draw: (pdk, stored) => drawResistor(pdk, { ...styleOf(pdk, stored), legNm: storedNm(stored, 'height') }),
  placement: { growth: 2, swap: [1, 0] },
  tuning: {
    range(pdk, { dimensions, options }) {
      const [min, max] = resistanceRangeOhm(pdk, dimensions, options);
      return { min, max };
    },
    isFixedBy: ({ heightNm, traceNm, legs }) => ![heightNm, traceNm, legs].includes(undefined),
    area: { figure: 0, power: 0 },
  },
  shiftResponse: (pdk, cell) => (shift) => ({ value: (cell.achieved as number) * resistanceFactor(pdk, cell, shift) }),
  rating: worstRating,
  structure: 'film',
  readGeometry: (drawn, pdk) => [readMeander(drawn, pdk)],
};

/** A kind has a limit of its own on the current in its body, and contacts that are no conductors of the cell. */
function worstRating(pdk: Pdk, cell: Cell, stress: Stress): Rating {
  const heat = heatRating(pdk, cell, stress);
  if (!pdk.resistors || cell.conductors.resistances.length === 0) return heat;
  const { body: layer, maxCurrentAPerM: perM, contact } = storedKind(pdk, cell.dimensions);
  const [value, widthUm] = [
    stress.rmsV[0] / (cell.achieved as number),
    cell.conductors.resistances[0].body.widthNm / 1000,
  ];
  const westCuts = cell.shapes.filter((it) => it.layer === contact?.via && it.rect.x0 < 0).map(({ rect }) => rect);
  const ratings: Rating[] = [
    heat,
    { quantity: 'current', value, limit: perM && perM * widthUm * 1e-6, layer, widthUm },
    ...(contact && westCuts.length > 0 ? [viaRating(pdk, contact.via, westCuts, value)] : []),
  ];
  return ratings.reduce((worst, rating) => (useOf(rating) > useOf(worst) ? rating : worst));
}

function heatRating(pdk: Pdk, { achieved, conductors, dimensions }: Cell, { rmsV }: Stress): Rating {
  const { maxPowerWPerM2 } = bodyOf(pdk, storedKind(pdk, dimensions));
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

/** The one that is named, or else all, the usual one first. */
function kindsFor(pdk: Pdk, options?: PartOptions): ResistorKind[] {
  const kinds = resistorKinds(pdk);
  if (kinds.length === 0) throw new UnmetError(`${pdk.name} has no resistor`);
  if (options?.kind === undefined) return kinds;
  const [wanted, names] = [String(options.kind), kinds.map(({ name }) => name)];
  if (names.includes(wanted)) return [kinds[names.indexOf(wanted)]];
  throw new UnmetError(
    `${pdk.name} has no resistor of kind "${wanted}", only ${names.join(', ')}${suggestion(wanted, names)}`,
  );
}

function misfit(pdk: Pdk, parts: readonly NamedRequest[]): Misfit | undefined {
  for (const { name, options } of parts) {
    try {
      kindsFor(pdk, options);
    } catch (error) {
      if (error instanceof UnmetError) return { name, reason: error.reason };
      throw error;
    }
  }
  return undefined;
}

/** A cell holds the place of its kind in the process's table, unless that is the first. */
function storedKind(pdk: Pdk, { kindNumber = 1 }: Cell['dimensions']): ResistorKind {
  const kind = kindsFor(pdk)[kindNumber - 1];
  if (!kind) throw new UnmetError(`${pdk.name} has no kind of resistor with the number ${kindNumber}`);
  return kind;
}

function styleOf(pdk: Pdk, stored: Cell['dimensions']): Omit<Meander, 'legNm'> {
  const [traceNm, spaceNm] = [storedNm(stored, 'trace'), storedNm(stored, 'space')];
  return { kind: storedKind(pdk, stored), legs: stored.legs, traceNm, spaceNm };
}

/** The kind of the earlier cell is tried first, and then each in turn. */
function resistor(pdk: Pdk, request: CellRequest): Cell {
  const { value, dimensions, options, like } = request;
  const earlier = like && storedKind(pdk, like.dimensions).name;
  const kinds = kindsFor(pdk, options).toSorted((a, b) => Number(b.name === earlier) - Number(a.name === earlier));
  for (const kind of kinds) {
    const meander = unlessUnmet(() => meanderOfKind(pdk, kind, request));
    if (meander) return drawResistor(pdk, meander);
  }
  // If the dimensions are at fault, this says how.
  meanderOfKind(pdk, kinds[0], request);
  const range = resistanceRangeOhm(pdk, dimensions, options);
  throw outOfReach(value as number, range, 'Ω', Object.keys(dimensions).length > 0);
}

function meanderOfKind(pdk: Pdk, kind: ResistorKind, { value, dimensions, like }: CellRequest): Meander | undefined {
  requireAtLeast('trace', dimensions.traceNm, narrowestTraceNm(pdk, kind));
  requireAtLeast('space', dimensions.spaceNm, clearanceNm(pdk, kind));
  requireLegs(pdk, kind, dimensions.legs ?? 1);
  if (dimensions.heightNm !== undefined) return meanderOfLength(pdk, kind, value as number | undefined, dimensions);
  if (typeof value !== 'number') throw new InputError('a resistor needs a value, or a height and legs');
  const kept = like && styleOf(pdk, like.dimensions);
  const resized = kept?.kind.name === kind.name ? meanderFor(pdk, kind, value, { ...dimensions, ...kept }) : undefined;
  return resized ?? meanderFor(pdk, kind, value, dimensions);
}

function mostLegs({ isStraight }: ResistorKind): number {
  return isStraight ? 1 : MOST_LEGS;
}

function requireLegs(pdk: Pdk, kind: ResistorKind, legs: number): void {
  if (kind.isStraight && legs > 1) throw new UnmetError(`${kind.name} must be straight, so it has one leg`);
  if (legs % 2 === 0 && !hasPlainEnds(pdk, kind))
    throw new UnmetError(`${kind.name} has vias at its ends, so it needs an odd number of legs`);
}

export function resistanceRangeOhm(pdk: Pdk, dimensions: Dimensions, options?: PartOptions): [number, number] {
  const ends = kindsFor(pdk, options).flatMap((kind) => {
    const traces = traceChoicesNm(pdk, kind, dimensions);
    const widest = styled(pdk, kind, tightest(pdk, kind, dimensions), dimensions.legs ?? 1, traces[traces.length - 1]);
    const narrowest = styled(pdk, kind, dimensions, dimensions.legs ?? mostLegs(kind), traces[0]);
    return [resistanceOhm(pdk, widest), resistanceOhm(pdk, { ...narrowest, legNm: LONGEST_LEG_NM })];
  });
  return [Math.min(...ends), Math.max(...ends)];
}

function resistanceOhm(pdk: Pdk, { kind, legs, traceNm, spaceNm, legNm }: Meander): number {
  const corners = 2 * (legs - 1);
  const toContactsNm = legs > 1 ? 2 * clearanceNm(pdk, kind) : 0;
  const straightNm = legs * legNm - corners * traceNm + (legs - 1) * spaceNm + toContactsNm;
  // The two corners of a tight U-turn share their crowding. This fits our own Laplace solutions to 0.003 squares.
  const sharedSquares = 0.17 * portable.exp(-3.6 * portable.pow(spaceNm / traceNm, 0.86));
  const squares = straightNm / traceNm + corners * CORNER_SQUARES - (legs - 1) * sharedSquares;
  return filmResistanceOhm(pdk, kind, squares, [traceNm, traceNm]);
}

/** With the shortest legs that keep the bends apart, as the figure for a corner assumes. */
function styled(pdk: Pdk, kind: ResistorKind, dimensions: Dimensions, legs: number, traceNm: number): Meander {
  const stepNm = 2 * pdk.gridNm;
  const spaceNm = snap(dimensions.spaceNm ?? Math.max(clearanceNm(pdk, kind), 0.75 * traceNm), stepNm);
  const shortestNm =
    legs === 1
      ? Math.max(clearanceNm(pdk, kind), kind.minLengthNm ?? 0, bodyOf(pdk, kind).minWidthNm)
      : (Math.min(legs, 3) - 0.5) * traceNm;
  return { kind, legs, traceNm, spaceNm, legNm: snapUp(shortestNm, stepNm) };
}

function tightest(pdk: Pdk, kind: ResistorKind, dimensions: Dimensions): Dimensions {
  return { spaceNm: clearanceNm(pdk, kind), ...dimensions };
}

function traceChoicesNm(pdk: Pdk, kind: ResistorKind, { traceNm }: Dimensions): number[] {
  const stepNm = 2 * pdk.gridNm;
  if (traceNm !== undefined) return [snapUp(traceNm, stepNm)];
  return [1, 1.5, 2, 3, 4, 6, 8, 12, 20]
    .map((times) => snapUp(times * unitTraceNm(pdk, kind), stepNm))
    .filter((widthNm, index) => index === 0 || widthNm <= (bodyOf(pdk, kind).maxWidthNm ?? Infinity));
}

function unitTraceNm(pdk: Pdk, kind: ResistorKind): number {
  return Math.max(narrowestTraceNm(pdk, kind), PRECISE_NM / 2);
}

function meanderFor(pdk: Pdk, kind: ResistorKind, targetOhm: number, dimensions: Dimensions): Meander | undefined {
  const squares = targetOhm / kind.sheetOhmPerSquare;
  // A wide trace suffers less from the line-width tolerance; a long one must be narrow to stay small.
  const likedNm = Math.max(
    unitTraceNm(pdk, kind) * Math.min(4, 20 / Math.sqrt(squares)),
    PRECISE_NM / Math.min(1, squares),
  );
  const traces = traceChoicesNm(pdk, kind, dimensions).sort((a, b) => Math.abs(a - likedNm) - Math.abs(b - likedNm));
  const squareLegs = squares <= MOST_SQUARES_UNFOLDED ? 1 : 1 + 2 * Math.round((Math.sqrt(squares / 2) - 1) / 2);
  const legs = dimensions.legs ?? Math.min(squareLegs, mostLegs(kind));
  for (const shortest of traces.flatMap((traceNm) =>
    [dimensions, tightest(pdk, kind, dimensions)].map((style) => styled(pdk, kind, style, legs, traceNm)),
  )) {
    const madeNm = shortest.traceNm + kind.widthOffsetNm;
    const extraNm = ((targetOhm - resistanceOhm(pdk, shortest)) * madeNm) / (kind.sheetOhmPerSquare * legs);
    const meander = { ...shortest, legNm: shortest.legNm + snap(extraNm, 2 * pdk.gridNm) };
    const close = Math.abs(resistanceOhm(pdk, meander) / targetOhm - 1) <= TOLERANCE / 2;
    if (close && meander.legNm >= shortest.legNm && meander.legNm <= LONGEST_LEG_NM) return meander;
  }
  return undefined;
}

/** With the legs' length fixed, a value is met by the trace's width and the number of legs. */
function meanderOfLength(pdk: Pdk, kind: ResistorKind, targetOhm: number | undefined, dimensions: Dimensions): Meander {
  const stepNm = 2 * pdk.gridNm;
  const legNm = snap(dimensions.heightNm ?? 0, stepNm);
  const traces = traceChoicesNm(pdk, kind, dimensions);
  const first = styled(pdk, kind, dimensions, dimensions.legs ?? 1, traces[0]);
  requireAtLeast('leg', legNm, first.legNm);
  let best = { ...first, legNm };
  if (targetOhm === undefined) return best;
  const error = (meander: Meander): number => Math.abs(resistanceOhm(pdk, meander) / targetOhm - 1);
  const [lastLegs, legStep] = [dimensions.legs ?? mostLegs(kind), hasPlainEnds(pdk, kind) ? 1 : 2];
  for (let legs = first.legs; legs <= lastLegs && error(best) > TOLERANCE / 4; legs += legStep) {
    for (let traceNm = traces[0]; traceNm <= traces[traces.length - 1]; traceNm += stepNm) {
      const shortest = styled(pdk, kind, dimensions, legs, traceNm);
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
  const { kind, legs, traceNm, spaceNm, legNm } = meander;
  requireLegs(pdk, kind, legs);
  const gapNm = legs > 1 ? clearanceNm(pdk, kind) : 0;
  const even = legs % 2 === 0;
  const westNm = even ? plainHeadNm(pdk, kind).lengthNm / 2 + gapNm : -legNm / 2;
  const legY = (leg: number): number => (leg - (legs - 1) / 2) * (traceNm + spaceNm);
  const bendX = (leg: number): number => (leg % 2 === 0 ? westNm + legNm - traceNm / 2 : westNm + traceNm / 2);

  const points: Point[] = [{ x: westNm - gapNm, y: legY(0) }];
  for (let leg = 0; leg + 1 < legs; leg++)
    points.push({ x: bendX(leg), y: legY(leg) }, { x: bendX(leg), y: legY(leg + 1) });
  points.push({ x: even ? westNm - gapNm : westNm + legNm + gapNm, y: legY(legs - 1) });

  const [from, to] = [points[0], points[points.length - 1]].map((end) =>
    (even ? sideBySideEnd : inLineEnd)(pdk, kind, end, traceNm),
  );
  const body = { layer: kind.body, widthNm: traceNm, points };
  const achieved = resistanceOhm(pdk, meander);
  const kindNumber = 1 + resistorKinds(pdk).findIndex(({ name }) => name === kind.name);
  return withBounds(pdk, {
    type: 'resistor',
    conductors: conductorsOf({
      plates: [from.plate, to.plate],
      vias: [...from.vias, ...to.vias],
      resistances: [{ from: from.tap, to: to.tap, body, resistanceOhm: achieved }],
    }),
    shapes: [
      ...from.shapes,
      ...to.shapes,
      ...companionShapes(kind, boundsOfRects(wireRects(body)), [from.head, to.head]),
    ],
    terminals: [
      { name: 'A', ...from.terminal },
      { name: 'B', ...to.terminal },
    ],
    nameAt: { x: westNm + legNm / 2, y: legY(Math.floor(legs / 2)) },
    dimensions: {
      legs,
      ...toMicrons({ trace: traceNm, space: spaceNm, height: legNm }),
      ...(kindNumber > 1 && { kindNumber }),
    },
    ...(pdk.resistors && { kind: kind.name }),
    achieved,
  });
}

/** The film widens, and the metal of its contacts covers more of its length. */
function resistanceFactor(pdk: Pdk, cell: Cell, shift: ProcessShift): number {
  const kind = storedKind(pdk, cell.dimensions);
  const widthNm = cell.conductors.resistances[0]?.body.widthNm ?? Infinity;
  const contactsOhm = (stack: Stack): number => filmResistanceOhm(stack, kind, 0, [widthNm, widthNm]);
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
