/** A formula as text that parses back to the same value, and as TeX. */
import type { Rational } from '../numbers/rational';
import { FUNCTION_TABLE } from './functions';
import { GREEK, plainName } from './syntax/names';
import type { Formula } from './tree';

/** How tightly a formula binds: it needs brackets wherever a tighter one is expected. */
const [SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3];

/** A fraction in decimal notation, if that is finite. */
function decimalText({ n, d }: Rational): string | undefined {
  if (d === 1n) return String(n).replace(/(?<=[1-9])0{7,}$/, (zeros) => `e${zeros.length}`);
  // A denominator 2^a·5^b has at least max(a, b) bits.
  const places = d.toString(2).length;
  const scaled = (n < 0n ? -n : n) * 10n ** BigInt(places);
  if (scaled % d !== 0n) return undefined;
  const digits = String(scaled / d).padStart(places + 1, '0');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  const plain = `${digits.slice(0, -places)}.${digits.slice(-places, end)}`;
  const short = plain.startsWith('0.000000') ? `${BigInt(digits.slice(0, end))}e-${plain.length - 2}` : plain;
  return n < 0n ? `-${short}` : short;
}

function binding(formula: Formula): number {
  if (formula.kind === 'number') return formula.value.n < 0n ? SUM : decimalText(formula.value) ? ATOM : PRODUCT;
  if (formula.kind === 'sum' || formula.kind === 'negate') return SUM;
  if (formula.kind === 'product' || formula.kind === 'reciprocal') return PRODUCT;
  return formula.kind === 'power' ? POWER : ATOM;
}

type Writer = (formula: Formula, expected?: number) => string;

function writeSum(terms: readonly Formula[], write: Writer): string {
  const signed = (term: Formula, k: number): string => {
    if (k === 0) return write(term);
    return term.kind === 'negate' ? ` - ${write(term.operand, PRODUCT)}` : ` + ${write(term, PRODUCT)}`;
  };
  return terms.map(signed).join('');
}

function plain(formula: Formula, expected: number = SUM): string {
  if (binding(formula) < expected) return `(${plain(formula)})`;
  switch (formula.kind) {
    case 'number':
      return decimalText(formula.value) ?? `${formula.value.n}/${formula.value.d}`;
    case 'symbol':
      return formula.name;
    case 'sum':
      return writeSum(formula.terms, plain);
    case 'product':
      return formula.factors.map(plainFactor).join('');
    case 'negate':
      return `-${plain(formula.operand, PRODUCT)}`;
    case 'reciprocal':
      return `1/${plain(formula.operand, POWER)}`;
    case 'power':
      return `${plain(formula.base, ATOM)}^${plain(formula.exponent, ATOM)}`;
    case 'call':
      return `${formula.name}(${formula.args.map((argument) => plain(argument)).join(', ')})`;
  }
}

function plainFactor(factor: Formula, k: number): string {
  if (k === 0) return plain(factor, factor.kind === 'negate' ? SUM : PRODUCT);
  return factor.kind === 'reciprocal' ? `/${plain(factor.operand, POWER)}` : `*${plain(factor, POWER)}`;
}

const bracketed = (inside: string): string => `\\left(${inside}\\right)`;

function texWord(word: string): string {
  const isGreek = GREEK.includes(word) || /^(Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Phi|Psi|Omega)$/.test(word);
  if (isGreek) return `\\${word}`;
  return word.length > 1 ? `\\mathrm{${word}}` : word;
}

function texName(name: string): string {
  if (name === 'EulerGamma') return '\\gamma';
  const [, stem, index] = /^(.[^_\d]*)_?(.*)$/su.exec(name) ?? ['', name, ''];
  return texWord(plainName(stem) || '\\_') + (index && `_{${texWord(plainName(index))}}`);
}

function texCall(name: string, args: readonly Formula[]): string {
  const written = args.map((argument) => tex(argument));
  const template = FUNCTION_TABLE.get(name)?.tex;
  if (!template) return `\\operatorname{${name}}${bracketed(written.join(', '))}`;
  return template.replace(/\((.*?)\)/g, bracketed('$1')).replace(/#(\d)/g, (_, k: string) => written[Number(k)]);
}

function texFactors(factors: readonly Formula[], alone: number): string {
  if (factors.length <= 1) return factors.length === 0 ? '1' : tex(factors[0], alone);
  const written = factors.map((factor) => tex(factor, PRODUCT));
  return written.map((factor, k) => (k === 0 ? '' : /^\d/.test(factor) ? ' \\cdot ' : '\\,') + factor).join('');
}

function texProduct(factors: readonly Formula[]): string {
  const [first, ...others] = factors;
  if (first.kind === 'negate') return `-${texProduct([first.operand, ...others])}`;
  const above = factors.filter((factor) => factor.kind !== 'reciprocal');
  const below = factors.flatMap((factor) => (factor.kind === 'reciprocal' ? [factor.operand] : []));
  return below.length === 0
    ? texFactors(above, PRODUCT)
    : `\\frac{${texFactors(above, SUM)}}{${texFactors(below, SUM)}}`;
}

function tex(formula: Formula, expected: number = SUM): string {
  if (binding(formula) < expected) return bracketed(tex(formula));
  switch (formula.kind) {
    case 'number':
      return (
        decimalText(formula.value)?.replace(/e(.*)/, ' \\cdot 10^{$1}') ??
        `\\frac{${formula.value.n}}{${formula.value.d}}`
      );
    case 'symbol':
      return texName(formula.name);
    case 'sum':
      return writeSum(formula.terms, tex);
    case 'product':
      return texProduct(formula.factors);
    case 'negate':
      return `-${tex(formula.operand, PRODUCT)}`;
    case 'reciprocal':
      return texProduct([formula]);
    case 'power': {
      const base = tex(formula.base, ATOM);
      return `${/^e\^|10\^\{-?\d+\}$/.test(base) ? bracketed(base) : base}^{${tex(formula.exponent)}}`;
    }
    case 'call':
      return texCall(formula.name, formula.args);
  }
}

/** A formula as text that `parse` reads back to the same value. */
export const toText = (formula: Formula): string => plain(formula);

/** A formula as TeX, for display. */
export const toTex = (formula: Formula): string => tex(formula);
