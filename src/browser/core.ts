/** What the script bromwich.min.js holds: inversion in one variable, with every method. decimal.js is apart. */
export { analyze, inverse, InversionError, invert, METHODS } from '../index';
