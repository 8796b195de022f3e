// Carries functions in the user's terms, a guess or an earlier solution, over to a system's own.
import { indexOfSymbol, isState, orderOfState, VARIABLE } from '../language/symbols.ts';
import { doubles, joined } from '../numerics/buffers.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import type { Functions } from '../outcome.ts';
import { evaluate } from '../symbolic/evaluate.ts';
import { ZERO } from '../symbolic/expression.ts';
import { compileKernel, type Kernel } from '../symbolic/kernel.ts';
import { symbolsOf } from '../symbolic/traverse.ts';
import type { Form } from './form/form.ts';
import { Piecewise } from './piecewise.ts';
import type { System } from './system.ts';

export type Source = Pick<Functions, 'value' | 'constants'>;

/** From t and the source's derivatives that it needs, to the form's jets. */
interface Lift {
  readonly kernel: Kernel;
  readonly needs: readonly { index: number; order: number }[];
}

const lifts = new WeakMap<Form, Lift>();

function liftOf(form: Form): Lift {
  const jets = form.origins.flatMap(({ value, integrated }, j) => {
    const derivatives = integrated ? [ZERO, value] : [value];
    while (derivatives.length <= form.layout.orders[j])
      derivatives.push(form.differentiateOrigin(derivatives[derivatives.length - 1]));
    return derivatives;
  });
  const names = [...symbolsOf(...jets)].filter(isState);
  return {
    kernel: compileKernel(jets, { varying: [VARIABLE, ...names], fixed: form.symbols.fixed }),
    needs: names.map((name) => ({ index: indexOfSymbol(name), order: orderOfState(name) })),
  };
}

/** What is not finite in the source, such as the slope of sqrt(x) at 0, becomes 0. */
export function transfer(source: Source, system: System, mesh: Float64Array, terms: number): Piecewise {
  const { form, layout, axis, parameters } = system;
  const { orders, states, stateStart, jetStart } = layout;
  let lift = lifts.get(form);
  if (!lift) lifts.set(form, (lift = liftOf(form)));
  const { kernel, needs } = lift;
  const result = new Piecewise(layout, mesh, terms);
  const { data, constants } = result;
  const own = form.model.constants.length;
  for (let c = 0; c < own; c++) constants[c] = source.constants?.[c] ?? axis.guesses[c];
  const fixed = joined(parameters, constants);
  const finite = (value: number): number => (Number.isFinite(value) ? value : 0);
  form.addedConstants.forEach((start, c) => {
    if (!start) return;
    const x = axis.valueOf(start.position, constants);
    const valueOf = (name: string): number =>
      name === VARIABLE
        ? x
        : isState(name)
          ? source.value(indexOfSymbol(name), orderOfState(name), x)
          : fixed[form.symbols.fixed.indexOf(name)];
    constants[own + c] = finite(evaluate(start.value, valueOf));
  });

  const input = doubles(needs.length + 1);
  const jets = doubles(layout.jets);
  const visit = (t: number): void => {
    const x = axis.toX(t, constants);
    input[0] = t;
    for (let e = 0; e < needs.length; e++) input[e + 1] = source.value(needs[e].index, needs[e].order, x);
    kernel(1, input, fixed, jets);
  };
  const { points } = gaussLegendre(terms);
  for (let i = 0; i < mesh.length; i++) {
    // A mapped infinite end is approached, not reached.
    const beside =
      form.change && i === 0 && axis.infinite[0]
        ? 1
        : form.change && i === result.intervals && axis.infinite[1]
          ? i - 1
          : i;
    visit(mesh[i] + 1e-2 * (mesh[beside] - mesh[i]));
    for (let j = 0; j < orders.length; j++) {
      for (let d = 0; d < orders[j]; d++) data[i * states + stateStart[j] + d] = finite(jets[jetStart[j] + d]);
    }
    for (let r = 0; r < terms && i < result.intervals; r++) {
      visit(mesh[i] + points[r] * (mesh[i + 1] - mesh[i]));
      for (let j = 0; j < orders.length; j++) data[result.termsOf(i, j) + r] = finite(jets[jetStart[j] + orders[j]]);
    }
  }
  result.transformTerms();
  form.origins.forEach(({ integrated }, j) => {
    for (let i = 0; integrated && i < result.intervals; i++)
      data[(i + 1) * states + stateStart[j]] = result.valueIn(i, j, 0, 1);
  });
  return result;
}
