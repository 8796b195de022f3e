// The first stage: rough values of the eigenvalues that the `find` line asks for, with none left out.
import { Refusal, short } from '../../bvp/refusal.ts';
import type { Diagnostic, EigenRequest } from '../../language/problem.ts';
import { complex } from '../../numerics/complex.ts';
import { escapeOf } from './asymptotics.ts';
import { GENERIC } from './coefficients.ts';
import { Cover, keyOf, type Goal } from './cover.ts';
import { roughPlan } from './disc.ts';
import type { Search } from './first-stage.ts';
import { conform } from './meshes.ts';
import { shown } from './messages.ts';
import type { Problem } from './problem.ts';
import { selectionOf } from './selection.ts';
import { Shifted } from './shifted.ts';

/** Above this many intervals at its lower end, a range is not counted off from the lowest eigenvalue. */
const COUNTABLE = 60;

/** With every condition at one regular point, and no eigenvalue in them, only 0 solves the problem. */
function isInitialValueProblem(problem: Problem): boolean {
  const { imposed, ends, pencil } = problem;
  const isFixed = ({ coefficient }: { coefficient: { length: number } }): boolean => coefficient.length === 1;
  return (
    ends.every(({ kind }) => kind === 'regular') &&
    new Set(imposed.flatMap(({ places }) => places)).size === 1 &&
    imposed.every(({ terms }) => terms.every(isFixed)) &&
    pencil.terms.every((term) => term.order < pencil.layout.orders[term.index] || isFixed(term)) &&
    new Shifted(problem, conform(problem, roughPlan(problem, [GENERIC])), 4, GENERIC, 1).isRegular
  );
}

function noLowest({ pencil }: Problem, { name, findSpan }: EigenRequest, how: string): Refusal {
  const message = `The values of ${name} run off ${how}. Ask for those near a point, as in: find 6 near 0`;
  return new Refusal('invalid', 'no-lowest', message, findSpan ?? pencil.model.equations[0].span);
}

function goalOf(problem: Problem, request: EigenRequest): Goal {
  const { find } = request;
  const valueOf = problem.coefficients.valueOf.bind(problem.coefficients);
  const all = { count: Infinity, from: -Infinity, to: Infinity };

  if (find.kind === 'near')
    return { ...all, count: find.count, target: complex(valueOf(find.real), valueOf(find.imag)) };
  const [from, to] = find.kind === 'range' ? [valueOf(find.from), valueOf(find.to)] : [-Infinity, Infinity];

  const escape = escapeOf(problem);
  if (escape && (from === -Infinity || to === Infinity))
    throw noLowest(
      problem,
      request,
      escape === 'left'
        ? 'to ever lower real parts, so none is the lowest'
        : 'along the imaginary axis, so their real parts do not order them',
    );
  if (find.kind === 'indices') return { ...all, count: (find.indices.at(-1) ?? -1) + 1 };
  const isCountable = !escape && (from === -Infinity || roughPlan(problem, [complex(from)]).intervals < COUNTABLE);
  return { ...all, from: isCountable ? -Infinity : from, to };
}

const warning = (code: string, message: string): Diagnostic => ({ severity: 'warning', code, message });
const info = (code: string, message: string): Diagnostic => ({ severity: 'info', code, message });

/** Whether the search has shown all that is wanted, and what is to be said about that. */
function judge(
  goal: Goal,
  cover: Cover,
  interruption: string | undefined,
  name: string,
): { isComplete: boolean; remark?: Diagnostic } {
  const { wanted, continuumAt, stuckAt } = cover;
  const found = `${wanted.length || 'No'} ${wanted.length === 1 ? 'eigenvalue was' : 'eigenvalues were'} found`;
  if (interruption === 'stopped')
    return { isComplete: false, remark: warning('stopped', 'The search was stopped; eigenvalues may be missing.') };
  if (interruption || stuckAt) {
    const where = stuckAt ? ` near ${name} = ${shown(stuckAt)}` : '';
    const message = `The search could not go on${where}, so eigenvalues may be missing and the indices may be wrong. Ask for fewer or lower ones, or for those near another point.`;
    return { isComplete: false, remark: warning('incomplete-list', message) };
  }
  if (continuumAt && keyOf(goal, continuumAt) <= cover.bound) {
    const isComplete = cover.isSelfAdjoint;
    const doubt = isComplete ? 'Eigenvalues inside it are not looked for.' : 'Eigenvalues close to it may be missing.';
    const message = `${found} outside the continuous spectrum, which the search met near ${name} = ${shown(continuumAt)}. ${doubt}`;
    return { isComplete, remark: warning('continuous-spectrum', message) };
  }
  if (wanted.length >= goal.count || goal.to < Infinity)
    return {
      isComplete: true,
      remark:
        wanted.length > 0 || goal.count === 0
          ? undefined
          : warning('fewer-eigenvalues', 'There is no eigenvalue in this range.'),
    };
  if (cover.isExhaustive)
    return { isComplete: true, remark: warning('fewer-eigenvalues', `${found}, and the problem has no more.`) };
  return {
    isComplete: false,
    remark: warning('incomplete-list', `${found}, and the search met no more as far as it went.`),
  };
}

export function searchSpectrum(problem: Problem, request: EigenRequest, tolerance: number): Search {
  const { find, findSpan, name } = request;
  if (isInitialValueProblem(problem)) {
    const message = `All conditions stand at one point, so for every ${name} only 0 solves the problem: it has no eigenvalues.`;
    return {
      clusters: [],
      select: () => [],
      diagnostics: [{ ...warning('fewer-eigenvalues', message), ...findSpan }],
      isComplete: true,
    };
  }
  const goal = goalOf(problem, request);
  const cover = new Cover(problem, goal);
  const { isComplete, remark } = judge(
    goal,
    cover,
    problem.work.within(0.6, () => cover.search()),
    name,
  );
  if (cover.isRunaway)
    throw noLowest(problem, request, 'to the left as far as the search went, so none seems to be the lowest');
  const diagnostics = remark ? [{ ...remark, ...findSpan }] : [];
  if (goal.from > -Infinity)
    diagnostics.push(info('local-indices', 'The eigenvalues are numbered from 0 within the range.'));
  for (const { position, derived, stated } of problem.ends) {
    const message = `The end ${short(position, 6)} is singular: the eigenfunctions are made of the solutions that are smallest there.`;
    if (Number.isFinite(position) && derived > stated.length) diagnostics.push(info('derived-condition', message));
  }
  const indices = find.kind === 'indices' ? new Set(find.indices) : undefined;
  const wish = {
    hasIndex: (index: number): boolean => indices?.has(index) ?? index < goal.count,
    from: find.kind === 'range' ? problem.coefficients.valueOf(find.from) : -Infinity,
  };
  return { ...selectionOf(goal, cover, wish, tolerance), diagnostics, isComplete };
}
