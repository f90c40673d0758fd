import { equal, own, type JsonMap } from '../../values/value.ts';
import { p, type Properties } from '../schema.ts';

/** What is known of a kind without asking a cluster. */
interface Facts {
  holdsData?: boolean;
  /** Fields of `spec` that the server refuses to change. */
  fixedSpec?: readonly string[];
  /** Top-level fields that need more than "anything". */
  inputs?: Properties;
  /** Top-level fields that `immutable: true` freezes. */
  freezable?: readonly string[];
  /** For kinds whose controllers append to the name. */
  longestName?: number;
}

export interface Kind extends Facts {
  token: string;
  /** Empty for the core group. */
  group: string;
  apiVersion: string;
  kind: string;
}

const TOKEN = /^kubernetes:([a-z0-9](?:[a-z0-9.-]{0,251}[a-z0-9])?)\/([a-z][a-z0-9-]{0,62}):([A-Z][A-Za-z0-9]{0,62})$/;

const fixed = (...names: string[]): Properties =>
  Object.fromEntries(names.map((name) => [name, p.any({ replaces: true })]));

const base64 = p.string({
  validate: (text) => (/^[A-Za-z0-9+/\r\n]*={0,2}[\r\n]*$/.test(text) ? undefined : 'must be base64'),
});

const FACTS: Record<string, Facts> = {
  '/ConfigMap': {
    inputs: { data: p.map(p.string(), { partial: true }), binaryData: p.map(base64, { partial: true }) },
    freezable: ['data', 'binaryData'],
  },
  '/Secret': {
    holdsData: true,
    inputs: {
      data: p.map(base64, { partial: true, secret: true }),
      stringData: p.map(p.string(), { partial: true, secret: true }),
      type: p.string({ computed: true, replaces: true }),
    },
    freezable: ['data', 'stringData'],
  },
  '/Namespace': { holdsData: true },
  '/PersistentVolume': { holdsData: true, fixedSpec: ['csi', 'hostPath', 'local', 'nfs', 'volumeMode'] },
  '/PersistentVolumeClaim': {
    holdsData: true,
    fixedSpec: ['accessModes', 'dataSource', 'dataSourceRef', 'selector', 'storageClassName', 'volumeMode'],
  },
  '/Pod': { fixedSpec: ['nodeName', 'restartPolicy', 'securityContext', 'serviceAccountName', 'volumes'] },
  '/Service': { fixedSpec: ['clusterIP'] },
  'apiextensions.k8s.io/CustomResourceDefinition': { holdsData: true, fixedSpec: ['group', 'scope'] },
  'apps/DaemonSet': { fixedSpec: ['selector'] },
  'apps/Deployment': { fixedSpec: ['selector'] },
  'apps/ReplicaSet': { fixedSpec: ['selector'] },
  'apps/StatefulSet': {
    holdsData: true,
    fixedSpec: ['podManagementPolicy', 'selector', 'serviceName', 'volumeClaimTemplates'],
    longestName: 52,
  },
  'batch/CronJob': { longestName: 52 },
  'batch/Job': { fixedSpec: ['completionMode', 'completions', 'podFailurePolicy', 'selector', 'template'] },
  'networking.k8s.io/IngressClass': { fixedSpec: ['controller'] },
  'node.k8s.io/RuntimeClass': { inputs: fixed('handler') },
  'rbac.authorization.k8s.io/ClusterRoleBinding': { inputs: fixed('roleRef') },
  'rbac.authorization.k8s.io/RoleBinding': { inputs: fixed('roleRef') },
  'scheduling.k8s.io/PriorityClass': { inputs: fixed('preemptionPolicy', 'value') },
  'storage.k8s.io/StorageClass': { inputs: fixed('parameters', 'provisioner', 'reclaimPolicy', 'volumeBindingMode') },
};

export function kindOfToken(token: string): Kind | undefined {
  const [, module, version, kind] = TOKEN.exec(token) ?? [];
  if (module === undefined || version === undefined || kind === undefined) return undefined;
  const group = module === 'core' ? '' : module;
  return { ...own(FACTS, `${group}/${kind}`), token, group, kind, apiVersion: group ? `${group}/${version}` : version };
}

export function isSecret({ group, kind }: Kind): boolean {
  return group === '' && kind === 'Secret';
}

export function inputsOf(kind: Kind): Properties {
  const texts = p.map(p.string(), { partial: true });
  return {
    apiVersion: p.oneOf([kind.apiVersion], { computed: true }),
    kind: p.oneOf([kind.kind], { computed: true }),
    metadata: p.object({
      name: p.string({ replaces: true, description: 'Generated if absent.' }),
      generateName: p.string({ replaces: true, writeOnly: true, description: 'How a generated name starts.' }),
      namespace: p.string({ replaces: true, description: "The Stack's if absent." }),
      labels: texts,
      annotations: texts,
      finalizers: p.array(p.string()),
      ownerReferences: p.array(p.any()),
    }),
    spec: kind.fixedSpec ? p.object(fixed(...kind.fixedSpec), { open: true }) : p.any(),
    ...kind.inputs,
  };
}

/** The changed fields of an object that was marked immutable. */
export function frozenChanges({ freezable }: Kind, old: JsonMap, next: JsonMap): string[] {
  if (!freezable || old.immutable !== true) return [];
  return [...freezable, 'immutable'].filter((field) => !equal(old[field], next[field]));
}
