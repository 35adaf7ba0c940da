import * as z from 'zod';
import { designSchema } from '../src/design/design-schema.js';
import { pdkSchema } from '../src/pdk/pdk-schema.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;

function jsonSchema(title: string, schema: z.ZodType): JsonSchema {
  return { title, ...z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }) };
}

/** A PDK that extends another may leave out any key, or remove it with `none`. */
function extending(schema: unknown): unknown {
  if (Array.isArray(schema)) return schema.map(extending);
  if (typeof schema !== 'object' || schema === null) return schema;
  const { required: _, ...rest } = schema as JsonSchema;
  const entries = Object.entries(rest).map(([key, value]) => [key === 'oneOf' ? 'anyOf' : key, extending(value)]);
  const relaxed = Object.fromEntries(entries);
  return relaxed.type === 'object' ? { ...relaxed, type: ['object', 'string'], pattern: '^none$' } : relaxed;
}

/** By file name in schemas/. */
export function jsonSchemas(): Record<string, unknown> {
  const pdk = jsonSchema('ipd-layout PDK', pdkSchema);
  return {
    'design.schema.json': jsonSchema('ipd-layout design', designSchema),
    'pdk.schema.json': {
      ...(extending(pdk) as JsonSchema),
      type: 'object',
      pattern: undefined,
      anyOf: [{ required: ['extends'] }, { required: pdk.required }],
    },
  };
}
