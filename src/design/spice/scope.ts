import { InputError, type SourceLocation } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';
import { suggestion } from '../../input/nearest.js';
import { within } from '../../input/scalars.js';
import { evaluate } from './expression.js';
import type { Definition, Netlist, Subcircuit } from './netlist.js';
import { noteAt, type Statement } from './statements.js';

export interface Model {
  /** In lower case, as `r` or `res`. */
  type: string;
  card: Statement;
  /** Where its values are worked out. */
  scope: Scope;
}

const ROOM_CELSIUS = 27;
/** Functions that call each other can ask for work without end. */
const MOST_CHARACTERS_EVALUATED = 4 * LIMITS.textBytes;
const LEAST_CHARACTERS_COUNTED = 50;

/** The names of one instance of a subcircuit. Each parameter is worked out when first needed, so their order is free. */
export class Scope {
  private readonly values = new Map<string, number>();
  private readonly underway: string[] = [];
  private readonly root: Scope;
  private charactersEvaluated = 0;

  /** The file's own level; `enter` gives the others. */
  constructor(
    private readonly netlist: Netlist,
    private readonly own = netlist.root,
    private readonly caller?: Scope,
    private readonly passed: ReadonlyMap<string, Definition> = new Map(),
  ) {
    this.root = caller?.root ?? this;
  }

  /** `passed` comes from the instance's line. */
  enter(subcircuit: Subcircuit, passed: ReadonlyMap<string, Definition> = new Map()): Scope {
    for (const [key, { location }] of passed) {
      if (key !== 'm' && !subcircuit.parameters.has(key))
        this.note(location, `.subckt ${subcircuit.name} declares no parameter ${key}`);
    }
    return new Scope(this.netlist, subcircuit, this, passed);
  }

  evaluate(definition: Definition, subject: string, depth = 0, bound = new Map<string, number>()): number {
    const { expression, location } = definition;
    return within(location, subject, () => {
      if (depth > LIMITS.nesting)
        throw new InputError(`parameters and functions nest deeper than the limit of ${LIMITS.nesting}`);
      this.root.charactersEvaluated += Math.max(expression.length, LEAST_CHARACTERS_COUNTED);
      if (this.root.charactersEvaluated > MOST_CHARACTERS_EVALUATED)
        throw new InputError('the expressions expand past the limit');
      if (!this.holds(definition, depth + 1)) {
        const remedy = 'choose its value with "condition ? a : b"';
        throw new InputError(
          `its last definition is in a branch of .if that is not taken, yet ngspice would use it; ${remedy}`,
        );
      }
      return evaluate(expression, {
        parameter: (name) => bound.get(name.toLowerCase()) ?? this.lookUp(name, depth + 1),
        call: (name, values) => this.call(name, values, depth + 1, bound),
        doubt: (text) => this.note(location, text),
      });
    });
  }

  /** The value of `key=` on a line, if it has one. */
  assigned({ words, assignments, location }: Statement, key: string): number | undefined {
    const expression = assignments.get(key);
    return expression === undefined ? undefined : this.evaluate({ expression, location }, words[0]);
  }

  holds({ guards = [] }: Pick<Definition, 'guards'>, depth = 0): boolean {
    return guards.every((guard) => this.evaluate(guard, '.if', depth) !== 0);
  }

  defines(name: string): boolean {
    const key = name.toLowerCase();
    return this.own.parameters.has(key) || this.passed.has(key) || !!this.caller?.defines(key);
  }

  /** Of two cards with one name, ngspice takes the first. */
  model(name: string): Model | undefined {
    const key = name.toLowerCase();
    const card = this.own.models.find((model) => model.words[1].toLowerCase() === key && this.holds(model));
    if (card) return { type: card.words[2]?.toLowerCase(), card, scope: this };
    let outer = this.caller;
    while (outer && outer.own !== this.own.parent) outer = outer.caller;
    return outer?.model(name);
  }

  option(key: string, depth = 0): number | undefined {
    const definition = this.netlist.options.get(key);
    return definition && this.root.evaluate(definition, key, depth);
  }

  celsius(which: 'temp' | 'tnom', depth = 0): number {
    return this.option(`.${which}`, depth) ?? this.option(which, depth) ?? ROOM_CELSIUS;
  }

  note(location: SourceLocation, text: string): void {
    const note = noteAt(location, text);
    if (this.netlist.notes.at(-1) !== note) this.netlist.notes.push(note);
  }

  /** A function is a macro: its body sees the names of the place that calls it. */
  private call(name: string, values: number[], depth: number, outer: Map<string, number>): number | undefined {
    let owner: Scope | undefined = this;
    while (owner && !owner.own.functions.has(name.toLowerCase())) owner = owner.caller;
    const definition = owner?.own.functions.get(name.toLowerCase());
    if (!definition) return undefined;
    const { parameters } = definition;
    if (values.length !== parameters.length)
      throw new InputError(`${name} takes ${parameters.length} value(s), not ${values.length}`);
    return this.evaluate(
      definition,
      name,
      depth,
      new Map([...outer, ...parameters.map((key, index) => [key, values[index]] as const)]),
    );
  }

  private lookUp(name: string, depth: number): number {
    const key = name.toLowerCase();
    const value = this.find(key, depth);
    if (value !== undefined) return value;
    if (this.defines(key)) throw new InputError(`the parameter ${name} is defined by itself`);
    if (key === 'pi') return Math.PI;
    if (key === 'temper') return this.celsius('temp', depth);
    throw new InputError(`there is no parameter ${name}${suggestion(key, this.names())}`);
  }

  private find(key: string, depth: number): number | undefined {
    if (this.values.has(key)) return this.values.get(key);
    const definition = this.passed.get(key) ?? this.own.parameters.get(key);
    // In `len={len}` the inner name means the caller's.
    if (!definition || this.underway.at(-1) === key) return this.caller?.find(key, depth);
    if (this.underway.includes(key)) return undefined;
    this.underway.push(key);
    if (this.passed.has(key)) this.noteShadowing(key, definition);
    const value = this.evaluate(definition, key, depth);
    this.underway.pop();
    this.values.set(key, value);
    return value;
  }

  /** ngspice works out what a call passes among the subcircuit's own parameters; other simulators, among the caller's. */
  private noteShadowing(key: string, { expression, location }: Definition): void {
    const shadowed = (expression.toLowerCase().match(/(?<![\w.])[a-z_]\w*/g) ?? []).find(
      (name) => name !== key && this.own.parameters.has(name) && this.caller?.defines(name),
    );
    if (shadowed)
      this.note(
        location,
        `in ${key}=${expression}, ${shadowed} is that of .subckt ${this.own.name}, as in ngspice, and not the caller's`,
      );
  }

  private names(): string[] {
    return [...new Set([...this.own.parameters.keys(), ...this.passed.keys(), ...(this.caller?.names() ?? [])])];
  }
}
