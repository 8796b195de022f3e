// What two sets of collocation points can both miss: a narrow feature of a coefficient that lies between them, and a
// switch or spike that the solution itself sets off, as in sign(y) or atan(y / 1e-6). The first is known from the
// scan. For the second, the defect is taken at the intervals' ends and wherever an argument of a steep function
// passes through zero; where it stands out there, its integral must be within the tolerance. Both also
// miss a resonance of waves that are shorter than the intervals (waves.ts).
import { isUnknown } from '../language/symbols.ts';
import { doubles, integers, joined } from '../numerics/buffers.ts';
import { largestMagnitude } from '../numerics/dense.ts';
import { basisTable } from '../numerics/legendre.ts';
import { scratch } from '../numerics/scratch.ts';
import { locate } from '../numerics/search.ts';
import { sub, type Expr, type Op } from '../symbolic/expression.ts';
import { compileKernel, type Kernel } from '../symbolic/kernel.ts';
import { fold, postOrder } from '../symbolic/traverse.ts';
import type { Collocated } from './discretizations/collocated.ts';
import { PointView } from './equations.ts';
import { residualsOf } from './form/draft.ts';
import type { Form } from './form/form.ts';
import type { Estimate } from './interfaces.ts';
import type { Piecewise } from './piecewise.ts';
import type { System } from './system.ts';
import { markWaves } from './waves.ts';

const ENDS = [0, 1];
const MOST_SWITCHES = 200;
const GENTLE: ReadonlySet<Op> = new Set(['num', 'sym', 'add', 'sub', 'mul', 'neg', 'sin', 'cos', 'if', 'and', 'or']);
const COMPARING: ReadonlySet<Op> = new Set(['lt', 'le', 'min', 'max']);

interface Switches {
  readonly count: number;
  readonly kernel: Kernel;
}

const known = new WeakMap<Form, Switches | undefined>();

/** The sums and unknowns inside steep functions of the unknowns; nothing where there are no such functions. */
function switchesOf(form: Form): Switches | undefined {
  const varying = new Set<Expr>();
  const arguments_: Expr[] = [];
  fold<boolean>(residualsOf(form.equations), (node, below) => {
    const { op, args } = node;
    if (!below.includes(true) && !(op === 'sym' && isUnknown(node.name))) return false;
    varying.add(node);
    if (COMPARING.has(op)) varying.add(arguments_[arguments_.push(sub(args[0], args[1])) - 1]);
    else if (op === 'div') arguments_.push(args[1]);
    else if (!GENTLE.has(op) && !(op === 'pow' && [2, 3, 4, 5].includes(args[1].value))) arguments_.push(...args);
    return true;
  });
  const inner = postOrder(arguments_).filter(
    (node) => varying.has(node) && ['add', 'sub', 'sym', 'sin', 'cos'].includes(node.op),
  );
  const switches = [...new Map(inner.map((node) => [`${node.high} ${node.low}`, node])).values()].slice(
    0,
    MOST_SWITCHES,
  );
  return switches.length > 0 ? { count: switches.length, kernel: compileKernel(switches, form.symbols) } : undefined;
}

