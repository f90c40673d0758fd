import { readFile } from 'node:fs/promises';
import { parseAllDocuments } from 'yaml';
import { repositoryPath } from '../paths.ts';

export interface Manifest {
  kind: string;
  spec: { type?: string; inputs?: object; resources: Record<string, { properties: object }> };
}

/** The first document of that kind in an example's manifest. */
export async function readExample(example: string, kind: string): Promise<Manifest> {
  const path = repositoryPath('examples', example, 'stack.yaml');
  const documents = parseAllDocuments(await readFile(path, 'utf8')).map((document) => document.toJS() as Manifest);
  const found = documents.find((document) => document.kind === kind);
  if (!found) throw new Error(`${path} holds no ${kind}.`);
  return found;
}
