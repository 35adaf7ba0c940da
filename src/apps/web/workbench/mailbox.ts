// A browser gives a thread its messages only between tasks. A build that waits for replies reads them from shared memory.

const KINDS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };
const WRITTEN = 0;
const READ = 1;
/** A power of two, so that the counts may wrap. */
const CAPACITY_BYTES = 2 ** 26;
/** Only a letter this short may use the last of the room, so there is always some to say that a long one failed. */
const SHORT_BYTES = 256;
const RESERVE_BYTES = 2 ** 20;

/** A ring of bytes from one thread to another. */
export interface Mailbox {
  counts: Int32Array;
  ring: Uint8Array;
}

/** What JSON holds as it is, or else a tag and the contents. */
type Packed = string | number | boolean | null | [string, ...Packed[]];

export function newMailbox(capacityBytes = CAPACITY_BYTES): Mailbox {
  return {
    counts: new Int32Array(new SharedArrayBuffer(8)),
    ring: new Uint8Array(new SharedArrayBuffer(capacityBytes)),
  };
}

/** Copies as `structuredClone` does. Throws if the value is not plain data, or if there is no room. */
export function postLetter({ counts, ring }: Mailbox, value: unknown): void {
  const arrays: Uint8Array[] = [];
  const text = new TextEncoder().encode(JSON.stringify(pack(value, new Map(), arrays)));
  const parts = [new Uint8Array(Int32Array.of(text.length).buffer), text, ...arrays];
  const bytes = parts.reduce((sum, { length }) => sum + length, 0);
  let position = Atomics.load(counts, WRITTEN);
  const room = ring.length - ((position - Atomics.load(counts, READ)) | 0);
  if (bytes > room - (bytes > SHORT_BYTES ? RESERVE_BYTES : 0)) throw new RangeError('The mailbox is full');
  for (const part of parts) {
    const start = position & (ring.length - 1);
    ring.set(part.subarray(0, ring.length - start), start);
    ring.set(part.subarray(ring.length - start));
    position += part.length;
  }
  Atomics.store(counts, WRITTEN, position);
}

/** Undefined if there is none. */
export function takeLetter({ counts, ring }: Mailbox): unknown {
  let position = Atomics.load(counts, READ);
  if (position === Atomics.load(counts, WRITTEN)) return undefined;
  const take = (length: number): ArrayBuffer => {
    const start = position & (ring.length - 1);
    const [part, first] = [new Uint8Array(length), ring.subarray(start, start + length)];
    part.set(first);
    part.set(ring.subarray(0, length - first.length), first.length);
    position += length;
    return part.buffer;
  };
  const value = unpack(JSON.parse(new TextDecoder().decode(take(new Int32Array(take(4))[0]))), [], take);
  Atomics.store(counts, READ, position);
  return value;
}

function pack(value: unknown, seen: Map<unknown, number>, arrays: Uint8Array[]): Packed {
  if (value === undefined) return ['undefined'];
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (Object.is(value, -0)) return ['number', '-0'];
  if (typeof value === 'number') return Number.isFinite(value) ? value : ['number', String(value)];
  if (seen.has(value)) return ['seen', seen.get(value) as number];
  seen.set(value, seen.size);
  const kind = Object.getPrototypeOf(value)?.constructor.name ?? 'Object';
  const withItems = (items: unknown[]): Packed => [kind, ...items.map((item) => pack(item, seen, arrays))];
  if (ArrayBuffer.isView(value) && kind in KINDS) {
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return [kind, value.byteLength];
  }
  if (kind === 'Array' || kind === 'Set') return withItems([...(value as unknown[])]);
  if (kind === 'Map') return withItems([...(value as Map<unknown, unknown>)].flat());
  if (kind === 'Object') return withItems(Object.entries(value).flat());
  throw new TypeError(`A ${kind} is not plain data`);
}

function unpack(packed: Packed, seen: unknown[], take: (bytes: number) => ArrayBuffer): unknown {
  if (!Array.isArray(packed)) return packed;
  const [kind, ...items] = packed;
  if (kind === 'undefined') return undefined;
  if (kind === 'number') return Number(items[0]);
  if (kind === 'seen') return seen[items[0] as number];
  if (kind in KINDS) return seen[seen.push(new KINDS[kind as keyof typeof KINDS](take(items[0] as number))) - 1];
  const value = kind === 'Array' ? [] : kind === 'Set' ? new Set() : kind === 'Map' ? new Map() : {};
  seen.push(value);
  for (let index = 0; index < items.length; ) {
    const next = (): unknown => unpack(items[index++], seen, take);
    if (Array.isArray(value)) value.push(next());
    else if (value instanceof Set) value.add(next());
    else if (value instanceof Map) value.set(next(), next());
    else
      Object.defineProperty(value, next() as string, {
        value: next(),
        enumerable: true,
        writable: true,
        configurable: true,
      });
  }
  return value;
}
