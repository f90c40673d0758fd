import { expect, test } from 'vitest';
import { repositoryPath } from '../../../dev/paths.ts';
import { folderWith, manifest, plumb } from './harness.ts';

const WEB = repositoryPath('examples/web/stack.yaml');
const box = (resources: string) =>
  manifest('Component', 'box', `type: acme:x:Box\nversion: 1.0.0\ninputs: {size: string}\nresources:\n${resources}`);

async function run(command: string[], files: Record<string, string | object>) {
  const folder = await folderWith(files);
  const result = await plumb(...command, '-f', folder);
  return { ...result, stdout: result.stdout.replaceAll(`${folder}/`, '') };
}

test('validate reports every error of every file, each at its place', async () => {
  const { code, stdout } = await run(['validate'], {
    'a.yaml': manifest(
      'Stack',
      'a',
      'aproval: Never\ndrift: {policy: Corect}\nresources:\n  vpc:\n    type: aws:ec2:Vpc\n    properties:\n      cidrBlok: x\n  b: {type: aws:s3:Buckit}\n  c: {type: awz:s3:Bucket}\noutputs:\n  id: ${vcp.id}',
    ),
    'b.yaml': 'a: [${x}]',
    'c.yaml': manifest('Stak', 'c', '{}') + '---\n' + manifest('Policy', 'p', 'rules:\n- name: r\n  assert: 1 +'),
    'notes.txt': 'not a manifest',
  });
  expect(code).toBe(1);
  for (const line of [
    /^a.yaml:5:3: error: spec.aproval: unknown field; did you mean "approval"/m,
    /^a.yaml:6:11: error: spec.drift.policy: .*did you mean "Correct"/m,
    /^a.yaml:11:9: error: .*did you mean "cidrBlock"/m,
    /^a.yaml:12:9: error: .*did you mean "aws:s3:Bucket"/m,
    /^a.yaml:13:9: error: .*did you mean "aws"/m,
    /^a.yaml:15:5: error: .*did you mean "vpc"/m,
    /^b.yaml:1:5: error: .*needs quotes/m,
    /^c.yaml:2:1: error: unknown kind; did you mean "Stack"/m,
    /^c.yaml:13:5: error: spec.rules\[0\].assert/m,
  ]) {
    expect(stdout).toMatch(line);
  }
});

test('validate uses the Components and Policies beside a Stack, and passes over other kinds', async () => {
  const { code, stdout } = await run(['validate'], {
    'box.yaml': box('  bucket: {type: aws:s3:Bucket}'),
    'other.yaml': 'apiVersion: pulumi.com/v1\nkind: Stack\nspec: {whatever: 1}',
    'policy.yaml': manifest(
      'Policy',
      'p',
      "rules:\n- {name: r, types: [aws:s3:Bucket], assert: 'has(resource.properties.tags)', message: Tag it.}",
    ),
    'stack.yaml': manifest('Stack', 's', 'resources:\n  one: {type: acme:x:Box, properties: {size: big}}'),
  });
  expect(stdout).toBe('box.yaml:9:5: error: one/bucket: Tag it. (mandatory rule r of Policy p)\n1 error.\n');
  expect(code).toBe(1);
});

test('validate checks the resources of a Component that no Stack uses', async () => {
  const bad = await run(['validate'], {
    'box.yaml': box('  b: {type: aws:s3:Bucket, properties: {buckt: "${size}"}}'),
  });
  expect(bad.stdout).toMatch(/^box.yaml:9:43: error: .*did you mean "bucket"/);
  const good = await run(['validate'], { 'box.yaml': box('  b: {type: aws:s3:Bucket, when: "${size == \'a\'}"}') });
  expect(good).toMatchObject({ code: 0, stdout: 'Valid: 1 Component.\n' });
});

test('validate says what it cannot check offline, and does not fail for it', async () => {
  const { code, stdout } = await run(['validate'], {
    's.yaml': manifest(
      'Stack',
      's',
      [
        'config: {password: {valueFrom: {secretKeyRef: {name: db, key: password}}}}',
        'resources:',
        '  net: {type: plumbline:StackReference, properties: {name: platform/net}}',
        '  each-zone: {type: aws:s3:Bucket, forEach: "${net.outputs.zones}"}',
        '  note: {type: notes:index:Note, properties: {text: "${password}"}}',
        '  page: {type: acme:web:Page, options: {version: ^1.0.0}}',
        'outputs: {url: "${note.url}"}',
      ].join('\n'),
    ),
  });
  expect(stdout).toMatch(/note: notes:index:Note is not checked/);
  expect(stdout).toMatch(/note: Stack platform\/net is in none of the files/);
  expect(stdout).toMatch(/s.yaml:8:38: warning: .*so this is not checked/);
  expect(stdout).not.toMatch(/options.version/);
  expect(code).toBe(0);
});

