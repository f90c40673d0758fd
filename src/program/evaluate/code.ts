import type { Json } from '../../values/value.ts';
import type { CodeBody, CodeChild, CodeScope } from '../code-component.ts';
import { COSTS } from '../limits.ts';
import { stdFunction } from '../syntax/calls.ts';
import { invoke } from './calls.ts';
import { declare, pathIn, prepare, type Declaration } from './declare.ts';
import { enclose, type Contents } from './instance.ts';
import type { Frame, Scope } from './run.ts';
import { BLOCKED, BROKEN, known, type Pending, type Term, type Tracked } from './term.ts';

const AT = ['program'];
const CHILD_COST = 10 * COSTS.node;

async function runBody(body: CodeBody, scope: Scope): Promise<Contents | Tracked> {
  const { run } = scope;
  const children: Pending[] = [];
  const frameOf = (source?: string): Frame => ({ scope, path: scope.path, source, resolve: () => BROKEN });
  const guarded = (given: Pending | undefined, source?: string): Pending =>
    given instanceof Promise ? run.attempt(frameOf(source), AT, () => given) : (given ?? known(null));

  function add(child: CodeChild, start: (declaration: Declaration, frame: Frame) => Promise<Term>): Promise<Term> {
    const { name, type, source } = child;
    const parts = {
      properties: guarded(child.properties, source),
      options: guarded(child.options, source),
      get: child.get && guarded(child.get, source),
    };
    const term = run.attempt(frameOf(source), AT, () => {
      run.spend(CHILD_COST);
      const frame = { ...frameOf(source), path: pathIn(scope, name) };
      return run.attempt(frame, AT, () =>
        start({ type, name, path: frame.path, at: AT, sources: [], ...parts }, frame),
      );
    });
    children.push(term);
    return term;
  }

  const code: CodeScope = {
    path: scope.path,
    declare: (child) => add(child, declare),
    nest: (child, inner) =>
      add(child, async (declaration, frame) => {
        const { options, after } = await prepare(declaration, frame);
        if (after.flaw === 'blocked') return BLOCKED;
        return enclose(declaration, options, { after, component: scope.component }, (nested) => runBody(inner, nested));
      }),
    lookup({ token, source, ...call }) {
      const parts = { arguments: guarded(call.arguments, source), options: guarded(call.options, source) };
      return run.attempt(frameOf(source), AT, () => {
        run.spend(CHILD_COST);
        return invoke({ token, std: stdFunction(token), at: AT, ...parts }, frameOf(source));
      });
    },
    attempt: (task) => run.attempt<Term>(frameOf(), AT, task),
    work: (task) => run.work(task),
    onFinish: (release) => run.onFinish(release),
  };
  return run.attempt(frameOf(), AT, async () => {
    const outputs = Object.entries(await body(code));
    return { outputs: new Map(outputs.map(([name, output]) => [name, guarded(output)])), children };
  });
}

export async function runCode(
  program: Json,
  inputs: ReadonlyMap<string, Pending>,
  scope: Scope,
): Promise<Contents | Tracked> {
  const { runProgram } = await import('../sandbox/runner.ts');
  return runProgram(program, inputs, scope.run, (body) => runBody(body, scope));
}
