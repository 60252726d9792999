/** The inner Chebyshev points of [0, length], and the matrix of d²/dx² there for a function that is 0 at both ends. */
export function chebyshevLaplacian(order, length) {
  const x = Array.from({ length: order + 1 }, (_, j) => length * Math.sin((Math.PI * j) / (2 * order)) ** 2);
  const weight = (j) => (j === 0 || j === order ? 0.5 : 1) * (-1) ** j;
  // Each diagonal entry is minus the rest of its row, since a constant has no derivative.
  const balanced = (row, i) => row.with(i, -row.reduce((sum, entry) => sum + entry));
  const first = x.map((_, i) =>
    balanced(
      x.map((_, j) => (i === j ? 0 : weight(j) / weight(i) / (x[i] - x[j]))),
      i,
    ),
  );
  const second = first.map((row, i) =>
    balanced(
      row.map((entry, j) => (i === j ? 0 : 2 * entry * (row[i] - 1 / (x[i] - x[j])))),
      i,
    ),
  );
  return { x: x.slice(1, -1), matrix: second.slice(1, -1).map((row) => row.slice(1, -1)) };
}
