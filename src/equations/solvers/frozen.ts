/**
 * Modes that bound the poles of a system whose eigenvalues are not known: waves e^(k·x) under the coefficients of one
 * point, as in von Neumann's analysis. A Robin condition ∂u/∂n = κ·u with κ > 0 adds a wave that grows towards it.
 */
import { type Complex, times } from '../../operators/linear/vector';
import { product } from '../product';
import { INTERIOR } from '../space/grid';
import { isIdentity, type System } from '../system';
import type { Mode } from '../time/poles';

/** Tuned: wavenumbers are tried at the grid's highest, and at these shares of it. */
const WAVENUMBER_SHARES = [1, 1 / 4, 1 / 16, 1 / 64, 1 / 256];

/** The nodes of the equation at which some weight is least or greatest. */
function extremeNodes({ grid, terms }: System): number[] {
  const nodes = [...grid.parts.keys()].filter((node) => grid.parts[node] === INTERIOR);
  return [
    ...new Set(
      terms.flatMap(({ weights }) =>
        [1, -1].map((sign) =>
          nodes.reduce((best, node) => (sign * weights[node] > sign * weights[best] ? node : best)),
        ),
      ),
    ),
  ];
}

/** The largest κ for which some boundary condition reads ∂u/∂n = κ·u. */
function largestRobinRate({ grid, operators, terms }: System): number {
  const plain = terms.filter(({ operator }) => isIdentity(operators[operator]));
  return grid.parts.reduce((largest, part, node) => {
    if (part === INTERIOR) return largest;
    const weightOf = (order: number): number =>
      plain.reduce(
        (sum, { derivative, weights }) =>
          derivative.length === order
            ? sum + weights[node] * (order === 0 ? 1 : grid.normal(node)[derivative[0]])
            : sum,
        0,
      );
    return weightOf(1) === 0 ? largest : Math.max(largest, -weightOf(0) / weightOf(1));
  }, 0);
}

export function frozenModes(system: System): Mode[] {
  const { grid, operators, terms } = system;
  const directions = product(grid.wavenumbers.map(() => [0, 1, -1])).filter((signs) => signs.find(Boolean) !== -1);
  const robin = largestRobinRate(system);
  const waves = directions.flatMap((signs): Complex[][] => [
    ...WAVENUMBER_SHARES.map((share) =>
      signs.map((sign, axis) => ({ re: 0, im: sign * share * grid.wavenumbers[axis] })),
    ),
    ...[robin, -robin].map((rate) => signs.map((sign) => ({ re: sign * rate, im: 0 }))),
  ]);
  const modes = extremeNodes(system).flatMap((node) =>
    waves.map((wave) => {
      const mode = operators.map(() => ({ re: 0, im: 0 }));
      for (const { operator, derivative, weights } of terms) {
        const { re, im } = derivative.reduce((factor, axis) => times(factor, wave[axis]), { re: weights[node], im: 0 });
        mode[operator].re += re;
        mode[operator].im += im;
      }
      return mode;
    }),
  );
  return [...new Map(modes.map((mode) => [JSON.stringify(mode), mode])).values()];
}
