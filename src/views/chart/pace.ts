export { runInSlices as pace } from '../time-slicing';
