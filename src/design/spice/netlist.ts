import { InputError, type SourceLocation } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';
import { included, isInclusion, mainStatements, type ReadIncluded } from './library.js';
import { AFTER_END, noteAt, type Statement } from './statements.js';

export type { ReadIncluded };

export interface Definition {
  expression: string;
  location: SourceLocation;
  /** The conditions of the `.if` blocks around it, which must all hold. */
  guards?: Definition[];
}

export interface Guarded extends Statement {
  guards: Definition[];
}

/** Names are keyed in lower case. The file's own level is a subcircuit with no parent. */
export interface Subcircuit {
  name: string;
  pins: string[];
  elements: Guarded[];
  models: Guarded[];
  functions: Map<string, Definition & { parameters: string[] }>;
  parameters: Map<string, Definition>;
  children: Map<string, Subcircuit>;
  parent?: Subcircuit;
  location: SourceLocation;
}

export interface Netlist {
  root: Subcircuit;
  globalNodes: Set<string>;
  /** From `.option` and `.temp`. */
  options: Map<string, Definition>;
  notes: string[];
}

/** An open `.if`: the conditions of its branches so far, of which the last is being read. */
interface Block {
  conditions: Definition[];
  owner: Subcircuit;
}

const FUNCTION = /^\.(?:func|params?)\s+([^\s(=]+)\s*\(([^()]*)\)\s*=?\s*(.*)$/i;

export function readNetlist(text: string, file: string, readIncluded?: ReadIncluded): Netlist {
  const root = subcircuitOf('', [], { file });
  const netlist: Netlist = { root, globalNodes: new Set(), options: new Map(), notes: [] };
  const pending = mainStatements(text, file).reverse();
  const blocks: Block[] = [];
  let [current, includes, guards] = [root, 0, [] as Definition[]];
  for (let statement = pending.pop(); statement; statement = pending.pop()) {
    const { words, location } = statement;
    if (/^\.(if|elseif|else|endif)$/i.test(words[0])) {
      guards = branch(statement, blocks, current);
    } else if (!isInclusion(statement)) {
      current = apply({ ...statement, guards }, current, netlist);
    } else {
      if (++includes > LIMITS.includes) {
        throw new InputError(`more than the limit of ${LIMITS.includes} files are included`, location);
      }
      const statements = included(statement, readIncluded);
      pending.push(...(statements ?? []).reverse());
      if (statements) continue;
      // Simulators include their own libraries, which are not on every machine and which a passive circuit does not need.
      const reason = `"${words.join(' ')}" was not read`;
      if (current.parent) throw new InputError(`${reason}, so .subckt ${current.name} may be incomplete`, location);
      netlist.notes.push(noteAt(location, reason));
    }
  }
  if (blocks.length > 0) throw new InputError('.if has no .endif', blocks[0].conditions[0].location);
  if (current !== root) throw new InputError(`.subckt ${current.name} has no .ends`, current.location);
  return netlist;
}

/** Returns the guards of the lines that follow. They are worked out later, as each instance has its own parameters. */
function branch({ words, text, location }: Statement, blocks: Block[], current: Subcircuit): Definition[] {
  const command = words[0].toLowerCase();
  if (command === '.if') blocks.push({ conditions: [], owner: current });
  const block = blocks.at(-1);
  if (block?.owner !== current) throw new InputError(`${command} has no .if before it`, location);
  const rest = text.slice(command.length).trim();
  if (command === '.endif') blocks.pop();
  else block.conditions.push({ expression: command === '.else' ? rest.replace(/^if\b/i, '') || '1' : rest, location });
  if (blocks.flatMap(({ conditions }) => conditions).length > LIMITS.parts) {
    throw new InputError(`more than the limit of ${LIMITS.parts} conditions are open`, location);
  }
  return blocks.flatMap(({ conditions }) =>
    conditions.map((condition, index) =>
      index === conditions.length - 1 ? condition : { ...condition, expression: `!(${condition.expression})` },
    ),
  );
}

export function definitionsOf({ assignments, location }: Statement): Map<string, Definition> {
  return new Map([...assignments].map(([name, expression]) => [name, { expression, location }]));
}

export function findSubcircuit(from: Subcircuit | undefined, name: string): Subcircuit | undefined {
  return from && (from.children.get(name.toLowerCase()) ?? findSubcircuit(from.parent, name));
}

function subcircuitOf(name: string, pins: string[], location: SourceLocation, parent?: Subcircuit): Subcircuit {
  return {
    name,
    pins,
    elements: [],
    models: [],
    functions: new Map(),
    parameters: new Map(),
    children: new Map(),
    parent,
    location,
  };
}

/** Returns the subcircuit that the next statement belongs to. Analyses and output do not change a layout. */
function apply(statement: Guarded, current: Subcircuit, netlist: Netlist): Subcircuit {
  const { words, text, location, guards } = statement;
  const [command, name, ...rest] = words;
  const [, functionName, parameters, expression] = FUNCTION.exec(text) ?? [];
  if (functionName) {
    const names = parameters.toLowerCase().match(/[^\s,]+/g) ?? [];
    current.functions.set(functionName.toLowerCase(), { parameters: names, expression, location, guards });
    return current;
  }
  if (guards.length > 0 && /^\.(subckt|global|temp|opt(ions?)?)$/i.test(command)) {
    throw new InputError(`${command} within .if is not supported: move it outside`, location);
  }
  switch (command.toLowerCase()) {
    case '.subckt':
      return open(statement, current);
    case '.ends':
      if (!current.parent) throw new InputError('.ends has no .subckt before it', location);
      return current.parent;
    case '.param':
    case '.params':
      // LTspice also takes `.param name value`.
      if (name) current.parameters.set(name.toLowerCase(), { expression: rest.join(' '), location, guards });
      for (const [key, definition] of definitionsOf(statement)) current.parameters.set(key, { ...definition, guards });
      return current;
    case '.global':
      for (const node of words.slice(1)) netlist.globalNodes.add(node.toLowerCase());
      return current;
    case '.func':
      throw new InputError('write a function as .func NAME(A, B) {EXPRESSION}', location);
    case '.model':
      if (name) current.models.push(statement);
      return current;
    case '.opt':
    case '.option':
    case '.options':
      for (const [key, definition] of definitionsOf(statement)) netlist.options.set(key, definition);
      return current;
    case '.temp':
      netlist.options.set('.temp', { expression: name ?? text.replace(/^\.temp\s*=?/i, ''), location });
      return current;
    case '.control':
    case '.step':
      netlist.notes.push(
        noteAt(location, `"${text.replace('.control ', '')}" is not applied: the netlist's own values are used`),
      );
      return current;
    case AFTER_END:
      netlist.notes.push(noteAt(location, 'this and all else after .end is left out, though ngspice may read it'));
      return current;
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
  if (pins.length > LIMITS.parts)
    throw new InputError(`.subckt ${name} has more than the limit of ${LIMITS.parts} pins`, location);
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
