import { describePlace, InputError, type SourceLocation } from '../../base/errors.js';
import { plainCharacters } from '../../input/numeral.js';
import { kindOfUnit } from '../../input/units.js';
import { exponentOf, suffixOf } from './cells.js';
import type { ValueOverride } from './override.js';

/** Text that was not read as a name, a value or its unit: a title, a comment, another column or key. */
export interface Remark {
  text: string;
  location: SourceLocation;
  /** What to call its place, if that is not a line or a cell. */
  place?: string;
  /** The heading or the keys that it stands under. */
  label?: string;
  /** The values on its own row or in its own record. Without any, it may speak of all. */
  beside?: readonly ValueOverride[];
}

export interface Reading {
  values: ValueOverride[];
  remarks: Remark[];
}

/** The values that words could rescale, from the fewest to the most. */
type Reach = 'without a unit' | 'without a prefix' | 'bare' | 'any';

interface Mention {
  words: string;
  reach: Reach;
  /** Absent for a multiplier, which suits any kind of part. */
  unit?: string;
}

function anyOf(flags: string, ...patterns: string[]): RegExp {
  return new RegExp(patterns.join('|'), `u${flags}`);
}

const { raw } = String;
const OHM = '(?:o[hm]{2}s?|omega|Ω|ом|欧|歐|オーム|옴)';
/** Also misspelt, in LaTeX, or with the Ω lost to a code page or shown as W outside the Symbol font. */
const SCALED_OHMS = anyOf(
  'i',
  raw`(?:k|(?<!\p{L})(?:kilo?|mega?|giga|milli|k|m|g|к|кило|м)[-_. $\\&({]{0,3}|千|兆|キロ|킬로)${OHM}`,
  raw`(?<!\p{L})(?:k|meg|kilo)-?[owr?\P{ASCII}](?![\p{L}\d])`,
  raw`(?<!\p{L})m[?\ufffd]`,
);
const SCALED_REACTIVE =
  /(?<!\p{L})(?:[fpnuμm][HF]|[pnuμ][hf]|(?:femto|pico|nano|micro|milli)-?(?:farad|henry))(?!\p{L})/u;
