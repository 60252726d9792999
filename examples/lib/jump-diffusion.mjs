/**
 * The pricing equation of a jump diffusion in x = ln(S/K) as u′ = Au + b (Wu 2010, chapter 2):
 *   u_t = σ²·u_xx/2 + drift·u_x − (r + λ)u + λ∫u(x + y)·density(y) dy.
 * Central differences and the trapezoidal rule on x = from·h … to·h make A a Toeplitz matrix. Beyond the grid u is
 * held at the payoff, which makes b.
 */
export function jumpDiffusion({ rate, dividend, sigma, intensity, density, meanJump }, payoff, h, from, to) {
  const diffusion = sigma ** 2 / 2;
  const drift = rate - dividend - diffusion - intensity * meanJump;
  const size = to - from + 1;
  const local = [
    diffusion / h ** 2 - drift / (2 * h),
    (-2 * diffusion) / h ** 2 - rate - intensity,
    diffusion / h ** 2 + drift / (2 * h),
  ];
  const weight = (offset) => intensity * h * density(offset * h) + (local[offset + 1] ?? 0);
  const list = (entry) => Float64Array.from({ length: size }, (_, k) => entry(k));
  const [column, row] = [list((k) => weight(-k)), list(weight)];

  const [below, above] = [list((k) => payoff((from - 1 - k) * h)), list((k) => payoff((to + 1 + k) * h))];
  const source = list((i) => {
    let sum = 0;
    for (let k = i + 1; k < size; k++) sum += column[k] * below[k - i - 1];
    for (let k = size - i; k < size; k++) sum += row[k] * above[k - size + i];
    return sum;
  });
  return { matrix: { column, row }, initial: list((i) => payoff((from + i) * h)), source };
}
