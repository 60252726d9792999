/**
 * How many bits below a formula's value the smallest part of the formula lies. In 1 + 2^−100 it is 100: at a lower
 * precision the sum "swallows" its second term, and leaves no trace of it. So does exp with a small argument, and erfc
 * with a large negative one. Where one such step stands inside another, the bits add up.
 */
import type { Evaluator } from './evaluator';
import type { Instruction } from './program';

interface Extent {
  /** log₂ of the size that a value would have without cancellation. */
  readonly scale: number;
  /** The bits by which its smallest part lies below that. */
  readonly depth: number;
}

const SHALLOW: Extent = { scale: 0, depth: 0 };

/** An operand's depth after it has lost `bits` more. An exact zero loses nothing. */
const deepened = ({ depth }: Extent, bits: number): number => depth + (bits > 0 && bits < Infinity ? bits : 0);

function extentOf<T>(evaluator: Evaluator<T>, instruction: Instruction, register: number, before: Extent[]): Extent {
  const A = evaluator.arithmetic;
  const { operation, a, b, entry, args } = instruction;
  const size = A.log2Abs(evaluator.register(register));
  const [x = SHALLOW, y = SHALLOW] = operation === 'input' ? [] : [before[a], before[b]];
  const depth = Math.max(x.depth, y.depth);
  switch (operation) {
    case 'add':
    case 'sub': {
      const scale = Math.max(x.scale, y.scale);
      return { scale, depth: Math.max(deepened(x, scale - x.scale), deepened(y, scale - y.scale)) };
    }
    case 'neg':
      return x;
    case 'mul':
      return { scale: x.scale + y.scale, depth };
    case 'square':
      return { scale: 2 * x.scale, depth };
    case 'div':
      return { scale: x.scale - A.log2Abs(evaluator.register(b)), depth };
    case 'exp':
      return { scale: size, depth: deepened(x, -x.scale) };
    case 'log':
      return { scale: Math.max(size, 0), depth };
    case 'call': {
      const operands = args.map((k) => A.toComplex(evaluator.register(k)));
      return { scale: size, depth: deepened(x, size - (entry?.slope(operands, size) ?? size) - x.scale) };
    }
    default:
      return { scale: size, depth };
  }
}

/** For the first output of the evaluator's last evaluation. */
export function swallowedBits<T>(evaluator: Evaluator<T>): number {
  const { instructions, outputs } = evaluator.program;
  const extents: Extent[] = [];
  instructions.forEach((instruction, k) => extents.push(extentOf(evaluator, instruction, k, extents)));
  return extents[outputs[0]].depth;
}
