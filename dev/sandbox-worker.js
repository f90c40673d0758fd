// The sandbox's worker when the sources run unbundled: Node cannot load TypeScript by itself.
import { tsImport } from 'tsx/esm/api';

await tsImport('../src/program/sandbox/worker.ts', import.meta.url);
