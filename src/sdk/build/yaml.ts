import { Document, Scalar, visit } from 'yaml';
import { resolvePlain } from '../../manifest/scalars.ts';

/** YAML 1.1 reads some of these as line breaks, and refuses the others unless they are escaped. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** YAML that means to kubectl, which reads version 1.1, just what the value means. */
export function toManifestYaml(manifest: object): string {
  const document = new Document(manifest, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_, node) {
      const { value } = node;
      if (typeof value !== 'string') return;
      const risky = resolvePlain(value) !== value || value === '<<' || value.search(UNPRINTABLE) >= 0;
      if (risky) node.type = Scalar.QUOTE_DOUBLE;
    },
  });
  return document
    .toString({ lineWidth: 0, blockQuote: 'literal', doubleQuotedAsJSON: true })
    .replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
