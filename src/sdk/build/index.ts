import { realpath } from 'node:fs/promises';
import { checkComponent } from '../../program/component-check.ts';
import { formatBundle } from '../../program/sandbox/bundle.ts';
import { formatProblem, InputError } from '../../values/problem.ts';
import { mapValues, type JsonMap } from '../../values/value.ts';
import { checkImports, compile } from './compile.ts';
import { inferInputs } from './inputs.ts';
import { findComponent } from './source.ts';

const KIB = 1024;
/** The API server takes 1.5 MiB, which has to hold the status and the field managers too. */
const MOST_BYTES = 1024 * KIB;
/** `kubectl apply` copies the object into an annotation, and annotations hold 256 KiB in all. */
const MOST_BYTES_CLIENT_SIDE = 250 * KIB;

export interface BuildOptions {
  version: string;
  namespace?: string | undefined;
  /** The object's name. By default it is made of the type and the version. */
  name?: string | undefined;
  /** Needed when the file exports several components. */
  export?: string | undefined;
}

export interface BuiltComponent {
  manifest: { apiVersion: string; kind: 'Component'; metadata: { name: string; namespace?: string }; spec: JsonMap };
  warnings: string[];
}

/** `static-page-1.0.0` for version 1.0.0 of `acme:web:StaticPage`. */
function objectName(type: string, version: string): string {
  const words = (type.split(':').at(-1) ?? '').replace(/([a-z0-9])([A-Z])/g, '$1-$2');
  return `${words}-${version}`.toLowerCase().replace(/[^a-z0-9.]+/g, '-');
}

/** Makes a Component manifest of a TypeScript file. Throws an InputError for what its author can cure. */
export async function buildComponent(given: string, options: BuildOptions): Promise<BuiltComponent> {
  const file = await realpath(given).catch(() => {
    throw new InputError(`cannot read ${given}; give the path of a TypeScript file`);
  });
  // First, since the type checker would call a Node built-in a missing module.
  await checkImports(file);
  const component = findComponent(file, options.export);
  const inputs = inferInputs(component);
  const { code, ...sourceMap } = await compile(file, component.exportName);
  const { type, description } = component;
  const { version, namespace, name = objectName(type, version) } = options;
  const spec = {
    type,
    version,
    ...(description && { description }),
    inputs: mapValues(inputs, ({ schema }) => schema),
    program: formatBundle({ inputs: mapValues(inputs, ({ delivery }) => delivery), ...sourceMap }, code),
  };
  const problems = await checkComponent({ namespace: namespace ?? '', name, spec });
  if (problems.length > 0) throw new InputError(problems.map(formatProblem).join('\n'));

  const bytes = Buffer.byteLength(JSON.stringify(spec));
  const size = `the Component takes ${Math.ceil(bytes / KIB)} KiB`;
  if (bytes > MOST_BYTES) {
    const limit = `the limit of ${MOST_BYTES / KIB} KiB for a Kubernetes object`;
    throw new InputError(`${given}: ${size}, more than ${limit}; import fewer or smaller packages`);
  }
  const metadata = { name, ...(namespace && { namespace }) };
  return {
    manifest: { apiVersion: 'plumbline.dev/v1alpha1', kind: 'Component', metadata, spec },
    warnings: bytes > MOST_BYTES_CLIENT_SIDE ? [`${size}; apply it with kubectl apply --server-side`] : [],
  };
}
