// AWS reports a key by its ARN, however it was named. An alias cannot be compared with that.

export function keyArnProblem(arn: string): string | undefined {
  return /^arn:[\w-]+:kms:[\w-]+:\d+:key\//.test(arn) ? undefined : "must be a key's ARN, not its id or alias";
}

/** The key of storage that cannot be encrypted anew. */
export const KMS_KEY = {
  description: 'The ARN or id of the KMS key that encrypts it.',
  computed: true,
  replaces: true,
  validate: (key: string): string | undefined =>
    /(^|:)alias\//.test(key) ? "must be a key's ARN or id, not its alias" : undefined,
  matches: (desired: string, actual: string): boolean => actual === desired || actual.endsWith(`:key/${desired}`),
};
