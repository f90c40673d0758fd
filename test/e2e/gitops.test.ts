import { describe, expect, test } from 'vitest';
import { repositoryPath } from '../../dev/paths.ts';
import { run } from '../../dev/process.ts';
import { healthTool } from '../../dev/tools/health.ts';
import { cloudOf, vpc } from '../support/aws.ts';
import { eventually } from '../support/wait.ts';
import { HOME, manifests, object, useWorld } from '../support/world.ts';

const world = await useWorld();
const { kubectl, proxy } = world;
const cloud = cloudOf(world.aws);
const [argoCdPatch] = await manifests('examples/gitops/argocd/argocd-cm.yaml');
const get = async (...args: string[]) => JSON.parse(await kubectl(['get', '--output=json', ...args]));

async function ask(tool: 'kstatus' | 'argocd', question: object) {
  return JSON.parse(await run(await healthTool(tool), [], { env: {}, input: JSON.stringify([question]) }))[0];
}

/** What Flux and Argo CD make of an object as it is now. */
async function judge(...args: string[]) {
  const live = await get(...args);
  const script = argoCdPatch.data[`resource.customizations.health.plumbline.dev_${live.kind}`];
  const [flux, argo] = await Promise.all([ask('kstatus', live), ask('argocd', { script, object: live })]);
  return { verdicts: [flux.status, argo.status], message: argo.message };
}

const verdicts = async (...args: string[]) => (await judge(...args)).verdicts;

describe('in the life of a Stack, Flux and Argo CD say', () => {
  const stack = world.stack('life');
  const now = () => verdicts('stack/life');
  const spec = { approval: 'Destructive', resources: { vpc: vpc({ tags: { Team: 'ours' } }) } };

  test('new, then applying: in progress; applied: healthy', async () => {
    const hold = proxy.hold('CreateVpc');
    await world.restart(async () => {
      await stack.apply(spec);
      expect(await now()).toEqual(['InProgress', 'Progressing']);
    });
    await hold.reached;
    await stack.reaches('Applying');
    expect(await now()).toEqual(['InProgress', 'Progressing']);
    hold.release();
    await stack.ready();
    expect(await now()).toEqual(['Current', 'Healthy']);
  });

  test('edited, and not yet seen: in progress, though its conditions still say Ready', async () => {
    await world.restart(async () => {
      await stack.patch({ outputs: { id: '${vpc.id}' } });
      expect(await now()).toEqual(['InProgress', 'Progressing']);
    });
    await stack.ready();
  });

  test('drifted: healthy, with the drift as its message', async () => {
    const [{ VpcId = '' } = {}] = await cloud.vpcs('life');
    await cloud.ec2.createTags({ Resources: [VpcId], Tags: [{ Key: 'Team', Value: 'theirs' }] });
    await stack.refresh();
    expect(await judge('stack/life')).toEqual({
      verdicts: ['Current', 'Healthy'],
      message: expect.stringContaining('vpc (tags.Team)'),
    });
  });

  test('suspended: Suspended in Argo CD, and in Flux current only if its spec is applied', async () => {
    await stack.patch({ suspend: true });
    await stack.reaches('Suspended');
    expect(await now()).toEqual(['Current', 'Suspended']);
    await stack.patch({ outputs: { more: 'yes' } });
    await stack.reaches('Suspended');
    expect(await now()).toEqual(['InProgress', 'Suspended']);
    await stack.patch({ suspend: false });
  });

  test('stalled: failed', async () => {
    await stack.patch({ resources: { typo: { type: 'aws:ec2:Vcp' } } });
    await stack.reaches('InvalidSpec');
    expect(await judge('stack/life')).toEqual({
      verdicts: ['Failed', 'Degraded'],
      message: expect.stringMatching(/^InvalidSpec: .*aws:ec2:Vpc/),
    });
  });

  test('awaiting approval: Suspended in Argo CD, with how to approve', async () => {
    await stack.patch({ resources: { typo: null, vpc: { properties: { cidrBlock: '10.9.0.0/16' } } } });
    const { plan } = await stack.reaches('AwaitingApproval');
    expect(await judge('stack/life')).toEqual({
      verdicts: ['InProgress', 'Suspended'],
      message: expect.stringContaining(`plumbline.dev/approve=${plan?.id}`),
    });
    await stack.approve();
    await stack.ready();
  });

  test('deleting: not healthy', async () => {
    const hold = proxy.hold('DeleteVpc');
    await stack.patch({ approval: 'Never' });
    await stack.startDelete();
    await hold.reached;
    await stack.reaches('Destroying');
    expect(await now()).toEqual(['Terminating', 'Progressing']);
    hold.release();
    await stack.gone();
  });
});