test('a path with no manifests is an error', async () => {
  expect(await plumb('validate', '-f', '/nonexistent.yaml')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no such file'),
  });
  const files = { 'deep/s.yaml': manifest('Stack', 's', '{}') };
  expect((await run(['validate'], files)).stderr).toContain('-R reads subdirectories');
  expect((await run(['validate', '-R'], files)).code).toBe(0);
});

test('an offline preview plans from nothing, and exits with 2 only when asked to', async () => {
  const { code, stdout } = await plumb('preview', '--offline', '-f', WEB, '-o', 'json', '--detailed-exitcode');
  const [web] = JSON.parse(stdout).stacks;
  expect(code).toBe(2);
  expect(web.summary).toEqual({ create: 10 });
  expect(web.steps.find((step: any) => step.path === 'subnet').changes).toContainEqual({
    path: 'vpcId',
    after: '(known after apply)',
  });
  expect(web.findings).toEqual([{ severity: 'note', message: expect.stringContaining('aws:ec2:getAmi') }]);
  expect(await plumb('-n', 'team', 'preview', '--offline', '-f', WEB)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Stack team\/web: 10 create/),
  });
});

const HOSTILE = '\x1b[2J\x9b\u202e\n```\n# @all <img src=x> "]';
const hostile = {
  's.json': {
    apiVersion: 'plumbline.dev/v1alpha1',
    kind: 'Stack',
    metadata: { name: 's' },
    spec: {
      config: { token: { secret: true, value: 'hunter2-secret' } },
      resources: {
        'a"`````<b>': {
          type: 'random:index:RandomPet',
          properties: { keepers: { [HOSTILE]: HOSTILE, token: '${token}' } },
        },
      },
      outputs: { [HOSTILE]: HOSTILE, token: '${token}' },
    },
  },
};

test.each([[[]], [['-o', 'json']], [['-o', 'yaml']], [['-o', 'markdown']]])(
  'a preview with %j prints no escape and no secret',
  async (format) => {
    const { code, stdout } = await run(['preview', '--offline', ...format], hostile);
    expect(code).toBe(0);
    expect(stdout).toContain('[secret]');
    expect(stdout).not.toMatch(/hunter2|[^\P{Cc}\n]|\u202e/u);
  },
);

test("Markdown keeps a manifest's text inside one fence, and fits a comment", async () => {
  const lines = (await run(['preview', '--offline', '-o', 'markdown'], hostile)).stdout.trimEnd().split('\n');
  expect(lines.slice(0, 3)).toEqual(['### Stack default/s: 1 create', '', '``````diff']);
  expect(lines.slice(3).filter((line) => /^\s*```/.test(line))).toEqual([lines.at(-1)]);

  const keys = Array.from({ length: 2000 }, (_, i) => `key-${i}`).join(', ');
  const large = await run(['preview', '--offline', '-o', 'markdown'], {
    's.yaml': manifest('Stack', 's', `resources:\n  pets: {type: random:index:RandomPet, forEach: [${keys}]}`),
  });
  expect(large.stdout.length).toBeLessThan(65_536);
  expect(large.stdout).toMatch(/\*\*\d+ more lines do not fit/);
});

test('graph draws dependencies, and escapes names', async () => {
  const { stdout } = await plumb('graph', '-f', WEB, '-o', 'json');
  expect(JSON.parse(stdout)).toContainEqual({ path: 'subnet', type: 'aws:ec2:Subnet', dependsOn: ['vpc'] });
  expect((await plumb('graph', '-f', WEB)).stdout).toContain('n9 --> n7');
  expect((await run(['graph'], hostile)).stdout).toContain('n0["a#34;#96;#96;#96;#96;#96;#60;b#62;<br/>');
  expect((await run(['graph', '-o', 'dot'], hostile)).stdout).toContain('n0 [label="a\\"`````<b>\\n');
});
