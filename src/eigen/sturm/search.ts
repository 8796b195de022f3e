// Finds eigenvalues by index with one shooter. Each search starts from the WKB estimate, corrected by the last
// eigenvalue found, and inside the brackets that earlier shots have left.
import type { Root } from './roots.ts';
import type { Shooter } from './shot.ts';
import type { SturmProblem } from './sturm-problem.ts';
import { Failure } from './work.ts';

const REMEMBERED = 128;

export class Search {
  private readonly problem: SturmProblem;
  private readonly shooter: Shooter;
  private readonly accuracy: number | undefined;
  private readonly roots = new Map<number, Root | undefined>();
  private shots: { energy: number; miss: number }[] = [];
  private last: { index: number; energy: number } | undefined;

  constructor(problem: SturmProblem, shooter: Shooter, accuracy?: number) {
    this.problem = problem;
    this.shooter = shooter;
    this.accuracy = accuracy;
  }

  /** Nothing where no eigenfunction has that many zeros. */
  find(index: number): Root | undefined {
    if (this.roots.has(index)) return this.roots.get(index);
    let [low, high] = [-Infinity, Infinity];
    for (const { energy, miss } of this.shots) {
      if (miss < index - 1e-6) low = Math.max(low, energy);
      else if (miss > index + 1e-6) high = Math.min(high, energy);
    }
    const bracket = low < high ? { low, high } : {};
    const root = this.problem.findRoot(this.shooter, index, this.guess(index), { ...bracket, accuracy: this.accuracy });
    this.roots.set(index, root);
    if (!root && this.problem.form.linear && this.problem.mesh.survey.weightlessShare === 0)
      throw new Failure('iteration-limit', `The eigenvalue with the index ${index} could not be bracketed.`);
    if (!root) return undefined;
    this.last = { index, energy: root.energy };
    if (this.shots.length > REMEMBERED)
      this.shots = this.shots.filter(({ miss }) => miss > index - 1).slice(-REMEMBERED / 2);
    for (const { energy, miss } of root.trials) this.shots.push({ energy, miss: miss + index });
    return root;
  }

  private guess(index: number): number {
    const { problem, last } = this;
    const { survey } = problem.mesh;
    const from = last?.energy ?? (problem.form.linear ? survey.bottom : 0);
    if (problem.form.linear) {
      const guess = survey.energyAt(
        last && Math.abs(index - last.index) < 50 ? survey.phaseAt(from) + index - last.index : index + 0.75,
      );
      if (guess !== undefined && guess < problem.ceiling) return guess;
    }
    if (from >= problem.ceiling) return problem.ceiling - 0.1 / survey.length ** 2;
    return last
      ? from +
          Math.sign(index - last.index) * Math.min(problem.spacingAt(last.index, from), (problem.ceiling - from) / 2)
      : from;
  }
}
