// What to say about a name that has no meaning.
import { BUILTIN_FUNCTIONS, builtinFunction } from './builtins.ts';
import type { Scope } from './scope.ts';
import { after, type Complaint, type Repair, type Source } from './source.ts';
import { closest } from './spelling.ts';
import type { Name } from './syntax.ts';

/** Names from other languages and other countries. */
const FOREIGN = new Map(
  Object.entries({
    step: 'heaviside unitstep',
    delta: 'dirac diracdelta',
    sign: 'sgn signum',
    abs: 'fabs',
    tan: 'tg',
    cot: 'ctg cotan',
    atan: 'arctg',
    sinh: 'sh',
    cosh: 'ch',
    log10: 'lg',
    if: 'where piecewise ifelse iif',
    integral: 'int integrate',
    max: 'maximum',
    min: 'minimum',
    inf: 'oo infty',
    besselj: 'jv jn bessel',
    bessely: 'yv yn',
    airyai: 'ai airy',
    airybi: 'bi',
  }).flatMap(([ours, theirs]) => theirs.split(' ').map((name) => [name, ours])),
);

const MAX_CANDIDATES = 1000;

/** Letters that look alike. */
const [CYRILLIC_TWINS, LATIN_TWINS] = ['аеорсухкАВЕКМНОРСТХ', 'aeopcyxkABEKMHOPCTX'];

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^(diff|derivative|D|[ÿẏẍẋ])$/, "Write a derivative with primes, as in y''."],
  [/^(linspace|arange|range)$/, 'An interval is written x in [a, b]; the solver chooses the points.'],

  [/^(pow|power)$/, 'Write a power as a^b.'],
  [
    /^(for|on|with|when|where|subject|as|then|else|otherwise)$/i,
    'Give each statement a line of its own, and write a choice as if(test, a, b).',
  ],
  [/^[ij]$/, 'The imaginary unit is i, and only eigenvalue problems may be complex. Otherwise give it a value.'],
];

/** `kxy` as `k*x*y`, and `sinx` as `sin(x)`, where all the parts are known. */
function asProduct(word: string, isKnown: (name: string) => boolean): string | undefined {
  if (isKnown(word)) return word;
  for (let cut = Math.min(word.length - 1, 12); cut > 0; cut--) {
    const [first, rest] = [word.slice(0, cut), word.slice(cut)];
    if (isKnown(first) && /^\d$/.test(rest)) return `${first}^${rest}`;
    const tail = isKnown(first) || builtinFunction(first) ? asProduct(rest, isKnown) : undefined;
    if (tail) return isKnown(first) ? `${first}*${tail}` : `${first}(${tail})`;
  }
  return undefined;
}

function guessMeaning({ name }: Name, scope: Scope, isApplied: boolean): string | undefined {
  const own = [...scope.meanings.keys()].slice(0, MAX_CANDIDATES);
  const isKnown = (part: string): boolean => scope.meanings.has(part) || part === 'pi';
  const latin = name.replace(/[\u0400-\u04ff]/g, (letter) => LATIN_TWINS[CYRILLIC_TWINS.indexOf(letter)] ?? letter);
  if (isKnown(latin)) return latin;
  const operator = /^(?:D(\d?)|(d+))(.+)$/.exec(name);
  if (operator && scope.meanings.get(operator[3])?.kind === 'function')
    return operator[3] + "'".repeat(operator[2]?.length ?? Number(operator[1] || 1));
  const subscript = /^(.+?)_?(x+|t+|p+)$/.exec(name.slice(0, 40));
  if (
    subscript &&
    scope.meanings.get(subscript[1])?.kind === 'function' &&
    (name.includes('_') || subscript[2][0] === 'p')
  )
    return subscript[1] + "'".repeat(subscript[2].length);
  const builtins = isApplied ? BUILTIN_FUNCTIONS.map((entry) => entry.name) : ['lambda', 'pi', 'inf'];
  return (
    own.find((other) => other.toLowerCase() === name.toLowerCase()) ??
    FOREIGN.get(name.toLowerCase()) ??
    (name.length <= 12 ? asProduct(name, isKnown) : undefined) ??
    closest(name, [...own, ...builtins])
  );
}

export function undefinedName(source: Source, scope: Scope, name: Name, isApplied: boolean): Complaint {
  const typed = source.quote(name);
  const variable = scope.variable ?? 'x';
  const complaint = (advice: string, ...repairs: Repair[]): Complaint => ({
    code: 'unknown-name',
    range: name,
    message: `${typed} is not defined${advice}`,
    repairs,
  });
  const append = (line: string): Repair => ({
    range: after({ start: 0, end: source.text.trimEnd().length }),
    replacement: `\n${line}`,
    title: `Add ${line}`,
  });
  const advice = ADVICE.find(([pattern]) => pattern.test(name.name))?.[1];
  const meant = guessMeaning(name, scope, isApplied);
  if (meant)
    return complaint(
      `${/[\u0400-\u04ff]/.test(typed) && /^\w+$/.test(meant) ? ' (it is in Cyrillic letters)' : ''}; did you mean ${meant}?`,
      { range: name, replacement: meant },
    );
  if (advice && (isApplied || name.name !== 'D')) return complaint(`. ${advice}`);
  if (!scope.eigenvalue && !isApplied && (scope.asksForEigenvalues || name.name === 'E')) {
    const message = `. Give it a value, as in ${typed} = 1, or if it is the eigenvalue, say so: eigenvalue ${typed}`;
    return complaint(message, append(`eigenvalue ${typed}`), append(`${typed} = 1`));
  }
  if (/^[xtr]$/.test(name.name) && !isApplied) {
    const repairs = [{ range: name, replacement: variable }, append(`${typed} = 1`)];
    return complaint(
      `. The independent variable is ${variable}; if ${typed} is a parameter, give it a value.`,
      ...repairs,
    );
  }
  const [definition, declaration] = isApplied
    ? [`${typed}(${variable}) = 1`, `unknown ${typed}(${variable})`]
    : [`${typed} = 1`, `unknown ${typed} = 1`];
  const message = `. Define it, as in ${definition}, or have it solved for with ${declaration}.`;
  return complaint(message, append(definition), append(declaration));
}
