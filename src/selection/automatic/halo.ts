export { withEssentialDiscs as withHalos } from './essential-discs';
