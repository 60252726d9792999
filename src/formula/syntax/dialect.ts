/** The marks of the languages that give the same signs other meanings than ours. */
import type { Definitions } from '../tree';

const PYTHON = /\b(?:def |lambda \w+ ?[:,]|for \w|(?:np|numpy|math|mp|mpmath|sp|sympy|ct|control)\.)|\*\*/;
const JAVASCRIPT = /\b(?:return\b|const |let |Math\.)|=>/;
/** NumPy and Mathematica, in which * works element by element on matrices. */
const ARRAYS =
  /\b(?:np|numpy|jnp)\.(?:array|asarray|eye|identity|diag|linalg)\b|IdentityMatrix|Inverse\[|\{\s*\{[^{}]*,/;

export function dialectOf(code: string): Definitions['dialect'] {
  const isPython = PYTHON.test(code);
  return { isPython, countsFromZero: isPython || JAVASCRIPT.test(code), hasArrays: ARRAYS.test(code) };
}
