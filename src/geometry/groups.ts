/** Disjoint sets of items. An item that was never joined is a set of its own. */
export class Groups<Item> {
  private readonly parents = new Map<Item, Item>();

  leaderOf(item: Item): Item {
    let leader = item;
    for (let up = this.parents.get(leader); up !== undefined; up = this.parents.get(leader)) {
      const above = this.parents.get(up);
      if (above !== undefined) this.parents.set(leader, above);
      leader = above ?? up;
    }
    return leader;
  }

  /** False when the two were in one set already. */
  join(first: Item, second: Item): boolean {
    const leader = this.leaderOf(first);
    const follower = this.leaderOf(second);
    if (leader !== follower) this.parents.set(follower, leader);
    return leader !== follower;
  }

  partition(items: Iterable<Item>): Item[][] {
    return [...groupBy(items, (item) => this.leaderOf(item)).values()];
  }
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
