/**
 * Solves a separable system in the product of its axes' modes (Lynch, Rice and Thomas 1964). The data are moved to
 * that basis once, and the result back once for each time, so a value of s costs one division for each node.
 */
import { eigenvaluesOf } from '../../operators/linear/schur';
import {
  addScaled,
  type Complex,
  type ComplexVector,
  entryOf,
  fromReal,
  ONE,
  plus,
  times,
  zeros,
} from '../../operators/linear/vector';
import type { Forcing } from '../forcing';
import type { BoxGrid } from '../space/box';
import { INTERIOR } from '../space/grid';
import { alongEachComplex, sizeOf, strideOf } from '../space/tensor';
import type { Response } from '../time/inversion';
import { characteristic, type Mode, type Symbols } from '../time/poles';
import { combination } from '../vectors';
import { type AxisModes, axisModes } from './axis-modes';
import type { Separation } from './separation';
import type { GridSolver } from './solver';

/** Tuned: the work of one value of s, in the units of work.ts: for each mode, and at least. */
const [MODE_COST, LEAST_COST] = [1 / 15, 50];
/** Tuned: what a mode costs besides, in those, for each entry in a row of a triangular axis and for each shape. */
const [ENTRY_COST, SHAPE_COST] = [1 / 16, 1 / 8];
/** Tuned: see `GridSolver`. A value of s is cheap here, but oscillations may need very many. */
const WIDEST_CLEARANCE = 4;

/** A shape of the forcing in modes. Either part is left out if it is zero. */
interface Load {
  readonly interior?: ComplexVector;
  readonly boundary?: ComplexVector;
}

const countOf = ({ operator }: AxisModes): number => operator.n;
const allSums = (lists: readonly Complex[][]): Complex[] =>
  lists.reduce((sums, list) => sums.flatMap((sum) => list.map((value) => plus(sum, value))), [{ re: 0, im: 0 }]);

/** The eigenvalues that lie farthest out: each axis's own, added to the extremes of the others. */
function outerEigenvalues(spectra: readonly Complex[][]): Complex[] {
  const extremes = spectra.map((values) => {
    const [byRe, byIm] = [values.toSorted((a, b) => a.re - b.re), values.toSorted((a, b) => a.im - b.im)];
    return [byRe[0], byRe[values.length - 1], byIm[values.length - 1]];
  });
  if (spectra.length < 2) return allSums(spectra);
  return spectra.flatMap((values, axis) =>
    [0, 1, 2].flatMap((end) => allSums(extremes.map((outer, other) => (other === axis ? values : [outer[end]])))),
  );
}

/** Takes away from the modes that come before `index` along a triangular axis what this one contributes to them. */
function eliminate(x: ComplexVector, index: number, b: Complex, { operator }: AxisModes, stride: number): void {
  const { n, re, im } = operator;
  const place = Math.floor(index / stride) % n;
  const [knownRe, knownIm] = [b.re * x.re[index] - b.im * x.im[index], b.re * x.im[index] + b.im * x.re[index]];
  for (let at = place, target = index - place * stride; target < index; at += n, target += stride) {
    x.re[target] -= re[at] * knownRe - im[at] * knownIm;
    x.im[target] -= re[at] * knownIm + im[at] * knownRe;
  }
}

/** Solves (a + b·L)·x = x in place, from the last mode to the first. */
function divideInPlace(
  x: ComplexVector,
  a: Complex,
  b: Complex,
  spectrum: ComplexVector,
  axes: readonly AxisModes[],
): void {
  const triangular = [...axes.keys()].filter((axis) => !axes[axis].isDiagonal);
  const strides = triangular.map((axis) => strideOf(axes.map(countOf), axis));
  for (let i = spectrum.re.length - 1; i >= 0; i--) {
    const re = a.re + b.re * spectrum.re[i] - b.im * spectrum.im[i];
    const im = a.im + b.re * spectrum.im[i] + b.im * spectrum.re[i];
    const scale = 1 / (re * re + im * im);
    const quotient = (x.re[i] * re + x.im[i] * im) * scale;
    x.im[i] = (x.im[i] * re - x.re[i] * im) * scale;
    x.re[i] = quotient;
    for (let k = 0; k < triangular.length; k++) eliminate(x, i, b, axes[triangular[k]], strides[k]);
  }
}

