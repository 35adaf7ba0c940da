import { InputError, type SourceLocation } from '../../base/errors.js';
import { plainCharacters, readNumeral } from '../../input/numeral.js';
import { kindOfUnit, UNITS } from '../../input/units.js';

const PART_KINDS = ['inductance', 'capacitance', 'resistance'] as const;

/** The power of ten of a part's unit, or of a lone prefix. */
export function exponentOf(unit: string): number | undefined {
  return PART_KINDS.map((kind) => UNITS[kind].scale(plainCharacters(unit))).find(Boolean)?.exponent;
}

export function isPartUnit(text: string): boolean {
  return text !== '' && exponentOf(text) !== undefined;
}

/** What follows a cell's number; undefined when it is not a number. Either decimal mark will do here. */
export function suffixOf(cell: string): string | undefined {
  return readNumeral(cell, '.')?.suffix;
}

/** A number, bare or with a unit that a part could have. */
export function isPartQuantity(cell: string): boolean {
  const suffix = suffixOf(cell);
  return suffix === '' || (suffix !== undefined && isPartUnit(suffix));
}

export function startsWithNumber(cell: string): boolean {
  return suffixOf(cell) !== undefined;
}

/** Splits `Lx (nH)`, `value [pF]`, `R / kΩ`, `L in nH` or `value_nH`. A heading that is only a unit has no name. */
export function splitUnit(heading: string): { name: string; unit?: string } {
  if (heading.length > 200) return { name: heading };
  const bracketed = /^(.*?)\s*[([]\s*(?:in )?([^()[\]]+?)\s*[)\]]$/.exec(heading.replace('（', '(').replace('）', ')'));
  if (bracketed && isPartUnit(bracketed[2])) return { name: bracketed[1], unit: bracketed[2] };
  const trailing = /^(?:(.*?)(?:\s+in\s+|\s*[/,_ ]\s*))?([^\s/,_]+)$/.exec(heading);
  const unit = trailing?.[2] ?? '';
  // A lone letter after a name is more often a suffix, as in `C_f`.
  const isUnit = isPartUnit(unit) && kindOfUnit(plainCharacters(unit)) && !/^[rRh]$/.test(unit);
  return isUnit ? { name: trailing?.[1] ?? '', unit } : { name: heading };
}

/** A name as the design spells it, and the unit that was written with it. */
export function nameAndUnit(heading: string, names: ReadonlySet<string>): { name: string; unit?: string } {
  const split = splitUnit(heading);
  return names.has(heading) || split.name === '' ? { name: heading } : split;
}

/** `k`, but not `kΩ`. */
export function isLonePrefix(text: string): boolean {
  return isPartUnit(text) && !kindOfUnit(plainCharacters(text));
}

/**
 * The unit of a bare number that is given several, the nearest first. A prefix in one place joins a plain unit in
 * another, and a plain `ohm` does not overrule a `kΩ`.
 */
export function jointUnit(units: (string | undefined)[], location: SourceLocation): string | undefined {
  const [nearest, ...others] = units.filter((unit): unit is string => Boolean(unit));
  if (nearest === undefined || !isPartUnit(nearest)) return nearest;
  const kindOf = (unit: string): string | undefined => kindOfUnit(plainCharacters(unit));
  if (isLonePrefix(nearest)) {
    const plain = others.find((unit) => exponentOf(unit) === 0);
    return plain && isPartUnit(nearest + plain) ? nearest + plain : nearest;
  }
  const scaled = others.find((unit) => exponentOf(unit) && (isLonePrefix(unit) || kindOf(unit) === kindOf(nearest)));
  if (exponentOf(nearest) !== 0 || !scaled) return nearest;
  if (isLonePrefix(scaled)) return scaled + nearest;
  throw new InputError(`the unit is given as both "${nearest}" and "${scaled}": keep one`, location);
}

/** `2.1nH` beside the unit `pH` contradicts itself; `2.1n` beside `H` does not. */
export function refuseTwoUnits(text: string, unit: string | undefined, location: SourceLocation): void {
  const own = suffixOf(text);
  if (!own || !unit) return;
  const [ownKind, kind] = [own, plainCharacters(unit)].map(kindOfUnit);
  const sameKind = !ownKind || !kind || ownKind === kind;
  if (sameKind && [undefined, 0, exponentOf(own)].includes(exponentOf(unit))) return;
  throw new InputError(`"${text}" has a unit of its own, which is not the "${unit}" given with it`, location);
}
