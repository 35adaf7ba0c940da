import { InputError } from '../base/errors.js';
import { MAX_POINTS } from './limits.js';
import { getReal, HEADER_BYTES, POINT_BYTES, RECORD } from './records.js';

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** A cursor over the records of a stream. Every fault names the offset of the record in hand. */
export class RecordReader {
  /** The cell being read, for messages. */
  cellName?: string;
  type = -1;
  readonly view: DataView;
  private start = 0;
  private end = 0;
  private pointCount = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  /** Moves to the next record and returns its type. */
  next(): number {
    this.start = this.end;
    if (this.start + HEADER_BYTES > this.bytes.length) this.refuse('The file is truncated: it ends without ENDLIB');
    const size = this.view.getUint16(this.start);
    if (size < HEADER_BYTES || size % 2 !== 0) this.refuse(`A record has the impossible length ${size}`);
    this.end = this.start + size;
    if (this.end > this.bytes.length) this.refuse('The file is truncated inside a record');
    this.type = this.view.getUint16(this.start + 2);
    return this.type;
  }

  short(index = 0): number {
    return this.view.getUint16(this.field(index, 2));
  }

  integer(): number {
    return this.view.getInt32(this.field(0, 4));
  }

  real(index = 0): number {
    return getReal(this.view, this.field(index, 8));
  }

  /** UTF-8 where it is valid, otherwise Latin-1. */
  text(): string {
    const data = this.bytes.subarray(this.offset, this.end);
    const text = data.includes(0) ? data.subarray(0, data.indexOf(0)) : data;
    try {
      return strictUtf8.decode(text);
    } catch {
      return String.fromCharCode(...text);
    }
  }

  /** Where the data of the record in hand starts. */
  get offset(): number {
    return this.start + HEADER_BYTES;
  }

  /** The number of points in an XY record, which count against the limit. */
  takePoints(): number {
    const count = (this.end - this.offset) / POINT_BYTES;
    if (!Number.isInteger(count)) this.refuse('An XY record holds part of a point');
    this.spend(count);
    return count;
  }

  /** Counts what is kept in memory against the limit. */
  spend(points: number): void {
    this.pointCount += points;
    if (this.pointCount > MAX_POINTS) this.refuse(`The file holds more than the limit of ${MAX_POINTS} points`);
  }

  refuseAsMisplaced(expected: string): never {
    return this.refuse(`Expected ${expected} but found ${this.typeName()}`);
  }

  refuse(reason: string): never {
    const cell = this.cellName === undefined ? '' : ` in cell ${JSON.stringify(this.cellName)}`;
    throw new InputError(`${reason}, at byte ${this.start}${cell}`, { file: this.file });
  }

  private field(index: number, size: number): number {
    const offset = this.offset + index * size;
    if (offset + size > this.end) this.refuse(`The ${this.typeName()} record is too short`);
    return offset;
  }

  private typeName(): string {
    const known = Object.entries(RECORD).find(([, type]) => type === this.type);
    return known?.[0] ?? `the unknown record 0x${this.type.toString(16).padStart(4, '0')}`;
  }
}
