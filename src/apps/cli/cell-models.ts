// The files with which `ipd cell` hands a part to a circuit simulator.
import { InputError } from '../../base/errors.js';
import { formatQuantity } from '../../base/format.js';
import { formatPartValue } from '../../design/part-value.js';
import { DEVICES } from '../../devices/registry.js';
import { type FittedCircuit, fitCircuit, REFERENCE_OHM } from '../../export/part-model/fit.js';
import { inverse } from '../../export/part-model/matrices.js';
import { type PartResponse, partResponse } from '../../export/part-model/response.js';
import { subcircuitText } from '../../export/part-model/subcircuit.js';
import type { Cell } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import { plotSvg } from '../../report/plot.js';
import { partFigure } from '../../report/plot-part.js';
import { scatteringFromImpedance } from '../../rf/parameters.js';
import { touchstone } from '../../rf/touchstone.js';
import type { OutputFile } from '../node/write-files.js';
import { warn } from './output.js';

interface ModelPaths {
  touchstone?: string;
  spice?: string;
  plot?: string;
}

const MOST_ERROR = 0.02;

export function modelFiles(pdk: Pdk, cell: Cell | undefined, workingHz: number, paths: ModelPaths): OutputFile[] {
  if (!cell) throw new InputError('pads have no model: --touchstone, --spice and --plot are for components');
  const device = DEVICES.of(cell);
  const pins = cell.terminals.map(({ name }) => name);
  const touchstonePath = paths.touchstone && withPortCount(paths.touchstone, pins.length);
  const response = partResponse(pdk, device, cell, workingHz);
  const { frequenciesHz, admittances, validToHz, validityBasis } = response;
  const title = `${cell.type} ${formatPartValue(cell.achieved, cell)}`;
  const origin = `The ${title}, alone on ${pdk.name}: simulated, not measured`;
  const past = workingHz > validToHz ? '; do not trust the point above that' : '';
  const validity = `The model is valid up to ${hertz(validToHz)}${past}`;
  if (past) warn(`the field model of this part ends at ${hertz(validToHz)}, below --at: ${validityBasis}.`);
  const resonance = resonanceText(response, device.structure === 'film');

  const files: OutputFile[] = [];
  if (touchstonePath) {
    const s = admittances.map((y) => scatteringFromImpedance(inverse(y), REFERENCE_OHM));
    const comments = [origin, 'Each terminal is a port against a distant ground', resonance, validity];
    const network = { portNames: pins, impedanceOhm: REFERENCE_OHM, frequenciesHz, s };
    files.push({ path: touchstonePath, data: touchstone(network, comments) });
  }
  if (paths.plot) {
    const figure = partFigure(title, device, pins, response, workingHz);
    files.push({
      path: paths.plot,
      data: plotSvg({ ...figure, note: `Simulated on ${pdk.name}. ${resonance}. ${validity}.` }),
    });
  }
  if (paths.spice) {
    const fit = fitCircuit(device, response);
    const comments = [origin, `Pins: ${pins.join(', ')}. Node 0 is a distant ground`, resonance, accuracyText(fit)];
    files.push({ path: paths.spice, data: subcircuitText(cell.type.replace('-', '_'), pins, fit.circuit, comments) });
    if (!(fit.error <= MOST_ERROR)) {
      warn(`the SPICE model is up to ${percent(fit.error)} from the field model; prefer the file of --touchstone.`);
    } else if (workingHz > fit.highestHz) {
      warn(`the SPICE model is fitted up to ${hertz(fit.highestHz)}, below --at; there, use the file of --touchstone.`);
    }
  }
  return files;
}

/** A reader takes the number of ports from the name. */
function withPortCount(path: string, ports: number): string {
  const extension = `.s${ports}p`;
  const written = /\.s\d+p$/i.exec(path)?.[0];
  if (written === undefined) return path + extension;
  if (written.toLowerCase() === extension) return path;
  throw new InputError(`--touchstone: this part has ${ports} terminals, so the name must end in ${extension}`);
}

function resonanceText({ resonanceHz, validToHz }: PartResponse, isFilm: boolean): string {
  const what = isFilm ? 'Its 45° corner' : 'Its self-resonance';
  return resonanceHz === undefined || resonanceHz > validToHz
    ? `${what} is above ${hertz(validToHz)}`
    : `${what} is at ${hertz(resonanceHz)}`;
}

function accuracyText({ highestHz, error, lossError }: FittedCircuit): string {
  return `Passive. Up to ${hertz(highestHz)} it is within ${percent(error)} of the field model in S and Z, and ${percent(lossError)} in loss`;
}

function hertz(frequencyHz: number): string {
  return formatQuantity(frequencyHz, 'Hz', 3);
}

/** Rounded up, as it is a bound. */
function percent(fraction: number): string {
  return `${(Math.ceil(1e4 * fraction) / 100).toFixed(2)} %`;
}
