import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../../base/errors.js';
import { starterDesign } from '../../../design/starter.js';
import { fileExtension, fileStem } from '../../../input/file-name.js';
import { packagePath } from '../../node/package-path.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { say } from '../output.js';

export function init(place: string, { force }: { force?: boolean }): void {
  const path = starterPath(place);
  if (existsSync(path) && !force) throw new InputError(`${path} already exists; --force replaces it`);
  const schemaUrl = pathToFileURL(packagePath('schemas', 'design.schema.json')).href;
  writeFilesAtomically([{ path, data: starterDesign(fileStem(path), schemaUrl) }]);
  say(`Wrote ${path}. Edit it, then run: ipd build ${/\s/.test(path) ? `"${path}"` : path}`);
}

function starterPath(place: string): string {
  if (/[\\/]$/.test(place) || (existsSync(place) && statSync(place).isDirectory())) return join(place, 'design.yaml');
  const extension = fileExtension(place);
  if (extension === '') return `${place}.yaml`;
  if (extension === 'yaml' || extension === 'yml') return place;
  throw new InputError(`the starter design is YAML, so name it ${fileStem(place)}.yaml`);
}
