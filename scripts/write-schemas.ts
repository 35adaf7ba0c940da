// `npm run schemas` rewrites schemas/ from the definitions that the readers use.
import { packagePath } from '../src/apps/node/package-path.js';
import { writeFilesAtomically } from '../src/apps/node/write-files.js';
import { jsonSchemas } from './json-schemas.js';

writeFilesAtomically(
  Object.entries(jsonSchemas()).map(([name, schema]) => ({
    path: packagePath('schemas', name),
    data: `${JSON.stringify(schema, null, 2)}\n`,
  })),
);
