// What "New" offers. Each is solved as it stands.

export interface Template {
  readonly name: string;
  readonly detail: string;
  readonly text: string;
}

export const TEMPLATES: readonly Template[] = [
  {
    name: 'Boundary value problem',
    detail: 'One equation, an interval and a condition at each end.',
    text: `# My boundary value problem
y'' + a*y*y' = -1
x in [0, 1]
y(0) = 0
y(1) = 1
a = 2 in [0, 20]
`,
  },
  {
    name: 'Sturm-Liouville problem',
    detail: 'Fill in p(x), q(x), w(x), the interval and the conditions.',
    text: `# My Sturm-Liouville problem
-(p*y')' + q*y = lambda*w*y
p(x) = 1
q(x) = 10x
w(x) = 1
x in [0, pi]
y(0) = 0   # none at a singular end
y(pi) = 0
find 0..5
`,
  },
  {
    name: 'Schrödinger equation',
    detail: 'Fill in the potential V(x).',
    text: `# My potential
-psi''/2 + V*psi = E*psi
V(x) = -depth*exp(-x^2)
x in [-inf, inf]
eigenvalue E
depth = 20 in [1, 50]
find 0..3
`,
  },
  {
    name: 'System with an unknown constant',
    detail: 'Each unknown constant needs one more condition.',
    text: `# My system
u' = v
v' = -c - u^2
x in [0, 1]
u(0) = 0
v(0) = 1
u(1) = 0
unknown c = 1
guess u = x*(1 - x)
`,
  },
  {
    name: 'Branch of solutions',
    detail: 'Follow a parameter round its folds.',
    text: `# My branch
y'' + c*(1 + y^2) = 0
x in [0, 1]
y(0) = y(1) = 0
c = 3
follow c in [1, 10]
`,
  },
];
