export { compilePolicies } from './compile.ts';
export { checkPolicy } from './rules.ts';
export { selectsNamespace } from './selector.ts';
