import { EXAMPLES, type Example, run } from '../../test/equations/papers';
import { beside, type Section, short, table } from './section';

function row(example: Example): (string | number)[] {
  const { solution, miss } = run(example);
  const printed = example.paperError === undefined ? 'none printed' : short(example.paperError);
  const { error, method, unknowns, evaluations } = solution;
  return [example.name, example.paper, beside(short(miss), printed), short(error), method, unknowns, evaluations];
}

export const equations: Section = {
  title: 'Evolution equations: Shah et al., Kamran et al., Kamal et al., Weideman and Fornberg',
  blocks: () => [
    "Each equation goes to `solve` as text, with no setting but the tolerance: the paper's error, held between 1e-13 " +
      'and 1e-9 (1e-5 on a curved domain). Our error is the largest at eight points, and the estimate covers the whole ' +
      "domain. The printed figure is the best in the paper's tables for these orders. Misprinted sources are corrected, " +
      'and the annulus and the L stand in for shapes that their paper only draws.',
    table(['Example', 'Paper', 'Error', 'Estimate', 'Space', 'Nodes', 'Values of s'], EXAMPLES.map(row)),
  ],
};
