import { ruleType } from './rule.ts';

export default ruleType('Ingress');
