import { formatPlace } from '../base/format.js';
import type { Component, Design } from '../design/design.js';
import { devicesOf } from '../design/devices-of.js';
import { wiringRules } from '../devices/wiring-rules.js';
import type { LayoutDocument } from '../document/document.js';
import { findMirror } from '../floorplan/symmetry.js';
import type { Pdk } from '../pdk/pdk.js';
import { withMovedViasKept } from './add-back-via.js';
import { requireDrawableWires } from './conflicts.js';
import { type Draft, documentOf, draftOf } from './draft.js';
import { EditError } from './edit-error.js';
import { followNets, inDesignOrder, matchDesign } from './match-design.js';
import { movePorts } from './move-ports.js';
import { moveRows } from './move-rows.js';
import { backViaNotes, symmetryNotes, wiringNotes } from './notes.js';
import { noRoomFor, spotsFor } from './place-part.js';
import { reseatPads } from './reseat-pads.js';
import { rewire, wiringCostNm } from './rewire.js';
import { type Site, siteOf } from './site.js';

export interface CompletedLayout {
  /** The very object that was given, if it needed nothing. */
  document: LayoutDocument;
  /** What was rerouted, placed or removed, a sentence each. */
  notes: string[];
}

/**
 * Makes an edited die whole again with the least change (an engineering change order). It works from the geometry
 * alone, and moves no part, pad or hand wire. An edit that cannot work throws an `EditError`.
 */
export function completeLayout(document: LayoutDocument, design: Design, pdk: Pdk): CompletedLayout {
  const notes: string[] = [];
  const images = findMirror(design).netOf;
  const siteFor = (draft: Draft): Site => siteOf(draft, pdk, devicesOf(design));
  const wired = (draft: Draft): Draft => ({ ...draft, ...rewire(siteFor(draft), draft, images) });
  const placed = (draft: Draft, component: Component): Draft => {
    let refusal: EditError | undefined;
    for (const spots of spotsFor(component, design, draft, siteFor(draft))) {
      const trials = spots.flatMap((part) => {
        try {
          const trial = wired({ ...draft, parts: inDesignOrder([...draft.parts, part], design) });
          return [{ trial, part, costNm: wiringCostNm(siteFor(trial), trial) }];
        } catch (error) {
          if (!(error instanceof EditError)) throw error;
          refusal ??= error;
          return [];
        }
      });
      const [best] = trials.sort((a, b) => a.costNm - b.costNm);
      if (!best) continue;
      notes.push(`Placed ${component.name} at ${formatPlace(best.part.placement.origin)}.`);
      return best.trial;
    }
    throw (component.at && refusal) || noRoomFor(component, design, siteFor(draft));
  };

  const given = draftOf(document);
  requireDrawableWires(given);
  const matched = reseatPads(matchDesign(given, design, notes), pdk, (bare) =>
    moveRows(movePorts(bare, wiringRules(pdk), notes), design, pdk, notes),
  );
  const start = withMovedViasKept(siteFor(matched), followNets(matched, siteFor(matched), notes));
  const lacking = design.components.filter(({ name }) => !start.parts.some((part) => part.name === name));
  const done = lacking.reduce(placed, wired(start));

  const site = siteFor(done);
  const rewired = wiringNotes(site, start, done);
  const isReordered = [...done.parts.entries(), ...done.ports.entries()].some(
    ([index, { item }]) => item?.index !== index,
  );
  notes.push(...backViaNotes(given, done));
  const isChanged = notes.length > 0 || done.wires.some(({ isNew }) => isNew) || rewired.size > 0 || isReordered;
  notes.push(...rewired.values(), ...symmetryNotes(site, design, done, images, [...rewired.keys()]));
  return { document: isChanged ? documentOf(done) : document, notes };
}
