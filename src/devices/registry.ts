import { InputError } from '../base/errors.js';
import { contentKey, memo } from '../base/memo.js';
import type { Cell, PartKind, PartType, PartValue } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { CAPACITOR } from './capacitor.js';
import { COMMON_INDUCTOR_DEVICE, INDUCTOR } from './coil/devices.js';
import { type Device, type Figure, inFigureOrder, type OwnKey, type Range, type Sketch } from './device.js';
import type { CellGenerator, CellRequest } from './request.js';
import { RESISTOR } from './resistor.js';
import { TRANSFORMER } from './transformer/device.js';
import { withQ } from './windings.js';
import { withWireLeads } from './wire-leads.js';

export const BUILT_IN: readonly Device[] = [INDUCTOR, CAPACITOR, RESISTOR, COMMON_INDUCTOR_DEVICE, TRANSFORMER];

/** The kinds of part that a build knows, and the generators that parts may name with `cell:`. */
export class Registry {
  readonly types: PartType[];
  /** Each name once. */
  readonly figures: Figure[];
  readonly #generators = new Map<string, { generator: CellGenerator; serial: number }>();
  readonly #rememberCell = memo<Cell>(2000);
  readonly #rememberSketches = memo<Sketch[]>(1000);
  readonly #rememberRange = memo<Range<PartValue>>(200);
  #registrations = 0;

  /** The first device of a type is its plain form. Later ones add keys and variants to it. */
  constructor(readonly all: readonly Device[] = BUILT_IN) {
    this.types = [...new Set(all.map(({ type }) => type))];
    this.figures = [...new Map(all.flatMap(({ figures }) => figures).map((it) => [it.name, it])).values()];
  }

  of({ type, options }: PartKind): Device {
    const plain = this.all.find((device) => device.type === type);
    if (!plain) throw new InputError(`there is no device of type ${JSON.stringify(type)}`);
    if (!options) return plain;
    return this.all.flatMap((device) => (device.type === type && device.variant?.(options)) || []).at(-1) ?? plain;
  }

  /** Those of every form of a type, or of all types. */
  ownKeys(type?: PartType): [string, OwnKey][] {
    const devices = this.all.filter((device) => device.type === (type ?? device.type));
    return [...new Map(devices.flatMap(({ keys = {} }) => Object.entries(keys)))];
  }

  registerCell(name: string, generator: CellGenerator): void {
    this.#generators.set(name, { generator, serial: this.#registrations++ });
  }

  /** For searches: a coil's Q is left out. Equal requests give one and the same cell, which must not be changed. */
  size(pdk: Pdk, request: CellRequest, cellName?: string): Cell {
    const custom = cellName === undefined ? undefined : this.#generators.get(cellName);
    if (cellName !== undefined && !custom) {
      throw new InputError(
        `no cell named ${JSON.stringify(cellName)} is registered: call registerCell before building`,
      );
    }
    return this.#rememberCell(this.#keyOf(pdk, request, cellName), () => {
      const device = this.of(request);
      const cell = (custom?.generator ?? device.size)(pdk, request);
      return finished(pdk, request, { ...cell, achieved: inFigureOrder(device, cell.achieved) });
    });
  }

  /** `size` for a reader, with a coil's Q at the request's frequency. */
  sizeWithQ(pdk: Pdk, request: CellRequest, cellName?: string): Cell {
    const cell = this.size(pdk, request, cellName);
    return this.#rememberCell(`Q ${this.#keyOf(pdk, request, cellName)}`, () =>
      withQ(this.of(request), pdk, cell, request.frequencyHz),
    );
  }

  /** The cell that has these `dimensions`. Nothing is sized. */
  draw(pdk: Pdk, part: PartKind & Pick<Cell, 'dimensions'>, frequencyHz: number): Cell {
    const { type, options, dimensions } = part;
    return this.#rememberCell(JSON.stringify([contentKey(pdk), type, options, dimensions, frequencyHz]), () =>
      finished(pdk, part, this.of(part).draw(pdk, dimensions, frequencyHz)),
    );
  }

  sketch(pdk: Pdk, request: CellRequest, cellName?: string): Sketch[] {
    const rough = (): Sketch[] =>
      (this.of(request).sketch?.(pdk, request) ?? []).map((it) => ({ ...it, cell: finished(pdk, request, it.cell) }));
    const sketches = cellName === undefined ? this.#rememberSketches(this.#keyOf(pdk, request), rough) : [];
    return sketches.length > 0 ? sketches : [{ cell: this.size(pdk, request, cellName), extraCost: 0 }];
  }

  range(pdk: Pdk, request: CellRequest): Range<PartValue> {
    return this.#rememberRange(this.#keyOf(pdk, request), () => this.of(request).tuning.range(pdk, request));
  }

  #keyOf(pdk: Pdk, request: CellRequest, cellName?: string): string {
    const serial = cellName === undefined ? undefined : this.#generators.get(cellName)?.serial;
    return JSON.stringify([contentKey(pdk), serial, { ...request, like: request.like?.dimensions }]);
  }
}

function finished(pdk: Pdk, { options }: PartKind, cell: Cell): Cell {
  return withWireLeads(pdk, options ? { ...cell, options } : cell);
}

/** What is used where no other is given, and what the library's `registerCell` adds to. */
export const DEVICES = new Registry();
