// The registries of the boundary value solver.
import type { Component } from '../registry.ts';

export const DISCRETIZATIONS: readonly Component[] = [];
export const MESH_STRATEGIES: readonly Component[] = [];
export const ESTIMATORS: readonly Component[] = [];
export const CONTROLS: readonly Component[] = [];
export const NEWTON_VARIANTS: readonly Component[] = [];
