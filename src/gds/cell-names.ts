const MAX_NAME_LENGTH = 32;

/** At most 32 of `A-Za-z0-9_`, which every tool and foundry accepts. */
export function legalCellName(wanted: string): string {
  return wanted.replace(/[^A-Za-z0-9_]/gu, '_').slice(0, MAX_NAME_LENGTH) || 'cell';
}

/** Hands out legal names that differ even when case is ignored. */
export class CellNamer {
  private readonly taken = new Set<string>();

  take(wanted: string): string {
    const base = legalCellName(wanted);
    let name = base;
    for (let copy = 2; this.taken.has(name.toUpperCase()); copy++) {
      name = `${base.slice(0, MAX_NAME_LENGTH - `_${copy}`.length)}_${copy}`;
    }
    this.taken.add(name.toUpperCase());
    return name;
  }
}
