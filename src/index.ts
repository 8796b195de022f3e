// The library. Whatever is exported here stays for good.
export { oneStepScheme, type OneStepFormula, type Step } from './bvp/discretizations/one-step.ts';
export type { Control, Discretization, Estimator, MeshStrategy, NewtonVariant } from './bvp/interfaces.ts';
export type { DiscreteProblem, Estimate, MeshStep, Scheme, Solved } from './bvp/interfaces.ts';
export { measureError } from './bvp/measure.ts';
export { Piecewise } from './bvp/piecewise.ts';
export { listComponents, type ComponentInfo } from './components.ts';
export type { Curves } from './curves.ts';
export type { EigenMethod } from './eigen/method.ts';
export type { JsonOptions, ResultJson } from './json.ts';
export type { Diagnostic, Parameter, Problem } from './language/problem.ts';
export type { Settings } from './language/settings.ts';
export type { Status } from './outcome.ts';
export type { Result } from './result.ts';
export { compile, solve, type SolveOptions } from './solve.ts';
