/**
 * What a written name stands for. The user's own names come first: E, I or K0 is a constant or a function only
 * while no parameter is called that, and α finds a parameter named alpha.
 */

/** The names that the caller has given a meaning. */
export interface Vocabulary {
  /** Further call names, taken as written and with any number of arguments. */
  readonly functions?: readonly string[];
  /** Names that will be given values. */
  readonly parameters?: readonly string[];
  /** The formula's variables; s unless given. */
  readonly variables?: readonly string[];
}

const GREEK_NAMES =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon ' +
  'phi chi psi omega';

/** The names of the Greek letters, in Unicode's order from α (U+03B1), which has two sigmas. */
export const GREEK: readonly string[] = GREEK_NAMES.split(' ');

const GREEK_LETTER = /[Α-Ωα-ω]/;
/** A Greek letter with its subscript, or a stretch without Greek letters. */
const GREEK_PIECES = /[Α-Ωα-ω](?:_[^Α-Ωα-ω]+|\d*)|[^Α-Ωα-ω]+/g;

const CONSTANTS = new Map([
  ['Pi', 'pi'],
  ['PI', 'pi'],
  ['π', 'pi'],
  ['M_PI', 'pi'],
  ['E', 'e'],
  ['M_E', 'e'],
  ['I', 'i'],
  ['j', 'i'],
  ['eulergamma', 'EulerGamma'],
  ['euler_gamma', 'EulerGamma'],
  ['euler', 'EulerGamma'],
]);

/** The constant that other systems write as this name, if there is one. */
export const constantSpelled = (name: string): string | undefined => CONSTANTS.get(name);

const ASCII_NAME = /^[A-Za-z\d]*$/;

/** One spelling for all of ω₀, ω_0, omega_0 and omega0. */
export function plainName(name: string): string {
  if (ASCII_NAME.test(name)) return name;
  return name.normalize('NFKC').replace(/[Α-Ωα-ω_]/g, (letter: string): string => {
    if (letter === '_') return '';
    const lower = letter.toLowerCase();
    const spelled = GREEK[lower.charCodeAt(0) - 0x3b1];
    return letter === lower ? spelled : spelled[0].toUpperCase() + spelled.slice(1);
  });
}

export const variablesOf = (vocabulary: Vocabulary): readonly string[] => vocabulary.variables ?? ['s'];

/** The parameter or variable that a written name refers to, as the caller spelled it. */
export function declaredName(written: string, vocabulary: Vocabulary): string | undefined {
  const { parameters = [] } = vocabulary;
  const variables = variablesOf(vocabulary);
  if (variables.includes(written) || parameters.includes(written)) return written;
  const plain = plainName(written);
  const matches = (name: string): boolean => plainName(name) === plain;
  return variables.find(matches) ?? parameters.find(matches);
}

/** Tuned: a longer word is a name of its own, never a run of factors. */
const LONGEST_RUN = 24;

/**
 * The names in a word. 2ζωs has three, as a Greek letter stands alone. Ts and Ke^ have two if T and K are parameters:
 * read as one unknown name, the Ts in 1/(Ts+1) would pass for the variable.
 */
export function namesInWord(word: string, beforePower: boolean, vocabulary: Vocabulary): string[] {
  if (word.length === 1 || word.length > LONGEST_RUN || declaredName(word, vocabulary)) return [word];
  const pieces = GREEK_LETTER.test(word) ? (word.match(GREEK_PIECES) as string[]) : [word];
  return pieces.flatMap((piece, k) => runOfFactors(piece, beforePower && k === pieces.length - 1, vocabulary));
}

/** Splits a word made of parameters and one variable, or of those and the e of an exponential. */
function runOfFactors(word: string, beforePower: boolean, vocabulary: Vocabulary): string[] {
  const variables = variablesOf(vocabulary);
  const exponential = beforePower && word.length > 1 && word.endsWith('e');
  const known = [...variables, ...(vocabulary.parameters ?? [])].sort((a, b) => b.length - a.length);
  const factors: string[] = [];
  for (let rest = exponential ? word.slice(0, -1) : word; rest !== '';) {
    const next = known.find((name) => name !== '' && rest.startsWith(name) && !factors.includes(name));
    if (next === undefined) return [word];
    factors.push(next);
    rest = rest.slice(next.length);
  }
  if (exponential) return [...factors, 'e'];
  return factors.some((name) => variables.includes(name)) ? factors : [word];
}