/** Turns the boundary data held at the boundary nodes into the values that satisfy the conditions, in place. */
function imposeConditions(values: Float64Array, { lengths, parts }: BoxGrid, axes: readonly AxisModes[]): void {
  // A side's condition uses values on the sides of later axes, so those come first.
  for (let axis = axes.length - 1; axis >= 0; axis--) {
    const [first, second = first] = axes[axis].conditions;
    if (!first) continue;
    const stride = strideOf(lengths, axis);
    const part = 2 * axis + Math.sign(first.node);
    for (let node = parts.indexOf(part); node >= 0; node = parts.indexOf(part, node + 1)) {
      const start = node - first.node * stride;
      const [p, q] = [first, second].map((end) =>
        end.row.reduce(
          (rest, weight, j) =>
            j === first.node || j === second.node ? rest : rest - weight * values[start + j * stride],
          values[start + end.node * stride],
        ),
      );
      const [a, b, c, d] = [
        first.row[first.node],
        first.row[second.node],
        second.row[first.node],
        second.row[second.node],
      ];
      values[node] = first === second ? p / a : (p * d - b * q) / (a * d - b * c);
      if (first !== second) values[start + second.node * stride] = (a * q - p * c) / (a * d - b * c);
    }
  }
}

function loadOf(shape: Float64Array, grid: BoxGrid, axes: readonly AxisModes[], divisors: Float64Array): Load {
  const values = fromReal(shape.map((entry, node) => entry / divisors[node]));
  const inModes = (side: number): ComplexVector =>
    alongEachComplex(
      axes.map((modes, axis) => (axis === side ? modes.fromBoundary : modes.fromInterior)),
      values,
      grid.lengths,
    );
  const touches = (inside: boolean): boolean =>
    shape.some((entry, node) => entry !== 0 && (grid.parts[node] === INTERIOR) === inside);
  return {
    interior: touches(true) ? inModes(-1) : undefined,
    boundary: touches(false)
      ? axes.map((_, side) => inModes(side)).reduce((sum, more) => addScaled(sum, ONE, more))
      : undefined,
  };
}

export function modalSolver(grid: BoxGrid, { mass, stiffness, axes: operators, divisors }: Separation): GridSolver {
  const axes = operators.map((operator, axis) => axisModes(grid.axes[axis], operator));
  const counts = axes.map(countOf);
  const size = sizeOf(counts);
  const spectra = axes.map(({ operator }) => eigenvaluesOf(operator));
  const eigenvalues = allSums(spectra);
  const spectrum = {
    re: Float64Array.from(eigenvalues, ({ re }) => re),
    im: Float64Array.from(eigenvalues, ({ im }) => im),
  };
  const real = (weights: readonly number[]): Mode => weights.map((re) => ({ re, im: 0 }));
  const [massMode, stiffnessMode] = [real(mass), real(stiffness)];
  const rowLength = axes.reduce((sum, modes) => sum + (modes.isDiagonal ? 0 : countOf(modes)), 0);

  // The coordinates are the modes, and then the amplitudes of the forcing, from which the boundary values follow.
  const response = ({ shapes, amplitudes }: Forcing, symbols: Symbols): Response => {
    const loads = shapes.map((shape) => loadOf(shape, grid, axes, divisors));
    const onBoundary = shapes.map((shape) => shape.map((entry, node) => (grid.parts[node] === INTERIOR ? 0 : entry)));
    const solveAt = (omega: number): ComplexVector => {
      const [here, forced, x] = [symbols.at(omega), amplitudes(omega), zeros(size + shapes.length)];
      const b = characteristic(stiffnessMode, here);
      loads.forEach(({ interior, boundary }, r) => {
        const amplitude = entryOf(forced, r);
        if (interior) addScaled(x, amplitude, interior);
        if (boundary) addScaled(x, times(amplitude, b), boundary);
      });
      divideInPlace(x, characteristic(massMode, here), b, spectrum, axes);
      x.re.set(forced.re, size);
      x.im.set(forced.im, size);
      return x;
    };
    const toValues = ({ re, im }: ComplexVector): ComplexVector => {
      const values = alongEachComplex(
        axes.map((modes) => modes.toValues),
        { re: re.slice(0, size), im: im.slice(0, size) },
        counts,
      );
      const completed = (inside: Float64Array, coordinates: Float64Array): Float64Array => {
        const all = combination([1, ...coordinates.subarray(size)], [inside, ...onBoundary]);
        imposeConditions(all, grid, axes);
        return all;
      };
      return { re: completed(values.re, re), im: completed(values.im, im) };
    };
    const cost = Math.max(LEAST_COST, MODE_COST * size * (1 + ENTRY_COST * rowLength + SHAPE_COST * shapes.length));
    return { solve: (omegas) => ({ values: omegas.map(solveAt), error: 0 }), toValues, cost };
  };

  const modeOf = ({ re, im }: Complex): Mode =>
    mass.map((weight, g) => ({ re: weight + stiffness[g] * re, im: stiffness[g] * im }));
  return { modes: outerEigenvalues(spectra).map(modeOf), widestClearance: WIDEST_CLEARANCE, response };
}
