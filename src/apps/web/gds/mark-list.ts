import { type Point, rectArea, rectAround, rectGap } from '../../../geometry/shapes.js';
import { counted } from '../../../report/numbers.js';
import { printable } from '../../../report/printable.js';
import { checkbox, element, fill, swatch } from '../dom.js';
import type { Mark, MarkGroup } from './marks.js';

/** A group's own row has no index. */
export interface Row {
  group: MarkGroup;
  index?: number;
}

const ROW_PX = 24;
const PAGE_ROWS = 15;

/** Marks in their groups, as a tree. Only the rows in sight exist, so its speed does not depend on their number. */
export class MarkList {
  private readonly rowsNode = element('div');
  readonly node = element(
    'div',
    { class: 'mark-list', role: 'tree', tabindex: 0, 'aria-label': 'Faults', hidden: true },
    this.rowsNode,
  );
  groups: MarkGroup[] = [];
  /** By title, so that both outlast a new check. */
  private readonly opened = new Set<string>();
  readonly hidden = new Set<string>();
  private rows: Row[] = [];
  private current?: Row;

  constructor(
    /** `zooms` is false for a mark that was picked in the picture. */
    private readonly onChoose: (row: Row | undefined, zooms: boolean) => void,
    private readonly onHide: () => void,
  ) {
    this.node.addEventListener('scroll', () => this.draw());
    this.node.addEventListener('keydown', (event) => this.press(event.key) && event.preventDefault());
    new ResizeObserver(() => this.revealCurrent()).observe(this.node);
  }

  show(groups: MarkGroup[]): void {
    this.groups = groups;
    this.node.hidden = groups.length === 0;
    if (this.current && !groups.includes(this.current.group)) this.choose(undefined);
    this.layOut();
  }

  choose(row: Row | undefined, zooms = true): void {
    this.current = row;
    if (row?.index !== undefined && !this.opened.has(row.group.title)) this.setOpen(row.group, true);
    this.revealCurrent();
    this.onChoose(row, zooms);
  }

  /** To the next or the previous mark, through all groups that are not hidden and round again. */
  step(by: 1 | -1): void {
    const groups = this.groups.filter((group) => group === this.current?.group || !this.hidden.has(group.title));
    const { group = groups.at(by > 0 ? -1 : 0), index = by > 0 && this.current ? -1 : undefined } = this.current ?? {};
    if (!group) return;
    const next = groups[(groups.indexOf(group) + by + groups.length) % groups.length];
    if (index !== undefined && group.marks[index + by]) this.choose({ group, index: index + by });
    else this.choose({ group: next, index: by > 0 ? 0 : next.marks.length - 1 });
  }

  private layOut(): void {
    this.rows = this.groups.flatMap((group): Row[] => [
      { group },
      ...(this.opened.has(group.title) ? group.marks.map((_, index) => ({ group, index })) : []),
    ]);
    this.rowsNode.style.height = `${this.rows.length * ROW_PX}px`;
    this.draw();
  }

  private setOpen({ title }: MarkGroup, isOpen: boolean): void {
    this.opened[isOpen ? 'add' : 'delete'](title);
    this.layOut();
  }

  private setHidden({ title }: MarkGroup, isHidden: boolean): void {
    this.hidden[isHidden ? 'add' : 'delete'](title);
    this.node.focus();
    this.draw();
    this.onHide();
  }

  private currentAt(): number {
    return this.rows.findIndex(({ group, index }) => group === this.current?.group && index === this.current.index);
  }

  private revealCurrent(): void {
    const topPx = this.currentAt() * ROW_PX;
    const { scrollTop, clientHeight } = this.node;
    if (topPx >= 0) this.node.scrollTop = Math.min(Math.max(scrollTop, topPx + ROW_PX - clientHeight), topPx);
    this.draw();
  }

