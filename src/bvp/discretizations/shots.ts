// The shooting equations on one set of nodes: the trajectory from each node must arrive at the next. Right of the match
// point the shots run backwards. The steps are chosen whenever the Jacobian is, and kept until the next time, so that
// Newton's method sees a smooth function and its exact derivative.
import type { Diagnostic } from '../../language/problem.ts';
import { copyOf, doubles } from '../../numerics/buffers.ts';
import { spectralRadius } from '../../numerics/radius.ts';
import { locate } from '../../numerics/search.ts';
import { placeOf } from '../coefficients.ts';
import type { Breakdown, Findings } from '../interfaces.ts';
import { smallestStep, StepSizes } from '../meshes/sizes.ts';
import { advance } from '../newton/vectors.ts';
import { Piecewise } from '../piecewise.ts';
import { short } from '../refusal.ts';
import type { System } from '../system.ts';
import { Integrator, INTEGRATOR_ORDER } from './integrator.ts';
import { Nodal } from './nodal.ts';
import { Stages } from './stages.ts';

/** Of the extension between the integrator's steps. */
export const SHOT_TERMS = INTEGRATOR_ORDER + 1;
/** A shot that magnifies errors by more than this is worth cutting up. */
export const MODERATE_GROWTH = 1e3;
const OVERFLOW = 1e150;

export class Shots extends Nodal {
  /** For each interval: by how much its shot magnifies an error in its start. */
  readonly growth: Float64Array;
  private readonly tolerance: number;
  private readonly match: number;
  private readonly integrator: Integrator;
  /** Points at which a step must end, so that none passes over a narrow feature. */
  private readonly stops: Float64Array;
  private readonly mostSteps: number;
  /** For each interval, the ends of its steps in the order of the shot. */
  private readonly steps: number[][];
  private attempts = 0;
  private stepSize = Infinity;
  private mishap?: { readonly kind: 'escape' | 'steps'; readonly interval: number; readonly t: number };

  /** `tolerance` is for the local error of a step, and `match` is one of the nodes. */
  constructor(system: System, mesh: Float64Array, tolerance: number, match: number) {
    super(system, mesh);
    this.growth = doubles(mesh.length - 1);
    this.tolerance = tolerance;
    this.match = match;
    this.integrator = new Integrator(this.slopes);
    this.stops = new StepSizes(system).mesh();
    this.mostSteps = mesh.length + Math.ceil(Math.min(6e4, 3e5 / system.layout.jets ** 2 + 500) * 4);
    this.steps = Array.from(this.growth, () => []);
  }

  /** A linear problem starts from zero, which says nothing about the steps that its solution needs; so it goes twice. */
  override linearise(u: Float64Array, correction: Float64Array): Breakdown | undefined {
    const breakdown = super.linearise(u, correction);
    if (breakdown || !this.system.linear) return breakdown;
    const [near, rest] = [doubles(u.length), doubles(u.length)];
    advance(near, u, correction);
    const second = super.linearise(near, rest);
    advance(correction, correction, rest);
    return second;
  }

  protected fill(u: Float64Array, i: number, withJacobian: boolean): boolean {
    const { states, constants } = this.system.layout;
    const { current } = this.integrator;
    const [from, to] = this.nodesOf(i);
    this.integrator.begin(u, from, withJacobian);
    if (!(withJacobian ? this.explore(i) : this.retrace(i))) return false;
    for (let s = 0; s < states; s++) this.right[i * states + s] = u[to * states + s] - current[s];
    if (!withJacobian) return true;
    const { blocks } = this.blocks;
    const width = states + constants;
    const [start, arrival] = from < to ? [0, width] : [width, 0];
    const flow = doubles(states * states);
    for (let s = 0, row = i * states * (width + states); s < states; s++, row += width + states) {
      for (let c = 0; c < states; c++) blocks[row + start + c] = flow[s * states + c] = current[states + s * width + c];
      for (let c = states; c < width; c++) blocks[row + c] = current[states + s * width + c];
      blocks[row + arrival + s] = -1;
    }
    this.growth[i] = spectralRadius(flow, states);
    return true;
  }

  /** On the integrator's steps. An end of the interval shows where its shot arrives, not where it should. */
  solution(u: Float64Array): Piecewise {
    const { mesh, integrator, slopes, system } = this;
    const { states } = system.layout;
    const nodeAt = (t: number, z: Float64Array, start: number): number[] => [
      t,
      ...z.subarray(start, start + states),
      ...slopes.tops,
    ];
    const nodes: number[][] = [];
    this.takeConstants(u);
    for (let i = 0; i < mesh.length - 1; i++) {
      const [from, to] = this.nodesOf(this.enter(i));
      const shot = [nodeAt(mesh[from], u, from * states)];
      integrator.begin(u, from, false);
      this.retrace(i, (t) => shot.push(nodeAt(t, integrator.current, 0)));
      const arrived = shot[shot.length - 1][0] === mesh[to];
      if (!arrived || (to > 0 && to < mesh.length - 1))
        shot[shot.length - (arrived ? 1 : 0)] = nodeAt(mesh[to], u, to * states);
      if (from > to) shot.reverse();
      for (let p = i === 0 ? 0 : 1; p < shot.length; p++) nodes.push(shot[p]);
    }
    const solution = new Piecewise(system.layout, copyOf(nodes.map(([t]) => t)), SHOT_TERMS);
    nodes.forEach((node, p) => solution.data.set(node.slice(1, 1 + states), p * states));
    solution.constants.set(slopes.constants);
    const stages = new Stages(slopes);
    for (let p = 0; p < solution.intervals; p++) {
      slopes.tops.set(nodes[p].slice(1 + states));
      stages.extend(solution, p, SHOT_TERMS);
    }
    system.counter.work += 8 * this.stepWork() * solution.intervals;
    return solution;
  }

