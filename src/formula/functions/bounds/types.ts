export type { Sector } from '../bounds';
