import { DescribeAvailabilityZonesCommand } from '@aws-sdk/client-ec2';
import { p } from '../../schema.ts';
import { defineFunction } from '../define.ts';
import { ec2, exactly } from '../ec2/api.ts';
import { FILTERS, toFilters } from '../ec2/filters.ts';

export default defineFunction({
  token: 'aws:index:getAvailabilityZones',
  description: "Lists the zones of the Provider's region.",
  inputs: {
    state: p.oneOf(['available', 'information', 'impaired', 'unavailable'], {
      description: 'Only zones in this state.',
    }),
    allAvailabilityZones: p.boolean({ description: 'Whether to list those that the account has not opted in to.' }),
    excludeNames: p.array(p.string(), { description: 'Names to leave out.' }),
    excludeZoneIds: p.array(p.string(), { description: 'Ids to leave out.' }),
    filters: FILTERS,
  },
  outputs: {
    id: p.string({ description: 'The region.' }),
    names: p.array(p.string(), { description: 'Their names, sorted.' }),
    zoneIds: p.array(p.string(), { description: 'Their ids, in the order of `names`.' }),
    groupNames: p.array(p.string(), { description: 'The groups that they belong to.' }),
  },
  actions: ['ec2:DescribeAvailabilityZones'],

  async invoke(context, inputs) {
    const Filters = [...toFilters(inputs), ...(inputs.state ? [exactly('state', inputs.state)] : [])];
    const command = new DescribeAvailabilityZonesCommand({
      Filters,
      AllAvailabilityZones: inputs.allAvailabilityZones,
    });
    const zones = ((await ec2(context, command)).AvailabilityZones ?? [])
      .filter(
        ({ ZoneName = '', ZoneId = '' }) =>
          !inputs.excludeNames?.includes(ZoneName) && !inputs.excludeZoneIds?.includes(ZoneId),
      )
      .sort((a, b) => ((a.ZoneName ?? '') < (b.ZoneName ?? '') ? -1 : 1));
    return {
      id: context.session.region,
      names: zones.map(({ ZoneName }) => ZoneName),
      zoneIds: zones.map(({ ZoneId }) => ZoneId),
      groupNames: [...new Set(zones.flatMap(({ GroupName }) => GroupName ?? []))],
    };
  },
});
