import type { State } from './state';

export interface Case {
  readonly field: string;
  readonly name: string;
  readonly caption: string;
  readonly state: Partial<State>;
}

export const GALLERY: readonly Case[] = [
  {
    field: 'Control',
    name: 'Second-order step response',
    caption: 'A damped oscillator after a unit step. The two poles meet on the real axis at ζ = 1.',
    state: { formula: 'ω^2/(s*(s^2 + 2*ζ*ω*s + ω^2))', parameters: { ω: '2', ζ: '0.2' }, until: '15', t: '2' },
  },
  {
    field: 'Control',
    name: 'Feedback with dead time',
    caption: 'An integrator in a loop that is delayed by L. It turns unstable when K·L passes π/2.',
    state: { formula: 'K*exp(-L*s)/(s*(s + K*exp(-L*s)))', parameters: { K: '1', L: '1' }, until: '15', t: '4.5' },
  },
  {
    field: 'Control',
    name: 'Square wave through a filter',
    caption: 'A periodic input has infinitely many poles on the imaginary axis.',
    state: { formula: '1/(s*(1 + exp(-s))*(τ*s + 1))', parameters: { τ: '0.3' }, until: '6', t: '2.5' },
  },
  {
    field: 'Control',
    name: 'Motor in state space',
    caption:
      'The angle of a motor under proportional control, with speed and current as further states. It turns unstable at K = 9.',
    state: {
      formula: [
        'A = [0 1 0; 0 -1 1; 0 -1 -2]',
        'B = [0; 0; 1]',
        'C = [1 0 0]',
        'G = C*inv(s*eye(3) - A)*B',
        'K*G/(s*(1 + K*G))',
      ].join('\n'),
      parameters: { K: '5' },
      until: '20',
      t: '5',
    },
  },
  {
    field: 'Heat',
    name: 'Half-space',
    caption: 'The temperature at depth x after the surface is raised to 1. It is erfc(x/(2√t)).',
    state: { formula: 'exp(-x*sqrt(s))/s', parameters: { x: '1' }, until: '5', t: '1' },
  },
  {
    field: 'Heat',
    name: 'Slab',
    caption: 'A slab whose faces at x = ±1 are raised to 1. Each pole is one mode of decay.',
    state: { formula: 'cosh(x*sqrt(s))/(s*cosh(sqrt(s)))', parameters: { x: '0.5' }, until: '2', t: '0.3' },
  },
  {
    field: 'Groundwater',
    name: 'Leaky aquifer',
    caption: "Drawdown at a distance r from a pumped well, with leakage b. At b = 0 it is Theis's curve.",
    state: {
      formula: '2*besselk(0, r*sqrt(s + b^2))/s',
      parameters: { r: '1', b: '0.1' },
      until: '1e4',
      log: true,
      t: '10',
    },
  },
  {
    field: 'Groundwater',
    name: 'Well of finite radius',
    caption: 'The pressure in a well that produces at a constant rate.',
    state: { formula: 'besselk(0, sqrt(s))/(s^1.5*besselk(1, sqrt(s)))', until: '1e3', log: true, t: '10' },
  },
  {
    field: 'Queues',
    name: 'M/M/1 busy period',
    caption: 'The density of the time until the server is next idle, with arrival rate λ and service rate 1.',
    state: { formula: '(1 + λ + s - sqrt((1 + λ + s)^2 - 4*λ))/(2*λ)', parameters: { λ: '0.7' }, until: '6', t: '3' },
  },
  {
    field: 'Queues',
    name: 'M/D/1 waiting time',
    caption: 'The probability of waiting no longer than t, at load ρ with unit service times.',
    state: { formula: '(1 - ρ)/(s - ρ + ρ*exp(-s))', parameters: { ρ: '0.75' }, until: '10', t: '2.5' },
  },
  {
    field: 'Fractional calculus',
    name: 'Relaxation to oscillation',
    caption: 'The Mittag-Leffler function of −t^α. Above α = 1 two poles come out of the cut, and it oscillates.',
    state: { formula: 's^(α - 1)/(s^α + 1)', parameters: { α: '1.7' }, until: '25', t: '20' },
  },
  {
    field: 'Fractional calculus',
    name: 'Bagley–Torvik plate',
    caption: 'The step response of a plate on a spring in a viscous fluid.',
    state: { formula: '1/(s*(s^2 + c*s^1.5 + 1))', parameters: { c: '0.5' }, until: '30', t: '25' },
  },
  {
    field: 'Viscoelasticity',
    name: 'Creep from a Prony series',
    caption: 'The creep of a solid whose relaxation modulus has the weights g and the relaxation times τ.',
    state: {
      formula: 'G = G_0/s + sum(g[k]/(s + 1/τ[k]), k, 1, 3)\n1/(s^2*G)',
      parameters: { G_0: '1', g: '[5, 3, 1]', τ: '[1, 10, 100]' },
      until: '1e4',
      log: true,
      t: '50',
    },
  },
];
