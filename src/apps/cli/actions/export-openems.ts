import { join } from 'node:path';
import { InputError } from '../../../base/errors.js';
import { formatLength } from '../../../base/format.js';
import { goalFrequencies, sweepFrequencies } from '../../../circuit/frequencies.js';
import type { Design } from '../../../design/design.js';
import { DEFAULT_IMPEDANCE_OHM } from '../../../design/parse-design.js';
import { hasPackage } from '../../../design/specification.js';
import { cellCount, type FullWaveRequest, fullWaveModel } from '../../../export/openems/build-model.js';
import { openEmsScript } from '../../../export/openems/script.js';
import { legalCellName } from '../../../gds/cell-names.js';
import { readGds } from '../../../gds/read.js';
import { parsePositive } from '../../../input/quantity.js';
import { within } from '../../../input/scalars.js';
import { loadPdk, readFrequenciesFlag } from '../../node/load.js';
import { readBytes } from '../../node/read-files.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { loadDesignAloud } from '../load-design.js';
import { note, printJson, say } from '../output.js';
import { builtForExport } from './built-for-export.js';

interface ExportOptions {
  output: string;
  design?: string;
  frequencies?: string;
  density?: string;
  tune: boolean;
  draft?: boolean;
  die?: string;
  values?: string;
  pdk?: string;
  json?: boolean;
}

const GDS_NAME = /\.gds(ii|2)?(\.gz)?$/i;
const [LEAST_DENSITY, MOST_DENSITY] = [0.25, 20];

export function exportOpenEms(path: string, options: ExportOptions): void {
  const isGds = GDS_NAME.test(path);
  if (!isGds && options.design !== undefined)
    throw new InputError(`--design goes with a GDSII file, and ${path} does not end in .gds`);
  const tune = options.tune && !options.draft;
  if (isGds && (!tune || options.die !== undefined || options.values !== undefined)) {
    throw new InputError('--no-tune, --draft, --die and --values go with a design: a GDSII file is modelled as it is');
  }
  const density = options.density === undefined ? undefined : readDensity(options.density);
  const designPath = isGds ? options.design : path;
  const { design, pdk } =
    designPath === undefined ? { design: undefined, pdk: loadPdk(options.pdk) } : loadDesignAloud(designPath, options);
  const request = design ? requestOf(design) : bareRequest(options.frequencies);
  const bytes = design && !isGds ? builtForExport(design, pdk, options).gds : readBytes(path);
  const model = fullWaveModel(readGds(bytes, path), pdk, { ...request, density });

  const file = /\.py$/i.test(options.output)
    ? options.output
    : join(options.output, `${legalCellName(model.name)}.openems.py`);
  writeFilesAtomically([{ path: file, data: openEmsScript(model) }]);
  const cells = cellCount(model.linesNm);
  const ports = model.ports.map(({ name }) => name);
  if (design && hasPackage(design))
    note(
      'The model is of the bare die, without the package: compare it with the bare Touchstone file, not the packaged one.',
    );
  if (pdk.finishing) note('The model leaves out dummy fill and slits.');
  if (options.json) printJson({ files: [file], cells, cellUm: model.cellNm / 1000, ports });
  say(
    `Wrote ${file}: ${cells.toLocaleString('en')} cells, of ${formatLength(model.cellNm)} at metal edges. Run it with openEMS's Python.`,
  );
}

function requestOf(design: Design): FullWaveRequest {
  return {
    workingHz: goalFrequencies(design),
    sweepHz: sweepFrequencies(design),
    impedanceOhm: design.impedanceOhm,
    portNames: design.ports.map(({ name }) => name),
  };
}

function bareRequest(list: string | undefined): FullWaveRequest {
  if (list === undefined)
    throw new InputError('A GDSII file does not say at what frequencies it works: give --design or --frequencies');
  const workingHz = readFrequenciesFlag(list);
  return {
    workingHz,
    sweepHz: sweepFrequencies({ frequenciesHz: workingHz, goals: [] }),
    impedanceOhm: DEFAULT_IMPEDANCE_OHM,
  };
}

function readDensity(text: string): number {
  return within(undefined, '--density', () => {
    const density = parsePositive(text, 'number');
    if (density < LEAST_DENSITY || density > MOST_DENSITY)
      throw new InputError(`give a number from ${LEAST_DENSITY} to ${MOST_DENSITY}`);
    return density;
  });
}
