export { eventually } from '../../dev/eventually.ts';
