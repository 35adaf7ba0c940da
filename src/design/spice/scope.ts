import { InputError, type SourceLocation } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';
import { suggestion } from '../../input/nearest.js';
import { within } from '../../input/scalars.js';
import { evaluate } from './expression.js';

export interface Definition {
  expression: string;
  location: SourceLocation;
}

/** The parameters of one instance of a subcircuit. Each is worked out when first needed, so their order is free. */
export class Scope {
  private readonly values = new Map<string, number>();
  private readonly underway = new Set<string>();

  /** `passed` comes from the instance's line, and so is worked out in the caller's scope. */
  constructor(
    private readonly own: ReadonlyMap<string, Definition>,
    private readonly caller?: Scope,
    private readonly passed: ReadonlyMap<string, Definition> = new Map(),
  ) {}

  evaluate({ expression, location }: Definition, subject: string, depth = 0): number {
    return within(location, subject, () => evaluate(expression, (name) => this.lookUp(name, depth + 1)));
  }

  private lookUp(name: string, depth: number): number {
    if (depth > LIMITS.nesting) throw new InputError(`parameters nest deeper than the limit of ${LIMITS.nesting}`);
    const key = name.toLowerCase();
    const value = this.find(key, depth) ?? (key === 'pi' ? Math.PI : undefined);
    if (value !== undefined) return value;
    if (this.names().includes(key)) throw new InputError(`the parameter ${name} is defined by itself`);
    throw new InputError(`there is no parameter ${name}${suggestion(key, this.names())}`);
  }

  private find(key: string, depth: number): number | undefined {
    if (this.values.has(key)) return this.values.get(key);
    const definition = this.passed.get(key) ?? this.own.get(key);
    // In `params: len={len}` the inner name means the caller's.
    if (!definition || this.underway.has(key)) return this.caller?.find(key, depth);
    this.underway.add(key);
    const value = ((this.passed.has(key) && this.caller) || this).evaluate(definition, key, depth);
    this.underway.delete(key);
    this.values.set(key, value);
    return value;
  }

  private names(): string[] {
    return [...new Set([...this.own.keys(), ...this.passed.keys(), ...(this.caller?.names() ?? [])])];
  }
}
