import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { generatedFiles } from '../../../dev/generate/files.ts';
import { repositoryPath } from '../../../dev/paths.ts';

test.each(Object.entries(await generatedFiles()))('%s is what `npm run generate` writes', async (path, content) => {
  expect(await readFile(repositoryPath(path), 'utf8')).toBe(content);
});
