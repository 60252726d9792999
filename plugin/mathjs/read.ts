/**
 * mathjs expressions and values to our formula trees. Names are looked up in the user's scope, which is only read,
 * and the user's functions are written out in place. What we have no form for is left to mathjs to evaluate, provided
 * that it does not depend on the variable.
 */
import type { FunctionNode, MathJsInstance, MathNode, OperatorNode, OperatorNodeFn, OperatorNodeOp } from 'mathjs';
import { InversionError } from '../../src/errors';
import { parse } from '../../src/formula/parse';
import { ARITIES, buildCall, functionSpelled } from '../../src/formula/syntax/calls';
import { mapChildren, minus, negate, over, plus, power, symbol, times } from '../../src/formula/syntax/nodes';
import type { Formula } from '../../src/formula/tree';
import { LIMITS } from '../../src/limits';
import { listFormula } from '../../src/parameters';
import { boundName, substitute } from '../jobs';

export type HostScope = Map<string, unknown>;

export interface Context {
  readonly math: MathJsInstance;
  readonly scope: HostScope;
  /** The variables, and inside a user's function its arguments. They hide the scope. */
  readonly locals: ReadonlyMap<string, Formula>;
  readonly variables: ReadonlyMap<string, Formula>;
  readonly depth: number;
  /** How many more nodes may be read. Functions that call each other can describe a formula of any size. */
  readonly room: { nodes: number };
}

/** A function defined in an expression, as in F(s) = 1/(s+a). */
interface UserFunction {
  (...args: unknown[]): unknown;
  readonly syntax: string;
  readonly expr: string;
}

const CONSTANTS = new Map(
  Object.entries({
    pi: 'pi',
    PI: 'pi',
    e: 'e',
    E: 'e',
    i: 'i',
    EulerGamma: 'EulerGamma',
    tau: '2*pi',
    phi: '(1+sqrt(5))/2',
    LN2: 'log(2)',
    LN10: 'log(10)',
    LOG2E: '1/log(2)',
    LOG10E: '1/log(10)',
    SQRT2: 'sqrt(2)',
    SQRT1_2: 'sqrt(1/2)',
  }),
);

/** mathjs's operators, by the names of their functions. */
const OPERATORS = new Map(
  Object.entries<(...operands: Formula[]) => Formula>({
    add: plus,
    subtract: minus,
    multiply: times,
    dotMultiply: times,
    divide: over,
    dotDivide: over,
    pow: power,
    dotPow: power,
    unaryMinus: negate,
    unaryPlus: (x) => x,
    factorial: (x) => buildCall({ name: 'factorial', variables: [] }, [x]),
  }),
);

export function createContext(
  math: MathJsInstance,
  scope: HostScope,
  variables: ReadonlyMap<string, Formula>,
): Context {
  return { math, scope, locals: variables, variables, depth: 0, room: { nodes: LIMITS.formulaLength } };
}

const isUserFunction = (value: unknown): value is UserFunction => typeof value === 'function' && 'expr' in value;

/** The formula that a node, a string or a number stands for. */
export function read(value: unknown, context: Context): Formula {
  const { math } = context;
  if (context.depth > LIMITS.nesting || context.room.nodes-- < 0) {
    throw new InversionError('limit', 'The formula is too large or too deeply nested. Does a function call itself?');
  }
  const inner = { ...context, depth: context.depth + 1 };
  if (math.isNode(value)) return readNode(value, inner);
  if (typeof value === 'string') return readText(value, inner);
  if (isUserFunction(value)) return inline(value, [...context.variables.values()], inner);
  if (math.isComplex(value)) return plus(read(value.re, inner), times(read(value.im, inner), symbol('i')));
  if (math.isFraction(value)) return parse(value.toFraction());
  const isNumber = typeof value === 'number' || typeof value === 'bigint' || math.isBigNumber(value);
  if (isNumber && /\d/.test(String(value))) return parse(String(value));
  const advice = math.isCollection(value) ? ' Put a formula with lists in quotes.' : '';
  throw new InversionError(
    'argument',
    `A finite number is needed, not ${isNumber ? value : `a ${math.typeOf(value)}`}.${advice}`,
  );
}

