// All that a worker does for the page. Only workers run the code that is generated from a text.
import { compile } from '../../index.ts';
import { typeset } from '../../language/latex.ts';
import type { Model, Problem } from '../../language/problem.ts';
import type { Result } from '../../result.ts';
import { sceneOf } from '../figures/scene.ts';
import { exportText, type Exported, type Format } from './exporting.ts';
import { liveReporter } from './live.ts';
import { differenceAt, measure, type Measurement, type Trial } from './measure.ts';
import { outlineOf, type Outline } from './outline.ts';
import type { Drag, Live, Reply, Request, Shown } from './protocol.ts';
import { Recent, runSolver, type Run } from './run.ts';
import { summarise } from './summary.ts';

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

  show({ text, fallback, halted, look, pins, drag }: Request): Reply {
    const record = look.view === 'replay' || look.view === 'mesh';
    const draw = (source: string, run: Run | undefined): Shown | undefined => {
      const pinned = pins.filter((pin) => pin.text !== source).map((pin) => ({ ...pin, ...this.#run(pin.text) }));
      const scene = run && sceneOf(run, look, pinned);
      if (!scene) return undefined;
      const derived = run.result.derivedConditions;
      const derivedLatex = derived?.length ? typeset(source, derived)?.derivedConditions : undefined;
      return { text: source, scene, summary: { ...summarise(run.result, scene.diagnostics), derivedLatex } };
    };

    const held = drag && !drag.released;
    const warm = drag && this.#warm?.text === drag.text ? this.#warm.result : undefined;
    const dragged = drag && (held || warm) ? this.#step(text, drag, warm, record) : undefined;
    const run = held ? dragged : halted || !this.#problem(text).model ? undefined : this.#run(text, record);
    if (run && isWorthStartingFrom(run.result)) this.#warm = { text: held ? drag.text : text, result: run.result };
    else if (run && warm && held && run.result.status === 'solved')
      this.#warm = { text: drag.text, result: run.result };

    const shown = draw(text, run);
    const spare = shown || fallback === undefined || fallback === text ? undefined : fallback;
    return {
      summary: shown?.summary ?? (run && summarise(run.result)),
      shown: spare === undefined ? shown : held ? undefined : draw(spare, this.#run(spare, record)),
      strayed: !held && !!run && !!dragged && hasStrayed(dragged.result, run.result),
    };
  }

  measure({ text, reference, timed = false }: Trial): Measurement {
    return measure(compile(text), timed, () => (reference === undefined ? undefined : this.#run(reference).result));
  }

  export(text: string, format: Format): Exported {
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
  #step(text: string, drag: Drag, from: Result | undefined, record: boolean): Run {
    const problem = this.#problem(drag.text);
    const onProgress = liveReporter({ ...problem, text }, this.#report);
    return runSolver(problem, { parameters: { [drag.parameter]: drag.value }, from, record, onProgress });
  }
}
