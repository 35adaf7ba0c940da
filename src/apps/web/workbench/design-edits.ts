import { isMap, isScalar, type YAMLMap } from 'yaml';
import type { Design } from '../../../design/design.js';
import { parseDie } from '../../../design/die-request.js';
import { DEVICES } from '../../../devices/registry.js';
import type { Placement } from '../../../geometry/transform.js';
import { topMapOf, withEntry } from './yaml-edit.js';

/** A quantity in the design's text that the form can edit. */
export interface Field {
  label: string;
  path: string[];
  written: string;
}

const DIE_SIDES = ['width', 'height'] as const;

/** The die's sides, the named values, and values written on a part. Undefined while the text is not well formed. */
export function fieldsOf(text: string): Field[] | undefined {
  const top = topMapOf(text);
  if (!top) return undefined;
  const names = keysOf(top.get('values', true));
  const fieldAt = (label: string, path: string[]): Field[] => {
    const node = top.getIn(path, true);
    if (isMap(node)) return fieldAt(label, [...path, 'value']);
    return isScalar(node) ? [{ label, path, written: `${node.value}` }] : [];
  };
  const onParts = keysOf(top.get('components', true)).flatMap((part) =>
    DEVICES.figures.flatMap(({ name: slot }) =>
      fieldAt(slot === 'value' ? part : `${part} ${slot}`, ['components', part, slot]),
    ),
  );
  const die = dieSidesOf(top);
  return [
    ...DIE_SIDES.map((side) => ({ label: `Die ${side}`, path: ['die', side], written: die[side] })),
    ...names.flatMap((name) => fieldAt(name, ['values', name])),
    ...onParts.filter(({ written }) => !names.includes(written)),
  ];
}

export function withField(text: string, path: string[], written: string): string {
  const top = topMapOf(text);
  if (path[0] !== 'die' || !top) return withEntry(text, path, written);
  const side = written || 'auto';
  if (isMap(top.get('die', true))) return withEntry(text, path, side);
  return withEntry(text, ['die'], { ...dieSidesOf(top), [path[1]]: side });
}

/** Pins a part, or with no placement frees it. Its mirror image follows from it, so any pin on that is removed. */
export function withPin(
  text: string,
  { symmetry }: Pick<Design, 'symmetry'>,
  part: string,
  placement?: Placement,
): string {
  const image = symmetry.find((pair) => pair.includes(part))?.find((name) => name !== part);
  const write = (before: string, name: string, pin?: Placement): string => {
    const entries = {
      at: pin && [pin.origin.x, pin.origin.y].map((lengthNm) => `${lengthNm / 1000}um`),
      rotate: pin && `${90 * pin.quarterTurns}`,
      mirror: pin?.mirrored ? 'true' : undefined,
    };
    return Object.entries(entries).reduce(
      (edited, [key, value]) => withEntry(edited, ['components', name, key], value),
      before,
    );
  };
  return write(image === undefined ? text : write(text, image), part, placement);
}

export function lineOfPart(text: string, part: string): number | undefined {
  const parts = topMapOf(text)?.get('components', true);
  const key = isMap(parts) ? parts.items.find((item) => isScalar(item.key) && item.key.value === part)?.key : undefined;
  return isScalar(key) ? text.slice(0, key.range?.[0]).split('\n').length : undefined;
}

/** `stepped('2nH', 1.01)` is `2.02nH`. Undefined for a text such as `auto` or `4k7`. */
export function stepped(written: string, factor: number): string | undefined {
  const match = /^(\d*\.?\d+)(\D*|e[-+]?\d+\D*)$/i.exec(written);
  return match ? Number((Number(match[1]) * factor).toPrecision(5)) + match[2] : undefined;
}

function keysOf(node: unknown): string[] {
  return isMap(node) ? node.items.flatMap(({ key }) => (isScalar(key) ? [`${key.value}`] : [])) : [];
}

function dieSidesOf(top: YAMLMap): Record<(typeof DIE_SIDES)[number], string> {
  const die = top.get('die', true);
  if (isMap(die)) return { width: `${die.get('width') ?? 'auto'}`, height: `${die.get('height') ?? 'auto'}` };
  try {
    const { widthNm, heightNm } = parseDie(`${top.get('die') ?? 'auto'}`);
    const [width, height] = [widthNm, heightNm].map((sideNm) => (sideNm === undefined ? 'auto' : `${sideNm / 1e6}mm`));
    return { width, height };
  } catch {
    // The build reports the fault at its line.
    return { width: '', height: '' };
  }
}
