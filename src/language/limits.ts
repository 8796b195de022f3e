// The limits of a text, well above real use. docs/limits.md states them.

export const LIMITS = {
  /** Characters of a text, also of one in a link. */
  text: 1_000_000,
  /** Brackets, signs and powers inside each other. */
  nesting: 100,
  /** Operations to build and check the expressions, once definitions and derivatives are written out. */
  size: 500_000,
  /** Unknown functions, and unknown constants. */
  unknowns: 200,
  order: 20,
  /** Equations and conditions together. */
  relations: 2000,
  /** Eigenvalues asked for, and points in a list. */
  list: 10_000,
  index: 10_000_000,
  intervals: 1_000_000,
  /** Messages about one text. */
  diagnostics: 100,
} as const;

/** 1000000 as 1,000,000. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
