/** From statements to a tree: which names each defines, and what they stand for in the statements after it. */
import { InversionError } from '../../errors';
import { type Definition, type Formula, mentions, nodesOf } from '../tree';
import { type LocalKind, Locals, type Reader } from './cursor';
import { checkImports, dialectOf } from './dialect';
import { parseSpan } from './expression';
import { INVERSE_CALL, INVERSE_IN_TEX } from './headings';
import { checkImplicit, checkLast, checkLeftSide, checkOrder, checkResult, isConstant } from './last';
import { type Span, type Statement, fault, isBlock, spanOf } from './statements';
import { nameIn } from './tokenize';

/** The right side in tau = 2 s and k = 0.5 [s^-1]. */
const WITH_UNIT = /^ ?:?= ?[\d.][\d.e+-]* \[?(s)(?:\^\(?-1\)?|⁻¹)?\]?$/;

/** A reader for a function's body, or for other statements whose names do not outlast them. */
const inner = (reader: Reader): Reader => ({
  ...reader,
  names: reader.names.inner(),
  locals: new Locals(reader.locals),
});

function declare(reader: Reader, name: string, kind: LocalKind): void {
  reader.names.declare(name);
  reader.locals.set(name, kind);
}

function parseBody(reader: Reader, body: Statement['body']): Formula {
  if (!isBlock(body)) return parseSpan(reader, body);
  const scope = inner(reader);
  announce(scope, body);
  const definitions = defineAll(scope, body.slice(0, -1));
  return { kind: 'definitions', definitions, result: parseBody(scope, body[body.length - 1].body) };
}

/** Makes the names that some statements define known before those are read, so that a use of one too early is seen. */
function announce(reader: Reader, statements: readonly Statement[]): void {
  for (const { name } of statements.slice(0, -1)) if (name) reader.names.declare(nameIn(reader.code, name));
}

function define(reader: Reader, statement: Statement): Definition {
  if (!statement.name) {
    if (/=|,$/.test(reader.code.slice(statement.from, statement.to + 1)))
      throw fault('A statement can define only one plain name or function, as in a = 2 or f(x) = 2*x.', statement);
    throw fault('This formula is not used. Only the last statement is the formula; give the others a name.', {
      from: statement.to,
    });
  }
  const name = nameIn(reader.code, statement.name);
  if (statement.formals) {
    const [scope, formals] = [inner(reader), statement.formals.map((formal) => nameIn(reader.code, formal.name))];
    if (new Set(formals).size < formals.length || statement.formals.some(({ fallback }) => fallback))
      throw fault(`The arguments of ${name} must have different names, and no default values.`, statement);
    const isList = reader.locals.get(name) === 'value' || reader.names.isList(name);
    if (isList && !formals.some((formal) => reader.names.variables.includes(formal)))
      throw fault(
        `An entry of ${name} cannot be set. Write the whole list, or give the function another name.`,
        statement,
      );
    for (const formal of formals) declare(scope, formal, 'argument');
    const value = parseBody(scope, statement.body);
    reader.locals.set(name, 'function');
    return { name, formals, value };
  }
  const [, unit] = WITH_UNIT.exec(reader.code.slice(statement.name.to, statement.to)) ?? [];
  if (reader.names.variables.includes(unit))
    throw fault(`This ${unit} may be a unit. Leave it out, or write *${unit} for the variable.`, statement);
  const value = parseBody(reader, statement.body);
  const given = reader.locals.has(name) || reader.vocabulary.mayShadow ? undefined : reader.names.parameterFor(name);
  if (given && !mentions(value, 'symbol', given)) {
    throw new InversionError(
      'argument',
      `${name} is defined here, and has a value as a parameter too. Keep one of them.`,
      statement.from + 1,
    );
  }
  reader.locals.set(name, isConstant(reader, value) ? 'constant' : 'value');
  return { name, value };
}

