import type { Design } from '../design/design.js';
import { deviceOf, devicesOf } from '../design/devices-of.js';
import type { Device, PartModel } from '../devices/device.js';
import { DEVICES } from '../devices/registry.js';
import { extractDie } from '../em/extract-die.js';
import { placeTap, type Tap } from '../layout/conductors.js';
import type { Cell, Layout, PlacedPart } from '../layout/layout.js';
import { type Complex, subtract } from '../numeric/complex.js';
import { type ComplexMatrix, copyMatrix, zeroMatrix } from '../numeric/complex-matrix.js';
import { type ComplexColumns, solveInPlace, zeroColumns } from '../numeric/complex-solve.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Network } from '../rf/network.js';

/** Parts by name, as they would be. One that is absent stays as drawn, and a skew counts from the drawn one. */
export type PartChanges = ReadonlyMap<string, PartModel>;

/**
 * The extracted die with an extra port across each part. A part changes when its port is loaded with the difference
 * in admittance, so the wiring, ground and coupling of the drawn die all stay in the prediction.
 */
export interface Surrogate {
  parts: PlacedPart[];
  /** With no changes this is the extracted die itself, at its real ports. */
  predict(changes?: PartChanges): Network;
  /** What extracting the die with these changes would give. */
  impedancesWith(changes: PartChanges): Impedances;
  /** A far cheaper `predict` for changes on top of `about`, right to first order. */
  linearise(about: PartChanges): (further: PartChanges) => Network;
}

/** The coarse mesh guides tuning, and is never reported. */
export type Mesh = 'coarse' | 'fine';

/** Open-circuit matrices at a layout's `tuningPorts`, by ascending frequency. */
export type Impedances = readonly { frequencyHz: number; z: ComplexMatrix }[];

export function extractImpedances(
  design: Design,
  pdk: Pdk,
  layout: Layout,
  frequenciesHz: number[],
  mesh: Mesh,
): Impedances {
  const extraction = extractDie(pdk, layout, tuningPorts(layout, devicesOf(design)), Math.max(...frequenciesHz), {
    coarse: mesh === 'coarse',
    mounting: design.package?.mounting,
  });
  return frequenciesHz.map((frequencyHz) => ({ frequencyHz, z: extraction.impedanceAt(frequencyHz) }));
}

/** The ports to extract with: the real ones, then one across each branch of each part. */
export function tuningPorts(layout: Pick<Layout, 'parts' | 'ports'>, devices = DEVICES): { plus: Tap; minus: Tap[] }[] {
  return [
    ...layout.ports.map((port) => ({ plus: port.signal, minus: port.grounds })),
    ...layout.parts.flatMap(({ cell, placement }) =>
      devices.of(cell).branches.map(([plus, minus]) => ({
        plus: placeTap(placement, cell.terminals[plus]),
        minus: [placeTap(placement, cell.terminals[minus])],
      })),
    ),
  ];
}

/** A part as it is drawn. */
export function drawnModel({ cell }: Pick<PlacedPart, 'cell'>): PartModel {
  return { value: cell.achieved, q: cell.seriesQ ?? cell.q };
}

/** The parts with these cells in the place of their own. */
export function changesTo(parts: PlacedPart[], cells: Cell[]): PartChanges {
  return new Map(
    parts.map(({ name, cell: drawn }, index) => {
      const cell = cells[index];
      return [name, { ...drawnModel({ cell }), skewH: (cell.skewH ?? 0) - (drawn.skewH ?? 0) }];
    }),
  );
}

/** An admittance through which the voltage of the port `column` draws current from the port `row`. */
interface Load extends Complex {
  row: number;
  column: number;
}

