// The public functions. Each checks what a script gave it, since JavaScript has no types to do that, and then calls the
// function that the command line calls.

import * as z from 'zod';
import { InputError } from '../../base/errors.js';
import { checkDesignObject } from '../../design/check-design-object.js';
import type { Design } from '../../design/design.js';
import * as parsing from '../../design/parse-design.js';
import { inFigureOrder } from '../../devices/device.js';
import * as cells from '../../devices/draw-cell.js';
import { DEVICES } from '../../devices/registry.js';
import * as requests from '../../devices/request.js';
import * as vias from '../../devices/via-stack.js';
import { isSaved, type SavedDesign } from '../../document/saved.js';
import * as flow from '../../flow/build.js';
import { checkCell, checkCellRequest, checkDrawing, conductorsShape, requireVias } from '../../flow/check-cell.js';
import type { BuildOptions, BuildResult } from '../../flow/result.js';
import type { Point } from '../../geometry/shapes.js';
import {
  callable,
  checkArgument,
  fields,
  finite,
  list,
  options,
  point,
  positive,
  text,
} from '../../input/arguments.js';
import { fileNameFault } from '../../input/file-name.js';
import * as conductors from '../../layout/conductors.js';
import type { Cell } from '../../layout/layout.js';
import type { Complex } from '../../numeric/complex.js';
import { checkedPdk, requireLayer } from '../../pdk/check-pdk-object.js';
import * as processes from '../../pdk/pdk.js';
import { SUFFIX_OF_STATUS } from '../../report/output-files.js';
import type { Network } from '../../rf/network.js';
import * as parameters from '../../rf/parameters.js';
import * as loading from './load.js';
import { saveBuild } from './outputs.js';

type Pdk = processes.Pdk;

/** Far beyond any real landing. One much larger would have cuts enough to fill the memory. */
const LARGEST_LANDING_NM = 10e6;

const anyList = z.custom(Array.isArray, 'a list');
const networkShape = fields({ frequenciesHz: anyList, s: anyList });

const loadOptionsShape = options({
  pdk: text.optional(),
  values: z.union([text, z.record(text, z.unknown())], 'a path, or a plain object of quantities').nullish(),
  die: text.optional(),
  frequencies: text.optional(),
});

const overridesShape = options({
  values: list(fields({ name: text, text })).optional(),
  valuesFile: fields({ file: text }).optional(),
  die: fields({}).optional(),
  frequenciesHz: list(positive).min(1).optional(),
});

const resultShape = fields({
  gds: z.custom(ArrayBuffer.isView, 'the bytes of a build'),
  layout: fields({
    parts: list(fields({ name: text, cell: fields({}) })),
    ports: anyList,
    wiring: anyList,
    die: fields({}),
  }),
  report: fields({
    name: text,
    status: z.enum(Object.keys(SUFFIX_OF_STATUS)),
    checks: fields({}),
    components: anyList,
  }),
  networks: fields({ layout: networkShape, schematic: networkShape }).optional(),
});

/** A design file, a SPICE subcircuit or a saved die, with its PDK. */
export function loadDesign(path: string, given: loading.LoadOptions = {}): loading.LoadedDesign {
  checkArgument('options', given, loadOptionsShape);
  return loading.loadDesign(checkArgument('path', path, text), given);
}

/** A saved die, whose `design.layout` may be changed before it is built. */
export function loadLayout(
  path: string,
  given: loading.LoadOptions = {},
): loading.LoadedDesign & { design: SavedDesign } {
  const { design, ...loaded } = loadDesign(path, given);
  if (!isSaved(design))
    throw new InputError('this is no saved die: give the NAME.layout.yaml of a build', design.source);
  return { ...loaded, design };
}

/** A built-in PDK by its name, or a PDK file or folder by its path. */
export function loadPdk(nameOrPath?: string): Pdk {
  return loading.loadPdk(checkArgument('nameOrPath', nameOrPath, text.optional()));
}

/** A design from YAML or JSON text. `file` is for messages, and names a design that has no name. */
export function parseDesign(source: string, file = 'design', overrides: parsing.DesignOverrides = {}): Design {
  checkArgument('overrides', overrides, overridesShape);
  return parsing.parseDesign(checkArgument('text', source, text), checkArgument('file', file, text), overrides);
}