/** Python and Mathematica read a function's other names when it is called, and MATLAB when it is defined. */
function defineAll(reader: Reader, statements: readonly Statement[]): Definition[] {
  const captured = new Map<string, string>();
  // Mathematica's := waits too. Maple's does not, and Maple has no other sign of definition.
  const hasColon = ({ name }: Statement): boolean => /^\s*:=/.test(reader.code.slice(name?.to, name && name.to + 9));
  const colonsWait = !statements.every(hasColon);
  return statements.map((statement) => {
    const definition = define(reader, statement);
    const { name, formals, value } = definition;
    if (captured.has(name)) {
      throw fault(
        `It is unclear whether ${captured.get(name)} takes this value of ${name} or the earlier. Rename one.`,
        statement,
      );
    }
    const own = new Set([
      ...(formals ?? []),
      ...(value.kind === 'definitions' ? value.definitions.map((x) => x.name) : []),
    ]);
    const waits = formals || (colonsWait && hasColon(statement));
    for (const node of waits ? nodesOf(value) : [])
      if (node.kind === 'local' && reader.locals.has(node.name) && !own.has(node.name)) captured.set(node.name, name);
    return definition;
  });
}

/** The formula inside a call such as ilaplace(F, s, t), with the variable that the call names. */
function insideInverse({ code, vocabulary }: Reader, span: Span): { span: Span; variable?: string } {
  const text = code.slice(span.from, span.to);
  const match = vocabulary.purpose === 'transform' && (INVERSE_CALL.exec(text) ?? INVERSE_IN_TEX.exec(text));
  if (!match) return { span };
  const [formula, second, third] = ['formula', 'second', 'third'].map((group) => spanOf(match, group, span.from));
  const number = [second, third].find((argument) => argument && /[\d.]/.test(code[argument.from]));
  if (number) throw fault('Give the time apart from the formula, and leave a name such as t here.', number);
  return { span: formula as Span, variable: second && third && nameIn(code, second) };
}

/** The statements of the last function take its place, and its arguments are the variable and the parameters. */
function opened(reader: Reader, statements: readonly Statement[]): Statement[] {
  const last = statements[statements.length - 1];
  checkLeftSide(reader, last);
  const defaults = (last.formals ?? []).flatMap(({ name, fallback }): Statement[] =>
    fallback && !reader.names.parameterFor(nameIn(reader.code, name)) ? [{ ...name, name, body: fallback }] : [],
  );
  const unbound = (last.formals ?? []).filter(({ fallback }) => !fallback).map(({ name }) => nameIn(reader.code, name));
  const valueless = unbound.find((name) => /^[eEiIj]$/.test(name) && !reader.names.find(name));
  if (valueless && unbound.length > 1)
    throw new InversionError(
      'unknown-symbol',
      `The argument ${valueless} has no value. Give it as a parameter.`,
      last.from + 1,
    );
  // Where F(p) has one argument, what an earlier statement calls p is something else.
  const shadows = ({ name }: Statement): boolean =>
    unbound.length === 1 && name !== undefined && nameIn(reader.code, name) === unbound[0];
  const clash = statements.slice(0, -1).find(shadows);
  if (clash)
    throw fault(`${unbound[0]} is the argument of the last function, so it cannot be defined here too.`, clash);
  if (unbound.length === 1 && !reader.names.find(unbound[0])) reader.names.mayBeVariable(unbound[0]);
  return [...statements.slice(0, -1), ...defaults, ...(isBlock(last.body) ? opened(reader, last.body) : [last])];
}

/** `whenNamed` is called once every name that the text defines is known. */
export function parseProgram(reader: Reader, written: readonly Statement[], whenNamed?: () => void): Formula {
  const { code, vocabulary } = reader;
  if (written.length === 0) throw fault('The formula is empty. An example is 1/(s^2+1).', { from: 0 });
  const isEquation = vocabulary.purpose === 'equation';
  checkImports(code);
  if (!isEquation) checkLast(reader, written);
  const statements = isEquation ? written : opened(reader, written);
  const last = statements[statements.length - 1];
  const { span, variable } = isEquation
    ? { span: last, variable: undefined }
    : insideInverse(reader, last.body as Span);
  if (variable) reader.names.mayBeVariable(variable, true);
  reader.lists.areAllowed ||= statements.length > 1;
  announce(reader, statements);
  whenNamed?.();
  const definitions = defineAll(reader, statements.slice(0, -1));
  const result = parseSpan(reader, span, isEquation);
  if (!isEquation) checkOrder(reader, written[written.length - 1], { definitions, result });
  if (!isEquation) checkImplicit(reader, last, result);
  if (definitions.length > 0) checkResult(reader, statements, result);
  if (!reader.lists.areAllowed && !reader.lists.areUsed && !variable) return result;
  return { kind: 'definitions', definitions, result, variable, dialect: dialectOf(code) };
}
