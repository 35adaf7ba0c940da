import { element } from './dom.js';

const NARROWEST_PX = 260;
const KEY_STEP_PX = 24;

/** A handle that sets the width of the pane on its left or right, by drag or by arrow keys. */
export function splitter(pane: HTMLElement, paneIsOn: 'left' | 'right'): HTMLElement {
  const handle = element('div', {
    class: 'splitter',
    role: 'separator',
    'aria-orientation': 'vertical',
    'aria-label': 'Panel width',
    tabindex: 0,
  });
  const moveBy = (rightPx: number): void => {
    const widthPx = pane.getBoundingClientRect().width + (paneIsOn === 'left' ? rightPx : -rightPx);
    pane.style.width = `${Math.min(Math.max(widthPx, NARROWEST_PX), innerWidth * 0.7)}px`;
  };
  handle.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener('pointermove', (event) => {
    if (handle.hasPointerCapture(event.pointerId)) moveBy(event.clientX - handle.getBoundingClientRect().x);
  });
  handle.addEventListener('keydown', ({ key }) => {
    const stepPx = { ArrowLeft: -KEY_STEP_PX, ArrowRight: KEY_STEP_PX }[key];
    if (stepPx) moveBy(stepPx);
  });
  return handle;
}
