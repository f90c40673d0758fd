import { describe, expect, it } from 'vitest';
import { hasSecret, reveal, Secret, UNKNOWN } from '../../../src/values/value.ts';
import { attempt, errorOf, run, valueOf } from './harness.ts';

const variables = {
  n: 3,
  ratio: 1.5,
  'my-name': 'web',
  'index.html': { size: 2 },
  list: ['a', 'b'],
  tags: { Name: 'x', 'a.b': 'y', '}': 'z' },
  nothing: null,
};

describe('references and text', () => {
  it.each([
    ['${n}', 3],
    ['${ n }', 3],
    ['${my-name}-${n}', 'web-3'],
    ['${list[1]}', 'b'],
    ['${tags["a.b"]}', 'y'],
    ["${tags['}']}", 'z'],
    ['${index.html.size}', 2],
    ['${["index.html"].size}', 2],
    ['${vpc}', 'id-vpc'],
    ['in ${vpc}', 'in id-vpc'],
    [['${vpc}'], ['id-vpc']],
    ['$${HOME} $$ $HOME', '${HOME} $$ $HOME'],
    ['${pulumi.organization}/${pulumi.project}/${pulumi.stack}', 'organization/team/demo'],
    [
      { '${my-name}': 1, '$${x}': 2 },
      { web: 1, '${x}': 2 },
    ],
    [{ '$${x}': '${n}' }, { '${x}': 3 }],
    ['${nothing.deeper}', undefined],
    ['http://${vpc.unset}', undefined],
    [{ 'Fn::Sub': 'x' }, { 'Fn::Sub': 'x' }],
  ])('%j gives %j', async (value, expected) => {
    expect(await valueOf(value, { variables })).toEqual(expected);
  });

  it.each([
    ['${vcp.id}', 'spec.outputs.value: nothing is named "vcp"; did you mean "vpc"?'],
    ['${vpc.anr}', 'aws:ec2:Vpc has no output "anr"; did you mean "arn"?'],
    ['${tags.name}', 'the map has no key "name"; did you mean "Name"?'],
    ['${list[2]}', 'a list of 2 has no index 2'],
    ['${n.x}', 'a number has no parts'],
    ['echo ${HOME}', 'write "$${"'],
    ['echo ${X:-1}', 'write "$${"'],
    ['echo ${#files[@]}', 'write "$${"'],
    ['${aws:username}', 'write "$${"'],
    ['${n', 'never closed'],
    ['${}', 'not valid CEL'],
    ['${n-100}', 'put spaces around'],
    ['${each.key}', 'only in a resource that has forEach'],
    ['a${list}', 'expected text, found a list'],
    [{ '${my-name}': 1, web: 2 }, 'two keys'],
  ])('%j is refused', async (value, message) => {
    expect(await errorOf(value, { variables })).toContain(message);
  });

  it('refuses null within the text of a property', async () => {
    const { errors } = await run('{variables: {x: null}, resources: {a: {type: aws:a:A, properties: {p: "a${x}"}}}}');
    expect(errors).toEqual([expect.stringContaining('spec.resources.a.properties.p: a part of the text is null')]);
  });
});

