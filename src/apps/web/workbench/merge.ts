import { type Entry, entriesIn, type Hunk, hunksBetween } from './line-diff.js';

/** One stretch of lines in the text that both sides started from, in the page, and on disk. */
export interface Region {
  base: string[];
  mine: string[];
  theirs: string[];
}

/** The merged text, and the base for the next merge: the disk's text, less its changes that are still to be decided. */
export interface Merged {
  text: string;
  base: string;
}

type Side = 'mine' | 'theirs';

interface Group {
  start: number;
  end: number;
  mine: Hunk[];
  theirs: Hunk[];
}

/**
 * A three-way merge. Where the two clash, mine stay and the disk's change is left undecided. Unlike diff3, changes to
 * neighbouring lines do not clash, nor do additions at one place: in a list of parts they are independent.
 */
export function mergeTexts(base: string, mine: string, theirs: string): Merged {
  return decided(regionsOf(base, mine, theirs), (region) =>
    same(region.mine, region.base) ? region.theirs : undefined,
  );
}

/** Whether the disk has a change here that the page has not. */
export function isUndecided({ base, mine, theirs }: Region): boolean {
  return !same(theirs, base) && !same(theirs, mine);
}

/** Puts what `choose` returns, if anything, in place of each undecided region. */
export function decided(regions: Region[], choose: (region: Region) => string[] | undefined): Merged {
  const chosen = regions.map((region) => (isUndecided(region) ? choose(region) : region.mine));
  return {
    text: regions.flatMap(({ mine }, index) => chosen[index] ?? mine).join('\n'),
    base: regions.flatMap(({ base, theirs }, index) => (chosen[index] ? theirs : base)).join('\n'),
  };
}

/** The three texts side by side, from their first line to their last. */
export function regionsOf(base: string, mine: string, theirs: string): Region[] {
  const lines = base.split('\n');
  const regions: Region[] = [];
  let done = 0;
  const keepUpTo = (end: number): void => {
    const kept = lines.slice(done, end);
    regions.push({ base: kept, mine: kept, theirs: kept });
  };
  const hunks = { mine: hunksBetween(lines, mine.split('\n')), theirs: hunksBetween(lines, theirs.split('\n')) };
  for (const group of groupsOf(lines, hunks)) {
    keepUpTo(group.start);
    const region = {
      base: lines.slice(group.start, group.end),
      mine: patched(lines, group, 'mine'),
      theirs: patched(lines, group, 'theirs'),
    };
    regions.push(...(region.base.length === 0 ? additions(region) : [region]));
    done = group.end;
  }
  keepUpTo(lines.length);
  return regions;
}

/** Hunks that cannot be taken one without the other. */
function groupsOf(lines: string[], hunks: Record<Side, Hunk[]>): Group[] {
  const sorted = (['mine', 'theirs'] as const)
    .flatMap((side) => hunks[side].map((hunk) => ({ side, hunk })))
    .sort((a, b) => a.hunk.start - b.hunk.start || a.hunk.end - b.hunk.end);
  const groups: Group[] = [];
  for (const { side, hunk } of sorted) {
    let last = groups.at(-1);
    const addsAtEnd = hunk.start === last?.end && hunk.end === last.end;
    const joins = last && (addsAtEnd ? last.start === last.end || isOrphan(lines, hunk, last) : hunk.start < last.end);
    if (!last || !joins) {
      last = { start: hunk.start, end: hunk.end, mine: [], theirs: [] };
      groups.push(last);
    }
    last.end = Math.max(last.end, hunk.end);
    last[side].push(hunk);
  }
  return groups;
}

/** Lines added to an entry that the group above removes would pass to another entry. */
function isOrphan(lines: string[], added: Hunk, above: Group): boolean {
  const parent = entriesIn(lines.slice(above.start, above.end)).findLast(({ indent }) => indent >= 0);
  if (!parent || entriesIn(added.lines)[0].indent <= parent.indent) return false;
  const stays = (side: Side): boolean => entriesIn(patched(lines, above, side)).some(({ key }) => key === parent.key);
  return !stays('mine') || !stays('theirs');
}

function patched(lines: string[], group: Group, side: Side): string[] {
  let done = group.start;
  const changed = group[side].flatMap((hunk) => {
    const kept = lines.slice(done, hunk.start);
    done = hunk.end;
    return [...kept, ...hunk.lines];
  });
  return [...changed, ...lines.slice(done, group.end)];
}

/** What both sides added at one place. Only entries of one name meet, and the deeper ones stay with their parent above. */
function additions(region: Region): Region[] {
  if (region.mine.length === 0 || region.theirs.length === 0) return [region];
  const waiting = entriesIn(region.theirs);
  const rows: { indent: number; mine: string[]; theirs: string[] }[] = [];
  const theirsAlone = ({ indent, lines }: Entry): number => rows.push({ indent, mine: [], theirs: lines });
  for (const { key, indent, lines } of entriesIn(region.mine)) {
    const passed = waiting.splice(0, waiting.findIndex((entry) => entry.key === key && entry.indent === indent) + 1);
    const twin = passed.pop();
    passed.forEach(theirsAlone);
    rows.push({ indent, mine: lines, theirs: twin?.lines ?? [] });
  }
  waiting.forEach(theirsAlone);
  return rows.sort((a, b) => b.indent - a.indent).map(({ mine, theirs }) => ({ base: [], mine, theirs }));
}

function same(a: string[], b: string[]): boolean {
  return a.length === b.length && a.every((line, index) => line === b[index]);
}
