/** The interval of an ascending mesh that holds x: the right one at a node, and the nearest one outside. */
export function locate(mesh: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = mesh.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (x < mesh[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/** The node of an ascending mesh that is nearest to x. */
export function nearest(mesh: ArrayLike<number>, x: number): number {
  const i = locate(mesh, x);
  return x - mesh[i] <= mesh[i + 1] - x ? i : i + 1;
}
