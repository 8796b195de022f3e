// The symbols that a model's expressions are made of. None holds a name of the user's.
import { differentiate } from '../symbolic/derivative.ts';
import { ONE, sym, type Expr } from '../symbolic/expression.ts';
import { rewrite } from '../symbolic/traverse.ts';

export const VARIABLE = 'x';
export const EIGENVALUE = 'lambda';
export const IMAGINARY_UNIT = 'i';
/** The index of an eigenvalue, in `exact` lines. */
export const INDEX = 'k';

export const parameterSymbol = (index: number): string => `p${index}`;
export const constantSymbol = (index: number): string => `c${index}`;
/** The derivative of that order of the unknown function with that index. */
export const stateSymbol = (index: number, order: number): string => `u${index}_${order}`;

export const isParameter = (name: string): boolean => name[0] === 'p';
export const isConstant = (name: string): boolean => name[0] === 'c';
export const isState = (name: string): boolean => name[0] === 'u';
export const isUnknown = (name: string): boolean => isState(name) || isConstant(name);

/** The index of a parameter, an unknown constant or an unknown function. */
export const indexOfSymbol = (name: string): number => parseInt(name.slice(1), 10);
export const orderOfState = (name: string): number => Number(name.slice(name.indexOf('_') + 1));

/** d/dx of an expression that has no `prime` nodes. */
export function totalDerivative(body: Expr): Expr {
  return differentiate(body, (name) => {
    if (name === VARIABLE) return ONE;
    return isState(name) ? sym(stateSymbol(indexOfSymbol(name), orderOfState(name) + 1)) : undefined;
  });
}

/** Multiplies out every `(…)'`, which is right wherever the bracket's coefficients are smooth. */
export function expandPrimes(root: Expr): Expr {
  return rewrite([root], (node) => (node.op === 'prime' ? totalDerivative(node.args[0]) : undefined))[0];
}
