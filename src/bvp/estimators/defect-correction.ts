// A solution S is exact for a neighbouring problem, which has its defect d as a further source. The difference between a
// cheap scheme's answers to the two problems estimates the error e, and to first order it solves e' = J e + d. As in
// sbvp the scheme runs on a grid inside each interval and takes d by its integrals. It is the box scheme, not the
// backward Euler method, which would turn fast growing modes into decaying ones.
//
// With e = g + r, where g holds the repeated integrals of d from each left node, the scheme is applied to
// r' = J r + ∂w/∂z g. So it sees every moment of d exactly, and superconvergence at the nodes is not lost on it.
import { BlockSystem } from '../../numerics/blocks.ts';
import { doubles } from '../../numerics/buffers.ts';
import { factorDense, solveDense } from '../../numerics/dense.ts';
import { basisTable } from '../../numerics/legendre.ts';
import { gaussLobatto } from '../../numerics/quadrature.ts';
import type { Estimator, Solved } from '../interfaces.ts';
import { NodeConditions } from '../nodes.ts';
import { Piecewise } from '../piecewise.ts';
import { defectSeries, Slopes } from '../slopes.ts';
import type { System } from '../system.ts';
import { estimateOf } from './estimate.ts';

const grids: Grid[] = [];

/** As many cells in an interval as the defect has terms. */
class Grid {
  readonly edges: Float64Array;
  readonly middles: Float64Array;
  private readonly means: Float64Array;
  private readonly pivots: Int32Array;

  constructor(cells: number) {
    const edges = (this.edges = gaussLobatto(cells + 1).points);
    this.middles = edges.slice(1).map((edge, r) => (edges[r] + edge) / 2);
    const integrals = basisTable(edges, cells, 1).integrals.subarray((cells + 1) * cells);
    this.means = Float64Array.from({ length: cells * cells }, (_, place) => {
      const r = Math.floor(place / cells);
      return (integrals[place + cells] - integrals[place]) / (edges[r + 1] - edges[r]);
    });
    factorDense(this.means, cells, (this.pivots = new Int32Array(cells)));
  }

  /** Overwrites a polynomial's means over the cells with its Legendre coefficients. */
  toSeries(values: Float64Array): void {
    solveDense(this.means, values.length, this.pivots, values);
  }
}

class BoxScheme {
  private readonly system: System;
  private readonly solution: Piecewise;
  private readonly defect: Piecewise;
  private readonly grid: Grid;
  private readonly slopes: Slopes;
  /** `[cell][t, jets]`: the solution in the middle of each cell. */
  private readonly jets: Float64Array;
  /** `[edge][state]`: g on one interval, and its integral. */
  private readonly g: Float64Array;
  private readonly area: Float64Array;

  constructor(system: System, solution: Piecewise, defect: Piecewise) {
    const { layout } = system;
    const cells = defect.terms;
    this.system = system;
    this.solution = solution;
    this.defect = defect;
    this.grid = grids[cells] ??= new Grid(cells);
    this.slopes = new Slopes(system);
    this.slopes.constants.set(solution.constants);
    this.jets = doubles(solution.intervals * cells * (layout.jets + 1));
    solution.sampleJets(basisTable(this.grid.middles, solution.terms, layout.highestOrder), this.jets);
    this.g = doubles((cells + 1) * layout.states);
    this.area = doubles(this.g.length);
  }

  /** The error at `[edge][state]` of the whole grid, and in the constants. */
  solve(): Float64Array | undefined {
    const { system, solution, grid } = this;
    const cells = grid.middles.length;
    const conditions = new NodeConditions(system, solution.mesh);
    const nodes = conditions.shape.nodes.map((node) => node * cells);
    const blocks = new BlockSystem({ ...conditions.shape, intervals: solution.intervals * cells, nodes });
    const skipped = solution.intervals * (cells - 1) * system.layout.states;
    const [right, error] = [doubles(solution.termsStart + skipped), doubles(solution.termsStart + skipped)];
    if (!conditions.evaluate(solution.data, right.subarray(skipped), blocks.conditions)) return undefined;
    for (let i = 0; i < solution.intervals; i++) if (!this.fill(i, blocks.blocks, right)) return undefined;
    if (!blocks.factor()) return undefined;
    blocks.solve(right, error);
    return error;
  }

