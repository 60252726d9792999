/** Runs in a worker thread: it is given the system once, and then one node at a time. */
import { Piscina } from 'piscina';
import type { Solved } from './linear/refine';
import type { Complex } from './linear/vector';
import { solveSystem, type ResolventSystem } from './system';

export function solveNode({ z, accuracy }: { z: Complex; accuracy: number }): Solved {
  return solveSystem(Piscina.workerData as ResolventSystem, z, accuracy);
}
