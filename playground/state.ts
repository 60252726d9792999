/** Everything that the page shows follows from this state, which lives in the address so that a link shares it. */

export interface State {
  formula: string;
  parameters: Record<string, string>;
  /** The end of the plot. */
  until: string;
  log: boolean;
  t: string;
  digits: string;
  method: string;
}

export const TEXT_FIELDS = ['formula', 'until', 't', 'digits', 'method'] as const;

export const initialState = (): State => ({
  formula: '1/sqrt(s^2+1)',
  parameters: {},
  until: '30',
  log: false,
  t: '10',
  digits: '30',
  method: 'auto',
});

const PARAMETER = 'set.';

export function toHash(state: State): string {
  return `#${new URLSearchParams([
    ...TEXT_FIELDS.map((field) => [field, state[field]]),
    ...(state.log ? [['log', '1']] : []),
    ...Object.entries(state.parameters).map(([name, value]) => [PARAMETER + name, value]),
  ])}`;
}

export function fromHash(hash: string): State {
  const fields = new URLSearchParams(hash.slice(1));
  const given = [...fields].filter(([key]) => key.startsWith(PARAMETER));
  const state = { ...initialState(), log: fields.has('log') };
  for (const field of TEXT_FIELDS) state[field] = fields.get(field) ?? state[field];
  return {
    ...state,
    parameters: Object.fromEntries(given.map(([key, value]) => [key.slice(PARAMETER.length), value])),
  };
}
