import { type Decimal, multiplyDecimals, powerOfTen } from './numeral.js';

export type QuantityKind =
  | 'inductance'
  | 'capacitance'
  | 'resistance'
  | 'frequency'
  | 'time'
  | 'length'
  | 'area'
  | 'decibel'
  | 'angle'
  | 'number'
  | 'fraction'
  | 'conductivity'
  | 'resistivity'
  | 'sheetResistance'
  | 'capacitancePerArea'
  | 'capacitancePerLength'
  | 'voltage'
  | 'current'
  | 'power'
  | 'currentPerWidth'
  | 'powerPerArea';

interface Units {
  noun: string;
  example: string;
  /** The unit in which a number that lacks one was most likely meant. */
  usual: string;
  /** The size of a unit in SI (degrees for an angle), or undefined when it is not a unit of this kind. */
  scale(unit: string): Decimal | undefined;
  /** Whether a number with no unit can only be meant in SI. */
  standsBare(magnitude: number, scientific: boolean): boolean;
}

type Scale = Units['scale'];

/** Only `m` and `M` differ by case: nothing here is measured in peta or newtons, so `2.1NH` and `1PF` are clear. */
const PREFIX_EXPONENTS = new Map<string, number>([
  ...Object.entries({ '': 0, a: -18, f: -15, p: -12, n: -9, u: -6, μ: -6, m: -3, k: 3, meg: 6, g: 9, t: 12 }),
  ...Object.entries({ femto: -15, pico: -12, nano: -9, micro: -6, milli: -3, kilo: 3, mega: 6, giga: 9 }),
]);

const MIL: Decimal = { digits: 254n, exponent: -7 };

function prefixScale(prefix: string): Decimal | undefined {
  const exponent = prefix === 'M' ? 6 : PREFIX_EXPONENTS.get(prefix.toLowerCase());
  return exponent === undefined ? undefined : powerOfTen(exponent);
}

function prefixed(symbol: RegExp): Scale {
  // A lone F is farads, not femto.
  return (unit) => (unit === 'F' && !symbol.test(unit) ? undefined : prefixScale(unit.replace(symbol, '').trim()));
}

function named(scales: Record<string, Decimal>): Scale {
  return (unit) => new Map(Object.entries(scales)).get(unit.toLowerCase());
}

const ONE = powerOfTen(0);
const ohms = prefixed(/(ohms?|Ω|r)$/i);
// A lone lower-case f is femto.
const farads = prefixed(/(F|(?<=.)f|[Ff]arads?)$/);
const siemens = prefixed(/S$/i);
const amperes = prefixed(/(a|amp(ere)?s?)$/i);
const watts = prefixed(/(w|watts?)$/i);
const hertz: Scale = (unit) => prefixed(/(hz|hertz)$/i)(unit.replace(/^m(?=hz$)/i, 'M'));

function metres(unit: string): Decimal | undefined {
  const lower = unit.toLowerCase();
  if (/^(mils?|thou)$/.test(lower)) return MIL;
  if (/^(in|inch|inches)$/.test(lower)) return multiplyDecimals(MIL, powerOfTen(3));
  if (/^microns?$/.test(lower)) return powerOfTen(-6);
  if (lower === 'cm') return powerOfTen(-2);
  return lower === '' ? undefined : prefixScale(lower.replace(/m(et(er|re)s?)?$/, ''));
}

function squareMetres(unit: string): Decimal | undefined {
  const side = metres(/^(.+?)\^?2$/.exec(unit)?.[1] ?? '');
  return side && multiplyDecimals(side, side);
}

function per(numerator: Scale, denominator: Scale): Scale {
  return (unit) => {
    const [above, below, ...more] = unit.split('/').map((part) => part.trim());
    const [top, bottom] = [above && numerator(above), below && denominator(below)];
    if (!top || !bottom || bottom.digits !== 1n || more.length > 0) return undefined;
    return multiplyDecimals(top, powerOfTen(-bottom.exponent));
  };
}

function ohmMetres(unit: string): Decimal | undefined {
  const match = /^(.*(?:ohms?|Ω))[ ·⋅*.-]*(.+)$/i.exec(unit);
  const [resistance, length] = match ? [ohms(match[1]), metres(match[2])] : [];
  return resistance && length && multiplyDecimals(resistance, length);
}

const always = (): boolean => true;
const never = (): boolean => false;
const whenTiny = (magnitude: number): boolean => magnitude < 1e-4;

function units(noun: string, number: string, usual: string, scale: Scale, standsBare: Units['standsBare']): Units {
  return { noun, example: number + usual, usual, scale, standsBare };
}

export const UNITS: Readonly<Record<QuantityKind, Units>> = {
  inductance: units('an inductance', '2.1', 'nH', prefixed(/(h|henry|henrys|henries)$/i), whenTiny),
  capacitance: units('a capacitance', '1.4', 'pF', farads, whenTiny),
  resistance: units('a resistance', '110', 'ohm', ohms, always),
  frequency: units('a frequency', '2.4', 'GHz', hertz, (magnitude) => magnitude >= 1e6),
  time: units('a time', '120', 'ps', prefixed(/(?<=.)(s|sec)$|^s$/), whenTiny),
  length: units('a length', '20', 'um', metres, (magnitude, scientific) => scientific && magnitude < 0.1),
  area: units('an area', '0.25', 'mm2', squareMetres, (magnitude, scientific) => scientific && magnitude < 1e-4),
  decibel: units('a level', '-20', 'dB', named({ db: ONE }), always),
  angle: units('an angle', '90', 'deg', named({ deg: ONE, degree: ONE, degrees: ONE, '°': ONE }), always),
  number: units('a plain number', '2.5', '', () => undefined, always),
  fraction: units('a fraction', '5', '%', named({ '%': powerOfTen(-2) }), (magnitude) => magnitude < 1),
  conductivity: units('a conductivity', '5.8e7', ' S/m', per(siemens, metres), (_, scientific) => scientific),
  resistivity: units('a resistivity', '3000', ' ohm cm', ohmMetres, never),
  sheetResistance: units(
    'a sheet resistance',
    '10',
    ' ohm/sq',
    (unit) => ohms(unit.replace(/ ?\/ ?(sq\.?|square|□)$/i, '')),
    always,
  ),
  capacitancePerArea: units('a capacitance per area', '0.3', ' fF/um2', per(farads, squareMetres), never),
  capacitancePerLength: units('a capacitance per length', '0.09', ' fF/um', per(farads, metres), never),
  voltage: units('a voltage', '5', 'V', prefixed(/(v|volts?)$/i), always),
  current: units('a current', '200', 'mA', amperes, never),
  power: units('a power', '30', 'dBm', watts, never),
  currentPerWidth: units('a current per width', '5', ' mA/um', per(amperes, metres), never),
  powerPerArea: units('a power per area', '20', ' W/mm2', per(watts, squareMetres), never),
};

/** The kind that a unit names outright. A lone prefix names none. */
export function kindOfUnit(unit: string): QuantityKind | undefined {
  if (prefixScale(unit) && unit !== 'F') return undefined;
  return (Object.keys(UNITS) as QuantityKind[]).find((kind) => UNITS[kind].scale(unit));
}
