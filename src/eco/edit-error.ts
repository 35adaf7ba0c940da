import { UnmetError } from '../base/errors.js';

/** An entry of the document that was given, by its place in `parts`, `ports`, `biasPads`, `wires` or `vias`. */
export interface DocumentItem {
  kind: 'part' | 'port' | 'biasPad' | 'wire' | 'via';
  index: number;
}

/** An edit that cannot work. The first item is the likeliest cause; a part that is not placed yet has none. */
export class EditError extends UnmetError {
  readonly items: DocumentItem[];

  constructor(reason: string, items: readonly (DocumentItem | undefined)[]) {
    super(reason);
    this.items = [...new Map(items.flatMap((item) => (item ? [[`${item.kind} ${item.index}`, item]] : []))).values()];
  }
}
