// Problems with known spectra in disguise: shifted, scaled, mirrored, in another variable and another arrangement.

const between = (random, low, high) => Number((low + (high - low) * random()).toPrecision(5));
const oneOf = (random, list) => list[Math.floor(random() * list.length)];

/** -u'' + V(s) u = E u. `count` eigenvalues lie below `threshold`. */
const FAMILIES = [
  () => ({ V: 's^2', ends: [-Infinity, Infinity], exact: (k) => 2 * k + 1 }),
  (random, l = between(random, -0.5, 6)) => ({
    V: `s^2 + ${l * (l + 1)}/s^2`,
    ends: [0, Infinity],
    exact: (k) => 4 * k + 2 * l + 3,
  }),
  (random, l = oneOf(random, [-0.5, 0, 1, between(random, -0.45, 9)])) => ({
    V: `${l * (l + 1)}/s^2 - 2/s`,
    ends: [0, Infinity],
    exact: (k) => -1 / (k + l + 1) ** 2,
    threshold: 0,
  }),
  (random, n = oneOf(random, [2, 3.001, between(random, 0.01, 30)])) => ({
    V: `-${n * (n + 1)}*sech(s)^2`,
    ends: [-Infinity, Infinity],
    exact: (k) => -((n - k) ** 2),
    threshold: 0,
    count: Math.ceil(n),
  }),
  (random, n = between(random, 0.6, 25)) => ({
    V: `${n * n}*(exp(-2*s) - 2*exp(-s))`,
    ends: [-Infinity, Infinity],
    exact: (k) => -((n - k - 0.5) ** 2),
    threshold: 0,
    count: Math.ceil(n - 0.5),
  }),
  (random, n = between(random, 3, 9), b = between(random, 0.1, 4)) => ({
    V: `${2 * b}*tanh(s) - ${n * (n + 1)}*sech(s)^2`,
    ends: [-Infinity, Infinity],
    exact: (k) => -((n - k) ** 2) - (b / (n - k)) ** 2,
    threshold: -2 * b,
    count: Math.ceil(n - Math.sqrt(b)),
  }),
  (random, n = between(random, 1.1, 12)) => ({
    V: `-${n * n}/(exp(s) - 1)`,
    ends: [0, Infinity],
    exact: (k) => -(((n * n - (k + 1) ** 2) / (2 * k + 2)) ** 2),
    threshold: 0,
    count: Math.ceil(n - 1),
  }),
  (random, a = between(random, 0.5, 5), b = between(random, 0.5, 3)) => ({
    V: `${a * (a - 1)}/sin(s)^2 + ${b * (b - 1)}/cos(s)^2`,
    ends: [0, Math.PI / 2],
    exact: (k) => (a + b + 2 * k) ** 2,
  }),
  () => ({ V: '0', ends: [0, Math.PI], exact: (k) => (k + 1) ** 2, isRegular: true }),
];

/** s as a function of t, its derivative, and its inverse. */
const MAPS = [
  { s: 't', rate: '1', inverse: (s) => s },
  { s: 't', rate: '1', inverse: (s) => s },
  { s: 'log(t)', rate: '1/t', inverse: Math.exp },
  { s: 'sinh(t)', rate: 'cosh(t)', inverse: Math.asinh },
  { s: 'asinh(t)', rate: '1/sqrt(1 + t^2)', inverse: Math.sinh },
];

/** Of -(y'/r)' + r f y = 0, where f holds the potential and the eigenvalue. */
const ARRANGEMENTS = [
  "-(y'/r)' + r*f*y = 0",
  "(y'/r)'/r = f*y",
  "y'' - r'/r*y' - r^2*f*y = 0",
  "3*r*y'' - 3*r'*y' = 3*r^3*f*y",
];

