import { Document, visit } from 'yaml';
import { escapeUnprintable } from './printable.ts';
import { resolvePlain } from './scalars.ts';

export function writeJson(value: unknown): string {
  return `${escapeUnprintable(JSON.stringify(value, undefined, 2))}\n`;
}

/** YAML that kubectl reads back as the same value, and so does a reader of YAML 1.1 or 1.2. */
export function writeYaml(value: unknown): string {
  const document = new Document(value, { compat: 'yaml-1.1', aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_, node) {
      const text = node.value;
      if (typeof text !== 'string') return;
      if (resolvePlain(text) !== text || /^<<$|\$\{[^}]*$/.test(text) || escapeUnprintable(text) !== text)
        node.type = 'QUOTE_DOUBLE';
    },
  });
  return escapeUnprintable(document.toString({ lineWidth: 0 }));
}
