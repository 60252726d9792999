export { evaluationCost } from '../formula/cost';
export { Work, productCost } from '../work';
