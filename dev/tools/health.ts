import { goTool } from './go.ts';

const LIBRARIES = { kstatus: 'github.com/fluxcd/cli-utils', argocd: 'github.com/yuin/gopher-lua' };

/** The path of a program that judges the health of objects as Flux or Argo CD does, built on first use. */
export function healthTool(name: keyof typeof LIBRARIES): Promise<string> {
  return goTool({
    name: `${name}-health`,
    estimate: 'under a minute',
    folder: 'health',
    module: LIBRARIES[name],
    main: `./${name}`,
  });
}