function readText(text: string, context: Context): Formula {
  const { locals, math, scope } = context;
  const parameters = [...scope.keys()];
  const functions = parameters.filter((name) => isUserFunction(scope.get(name)) && !ARITIES.has(name));
  const writtenOut = (formula: Formula): Formula => {
    const inner = mapChildren(formula, writtenOut);
    const isUsers = inner.kind === 'call' && functions.includes(inner.name);
    return isUsers ? inline(scope.get(inner.name) as UserFunction, inner.args, context) : inner;
  };
  const lists = parameters.filter((name) => !locals.has(name) && math.isCollection(scope.get(name)));
  const formula = parse(text, { variables: [...locals.keys()], parameters, lists, functions, mayShadow: true });
  return writtenOut(substitute(formula, (name) => (lists.includes(name) ? readList : readName)(name, context)));
}

/** Only a quoted formula may use a list, since mathjs has other rules for them: its g*g is a dot product. */
function readList(name: string, context: Context): Formula {
  const value = context.scope.get(name);
  const rows = context.math.isMatrix(value) ? value.toArray() : (value as unknown[]);
  return { kind: 'definitions', definitions: [], result: listFormula(name, rows, (entry) => read(entry, context)) };
}

function readName(name: string, context: Context): Formula {
  const local = context.locals.get(name);
  if (local) return local;
  if (context.scope.has(name)) return read(context.scope.get(name), context);
  const constant = CONSTANTS.get(name);
  if (constant) return parse(constant);
  const imported = Object.hasOwn(context.math, name) ? context.math[name as 'pi'] : undefined;
  if (imported !== undefined && typeof imported !== 'function') return read(imported, context);
  // In the body of G(x) = x/(s+1), an s that the scope lacks can only be the variable.
  const variable = context.variables.get(name);
  if (variable) return variable;
  throw new InversionError('unknown-symbol', `${name} has no value. Give it one in the scope.`);
}

function readNode(node: MathNode, context: Context): Formula {
  const { math } = context;
  if (math.isConstantNode(node)) return read(node.value, context);
  if (math.isSymbolNode(node)) return readName(node.name, context);
  if (math.isParenthesisNode(node)) return read(node.content, context);
  if (math.isOperatorNode(node)) return readOperator(node, context);
  if (math.isFunctionNode(node) && math.isSymbolNode(node.fn)) return readCall(node, context);
  return evaluateInHost(node, context);
}

function readOperator(node: OperatorNode<OperatorNodeOp, OperatorNodeFn>, context: Context): Formula {
  const { math } = context;
  const operator = OPERATORS.get(node.fn);
  if (operator === undefined) return evaluateInHost(node, context);
  const [first, ...others] = node.args;
  if (node.fn === 'add' || node.fn === 'subtract') return readSum(node, context);
  const rest = others.map((operand) => read(operand, context));
  // mathjs takes s(s+1)^2 for a power of a call; the power belongs to the bracket alone.
  if (/pow|factorial/i.test(node.fn) && math.isFunctionNode(first) && isProduct(first, context)) {
    return times(read(first.fn, context), operator(read(first.args[0], context), ...rest));
  }
  return operator(read(first, context), ...rest);
}

/** mathjs nests a sum to the left, as deep as it has terms. */
function readSum(node: MathNode, context: Context): Formula {
  const terms: Formula[] = [];
  while (context.math.isOperatorNode(node) && (node.fn === 'add' || node.fn === 'subtract')) {
    const [first, ...others]: MathNode[] = node.args;
    const later = plus(...others.map((term) => read(term, context)));
    terms.push(node.fn === 'add' ? later : negate(later));
    node = first;
  }
  return { kind: 'sum', terms: [read(node, context), ...terms.reverse()] };
}

