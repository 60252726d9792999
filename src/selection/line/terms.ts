/** F on a Bromwich line. Its branches come from enclosures, and not from the list of singularities. */
import type { LineProblem } from '../../analysis/enclosure/line-region';
import { Evaluator } from '../../formula/evaluator';
import { type Line, lineNodes, lineWeights } from '../../methods/tapered-line';
import type { Transform } from '../../methods/transform';
import type { Arithmetic } from '../../numbers/arithmetic';
import { convert } from '../../numbers/elementary';
import type { Bounded } from '../../numbers/log-scale';
import { follower } from './follow';

/** Each path starts at the real point `line`, and goes up or down from there in short steps. F is evaluated in B. */
export function transformOnLine<T>(
  A: Arithmetic<T>,
  { exterior, sides, t }: LineProblem,
  line: number,
  B: Arithmetic<unknown> = A,
): Transform<T> {
  const { encloser, expression } = exterior;
  const converted = ({ value, error }: Bounded<unknown>): Bounded<T> => ({ value: convert(B, A, value), error });
  const real = sides.length === 1;
  if (encloser.isPrincipal) {
    const evaluator = new Evaluator(encloser.program, B);
    return { arithmetic: A, real, path: () => (s) => converted(evaluator.evaluate([convert(A, B, s)])) };
  }
  const { step } = follower(B, [expression], new Map());
  // Just off the axis, where no removable branch point stands in the way.
  const start = encloser.anglesAt(encloser.enter({ re: line, im: 0.1 / t }));
  return {
    arithmetic: A,
    real,
    path() {
      const angles = [...start];
      return (s) => converted(step([convert(A, B, s)], angles));
    },
  };
}

/** A tapered sum's terms on each side, from the real axis outwards. A lone upper side has the lower as its mirror image. */
export function termsOnLine<T>(A: Arithmetic<T>, setting: LineProblem, line: Line, t: T): Bounded<T>[][] {
  const F = transformOnLine(A, setting, line.real);
  const [nodes, weights] = [lineNodes(A, line), lineWeights(A, line)(t)];
  return setting.sides.map((side) => {
    const at = F.path();
    return nodes.map((node, k) => {
      const { value, error } = at(side > 0 ? node : A.conj(node));
      return { value: A.mul(side > 0 ? weights[k] : A.conj(weights[k]), value), error: error + A.log2Abs(weights[k]) };
    });
  });
}
