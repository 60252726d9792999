import { writeFile } from 'node:fs/promises';
import type { Figure } from '../../plot/figure';
import { toSvg } from '../../plot/svg';
import { toTerminal } from '../../plot/terminal';
import { usageError } from '../arguments';
import { printable, type Output } from '../terminal';

const WIDEST = 110;

/** Writes a figure to an SVG file, or draws it on the output if the path is empty. */
export async function draw(figure: Figure, path: string, output: Output): Promise<void> {
  if (path === '') {
    const width = Math.min(output.columns || 80, WIDEST);
    const inColour = output.isTTY === true && !process.env.NO_COLOR;
    output.write(`${toTerminal({ ...figure, title: printable(figure.title) }, width, inColour)}\n`);
    return;
  }
  await writeFile(path, toSvg(figure)).catch((error: Error) => {
    throw usageError(`The figure cannot be written: ${error.message}.`);
  });
}
