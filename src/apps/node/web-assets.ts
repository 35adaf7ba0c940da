import { existsSync, readFileSync } from 'node:fs';
import { UnmetError } from '../../base/errors.js';
import { escapeXml } from '../../base/xml.js';
import { packagePath } from './package-path.js';

const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E" +
  "%3Cpath d='M0 2h14v12H2V6h8v4H6' fill='none' stroke='%23e69f00' stroke-width='2'/%3E%3C/svg%3E";

/** A file that scripts/bundle-web.mjs made. */
export function webAsset(name: string): string {
  const path = packagePath('dist', 'web', name);
  if (!existsSync(path)) throw new UnmetError(`the viewer has not been built (${path} is missing): run npm run build`);
  return readFileSync(path, 'utf8');
}

/** The frame that the shared file and the served page have in common. Nothing may load but what `allowed` names. */
export function webPage(title: string, allowed: string, body: string[]): string {
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; worker-src blob:; base-uri 'none'; ${allowed}`;
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeXml(title)} · ipd</title>`,
    `<link rel="icon" href="${ICON}">`,
    '</head>',
    '<body>',
    // Before all that is long, so that it is there when the rest is not. The viewer replaces it.
    '<p class="unstarted">The viewer has not started. If this stays, the file was cut short: get it again.</p>',
    `<style id="styles">${webAsset('page.css')}</style>`,
    '<noscript>This viewer needs JavaScript: save the file and open it in a browser.</noscript>',
    ...body,
    '</body>',
    '</html>\n',
  ].join('\n');
}
