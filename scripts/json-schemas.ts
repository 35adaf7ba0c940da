import * as z from 'zod';
import { designSchema } from '../src/design/design-schema.js';
import { DIE_KEYS, LAYOUT_KEYS, PAD_KEYS, PART_KEYS, PORT_KEYS } from '../src/document/file/layout-schema.js';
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

/** A design's schema, with the die's own keys put in at each level. */
function layoutFileSchema(): JsonSchema {
  const design = jsonSchema('ipd-layout saved die', designSchema);
  const withKeys = (schema: JsonSchema, keys: z.ZodRawShape): JsonSchema => {
    if (schema.anyOf) return { ...schema, anyOf: schema.anyOf.map((branch) => withKeys(branch, keys)) };
    if (!schema.properties) return schema;
    const { properties, required = [] } = jsonSchema('', z.object(keys));
    const all = [...(schema.required ?? []), ...required];
    return { ...schema, properties: { ...schema.properties, ...properties }, required: all };
  };
  const { die, ports, biasPads, components } = design.properties as Record<string, JsonSchema>;
  const named = (section: JsonSchema, keys: z.ZodRawShape): JsonSchema => ({
    ...section,
    additionalProperties: withKeys(section.additionalProperties as JsonSchema, keys),
  });
  const properties = {
    ...design.properties,
    die: withKeys(die, DIE_KEYS),
    ports: named(ports, PORT_KEYS),
    biasPads: named(biasPads, PAD_KEYS),
    components: named(components, PART_KEYS),
  };
  return withKeys({ ...design, properties }, LAYOUT_KEYS);
}

/** By file name in schemas/. */
export function jsonSchemas(): Record<string, unknown> {
  const pdk = jsonSchema('ipd-layout PDK', pdkSchema);
  return {
    'design.schema.json': jsonSchema('ipd-layout design', designSchema),
    'layout.schema.json': layoutFileSchema(),
    'pdk.schema.json': {
      ...(extending(pdk) as JsonSchema),
      type: 'object',
      pattern: undefined,
      anyOf: [{ required: ['extends'] }, { required: pdk.required }],
    },
  };
}
