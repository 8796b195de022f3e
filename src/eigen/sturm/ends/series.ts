// Asymptotic series in t → ∞, with real powers, logarithms and exponentials: a small part of the transseries of
// computer algebra. Coefficients are doubles, and a sum that cancels to rounding error counts as zero.

/** t^power (log t)^logPower exp(Σ exponent); the exponent's terms all grow faster than log t. */
export interface Scale {
  readonly power: number;
  readonly logPower: number;
  readonly exponent: readonly Term[];
}

export interface Term extends Scale {
  readonly coefficient: number;
}

/** Σ terms + O(rest), descending. Without a rest it is exact. */
export interface Series {
  readonly terms: readonly Term[];
  readonly rest?: Scale;
}

export const MAX_TERMS = 10;
const CANCELLED = 2e-14;
const SAME_POWER = 1e-12;
const NONE: readonly Term[] = [];

export const UNIT: Scale = { power: 0, logPower: 0, exponent: NONE };

const term = (coefficient: number, { power, logPower, exponent }: Scale): Term => ({
  coefficient,
  power,
  logPower,
  exponent,
});

export const monomial = (coefficient: number, power: number = 0, logPower: number = 0): Series => ({
  terms: coefficient === 0 ? NONE : [{ coefficient, power, logPower, exponent: NONE }],
});
export const orderOf = (scale: Scale | undefined): Series => ({ terms: NONE, rest: scale });

/** What bounds the series; nothing where it is exactly zero. */
export const sizeOf = ({ terms, rest }: Series): Scale | undefined => terms[0] ?? rest;

const scaled = (terms: readonly Term[], factor: number): readonly Term[] =>
  terms.length === 0 ? NONE : terms.map((each) => term(factor * each.coefficient, each));

function merge(a: readonly Term[], b: readonly Term[]): readonly Term[] {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const merged: Term[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const order = i === a.length ? -1 : j === b.length ? 1 : compare(a[i], b[j]);
    if (order !== 0) merged.push(order > 0 ? a[i++] : b[j++]);
    else {
      const total = a[i].coefficient + b[j++].coefficient;
      if (!(Math.abs(total) <= CANCELLED * Math.abs(a[i].coefficient))) merged.push(term(total, a[i]));
      i++;
    }
  }
  return merged;
}

/** Positive where a outgrows b, and zero where they are the same scale. */
export function compare(a: Scale, b: Scale): number {
  if (a.exponent !== b.exponent) {
    const [lead] = merge(a.exponent, scaled(b.exponent, -1));
    if (lead) return lead.coefficient;
  }
  if (Math.abs(a.power - b.power) > SAME_POWER) return a.power - b.power;
  return Math.abs(a.logPower - b.logPower) > SAME_POWER ? a.logPower - b.logPower : 0;
}

export const larger = (a: Scale | undefined, b: Scale | undefined): Scale | undefined =>
  a && b ? (compare(a, b) >= 0 ? a : b) : (a ?? b);

const productOf = (a: Scale, b: Scale, coefficient: number = 1): Term => ({
  coefficient,
  power: a.power + b.power,
  logPower: a.logPower + b.logPower,
  exponent: merge(a.exponent, b.exponent),
});

const powerOf = (a: Scale, n: number, coefficient: number = 1): Term => ({
  coefficient,
  power: n * a.power,
  logPower: n * a.logPower,
  exponent: scaled(a.exponent, n),
});

function truncated(terms: readonly Term[], bound: Scale | undefined): Series {
  const rest = larger(bound, terms[MAX_TERMS]);
  let count = Math.min(terms.length, MAX_TERMS);
  if (rest) while (count > 0 && compare(terms[count - 1], rest) <= 0) count--;
  return { terms: count === terms.length ? terms : terms.slice(0, count), rest };
}

export const plus = (a: Series, b: Series): Series => truncated(merge(a.terms, b.terms), larger(a.rest, b.rest));
export const multiple = (a: Series, factor: number): Series =>
  factor === 0 ? monomial(0) : { terms: scaled(a.terms, factor), rest: a.rest };
export const minus = (a: Series, b: Series): Series => plus(a, multiple(b, -1));

export function times(a: Series, b: Series): Series {
  const [sizeA, sizeB] = [sizeOf(a), sizeOf(b)];
  if (!sizeA || !sizeB) return monomial(0);
  let rest = larger(a.rest && productOf(a.rest, sizeB), b.rest && productOf(b.rest, sizeA));
  let terms = NONE;
  for (const left of a.terms) {
    const row: Term[] = [];
    for (const right of b.terms) {
      const product = productOf(left, right, left.coefficient * right.coefficient);
      if (rest && compare(product, rest) <= 0) break;
      row.push(product);
    }
    terms = merge(terms, row);
    rest = larger(rest, terms[2 * MAX_TERMS]);
  }
  return truncated(terms, rest);
}

