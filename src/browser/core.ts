/** What the script bromwich.min.js holds: inversion in one variable, with every method. */
export { analyze, inverse, InversionError, invert, METHODS } from '../index';