/** From a design to a checked die. It touches no file, and the same input gives the same bytes. */
export function build(design: Design, pdk: Pdk, given?: BuildOptions): BuildResult {
  return flow.build(design, checkedPdk(pdk), given);
}

/** Writes the files of `ipd build`, and resolves to their paths, the GDSII first. */
export async function writeBuild(folder: string, design: Design, pdk: Pdk, result: BuildResult): Promise<string[]> {
  checkArgument('folder', folder, text);
  checkDesignObject(design);
  checkedPdk(pdk);
  const { report, layout } = checkArgument('result', result, resultShape);
  const fault = fileNameFault(report.name);
  if (fault)
    throw new InputError(`result.report.name ${JSON.stringify(report.name)} cannot name the output files: ${fault}`);
  // The placer may swap the ends of a part.
  const circuitOf = (parts: { name: string; nets: string[] }[]): string =>
    JSON.stringify(parts.map(({ name, nets }) => [name, nets.toSorted()]).sort());
  if (circuitOf(layout.parts) !== circuitOf(design.components) || layout.ports.length !== design.ports.length) {
    throw new InputError('the result was built from another design: their parts, nets or ports differ');
  }
  return (await saveBuild(folder, design, pdk, result)).paths;
}

/** Ports count from 0, and the frequency must be one of the network's. */
export function parameterAt(network: Network, to: number, from: number, frequencyHz: number): Complex {
  checkArgument('network', network, networkShape);
  for (const [name, value] of Object.entries({ to, from, frequencyHz })) checkArgument(name, value, finite);
  return parameters.parameterAt(network, to, from, frequencyHz);
}

/** Makes a generator available to parts that name it with `cell:`. */
export function registerCell(name: string, generator: requests.CellGenerator): void {
  checkArgument('name', name, text);
  checkArgument('generator', generator, callable);
  DEVICES.registerCell(name, (pdk, request) => {
    const cell = generator(pdk, request);
    checkCell(`cell "${name}"`, pdk, request, cell);
    return cell;
  });
}

/** Equal requests give one and the same cell, which must not be changed. */
export function drawCell(pdk: Pdk, request: requests.CellRequest, cellName?: string): Cell {
  const process = checkedPdk(pdk);
  checkCellRequest(request);
  const value = request.value && inFigureOrder(DEVICES.of(request), request.value);
  return cells.drawCellWithQ(
    process,
    value ? { ...request, value } : request,
    checkArgument('cellName', cellName, text.optional()),
  );
}

export function withBounds(pdk: Pdk, cell: Omit<Cell, 'bounds'>): Cell {
  checkDrawing('cell', checkedPdk(pdk), cell);
  return requests.withBounds(pdk, cell);
}

/** Conductors, with the lists that are left out empty. */
export function conductorsOf(some: Partial<conductors.Conductors> = {}): conductors.Conductors {
  checkArgument('conductors', some, options(conductorsShape.partial().shape));
  return conductors.conductorsOf(some);
}

/** As many cuts as fit in a landing centred on `at`. */
export function viaStack(
  pdk: Pdk,
  bottom: string,
  top: string,
  at: Point,
  widthNm: number,
  heightNm: number,
): conductors.ViaStack {
  for (const [name, metal] of Object.entries({ bottom, top })) checkArgument(name, metal, text);
  requireVias('viaStack', checkedPdk(pdk), bottom, top);
  checkArgument('at', at, point);
  const oneCutNm = processes.viasBetween(pdk, bottom, top).map((via) => via.sizeNm + 2 * via.enclosureNm);
  const side = positive.min(Math.max(0, ...oneCutNm)).max(LARGEST_LANDING_NM);
  for (const [name, sideNm] of Object.entries({ widthNm, heightNm })) checkArgument(name, sideNm, side);
  return vias.viaStack(pdk, bottom, top, at, widthNm, heightNm);
}

export function layerOfKind<Kind extends processes.Layer['kind']>(
  stack: processes.Stack,
  kind: Kind,
  name: string,
): Extract<processes.Layer, { kind: Kind }> {
  checkArgument('pdk', stack, fields({ layers: list(fields({ name: text })) }));
  requireLayer('layerOfKind', stack, checkArgument('name', name, text), checkArgument('kind', kind, text));
  return processes.layerOfKind(stack, kind, name);
}
