/**
 * Function calls as other systems spell them, rewritten into the few functions that the rest of the library knows.
 * Every rewriting is an identity for real arguments; where none is, the call is refused.
 */
import { InversionError } from '../../errors';
import { childrenOf, type Formula } from '../tree';
import { plainName } from './names';
import { call, integerValue, minus, negate, over, plus, power, reciprocal, symbol, times, whole } from './nodes';

/** The trigonometric and hyperbolic functions. Each has an inverse whose name is "a" and its own. */
export const TRIGONOMETRIC: readonly string[] = 'sin cos tan cot sec csc sinh cosh tanh coth sech csch'.split(' ');

const UNARY = 'exp log sqrt abs erf erfc gamma loggamma digamma expint'.split(' ');
const BINARY = 'besseli besselk besselj bessely fixedpoint'.split(' ');

/** Every call name that a tree may hold, with its number of arguments. */
export const FUNCTIONS: ReadonlyMap<string, number> = new Map([
  ...[...UNARY, ...TRIGONOMETRIC, ...TRIGONOMETRIC.map((name) => `a${name}`)].map((name) => [name, 1] as const),
  ...BINARY.map((name) => [name, 2] as const),
]);

const SYNONYMS = new Map(
  Object.entries({
    ln: 'log',
    fabs: 'abs',
    absolute: 'abs',
    cosec: 'csc',
    cosech: 'csch',
    tg: 'tan',
    ctg: 'cot',
    arctg: 'atan',
    psi: 'digamma',
    polygamma: 'digamma',
    tgamma: 'gamma',
    lgamma: 'loggamma',
    gammaln: 'loggamma',
    lngamma: 'loggamma',
    e1: 'expint',
    exp1: 'expint',
    expn: 'expint',
    expintegrale: 'expint',
    expi: 'ei',
    expintegralei: 'ei',
    iv: 'besseli',
    kv: 'besselk',
    kn: 'besselk',
    jv: 'besselj',
    jn: 'besselj',
    yv: 'bessely',
    yn: 'bessely',
    power: 'pow',
    cuberoot: 'cbrt',
    arctan2: 'atan2',
    mpf: 'float',
    rational: 'divide',
  }),
);

/** K0, J_1, and scipy's k0. */
const BESSEL_OF_ORDER = /^([ijky])(\d{1,3})$/;

/** The recurrence for E_n nests once per order. */
const HIGHEST_EXPINT_ORDER = 20;

/** Where and how a call was written. */
export interface CallSite {
  readonly name: string;
  readonly column?: number;
  /** Written with square brackets, so its arguments are in Mathematica's order. */
  readonly mathematica?: boolean;
  readonly variables: readonly string[];
}

/** Gives the call's meaning, or undefined for arguments that it does not cover. */
type Rewrite = (args: readonly Formula[], site: CallSite) => Formula | undefined;

const [ONE, TWO] = [whole(1), whole(2)];
const square = (x: Formula): Formula => power(x, TWO);
const logarithm = (x: Formula, base: Formula): Formula => over(call('log', x), call('log', base));
const factorial = (x: Formula): Formula => call('gamma', plus(x, ONE));
const hypot = (x: Formula, y: Formula): Formula => call('sqrt', plus(square(x), square(y)));
const atan2 = (y: Formula, x: Formula): Formula => times(TWO, call('atan', over(y, plus(hypot(x, y), x))));
const imaginary = call('sqrt', negate(ONE));

/** Keyed by name and number of arguments. */
const REWRITES = new Map(
  Object.entries<Rewrite>({
    'float/1': ([x]) => x,
    'divide/2': ([x, y]) => over(x, y),
    'pow/2': ([x, y]) => power(x, y),
    'square/1': ([x]) => square(x),
    'cube/1': ([x]) => power(x, whole(3)),
    'cbrt/1': ([x], site) => realCubeRoot(x, site),
    'root/2': ([x, n]) => power(x, reciprocal(n)),
    'hypot/2': ([x, y]) => hypot(x, y),
    'expm1/1': ([x]) => minus(call('exp', x), ONE),
    'log1p/1': ([x]) => call('log', plus(ONE, x)),
    'log2/1': ([x]) => logarithm(x, TWO),
    'log10/1': ([x]) => logarithm(x, whole(10)),
    'log/2': ([x, y], site) => (site.mathematica ? logarithm(y, x) : logarithm(x, y)),
    'atan2/2': ([y, x]) => atan2(y, x),
    'atan/2': ([x, y], site) => (site.mathematica ? atan2(y, x) : atan2(x, y)),
    'factorial/1': ([x]) => factorial(x),
    'beta/2': ([x, y]) => over(times(call('gamma', x), call('gamma', y)), call('gamma', plus(x, y))),
    'binomial/2': ([n, k]) => over(factorial(n), times(factorial(k), factorial(minus(n, k)))),
    'gamma/2': ([a, x], site) => (site.mathematica && integerValue(a) === 0 ? call('expint', x) : undefined),
    'digamma/2': ([n, x]) => (integerValue(n) === 0 ? call('digamma', x) : undefined),
    'erfcx/1': ([x]) => times(call('exp', square(x)), call('erfc', x)),
    'erfi/1': ([x]) => over(call('erf', times(imaginary, x)), imaginary),
    'expint/2': ([n, x]) => expintOfOrder(integerValue(n), x),
    'ei/2': ([n, x]) => expintOfOrder(integerValue(n), x),
    'ei/1': ([x], site) => exponentialIntegral(x, site),
  }),
);

