// Runs before anything is installed, so it is plain JavaScript with no dependencies.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

function readJson(path) {
  const file = new URL(path, root);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

function isInstalled() {
  // npm writes this file last, so an interrupted install lacks it.
  if (!existsSync(new URL('node_modules/.package-lock.json', root))) return false;
  const locked = readJson('package-lock.json').packages;
  return Object.keys(locked[''].devDependencies).every(
    (name) => readJson(`node_modules/${name}/package.json`)?.version === locked[`node_modules/${name}`].version,
  );
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Missing prerequisite: Node.js 20.19 or newer; this is ${process.version}. Get it from nodejs.org.`);
  process.exit(1);
}

if (!isInstalled()) {
  console.error('Installing the npm dependencies (once; about a minute)');
  const { status } = spawnSync('npm', ['ci', '--include=dev', '--no-audit', '--no-fund'], {
    cwd: root,
    stdio: 'inherit',
  });
  process.exit(status ?? 1);
}
