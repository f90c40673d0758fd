import type { Live, Tagging } from './define.ts';
import type { AwsContext } from './session.ts';
import type { Tags } from './tags.ts';

interface TagCalls {
  actions: readonly string[];
  set(context: AwsContext, arn: string, tags: Tags): Promise<unknown>;
  remove(context: AwsContext, arn: string, keys: string[]): Promise<unknown>;
}

/** Tagging by one call that sets and one that removes. They are given the resource's `arn`, or what `target` picks. */
export function taggingBy(calls: TagCalls, target = (live: Live): string => live.properties.arn as string): Tagging {
  return {
    actions: calls.actions,
    async write(context, live, { set, remove }) {
      // Removing comes first, so that a resource at the limit of 50 tags can swap one.
      if (remove.length > 0) await calls.remove(context, target(live), remove);
      if (Object.keys(set).length > 0) await calls.set(context, target(live), set);
    },
  };
}
