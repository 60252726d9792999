/** Row n of Pascal's triangle. */
export function binomials(n: number): bigint[] {
  const row = [1n];
  for (let k = 0; k < n; k++) row.push((row[k] * BigInt(n - k)) / BigInt(k + 1));
  return row;
}

/**
 * m! times the weights that extrapolate values at 1/1, 1/2, … 1/m to 0 by a polynomial: (−1)^(m−k)·C(m, k)·k^m
 * at index k. Salzer's summation; Abate and Whitt (1995), (36).
 */
export function salzerWeights(m: number): bigint[] {
  return binomials(m).map((binomial, k) => ((m - k) % 2 === 0 ? binomial : -binomial) * BigInt(k) ** BigInt(m));
}
