import { isMap, own } from '../../values/value.ts';

type Step = (value: unknown) => unknown[];

const FIELD = /^\.((?:\\.|[^.[\]\\\s=!()])+)/;
const QUOTED = /^\[(?:'([^']*)'|"([^"]*)")\]/;
const INDEX = /^\[(-?\d+|\*)\]/;
const FILTER = /^\[\?\(@([^=!()\s]+) ?(==|!=) ?(?:'([^']*)'|"([^"]*)"|([\w.-]+))\)\]/;

const field =
  (name: string): Step =>
  (value) => [isMap(value) ? own(value, name) : undefined];

const items = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Whether a plain value is written as `text`. */
export function reads(value: unknown, text: string): boolean {
  return ['string', 'number', 'boolean'].includes(typeof value) && String(value) === text;
}

function nextStep(path: string): [matched: string, step: Step] | undefined {
  const name = FIELD.exec(path);
  if (name) return [name[0], field((name[1] ?? '').replace(/\\(.)/g, '$1'))];
  const quoted = QUOTED.exec(path);
  if (quoted) return [quoted[0], field(quoted[1] ?? quoted[2] ?? '')];
  const index = INDEX.exec(path);
  if (index) return [index[0], index[1] === '*' ? items : (value): unknown[] => [items(value).at(Number(index[1]))]];

  const filter = FILTER.exec(path);
  const select = filter && compileJsonPath(filter[1] ?? '');
  if (!filter || !select) return undefined;
  const text = filter[3] ?? filter[4] ?? filter[5] ?? '';
  const passes = (item: unknown): boolean => select(item).some((found) => reads(found, text) === (filter[2] === '=='));
  return [filter[0], (value): unknown[] => items(value).filter(passes)];
}

/**
 * The part of kubectl's JSONPath that waiting needs: fields, indexes, `[*]` and filters with `==` or `!=`. General
 * libraries evaluate filters as script, which a tenant's text must not be. Undefined for any other path.
 */
export function compileJsonPath(path: string): Step | undefined {
  const steps: Step[] = [];
  for (let rest = path; rest !== '';) {
    const next = nextStep(rest);
    if (!next) return undefined;
    steps.push(next[1]);
    rest = rest.slice(next[0].length);
  }
  return (root) =>
    steps.reduce((found, step) => found.flatMap(step).filter((value) => value !== undefined && value !== null), [root]);
}