/** s(s+1) and a(s+1) reach us as calls. */
function isProduct({ fn: { name }, args }: FunctionNode, { locals, scope }: Context): boolean {
  if (args.length !== 1) return false;
  return locals.has(name) || (scope.has(name) ? typeof scope.get(name) !== 'function' : CONSTANTS.has(name));
}

function readCall(node: FunctionNode, context: Context): Formula {
  const { name } = node.fn;
  const readArguments = (inner: Context = context): Formula[] => node.args.map((argument) => read(argument, inner));
  if (isProduct(node, context)) return times(readName(name, context), ...readArguments());
  const own = context.scope.get(name) ?? (Object.hasOwn(context.math, name) ? context.math[name as 'pi'] : undefined);
  if (isUserFunction(own)) return inline(own, readArguments(), context);
  if (context.scope.has(name)) return evaluateInHost(node, context);
  const [unknown] = node.args;
  if (name === 'fixedpoint' && context.math.isSymbolNode(unknown)) {
    const locals = new Map([...context.locals, [unknown.name, boundName(`${unknown.name}${context.depth}`)]]);
    return buildCall({ name, variables: [] }, readArguments({ ...context, locals }));
  }
  const operator = OPERATORS.get(name);
  if (operator && (operator.length || node.args.length) === node.args.length) return operator(...readArguments());
  if (own !== undefined && !functionSpelled(name)) return evaluateInHost(node, context);
  return buildCall({ name, variables: ['s'] }, readArguments());
}

/** The scope without the arguments of the function that is running. */
function outermost(scope: HostScope, math: MathJsInstance): HostScope {
  return math.isPartitionedMap(scope) ? outermost(scope.a as HostScope, math) : scope;
}

function inline(fn: UserFunction, args: readonly Formula[], context: Context): Formula {
  const { math } = context;
  const names = fn.syntax.slice(fn.syntax.indexOf('(') + 1, -1).split(', ');
  if (names.length !== args.length)
    throw new InversionError('argument', `${fn.syntax} is given ${args.length} arguments.`);
  const body = math.parse(fn.expr);
  const scope = outermost(context.scope, math);
  if (!sharesScope(fn, names, body, { ...context, scope })) {
    throw new InversionError(
      'argument',
      `${fn.syntax} was defined in another scope, whose values cannot be read. Define it in this one.`,
    );
  }
  return read(body, { ...context, scope, locals: new Map(names.map((name, k) => [name, args[k]])) });
}

/**
 * A function does not reveal the scope that it was defined in. So it is called at one arbitrary point, and must give what
 * its text gives in this scope.
 */
function sharesScope(fn: UserFunction, names: readonly string[], body: MathNode, { math, scope }: Context): boolean {
  const isValue = (name: string): boolean => !names.includes(name) && typeof (scope.get(name) ?? fn) !== 'function';
  if (body.filter((node) => math.isSymbolNode(node) && isValue(node.name)).length === 0) return true;
  const point = math.evaluate('1.375');
  try {
    const trial = new Map([...scope, ...names.map((name) => [name, point] as const)]);
    return String(fn(...names.map(() => point))) === String(body.evaluate(trial));
  } catch {
    // The body uses a function that only we have, such as besselk.
    return true;
  }
}

function evaluateInHost(node: MathNode, context: Context): Formula {
  const { math, locals, scope } = context;
  if (node.filter((part) => math.isSymbolNode(part) && locals.has(part.name)).length > 0) {
    const advice =
      'Use arithmetic, the functions of a formula, or functions defined in an expression, as in F(s) = 1/s. Put a formula with lists in quotes.';
    throw new InversionError('unknown-symbol', `${node.toString()} cannot be analysed. ${advice}`);
  }
  return read(node.evaluate(new Map(scope)), context);
}