test('Providers, Components and Policies are judged too', async () => {
  const rules = [{ name: 'broken', assert: '1 +', message: 'never' }];
  const resources = { vpc: vpc({ cidrBlock: '${nothing}' }) };
  await world.apply(
    object('Policy', 'broken', { spec: { rules } }),
    object('Component', 'broken', { spec: { type: 'acme:net:Broken', version: '1.0.0', resources } }),
  );
  for (const name of ['policy/broken', 'component/broken']) {
    await kubectl(['wait', '--for=condition=Stalled', name, '--timeout=90s']);
    expect(await verdicts(name)).toEqual(['Failed', 'Degraded']);
  }
  expect(await verdicts('provider/aws', `--namespace=${HOME}`)).toEqual(['Current', 'Healthy']);
  await kubectl(['delete', 'policy/broken', 'component/broken']);
});

describe('the example application', () => {
  const stack = world.stack('network');
  const folder = `--kustomize=${repositoryPath('examples/gitops/app')}`;
  const sync = (verb: string, ...args: string[]) => kubectl([verb, '--server-side', '--field-manager=gitops', ...args]);

  test('may arrive in any order: the Stack waits, and does not fail', async () => {
    await sync('apply', `--filename=${repositoryPath('examples/gitops/app/stack.yaml')}`);
    await stack.reaches('WaitingForDependency');
    expect(await verdicts('stack/network')).toEqual(['InProgress', 'Progressing']);
    await sync('apply', folder);
    const { outputs } = await stack.ready();
    expect(await cloud.tags(String(outputs?.vpcId))).toMatchObject({ Environment: 'staging' });
    await eventually(async () => (await get('component/network')).status.stacks === 1);
    expect(await verdicts('component/network')).toEqual(['Current', 'Healthy']);
  });

  test('is never out of sync: a second apply changes nothing, and the controller owns no field of it', async () => {
    await stack.refresh();
    const live = async () => (await get(folder, '--show-managed-fields')).items;
    const before = await live();
    expect(await sync('diff', folder)).toBe('');
    await sync('apply', folder);
    expect(await live()).toEqual(before);
    const ownedByController = before
      .flatMap(({ metadata }: any) => metadata.managedFields)
      .filter(({ manager, subresource }: any) => !/^(gitops|kubectl)/.test(manager) && subresource !== 'status');
    expect(ownedByController.map(({ fieldsV1 }: any) => fieldsV1)).toEqual([
      { 'f:metadata': { 'f:finalizers': { '.': {}, 'v:"plumbline.dev/finalizer"': {} } } },
    ]);
  });

  test("keeps Flux's substitution away from its expressions, and not from its settings", async () => {
    const exempt = (await get(folder)).items.filter(
      ({ metadata }: any) => metadata.annotations?.['kustomize.toolkit.fluxcd.io/substitute'] === 'disabled',
    );
    expect(exempt.map(({ kind }: any) => kind).sort()).toEqual(['Component', 'Stack']);
  });

  test('may be pruned all at once', async () => {
    await kubectl(['delete', folder, '--timeout=120s']);
    expect(await cloud.vpcs('network')).toEqual([]);
  });
});
