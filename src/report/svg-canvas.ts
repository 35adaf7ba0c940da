import type { Container, Svg } from '@svgdotjs/svg.js';
import { printable } from './printable.js';

/** An empty svg.js drawing, outside any page. In Node it stands on svgdom, which is slow to load and so loaded late. */
export async function svgCanvas(): Promise<Svg> {
  const { SVG, registerWindow } = await import('@svgdotjs/svg.js');
  if (typeof document === 'undefined') {
    const { createSVGWindow } = await import('svgdom');
    const window = createSVGWindow();
    registerWindow(window, window.document);
  }
  return SVG();
}

/** The text of a standalone SVG file. */
export function svgFileText(canvas: Svg): string {
  const markup =
    typeof XMLSerializer === 'undefined' ? canvas.node.outerHTML : new XMLSerializer().serializeToString(canvas.node);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${markup}\n`;
}

/** Bypasses svg.js's text layout, which measures glyphs and so would depend on the machine's fonts. */
export function addText(parent: Container, text: string, x: number, y: number, attributes: object = {}): void {
  parent
    .element('text')
    .words(printable(text))
    .attr({ x: tenths(x), y: tenths(y), ...attributes });
}

export function tenths(value: number): number {
  return Math.round(value * 10) / 10;
}
