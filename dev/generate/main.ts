import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { repositoryPath } from '../paths.ts';
import { generatedFiles } from './files.ts';

for (const [path, content] of Object.entries(await generatedFiles())) {
  await mkdir(dirname(repositoryPath(path)), { recursive: true });
  await writeFile(repositoryPath(path), content);
}
