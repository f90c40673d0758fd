import { readFile } from 'node:fs/promises';
import { parseDocument } from 'yaml';
import { messageOf } from '../values/problem.ts';
import { isMap } from '../values/value.ts';

export interface ConfigFile {
  path: string;
  content: Record<string, unknown>;
}

export async function readConfig(path: string): Promise<ConfigFile> {
  const text = await readFile(path, 'utf8').catch((error: unknown) => {
    throw new Error(`cannot read kubeconfig ${path}: ${messageOf(error)}`);
  });
  const document = parseDocument(text, { merge: true });
  const [fault] = document.errors;
  // The parser's own message quotes the line, which may hold a token.
  if (fault) throw new Error(`kubeconfig ${path} is not valid YAML, at line ${fault.linePos?.[0].line ?? 1}`);
  const content: unknown = document.toJS() ?? {};
  if (!isMap(content)) throw new Error(`${path} is not a kubeconfig: it should be a map with clusters and contexts`);
  return { path, content };
}