/** Not the kelvin of `T (K)`, nor the coupling of `k = 0.7`. */
const LONE_PREFIX =
  /(?<!(?:\bT|[Tt]emp\p{L}{0,9})\W{1,4}(?:in )?)(?<![^\s([/:=,;#%!"'])(?:[kKM]|[Kk]ilos?|KILO|[Mm]ega?|MEGA?|[Mm]illi)(?=[)\]"']|\.?$| ?[,;]| (?:unless|for|except|units?)\b)/u;
const QUANTITY = new RegExp(
  raw`(?<![\p{L}\d./-]|(?:table|rev|run|sheet|version) )(\d+(?:[.,]\d+)?) ?(${SCALED_OHMS.source}|(?:[fpnuμm][hf]|[km])(?!\p{L}))`,
  'giu',
);

const THOUSANDS = raw`(?:1(?:[,.' ]?000)+|1(?:\.0+)?e[+-]?0?[1-9]\d?|10 ?(?:\^|\*\*|e) ?[({]?[+-]?\d+|0[.,]0*01)`;
const POWER = raw`(?:${THOUSANDS}|100?|1 ?k)(?:\.0+)?(?![.,/]?\d)(?! ?(?!k?${OHM}|[hf]\b|to\b|for\b)\p{L})`;
const MULTIPLIER = anyOf(
  'i',
  raw`(?<!\d ?)(?:(?<!\p{L})x|[×*·÷/]|\btimes|\bmal) ?\(?${POWER}`,
  raw`\b(?:units?(?: of| is)?|multiples of|in|per|1 ?(?:unit )?=)\W{0,4}(?=${THOUSANDS}|1 ?k)${POWER}`,
  raw`(?:[([]|\b(?:values?|wert|resistances?) )(?=${THOUSANDS}|1 ?k)${POWER}`,
  raw`[([]e[+-]?0?[369](?=[ )\]])`,
  raw`(?<![\d.,])1000 ?[x×](?! ?\d)|(?<![\d.,])(?:1,?000'?s\b|'000|000s\b)`,
  raw`(?<!\p{L})(?:thousand(?:th)?s?(?!s?[ -]sep)|millions?|hundreds|tausend|milliers|migliaia|millares|тыс)(?!\p{L})`,
);
const LONE_MULTIPLIER = new RegExp(raw`^(?:${THOUSANDS}(?:\.0+)?|e[+-]?0?[369])$`, 'i');
const SCALE_WORD = raw`(?<!\p{L})(?:scal(?:e|ing)|skal|échelle|escala|mult(?!i(?!pl))|divi(?:sor|de(?!r))|expon|exp\b|pr[eéä]fix|vorsatz|magnitude|decade|pow(?:er)? ?(?:of )?(?:10|ten)|(?<!(?:q|quality|coupling|form|fill|loss|dissipation|noise|safety|k)[ -])(?:fa[ck]tor|facteur))`;
const SCALE_LABEL = new RegExp(SCALE_WORD, 'iu');
const SCALE_IN_PROSE = new RegExp(
  raw`(${SCALE_WORD}\D{0,30}?)(?<![\p{L}\d])([+-]?\d[\d.,]*(?:e[+-]?\d+)?)(?![\d.,:]| ?(?:[kmg]?hz|[μum]m|%|db))`,
  'iu',
);
const NORMALISED = /(?:normali[sz]ed|normiert|scaled values|values (?:are )?scaled)(?<!(?:S-?param|S\d\d).{0,60})/i;
/** Ways to state a resistance that are not in ohms at any scale. */
const OTHER_MEASURE = anyOf(
  'i',
  raw`\blog ?10\b|\b(?:log|ln) ?\((?:value|r)\)|\bdb ?${OHM}|\bconductances?\b`,
  raw`\b(?:units|multiples) of z ?0|\bvalues?\W{1,3}(?:in )?(?:%|percent) of`,
);
const UNIT_LABEL = /\b(?:units?|uom|einheit|unité|unidad|unità)(?!\p{L})/iu;
/** Headings under which a round number is a figure of its own. */
const FIGURE_LABEL =
  /^(?:#|n[or]\b|[qfwl]\b|id\b)|old|new|prev|was|orig|default|init|start|nom|target|actual|meas|sim|ideal|before|after|min|max|low|upp|high|limit|bound|step|tol|err|qty|quant|count|index|item|row|freq|hz|srf|value|width|length|area|volt|rat(?:ed|ing)|price|stock|note|comment|\(.*\)/i;

/** Refuses a number whose scale the file may state somewhere that was not read as its unit. */
export function refuseUnreadScale({ values, remarks }: Reading): void {
  const harmless = new Set<string>();
  for (const remark of remarks) {
    const text = wordsOf(remark.text);
    const speaksOfAll = !remark.beside?.length || /\b(all|every|values|resist(or|ance)s)\b/i.test(text);
    for (const mention of mentionsIn(text, wordsOf(remark.label?.slice(-200) ?? ''), Boolean(remark.beside?.length))) {
      const sort = `${mention.reach} ${mention.unit}`;
      const others = speaksOfAll && !harmless.has(sort) ? values : [];
      if (speaksOfAll) harmless.add(sort);
      const value =
        remark.beside?.find((candidate) => isReached(candidate, mention, true)) ??
        others.find((candidate) => isReached(candidate, mention, false));
      if (value) throw doubt(value, mention.words, remark);
    }
    for (const [words, number, unit] of text.matchAll(QUANTITY)) {
      const repeats = (value: ValueOverride): boolean =>
        value.text.replace(',', '.') === number.replace(',', '.') &&
        isReached(value, { words, unit, reach: 'without a prefix' }, false);
      const value = (remark.beside?.length ? remark.beside : values).find(repeats);
      if (value) throw doubt(value, words, remark);
    }
  }
}

export function mentionsScaledOhms(text: string): boolean {
  return SCALED_OHMS.test(wordsOf(text));
}

function doubt({ name, text, unit, location }: ValueOverride, words: string, remark: Remark): InputError {
  const read = unit ? `is given in ${unit}` : suffixOf(text) ? 'has its own unit' : 'has no unit';
  const remedy = suffixOf(text) ? 'keep only one scale' : 'write the whole unit with the number';
  return new InputError(
    `${name}: "${text}" ${read}, but ${remark.place ?? describePlace(remark.location)} mentions ${words}: ${remedy}`,
    location,
  );
}

/** Sets apart the words of `scale_factor` and `scaleFactor`, though not those of `kOhm`. */
function wordsOf(text: string): string {
  return plainCharacters(text)
    .replaceAll('_', ' ')
    .replace(/(?<=\p{Ll}{3})(?=\p{Lu})/gu, ' ');
}

function mentionsIn(text: string, label: string, isBesideValue: boolean): Mention[] {
  const unnumbered = text.replace(QUANTITY, '0');
  const prose = SCALE_IN_PROSE.exec(text);
  const labelled = `${label} ${text}`.trim().slice(0, 80);
  const isUnknownUnit = UNIT_LABEL.test(label) && !isNeutral(label, text) && !kindOfUnit(text);
  const ohms = SCALED_OHMS.exec(unnumbered)?.[0];
  const reactive = SCALED_REACTIVE.exec(unnumbered)?.[0];
  const prefix = /tol/i.test(label) ? undefined : LONE_PREFIX.exec(unnumbered)?.[0];
  const found: [words: string | false | null | undefined, reach: Reach, unit?: string][] = [
    [ohms, 'without a unit', ohms && exponentOf(ohms) ? ohms : 'kΩ'],
    [reactive, 'without a unit', reactive],
    [prefix && `"${prefix}"`, 'without a prefix', 'kΩ'],
    [isBesideValue && /^m$/.test(text) && `"${text}"`, 'without a prefix', 'mΩ'],
    [MULTIPLIER.exec(text)?.[0].replace(/^[([]/, ''), 'bare'],
    [prose && !isNeutral(prose[1], prose[2]) && prose[0], 'bare'],
    [SCALE_LABEL.test(label) && !isNeutral(label, text) && labelled, isBesideValue ? 'any' : 'bare'],
    [isBesideValue && looksLikeMultiplier(text, label) && labelled, 'bare'],
    [NORMALISED.exec(/^(false|no|0)$/i.test(text) ? '' : labelled)?.[0], 'without a unit', 'kΩ'],
    [OTHER_MEASURE.exec(text)?.[0], 'without a unit', 'kΩ'],
    [isUnknownUnit && labelled, 'without a unit', 'kΩ'],
  ];
  return found.flatMap(([words, reach, unit]) => (words ? [{ words, reach, unit }] : []));
}

function isNeutral(label: string, text: string): boolean {
  if (/^(|-|none|no|false|n\/a|si( .*)?|base( .*)?|metric|abs(olute)?|lin(ear)?|log)$/i.test(text)) return true;
  const number = Number(text.replace(/^[x×*] ?|[.,]$/, '').replace(',', '.'));
  return number === (/exp|pow|decade|magnitude/i.test(label) ? 0 : 1);
}

function looksLikeMultiplier(text: string, label: string): boolean {
  if (/^(pow(er)?|order|e|[x×]? ?10\^?.?)$/i.test(label) && /^[+-]?(3|6|9|12|15)$/.test(text)) return true;
  return !FIGURE_LABEL.test(label) && LONE_MULTIPLIER.test(text);
}

function isReached({ text, unit = '' }: ValueOverride, mention: Mention, isBeside: boolean): boolean {
  const suffix = suffixOf(text);
  if (suffix === undefined) return false;
  const written = suffix || plainCharacters(unit);
  if (mention.reach === 'any') return true;
  // Henries and farads that are this small carry their scale in the number.
  const magnitude = Number(text.replace(',', '.'));
  if (magnitude < 1e-6) return false;
  if (mention.reach === 'bare') return suffix === '' || (isBeside && !exponentOf(suffix));
  const meant = mention.unit ?? '';
  const kind = kindOfUnit(meant) ?? 'resistance';
  if (written === '') return magnitude < 1e-4 === (kind !== 'resistance');
  if (kindOfUnit(written) !== kind) return false;
  if (mention.reach === 'without a prefix') return exponentOf(written) === 0 && (isBeside || suffix === '');
  return isBeside && suffix === '' && exponentOf(written) !== exponentOf(meant);
}
