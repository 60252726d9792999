/** Cuts a text without comments into statements. It finds where each formula lies, and does not read it. */
import { InversionError } from '../../errors';
import { LIMITS } from '../../limits';
import { Cache } from '../../numbers/memoize';
import { ASSIGNMENT, CONTROL_FLOW, FUNCTION_HEADS, LABEL, LAMBDAS, PREAMBLE } from './headings';

/** A stretch of the text, counted from 0. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Formal {
  readonly name: Span;
  readonly fallback?: Span;
}

export interface Statement extends Span {
  /** What it defines, and that function's arguments. */
  readonly name?: Span;
  readonly formals?: readonly Formal[];
  /** A formula, or the statements of a function. */
  readonly body: Span | readonly Statement[];
  readonly isReturn?: boolean;
}

/** How a list of statements ends: with the text, after its `return`, at a closing brace, or at MATLAB's `end`. */
type Ending = 'text' | keyof typeof FUNCTION_HEADS;

/** Separators, and the prompts of MATLAB, Python and Mathematica. */
const BETWEEN = /(?:[\s;,$\u200b-\u200f]+|>>>? |In ?\[\d+\]:=?|(?:restart|with\(\w+\)) ?[:;]|:(?=\s|$)){0,999}/y;
const UPDATE = /\w{1,40} ?[-+*/^]=(?!=)/y;
const SPACE = /[\s$]*/y;
/** The names in a text, and the same where each Greek letter stands alone, as in 2ζω. */
const WORDS = /\\?\p{L}(?:_\{\w+\}|[\p{L}\p{N}_])*/gu;
const GREEK_APART = /[Α-Ωα-ω](?:_\w+|\p{N}*)|[A-Za-z]\w*/gu;
/** Maple ends a statement with a colon, which is no range where a line end or a definition follows. */
const COLON = /:(?=[ \t]*(?:[\r\n]|$)|[ \t]+\w{1,40} ?:=)/y;
/** The statements of a preamble that a comma does not end. */
const WITH_COMMAS = /import |from |Clear|global |[\w, ]+=\s*(?:\w+\.)*(?:symbols|Symbol)\(/y;
const RETURN = /return\b/y;
const END = /(?:end|endfunction)\b(?=[ \t]*(?:[;\r\n]|$))/y;
const WHERE = /(?:\\text\{ ?)?where\b(?: ?\})?\s*/y;
const AND = /and\s+/y;
const BRACED_BODY = /\{(?=[^{}]*\breturn\b)/y;
/** A line that ends or starts so is one with its neighbour. */
const GOES_ON = /(?:[-+*/^=@\\−–·×⋅∙∗÷⁄∕√]|\.\.\.|\\cdot|\\times)$/;
const GOES_BACK = /[-+*/^={−–·×⋅∙∗÷⁄∕]|@(?! ?\([\w, ]*\) ?[\w(])|\.[*/^]|\\(?:cdot|times|div|right)/y;

export const fault = (message: string, { from }: Pick<Span, 'from'>): InversionError =>
  new InversionError('syntax', message, from + 1);
export const isBlock = (body?: Statement['body']): body is readonly Statement[] => Array.isArray(body);

/** Where a group lies, for a match in the text from `offset` on. */
export function spanOf(match: RegExpExecArray | null, group: string, offset = 0): Span | undefined {
  const [from, to] = match?.indices?.groups?.[group] ?? [];
  return from === undefined || to === undefined ? undefined : { from: offset + from, to: offset + to };
}

class Splitter {
  private at = 0;
  private count = 0;
  private readonly words = new Cache<Statement, Set<string>>();
  /** Python and MATLAB do not join a line that starts with a sign to the one above. */
  private linesStandAlone = false;

  constructor(private readonly code: string) {}

  private match(pattern: RegExp, at = this.at): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.code);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = this.match(pattern);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private after(pattern: RegExp, at: number): number {
    return this.match(pattern, at) ? pattern.lastIndex : at;
  }

  private textOf(span?: Span): string {
    return span ? this.code.slice(span.from, span.to) : '';
  }

  private defines(at: number): boolean {
    return this.match(ASSIGNMENT, this.after(SPACE, at))?.groups?.name !== undefined;
  }

  private formalsOf(head: RegExpExecArray | null): Formal[] | undefined {
    const span = spanOf(head, 'formals');
    if (!span) return undefined;
    const isPattern = head?.[0].includes('[') && !head[0].includes('(');
    return [
      ...this.code.slice(span.from, span.to).matchAll(/([^\s,:=?][^,:=?]*?)\s*(?:[:?][^,=]*)?(?:=([^,]*))?(?:,|$)/dg),
    ].map(({ indices }) => {
      const [, name, fallback] = (indices ?? []).map((x) => x && { from: span.from + x[0], to: span.from + x[1] });
      // Mathematica marks an argument as x_.
      return { name: isPattern && this.code[name.to - 1] === '_' ? { ...name, to: name.to - 1 } : name, fallback };
    });
  }

  /** Whether the statement that began at `from` ends at the line end `at`. A bare formula ends only before another kind. */
  private endsWithLine(from: number, at: number, isBare: boolean): boolean {
    const next = this.after(SPACE, at);
    const sofar = this.code.slice(Math.max(from, at - 200), at).trimEnd();
    if (GOES_ON.test(sofar)) return false;
    if (this.linesStandAlone && /[-+]/.test(this.code[next] ?? ''))
      throw fault('In Python and MATLAB this line is no part of the one above. Put the formula on one line.', {
        from: next,
      });
    if (this.defines(next) || [END, RETURN, WHERE].some((pattern) => this.match(pattern, next))) return true;
    return !isBare && !this.match(GOES_BACK, next);
  }

  /** The formula from here to the end of its statement. */
  private formula(isBare: boolean, isMaxima = false): Span {
    const { code } = this;
    this.take(SPACE);
    const from = this.at;
    for (let depth = 0; this.at < code.length; this.at++) {
      const { at } = this;
      const character = code[at];
      if (character === '\\' && /[;,{}]/.test(code.charAt(at + 1))) this.at++;
      else if ('([{'.includes(character)) depth++;
      else if (')]}'.includes(character) && --depth < 0 && character === '}') break;
      else if (depth > 0) continue;
      else if (character === ';' || (isMaxima && (character === '$' || this.match(COLON)))) break;
      else if (character === ',' && this.defines(this.after(WHERE, this.after(SPACE, at + 1)))) break;
      else if (character === '\n' || character === '\r') {
        if (this.endsWithLine(from, at, isBare)) break;
        this.at = this.after(SPACE, at) - 1;
      } else if (
        /\s/.test(code[at - 1]) &&
        [WHERE, AND].some((word) => this.match(word) && this.defines(word.lastIndex))
      )
        break;
    }
    return {
      from,
      to:
        from +
        code
          .slice(from, this.at)
          .replace(/(?<![\s,$])[\s,$]+$/, '')
          .replace(/(?<=[)}])\.$/, '').length,
    };
  }

  private functionBlock(from: number, depth: number): Statement | undefined {
    for (const [ending, pattern] of Object.entries(FUNCTION_HEADS)) {
      const head = this.take(pattern);
      if (!head) continue;
      this.linesStandAlone ||= ending !== 'brace';
      const body = this.statements(ending as Ending, depth + 1);
      const output = spanOf(head, 'output');
      if (output && body.some(({ name }) => this.textOf(name) === this.textOf(output)))
        body.push({ ...output, body: output, isReturn: true });
      if (!body.at(-1)?.isReturn) throw fault('This function returns nothing.', { from });
      return { from, to: this.at, name: spanOf(head, 'name'), formals: this.formalsOf(head), body };
    }
    return undefined;
  }

  private statement(depth: number): Statement {
    const from = this.at;
    if (++this.count > LIMITS.statements)
      throw new InversionError('limit', `The formula has more than ${LIMITS.statements} statements.`, from + 1);
    if (this.match(CONTROL_FLOW))
      throw fault(
        'A formula has no loops or conditions. Write a loop as sum(expr, k, a, b) or product(expr, k, a, b).',
        { from },
      );
    if (this.match(UPDATE)) throw fault('A name is not changed in place. Write F = F + … for F += …', { from });
    const block = this.functionBlock(from, depth);
    if (block) return block;
    const isReturn = this.take(RETURN) !== null;
    const isLambda = LAMBDAS.some((pattern) => this.match(pattern));
    const assignment = isReturn || isLambda || this.take(LABEL) ? null : this.take(ASSIGNMENT);
    this.take(SPACE);
    const lambda = LAMBDAS.reduce<RegExpExecArray | null>((found, pattern) => found ?? this.take(pattern), null);
    const [name, formals] = [spanOf(assignment, 'name'), this.formalsOf(lambda) ?? this.formalsOf(assignment)];
    this.take(SPACE);
    const body =
      lambda && this.take(BRACED_BODY)
        ? this.statements('brace', depth + 1)
        : this.formula(!name && !isReturn, assignment?.groups?.sign.startsWith(':'));
    return { from, to: this.at, name, formals, body, isReturn };
  }

  /** The definitions after "where" go before the statement that they follow, and each after those that it uses. */
  private whereClause(head: Statement, depth: number): Statement[] {
    const open: Statement[] = [];
    const isNew = (span: Span): boolean => open.every(({ name }) => this.textOf(name) !== this.textOf(span));
    for (let goesOn = true; goesOn && open.length < LIMITS.nesting;) {
      open.push(this.statement(depth));
      const isApart = /[;\r\n]/.test(this.take(BETWEEN)?.[0] ?? '') && !this.match(AND);
      this.take(AND);
      const name = spanOf(this.match(ASSIGNMENT), 'name');
      // On a line of its own, a definition that nothing here uses starts a new statement.
      goesOn =
        name !== undefined && (!isApart || (isNew(name) && [head, ...open].some((user) => this.uses(user, { name }))));
    }
    return this.inOrderOfUse(open);
  }

  private uses(user: Statement, { name }: Pick<Statement, 'name'>): boolean {
    const words = this.words.of(user, () => {
      const text = this.code.slice(user.name?.to ?? user.from, user.to);
      const found = new Set([WORDS, GREEK_APART].flatMap((pattern) => text.match(pattern) ?? []));
      const own = [...(user.formals ?? []), ...(isBlock(user.body) ? user.body : [])];
      for (const { name } of own) if (name) found.delete(this.textOf(name));
      return found;
    });
    return name !== undefined && words.has(this.textOf(name));
  }

  private inOrderOfUse(statements: readonly Statement[]): Statement[] {
    const [open, ordered] = [[...statements], [] as Statement[]];
    const place = (statement: Statement): void => {
      open.splice(open.indexOf(statement), 1);
      for (let used; (used = open.find((other) => this.uses(statement, other)));) place(used);
      ordered.push(statement);
    };
    while (open.length > 0) place(open[0]);
    return ordered;
  }

  /** A file may have its helpers after its main function, which is the one that no other uses. */
  withMainLast(statements: Statement[]): Statement[] {
    const functions = statements.slice(statements.map(({ body }) => isBlock(body)).lastIndexOf(false) + 1);
    if (functions.length < 2 || functions.length > LIMITS.functionNesting) return statements;
    const unused = functions.filter((x) => !functions.some((user) => user !== x && this.uses(user, x)));
    // MATLAB's main function is the first of its file, but two files may have been pasted.
    if (unused.length > 1 && this.match(FUNCTION_HEADS.end, unused[0].from))
      throw fault('It is unclear which function is the formula. Call it in a last line, as in F(s).', unused[1]);
    if (unused.length !== 1) return statements;
    const helpers = this.inOrderOfUse(functions.filter((x) => x !== unused[0]));
    return [...statements.slice(0, -functions.length), ...helpers, unused[0]];
  }

  statements(ending: Ending, depth: number): Statement[] {
    const found: Statement[] = [];
    if (depth > LIMITS.functionNesting)
      throw new InversionError('limit', `Functions are nested more than ${LIMITS.functionNesting} deep.`, this.at + 1);
    for (this.take(BETWEEN); this.at < this.code.length; this.take(BETWEEN)) {
      if (ending === 'end' && (this.take(END) || this.match(FUNCTION_HEADS.end))) return found;
      if (ending === 'brace' && this.take(/\}/y)) return found;
      if (found.at(-1)?.isReturn || (ending === 'text' && isBlock(found.at(-1)?.body) && this.match(RETURN)))
        throw fault('Nothing may follow the return.', { from: this.at });
      if (this.code[this.at] === '}') throw fault('This "}" has no matching opening bracket.', { from: this.at });
      if (this.match(/z ?= ?(?:\w+\.)*(?:tf|zpk)\(['"]z/y))
        throw fault('This is a z-transform, for discrete time.', { from: this.at });
      if (this.match(PREAMBLE)) this.take(this.match(WITH_COMMAS) ? /[^;\r\n]*/y : /[^,;\r\n]*/y);
      else if (found.length > 0 && this.take(WHERE))
        found.splice(-1, 0, ...this.whereClause(found[found.length - 1], depth));
      else {
        this.take(AND);
        found.push(this.statement(depth));
      }
      if (ending === 'return' && found.at(-1)?.isReturn) return found;
    }
    if (ending === 'brace') throw fault('A closing "}" is missing.', { from: this.code.trimEnd().length });
    return found;
  }
}

export function statementsOf(code: string): Statement[] {
  const splitter = new Splitter(code);
  return splitter.withMainLast(splitter.statements('text', 0));
}
