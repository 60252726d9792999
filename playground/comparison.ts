/** Every method on one formula, a row at a time. */
import type { Options } from '../src/index';
import { byId, element } from './dom';
import type { Engine } from './engine';

/** Tuned: one slow method must not keep the others waiting. */
const SECONDS_EACH = 5;

export async function compareMethods(
  engine: Engine,
  methods: readonly string[],
  formula: string,
  options: Options,
  t: string,
): Promise<void> {
  engine.cancel();
  byId('compared').replaceChildren();
  byId('comparison').hidden = false;
  for (const method of methods) {
    let timedOut = false;
    const timer = setTimeout(() => {
      timedOut = true;
      engine.cancel();
    }, 1000 * SECONDS_EACH);
    const reply = await engine.run('read', formula, { ...options, method } as Options, t);
    clearTimeout(timer);
    if (reply === undefined && !timedOut) return;
    const { answer, refusal } = reply ?? {};
    const cells = answer
      ? [answer.value, answer.error, String(answer.evaluations), answer.milliseconds.toFixed(1)].map((text) =>
          element('td', {}, text),
        )
      : [element('td', { colSpan: 4 }, refusal?.message ?? `Stopped after ${SECONDS_EACH} seconds.`)];
    byId('compared').append(element('tr', {}, element('th', { scope: 'row' }, method), ...cells));
  }
}
