/** A record's type in the high byte and the type of its data in the low one, from Calma's Stream Format, release 6. */
export const RECORD = {
  HEADER: 0x0002,
  BGNLIB: 0x0102,
  LIBNAME: 0x0206,
  UNITS: 0x0305,
  ENDLIB: 0x0400,
  BGNSTR: 0x0502,
  STRNAME: 0x0606,
  ENDSTR: 0x0700,
  BOUNDARY: 0x0800,
  PATH: 0x0900,
  SREF: 0x0a00,
  AREF: 0x0b00,
  TEXT: 0x0c00,
  LAYER: 0x0d02,
  DATATYPE: 0x0e02,
  WIDTH: 0x0f03,
  XY: 0x1003,
  ENDEL: 0x1100,
  SNAME: 0x1206,
  COLROW: 0x1302,
  NODE: 0x1500,
  TEXTTYPE: 0x1602,
  PRESENTATION: 0x1701,
  STRING: 0x1906,
  STRANS: 0x1a01,
  MAG: 0x1b05,
  ANGLE: 0x1c05,
  REFLIBS: 0x1f06,
  FONTS: 0x2006,
  PATHTYPE: 0x2102,
  GENERATIONS: 0x2202,
  ATTRTABLE: 0x2306,
  ELFLAGS: 0x2601,
  NODETYPE: 0x2a02,
  PROPATTR: 0x2b02,
  PROPVALUE: 0x2c06,
  BOX: 0x2d00,
  BOXTYPE: 0x2e02,
  PLEX: 0x2f03,
  BGNEXTN: 0x3003,
  ENDEXTN: 0x3103,
  TAPENUM: 0x3202,
  TAPECODE: 0x3302,
  STRCLASS: 0x3401,
  FORMAT: 0x3602,
  MASK: 0x3706,
  ENDMASKS: 0x3800,
  LIBDIRSIZE: 0x3902,
  SRFNAME: 0x3a06,
  LIBSECUR: 0x3b02,
} as const;

export const HEADER_BYTES = 4;
export const POINT_BYTES = 8;
export const MIRROR_FLAG = 0x8000;

/** Some readers take a record's length as signed, so we write none longer than this. */
export const MAX_RECORD_BYTES = 32_767;
export const MAX_RECORD_POINTS = Math.floor((MAX_RECORD_BYTES - HEADER_BYTES) / POINT_BYTES);

/** An 8-byte real is a sign, a power of 16 in excess 64, and a 56-bit fraction, which holds any double's 53 bits. */
export function getReal(view: DataView, offset: number): number {
  const high = view.getUint32(offset);
  const fraction = (high & 0xffffff) * 2 ** 32 + view.getUint32(offset + 4);
  return (high >>> 31 ? -fraction : fraction) * powerOfTwo(4 * (((high >>> 24) & 0x7f) - 64) - 56);
}

export function setReal(view: DataView, offset: number, value: number): void {
  let fraction = Math.abs(value);
  let exponent = value === 0 ? 0 : 64;
  for (; fraction >= 1 && exponent < 127; exponent++) fraction /= 16;
  for (; fraction < 1 / 16 && exponent > 0; exponent--) fraction *= 16;
  const high = Math.floor(fraction * 0x1000000);
  view.setUint32(offset, (value < 0 ? 0x80000000 : 0) + exponent * 0x1000000 + high);
  view.setUint32(offset + 4, (fraction * 0x1000000 - high) * 0x100000000);
}

/** `**` is not promised to be exact. */
function powerOfTwo(exponent: number): number {
  const power = Number(1n << BigInt(Math.abs(exponent)));
  return exponent < 0 ? 1 / power : power;
}
