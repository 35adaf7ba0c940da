import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { jsonSchemas } from '../../scripts/json-schemas.js';
import { starterDesign } from '../../src/design/starter.js';
import { projectRoot } from '../support/outside.js';

const read = (...parts) => readFileSync(join(projectRoot, ...parts), 'utf8');

/** What an editor would underline in a YAML text. */
function faultsBy(schemaName) {
  const validate = new Ajv({ strict: false }).compile(JSON.parse(read('schemas', schemaName)));
  return (text) => (validate(parse(text)) ? [] : validate.errors.map(({ instancePath }) => instancePath));
}

describe('the JSON Schemas', () => {
  it.each(Object.entries(jsonSchemas()))('%s is current (npm run schemas)', (name, schema) => {
    expect(JSON.parse(read('schemas', name))).toEqual(schema);
  });

  it('accept the example designs, and mark a wrong key or word', () => {
    const faults = faultsBy('design.schema.json');
    const starter = starterDesign('a', 'b');
    const examples = readdirSync(join(projectRoot, 'examples')).filter((name) => name.endsWith('.yaml'));
    expect([starter, ...examples.map((name) => read('examples', name))].flatMap(faults)).toEqual([]);
    expect(faults(starter.replace('nets:', 'net:'))).toContain('/components/C1');
    expect(faults(starter.replace('west', 'left'))).toContain('/ports/P1/side');
  });

  it('accept a whole PDK or changes to one, and mark a wrong key', () => {
    const faults = faultsBy('pdk.schema.json');
    expect(faults(read('pdk', 'ipd3', 'pdk.yaml'))).toEqual([]);
    expect(faults('extends: ipd3\nlayers: { M3: { thickness: 5um, gds: 9 } }\nwafer: none')).toEqual([]);
    expect(faults('extends: ipd3\nlayers: { M3: { thikness: 5um } }')).toContain('/layers/M3');
    expect(faults('grid: 1um')).not.toEqual([]);
  });
});
