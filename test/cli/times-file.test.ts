import { describe, expect, it } from 'vitest';
import { decode } from '../../src/cli/input/text-file';
import { readTimes } from '../../src/cli/input/times-file';

const TIMES = ['0.5', '1.25', '20'];
const TABLE = 'run,t\r\na,0.5\r\nb,1.25\r\nc,20\r\n';

describe('a times file is read', () => {
  it.each([
    ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${TABLE}`)],
    ['UTF-16', Buffer.from(`\ufeff${TABLE}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${TABLE}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(TABLE, 'utf16le')],
    ['a Windows code page', Buffer.from(`Température\r\n${TABLE}\x1a`, 'latin1')],
    ['old Macintosh line ends', Buffer.from(TABLE.replaceAll('\n', ''))],
  ])('in %s', (_, bytes) => expect(readTimes(decode(bytes))).toEqual(TIMES));

  it.each([
    ['a bare list', '0.5\n1.25\n20'],
    ['one line', '0.5, 1.25, 20\n'],
    ['one line with spaces', '0.5 1.25 20\n'],
    ['one column under any heading', 'elapsed\n0.5\n1.25\n20\n'],
    ['a title with numbers, and blank rows', 'Well 7, test of 2024\n\nhead,Time (s)\n3,0.5\n,\n4,1.25\n\n5,20\n'],
    ['settings above the header', 'rate,12\nhead,t\n3,0.5\n4,1.25\n5,20\n'],
    ['a row of units', 'head,time\nm,s\n3,0.5\n4,1.25\n5,20\n'],
    ['a row of units that has none for t', 'head,t,rate\nm,,l/s\n3,0.5,1\n4,1.25,1\n5,20,1\n'],
    ['tabs with empty cells', 'note\tt\n\t0.5\nx y\t1.25\n\t20\n'],
    ['semicolons and decimal commas', 'Höhe;t\n1,5;0,5\n2;1,25\n3;20\n'],
    ['one column with decimal commas', 't\n0,5\n1,25\n20\n'],
    ['quoted decimal commas', 'a,t\nx,"0,5"\ny,"1,25"\nz,"20"\n'],
    ["Excel's separator line", 'sep=;\na;t\n1;0.5\n2;1.25\n3;20\n'],
    ["NumPy's commented header", '# head time (s)\n3.0  0.5\n4.0  1.25\n# pause\n5.0  20\n'],
    ['a Markdown table', '| a | t |\n|---|---|\n| 1 | 0.5 |\n| 2 | 1.25 |\n| 3 | 20 |\n'],
    ['cells kept as text', 't\n="0.5"\n\'1.25\n\u00a020\n'],
    ['a row of totals', 'a,t\nx,0.5\ny,1.25\nz,20\nTotal,21.75\n'],
    ['a repeated header', 'a,t\n1,0.5\na,t\n2,1.25\n3,20\n'],
  ])('with %s', (_, text) => expect(readTimes(text)).toEqual(TIMES));

  it.each([
    ['a,Elapsed Time\n1,0.5\n', { column: 'elapsed time' }, ['0.5']],
    ['1,5\n2,25\n', { column: '2' }, ['5', '25']],
    ['1,5\n2,25\n', { decimal: 'comma' }, ['1.5', '2.25']],
    ['t\n0.5\n"1,250"\n1.5D-3\n', {}, ['0.5', '1250', '1.5e-3']],
    ['a;t\n1;1.250,5\n2;2.000\n', {}, ['1250.5', '2000']],
  ])('from %j with %j', (text, options, times) => expect(readTimes(text, options)).toEqual(times));
});

describe('a quoted cell of several lines is one cell', () => {
  const SECOND_LINES = [
    '# 2',
    '% 2',
    '// 2',
    '```',
    '',
    '7',
    '7,8',
    '7;8;9',
    '7\t8',
    '| 7 |',
    '7 8',
    't',
    'Total',
    '""7""',
  ];

  it.each([',', ';', '\t', '|', ' '])('between the delimiters %j', (delimiter) => {
    for (const second of SECOND_LINES) {
      for (const note of [`"see\n${second}"`, `"see\n${second}\n${second}\n${second}\n${second}\nabove"`]) {
        for (const row of [0, 1, 2, 3]) {
          const rows = ['t', ...TIMES].map((time, k) => [k === 0 ? 'run' : k, time, k === row ? note : '"x"']);
          for (const table of [rows, rows.map(([run, time, cell]) => [cell, run, time, cell])]) {
            const text = table.map((cells) => cells.join(delimiter)).join('\n');
            expect(readTimes(text), text).toEqual(TIMES);
          }
        }
      }
    }
  });

  it.each([
    ['in the heading of the times', 'a,"Time\n(s)"\n1,0.5\n2,1.25\n3,20'],
    ['in a title', '"Run\n7\nof May"\n0.5\n1.25\n20'],
    ['in a header that starts with #', '#,t,"note\n4,5"\n1,0.5,a\n2,1.25,b\n3,20,c'],
    ['but a comment opens none', 't,pipe\n# ask, "why\n0.5,a\n1.25,3"\n20,b'],
    ['nor does a mark inside a cell', 't,pipe\n0.5,a "b\n1.25,3"\n20,b'],
    ['nor a ditto mark between spaces', 'run t fluid\n1 0.5 oil\n2 1.25 "\n3 20 "'],
  ])('%s', (_, text) => expect(readTimes(text)).toEqual(TIMES));
});

describe('a times file is refused by line and cause', () => {
  it.each([
    ['0,5\n1,25\n', {}, /Line 1: "0,5" may be one number with a decimal comma, or two columns/],
    ['a;t\n1;1.250\n2;3\n', {}, /Line 2: "1.250" may be 1.250 or 1250/],
    ['t\n"1,250"\n3\n', {}, /Line 2: "1,250" may be 1250 or 1.250/],
    ['a;t\n1;0,5\n2;1.5\n', {}, /Line 3: "1.5" does not fit/],
    ['a,b\n1,2.5\n3,4\n', {}, /Line 1: there are several columns. The headings are "a", "b"/],
    ['a,t\n1,2.5\n', { column: 'x' }, /Line 1: no column is named "x"/],
    ['t,time\n1.5,2\n', {}, /Line 1: more than one column/],
    ['t,a\n0,5,1\n1,5,2\n', {}, /Line 2: the row has 3 cells/],
    ['t,a\n1.5,2\n,3\n', {}, /Line 3: the time is missing/],
    ['run,t,note\na,,dry\nb,2,wet\n', {}, /Line 2: the time is missing/],
    ['0.5x\n1\n2\n', {}, /Line 1: "0.5x" is not a number/],
    ['t\n1\n2\nTotal\n', {}, /Line 4: "Total" is not a number/],
    ['t\n1\n"2\n3\n', {}, /Line 3: a quotation mark/],
    ['t,a\n1.5,"x\n2,y\n3,"z"\n', {}, /Line 2: a quotation mark/],
    ['t,a\n1.5,x\n2,"\n3,"\n', {}, /Line 3: a quotation mark/],
    ['t\n"1\n250"\n3\n', {}, /Line 2: "1\s250" is not a number/],
    ['t,a\n1.5,"x\n# y"\nsoon,z\n', {}, /Line 4: "soon" is not a number/],
    ['t\n#DIV/0!\n1\n', {}, /Line 2: "#DIV\/0!" is not a number/],
    ['t\nabout 1\n2\n', {}, /Line 2: "about 1" is not a number/],
    ['t\n', {}, /no times/],
    ['', {}, /no times/],
  ])('%j', (text, options, message) => expect(() => readTimes(text, options)).toThrow(message));
});
