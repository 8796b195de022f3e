// The registries. A new component is one file, and one entry here. The first of each kind is what `auto` takes.
import { combinedControl } from './controls/combined.ts';
import { defectControl } from './controls/defect.ts';
import { errorControl } from './controls/error.ts';
import { sequentialControl } from './controls/sequential.ts';
import { chebyshev } from './discretizations/chebyshev.ts';
import { collocation } from './discretizations/collocation.ts';
import { mirk } from './discretizations/mirk.ts';
import { shooting } from './discretizations/shooting.ts';
import { conditioningEstimator } from './estimators/conditioning.ts';
import { defectCorrection } from './estimators/defect-correction.ts';
import { deferredCorrection } from './estimators/deferred-correction.ts';
import { higherOrder } from './estimators/higher-order.ts';
import { pRefinement } from './estimators/p-refinement.ts';
import { richardson } from './estimators/richardson.ts';
import type { Control, Discretization, Estimator, MeshStrategy, NewtonVariant } from './interfaces.ts';
import { conditioningMesh } from './meshes/conditioning.ts';
import { density } from './meshes/density.ts';
import { equidistribution } from './meshes/equidistribution.ts';
import { fixed } from './meshes/fixed.ts';
import { halving } from './meshes/halving.ts';
import { layer } from './meshes/layer.ts';
import { damped } from './newton/damped.ts';
import { frozen } from './newton/frozen.ts';
import { full } from './newton/full.ts';

export const DISCRETIZATIONS: readonly Discretization[] = [collocation, mirk, chebyshev, shooting];
export const MESH_STRATEGIES: readonly MeshStrategy[] = [
  equidistribution,
  fixed,
  halving,
  density,
  conditioningMesh,
  layer,
];
export const ESTIMATORS: readonly Estimator[] = [
  pRefinement,
  richardson,
  higherOrder,
  deferredCorrection,
  defectCorrection,
  conditioningEstimator,
];
export const CONTROLS: readonly Control[] = [errorControl, defectControl, sequentialControl, combinedControl];
export const NEWTON_VARIANTS: readonly NewtonVariant[] = [damped, frozen, full];
