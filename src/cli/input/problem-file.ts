/** A problem file: what `solve` takes as JSON, with its options beside it. Comments and trailing commas are allowed. */
import { parse, printParseErrorCode, visit, type ParseError } from 'jsonc-parser';
import type { Problem, SolveOptions } from '../../equations/index';
import { InversionError } from '../../errors';
import { faultAt } from './text-file';

export interface ProblemFile {
  readonly problem: Problem;
  readonly options: Partial<SolveOptions>;
}

const OPTION_KEYS = ['times', 'tolerance', 'parameters', 'resolution', 'stencil', 'shape'];

/** No problem nests deeper than domain.x[0]; the JSON parser recurses. */
const DEEPEST = 20;

function checkStructure(text: string): void {
  const open: Set<string>[] = [];
  const enter = (_offset: number, _length: number, line: number): void => {
    if (open.push(new Set()) > DEEPEST) throw faultAt(line + 1, 'the brackets are nested too deeply.');
  };
  const leave = (): void => void open.pop();
  visit(text, {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onObjectProperty(key: string, _offset: number, _length: number, line: number): void {
      if (open[open.length - 1].has(key)) throw faultAt(line + 1, `"${key}" is given twice.`);
      open[open.length - 1].add(key);
    },
  });
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function readProblem(text: string): ProblemFile {
  checkStructure(text);
  const faults: ParseError[] = [];
  const content: unknown = parse(text, faults, { allowTrailingComma: true });
  if (faults.length > 0) {
    const cause = printParseErrorCode(faults[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw faultAt(
      text.slice(0, faults[0].offset).split('\n').length,
      `this is not JSON: ${cause}. Names and formulas go in double quotes.`,
    );
  }
  if (!isObject(content)) throw new InversionError('argument', 'A problem is a JSON object with an "equation".');
  const entries = Object.entries({ ...content, ...(isObject(content.problem) ? content.problem : {}) });
  const options = Object.fromEntries(entries.filter(([key]) => OPTION_KEYS.includes(key)));
  const described = Object.entries(isObject(content.problem) ? content.problem : content);
  // `solve` checks both.
  return {
    problem: Object.fromEntries(described.filter(([key]) => !OPTION_KEYS.includes(key))) as unknown as Problem,
    options,
  };
}
