/** Whether a formula that has no expansion at infinity is real where its variables are. */
import { conjugation } from '../../formula/conjugate';
import { isRealConstant, signOf } from '../../formula/constants';
import type { Expression } from '../../formula/expression';
import { areIdentical } from '../../formula/identity';
import { opaqueCalls } from '../../formula/opaque';

/**
 * Whether F equals its conjugate as a formula, on the branches that `radicands` have at a real point. An opaque function
 * is taken to be real if the equation that defines it is, so values must bear the answer out.
 */
export function isFormallyReal(F: Expression, radicands: readonly Expression[], angles: readonly number[]): boolean {
  const conjugate = conjugation((x) => x.variables === 0 && signOf(x) < 0 && isRealConstant(x), true);
  const own = new Map(radicands.map(({ id }, k) => [id, angles[k]]));
  const mirrored = new Map([...own, ...radicands.map((x, k) => [conjugate(x)?.id, -angles[k]] as const)]);
  const isPositive = angles.every((angle) => angle === 0);
  const equations = opaqueCalls(F).flatMap(({ entry, args }) => entry.opaque?.singularWith?.(args).slice(0, 1) ?? []);
  return [F, ...equations].every((expression) => {
    const other = conjugate(expression);
    if (!other || (isPositive && other.id === expression.id)) return other !== undefined;
    return areIdentical(
      { expression, angleOf: ({ id }) => own.get(id) ?? NaN },
      { expression: other, angleOf: ({ id }) => mirrored.get(id) ?? NaN },
    );
  });
}
