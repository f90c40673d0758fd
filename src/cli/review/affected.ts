import type { Component } from '../../api/component.ts';
import { COMPONENTS, STACKS } from '../../api/names.ts';
import type { Stack } from '../../api/stack.ts';
import { keyOf, nameOf } from '../../controller/core-kinds.ts';
import { visibleComponents } from '../../controller/stack/program-inputs.ts';
import { equal } from '../../values/value.ts';
import type { Finding } from './findings.ts';
import type { Surroundings } from './surroundings.ts';

function uses(stack: Stack, component: Component, home: string): boolean {
  const { type } = component.spec;
  const { namespace } = nameOf(component);
  if (stack.status?.components?.some((used) => used.type === type && used.namespace === namespace)) return true;
  // A Stack that still waits for the Component has it in its spec alone.
  const visible = visibleComponents([component], nameOf(stack).namespace, home).length > 0;
  return visible && JSON.stringify(stack.spec.resources ?? {}).includes(JSON.stringify(type));
}

/** The live Stacks that are in no file, and use a Component that the files add or change. */
export async function affectedStacks(
  surroundings: Surroundings,
  namespace: string,
): Promise<{ stacks: Stack[]; findings: Finding[] }> {
  const { given, home } = surroundings;
  const stacks = new Map<string, Stack>();
  const findings: Finding[] = [];
  for (const component of given.all('Component')) {
    const name = nameOf(component);
    const siblings = await surroundings.live<Component>(COMPONENTS, name.namespace);
    const before = siblings.objects.find(({ metadata }) => metadata.name === name.name);
    if (before && equal(before.spec, component.spec)) continue;
    const shared = name.namespace === home;
    let candidates = await surroundings.live<Stack>(STACKS, shared ? undefined : name.namespace);
    if (candidates.partial) {
      const where = shared ? `namespaces other than ${namespace}` : name.namespace;
      const message = `Stacks in ${where} cannot be listed, so those that use Component ${keyOf(name)} are not previewed`;
      findings.push({ severity: 'warning', message });
      if (shared) candidates = await surroundings.live<Stack>(STACKS, namespace);
    }
    for (const stack of candidates.objects) {
      const touched = uses(stack, component, home) || (before !== undefined && uses(stack, before, home));
      if (touched && !given.find('Stack', nameOf(stack))) stacks.set(keyOf(nameOf(stack)), stack);
    }
  }
  return { stacks: [...stacks.values()], findings };
}
