import { describe, expect, test } from 'vitest';
import { logAdd } from '../../src/numbers/log-scale';
import { accepted, refine } from '../../src/refinement/driver';
import { effortFor } from '../../src/refinement/scheme';

const GOAL = 50;

/** A sum of terms of size 1 whose value is 2^size, with the errors that the two models give. */
function modelled({ size = 0, truncation = (e) => -e.accuracy, rounding = (e) => -e.precision - 20, ...traits } = {}) {
  const efforts = [];
  const run = (effort) => {
    efforts.push(effort);
    const error = logAdd(truncation(effort), rounding(effort));
    const seen = Math.max(size, error);
    return { error, rounding: rounding(effort), size: seen, mass: 0, tolerance: seen - GOAL };
  };
  return { efforts, scheme: { first: effortFor(GOAL + 9), run, ...traits } };
}

describe('the driver', () => {
  test('accepts a first run that meets the tolerance', () => {
    const { scheme, efforts } = modelled();
    expect(refine(scheme).verdict).toBe('accepted');
    expect(efforts).toHaveLength(1);
  });

  test('adds working bits, and no nodes, where rounding is to blame', () => {
    const { scheme, efforts } = modelled({ rounding: (e) => 30 - e.precision });
    expect(accepted(scheme).error).toBeLessThanOrEqual(-GOAL);
    expect(efforts.map(({ accuracy }) => accuracy)).toEqual([59, 59]);
  });

  test('adds nodes, and no working bits, where rounding has room', () => {
    const { scheme, efforts } = modelled({ size: -15, rounding: (e) => -e.precision - 40 });
    expect(accepted(scheme).error).toBeLessThanOrEqual(-15 - GOAL);
    expect(efforts.map(({ precision }) => precision)).toEqual([59, 59]);
  });

  test('finds a value that is lost in a number of runs that is logarithmic in its depth', () => {
    const { scheme, efforts } = modelled({ size: -5000 });
    expect(accepted(scheme).size).toBe(-5000);
    expect(efforts.length).toBeLessThan(2 * Math.log2(5000 / GOAL) + 3);
  });

  test('pushes a rule that is slower than its model', () => {
    const { scheme, efforts } = modelled({ truncation: (e) => -0.4 * e.accuracy });
    expect(refine(scheme).verdict).toBe('accepted');
    expect(efforts.length).toBeLessThanOrEqual(3);
  });

  test.each(['accuracy or nodes', 'nodes'])('stretches a rule that only nodes help, by %s', (improvesBy) => {
    const { scheme, efforts } = modelled({ truncation: (e) => -15 * e.stretch, improvesBy });
    expect(refine(scheme).verdict).toBe('accepted');
    expect(efforts.at(-1).stretch).toBe(4);
  });

  test.each([
    ['noise', 1, { rounding: () => -40, bits: 'fixed' }],
    ['noise', 2, { rounding: () => -40, bits: 'noisy' }],
    ['stalled', 3, { truncation: () => -20, mostStalls: 2 }],
    ['exhausted', 5, { truncation: () => -20, mostRuns: 5 }],
    ['objected', 1, { passesAudit: () => false }],
  ])('gives the verdict %s after %d runs', (verdict, runs, model) => {
    const { scheme, efforts } = modelled(model);
    expect(refine(scheme).verdict).toBe(verdict);
    expect(efforts).toHaveLength(runs);
  });

  test.each([
    ['is unchecked', { error: -99, tolerance: 0, status: 'unchecked' }],
    ['was only replanned', { error: -99, tolerance: 0, status: 'replanned' }],
    ['has no error', { error: NaN, tolerance: 0 }],
    ['has no tolerance', { error: -99, tolerance: NaN }],
    ['has overflowed', { error: Infinity, tolerance: Infinity }],
  ])('never accepts a run that %s', (_, attempt) => {
    expect(accepted({ first: effortFor(GOAL), run: () => attempt })).toBeUndefined();
  });
});
