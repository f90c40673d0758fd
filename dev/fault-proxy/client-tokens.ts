import { isDeepStrictEqual } from 'node:util';
import { succeeded, type Call, type Layer, type Params, type Reply } from './call.ts';
import { badRequest } from './errors.ts';
import type { Ask } from './upstream.ts';
import { elements, parseXml, texts } from './xml.ts';

const NO_SUCH_INSTANCE = 'i-00000000000000000';

/** EC2's idempotency tokens, which the emulator ignores. */
export class ClientTokens {
  private readonly first = new Map<string, { params: Params; reply: Promise<Reply> }>();

  layer(ask: Ask): Layer {
    return async (call, next) => {
      if (call.service !== 'ec2') return next();
      if (call.action === 'DescribeInstances') return next(await this.withoutTokenFilter(call));
      const token = call.params.ClientToken;
      if (token === undefined) return next();

      const key = `${call.region} ${call.action} ${token}`;
      const first = this.first.get(key);
      if (first) return replay(call, first.params, await first.reply, ask);
      const reply = next();
      this.first.set(key, { params: call.params, reply });
      // A call that failed does not use its token up.
      if (!(await reply.then(succeeded, () => false))) this.first.delete(key);
      return reply;
    };
  }

  /** The emulator fails on the `client-token` filter, so it is asked for those tokens' instances by id. */
  private async withoutTokenFilter({ params, region }: Call): Promise<Params | undefined> {
    const name = Object.keys(params).find((key) => /^Filter\.\d+\.Name$/.test(key) && params[key] === 'client-token');
    if (name === undefined) return undefined;
    const changed = { ...params, [name]: 'instance-id' };
    for (const [key, token] of Object.entries(params)) {
      if (!key.startsWith(name.replace('Name', 'Value.'))) continue;
      const reply = await this.first.get(`${region} RunInstances ${token}`)?.reply;
      changed[key] = (reply && instanceIdOf(reply)) ?? NO_SUCH_INSTANCE;
    }
    return changed;
  }
}

const instanceIdOf = (reply: Reply): string | undefined => texts(parseXml(reply), 'instanceId')[0];

async function replay(call: Call, firstParams: Params, firstReply: Reply, ask: Ask): Promise<Reply> {
  if (!isDeepStrictEqual(call.params, firstParams)) {
    return badRequest(call, 'IdempotentParameterMismatch', 'The client token was used with other arguments.');
  }
  const instanceId = call.action === 'RunInstances' ? instanceIdOf(firstReply) : undefined;
  if (instanceId === undefined) return firstReply;
  const instance = await ask('ec2', 'DescribeInstances', { 'InstanceId.1': instanceId });
  return elements(instance, 'instanceState').some((state) => texts(state, 'name').includes('terminated'))
    ? badRequest(call, 'IdempotentInstanceTerminated', 'The client token belongs to a terminated instance.')
    : firstReply;
}