  findings(u: Float64Array): Findings {
    const { mesh, system } = this;
    const constants = u.subarray(mesh.length * system.layout.states);
    return { components: { shots: mesh.length - 1 }, mesh: mesh.map((t) => system.axis.toX(t, constants)) };
  }

  shortcoming(): Pick<Diagnostic, 'code' | 'message'> | undefined {
    const { mishap, growth, mesh, system } = this;
    const place = (t: number): string => placeOf(system.form, system.axis.toX(t));
    const start = (i: number): string => place(mesh[this.nodesOf(i)[0]]);
    const remedy = 'More intervals keep each shot short, and collocation does not shoot at all.';
    if (mishap?.kind === 'steps') {
      const message = `The integrator needs more than ${this.mostSteps} steps, and got as far as ${place(mishap.t)}. The equations are too stiff or oscillate too fast for shooting; collocation can take them.`;
      return { code: 'shooting-steps', message };
    }
    if (mishap) {
      const message = `Shooting is unstable here: the shot from ${start(mishap.interval)} blows up, or leaves the equation's domain, at ${place(mishap.t)}. ${remedy}`;
      return { code: 'shooting-unstable', message };
    }
    const worst = growth.reduce((best, factor, i) => (factor > growth[best] ? i : best), 0);
    if (!this.isUnstable(growth[worst])) return undefined;
    const message = `Shooting is unstable here: the shot from ${start(worst)} to ${place(mesh[this.nodesOf(worst)[1]])} magnifies any error in its start, that of rounding too, about ${short(growth[worst], 1)} times. ${remedy}`;
    return { code: 'shooting-unstable', message };
  }

  /** Whether rounding alone, so magnified, comes near the tolerance. */
  isUnstable(growth: number): boolean {
    return growth > MODERATE_GROWTH && growth * Number.EPSILON > 0.01 * this.system.tolerance;
  }

  /** The nodes at which interval i's shot starts and arrives. */
  private nodesOf(i: number): [number, number] {
    return this.mesh[i] < this.match ? [i, i + 1] : [i + 1, i];
  }

  private stepWork(): number {
    const { form, layout } = this.system;
    return 700 + 10 * form.kernels.size + 70 * this.integrator.current.length + 7 * layout.states ** 3;
  }

  /** Integrates over interval i with steps of its own choice. */
  private explore(i: number): boolean {
    const { integrator, stops, system } = this;
    const [first, last] = this.nodesOf(i).map((node) => this.mesh[node]);
    const direction = Math.sign(last - first);
    const steps: number[] = (this.steps[i] = []);
    if (i === 0) [this.attempts, this.mishap] = [0, undefined];
    for (let t = first; t !== last;) {
      const beyond = locate(stops, t + direction * smallestStep(system, t));
      const next = stops[direction > 0 ? beyond + 1 : beyond];
      const stop = direction * (last - next) > smallestStep(system, last) ? next : last;
      const room = Math.abs(stop - t);
      const h = room < 1.1 * this.stepSize ? room : Math.min(this.stepSize, room / 2);
      const end = h === room ? stop : t + direction * h;
      const excess = integrator.attempt(t, end) ? integrator.excess(h, this.tolerance) : NaN;
      const factor = Number.isNaN(excess) ? 0.2 : Math.max(0.8 * excess ** (-1 / INTEGRATOR_ORDER), 0.1);
      this.stepSize = Math.min(h * factor, 5 * Math.max(h, this.stepSize));
      system.counter.work += this.stepWork();
      if (excess <= 1) {
        integrator.accept();
        steps.push((t = end));
      }
      const lost =
        (!(excess <= 1) && h < 10 * smallestStep(system, t)) ||
        integrator.current.some((value) => Math.abs(value) > OVERFLOW);
      if (!lost && ++this.attempts <= this.mostSteps) continue;
      // A shot that cannot even start is the guess's fault.
      if (t !== first || !lost) this.mishap = { kind: lost ? 'escape' : 'steps', interval: i, t };
      this.stepSize = Infinity;
      return false;
    }
    return true;
  }

  /** Integrates over interval i with the steps that were last chosen, as far as they go. */
  private retrace(i: number, visit?: (t: number) => void): boolean {
    let t = this.mesh[this.nodesOf(i)[0]];
    this.system.counter.work += (this.stepWork() * this.steps[i].length) / 2;
    for (const end of this.steps[i]) {
      if (!this.integrator.attempt(t, end)) return false;
      this.integrator.accept();
      visit?.(end);
      t = end;
    }
    return true;
  }
}
