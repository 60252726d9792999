/** The terms of a tapered sum on a Bromwich line. Branches come from enclosures, and not from the list of singularities. */
import type { Setting } from '../../analysis/enclosure/line-region';
import { type Line, lineNodes, lineWeights } from '../../methods/tapered-line';
import type { Arithmetic } from '../../numbers/arithmetic';
import type { Bounded } from '../../numbers/log-scale';
import { follower } from '../on-line/follow';

/** One list for each side, from the real axis outwards. Where there is only the upper, the lower is its mirror image. */
export function termsOnLine<T>(A: Arithmetic<T>, { exterior, sides }: Setting, line: Line, t: T): Bounded<T>[][] {
  const { encloser, expression } = exterior;
  const angles = encloser.anglesAt(encloser.enter({ re: line.real, im: 0 }));
  const { start, step } = follower(
    A,
    [expression],
    new Map(encloser.radicands.map((x, k) => [x.expression.id, angles[k]])),
  );
  const [nodes, weights] = [lineNodes(A, line), lineWeights(A, line)(t)];
  return sides.map((side) => {
    const branches = [...start];
    return nodes.map((node, k) => {
      const { value, error } = step([side > 0 ? node : A.conj(node)], branches);
      return { value: A.mul(side > 0 ? weights[k] : A.conj(weights[k]), value), error: error + A.log2Abs(weights[k]) };
    });
  });
}
