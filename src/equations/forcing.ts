/** The transformed right-hand side on a grid, from the source, the boundary values and the initial values. */
import { toText } from '../formula/print';
import type { Formula } from '../formula/tree';
import { type ComplexVector, zeros } from '../operators/linear/vector';
import { landmarksOf } from './problem/crossings';
import type { Model } from './problem/model';
import { compile, hasSpace } from './problem/real';
import { separate } from './problem/separate';
import type { Grid } from './space/grid';
import { sampleAt, sampleData } from './space/sampling';
import { rowsByForm, type System } from './system';
import { type SampledTransform, sampledTransform } from './time/sampled';
import { operatorSignal, type Signal, type Transformer } from './time/transforms';
import { isZero } from './vectors';

/** Σ amplitudes[r]·shapes[r], with shapes that are real and independent of s. */
export type Forcing = SampledTransform;

function fromSignal(shape: Float64Array, signal: () => Signal): Forcing[] {
  if (isZero(shape)) return [];
  const { at, height } = signal();
  const amplitudes = (omega: number): ComplexVector => {
    const { re, im } = at(omega);
    return { re: Float64Array.of(re), im: Float64Array.of(im) };
  };
  return [{ shapes: [shape], amplitudes, height }];
}

/** Data that do not separate are sampled in time at every node, and compressed to a few shapes. */
function inseparable(
  formula: Formula,
  factor: Float64Array,
  axes: readonly string[],
  grid: Grid,
  transforms: Transformer,
  abscissa: number,
): Forcing {
  const f = compile(formula, [...axes, 't']);
  const rows = [...factor.keys()].filter((node) => factor[node] !== 0);
  const places = rows.map((node) => Float64Array.of(...grid.points[node], 0));
  const at = (t: number): Float64Array =>
    new Float64Array(rows.length).map((_, k) => {
      places[k][axes.length] = t;
      return f(places[k]);
    });
  const source = { name: toText(formula), at, landmarks: landmarksOf(formula, 't', [0, 2 * transforms.last]) };
  const transform = sampledTransform(source, { ...transforms, abscissa });
  const shapes = transform.shapes.map((shape) => {
    const spread = factor.slice();
    rows.forEach((node, k) => (spread[node] *= shape[k]));
    return spread;
  });
  return { ...transform, shapes };
}

function fromData(model: Model, grid: Grid, transforms: Transformer, abscissa: number): Forcing[] {
  return [...rowsByForm(model, grid)].flatMap(([form, rows]) =>
    separate(form.data).flatMap(({ space, time }) => {
      const shape = sampleData(space, model.region, grid, rows);
      if (!hasSpace(time)) return fromSignal(shape, () => transforms.signal(time, abscissa));
      return isZero(shape) ? [] : [inseparable(time, shape, model.region.axes, grid, transforms, abscissa)];
    }),
  );
}

/** A derivative of order q leaves s^(q−1)·u(0) and, above order 1, s^(q−2)·u_t(0), under its space operator. */
function fromInitialValues(
  model: Model,
  { grid, operators, terms }: System,
  transforms: Transformer,
  abscissa: number,
): Forcing[] {
  return operators.flatMap(({ order, kernels }, g) =>
    model.initial.slice(0, Math.ceil(order)).flatMap((initial, k) => {
      const shape = new Float64Array(grid.points.length);
      for (const { derivative, weights } of terms.filter(({ operator }) => operator === g)) {
        const values =
          derivative.length === 0
            ? sampleData(
                initial,
                model.region,
                grid,
                [...weights.keys()].filter((node) => weights[node] !== 0),
              )
            : grid.differentiate(derivative, sampleAt(initial, model.region, { points: grid.sites }, weights.keys()));
        weights.forEach((weight, node) => (shape[node] += weight * values[node]));
      }
      return fromSignal(shape, () => operatorSignal({ order: order - 1 - k, kernels }, transforms, abscissa));
    }),
  );
}

export function forcingOf(model: Model, system: System, transforms: Transformer, abscissa: number): Forcing {
  const parts = [
    ...fromData(model, system.grid, transforms, abscissa),
    ...fromInitialValues(model, system, transforms, abscissa),
  ];
  const shapes = parts.flatMap((part) => part.shapes);
  const amplitudes = (omega: number): ComplexVector => {
    const all = zeros(shapes.length);
    let offset = 0;
    for (const part of parts) {
      const { re, im } = part.amplitudes(omega);
      all.re.set(re, offset);
      all.im.set(im, offset);
      offset += re.length;
    }
    return all;
  };
  return { shapes, amplitudes, height: Math.max(0, ...parts.map(({ height }) => height)) };
}
