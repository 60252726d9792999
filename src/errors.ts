/** Why a request was refused. */
export type ErrorCode =
  'syntax' | 'unknown-symbol' | 'not-a-transform' | 'argument' | 'limit' | 'accuracy' | 'singular';

/** A refusal. Its message names the cause and what to try. */
export class InversionError extends Error {
  override readonly name = 'InversionError';
  readonly code: ErrorCode;
  /** Where in the formula's text the fault lies, counted from 1. */
  readonly column?: number;

  constructor(code: ErrorCode, message: string, column?: number) {
    super(message);
    this.code = code;
    if (column !== undefined) this.column = column;
  }
}
