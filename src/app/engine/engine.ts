// All that a worker does for the page. Only workers run the code that is generated from a text.
import { compile } from '../../index.ts';
import { typeset } from '../../language/latex.ts';
import type { Model, Problem } from '../../language/problem.ts';
import type { Result } from '../../result.ts';
import { sceneOf } from '../figures/scene.ts';
import type { Exported, Format } from './exporting.ts';
import { liveReporter } from './live.ts';
import { bestTime, differenceAt, measure, type Measurement, type Trial } from './measure.ts';
import { outlineOf, type Outline } from './outline.ts';
import type { Drag, Live, Reply, Request } from './protocol.ts';
import { Recent, runSolver, type Run } from './run.ts';
import { summarise, trueErrorOfResult } from './summary.ts';

/** Enough for the text, the fallback and the pinned runs. */
const REMEMBERED = 9;

/** Whether a warm start found a solution that the cold start did not. */
function hasStrayed(warm: Result, cold: Result): boolean {
  if (warm.status !== 'solved' || !warm.solution) return false;
  if (cold.status !== 'solved') return true;
  const allowed = Math.max(1e-3, 100 * cold.tolerance);
  return warm.solution.samplePoints(60).some((x) => differenceAt(warm, cold, x) > allowed);
}

/** Only a nonlinear problem gains from a warm start; a branch is traced from the text's own solution. */
function isWorthStartingFrom({ status, solution, branch, stats }: Result): boolean {
  return status === 'solved' && !!solution && !branch && !!stats && stats.newtonIterations > stats.meshes.length;
}

export class Engine {
  readonly #problems = new Recent<Problem>(REMEMBERED);
  readonly #runs = new Recent<Run>(REMEMBERED);
  readonly #times = new Recent<number>(REMEMBERED);
  #report: (live: Live) => void = () => undefined;
  #model: Model | undefined;
  /** The last solution that was shown, and the text or the drag's first text that it came from. */
  #warm: { readonly text: string; readonly result: Result } | undefined;

  listen(report: (live: Live) => void): void {
    this.#report = report;
  }

  outline(text: string): Outline {
    const problem = this.#problem(text);
    this.#model = problem.model ?? this.#model;
    return outlineOf(problem, this.#model);
  }

  show(request: Request): Reply {
    const { text, fallback, halted, look, drag } = request;
    const record = look.view === 'replay' || look.view === 'mesh';
    if (drag && !drag.released) return this.#reply(request, this.#step(drag, record));

    const dragged = drag && this.#warm?.text === drag.text ? this.#step(drag, false) : undefined;
    const run = halted || !this.#problem(text).model ? undefined : this.#run(text, record);
    if (run) this.#warm = isWorthStartingFrom(run.result) ? { text, result: run.result } : undefined;
    const reply = this.#reply(request, run);
    const strayed = run && dragged && hasStrayed(dragged.result, run.result);
    if (reply.shown || fallback === undefined || fallback === text) return { ...reply, strayed };
    return { ...reply, strayed, shown: this.#reply({ ...request, text: fallback }, this.#run(fallback, record)).shown };
  }

  measure({ text, reference, timed = false }: Trial): Measurement {
    return measure(compile(text), timed, () => (reference === undefined ? undefined : this.#run(reference).result));
  }

  async export(text: string, format: Format): Promise<Exported> {
    const { exportText } = await import('./exporting.ts');
    return exportText(this.#problem(text), format, () => this.#run(text).result);
  }

  #problem(text: string): Problem {
    return this.#problems.get(text, () => compile(text));
  }

  #run(text: string, record: boolean = false): Run {
    const solve = (): Run => {
      const problem = this.#problem(text);
      return runSolver(problem, { record, onProgress: liveReporter(problem, this.#report) });
    };
    return this.#runs.get(text, solve, ({ history }) => !record || history !== undefined);
  }

  /** A slider's step compiles nothing: it gives the drag's first problem another value. */
  #step(drag: Drag, record: boolean): Run {
    const problem = this.#problem(drag.text);
    const from = this.#warm?.text === drag.text ? this.#warm.result : undefined;
    const run = runSolver(problem, { parameters: { [drag.parameter]: drag.value }, from, record });
    if (from && run.result.status === 'solved') this.#warm = { text: drag.text, result: run.result };
    return run;
  }

  #reply({ text, look, pins, drag }: Request, run: Run | undefined): Reply {
    if (!run) return {};
    const pinned = pins.filter((pin) => pin.text !== text).map((pin) => ({ ...pin, ...this.#run(pin.text) }));
    const scene = sceneOf(run, look, pinned);
    const derived = run.result.derivedConditions;
    const derivedLatex = derived?.length ? typeset(text, derived)?.derivedConditions : undefined;
    const held = drag?.released === false;
    // Only the table of pinned runs shows the true error, and no run is pinned in mid-drag.
    const trueError = held && pins.length === 0 ? undefined : trueErrorOfResult(run.result);
    const summary = { ...summarise(run.result, scene?.diagnostics), derivedLatex, trueError };
    const timed = pins.length === 0 || held ? pins : [...pins, { text }];
    const times = new Map(timed.map((one) => [one.text, this.#time(one.text)]));
    return { summary, shown: scene && { text, summary, scene, times } };
  }

  #time(text: string): number {
    return this.#times.get(text, () => bestTime(this.#problem(text), this.#run(text).result.milliseconds));
  }
}
