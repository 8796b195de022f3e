/**
 * Where things stand in flat arrays, for functions of mixed order. The *states* are each function's derivatives below
 * its order; they are continuous. The *jets* are the states and each function's highest derivative.
 */
export class Layout {
  readonly orders: readonly number[];
  readonly functions: number;
  readonly constants: number;
  readonly states: number;
  readonly jets: number;
  readonly highestOrder: number;
  /** Of each function's value among the states, and among the jets. Its derivatives follow it. */
  readonly stateStart: Int32Array;
  readonly jetStart: Int32Array;

  constructor(orders: readonly number[], constants: number) {
    this.orders = orders;
    this.functions = orders.length;
    this.constants = constants;
    this.stateStart = new Int32Array(orders.length);
    let states = 0;
    orders.forEach((order, j) => {
      this.stateStart[j] = states;
      states += order;
    });
    this.jetStart = this.stateStart.map((start, j) => start + j);
    this.states = states;
    this.jets = states + orders.length;
    this.highestOrder = Math.max(...orders);
  }
}
