"""Values of the gallery's problems that have no `exact` line, from closed forms and methods that share nothing with
Twopoint's. To renew them: python3 known-values.py > known-values.json"""

import json

import numpy as np
from numpy import cos, cosh, exp, pi, sin, sinh, sqrt
from scipy import integrate, linalg, optimize, special


def root(f, a, b):
    return optimize.brentq(f, a, b, xtol=1e-15, rtol=1e-15)


def roots(f, a, b, count):
    grid = np.linspace(a, b, 2001)
    return [root(f, u, v) for u, v in zip(grid, grid[1:]) if f(u) * f(v) < 0][:count]


def quad(f, a, b):
    return integrate.quad(f, a, b, epsabs=1e-13, epsrel=1e-13, limit=500)[0]


def march(f, start, a, b, **options):
    return integrate.solve_ivp(f, (a, b), start, method="DOP853", rtol=1e-13, atol=1e-14, **options)


def shoot(miss, guess):
    found = optimize.root(miss, guess, tol=1e-13).x
    assert np.max(np.abs(miss(found))) < 1e-11
    return found


def peak(f, a, b):
    return -optimize.minimize_scalar(lambda s: -f(s), bounds=(a, b), method="bounded", options={"xatol": 1e-9}).fun


def collocate(f, conditions, x, guess):
    result = integrate.solve_bvp(f, conditions, x, guess, tol=1e-10, max_nodes=200000)
    assert result.success
    return result.sol


def gauss(a, b):
    x, w = np.polynomial.legendre.leggauss(900)
    return (a + b) / 2 + (b - a) / 2 * x, (b - a) / 2 * w


def sine_matrices(a, b, potential, size=300):
    """-d^2/dx^2 and the potential in the orthonormal sines of [a, b]."""
    x, w = gauss(a, b)
    waves = pi * np.arange(1, size + 1) / (b - a)
    basis = sqrt(2 / (b - a)) * sin(np.outer(waves, x - a))
    return np.diag(waves**2), (basis * w * potential(x)) @ basis.T


def legendre_basis(vanishing, size=50):
    """Points and weights on [-1, 1], and derivatives 0 to 2 of the functions (1 - x^2)^vanishing P_n."""
    x, w = gauss(-1, 1)
    bubble = np.polynomial.Legendre([2 / 3, 0, -2 / 3]) ** vanishing
    basis = [bubble * np.polynomial.Legendre.basis(n) for n in range(size)]
    return x, w, [np.array([f.deriv(k)(x) for f in basis]) for k in range(3)]


def eigenvalues(values, count, near=None):
    values = [complex(v) for v in values if np.isfinite(v)]
    values.sort(key=lambda v: v.real if near is None else abs(v - near))
    return {"eigenvalues": [[v.real, v.imag] for v in values[:count]]}


def at(name, x, value):
    return {"points": [[name, x, value]]}


def long_throw():
    def flow(t, y):
        speed = np.hypot(y[2], y[3])
        return [y[2], y[3], -speed * y[2], -speed * y[3] - 1]

    u, v = shoot(lambda s: march(flow, [0, 0, *s], 0, 2).y[:2, -1] - [1, 0], [1, 1])
    return at("X", 1, march(flow, [0, 0, u, v], 0, 1).y[0, -1])


def carrier():
    x = np.linspace(-1, 1, 400)
    flow = lambda x, u: [u[1], (1 - 2 * (1 - x**2) * u[0] - u[0] ** 2) / 0.01]
    return at("u", 0.9, collocate(flow, lambda a, b: [a[0], b[0]], x, [x**2 - 2, 2 * x])(0.9)[0])


def troesch():
    # The first integral gives x as a function of y and the slope s at 0; y = s sinh(t) / 10 smooths the integrand.
    def place(y, s):
        integrand = lambda t: cosh(t) / 10 / sqrt(1 + (2 * sinh(s * sinh(t) / 2) / s) ** 2)
        return quad(integrand, 0, np.arcsinh(10 * y / s))

    slope = root(lambda s: place(1, s) - 1, 1e-4, 1e-3)
    return at("y", 0.9, root(lambda y: place(y, slope) - 0.9, 0.01, 1))


def polytrope():
    r = 1e-3
    start = [1 - r**2 / 6 + r**4 / 40, -r / 3 + r**3 / 10]
    path = march(lambda r, y: [y[1], -2 / r * y[1] - y[0] ** 3], start, r, 8, events=lambda r, y: y[0])
    return {"constants": {"R": path.t_events[0][0]}}


def falkner_skan():
    x = np.linspace(0, 12, 200)
    flow = lambda x, f: [f[1], f[2], f[1] ** 2 - 1 - f[0] * f[2]]
    guess = [x - 1 + exp(-x), 1 - exp(-x), exp(-x)]
    return at("f", 2, collocate(flow, lambda a, b: [a[0], a[1], b[1] - 1], x, guess)(2)[0])


def rotating_disk():
    def flow(z, y):
        f, df, g, dg, h = y
        return [df, f**2 - g**2 + h * df, dg, 2 * f * g + h * dg, -2 * f]

    z = np.linspace(0, 40, 400)
    guess = [z * exp(-z) / 2, (1 - z) * exp(-z) / 2, exp(-z), -exp(-z), exp(-z) - 1]
    return at("H", 3, collocate(flow, lambda a, b: [a[0], a[2] - 1, a[4], b[0], b[2]], z, guess)(3)[4])


def van_der_pol():
    path = march(lambda t, y: [y[1], 2 * (1 - y[0] ** 2) * y[1] - y[0]], [2, 0], 0, 60, events=lambda t, y: y[1])
    return {"constants": {"T": path.t_events[0][-1] - path.t_events[0][-3]}}


