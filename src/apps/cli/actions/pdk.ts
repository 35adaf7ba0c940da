import { doubtsAbout } from '../../../pdk/doubts.js';
import { pdkText } from '../../../report/pdk-text.js';
import { loadPdk } from '../../node/load.js';
import { print, printJson, warn } from '../output.js';

export function showPdk(nameOrPath: string | undefined, { json }: { json?: boolean }): void {
  const pdk = loadPdk(nameOrPath);
  if (json) printJson(pdk);
  else print(pdkText(pdk));
  for (const doubt of doubtsAbout(pdk)) warn(doubt);
}
