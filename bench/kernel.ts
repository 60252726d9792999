/**
 * The cost of one real mul, exp and log in our arithmetic, in decimal.js, and in MPFR compiled to WebAssembly,
 * which is the practical limit in JavaScript. MPFR is called through its bare binding and allocates nothing.
 */
import { Decimal } from 'decimal.js';
import { type GMPFunctions, init } from 'gmp-wasm';
import { arithmeticFor } from '../src/numbers/choose';
import { BITS_PER_DIGIT } from '../src/numbers/log-scale';

const OPERATIONS = ['mul', 'exp', 'log'] as const;
type Operation = (typeof OPERATIONS)[number];

/** Microseconds for one operation. */
export interface KernelRow {
  readonly operation: Operation;
  readonly digits: number;
  readonly ours: number;
  readonly decimal: number;
  readonly mpfr: number;
}

/** Each operation, applied to the k-th operand. */
type Contender = Record<Operation, (k: number) => unknown>;

/** The operands are the square roots of these; there are several so that no single table entry serves every call. */
const RADICANDS = Array.from({ length: 32 }, (_, k) => 2.5 + 7 * k);
const next = (k: number): number => (k + 1) % RADICANDS.length;

function ours(digits: number): Contender {
  const A = arithmeticFor('auto', digits * BITS_PER_DIGIT);
  const x = RADICANDS.map((n) => A.sqrt(A.of(n)));
  return { mul: (k) => A.mul(x[k], x[next(k)]), exp: (k) => A.exp(x[k]), log: (k) => A.log(x[k]) };
}

function decimalJs(digits: number): Contender {
  const D = Decimal.clone({ precision: digits });
  const x = RADICANDS.map((n) => D.sqrt(n));
  return { mul: (k) => x[k].times(x[next(k)]), exp: (k) => x[k].exp(), log: (k) => x[k].ln() };
}

function mpfr(gmp: GMPFunctions, digits: number): Contender {
  const NEAREST = 0;
  const root = (n: number): number => {
    const pointer = gmp.mpfr_t();
    gmp.mpfr_init2(pointer, Math.ceil(digits * BITS_PER_DIGIT));
    gmp.mpfr_set_d(pointer, n, NEAREST);
    gmp.mpfr_sqrt(pointer, pointer, NEAREST);
    return pointer;
  };
  const x = RADICANDS.map(root);
  const result = root(0);
  return {
    mul: (k) => gmp.mpfr_mul(result, x[k], x[next(k)], NEAREST),
    exp: (k) => gmp.mpfr_exp(result, x[k], NEAREST),
    log: (k) => gmp.mpfr_log(result, x[k], NEAREST),
  };
}

const BATCH_MS = 2;
const TOTAL_MS = 150;

/** The time per call in the quickest batch, which is the one least disturbed by warm-up and other processes. */
function microseconds(run: (k: number) => unknown): number {
  const results: unknown[] = [];
  const deadline = performance.now() + TOTAL_MS;
  let best = Infinity;
  for (let calls = 1, k = 0; performance.now() < deadline;) {
    const start = performance.now();
    for (let call = 0; call < calls; call++, k = next(k)) results[k] = run(k);
    const elapsed = performance.now() - start;
    if (elapsed < BATCH_MS) calls *= 2;
    else best = Math.min(best, (1000 * elapsed) / calls);
  }
  return best;
}

/** One row for each operation and precision. decimal.js has no logarithm from about 1000 digits on. */
export async function kernelRows(precisions: readonly number[] = [30, 100, 300, 900]): Promise<KernelRow[]> {
  const { binding } = await init();
  return OPERATIONS.flatMap((operation) =>
    precisions.map((digits) => ({
      operation,
      digits,
      ours: microseconds(ours(digits)[operation]),
      decimal: microseconds(decimalJs(digits)[operation]),
      mpfr: microseconds(mpfr(binding, digits)[operation]),
    })),
  );
}
