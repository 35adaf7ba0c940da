import { UnmetError } from '../base/errors.js';
import type { Point } from '../geometry/shapes.js';
import { HEADER_BYTES, MAX_RECORD_BYTES, POINT_BYTES, RECORD, setReal } from './records.js';

const MAX_INT32 = 0x7fffffff;
const MOST_BYTES_COPIED = 1 << 19;
const encoder = new TextEncoder();

/** Appends records to a growing buffer, and refuses any value that its field cannot hold. */
export class RecordWriter {
  /** Names the place in messages. */
  context = 'the library';
  private bytes: Uint8Array<ArrayBuffer>;
  private view: DataView;
  private length = 0;

  /** Growing a large buffer again and again sets off full garbage collections, so a good guess pays. */
  constructor(expectedBytes: number) {
    this.bytes = new Uint8Array((1 << 16) + expectedBytes);
    this.view = new DataView(this.bytes.buffer);
  }

  /** A large buffer is handed over as it is: a copy of it would bring the next full collection nearer. */
  finish(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    return this.length > MOST_BYTES_COPIED ? written : written.slice();
  }

  mark(type: number): void {
    this.begin(type, 0);
  }

  short(type: number, value: number): void {
    const offset = this.begin(type, 2);
    this.view.setUint16(offset, this.checkedShort(value));
  }

  shorts(type: number, values: readonly number[]): void {
    const offset = this.begin(type, 2 * values.length);
    for (const [index, value] of values.entries()) this.view.setUint16(offset + 2 * index, this.checkedShort(value));
  }

  integer(type: number, value: number): void {
    const offset = this.begin(type, 4);
    this.view.setInt32(offset, this.checkedCoordinate(value));
  }

  reals(type: number, values: readonly number[]): void {
    const offset = this.begin(type, 8 * values.length);
    for (const [index, value] of values.entries()) {
      if (!Number.isFinite(value)) this.refuse(`${value} is not a number that GDSII can hold`);
      setReal(this.view, offset + 8 * index, value);
    }
  }

  text(type: number, text: string): void {
    const encoded = encoder.encode(text);
    const offset = this.begin(type, encoded.length + (encoded.length % 2));
    this.bytes.set(encoded, offset);
  }

  points(points: readonly Point[], closed = false): void {
    const count = points.length + (closed ? 1 : 0);
    const offset = this.begin(RECORD.XY, POINT_BYTES * count);
    for (let index = 0; index < count; index++) {
      const { x, y } = points[index === points.length ? 0 : index];
      this.view.setInt32(offset + POINT_BYTES * index, this.checkedCoordinate(x));
      this.view.setInt32(offset + POINT_BYTES * index + 4, this.checkedCoordinate(y));
    }
  }

  /** Writes a record's header and returns where its data goes. The buffer may move. */
  private begin(type: number, dataBytes: number): number {
    const size = HEADER_BYTES + dataBytes;
    if (size > MAX_RECORD_BYTES) this.refuse(`a record of ${size} bytes passes the limit of ${MAX_RECORD_BYTES}`);
    if (this.length + size > this.bytes.length) {
      const larger = new Uint8Array(2 * this.bytes.length);
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    this.view.setUint16(this.length, size);
    this.view.setUint16(this.length + 2, type);
    this.length += size;
    return this.length - dataBytes;
  }

  private checkedShort(value: number): number {
    if ((value & 0xffff) !== value) this.refuse(`${value} is not a whole number from 0 to 65535`);
    return value;
  }

  private checkedCoordinate(value: number): number {
    if ((value | 0) === value) return value;
    return this.refuse(
      Math.abs(value) > MAX_INT32
        ? `the coordinate ${value} passes GDSII's 32-bit limit of ±${MAX_INT32} database units`
        : `the coordinate ${value} is not a whole number of database units`,
    );
  }

  private refuse(reason: string): never {
    throw new UnmetError(`Cannot write ${this.context}: ${reason}`);
  }
}
