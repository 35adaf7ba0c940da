const MAX_NAME_LENGTH = 32;

/** At most 32 of `A-Za-z0-9_`, which every tool and foundry accepts. */
export function legalCellName(wanted: string): string {
  return wanted.replace(/[^A-Za-z0-9_]/gu, '_').slice(0, MAX_NAME_LENGTH) || 'cell';
}

/** Hands out legal names that differ even when case is ignored. */
export class CellNamer {
  private readonly taken = new Set<string>();

  /** Every name ends in the suffix. */
  constructor(private readonly suffix = '') {}

  take(wanted: string): string {
    const ending = (end: string): string => legalCellName(wanted).slice(0, MAX_NAME_LENGTH - end.length) + end;
    let name = ending(this.suffix);
    for (let copy = 2; this.taken.has(name.toUpperCase()); copy++) name = ending(`_${copy}${this.suffix}`);
    this.taken.add(name.toUpperCase());
    return name;
  }
}
