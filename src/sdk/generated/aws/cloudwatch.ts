// Written by `npm run generate` from the schemas of the types. Do not edit.
import type { CustomResourceOptions } from '../../component/options.ts';
import type { Input, Output } from '../../component/output.ts';
import { CustomResource } from '../../component/resource.ts';

export interface LogGroupArgs {
  /** Its name: up to 512 letters, digits and `_-/.#`. Generated if absent. A change replaces the resource. */
  name?: Input<string | undefined>;
  /** How the generated name starts. A change replaces the resource. */
  namePrefix?: Input<string | undefined>;
  /** How long events are kept; 0 is for ever. Default: `0`. */
  retentionInDays?: Input<number | undefined>;
  /** The ARN of the KMS key that encrypts new events. */
  kmsKeyId?: Input<string | undefined>;
  /** Its price and feature class. A change replaces the resource. */
  logGroupClass?: Input<'STANDARD' | 'INFREQUENT_ACCESS' | (string & {}) | undefined>;
  /** Tags. Once declared, any other tag is drift. */
  tags?: Input<Record<string, Input<string>> | undefined>;
}

/** Holds log streams. Its id is its name. */
export class LogGroup extends CustomResource {
  /** Its name: up to 512 letters, digits and `_-/.#`. Generated if absent. */
  declare readonly name: Output<string>;
  /** How the generated name starts. */
  declare readonly namePrefix: Output<string | undefined>;
  /** How long events are kept; 0 is for ever. */
  declare readonly retentionInDays: Output<number>;
  /** The ARN of the KMS key that encrypts new events. */
  declare readonly kmsKeyId: Output<string | undefined>;
  /** Its price and feature class. */
  declare readonly logGroupClass: Output<string>;
  /** Tags. Once declared, any other tag is drift. */
  declare readonly tags: Output<Record<string, string> | undefined>;
  /** All tags, with the Provider's default tags. */
  declare readonly tagsAll: Output<Record<string, string>>;
  /** Its ARN, without a closing `:*`. */
  declare readonly arn: Output<string>;

  constructor(name: string, args?: LogGroupArgs, opts?: CustomResourceOptions) {
    super('aws:cloudwatch:LogGroup', name, args, opts);
  }
}

export interface MetricAlarmArgs {
  /** Its name: up to 255 characters. Generated if absent. A change replaces the resource. */
  name?: Input<string | undefined>;
  /** The metric's name. */
  metricName?: Input<string | undefined>;
  /** The metric's namespace. */
  namespace?: Input<string | undefined>;
  /** The metric's dimensions. */
  dimensions?: Input<Record<string, Input<string>> | undefined>;
  /** The metric's unit. */
  unit?: Input<string | undefined>;
  /** The seconds of one data point. */
  period?: Input<number | undefined>;
  /** How a period is summed up. */
  statistic?: Input<'SampleCount' | 'Average' | 'Sum' | 'Minimum' | 'Maximum' | (string & {}) | undefined>;
  /** A percentile such as `p99`, in place of `statistic`. */
  extendedStatistic?: Input<string | undefined>;
  /** Metrics and expressions, in place of one metric. */
  metricQueries?: Input<
    | readonly Input<{
        /** The name that expressions use for it. */
        id: Input<string>;
        /** A metric math expression. */
        expression?: Input<string | undefined>;
        /** Its name in graphs. */
        label?: Input<string | undefined>;
        /** The account that has the metric. */
        accountId?: Input<string | undefined>;
        /** The seconds of one data point of the expression. */
        period?: Input<number | undefined>;
        /** Whether this is what the alarm watches. Default: `false`. */
        returnData?: Input<boolean | undefined>;
        /** A metric, in place of an expression. */
        metric?: Input<
          | {
              /** The metric's name. */
              metricName: Input<string>;
              /** The metric's namespace. */
              namespace?: Input<string | undefined>;
              /** The seconds of one data point. */
              period: Input<number>;
              /** The statistic, such as `Sum` or `p99`. */
              stat: Input<string>;
              /** The metric's dimensions. */
              dimensions?: Input<Record<string, Input<string>> | undefined>;
              /** The metric's unit. */
              unit?: Input<string | undefined>;
            }
          | undefined
        >;
      }>[]
    | undefined
  >;
  /** When a data point breaches. */
  comparisonOperator: Input<
    | 'GreaterThanOrEqualToThreshold'
    | 'GreaterThanThreshold'
    | 'LessThanThreshold'
    | 'LessThanOrEqualToThreshold'
    | 'LessThanLowerOrGreaterThanUpperThreshold'
    | 'LessThanLowerThreshold'
    | 'GreaterThanUpperThreshold'
    | (string & {})
  >;
  /** What data points are compared with. 0 if absent. */
  threshold?: Input<number | undefined>;
  /** The query that gives an anomaly band, in place of `threshold`. */
  thresholdMetricId?: Input<string | undefined>;
  /** How many data points are looked at. */
  evaluationPeriods: Input<number>;
  /** How many of them must breach. All if absent. */
  datapointsToAlarm?: Input<number | undefined>;
  /** What a gap counts as. Default: `"missing"`. */
  treatMissingData?: Input<'missing' | 'ignore' | 'breaching' | 'notBreaching' | (string & {}) | undefined>;
  /** Whether a percentile of few samples counts. */
  evaluateLowSampleCountPercentiles?: Input<'evaluate' | 'ignore' | (string & {}) | undefined>;
  /** What it is for. */
  alarmDescription?: Input<string | undefined>;
  /** Whether its actions run. Default: `true`. */
  actionsEnabled?: Input<boolean | undefined>;
  /** The ARNs to notify when it fires. */
  alarmActions?: Input<readonly Input<string>[] | undefined>;
  /** The ARNs to notify when it recovers. */
  okActions?: Input<readonly Input<string>[] | undefined>;
  /** The ARNs to notify when data is lacking. */
  insufficientDataActions?: Input<readonly Input<string>[] | undefined>;
  /** Tags. Once declared, any other tag is drift. */
  tags?: Input<Record<string, Input<string>> | undefined>;
}