export function disguised(random, highest = 40) {
  const family = oneOf(random, FAMILIES)(random);
  const map = oneOf(random, MAPS);
  const stretch = oneOf(random, [1, -1]) * oneOf(random, [1, Number((10 ** between(random, -3, 3)).toPrecision(3))]);
  const shift = oneOf(random, [0, between(random, -30, 30)]) / Math.abs(stretch);
  const factor = oneOf(random, [1, 1, -1]) * oneOf(random, [1, 10 ** Math.round(between(random, -2, 4))]);
  const offset = oneOf(random, [0, between(random, -20, 20)]);
  const ends = family.ends.map((s) => shift + map.inverse(s) / stretch).toSorted((a, b) => a - b);
  const written = ends.map((x) => String(x).replace('Infinity', 'inf'));
  const indices = [0, 1, 2 + Math.floor(random() * highest)];
  const tolerance = 10 ** -Math.round(between(random, 3, 11));
  const text = [
    oneOf(random, ARRANGEMENTS),
    `t = ${stretch}*(x - ${shift}); s = ${map.s}; r = ${Math.abs(stretch)}*(${map.rate})`,
    `f = ${family.V} + ${offset} - lambda/(${factor})`,
    `x in (${written.join(', ')})`,
    ...(family.isRegular ? written.map((x) => `y(${x}) = 0`) : []),
    `find ${indices.join(', ')}; set tolerance = ${tolerance}`,
  ].join('\n');
  return {
    text,
    indices: indices.filter((k) => k < (family.count ?? Infinity)),
    exact: (k) => factor * (family.exact(k) + offset),
    continuousFrom: family.threshold === undefined ? null : factor * (family.threshold + offset),
    count: family.count ?? 'infinite',
  };
}

/** Layers of constant p, q and w with a delta after each, and an independent count of the eigenvalues below E. */
export function layered(random) {
  const layers = Array.from({ length: 2 + Math.floor(random() * 5) }, () => ({
    width: Number((10 ** between(random, -2, 0.5)).toPrecision(2)),
    p: Number((10 ** between(random, -1.5, 1.5)).toPrecision(3)),
    q: oneOf(random, [0, between(random, -200, 200), between(random, 0, 3000)]),
    w: Number((10 ** between(random, -1, 1)).toPrecision(3)),
    delta: oneOf(random, [0, between(random, -20, 20)]),
  }));
  const [alpha, beta] = [0, 1].map(() => oneOf(random, [0, between(random, 0.2, 3)]));
  const knots = layers.map((_, i) => layers.slice(0, i + 1).reduce((total, { width }) => total + width, 0));
  const piecewise = (key) =>
    layers
      .slice(0, -1)
      .reduceRight((rest, layer, i) => `if(x < ${knots[i]}, ${layer[key]}, ${rest})`, layers.at(-1)[key]);
  const deltas = layers.slice(0, -1).map(({ delta }, i) => ` + ${delta}*delta(x - ${knots[i]})`);
  const text = `-(p*y')' + (q${deltas.join('')})*y = lambda*w*y; x in [0, ${knots.at(-1)}]; find 0..7
    p(x) = ${piecewise('p')}; q(x) = ${piecewise('q')}; w(x) = ${piecewise('w')}
    y*cos(${alpha}) = p*y'*sin(${alpha}) at 0; y*cos(${beta}) = -p*y'*sin(${beta}) at ${knots.at(-1)}`;
  const countBelow = (energy) => {
    let [y, z, zeros] = [Math.sin(alpha), Math.cos(alpha), 0];
    layers.forEach(({ width, p, q, w, delta }, i) => {
      const square = (q - energy * w) / p;
      const k = Math.sqrt(Math.abs(square));
      const steps = Math.ceil(k * width);
      const [c, s] =
        square > 0
          ? [Math.cosh((k * width) / steps), Math.sinh((k * width) / steps)]
          : [Math.cos((k * width) / steps), Math.sin((k * width) / steps)];
      for (let n = 0; n < steps; n++) {
        const [nextY, nextZ] = [c * y + (s * z) / (k * p), c * z + Math.sign(square) * s * k * p * y];
        const size = Math.hypot(nextY, nextZ) * (nextY < 0 ? -1 : 1);
        [y, z, zeros] = [nextY / size, nextZ / size, zeros + (nextY < 0 ? 1 : 0)];
      }
      if (i + 1 < layers.length) z += delta * y;
    });
    return zeros + (Math.atan2(y, z) > Math.PI - beta ? 1 : 0);
  };
  return { text, countBelow };
}
