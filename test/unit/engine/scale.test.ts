import { expect, test } from 'vitest';
import { DESTROY } from '../../support/memory-cloud/stack.ts';
import { fresh, network } from './helpers.ts';

const LENGTH = 5000;

test('a chain of 5,000 is created, replaced from its root down, and destroyed', async () => {
  const link = (index: number) => [`n${index}`, network({ parent: `\${n${index - 1}.id}` })] as const;
  const rest = Object.fromEntries(Array.from({ length: LENGTH - 1 }, (_, index) => link(index + 1)));
  const chain = (zone: string) => ({ n0: network({ zone }, { deleteBeforeReplace: true }), ...rest });
  const { stack, cloud } = fresh(chain('a'));
  stack.store.verifies = false;
  await stack.converge();
  expect((await stack.apply(chain('b'))).applied).toEqual({ replace: LENGTH });
  await stack.converge({ destroy: DESTROY });
  expect([cloud.all(), cloud.violations, cloud.deleted.length]).toEqual([[], [], 2 * LENGTH]);
});
