// Each file in saved/ must give the same GDSII in every release. Add files; change none, and no hash, to pass.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { build, loadLayout } from '../../src/index.js';
import { projectRoot } from '../support/outside.js';
import { SAVED_FOLDER } from '../support/saved.js';

const hashes = JSON.parse(readFileSync(join(SAVED_FOLDER, 'gds-sha256.json'), 'utf8'));
const schema = JSON.parse(readFileSync(join(projectRoot, 'schemas', 'layout.schema.json'), 'utf8'));
const validate = new Ajv({ strict: false }).compile(schema);

it.each(readdirSync(SAVED_FOLDER).filter((file) => file.endsWith('.yaml')))('%s gives the same bytes', (file) => {
  const { design, pdk } = loadLayout(join(SAVED_FOLDER, file));
  const { gds, report, saved } = build(design, pdk, { stage: 'draft' });
  expect(createHash('sha256').update(gds).digest('hex')).toBe(hashes[file]);
  expect(report.status).toBe('ok');
  // Otherwise the file counts as edited, and the router gets a say.
  expect(saved.layout.stamp).toBe(design.layout.stamp);
  expect(validate(parse(readFileSync(join(SAVED_FOLDER, file), 'utf8'))) || validate.errors).toBe(true);
});
