/** What the text's own names stand for at some place in it. */
import { InversionError } from '../../errors';
import type { Cache } from '../../numbers/memoize';
import { type Definitions, type Formula, bindingsIn, nodesOf } from '../tree';
import type { Value } from './matrix';

export interface OwnFunction {
  readonly kind: 'function';
  readonly formals: readonly string[];
  readonly body: Formula;
  readonly scope: Scope;
  readonly results: Cache<string, Value>;
}

export interface Scope {
  readonly locals: Map<string, Value | OwnFunction>;
  /** For each local, the symbols in its definition that some function or sum gives other values. */
  readonly symbols: Map<string, readonly string[]>;
  /** The symbols that have other values from here inwards. */
  readonly rebound: readonly string[];
  /** The unknowns of fixed points, under names that nothing else can have. */
  readonly unknowns: ReadonlyMap<string, Formula>;
  readonly dialect?: Definitions['dialect'];
  readonly outer?: Scope;
}

/** Outside a sum over it, each of these is read as the symbol i. */
const symbolsFor = (name: string): string[] => (name === 'j' || name === 'I' ? [name, 'i'] : [name]);

export function inside(outer?: Scope, entries: readonly (readonly [string, Value])[] = []): Scope {
  const changed = entries.filter(([name, value]) => value.kind !== 'symbol' || value.name !== name);
  const rebound = changed.map(([name]) => name);
  return { unknowns: new Map(), ...outer, locals: new Map(entries), symbols: new Map(), rebound, outer };
}

export function scopeOf(name: string, innermost: Scope): Scope | undefined {
  let scope: Scope | undefined = innermost;
  while (scope && !scope.locals.has(name)) scope = scope.outer;
  return scope;
}

/** Symbolic systems put an argument or an index into earlier definitions too, and programming languages do not. */
export function lookUp(name: string, innermost: Scope): Value | OwnFunction {
  const home = scopeOf(name, innermost);
  if (!home) throw new InversionError('unknown-symbol', `${name} is not defined.`);
  const symbols = home.symbols.get(name) ?? [];
  for (let scope = innermost; scope !== home && symbols.length > 0; scope = scope.outer as Scope) {
    const clash = scope.rebound.find((x) => symbolsFor(x).some((y) => symbols.includes(y)));
    if (clash)
      throw new InversionError(
        'syntax',
        `It is unclear whether ${name} takes the ${clash} of this function or sum. Define it as ${name}(${clash}) = …, or rename one.`,
      );
  }
  return home.locals.get(name) as Value | OwnFunction;
}

/** The symbols that are also the name of an argument or an index somewhere. */
export function boundIn(formula: Formula): Set<string> {
  const names: string[] = [];
  for (const node of nodesOf(formula)) {
    if (node.kind === 'definitions') for (const { formals = [] } of node.definitions) names.push(...formals);
    if (node.kind === 'call' && node.name === 'fixedpoint' && node.args[0].kind === 'symbol')
      names.push(node.args[0].name);
    if (node.kind === 'operation' && node.name === 'each')
      names.push(...bindingsIn(node.args)[0].flatMap((x) => (x.kind === 'local' ? x.name : [])));
  }
  return new Set(names.flatMap(symbolsFor));
}

/** Those of `bound` that a definition depends on, also through the definitions before it. */
export function symbolsIn(value: Formula, scope: Scope, bound: ReadonlySet<string>): string[] {
  const found = new Set<string>();
  if (bound.size === 0) return [];
  for (const node of nodesOf(value)) {
    if (node.kind === 'symbol' && bound.has(node.name)) found.add(node.name);
    if (node.kind === 'local')
      scopeOf(node.name, scope)
        ?.symbols.get(node.name)
        ?.forEach((name) => found.add(name));
  }
  return [...found];
}
