"""Times scipy.integrate.solve_bvp on the cases that scipy.ts writes to standard input."""
import json
import sys
import time

import numpy as np
from scipy import special
from scipy.integrate import solve_bvp


def milliseconds(case):
    code = {"np": np, "special": special}
    exec(case["source"], code)
    constants = np.array(code["CONSTANTS"], dtype=float)

    def filled(values, x):
        rows = np.empty((len(values), len(x)))
        for row, value in zip(rows, values):
            row[:] = value
        return rows

    mesh = np.linspace(*code["ENDS"], 11)
    guess = filled(code["GUESS"](mesh, constants), mesh)
    n, count = len(guess), len(constants)

    def slopes_jacobian(x, y, p=()):
        both = filled(code["SLOPES_JACOBIAN"](x, y, p), x).reshape(n, n + count, -1)
        return (both[:, :n], both[:, n:]) if count else both

    def conditions_jacobian(left, right, p=()):
        whole = np.array(code["CONDITIONS_JACOBIAN"](left, right, p), dtype=float).reshape(n + count, -1)
        return np.split(whole, [n, 2 * n] if count else [n], axis=1)

    times = []
    while len(times) < 3 and sum(times) < 1:
        start = time.perf_counter()
        solution = solve_bvp(
            lambda x, y, p=(): filled(code["SLOPES"](x, y, p), x),
            lambda left, right, p=(): np.array(code["CONDITIONS"](left, right, p), dtype=float),
            mesh,
            guess,
            p=constants if count else None,
            fun_jac=slopes_jacobian,
            bc_jac=conditions_jacobian,
            tol=case["tolerance"],
            max_nodes=200_000,
        )
        times.append(time.perf_counter() - start)
    values = solution.sol(np.array(case["at"]))
    error = max(np.max(np.abs(values[row] - known) / (1 + np.abs(known))) for row, known in case["rows"])
    return 1000 * min(times) if solution.success and error <= case["tolerance"] else None


np.seterr(all="ignore")
json.dump([milliseconds(case) for case in json.load(sys.stdin)], sys.stdout)
