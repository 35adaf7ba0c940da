import * as z from 'zod';
import type { GdsLibrary } from '../../gds/library.js';
import { readGds } from '../../gds/read.js';
import { checkArgument, text } from '../../input/arguments.js';
import { checkedPdk } from '../../pdk/check-pdk-object.js';
import type { Pdk } from '../../pdk/pdk.js';
import { compareLibraries, type GdsDiff, summariseComparison } from '../../verify/diff/diff.js';
import { readLayout } from './read-files.js';

const layoutShape = z.union([text, z.instanceof(Uint8Array)], 'a path, or the bytes of a GDSII file');

/** Which masks differ and where, as `ipd diff --json` gives it. The PDK only names the layers. */
export function diffGds(a: string | Uint8Array, b: string | Uint8Array, pdk?: Pdk): GdsDiff {
  const libraries = { a: libraryFrom('a', a), b: libraryFrom('b', b) };
  return summariseComparison(compareLibraries(libraries, pdk === undefined ? undefined : checkedPdk(pdk)));
}

function libraryFrom(name: string, layout: string | Uint8Array): GdsLibrary {
  checkArgument(name, layout, layoutShape);
  return typeof layout === 'string' ? readLayout(layout) : readGds(layout, name);
}
