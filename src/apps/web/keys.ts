import { button, element, factsNode } from './dom.js';

export interface Shortcut {
  /** Values of `KeyboardEvent.key`, letters in lower case. */
  keys: string[];
  shift?: boolean;
  /** The keys as the help lists them, and what they do. */
  help: [string, string];
  run: (key: string) => void;
}

export const ARROWS: Readonly<Record<string, { x: number; y: number }>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

/** Runs the first shortcut that matches, unless the key belongs to the control that has the focus. */
export function runShortcut(event: KeyboardEvent, shortcuts: Shortcut[]): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const target = event.target as HTMLElement;
  if (target.closest('input[type="text"], [contenteditable], dialog')) return;
  const isCharacter = event.key.length === 1;
  const onPicture = target === document.body || target.classList.contains('viewport');
  if (!isCharacter && event.key !== 'Escape' && !onPicture) return;
  const key = isCharacter ? event.key.toLowerCase() : event.key;
  const shortcut = shortcuts.find(
    ({ keys, shift = false }) => keys.includes(key) && (isCharacter || shift === event.shiftKey),
  );
  if (!shortcut) return;
  event.preventDefault();
  shortcut.run(key);
}

export function showHelp(shortcuts: Shortcut[]): void {
  const dialog = element(
    'dialog',
    { 'aria-label': 'Keys' },
    element('h2', {}, 'Keys'),
    factsNode([['Wheel, pinch', 'Zoom about the pointer'], ['Drag', 'Pan'], ...shortcuts.map(({ help }) => help)]),
    button('Close', () => dialog.close()),
  );
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}
