/** Refuses a last statement that is probably not the formula that the user means. */
import { type Definitions, type Formula, childrenOf, mentions } from '../tree';
import { functionSpelled } from './calls';
import type { LocalKind, Reader } from './cursor';
import { SHOWING } from './headings';
import { CONSTANT_NAMES, constantSpelled, plainName } from './names';
import { type Statement, fault } from './statements';
import { nameIn } from './tokenize';

/** Whether a formula is a number, whatever values the parameters have. */
export function isConstant(reader: Reader, formula: Formula): boolean {
  if (formula.kind === 'local') return reader.locals.get(formula.name) === 'constant';
  if (formula.kind === 'symbol') return reader.names.isNumber(formula.name) || CONSTANT_NAMES.includes(formula.name);
  return (
    formula.kind !== 'operation' &&
    formula.kind !== 'definitions' &&
    childrenOf(formula).every((x) => isConstant(reader, x))
  );
}

/** sF(s) = … and ln(F) = … are equations for F, and not names for the formula. */
export function checkLeftSide({ code, names }: Reader, { name, formals = [] }: Statement): void {
  const written = name && nameIn(code, name);
  if (!name || !written) return;
  const isMultiple = [...names.variables, ...formals.map((formal) => nameIn(code, formal.name))].some(
    (variable) => written.startsWith(variable) && /^[A-Z]$/.test(written.slice(variable.length)),
  );
  if (isMultiple || (/^[a-z]/.test(written) && ['exp', 'log', 'sqrt'].includes(functionSpelled(written) ?? '')))
    throw fault(`The left side must be a plain name such as F(s), not ${written}. Solve for it first.`, name);
}

/** The last statement is the formula, so it cannot be what another uses, nor a call that shows or plots something. */
export function checkLast({ code, names }: Reader, written: readonly Statement[]): void {
  if (written.length === 1 && !written[0].name) return;
  const [last, earlier] = [written[written.length - 1], written.slice(0, -1)];
  const isOwn = (name: string): boolean =>
    names.parameterFor(name) !== undefined || earlier.some((x) => x.name && nameIn(code, x.name) === name);
  const text = code.slice(last.name?.to ?? last.from, last.to);
  const [, shown] = (!last.name && earlier.length > 0 && SHOWING.exec(text)) || [];
  if (shown && !isOwn(shown))
    throw fault(`End with the formula itself, and not with ${shown}(…). The step response of G is G/s.`, last);
  const name = last.name && nameIn(code, last.name);
  if (!name || last.formals || isOwn(name) || names.variables.includes(name)) return;
  const joined = text.search(/[\r\n]\s*[-+]/);
  if (
    joined >= 0 &&
    text
      .slice(joined)
      .split(/[^\p{L}\p{N}_]+/u)
      .includes(name)
  )
    throw fault('A line that starts with a sign goes on with the one above. End that one with a ;.', last);
}

export function checkOrder(
  { code, names }: Reader,
  last: Statement,
  { definitions, result }: Omit<Definitions, 'kind'>,
): void {
  const name = last.name && nameIn(code, last.name);
  if (!last.name || !name || definitions.length === 0 || definitions.some((x) => x.name === name)) return;
  // Before its definition, a name such as psi or I has been read as our function or constant.
  const isOurs = functionSpelled(plainName(name)) ?? constantSpelled(name);
  const isUsed = isOurs
    ? code
        .slice(0, last.from)
        .split(/[^\p{L}\p{N}_\\]+/u)
        .includes(code.slice(last.name.from, last.name.to))
    : definitions.some(({ value }) => mentions(value, 'symbol', name));
  if (isUsed && !(names.parameterFor(name) && mentions(result, 'local')))
    throw fault(
      `${name} is used before it is defined. The last statement is the formula, so put ${name} first, or after "where".`,
      last,
    );
}

export function checkImplicit({ code, names }: Reader, { name }: Statement, result: Formula): void {
  const written = name && nameIn(code, name);
  if (!name || !written || names.isGiven(written) || CONSTANT_NAMES.includes(written)) return;
  if (!code.includes('fixedpoint') && mentions(result, 'symbol', written))
    throw fault(`${written} stands on both sides. Solve for it, or write fixedpoint(${written}, …).`, name);
}

export function checkResult(reader: Reader, statements: readonly Statement[], result: Formula): void {
  const [before, last] = statements.slice(-2);
  const isOnNextLine =
    statements.length === 2 && !last.name && !last.isReturn && !reader.code.slice(before.from, last.from).includes(';');
  if (isOnNextLine && !mentions(result, 'local'))
    throw fault('A sign is missing between two lines: write * for a product, / for a fraction.', last);
  const varies = ([name, kind]: [string, LocalKind]): boolean =>
    kind === 'value' || kind === 'function' || reader.names.variables.includes(name);
  const [own, other] = reader.names.variables.includes('s') ? ['s', 't'] : ['t', 's'];
  const isOtherSide =
    String(reader.names.variables) === own && !reader.names.parameterFor(other) && mentions(result, 'symbol', other);
  if (
    isOtherSide &&
    reader.vocabulary.purpose !== 'equation' &&
    !mentions(result, 'symbol', own) &&
    [...reader.locals].some(varies)
  )
    throw fault(
      `The last statement is the formula, but this one is a function of ${other}. Put the formula last.`,
      last,
    );
  const looksMisplaced =
    last.name !== undefined || !mentions(result, 'local') || reader.names.variables.some((x) => reader.locals.has(x));
  if (
    reader.vocabulary.purpose === 'transform' &&
    looksMisplaced &&
    isConstant(reader, result) &&
    [...reader.locals].some(varies)
  )
    throw fault('The last statement is the formula, but this one is a constant. Put the formula last.', last);
}
