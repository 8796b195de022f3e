// The many ways in which people spell one thing.

/** A name with its primes, in the one spelling by which names are compared. */
export function plainName(name: string): string {
  return name
    .trim()
    .replace(/[′’‘]/g, "'")
    .replace(/["″”“]/g, "''");
}
