import { join } from 'node:path';
import { InputError } from '../../../base/errors.js';
import { centreFrequencyHz, type Design } from '../../../design/design.js';
import { deviceOf } from '../../../design/devices-of.js';
import { coilsModel, dieModel, fastHenryDeck } from '../../../export/fasthenry.js';
import { fileExtension } from '../../../input/file-name.js';
import { suggestion } from '../../../input/nearest.js';
import { parsePositive } from '../../../input/quantity.js';
import { within } from '../../../input/scalars.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { loadDesignAloud } from '../load-design.js';
import { printJson, say } from '../output.js';
import { builtForExport } from './built-for-export.js';

interface ExportOptions {
  output: string;
  part?: string;
  metal?: boolean;
  at?: string;
  draft?: boolean;
  tune: boolean;
  die?: string;
  values?: string;
  pdk?: string;
  json?: boolean;
}

export function exportFastHenry(path: string, options: ExportOptions): void {
  const { design, pdk } = loadDesignAloud(path, options);
  const { at, output } = options;
  const frequencyHz =
    at === undefined ? centreFrequencyHz(design) : within(undefined, '--at', () => parsePositive(at, 'frequency'));
  const names = chosenCoils(design, options);
  const { layout } = builtForExport(design, pdk, options);
  const coils = layout.parts.filter(({ name }) => names.includes(name));
  const { text, portNames } = fastHenryDeck(
    pdk,
    coils.length > 0 ? coilsModel(layout.name, coils) : dieModel(layout),
    frequencyHz,
  );
  const file = fileExtension(output) === 'inp' ? output : join(output, `${design.name}.inp`);
  writeFilesAtomically([{ path: file, data: text }]);
  if (options.json) printJson({ files: [file], frequencyHz, ports: portNames });
  say(`Wrote ${file}, with ports ${portNames.join(', ')}`);
}

/** None means all the metal. */
function chosenCoils(design: Design, { part, metal }: ExportOptions): string[] {
  if (metal && part !== undefined) throw new InputError('--metal is the whole die, so it cannot go with --part');
  const coils = design.components.filter((it) => deviceOf(design, it).windings).map(({ name }) => name);
  if (part === undefined) return metal ? [] : coils;
  if (!coils.includes(part)) throw new InputError(`--part: the design has no coil "${part}"${suggestion(part, coils)}`);
  return [part];
}