export function makeSurrogate(
  design: Pick<Design, 'impedanceOhm'>,
  { parts, ports }: Pick<Layout, 'parts' | 'ports'>,
  impedances: Impedances,
): Surrogate {
  const { impedanceOhm } = design;
  const slots = new Map<string, { part: PlacedPart; device: Device; firstPort: number }>();
  let portCount = ports.length;
  for (const part of parts) {
    const device = deviceOf(design, part.cell);
    slots.set(part.name, { part, device, firstPort: portCount });
    portCount += device.branches.length;
  }
  if (impedances.some(({ z }) => z.size !== portCount)) throw new Error(`The die needs ${portCount} tuning ports`);
  const frequenciesHz = impedances.map((point) => point.frequencyHz);
  const portNames = ports.map((port) => port.name);
  const networkOf = (s: ComplexMatrix[]): Network => ({ portNames, impedanceOhm, frequenciesHz, s });
  const terminations = ports.map((_, port) => ({ row: port, column: port, re: 1 / impedanceOhm, im: 0 }));

  function loadsBetween(from: PartChanges | undefined, to: PartChanges, frequencyHz: number): Load[] {
    const loads: Load[] = [];
    const omega = 2 * Math.PI * frequencyHz;
    for (const [name, model] of to) {
      const slot = slots.get(name);
      if (!slot) throw new Error(`The layout has no part ${name}`);
      const { part, device, firstPort } = slot;
      const before = device.admittances(from?.get(name) ?? drawnModel(part), omega);
      const after = device.admittances(model, omega);
      for (let row = 0; row < after.length; row++) {
        for (let column = 0; column < after.length; column++) {
          const { re, im } = subtract(after[row][column], before[row][column]);
          loads.push({ row: firstPort + row, column: firstPort + column, re, im });
        }
      }
    }
    return loads;
  }

  const voltagesFor = (changes: PartChanges): ComplexColumns[] =>
    impedances.map(({ frequencyHz, z }) =>
      loadedVoltages(z, [...terminations, ...loadsBetween(undefined, changes, frequencyHz)], ports.length),
    );

  return {
    parts,
    predict: (changes = new Map()) => networkOf(voltagesFor(changes).map((v) => scattering(v, impedanceOhm))),
    impedancesWith: (changes) =>
      impedances.map(({ frequencyHz, z }) => {
        const { re, im } = loadedVoltages(z, loadsBetween(undefined, changes, frequencyHz), z.size);
        return { frequencyHz, z: { size: z.size, re, im } };
      }),
    linearise(about) {
      const voltages = voltagesFor(about);
      const s = voltages.map((v) => scattering(v, impedanceOhm));
      return (further) =>
        networkOf(
          frequenciesHz.map((frequencyHz, index) =>
            perturbed(s[index], voltages[index], loadsBetween(about, further, frequencyHz), impedanceOhm),
          ),
        );
    },
  };
}

/** Every port's voltage for one ampere into each of the first `driven` ports: (1 + Z·Y) V = Z·I. */
function loadedVoltages(z: ComplexMatrix, loads: Load[], driven: number): ComplexColumns {
  const { size } = z;
  const system = zeroMatrix(size);
  const voltages = zeroColumns(size, driven);
  for (let port = 0; port < size; port++) {
    const start = port * size;
    system.re[start + port] = 1;
    for (const { row, column, re, im } of loads) {
      system.re[start + column] += z.re[start + row] * re - z.im[start + row] * im;
      system.im[start + column] += z.re[start + row] * im + z.im[start + row] * re;
    }
    for (let source = 0; source < driven; source++) {
      voltages.re[port * driven + source] = z.re[start + source];
      voltages.im[port * driven + source] = z.im[start + source];
    }
  }
  solveInPlace(system, voltages);
  return voltages;
}

function scattering({ columns, re, im }: ComplexColumns, impedanceOhm: number): ComplexMatrix {
  const s = zeroMatrix(columns);
  for (let index = 0; index < columns * columns; index++) {
    s.re[index] = (2 * re[index]) / impedanceOhm - (index % (columns + 1) === 0 ? 1 : 0);
    s.im[index] = (2 * im[index]) / impedanceOhm;
  }
  return s;
}

/** By reciprocity, ΔS = −(2/Z0)·Vᵀ·ΔY·V. */
function perturbed(s: ComplexMatrix, voltages: ComplexColumns, loads: Load[], impedanceOhm: number): ComplexMatrix {
  const { columns, re, im } = voltages;
  const result = copyMatrix(s);
  for (const load of loads) {
    for (let from = 0; from < columns; from++) {
      const driving = load.column * columns + from;
      const currentRe = (-2 * (load.re * re[driving] - load.im * im[driving])) / impedanceOhm;
      const currentIm = (-2 * (load.re * im[driving] + load.im * re[driving])) / impedanceOhm;
      for (let to = 0; to < columns; to++) {
        const sensing = load.row * columns + to;
        result.re[to * columns + from] += re[sensing] * currentRe - im[sensing] * currentIm;
        result.im[to * columns + from] += re[sensing] * currentIm + im[sensing] * currentRe;
      }
    }
  }
  return result;
}
