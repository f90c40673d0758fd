import type { ControllerProcess } from '../controller-process.ts';
import { eventually } from '../eventually.ts';
import { duration, timed, type Figure } from './figures.ts';
import { usageOf } from './meters.ts';
import { Rig, type Settings } from './rig.ts';

const SPEC = { resources: { name: { type: 'random:RandomId', properties: { byteLength: 8 } } } };

export function measureFailover(settings: Settings): Promise<Record<'failover-kill' | 'failover-stop', Figure>> {
  return Rig.use(settings, async (rig) => {
    const startReplica = (): Promise<ControllerProcess> => rig.world.startController({ flags: ['--leader-elect'] });
    let leader = await startReplica();
    const failover = async (how: 'kill' | 'stop'): Promise<Figure> => {
      await eventually(async () => (await usageOf(leader)).leads);
      const standby = await startReplica();
      const value = await timed(async () => {
        await leader[how]();
        await rig.create([`after-${how}`], SPEC);
      });
      leader = standby;
      return { value, text: duration(value) };
    };
    return { 'failover-kill': await failover('kill'), 'failover-stop': await failover('stop') };
  });
}
