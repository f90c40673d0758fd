import type { Listing } from '../listing.ts';

export const cloudwatchTypes: Listing = {
  resources: {
    'aws:cloudwatch:LogGroup': () => import('./log-group.ts'),
    'aws:cloudwatch:MetricAlarm': () => import('./metric-alarm.ts'),
  },
};
