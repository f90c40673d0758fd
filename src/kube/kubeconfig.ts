import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { isMap } from '../values/value.ts';
import type { ConfigFile } from './kubeconfig-file.ts';

export interface ClusterEntry {
  server: string;
  'certificate-authority'?: string;
  'certificate-authority-data'?: string;
  'insecure-skip-tls-verify'?: boolean;
  'tls-server-name'?: string;
  'proxy-url'?: string;
}

export interface UserEntry {
  token?: string;
  tokenFile?: string;
  username?: string;
  password?: string;
  'client-certificate'?: string;
  'client-certificate-data'?: string;
  'client-key'?: string;
  'client-key-data'?: string;
  as?: string;
  'as-groups'?: string[];
  exec?: {
    apiVersion: string;
    command: string;
    args?: string[] | null;
    env?: { name: string; value: string }[] | null;
    provideClusterInfo?: boolean;
  };
  'auth-provider'?: { name: string; config?: Record<string, string> };
}

/** One context, with its file paths made absolute. */
export interface Target {
  cluster: ClusterEntry;
  user: UserEntry;
  namespace: string;
}

export interface TargetOptions {
  kubeconfig?: string;
  context?: string;
}

const SERVICE_ACCOUNT = '/var/run/secrets/kubernetes.io/serviceaccount';
const FILE_KEYS = ['certificate-authority', 'client-certificate', 'client-key', 'tokenFile'];

/** The explicit file, else `KUBECONFIG`, else the pod's ServiceAccount, else `~/.kube/config`. */
export async function findTarget({ kubeconfig, context }: TargetOptions): Promise<Target> {
  if (kubeconfig) return fromFiles([kubeconfig], context);

  const { KUBECONFIG, KUBERNETES_SERVICE_HOST: host, KUBERNETES_SERVICE_PORT: port = '443' } = process.env;
  if (KUBECONFIG) {
    const paths = KUBECONFIG.split(delimiter).filter((path) => existsSync(path));
    if (paths.length === 0) throw new Error(`KUBECONFIG names no file that exists: ${KUBECONFIG}`);
    return fromFiles(paths, context);
  }
  if (host && !context && existsSync(`${SERVICE_ACCOUNT}/token`)) return inCluster(host, port);

  const home = join(homedir(), '.kube', 'config');
  if (existsSync(home)) return fromFiles([home], context);
  throw new Error(`no Kubernetes cluster is configured: pass --kubeconfig, set KUBECONFIG or create ${home}`);
}

async function inCluster(host: string, port: string): Promise<Target> {
  return {
    cluster: {
      server: `https://${host.includes(':') ? `[${host}]` : host}:${port}`,
      'certificate-authority': `${SERVICE_ACCOUNT}/ca.crt`,
    },
    user: { tokenFile: `${SERVICE_ACCOUNT}/token` },
    namespace: (await readFile(`${SERVICE_ACCOUNT}/namespace`, 'utf8')).trim(),
  };
}

async function fromFiles(paths: string[], wanted: string | undefined): Promise<Target> {
  // A pod has no kubeconfig, and so no need of the YAML parser.
  const { readConfig } = await import('./kubeconfig-file.ts');
  const files = await Promise.all(paths.map(readConfig));
  const name = wanted ?? files.map(({ content }) => content['current-context']).find(Boolean);
  if (typeof name !== 'string') {
    throw new Error(`kubeconfig ${paths.join(', ')} has no current context: set one, or pass --context`);
  }
  const context = entry(files, 'context', name);
  const cluster = entry(files, 'cluster', context.cluster);
  if (typeof cluster.server !== 'string' || !/^https?:\/\//.test(cluster.server) || !URL.canParse(cluster.server)) {
    throw new Error(`kubeconfig ${paths.join(', ')}: the cluster of context "${name}" needs a server, as an https URL`);
  }
  return {
    cluster: { ...cluster, server: cluster.server },
    user: context.user ? entry(files, 'user', context.user) : {},
    namespace: typeof context.namespace === 'string' && context.namespace ? context.namespace : 'default',
  };
}

/** As in kubectl, the first file that defines a name wins, and paths are relative to that file. */
function entry(files: ConfigFile[], kind: 'context' | 'cluster' | 'user', name: unknown): Record<string, unknown> {
  const all = files.flatMap(({ path, content }) => {
    const list = content[`${kind}s`];
    return (Array.isArray(list) ? (list as unknown[]) : []).flatMap((item) => (isMap(item) ? [{ path, item }] : []));
  });
  const found = all.find(({ item }) => item.name === name);
  if (!found) {
    const names = all.map(({ item }) => String(item.name)).join(', ') || 'none';
    const where = files.map(({ path }) => path).join(', ');
    throw new Error(`kubeconfig ${where} has no ${kind} ${JSON.stringify(name ?? '')}; it has: ${names}`);
  }
  const fields = found.item[kind];
  return isMap(fields) ? withAbsolutePaths(fields, dirname(found.path)) : {};
}

function withAbsolutePaths(fields: Record<string, unknown>, folder: string): Record<string, unknown> {
  const result = { ...fields };
  for (const key of FILE_KEYS) {
    const path = fields[key];
    if (typeof path === 'string' && path) result[key] = resolve(folder, path);
  }
  const { exec } = fields;
  if (isMap(exec) && typeof exec.command === 'string' && exec.command.includes('/')) {
    result.exec = { ...exec, command: resolve(folder, exec.command) };
  }
  return result;
}
