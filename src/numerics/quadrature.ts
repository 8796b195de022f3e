// Gauss, Lobatto and Radau rules on [0, 1]. The points are roots of Legendre polynomials, found by Newton's method.

export interface Rule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** P_n(x) and P_{n-1}(x) on [-1, 1], for n >= 1. */
function legendrePair(n: number, x: number): [number, number] {
  let [current, previous] = [x, 1];
  for (let l = 1; l < n; l++) [current, previous] = [((2 * l + 1) * x * current - l * previous) / (l + 1), current];
  return [current, previous];
}

function polish(start: number, newtonStep: (x: number) => number): number {
  let x = start;
  for (let iteration = 0; iteration < 50; iteration++) {
    const step = newtonStep(x);
    x -= step;
    if (Math.abs(step) < 1e-15) break;
  }
  return x;
}

/** Remembers each rule; `node(n, i)` gives a point and its weight on [-1, 1]. */
function family(node: (n: number, i: number) => [number, number]): (n: number) => Rule {
  const rules: Rule[] = [];
  const build = (n: number): Rule => {
    const nodes = Array.from({ length: n }, (_, i) => node(n, i));
    return {
      points: Float64Array.from(nodes, ([x]) => (1 + x) / 2),
      weights: Float64Array.from(nodes, ([, w]) => w / 2),
    };
  };
  return (n) => (rules[n] ??= build(n));
}

/** Exact to degree 2n - 1. */
export const gaussLegendre: (n: number) => Rule = family((n, i) => {
  const slope = (x: number): number => {
    const [p, q] = legendrePair(n, x);
    return (n * (q - x * p)) / ((1 - x) * (1 + x));
  };
  const x = polish(-Math.cos((Math.PI * (i + 0.75)) / (n + 0.5)), (s) => legendrePair(n, s)[0] / slope(s));
  return [x, 2 / ((1 - x) * (1 + x) * slope(x) ** 2)];
});

/** With both ends, for n >= 2; exact to degree 2n - 3. The points are the roots of x P_{n-1} - P_{n-2}. */
export const gaussLobatto: (n: number) => Rule = family((n, i) => {
  const x = polish(-Math.cos((Math.PI * i) / (n - 1)), (s) => {
    const [p, q] = legendrePair(n - 1, s);
    return (s * p - q) / (n * p);
  });
  return [x, 2 / (n * (n - 1) * legendrePair(n - 1, x)[0] ** 2)];
});

/** With the right end; exact to degree 2n - 2. The points are the roots of P_n - P_{n-1}. */
export const gaussRadau: (n: number) => Rule = family((n, i) => {
  const x = polish(Math.cos((2 * Math.PI * (n - 1 - i)) / (2 * n - 1)), (s) => {
    const [p, q] = legendrePair(n, s);
    return ((p - q) * (1 + s)) / (n * (p + q));
  });
  return [x, (1 + x) / (n * legendrePair(n, x)[1]) ** 2];
});
