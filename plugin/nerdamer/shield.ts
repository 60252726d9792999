/**
 * Keeps a formula exact on its way through nerdamer. Left alone, nerdamer rounds 0.123456789012 to a nearby fraction,
 * reads gamma(1.5) as a product, and in evaluate() replaces pi and sqrt(2) by 16-digit fractions.
 *
 * So before it parses a call of ours, the call is respelled: decimals become fractions, and constants, functions and
 * fractional powers get a prefix that nerdamer gives no meaning. It is left with exact rational arithmetic, with
 * substituting values for names, and with its own functions, such as laplace.
 */
import { CONSTANTS, freeSymbols } from '../../src/formula/lower';
import { parseScalar } from '../../src/formula/parse';
import { toText } from '../../src/formula/print';
import { ARITIES, functionSpelled } from '../../src/formula/syntax/calls';
import { call, integerValue, mapChildren, power, whole } from '../../src/formula/syntax/nodes';
import type { Formula } from '../../src/formula/tree';
import { JOBS } from '../jobs';

const PREFIX = 'bromwich_';
const JOB_NAMES = JOBS.map(({ name }) => name);
const JOB_CALL = new RegExp(`(?<![\\p{L}_])(?:${JOB_NAMES.join('|')})\\s*\\(`, 'u');

/** The functions that nerdamer must know, and leave unevaluated. */
export const INERT_FUNCTIONS: readonly string[] = [...ARITIES.keys(), 'pow'].map((name) => PREFIX + name);

/** As in nerdamer, any name can be a variable, and so can K1 or I0 before a bracket. */
function parseAsHost(text: string, functions: readonly string[]): Formula {
  const isVariable = (word: string): boolean => !functionSpelled(word) || /^.\d/.test(word);
  const words = text.match(/[A-Za-z_]\w*/g) ?? [];
  const parameters = [...new Set(words)].filter((word) => isVariable(word) && !CONSTANTS.has(word));
  return parseScalar(text, { functions, parameters, variables: [] });
}

/** Unlike `toText`, it brackets every operand and writes no decimal, which nerdamer would round. */
function write(formula: Formula, shielded: boolean): string {
  const inner = (child: Formula): string => `(${write(child, shielded)})`;
  switch (formula.kind) {
    case 'number':
      return formula.value.d === 1n ? String(formula.value.n) : `${formula.value.n}/${formula.value.d}`;
    case 'symbol': {
      const name = formula.name.replace(/^(E|PI)$/, (capitals) => capitals.toLowerCase());
      return shielded && CONSTANTS.has(name) ? PREFIX + name : name;
    }
    case 'sum':
      return formula.terms.map(inner).join('+');
    case 'product':
      return formula.factors.map(inner).join('*');
    case 'negate':
      return `-1*${inner(formula.operand)}`;
    case 'reciprocal':
      return `1/${inner(formula.operand)}`;
    case 'power': {
      const operands = [formula.base, formula.exponent].map(inner);
      return shielded && integerValue(formula.exponent) === undefined
        ? `${PREFIX}pow(${operands.join(',')})`
        : operands.join('^');
    }
    case 'call': {
      const isOurs = shielded && ARITIES.has(formula.name);
      const shieldsInside = isOurs || JOB_NAMES.includes(formula.name) || (shielded && formula.name === 'vector');
      const args = formula.args.map((argument) => write(argument, shieldsInside));
      return `${isOurs ? PREFIX : ''}${formula.name}(${args.join(',')})`;
    }
    default:
      return toText(formula);
  }
}

/** Where the bracket that is open at `from` closes; the end of the text if it never does. */
function endOfCall(text: string, from: number): number {
  let end = from;
  for (let depth = 1; depth > 0 && end < text.length; end++)
    depth += Number(text[end] === '(') - Number(text[end] === ')');
  return end;
}

/** The text with each of our calls respelled. `hostFunctions` names those that nerdamer is to evaluate. */
export function shield(text: string, hostFunctions: () => readonly string[]): string {
  let done = '';
  for (let match = JOB_CALL.exec(text); match; match = JOB_CALL.exec(text)) {
    const end = endOfCall(text, match.index + match[0].length);
    const written = text.slice(match.index, end).replaceAll('[', 'vector(').replaceAll(']', ')');
    done += text.slice(0, match.index) + write(parseAsHost(written, hostFunctions()), true);
    text = text.slice(end);
  }
  return done + text;
}

/** Marks an abs that nerdamer made. It turns sqrt(x^2) into abs(x), which has no analytic continuation. */
const HOST_ABS = 'hostAbs';

function withoutHostAbs(formula: Formula): Formula {
  const inner = mapChildren(formula, withoutHostAbs);
  if (inner.kind !== 'call' || inner.name !== HOST_ABS) return inner;
  return freeSymbols(inner).length > 0 ? call('sqrt', power(inner.args[0], whole(2))) : call('abs', inner.args[0]);
}

/** Reads back what nerdamer prints for a shielded argument. */
export function unshield(text: string): Formula {
  const plain = text.replace(/\babs\(/g, `${HOST_ABS}(`).replaceAll(PREFIX, '');
  return withoutHostAbs(parseAsHost(plain, [HOST_ABS]));
}
