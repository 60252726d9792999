/** A figure's title, which is one line however the formula is written. */
import { basename } from 'node:path';
import { withoutComments } from '../../formula/syntax/comments';
import type { Arguments } from '../arguments';

/** Tuned: the characters that fit above a figure, in a terminal and in SVG. */
const LONGEST_TITLE = 80;

/** The middle gives way, since the last statement says the most. */
function shortened(text: string, room: number): string {
  const characters = [...text];
  if (characters.length <= room) return text;
  const kept = Math.max(1, (room - ' … '.length) >> 1);
  return `${characters.slice(0, kept).join('')} … ${characters.slice(-kept).join('')}`;
}

/** `name` is what the formula gives, such as F(s). The suffix is never cut. */
export function titleOf(name: string, { subject, options: { file = '-' } }: Arguments, suffix: string = ''): string {
  const room = LONGEST_TITLE - suffix.length;
  const lines = withoutComments(subject)
    .code.trim()
    .split(/\s*[\r\n]\s*/);
  const written = lines.join(' ⏎ ');
  const whole = written.includes('=') ? written : `${name} = ${written}`;
  const isPlain = lines.length === 1 && whole.length <= room;
  return shortened(isPlain || file === '-' ? whole : `${name} from ${basename(file)}`, room) + suffix;
}