describe('CEL', () => {
  it.each([
    ['n + 1', 4],
    ['n - 1', 2],
    ['7 / n', 2],
    ['n * ratio', 4.5],
    ['true', true],
    ['1.5', 1.5],
    ['n > 2 ? "big" : "small"', 'big'],
    ['ref("my-name") + "!"', 'web!'],
    ['{"a": {"b": n}}', { a: { b: 3 } }],
    ['list.map(x, x + x).filter(x, x != "aa")', ['bb']],
    [
      'list.map(x, list.map(y, x + y))',
      [
        ['aa', 'ab'],
        ['ba', 'bb'],
      ],
    ],
    ['list.exists_one(x, x == "a") && list.all(n, size(n) == 1)', true],
    ['tags.map(k, tags[k])', ['x', 'y', 'z']],
    ['has(tags.Team) ? tags.Team : "none"', 'none'],
    ['"Name" in tags && !("constructor" in tags) && "a" in list', true],
    ['list[n - 2]', 'b'],
    ['nothing == null && vpc != null', true],
    ['"x-" + vpc', 'x-id-vpc'],
    ['(n > 1 ? vpc : null).arn', 'arn-vpc'],
    ['type(n) == int', true],
    ['"web-1".matches("^[a-z]{1,63}-\\\\d$") && matches("a", "a")', true],
    ['"%s:%d".format(["a", n])', 'a:3'],
    ['" A,b ".trim().lowerAscii().split(",")', ['a', 'b']],
    ['"a,b,c".split(",", 2)', ['a', 'b,c']],
    ['"aaa".replace("a", "$&", 2)', '$&$&a'],
    ['list.join("-").upper() + list.join()', 'A-Bab'],
    ['merge(tags, nothing, {"Name": "w"}).Name', 'w'],
    ['coalesce(nothing, "", "z")', 'z'],
    ['[max(1, n), min([4, 2]), sum(range(4)), range(1, 6, 2)]', [3, 2, 6, [1, 3, 5]]],
    ['[3, 1, 3].distinct().sort().reverse()', [3, 1]],
    ['zipMap(list, [1, 2]).values()', [1, 2]],
    ['cidrSubnet("10.0.0.0/16", 8, n)', '10.0.3.0/24'],
    ['[cidrContains("10.0.0.0/8", "10.1.0.0/16"), cidrContains("10.0.0.0/8", "11.0.0.1")]', [true, false]],
    ['fromJSON(toJSON({"b": 1, "a": [2]})).a[0] + 1', 3],
    ['fromBase64(toBase64("é")) + md5("").substring(0, 4)', 'éd41d'],
    ['timestamp("2030-01-01T00:00:00Z") + duration("1h")', '2030-01-01T01:00:00Z'],
  ])('%s gives %j', async (source, expected) => {
    expect(await valueOf(`\${${source}}`, { variables })).toEqual(expected);
  });

  it.each([
    ['"a" + n', '"+" does not take (string, int); turn the other into text with string()'],
    ['n / 0', 'divide by zero'],
    ['n ? 1 : 2', 'a condition must be true or false'],
    ['false ? lisst : 1', 'nothing is named "lisst"; did you mean "list"?'],
    ['false ? vpc.anr : 1', 'has no output "anr"'],
    ['tags.Team + "x"', 'the map has no key "Team"'],
    ['cidrsubnet("a", 1, 1)', 'unknown function cidrsubnet(); did you mean "cidrSubnet"?'],
    ['cidrSubnet("10.0.0.0/16", 2, 4)', 'does not fit'],
    ['upper("a", "b")', 'at most 1 arguments'],
    ['ref(n)', 'one name in quotes'],
    ['9007199254740992 + 1', 'cannot be held exactly'],
    ['1.0 / 0.0', 'cannot be held exactly'],
  ])('%s is refused', async (source, message) => {
    expect(await errorOf(`\${${source}}`, { variables })).toContain(message);
  });

  it.each([
    ['vpc.id + "x"', UNKNOWN],
    ['vpc.id == "" ? 1 : 2', UNKNOWN],
    ['toJSON([vpc])', UNKNOWN],
    ['[vpc.id] == ["a"]', UNKNOWN],
    ['has(vpc.arn)', UNKNOWN],
    ['tags[vpc.id]', UNKNOWN],
    ['n > 5 ? vpc.id : "known"', 'known'],
    ['vpc.id == "" || true', true],
    ['size([vpc.id, vpc.arn])', 2],
    ['merge({"a": vpc.id}, {"b": 1})', { a: UNKNOWN, b: 1 }],
    ['list.map(x, x + vpc.id)', [UNKNOWN, UNKNOWN]],
  ])('%s is as unknown as it must be', async (source, expected) => {
    expect(await valueOf(`\${${source}}`, { variables, planning: true })).toStrictEqual(expected);
  });

  it.each([
    ['pw + "x"', 'hunter2x'],
    ['size(pw)', 7],
    ['pw == "a" ? 1 : 2', 2],
    ['{"hunter2": 1}[pw]', 1],
    ['{pw: 1}', { hunter2: 1 }],
    ['[pw].map(x, x.upper())', ['HUNTER2']],
    ['["a", "hunter2"].filter(x, x == pw)', ['hunter2']],
    ['"hunter2" in [pw]', true],
    ['"%s".format([[pw]])', '[hunter2]'],
    ['toJSON({"a": pw})', '{"a":"hunter2"}'],
    ['sha256(pw).size()', 64],
    ['[vpc].map(r, r.password)', ['pw-vpc']],
    ['secret("a")', 'a'],
    ['int(pw) > 0 || true', true],
  ])('%s is secret', async (source, expected) => {
    const value = (await valueOf(`\${${source}}`)) ?? null;
    expect([hasSecret(value), reveal(value)]).toEqual([true, expected]);
    expect(JSON.stringify(value)).not.toMatch(/hunter2|pw-vpc/i);
  });

  it('keeps plain what does not come from the secret beside it', async () => {
    expect(await valueOf('${[vpc].map(r, r.arn)}')).toEqual(['arn-vpc']);
    expect(await valueOf('${both.name + "!"}', { variables: { both: { name: 'a', pw: '${pw}' } } })).toBe('a!');
  });

  it('keeps an unknown secret both', async () => {
    for (const value of ['a${vpc.password}', '${vpc.password + "a"}', '${vpc.id}${pw}']) {
      const result = await valueOf(value, { planning: true });
      expect(result instanceof Secret && result.reveal()).toBe(UNKNOWN);
    }
  });

  it.each([
    '${int(pw)}',
    '${timestamp(pw)}',
    '${"a".matches(pw + "(")}',
    '${tags[pw]}',
    '${[tags].map(t, t[pw])}',
    '${{pw: 1, pw: 2}}',
    '${fromJSON(pw)}',
    '${cidrHost(pw, 1)}',
    '${pw.format([1]) + ("%" + pw).format([1])}',
    '${hidden.hunter}',
    '${[hidden][0].hunter}',
    '${[fromJSON("{\\"" + pw + "\\": 1}")][0].hunter}',
  ])('the error of %s shows no secret', async (value) => {
    const { errors } = await attempt(value, { variables: { ...variables, hidden: { '${pw}': 1 } } });
    expect(errors).toHaveLength(1);
    expect(errors[0]).not.toContain('hunter2');
  });
});

it('takes the names of Object.prototype as ordinary keys', async () => {
  const spec: unknown = JSON.parse(`{
    "config": {"constructor": "c"},
    "variables": {"__proto__": {"__proto__": "\${constructor}", "toString": 1}},
    "resources": {"valueOf": {"type": "aws:a:A", "forEach": ["__proto__", "constructor"],
      "properties": {"__proto__": "\${each.key}"}}},
    "outputs": {"__proto__": "\${valueOf.__proto__.__proto__}", "cel": "\${merge(__proto__, {'constructor': 2})}",
      "a": "\${hasOwnProperty}", "b": "\${__proto__.constructor}", "c": {"fn::constructor": 1}, "d": "\${toString(1)}"}
  }`);
  const { outputs, errors, goal } = await run(spec as object);
  expect(JSON.stringify(goal('valueOf[constructor]').inputs)).toBe('{"__proto__":"constructor"}');
  expect(JSON.stringify(outputs)).toBe(
    '{"__proto__":"__proto__","cel":{"__proto__":"c","toString":1,"constructor":2}}',
  );
  expect(errors).toEqual(
    ['nothing is named', 'has no key', 'unknown function', 'unknown function'].map((text): unknown =>
      expect.stringContaining(text),
    ),
  );
});
