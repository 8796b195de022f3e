// The registries. A new component is one file, and one entry here. The first of each kind is what `auto` takes.
import { combinedControl } from './controls/combined.ts';
import { defectControl } from './controls/defect.ts';
import { errorControl } from './controls/error.ts';
import { sequentialControl } from './controls/sequential.ts';
import { chebyshev } from './discretizations/chebyshev.ts';
import { collocation } from './discretizations/collocation.ts';
import { mirk } from './discretizations/mirk.ts';
import { shooting } from './discretizations/shooting.ts';
import { pRefinement } from './estimators/p-refinement.ts';
import type { Control, Discretization, Estimator, MeshStrategy, NewtonVariant } from './interfaces.ts';
import { equidistribution } from './meshes/equidistribution.ts';
import { fixed } from './meshes/fixed.ts';
import { damped } from './newton/damped.ts';
import { frozen } from './newton/frozen.ts';
import { full } from './newton/full.ts';

export const DISCRETIZATIONS: readonly Discretization[] = [collocation, mirk, chebyshev, shooting];
export const MESH_STRATEGIES: readonly MeshStrategy[] = [equidistribution, fixed];
export const ESTIMATORS: readonly Estimator[] = [pRefinement];
export const CONTROLS: readonly Control[] = [errorControl, defectControl, sequentialControl, combinedControl];
export const NEWTON_VARIANTS: readonly NewtonVariant[] = [damped, frozen, full];
