import { loadavg } from 'node:os';
import { Argument, program } from 'commander';
import { buildBundle } from '../build.ts';
import { throwawayFolder } from '../cleanup.ts';
import { SDK_ENVIRONMENT } from '../sdk-environment.ts';
import { describeResults } from './report.ts';
import { FULL_SIZE, measureRows, ROWS } from './rows.ts';

const names = ROWS.map(({ name }) => name);
const { args } = program
  .name('npm run bench --')
  .description('Measures calls, writes, time and memory. Exits with 1 if a target is missed.')
  .addArgument(new Argument('[rows...]', 'the rows to measure; all if absent').choices(names))
  .parse();

Object.assign(process.env, SDK_ENVIRONMENT);
const [load = 0] = loadavg();
const folder = await throwawayFolder('bundle');
const settings = { ...FULL_SIZE, executable: await buildBundle(folder.path) };
const results = await measureRows(args.length > 0 ? args : names, settings, ({ name, text }) =>
  console.error(`[${Math.round(process.uptime())} s] ${name}: ${text}`),
);
await folder.remove();
console.log(await describeResults(results, load));
if (!results.every(({ holds }) => holds)) process.exitCode = 1;
