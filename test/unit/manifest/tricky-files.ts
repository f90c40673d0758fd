const head = (name: string) => `apiVersion: plumbline.dev/v1alpha1\nkind: Stack\nmetadata: {name: ${name}}\n`;
const stack = (name: string, variables: string) =>
  `${head(name)}spec:\n  variables:\n${variables.replace(/^/gm, '    ')}\n`;
const json = (name: string, variables: object) =>
  JSON.stringify(
    { apiVersion: 'plumbline.dev/v1alpha1', kind: 'Stack', metadata: { name }, spec: { variables } },
    null,
    '\t',
  );
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

/** The content of a file, and the `spec.variables` of each Stack in it. The end-to-end tests hold these against kubectl. */
export const TRICKY_FILES: Record<string, [string | Buffer, ...object[]]> = {
  booleans: [
    stack('booleans', 'a: [y, N, yes, No, ON, off, True, yEs, "y", tRUE]'),
    { a: [true, false, true, false, true, false, true, 'yEs', 'y', 'tRUE'] },
  ],
  numbers: [
    stack('numbers', 'a: [010, 0o17, 0x1F, 0b11, -010, 1_000, 08, 012345678901, 1.0, 1e3, .5, +1, 1., 0X1f]'),
    { a: [8, 15, 31, 3, -8, 1000, 8, 12345678901, 1, 1000, 0.5, 1, 1, 31] },
  ],
  texts: [
    stack(
      'texts',
      'a:\n- 2012-10-17\n- 2001-12-14t21:59:43.10-05:00\n- 22:22\n- 1.2.3\n- _1\n- 0x\n- =\n- 1e\n- +\n- 1e999',
    ),
    { a: ['2012-10-17', '2001-12-14t21:59:43.10-05:00', '22:22', '1.2.3', '_1', '0x', '=', '1e', '+', '1e999'] },
  ],
  nulls: [stack('nulls', 'a: ~\nb:\nc: [null, Null, "null"]\nd: {e: null}'), { c: [null, null, 'null'], d: {} }],
  keys: [
    stack('keys', 'y: 1\n010: 2\n1.5: 3\nconstructor: 4\n"<<": 5\n__proto__: 6'),
    JSON.parse('{"true": 1, "8": 2, "1.5": 3, "constructor": 4, "<<": 5, "__proto__": 6}'),
  ],
  tags: [
    stack('tags', 'a: [!!str 010, !!int "7", !!binary aGk=, !!float 1, !custom 5]'),
    { a: ['010', 7, 'hi', 1, '5'] },
  ],
  merges: [
    stack('merges', 'a: &a {p: 1, q: 1}\nb: &b {p: 2, r: 2}\nc: {<<: [*a, *b], q: 3}\nd: {p: 4, <<: *a}\ne: *b'),
    { a: { p: 1, q: 1 }, b: { p: 2, r: 2 }, c: { p: 1, q: 3, r: 2 }, d: { p: 1, q: 1 }, e: { p: 2, r: 2 } },
  ],
  blocks: [
    stack(
      'blocks',
      'a: |\n  one\n  \ttwo\nb: >-\n  one\n  two\nc: "\\u00e9\\x41\\n"\nd: one\n  two # no\ne: ${a}#b\nf: [aws:s3:Bucket]',
    ),
    { a: 'one\n\ttwo\n', b: 'one two', c: 'éA\n', d: 'one two', e: '${a}#b', f: ['aws:s3:Bucket'] },
  ],
  outdented: [
    stack('outdented', 'a: [\n1,\n2\n]\nb: { # ]\nc: ["]"]\n}\nd: "one\ntwo"'),
    { a: [1, 2], b: { c: [']'] }, d: 'one two' },
  ],
  documents: [
    `---\n# nothing\n---\n${stack('first', 'a: 1')}...\n--- # next\n${stack('second', 'a: 2')}---\n`,
    { a: 1 },
    { a: 2 },
  ],
  list: [`{"apiVersion": "v1", "kind": "List", "items": [${json('item', { a: 'y' })}]}`, { a: 'y' }],
  stream: [
    `${json('one', { a: '}"/' })}\n${json('two', { a: '😀' }).replace('😀', '\\ud83d\\ude00')}`,
    { a: '}"/' },
    { a: '😀' },
  ],
  bom: [`\ufeff${stack('bom', 'a: é')}`, { a: 'é' }],
  crlf: [stack('crlf', 'a: |\n  one\n  two').replaceAll('\n', '\r\n'), { a: 'one\ntwo\n' }],
  utf16le: [utf16(stack('little', 'a: é😀')), { a: 'é😀' }],
  utf16be: [utf16(stack('big', 'a: é😀')).swap16(), { a: 'é😀' }],
};
