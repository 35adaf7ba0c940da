import { dirname, isAbsolute } from 'node:path';
import { parse } from 'yaml';
import { InputError } from '../../../base/errors.js';
import { DEFAULT_PDK } from '../../../design/parse-design.js';
import { fileExtension, fileNameFault, fileStem } from '../../../input/file-name.js';
import { parseFrequencies, parsePositive, type QuantityKind } from '../../../input/quantity.js';
import { within } from '../../../input/scalars.js';
import { analysisSections, valuesSection } from '../../../report/divider-text.js';
import { sectionsText } from '../../../report/terminal.js';
import { dividerDesignText } from '../../../synth/design-text.js';
import type { DividerRequest } from '../../../synth/divider.js';
import { parseFixed } from '../../../synth/parse-fixed.js';
import { synthesiseDivider } from '../../../synth/synthesise.js';
import { paperRows } from '../../../synth/tables.js';
import { checksumHolds, withChecksum } from '../../node/checksum.js';
import { loadPdk, pdkNameFrom } from '../../node/load.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { note, print, printJson, say, usesColour } from '../output.js';

interface SynthOptions {
  bands: string[];
  output?: string;
  impedance: string;
  fix?: string[];
  maxTheta1?: string;
  maxTheta2?: string;
  name?: string;
  pdk?: string;
  json?: boolean;
}

export function synth(options: SynthOptions): void {
  const { output, pdk = DEFAULT_PDK } = options;
  const name = designName(options);
  if (output && ['cir', 'sp', 'spice', 'gds'].includes(fileExtension(output))) {
    throw new InputError(`-o: synth writes a design file, so end ${output} in .yaml or .json`);
  }
  const technology = loadPdk(pdk);
  const divider = synthesiseDivider(requestOf(options), technology);
  const appendix = sectionsText(analysisSections(divider), { colour: false });
  const fromOutput = output && !isAbsolute(pdk) ? pdkNameFrom(dirname(output), technology) : undefined;
  const yaml = dividerDesignText(divider, { name, pdk: fromOutput ?? pdk, appendix });
  const design = withChecksum((mark) => `${yaml}\n# ${mark}\n`);
  if (output) {
    const asJson = (description: string): string => `${JSON.stringify({ ...parse(yaml), description }, null, 2)}\n`;
    const data = fileExtension(output) === 'json' ? withChecksum(asJson) : design;
    for (const text of writeFilesAtomically([{ path: output, data, isOurs: checksumHolds }])) note(text);
  }
  if (options.json)
    printJson({ ...divider, tables: divider.kind === 'dual-band' ? paperRows(divider) : undefined, design });
  else
    print(
      output ? sectionsText([valuesSection(divider), ...analysisSections(divider)], { colour: usesColour() }) : design,
    );
  for (const text of divider.notes) say(text);
  if (output) say(`Wrote ${output}. Next: ipd build ${output}`);
}

function requestOf({ bands, impedance, fix = [], maxTheta1, maxTheta2 }: SynthOptions): DividerRequest {
  const read = (flag: string, text: string | undefined, kind: QuantityKind): number | undefined =>
    text === undefined ? undefined : within(undefined, flag, () => parsePositive(text, kind));
  return {
    bandsHz: within(undefined, '--bands', () => parseFrequencies(bands.join(' '))),
    impedanceOhm: read('--impedance', impedance, 'resistance'),
    fixed: within(undefined, '--fix', () => parseFixed(fix)),
    limits: {
      theta1Deg: read('--max-theta1', maxTheta1, 'angle'),
      theta2Deg: read('--max-theta2', maxTheta2, 'angle'),
    },
  };
}

function designName({ name, output }: SynthOptions): string {
  const fault = name === undefined ? undefined : fileNameFault(name);
  if (fault) throw new InputError(`--name: "${name}" cannot name the output files: ${fault}`);
  return name ?? (output && !fileNameFault(fileStem(output)) ? fileStem(output) : 'divider');
}
