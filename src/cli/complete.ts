import type { Command, Option } from 'commander';
import type { ClusterFlags } from './flags.ts';

/** Each asks `plumb __complete` for the words, and falls back on file names when it gives none. */
const SCRIPTS: Record<string, string> = {
  bash: `_plumb() {
  local line=\${COMP_LINE:0:COMP_POINT} words word prefix
  read -ra words <<< "$line"
  [[ $line == *' ' ]] && words+=('')
  word=\${words[\${#words[@]}-1]}
  # Bash replaces only what follows the last colon.
  prefix=\${word%"\${word##*:}"}
  COMPREPLY=()
  while IFS= read -r word; do COMPREPLY+=("\${word#"$prefix"}"); done < <(plumb __complete -- "\${words[@]:1}" 2>/dev/null)
}
complete -o default -F _plumb plumb
`,
  zsh: `#compdef plumb
_plumb() {
  local -a found
  found=(\${(f)"$(plumb __complete -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( \${#found} )); then compadd -a found; else _files; fi
}
compdef _plumb plumb
`,
  fish: `function __plumb_complete
  set -l current (commandline -ct)
  plumb __complete -- (commandline -opc)[2..] "$current" 2>/dev/null
end
complete -c plumb -a '(__plumb_complete)'
`,
};

export async function printScript(shell: string): Promise<undefined> {
  process.stdout.write(SCRIPTS[shell] ?? '');
}

async function argumentValues(name: string | undefined, flags: ClusterFlags): Promise<readonly string[]> {
  if (name === 'type') return (await import('./types/catalog.ts')).builtInTokens();
  if (name !== 'stack') return [];
  const { listStacks } = await import('./cluster.ts');
  return (await listStacks(flags).catch(() => [])).map(({ metadata }) => metadata.name);
}

async function candidates(program: Command, before: string[], current: string): Promise<readonly string[]> {
  let command = program;
  let awaitsValue: Option | undefined;
  let position = 0;
  const flags: Record<string, string> = {};
  for (const word of before) {
    const subcommand = command.commands.find((each) => each.name() === word);
    if (awaitsValue) [flags[awaitsValue.attributeName()], awaitsValue] = [word, undefined];
    else if (word.startsWith('-'))
      awaitsValue = command.options.find((each) => each.required && [each.long, each.short].includes(word));
    else if (subcommand) command = subcommand;
    else position++;
  }
  const help = command.createHelp();
  if (awaitsValue) return awaitsValue.argChoices ?? [];
  if (current.startsWith('-')) return help.visibleOptions(command).flatMap(({ long }) => long ?? []);
  if (command.commands.length > 0) return help.visibleCommands(command).map((each) => each.name());
  const argument = command.registeredArguments[position];
  return argument?.argChoices ?? argumentValues(argument?.name(), flags);
}

/** Prints what the last of the words could be. */
export async function complete(program: Command, words: string[]): Promise<void> {
  const current = words.at(-1) ?? '';
  const found = (await candidates(program, words.slice(0, -1), current)).filter((word) => word.startsWith(current));
  process.stdout.write(found.map((word) => `${word}\n`).join(''));
}
