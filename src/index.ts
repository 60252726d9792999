export { type Analysis, type SingularPoint, analyze } from './analyze';
export { type ErrorCode, InversionError } from './errors';
export type { Operand, TraceCallback, Traced } from './formula/trace';
export type { Formula } from './formula/tree';
export type { FormulaOptions, TransformInput } from './input';
export { type Inverse, METHODS, type Method, type Options, inverse, invert } from './invert';
export type { Numeric, ParameterValue, PrecisionOptions } from './options';
export type { Result } from './result';