def thickening_flow():
    s = root(lambda s: s + s**3 - 10, 0, 5)
    return at("u", 0, (s**2 / 2 + 3 * s**4 / 4) / 10)


def ignition():
    def load(height):
        # With c = 1, u falls from its height to 0 over half of the interval's length sqrt(c).
        ground = lambda x, u: u[0]
        ground.terminal = True
        path = march(lambda x, u: [u[1], -exp(u[0] / (1 + 0.2 * u[0]))], [height, 0], 0, 9, events=ground)
        return 4 * path.t_events[0][0] ** 2

    return {"folds": [-peak(lambda h: -load(h), 5, 40), peak(load, 0.5, 5)]}


def zermelo():
    flow = lambda t, y: [cos(y[2]) + 3 * y[1], sin(y[2]), -3 * cos(y[2]) ** 2]
    return {"constants": {"T": shoot(lambda s: march(flow, [0, 0, s[0]], 0, s[1]).y[:2, -1] - [1, 0], [0.8, 0.8])[1]}}


def coupled_strings():
    modes = [linalg.eigvalsh([[n**2 + 1, -1], [-1, n**2 + 1]], np.diag([1, 2])) for n in range(1, 6)]
    return eigenvalues(np.concatenate(modes), 5)


def energy_bands():
    waves = 0.5 + 2 * np.arange(-30, 31)
    return eigenvalues(linalg.eigvalsh_tridiagonal(waves**2, np.full(60, 1.5)), 3)


def damped_string():
    stiffness, damping = sine_matrices(0, 1, lambda x: 4 * x)
    waves = sqrt(stiffness)
    return eigenvalues(linalg.eigvals(np.block([[0 * waves, waves], [-waves, -damping]])), 6, near=0)


def convection(a=3.117):
    _, w, (v, dv, ddv) = legendre_basis(2, 30)
    _, _, (t, dt, _) = legendre_basis(1, 30)
    inner = lambda f, g: (f * w) @ g.T
    bending = 16 * inner(ddv, ddv) + 8 * a**2 * inner(dv, dv) + a**4 * inner(v, v)
    heating = inner(v, t) @ linalg.solve(4 * inner(dt, dt) + a**2 * inner(t, t), inner(t, v))
    return eigenvalues([1 / linalg.eigvalsh(a**2 * heating, bending)[-1]], 1)


def orr_sommerfeld(a=1.02, reynolds=6000):
    x, w, (v, dv, ddv) = legendre_basis(2, 110)
    inner = lambda f, g: (f * w) @ g.T
    vorticity = ddv - a**2 * v
    left = inner(v, (1 - x**2) * vorticity + 2 * v) - inner(vorticity, vorticity) / (1j * a * reynolds)
    return eigenvalues(linalg.eigvals(left, inner(v, vorticity)), 3, near=0.26)


def schroedinger(a, b, potential, count):
    return eigenvalues(linalg.eigvals(sum(sine_matrices(a, b, potential))), count)


def squares(numbers):
    return eigenvalues(np.square(numbers), len(numbers))


def spectral_function(t):
    """The jump at -1, and the integral of the density 2 sqrt(t) / (pi (1 + t))."""
    return 4 * (t >= -1) + (4 / pi * (sqrt(t) - np.arctan(sqrt(t))) if t > 0 else 0)


rod = root(lambda m: 2 * special.ellipk(m) - sqrt(15), 0, 0.99)
even = roots(lambda s: s * cos(s) + 5 * sin(s), 0.1, 7, 2)
known = {
    "elastica": at("theta", 0, 2 * np.arcsin(sqrt(rod))),
    "long-throw": long_throw(),
    "carrier": carrier(),
    "troesch": troesch(),
    "polytrope": polytrope(),
    "falkner-skan": falkner_skan(),
    "rotating-disk": rotating_disk(),
    "van-der-pol": van_der_pol(),
    "pendulum": {"constants": {"T": special.ellipk(sin(1) ** 2)}},
    "dido": {"constants": {"kappa": root(lambda k: (np.arcsin(k) - k * sqrt(1 - k**2)) / k**2 - 0.8, 0.1, 1)}},
    "thickening-flow": thickening_flow(),
    "bratu": {"folds": [peak(lambda s: 8 * s**2 / cosh(s) ** 2, 0.5, 2)]},
    "soap-film": {"folds": [peak(lambda s: s / cosh(s), 0.5, 2)]},
    "explosion": {"folds": [2]},
    "ignition": ignition(),
    "zermelo": zermelo(),
    "mathieu": eigenvalues([special.mathieu_a(k, 5) for k in range(6)], 6),
    "coffey-evans": schroedinger(-pi / 2, pi / 2, lambda x: 225 * sin(2 * x) ** 2 - 30 * cos(2 * x), 6),
    "loaded-string": squares(roots(lambda s: cos(s) - s * sin(s) / 2, 0.1, 12, 4)),
    "drum": squares(special.jn_zeros(1, 4)),
    "spectral-function": {"density": [[t, spectral_function(t)] for t in (-2, 8)]},
    "double-well": schroedinger(-7, 7, lambda x: (x**2 - 4) ** 2, 6),
    "bouncing-neutron": eigenvalues(roots(lambda e: special.airy(-e)[0], 0, 10, 6), 6),
    "delta-barrier": squares([*even, pi, 2 * pi]),
    "tuning-fork": squares(np.square(roots(lambda s: cos(s) + 1 / cosh(s), 1, 12, 4))),
    "coupled-strings": coupled_strings(),
    "energy-bands": energy_bands(),
    "gain-and-loss": schroedinger(-1, 1, lambda x: 20j * x, 4),
    "damped-string": damped_string(),
    "convection": convection(),
    "orr-sommerfeld": orr_sommerfeld(),
}
print(json.dumps(known))
