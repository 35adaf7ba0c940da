/**
 * Math's transcendental functions, and `**` with any power but 2, differ in their last bits between JavaScript engines
 * and versions, and tuning magnifies that into another mask. These use only + − × ÷ and the square root, which IEEE 754
 * fixes exactly, so a build gives the same bytes in Node and in a browser. They are good to a few units in the last place.
 */

/** Each constant is split, so that a whole multiple of its first part is exact (Cody and Waite's reduction). */
const LN2_HIGH = 2977044471 / 2 ** 32;
const LN2_LOW = 1.9082149292705877e-10;
const HALF_PI_HIGH = 6746518852 / 2 ** 32;
const HALF_PI_LOW = 6.077100506506192e-11;

const LEAST_NORMAL = 2.2250738585072014e-308;
const EXPONENT_BIAS = 1023;
const bits = new DataView(new ArrayBuffer(8));

/** Taylor coefficients, the highest power first. */
const EXPM1_TERMS = terms(13, (index) => 1 / factorial(index + 1));
const SINE_TERMS = terms(9, (index) => 1 / factorial(2 * index + 1));
const COSINE_TERMS = terms(10, (index) => 1 / factorial(2 * index));
const ARCTANGENT_TERMS = terms(12, (index) => 1 / (2 * index + 1));
const POWERS_OF_TWO = Float64Array.from({ length: 1081 }, (_, index) => pow(2, index - 540));

function terms(count: number, coefficient: (index: number) => number): Float64Array {
  return Float64Array.from({ length: count }, (_, index) => coefficient(index)).reverse();
}

function factorial(count: number): number {
  return count < 2 ? 1 : count * factorial(count - 1);
}

function series(coefficients: Float64Array, x: number): number {
  let sum = 0;
  for (let index = 0; index < coefficients.length; index++) sum = sum * x + coefficients[index];
  return sum;
}

export function exp(x: number): number {
  if (!(Math.abs(x) < 746)) return x < 0 ? 0 : x * Infinity;
  const doublings = Math.round(x * Math.LOG2E);
  const rest = x - doublings * LN2_HIGH - doublings * LN2_LOW;
  const half = doublings >> 1;
  return (1 + rest * series(EXPM1_TERMS, rest)) * POWERS_OF_TWO[half + 540] * POWERS_OF_TWO[doublings - half + 540];
}

export function expm1(x: number): number {
  return Math.abs(x) < Math.LN2 / 2 ? x * series(EXPM1_TERMS, x) : exp(x) - 1;
}

/** By ln m = 2 artanh((m − 1) / (m + 1)), with m between √½ and √2. */
export function log(x: number): number {
  // The language fixes Math.log for zero, infinity and negative numbers.
  if (!(x > 0 && x < Infinity)) return Math.log(x);
  if (x < LEAST_NORMAL) return log(x * 2 ** 64) - 64 * Math.LN2;
  bits.setFloat64(0, x * Math.SQRT1_2);
  const doublings = (bits.getUint16(0) >> 4) - EXPONENT_BIAS + 1;
  const half = doublings >> 1;
  const mantissa = x * POWERS_OF_TWO[540 - half] * POWERS_OF_TWO[540 - doublings + half];
  const ratio = (mantissa - 1) / (mantissa + 1);
  return doublings * LN2_HIGH + (2 * ratio * series(ARCTANGENT_TERMS, ratio * ratio) + doublings * LN2_LOW);
}

export function log1p(x: number): number {
  const sum = 1 + x;
  return sum === 1 || sum === Infinity ? x : log(sum) * (x / (sum - 1));
}

/** Exact for the powers of ten. */
export function log10(x: number): number {
  const decades = log(x) * Math.LOG10E;
  const whole = Math.round(decades);
  return Math.abs(decades - whole) < 1e-14 && pow(10, whole) === x ? whole : decades;
}

/** The error grows with the logarithm of the result. */
export function pow(base: number, exponent: number): number {
  if (!Number.isInteger(exponent)) return exp(exponent * log(base));
  let product = 1;
  for (let left = Math.abs(exponent), square = base; left > 0; left = Math.floor(left / 2), square *= square) {
    if (left % 2 === 1) product *= square;
  }
  return exponent < 0 ? 1 / product : product;
}

export function sinh(x: number): number {
  return (expm1(x) - expm1(-x)) / 2;
}

export function tanh(x: number): number {
  const fall = expm1(-2 * Math.abs(x));
  return (Math.sign(x) * -fall) / (2 + fall);
}

/** For angles of up to a million radians. */
export function sin(radians: number): number {
  return sineAhead(radians, 0);
}

export function cos(radians: number): number {
  return sineAhead(radians, 1);
}

function sineAhead(radians: number, quartersAhead: number): number {
  const quarters = Math.round(radians / (Math.PI / 2));
  const rest = radians - quarters * HALF_PI_HIGH - quarters * HALF_PI_LOW;
  const quadrant = (quarters + quartersAhead) & 3;
  const value = quadrant & 1 ? series(COSINE_TERMS, -rest * rest) : rest * series(SINE_TERMS, -rest * rest);
  return quadrant & 2 ? -value : value;
}

export function atan2(y: number, x: number): number {
  // The language fixes Math.atan2 on the axes and at infinity.
  if (x === 0 || y === 0 || !Number.isFinite(x) || !Number.isFinite(y)) return Math.atan2(y, x);
  const [across, up] = [Math.abs(x), Math.abs(y)];
  const acute = up > across ? Math.PI / 2 - arctangent(across / up) : arctangent(up / across);
  return Math.sign(y) * (x < 0 ? Math.PI - acute : acute);
}

/** Of a slope up to 1. The angle is halved twice, so that the series is short. */
function arctangent(slope: number): number {
  const halved = (tangent: number): number => tangent / (1 + Math.sqrt(1 + tangent * tangent));
  const quarter = halved(halved(slope));
  return 4 * quarter * series(ARCTANGENT_TERMS, -quarter * quarter);
}

/** For lengths whose squares do not overflow. */
export function hypot(...sides: number[]): number {
  let sum = 0;
  for (const side of sides) sum += side * side;
  return Math.sqrt(sum);
}
