// The registries. A new component is one file, and one entry here. The first of each kind is what `auto` takes.
import { errorControl } from './controls/error.ts';
import { collocation } from './discretizations/collocation.ts';
import { pRefinement } from './estimators/p-refinement.ts';
import type { Control, Discretization, Estimator, MeshStrategy, NewtonVariant } from './interfaces.ts';
import { equidistribution } from './meshes/equidistribution.ts';
import { fixed } from './meshes/fixed.ts';
import { damped } from './newton/damped.ts';
import { frozen } from './newton/frozen.ts';
import { full } from './newton/full.ts';

export const DISCRETIZATIONS: readonly Discretization[] = [collocation];
export const MESH_STRATEGIES: readonly MeshStrategy[] = [equidistribution, fixed];
export const ESTIMATORS: readonly Estimator[] = [pRefinement];
export const CONTROLS: readonly Control[] = [errorControl];
export const NEWTON_VARIANTS: readonly NewtonVariant[] = [damped, frozen, full];
