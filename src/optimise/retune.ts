import type { LayoutDocument } from '../document/document.js';
import { passes } from './score.js';
import type { Searched } from './search.js';
import { extractTrial, type Task } from './trial.js';
import { describeGoals, type Reporter, tune } from './tune.js';

/** Tunes a die where it stands. With no floorplan to move, parts only change their size, and leads their length. */
export function retune(task: Task, saved: LayoutDocument, say: Reporter): Searched {
  // A part that its dimensions define has no target for tuning to move.
  const parts = saved.parts.map((part) => (part.nominal === undefined ? { ...part, target: undefined } : part));
  say('Extracting the die as it stands', 0);
  const untuned = extractTrial(task, { document: { ...saved, parts } }, 'fine');
  say(`As it stands: ${describeGoals(task, untuned)}`, 0.2);
  return { untuned, best: tune(task, untuned, (message, fraction) => say(message, 0.2 + 0.8 * fraction), passes) };
}
