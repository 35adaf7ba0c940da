import { InputError } from '../../base/errors.js';
import type { Model, Scope } from './scope.js';
import { plainWords, type Statement } from './statements.js';

/** ngspice's width or length where neither the element nor its model gives one. */
const DEFAULT_SIZE_M = 10e-6;

/** What a model card may hold when it gives the value: all else may change that value in a way not followed here. */
const KNOWN_KEYS = /^(r|res|rsh|c|cap|cj|cjsw|ind|defw|narrow|short|tc[12e]|tnom|[kae]f|bv_max)$/;

/** The value of an element that leaves it to its `.model`, by the formulas of ngspice. */
export function modelValue(element: Statement, { type, card, scope: home }: Model, scope: Scope): number {
  const refuse = (reason: string): never => {
    throw new InputError(`.model ${card.words[1]}, for ${element.words[0]}: ${reason}`, card.location);
  };
  const unknown = [...card.assignments.keys()].find((key) => !KNOWN_KEYS.test(key));
  if (unknown) refuse(`"${unknown}=" is not understood`);
  const of = (key: string): number | undefined => home.assigned(card, key);
  const sheetOhm = type[0] === 'r' && of('rsh');
  const stated = type[0] === 'r' ? (of('r') ?? of('res')) : type[0] === 'c' ? (of('cap') ?? of('c')) : of('ind');
  if (stated !== undefined && !sheetOhm) return stated;
  if (!sheetOhm && !(type[0] === 'c' && (of('cj') || of('cjsw')))) refuse('it gives no value');
  const sizeM = (key: string): number | undefined => {
    const size = scope.assigned(element, key);
    return size === undefined ? undefined : size * (scope.option('scale') ?? 1);
  };
  const [narrowM, shortM] = [of('narrow') ?? 0, of('short') ?? 0].map((lossM) => (sheetOhm ? 2 * lossM : lossM));
  const widthM = (sizeM('w') ?? of('defw') ?? DEFAULT_SIZE_M) - narrowM;
  const lengthM = (sizeM('l') ?? (sheetOhm ? DEFAULT_SIZE_M : 0)) - shortM;
  if (widthM <= 0 || lengthM <= 0) refuse('the element needs a positive "w=" and "l="');
  if (sheetOhm) return (sheetOhm * lengthM) / widthM;
  return (of('cj') ?? 0) * widthM * lengthM + (of('cjsw') ?? 0) * 2 * (widthM + lengthM);
}

/** What temperature coefficients make of a value. It is 1 unless the netlist sets a temperature. */
export function temperatureFactor(element: Statement, model: Model | undefined, scope: Scope): number {
  const { words, assignments, location } = element;
  const keys = [...assignments.keys(), ...(model?.card.assignments.keys() ?? [])];
  if (!keys.some((key) => key.startsWith('tc'))) return 1;
  const ofModel = (key: string): number | undefined => model?.scope.assigned(model.card, key);
  const celsius = scope.assigned(element, 'temp') ?? scope.celsius('temp') + (scope.assigned(element, 'dtemp') ?? 0);
  const rise = celsius - (ofModel('tnom') ?? scope.celsius('tnom'));
  if (rise === 0) return 1;
  const listed = plainWords(assignments.get('tc') ?? '').map((expression) =>
    scope.evaluate({ expression, location }, words[0]),
  );
  const [linear = 0, square = 0, exponential] = ['tc1', 'tc2', 'tce'].map(
    (key, index) => scope.assigned(element, key) ?? listed[index] ?? ofModel(key),
  );
  const factor = exponential === undefined ? 1 + linear * rise + square * rise * rise : 1.01 ** (exponential * rise);
  if (!(factor > 0 && factor < Infinity))
    throw new InputError(`${words[0]}: it has no positive value at ${celsius} °C`, location);
  if (factor !== 1) scope.note(location, `${words[0]} takes its value at ${celsius} °C`);
  return factor;
}
