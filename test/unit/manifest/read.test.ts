import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDocuments } from '../../../src/manifest/documents.ts';
import { parseManifests } from '../../../src/manifest/read.ts';
import { writeYaml } from '../../../src/manifest/write.ts';
import { TRICKY_FILES } from './tricky-files.ts';

test.each(Object.entries(TRICKY_FILES))('reads %s as kubectl does', (name, [content, ...expected]) => {
  const variables = parseManifests(Buffer.from(content), name).map(({ object }: any) => object.spec.variables);
  expect(variables).toEqual(expected);
});

test('locates keys through lists, aliases and documents', () => {
  const text =
    'kind: A\napiVersion: v1\n---\nkind: List\napiVersion: v1\nitems:\n- kind: B\n  apiVersion: v1\n  a: &a\n    deep: [1, 2]\n  b: *a\n';
  const [, second] = parseManifests(text, 'f');
  expect(second!.locate(['b', 'deep', 1])).toEqual({ file: 'f', line: 10, column: 15 });
  expect(second!.locate(['b', 'absent'])).toEqual({ file: 'f', line: 11, column: 3 });
});

const bomb = ['a0: &a0 [1, 1]', ...Array.from({ length: 40 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)].join(
  '\n',
);

test.each([
  ['a: [${x}]', /^f:1:5: .*needs quotes/],
  ['a: {b: ${x}}', /^f:1:8: .*needs quotes/],
  ['a: ${b ? c : d}', /^f:1:4: .*put the whole value in quotes/],
  ['a:\n- ${b ? c : d}', /^f:2:3: .*put the whole value in quotes/],
  ['a:\n\tb: 1', /^f:2:1: .*tab; use spaces/],
  ['a: 1\nb: 2\na: 3', /^f:3:1: the key "a" is on line 1 too/],
  ['a:\n  b: [\n1,\n*c]', /^f:4:1: no anchor/],
  ['a:\u00a01\nb: 2', /^f:1:3: this only looks like a space/],
  ['```yaml\na: 1\n```', /^f:1:1: this is a Markdown fence/],
  ['a: *b', /^f:1:4: no anchor/],
  ['a: &a [*a]', /^f:1:8: no anchor/],
  ['a: .inf', /^f:1:4: JSON has no such number/],
  ['a: "hunter2\nb: 1', /^f:\d:\d: not valid YAML(?!.*hunter2)/],
  ['a: \x1b[2J', /^f:1:4: YAML allows no control character/],
  [Buffer.from('a: 1\nb: é', 'latin1'), /^f:2:4: this is not UTF-8/],
  [Buffer.from('a: 1', 'utf16le'), /UTF-16 with no byte-order mark/],
  ['name: web\nruntime: yaml', /plumb convert/],
  ['- a', /a manifest is a map/],
  [bomb, /aliases expand/],
  [`a: ${'['.repeat(5000)}${']'.repeat(5000)}`, /nested/],
])('refuses bad file %# with the place and the cure', (content, message) => {
  expect(() => parseManifests(Buffer.from(content), 'f')).toThrow(message);
});

test('writes YAML that reads back the same, with nothing unprintable in it', () => {
  const tricky = fc.constantFrom(
    'y',
    'No',
    '010',
    '1_0',
    '0X1',
    '<<',
    '~',
    '',
    '${a ? b : c}',
    '${a',
    '\x1b[0m',
    '\x9b',
    'a\r\nb',
    '\u202e',
  );
  const text = fc.oneof(tricky, fc.string(), fc.string({ unit: 'grapheme' }));
  fc.assert(
    fc.property(fc.dictionary(text, fc.oneof(text, fc.integer(), fc.array(text))), (value) => {
      const written = writeYaml({ value });
      expect(written).not.toMatch(/[^\P{Cc}\n\t]|\u202e/u);
      expect(parseDocuments(written, 'f')[0]!.value).toEqual({ value });
    }),
    { numRuns: 300, seed: 1 },
  );
});
