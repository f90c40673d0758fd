import { AddTagsToResourceCommand, RDSClient, RemoveTagsFromResourceCommand } from '@aws-sdk/client-rds';
import { defineService } from '../service.ts';
import { taggingBy } from '../tagging.ts';
import { toTagList } from '../tags.ts';

export const rds = defineService({ name: 'rds', client: (config) => new RDSClient(config) });

export const rdsTagging = taggingBy({
  actions: ['rds:AddTagsToResource', 'rds:RemoveTagsFromResource'],
  set: (context, ResourceName, tags) =>
    rds(context, new AddTagsToResourceCommand({ ResourceName, Tags: toTagList(tags) })),
  remove: (context, ResourceName, TagKeys) =>
    rds(context, new RemoveTagsFromResourceCommand({ ResourceName, TagKeys })),
});
