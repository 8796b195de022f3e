// The derivatives of log gamma, which only Jacobians of `gamma` need. Written out because the packaged one, with its
// tables, would be a tenth of the page's worker.

/** B_2, B_4, … */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6];

/** The recurrence up to a large argument, and the asymptotic series there (DLMF 5.15.5, 5.11.2 and 5.15.8). */
export function polygamma(n: number, x: number): number {
  if (!(x > -1e4)) return NaN;
  let factorial = 1;
  for (let k = 2; k <= n; k++) factorial *= k;
  let [z, total] = [x, 0];
  for (; z < 15 + 2 * n; z++) total += factorial / z ** (n + 1);
  total += (n === 0 ? -Math.log(z) : factorial / n / z ** n) + factorial / (2 * z ** (n + 1));
  // (2k + n - 1)! / (2k)! / z^(2k + n)
  let term = (factorial * (n + 1)) / (2 * z ** (n + 2));
  BERNOULLI.forEach((bernoulli, i) => {
    total += bernoulli * term;
    term *= ((2 * i + n + 2) * (2 * i + n + 3)) / ((2 * i + 3) * (2 * i + 4) * z * z);
  });
  return n % 2 === 0 ? -total : total;
}
