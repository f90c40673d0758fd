import { AssumeRoleCommand, GetCallerIdentityCommand, STSClient } from '@aws-sdk/client-sts';
import { digest } from '../../values/canonical.ts';
import { parseDuration } from '../../values/duration.ts';
import type { CallObserver, Connection } from '../contract.ts';
import { ProviderError } from '../errors.ts';
import { baseCredentials, refreshing } from './credentials.ts';
import { defineService } from './service.ts';
import { AwsSession, type Credentials } from './session.ts';
import { REGION_PATTERN, type AwsSettings } from './settings.ts';
import { reservedKeyProblem } from './tags.ts';
import { required, sharedContext } from './wait.ts';

export type { AwsSession, AwsSettings };

const MOST_SESSIONS = 512;
const LONGEST_WINDOW_MS = 600_000;
const connections = new Map<string, Promise<Connection<AwsSession>>>();

const sts = defineService({
  name: 'sts',
  client: (config) => new STSClient(config),
  limit: () => ({ burst: 600, rate: 600 }),
});

function invalid(message: string): ProviderError {
  return new ProviderError('terminal', `the Provider's ${message}`);
}

/** Returns the consistency window. */
function checkSettings({ region, defaultTags, rateLimits, consistencyWindow = '20s' }: AwsSettings): number {
  if (!REGION_PATTERN.test(region)) throw invalid('region must be the name of a region, such as us-east-1');
  const reserved = reservedKeyProblem(defaultTags ?? {});
  if (reserved) throw invalid(`defaultTags: ${reserved}`);
  for (const [key, rate] of Object.entries(rateLimits ?? {})) {
    if (!/^(\*|[a-z0-9-]+:(\*|[A-Z]\w+))$/.test(key) || !(rate > 0 && Number.isFinite(rate))) {
      throw invalid(`rateLimits[${JSON.stringify(key)}]: use service:Action, service:* or *, and a rate above 0`);
    }
  }
  const windowMs = parseDuration(consistencyWindow);
  if (windowMs === undefined || windowMs > LONGEST_WINDOW_MS)
    throw invalid('consistencyWindow must be a duration of up to 10m, such as 20s');
  return windowMs;
}

async function assume(base: AwsSession, role: NonNullable<AwsSettings['assumeRole']>): Promise<Credentials> {
  const command = new AssumeRoleCommand({
    RoleArn: role.roleArn,
    ExternalId: role.externalId,
    RoleSessionName: role.sessionName ?? 'plumbline',
  });
  const { Credentials: granted } = await sts(sharedContext(base), command);
  return {
    accessKeyId: required(granted?.AccessKeyId, 'an access key'),
    secretAccessKey: required(granted?.SecretAccessKey, 'a secret key'),
    sessionToken: granted?.SessionToken,
    expiration: granted?.Expiration,
  };
}

async function open(all: AwsSettings, observer: CallObserver): Promise<Connection<AwsSession>> {
  const consistencyMs = checkSettings(all);
  const { region, assumeRole, endpoint, defaultTags, ignoreTags, rateLimits } = all;
  const options = { settings: { region, endpoint, defaultTags, ignoreTags, rateLimits }, consistencyMs, observer };
  const base = new AwsSession({ ...options, credentials: baseCredentials(all) });
  const session = assumeRole
    ? new AwsSession({ ...options, credentials: refreshing(() => assume(base, assumeRole)) })
    : base;
  const { Account, Arn, UserId = '' } = await sts(sharedContext(session), new GetCallerIdentityCommand({}));
  session.caller = { account: required(Account, 'an account'), arn: required(Arn, 'an ARN'), userId: UserId };
  return { session, location: `${session.account}/${region}`, consistencyMs };
}

/** Equal settings share a connection, whose calls the latest observer counts. One that failed is not kept. */
export async function connectAws(settings: AwsSettings, observer: CallObserver): Promise<Connection<AwsSession>> {
  const key = digest(settings, 64);
  const pending = connections.get(key) ?? open(settings, observer);
  connections.delete(key);
  connections.set(key, pending);
  for (const oldest of connections.keys()) {
    if (connections.size <= MOST_SESSIONS) break;
    connections.delete(oldest);
  }
  try {
    const connection = await pending;
    connection.session.observer = observer;
    return connection;
  } catch (error) {
    if (connections.get(key) === pending) connections.delete(key);
    throw error;
  }
}