/** Σ coefficients[n] small^n + O(small^count), for a series that tends to zero. */
export function taylor(coefficients: readonly number[], small: Series): Series {
  const size = sizeOf(small);
  let total = plus(monomial(coefficients[0]), orderOf(size && powerOf(size, coefficients.length)));
  let power = monomial(1);
  for (let n = 1; size && n < coefficients.length; n++) {
    power = times(power, small);
    total = plus(total, multiple(power, coefficients[n]));
  }
  return total;
}

/** The first Taylor coefficients, from the first one and the ratio of each to the one before. */
function byRatios(first: number, ratio: (n: number) => number): number[] {
  const coefficients = [first];
  for (let n = 1; n <= MAX_TERMS; n++) coefficients.push(coefficients[n - 1] * ratio(n));
  return coefficients;
}

/** a = growing + constant + small; nothing where the rest does not tend to zero. */
export function parts(a: Series): { growing: readonly Term[]; constant: number; small: Series } | undefined {
  if (a.rest && compare(a.rest, UNIT) >= 0) return undefined;
  return {
    growing: a.terms.filter((each) => compare(each, UNIT) > 0),
    constant: a.terms.find((each) => compare(each, UNIT) === 0)?.coefficient ?? 0,
    small: { terms: a.terms.filter((each) => compare(each, UNIT) < 0), rest: a.rest },
  };
}

/** The limit, which may be infinite; NaN where the series does not tell. */
export function limitOf(a: Series): number {
  const [lead] = a.terms;
  return lead && compare(lead, UNIT) > 0 ? lead.coefficient * Infinity : (parts(a)?.constant ?? NaN);
}

/** a / lead - 1. */
const relativeTail = (a: Series): Series =>
  times({ terms: a.terms.slice(1), rest: a.rest }, { terms: [powerOf(a.terms[0], -1, 1 / a.terms[0].coefficient)] });

export function raised(a: Series, n: number): Series | undefined {
  if (Number.isInteger(n) && n >= 0 && n <= 8) return Array<Series>(n).fill(a).reduce(times, monomial(1));
  const [lead] = a.terms;
  if (!lead) return n > 0 ? orderOf(a.rest && powerOf(a.rest, n)) : undefined;
  const coefficient = lead.coefficient ** n;
  if (!Number.isFinite(coefficient)) return undefined;
  const binomials = byRatios(1, (k) => (n - k + 1) / k);
  return times({ terms: [powerOf(lead, n, coefficient)] }, taylor(binomials, relativeTail(a)));
}

export function quotient(a: Series, b: Series): Series | undefined {
  const inverse = raised(b, -1);
  return inverse && times(a, inverse);
}

export function exponential(a: Series): Series | undefined {
  const logarithm: Scale = { ...UNIT, logPower: 1 };
  const known = parts({ terms: a.terms });
  if (!known || known.growing.some((each) => compare(each, logarithm) < 0)) return undefined;
  const scale: Scale = {
    power: known.growing.find((each) => compare(each, logarithm) === 0)?.coefficient ?? 0,
    logPower: 0,
    exponent: known.growing.filter((each) => compare(each, logarithm) > 0),
  };
  const looseness = a.rest ? compare(a.rest, UNIT) : -1;
  if (looseness === 0) return orderOf(scale);
  // Only a bound, and only where the exponent falls faster than it is uncertain.
  if (looseness > 0) return scale.exponent[0]?.coefficient < 0 ? orderOf(powerOf(scale, 0.5)) : undefined;
  const factor = Math.exp(Math.min(Math.max(known.constant, -300), 300));
  const small = { terms: known.small.terms, rest: a.rest };
  const correction = taylor(
    byRatios(1, (n) => 1 / n),
    small,
  );
  return times({ terms: [term(factor, scale)] }, correction);
}

export function logarithm(a: Series): Series | undefined {
  const [lead] = a.terms;
  if (!(lead?.coefficient > 0) || lead.logPower !== 0) return undefined;
  const constant = Math.abs(lead.coefficient - 1) <= CANCELLED ? 0 : Math.log(lead.coefficient);
  const coefficients = Array.from({ length: MAX_TERMS + 1 }, (_, n) => (n === 0 ? constant : -((-1) ** n) / n));
  return [{ terms: lead.exponent }, monomial(lead.power, 0, 1), taylor(coefficients, relativeTail(a))].reduce(plus);
}

/** d log(scale) / d log t. */
export function logRate({ power, logPower, exponent }: Scale): Series {
  const ofExponent = exponent.map((each) => times({ terms: [each] }, logRate(each)));
  return [...ofExponent, monomial(power), monomial(logPower, 0, -1)].reduce(plus);
}

/** The value of a scale at t, whose logarithm is given too. */
export function scaleAt({ power, logPower, exponent }: Scale, t: number, logT: number): number {
  const plain = logPower === 0 ? t ** power : t ** power * logT ** logPower;
  return exponent.length === 0 ? plain : plain * Math.exp(sumAt(exponent, t, logT));
}

export function sumAt(terms: readonly Term[], t: number, logT: number): number {
  let total = 0;
  for (const each of terms) {
    const value = each.coefficient * scaleAt(each, t, logT);
    if (Math.abs(value) < 1e-24 * Math.abs(total)) break;
    total += value;
  }
  return total;
}
