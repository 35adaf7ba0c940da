// YAML in which each item of a section takes one line, so that a change of one item is a change of one line.

const PLAIN = /^-?[\p{L}\p{N}_.$/][\p{L}\p{N}_.+$/-]*$/u;
/** Other readers of YAML take these for flags or for nothing. */
const RESERVED = /^(null|true|false|yes|no|on|off|y|n|\.nan|-?\.inf)$/i;

export function scalarText(value: unknown): string {
  if (typeof value !== 'string') return String(value);
  if (PLAIN.test(value) && !RESERVED.test(value)) return value;
  if (value.includes('"') && /^[ -&(-~]*$/.test(value)) return `'${value}'`;
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[^ -~\p{L}\p{N}]/gu, (character) => character.split('').map(escaped).join(''));
}

/** Those that say something: an empty list or map counts as absent. */
export function statedEntries(map: object): [string, unknown][] {
  return (map instanceof Map ? [...map] : Object.entries(map)).filter(
    ([, value]) => value !== undefined && value !== null && (typeof value !== 'object' || !isEmpty(value)),
  );
}

function isEmpty(value: object): boolean {
  return (Array.isArray(value) ? value : statedEntries(value)).length === 0;
}

/** The inside of a map, without its braces. */
export function pairsText(map: object): string {
  return statedEntries(map)
    .map(([key, value]) => `${scalarText(key)}: ${flowText(value)}`)
    .join(', ');
}

export function flowText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flowText).join(', ')}]`;
  return typeof value === 'object' && value !== null ? `{ ${pairsText(value)} }` : scalarText(value);
}

/** A Map, and a list of lists or maps, take a line for each item. */
export function sectionLines(key: string, value: unknown): string[] {
  if (value instanceof Map)
    return ['', `${key}:`, ...statedEntries(value).map(([name, item]) => `  ${scalarText(name)}: ${flowText(item)}`)];
  if (Array.isArray(value) && value.some((item) => typeof item === 'object'))
    return ['', `${key}:`, ...value.map((item) => `  - ${flowText(item)}`)];
  return [`${key}: ${flowText(value)}`];
}
