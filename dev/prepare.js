// npm runs `prepare` to pack the package or install it from git, which need dist/, and after `npm ci`, which does not.
import { spawnSync } from 'node:child_process';

if (process.env.npm_command !== 'ci') {
  // `npm pack --dry-run` and `npm install --global` pass their flags on, and the build may have to install its tools.
  const env = { ...process.env, npm_config_dry_run: 'false', npm_config_global: 'false' };
  const { status } = spawnSync('npm', ['run', '--silent', 'build'], { env, stdio: ['ignore', 2, 2] });
  process.exit(status ?? 1);
}