  /** Returns whether the key is one of the list's. */
  private press(key: string): boolean {
    const { rows, current } = this;
    const by = { ArrowDown: 1, ArrowUp: -1, PageDown: PAGE_ROWS, PageUp: -PAGE_ROWS, End: Infinity, Home: -Infinity }[
      key
    ];
    if (by) this.choose(rows[Math.min(Math.max(this.currentAt() + by, 0), rows.length - 1)]);
    else if (!current) return false;
    else if (key === 'ArrowRight') this.setOpen(current.group, true);
    else if (key === 'ArrowLeft') {
      this.setOpen(current.group, false);
      this.choose({ group: current.group });
    } else if (key === 'Enter') this.activate(current);
    else if (key === ' ') this.setHidden(current.group, !this.hidden.has(current.group.title));
    else return false;
    return true;
  }

  private activate(row: Row): void {
    if (row.index === undefined) this.setOpen(row.group, !this.opened.has(row.group.title));
    this.choose(row);
  }

  private draw(): void {
    const first = Math.max(Math.floor(this.node.scrollTop / ROW_PX) - PAGE_ROWS, 0);
    const inSight = this.rows.slice(first, first + Math.ceil(this.node.clientHeight / ROW_PX) + 2 * PAGE_ROWS);
    this.rowsNode.style.paddingTop = `${first * ROW_PX}px`;
    this.node.removeAttribute('aria-activedescendant');
    fill(this.rowsNode, ...inSight.map((row) => this.rowNode(row)));
  }

  private rowNode(row: Row): HTMLElement {
    const { group, index } = row;
    const isCurrent = group === this.current?.group && index === this.current.index;
    const node = element('div', { role: 'treeitem', 'aria-selected': `${isCurrent}`, id: isCurrent && 'current-mark' });
    if (isCurrent) this.node.setAttribute('aria-activedescendant', node.id);
    node.addEventListener('click', ({ target }) => target instanceof HTMLInputElement || this.activate(row));
    node.setAttribute('aria-level', index === undefined ? '1' : '2');
    if (index !== undefined) {
      fill(node, element('span', { class: 'text' }, printable(group.marks[index].text || 'No place is given')));
      return node;
    }
    const shown = checkbox(!this.hidden.has(group.title), (checked) => this.setHidden(group, !checked));
    Object.assign(shown, { tabIndex: -1, title: 'Hide or show these marks (Space)' });
    node.setAttribute('aria-expanded', `${this.opened.has(group.title)}`);
    fill(
      node,
      element('label', { class: 'switch' }, shown, swatch(`var(--${group.ink})`)),
      element(
        'span',
        { class: 'text' },
        element('b', {}, printable(group.title)),
        ` ${printable(group.description ?? '')}`,
      ),
      element('span', { class: 'count' }, group.count.toLocaleString('en-US')),
    );
    return node;
  }
}

/** The smallest mark within reach of a point. */
export function markAt(groups: MarkGroup[], point: Point, reachNm: number): Row | undefined {
  let [found, leastNm2]: [Row | undefined, number] = [undefined, Infinity];
  const near = rectAround(point, 2 * reachNm);
  for (const group of groups) {
    for (const [index, { box }] of group.marks.entries()) {
      if (box && rectGap(box, near) <= 0 && rectArea(box) < leastNm2)
        [found, leastNm2] = [{ group, index }, rectArea(box)];
    }
  }
  return found;
}

export function describeRow({ group, index }: Row): { title: string; lines: string[]; mark?: Mark } {
  const { title, description, count, marks } = group;
  const mark = index === undefined ? undefined : marks[index];
  const place = index === undefined ? counted(count, 'mark') : `${index + 1} of ${count.toLocaleString('en-US')}`;
  const cut = marks.length < count && `Only the first ${counted(marks.length, 'mark')} are listed and drawn.`;
  return {
    title: `${title}: ${place}`,
    lines: [description, mark?.text, cut].filter((line) => !!line) as string[],
    mark,
  };
}
