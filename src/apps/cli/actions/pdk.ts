import { doubtsAbout } from '../../../pdk/doubts.js';
import { pdkText } from '../../../report/pdk-text.js';
import { loadPdk, loadUpgradedPdk } from '../../node/load.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { print, printJson, say, warn } from '../output.js';

export function showPdk(nameOrPath: string | undefined, { json, upgrade }: { json?: boolean; upgrade?: string }): void {
  const pdk = loadPdk(nameOrPath);
  if (upgrade !== undefined) {
    writeFilesAtomically([{ path: upgrade, data: loadUpgradedPdk(nameOrPath) }]);
    say(`Wrote ${upgrade}.`);
  }
  if (json) printJson(pdk);
  else if (upgrade === undefined) print(pdkText(pdk));
  for (const doubt of doubtsAbout(pdk)) warn(doubt);
}