/** Watches a metric or an expression. Its id is its name. */
export class MetricAlarm extends CustomResource {
  /** Its name: up to 255 characters. Generated if absent. */
  declare readonly name: Output<string>;
  /** The metric's name. */
  declare readonly metricName: Output<string | undefined>;
  /** The metric's namespace. */
  declare readonly namespace: Output<string | undefined>;
  /** The metric's dimensions. */
  declare readonly dimensions: Output<Record<string, string> | undefined>;
  /** The metric's unit. */
  declare readonly unit: Output<string | undefined>;
  /** The seconds of one data point. */
  declare readonly period: Output<number | undefined>;
  /** How a period is summed up. */
  declare readonly statistic: Output<string | undefined>;
  /** A percentile such as `p99`, in place of `statistic`. */
  declare readonly extendedStatistic: Output<string | undefined>;
  /** Metrics and expressions, in place of one metric. */
  declare readonly metricQueries: Output<
    | {
        /** The name that expressions use for it. */
        id: string;
        /** A metric math expression. */
        expression?: string;
        /** Its name in graphs. */
        label?: string;
        /** The account that has the metric. */
        accountId?: string;
        /** The seconds of one data point of the expression. */
        period?: number;
        /** Whether this is what the alarm watches. */
        returnData?: boolean;
        /** A metric, in place of an expression. */
        metric?: {
          /** The metric's name. */
          metricName: string;
          /** The metric's namespace. */
          namespace?: string;
          /** The seconds of one data point. */
          period: number;
          /** The statistic, such as `Sum` or `p99`. */
          stat: string;
          /** The metric's dimensions. */
          dimensions?: Record<string, string>;
          /** The metric's unit. */
          unit?: string;
        };
      }[]
    | undefined
  >;
  /** When a data point breaches. */
  declare readonly comparisonOperator: Output<string>;
  /** What data points are compared with. 0 if absent. */
  declare readonly threshold: Output<number | undefined>;
  /** The query that gives an anomaly band, in place of `threshold`. */
  declare readonly thresholdMetricId: Output<string | undefined>;
  /** How many data points are looked at. */
  declare readonly evaluationPeriods: Output<number>;
  /** How many of them must breach. All if absent. */
  declare readonly datapointsToAlarm: Output<number | undefined>;
  /** What a gap counts as. */
  declare readonly treatMissingData: Output<string>;
  /** Whether a percentile of few samples counts. */
  declare readonly evaluateLowSampleCountPercentiles: Output<string>;
  /** What it is for. */
  declare readonly alarmDescription: Output<string | undefined>;
  /** Whether its actions run. */
  declare readonly actionsEnabled: Output<boolean>;
  /** The ARNs to notify when it fires. */
  declare readonly alarmActions: Output<string[] | undefined>;
  /** The ARNs to notify when it recovers. */
  declare readonly okActions: Output<string[] | undefined>;
  /** The ARNs to notify when data is lacking. */
  declare readonly insufficientDataActions: Output<string[] | undefined>;
  /** Tags. Once declared, any other tag is drift. */
  declare readonly tags: Output<Record<string, string> | undefined>;
  /** All tags, with the Provider's default tags. */
  declare readonly tagsAll: Output<Record<string, string>>;
  /** Its ARN. */
  declare readonly arn: Output<string>;

  constructor(name: string, args: MetricAlarmArgs, opts?: CustomResourceOptions) {
    super('aws:cloudwatch:MetricAlarm', name, args, opts);
  }
}
