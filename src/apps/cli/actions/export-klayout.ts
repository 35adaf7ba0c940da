import { join } from 'node:path';
import { InputError } from '../../../base/errors.js';
import { drcDeck } from '../../../export/klayout-drc.js';
import { lvsDeck } from '../../../export/klayout-lvs.js';
import { layerProperties } from '../../../export/klayout-lyp.js';
import { legalCellName } from '../../../gds/cell-names.js';
import { fileNameFault } from '../../../input/file-name.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { loadOptionalDesign, type OptionalDesign } from '../load-design.js';
import { printJson, say } from '../output.js';

interface ExportOptions extends OptionalDesign {
  output: string;
  json?: boolean;
}

export function exportKlayout(designPath: string | undefined, options: ExportOptions): void {
  if (designPath !== undefined && options.design !== undefined) throw new InputError('Give one design, not two');
  const { design, pdk } = loadOptionalDesign({ ...options, design: designPath ?? options.design });
  const stem = join(options.output, fileNameFault(pdk.name) ? legalCellName(pdk.name) : pdk.name);
  const files = [
    { path: `${stem}.drc`, data: drcDeck(pdk) },
    { path: `${stem}.lyp`, data: layerProperties(pdk) },
    ...(design ? [{ path: join(options.output, `${design.name}.lvs`), data: lvsDeck(pdk, design) }] : []),
  ];
  writeFilesAtomically(files);
  const paths = files.map(({ path }) => path);
  if (options.json) printJson({ files: paths });
  say(`Wrote ${paths.join(', ')}.${design ? '' : ' Name a design to get its LVS deck too.'}`);
}