function markSwitches(
  problem: Collocated,
  solution: Piecewise,
  rough: Int32Array | undefined,
  shares: Float64Array,
): void {
  const { system, mesh, table, scales } = problem;
  const { form, equations, layout } = system;
  if (!known.has(form)) known.set(form, switchesOf(form));
  const switches = known.get(form);
  if (!switches) return;
  const { count, kernel } = switches;
  const { functions: n, jets, orders, jetStart } = layout;
  const { intervals, constants } = solution;
  const k = table.terms;
  const fixed = joined(system.parameters, constants);
  const ends = scratch(2 * intervals * (jets + 1));
  const endDefects = scratch(2 * intervals * n);
  const inside = scratch(intervals * k * count);
  const atEnds = scratch(2 * intervals * count);
  const single = doubles(count);
  solution.sampleJets(basisTable(ENDS, solution.terms, layout.highestOrder), ends);
  equations.residuals(ends, constants, endDefects);
  if (system.singularEnds[0]) endDefects.fill(0, 0, n);
  if (system.singularEnds[1]) endDefects.fill(0, endDefects.length - n);
  kernel(intervals * k, problem.input, fixed, inside);
  kernel(2 * intervals, ends, fixed, atEnds);
  const view = new PointView(equations);
  const probed = doubles(n);
  const defects = doubles(n);
  const raise = (values: Float64Array, start: number): void => {
    for (let e = 0; e < n; e++)
      if (Math.abs(values[start + e]) > probed[e] && Number.isFinite(values[start + e]))
        probed[e] = Math.abs(values[start + e]);
  };
  /** Regula falsi for the zero of switch g, and the defect there. */
  const probeZero = (g: number, a: number, fa: number, b: number, fb: number): void => {
    for (let step = 0; step < 8 && fa !== fb; step++) {
      const t = (view.input[0] = (a * fb - b * fa) / (fb - fa));
      kernel(1, view.follow(solution, t).input, fixed, single);
      if (single[g] * fb < 0) [a, fa] = [b, fb];
      else fa /= 2;
      [b, fb] = [t, single[g]];
    }
    equations.residuals(view.input, constants, defects);
    raise(defects, 0);
  };
  const tops = Array.from({ length: n }, (_, e) =>
    equations.entries.findIndex(({ equation, index, order }) => equation === e && order === orders[index]),
  );
  for (let i = 0; i < intervals; i++) {
    const h = mesh[i + 1] - mesh[i];
    let crossed = false;
    for (let e = 0; e < n; e++) probed[e] = 0;
    raise(endDefects, 2 * i * n);
    raise(endDefects, (2 * i + 1) * n);
    for (let g = 0; g < count; g++) {
      for (let r = 0, before = atEnds[2 * i * count + g]; r <= k; r++) {
        const after = r < k ? inside[(i * k + r) * count + g] : atEnds[(2 * i + 1) * count + g];
        // Beside a singular end the defect is large whatever the switches do.
        const isBesideSingularity =
          (i === 0 && r === 0 && system.singularEnds[0]) || (i === intervals - 1 && r === k && system.singularEnds[1]);
        if (before * after < 0 && !isBesideSingularity) {
          crossed = true;
          probeZero(
            g,
            mesh[i] + h * (r > 0 ? table.points[r - 1] : 0),
            before,
            mesh[i] + h * (r < k ? table.points[r] : 1),
            after,
          );
        }
        before = after;
      }
    }
    for (let e = 0; e < n; e++) {
      let usual = 0;
      for (let r = 0; r < k; r++) usual = Math.max(usual, Math.abs(problem.output[(i * k + r) * equations.width + e]));
      if (tops[e] < 0 || !(probed[e] > 30 * usual || (crossed && rough?.[i]))) continue;
      const { index, order } = equations.entries[tops[e]];
      const middle = i * k + (k >> 1);
      const scale = scales[(i * n + e) * k + (k >> 1)];
      // A stiff interval forgets most of a kick to the last state before that has moved the function.
      const memory = Math.min(1, h + scale * Math.abs(problem.output[middle * equations.width + n + tops[e]]));
      const kick = Math.max(probed[e], usual) * scale * (order > 0 ? 0.2 * h * memory : 1);
      const size = Math.abs(problem.input[middle * (jets + 1) + 1 + jetStart[index] + Math.max(order - 1, 0)]);
      shares[i] = Math.max(shares[i], kick / (1 + size) / system.tolerance);
    }
  }
}

function markFeatures({ features }: System, { mesh, terms }: Piecewise, shares: Float64Array): void {
  for (const { position, width } of features) {
    const home = locate(mesh, position);
    for (let i = Math.max(home - 2, 0); i < Math.min(home + 3, shares.length); i++) {
      const distance = Math.max(mesh[i] - position, position - mesh[i + 1], 0);
      if (mesh[i + 1] - mesh[i] > (terms + 2) * (2 * width + distance)) shares[i] = Math.max(shares[i], 1e3);
    }
  }
}

/** The reference's estimate, raised where it may be blind. A stepping stone, which is not final, may be resonant. */
export function withHiddenErrors(
  problem: Collocated,
  solution: Piecewise,
  estimate: Estimate,
  isFinal: boolean,
): Estimate {
  const { system } = problem;
  const shares = doubles(solution.intervals);
  markFeatures(system, solution, shares);
  if (isFinal) markWaves(problem, solution, shares);
  if (!system.linear) markSwitches(problem, solution, estimate.rough, shares);
  if (largestMagnitude(shares) < 0.1) return estimate;
  const rough = integers(shares.length);
  let { excess } = estimate;
  for (let i = 0; i < shares.length; i++) {
    excess = Math.max(excess, shares[i]);
    rough[i] = shares[i] > estimate.shares[i] ? 1 : (estimate.rough?.[i] ?? 0);
    shares[i] = Math.max(shares[i], estimate.shares[i]);
  }
  return { ...estimate, excess, shares, rough };
}