const REWRITTEN = new Set([...REWRITES.keys()].map((key) => key.split('/')[0]));

/** Whether a formula is made of literals and variables with no minus sign, and so is positive at large s. */
function isPlainlyPositive(formula: Formula, site: CallSite): boolean {
  if (formula.kind === 'symbol') return formula.name === 'pi' || site.variables.includes(formula.name);
  if (formula.kind === 'number') return formula.value.n > 0n;
  if (formula.kind === 'negate' || (formula.kind === 'call' && formula.name !== 'sqrt')) return false;
  return childrenOf(formula).every((child) => isPlainlyPositive(child, site));
}

/** cbrt(-8) is -2, which the principal power is not. */
function realCubeRoot(x: Formula, site: CallSite): Formula {
  const third = reciprocal(whole(3));
  return isPlainlyPositive(x, site) ? power(x, third) : over(x, power(square(x), third));
}

/** Ei(-x) = -E1(x) for x > 0 (DLMF 6.2.6). For x < 0 the two differ by iπ. */
function exponentialIntegral(x: Formula, site: CallSite): Formula {
  const [first, ...others] = x.kind === 'product' ? x.factors : [x];
  const opposite = first.kind === 'negate' ? times(first.operand, ...others) : undefined;
  if (opposite && isPlainlyPositive(opposite, site)) return negate(call('expint', opposite));
  throw new InversionError('unknown-symbol', 'Write Ei(-x), for a positive x, as -expint(x).', site.column);
}

/** n·E_(n+1)(x) = e^(-x) - x·E_n(x) (DLMF 8.19.12). */
function expintOfOrder(order: number | undefined, x: Formula): Formula | undefined {
  if (order === undefined || order < 1 || order > HIGHEST_EXPINT_ORDER) return undefined;
  let value = call('expint', x);
  for (let n = 1; n < order; n++) value = over(minus(call('exp', negate(x)), times(x, value)), whole(n));
  return value;
}

/** Our name for a function that is spelled in another way: ln, ArcTan, arsinh, Γ. */
export function functionSpelled(written: string): string | undefined {
  if (FUNCTIONS.has(written)) return written;
  // γ is a coefficient far more often than the incomplete gamma function, and never Γ.
  if (written === 'γ') return undefined;
  const lower = plainName(written).toLowerCase();
  const name = SYNONYMS.get(lower) ?? lower;
  if (FUNCTIONS.has(name) || REWRITTEN.has(name) || BESSEL_OF_ORDER.test(name)) return name;
  return [name.replace(/^arc/, 'a'), name.replace(/^ar/, 'a')].find((inverse) => FUNCTIONS.has(inverse));
}

/** The tree of a call. A function that is not known, or not with these arguments, is refused. */
export function buildCall(site: CallSite, args: readonly Formula[]): Formula {
  const { column } = site;
  const name = functionSpelled(site.name);
  if (name === undefined) throw unknownFunction(site);
  if (name === 'fixedpoint' && args[0]?.kind !== 'symbol') {
    throw new InversionError('syntax', 'fixedpoint(x, expr) takes the name of its unknown first.', column);
  }
  if (FUNCTIONS.get(name) === args.length) return { kind: 'call', name, args, column };
  const bessel = args.length === 1 && BESSEL_OF_ORDER.exec(name);
  if (bessel) return { kind: 'call', name: `bessel${bessel[1]}`, args: [whole(Number(bessel[2])), args[0]], column };
  const rewritten = REWRITES.get(`${name}/${args.length}`)?.(args, site);
  if (rewritten) return rewritten;
  const wanted = FUNCTIONS.get(name) === 2 || (!FUNCTIONS.has(name) && REWRITES.has(`${name}/2`)) ? 2 : 1;
  const usage = wanted === 1 ? 'one argument' : `two arguments${name.startsWith('bessel') ? ', the order first' : ''}`;
  const hint = wanted === 1 ? ' A decimal fraction is written with a point: 0.5.' : '';
  throw new InversionError('syntax', `${site.name} takes ${usage}, not ${args.length}.${hint}`, column);
}

function unknownFunction({ name, column }: CallSite): InversionError {
  const known = [...UNARY, 'the trigonometric and hyperbolic functions with their inverses', ...BINARY].join(', ');
  return new InversionError('unknown-symbol', `There is no function ${name}. The functions are ${known}.`, column);
}

/** The imaginary unit, in a form that a parameter named i cannot capture. */
export const imaginaryUnit = (iIsTaken: boolean): Formula => (iIsTaken ? imaginary : symbol('i'));