  /** The polynomials through the errors on the grid. An algebraic unknown's follows from the states'. */
  interpolate(onGrid: Float64Array): Piecewise {
    const { solution, defect, grid, slopes } = this;
    const { orders, states, stateStart, constants } = solution.layout;
    const { mesh, intervals, terms: cells } = defect;
    const error = new Piecewise(solution.layout, mesh, cells);
    for (let i = 0; i <= intervals; i++)
      error.data.set(onGrid.subarray(i * cells * states, (i * cells + 1) * states), i * states);
    error.constants.set(onGrid.subarray(onGrid.length - constants));
    const algebraic = (cell: number, j: number): number => {
      this.linearise(cell);
      const errorIn = (c: number): number =>
        c < states ? (onGrid[cell * states + c] + onGrid[(cell + 1) * states + c]) / 2 : error.constants[c - states];
      const rates = slopes.rates.subarray(j * (states + constants), (j + 1) * (states + constants));
      return rates.reduce((total, rate, c) => total + rate * errorIn(c), 0);
    };
    for (let i = 0; i < intervals; i++) {
      orders.forEach((order, j) => {
        const start = error.termsOf(i, j);
        for (let r = 0, cell = i * cells; r < cells; r++, cell++) {
          const top = cell * states + stateStart[j] + order - 1;
          const h = (mesh[i + 1] - mesh[i]) * (grid.edges[r + 1] - grid.edges[r]);
          error.data[start + r] = order > 0 ? (onGrid[top + states] - onGrid[top]) / h : algebraic(cell, j);
        }
        grid.toSeries(error.data.subarray(start, start + cells));
        for (let l = 0; l < cells && order === 0; l++) error.data[start + l] += defect.data[start + l];
      });
    }
    return error;
  }

  private linearise(cell: number): boolean {
    const { input } = this.slopes;
    for (let c = 0; c < input.length; c++) input[c] = this.jets[cell * input.length + c];
    return this.slopes.step(true);
  }

  private integrateDefect(i: number): void {
    const { defect, g, area } = this;
    const { orders, states, highestOrder } = defect.layout;
    const { terms, data, mesh } = defect;
    const { integrals } = basisTable(this.grid.edges, terms, highestOrder + 1);
    const h = mesh[i + 1] - mesh[i];
    const folded = (j: number, folds: number, r: number): number => {
      let total = 0;
      for (let l = 0, start = defect.termsOf(i, j); l < terms; l++)
        total += data[start + l] * integrals[(folds * (terms + 1) + r) * terms + l];
      return total * h ** folds;
    };
    for (let j = 0, s = 0; j < orders.length; j++) {
      for (let folds = orders[j]; folds > 0; folds--, s++) {
        for (let r = 0; r <= terms; r++) {
          g[r * states + s] = folded(j, folds, r);
          area[r * states + s] = folded(j, folds + 1, r);
        }
      }
    }
  }

  /** (I + hJ/2) r_left + h J_c c - (I - hJ/2) r_right = -∂w/∂z ∫g on each cell of interval i, written for e. */
  private fill(i: number, blocks: Float64Array, right: Float64Array): boolean {
    const { g, area, grid, slopes } = this;
    const { mesh, layout } = this.solution;
    const { states, constants } = layout;
    const width = states + constants;
    const jacobian = doubles(states * width);
    this.integrateDefect(i);
    for (let r = 0, cell = i * grid.middles.length; r < grid.middles.length; r++, cell++) {
      if (!this.linearise(cell)) return false;
      slopes.jacobian(jacobian);
      const h = (mesh[i + 1] - mesh[i]) * (grid.edges[r + 1] - grid.edges[r]);
      for (let s = 0, row = cell * states * (width + states); s < states; s++, row += width + states) {
        const isTop = s + 1 === states || slopes.owners[s + 1] !== slopes.owners[s];
        let side = 0;
        for (let c = 0, left = r * states; c < states; c++, left++) {
          const rate = jacobian[s * width + c];
          side += (blocks[row + c] = (h * rate) / 2 + +(c === s)) * g[left];
          side += (blocks[row + width + c] = (h * rate) / 2 - +(c === s)) * g[left + states];
          if (isTop) side -= rate * (area[left + states] - area[left]);
        }
        for (let c = states; c < width; c++) blocks[row + c] = h * jacobian[s * width + c];
        right[cell * states + s] = side;
      }
    }
    return true;
  }
}

function errorOf({ system, solution }: Solved): Piecewise | undefined {
  const defect = defectSeries(system, solution, solution.terms + 2);
  const scheme = defect && new BoxScheme(system, solution, defect);
  const onGrid = scheme?.solve();
  return onGrid && scheme?.interpolate(onGrid);
}

export const defectCorrection: Estimator = {
  name: 'defect-correction',
  description: 'Solves for the error that the defect causes, with the box scheme on a grid inside each interval.',
  source: 'Auzinger, Kneisl, Koch and Weinmüller (2002), sbvp',
  estimate: (solved) => estimateOf(solved, errorOf(solved)),
};
