import { InputError, type SourceLocation } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';
import type { TextFile } from '../../input/text.js';
import type { Definition } from './scope.js';
import { readStatements, type Statement } from './statements.js';

/** Finds the file that `.include` names in the file `from`; undefined when there is none. */
export type ReadIncluded = (path: string, from: string) => TextFile | undefined;

/** Parameters and subcircuits are keyed in lower case. The file's own level is a subcircuit with no parent. */
export interface Subcircuit {
  name: string;
  pins: string[];
  elements: Statement[];
  parameters: Map<string, Definition>;
  children: Map<string, Subcircuit>;
  parent?: Subcircuit;
  location: SourceLocation;
}

export interface Netlist {
  root: Subcircuit;
  globalNodes: Set<string>;
  librarySections: number;
  notes: string[];
}

export function readNetlist(text: string, file: string, readIncluded?: ReadIncluded): Netlist {
  const root = subcircuitOf('', [], { file });
  const netlist: Netlist = { root, globalNodes: new Set(), librarySections: 0, notes: [] };
  const pending = readStatements(text, file).reverse();
  let [current, includes] = [root, 0];
  for (let statement = pending.pop(); statement; statement = pending.pop()) {
    if (!/^\.(inc|include|lib)$/i.test(statement.words[0])) {
      current = apply(statement, current, netlist);
      continue;
    }
    if (++includes > LIMITS.includes) {
      throw new InputError(`more than the limit of ${LIMITS.includes} files are included`, statement.location);
    }
    pending.push(...included(statement, current, netlist, readIncluded).reverse());
  }
  if (current !== root) throw new InputError(`.subckt ${current.name} has no .ends`, current.location);
  return netlist;
}

export function definitionsOf({ assignments, location }: Statement): Map<string, Definition> {
  return new Map([...assignments].map(([name, expression]) => [name, { expression, location }]));
}

export function findSubcircuit(from: Subcircuit | undefined, name: string): Subcircuit | undefined {
  return from && (from.children.get(name.toLowerCase()) ?? findSubcircuit(from.parent, name));
}

function subcircuitOf(name: string, pins: string[], location: SourceLocation, parent?: Subcircuit): Subcircuit {
  return { name, pins, elements: [], parameters: new Map(), children: new Map(), parent, location };
}

/** Simulators include their own libraries, which are not on every machine and which a passive circuit does not need. */
function included(statement: Statement, current: Subcircuit, { notes }: Netlist, read?: ReadIncluded): Statement[] {
  const { words, location } = statement;
  const path = (words[1] ?? '').replace(/^["']|["']$/g, '');
  const found = words.length === 2 ? read?.(path, location.file) : undefined;
  if (found) return readStatements(found.text, found.file);
  const reason = `"${words.join(' ')}" was not read`;
  if (current.parent) throw new InputError(`${reason}, so .subckt ${current.name} may be incomplete`, location);
  notes.push(`${location.file}:${location.line}: ${reason}`);
  return [];
}

/** Returns the subcircuit that the next statement belongs to. Analyses, options and models do not change a layout. */
function apply(statement: Statement, current: Subcircuit, netlist: Netlist): Subcircuit {
  const { words, location } = statement;
  const [command, name, ...rest] = words;
  switch (command.toLowerCase()) {
    case '.subckt':
      return open(statement, current);
    case '.ends':
      if (!current.parent) throw new InputError('.ends has no .subckt before it', location);
      return current.parent;
    case '.param':
    case '.params':
      // LTspice also takes `.param name value`.
      if (name) current.parameters.set(name.toLowerCase(), { expression: rest.join(' '), location });
      for (const [key, definition] of definitionsOf(statement)) current.parameters.set(key, definition);
      return current;
    case '.global':
      for (const node of words.slice(1)) netlist.globalNodes.add(node.toLowerCase());
      return current;
    case '.endl':
      // Each section would overwrite the parameters of the one before.
      if (++netlist.librarySections === 1) return current;
      throw new InputError('there are several library sections, and none can be chosen: keep one', location);
    case '.if':
    case '.alter':
    case '.connect':
      throw new InputError(`${command} is not supported: write out the circuit that it stands for`, location);
    default:
      if (!command.startsWith('.')) current.elements.push(statement);
      return current;
  }
}

function open(statement: Statement, parent: Subcircuit): Subcircuit {
  const { words, location } = statement;
  const [, name, ...pins] = words;
  if (!name) throw new InputError('.subckt needs a name and pins', location);
  const first = parent.children.get(name.toLowerCase());
  if (first) throw new InputError(`duplicate .subckt ${name}: it is also on line ${first.location.line}`, location);
  let depth = 0;
  for (let outer = parent.parent; outer; outer = outer.parent) depth++;
  if (depth >= LIMITS.nesting) {
    throw new InputError(`subcircuits nest deeper than the limit of ${LIMITS.nesting} levels`, location);
  }
  const subcircuit = { ...subcircuitOf(name, pins, location, parent), parameters: definitionsOf(statement) };
  parent.children.set(name.toLowerCase(), subcircuit);
  return subcircuit;
}
