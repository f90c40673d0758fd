import { dirname, relative } from 'node:path';
import ts from 'typescript';
import { InputError } from '../../values/problem.ts';
import { didYouMean } from '../../values/suggest.ts';
import { isSdkFile, SDK_ENTRY, SDK_SPECIFIER } from './locations.ts';

const MOST_ERRORS = 20;

/** A component class, as the type checker sees it. */
export interface ComponentClass {
  checker: ts.TypeChecker;
  exportName: string;
  declaration: ts.ClassLikeDeclaration;
  /** Its token, such as `acme:web:StaticPage`. */
  type: string;
  description: string;
  args: ts.Type | undefined;
}

function placeIn(file: ts.SourceFile, position: number): string {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return `${relative('', file.fileName)}:${line + 1}:${character + 1}`;
}

export function errorAt(node: ts.Node, message: string): InputError {
  return new InputError(`${placeIn(node.getSourceFile(), node.getStart())}: ${message}`);
}

export function isFromSdk(symbol: ts.Symbol | undefined, name: string): boolean {
  const [declaration] = symbol?.name === name ? (symbol.declarations ?? []) : [];
  return declaration !== undefined && isSdkFile(declaration.getSourceFile().fileName);
}

function createProgram(file: string): ts.Program {
  const configFile = ts.findConfigFile(dirname(file), (path) => ts.sys.fileExists(path));
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  const own = configFile && ts.getParsedCommandLineOfConfigFile(configFile, undefined, host)?.options;
  const { paths, pathsBasePath, baseUrl, noImplicitAny } = own || {};
  return ts.createProgram([file], {
    ...{ pathsBasePath, baseUrl, noImplicitAny },
    paths: { ...paths, [SDK_SPECIFIER]: [SDK_ENTRY.replace(/\.js$/, '.d.ts')] },
    // No DOM and no Node: what the sandbox lacks is an error now, not in the cluster.
    lib: ['lib.es2023.d.ts'],
    types: [],
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    strict: true,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    skipLibCheck: true,
    noEmit: true,
  });
}

const CANNOT_FIND_CONSOLE = /^Cannot find name 'console'/;
const MISSING_PLATFORM = /^(Cannot find name '\w+'\.) Do you need to (install type definitions|change your target).*/;

function checkTypes(program: ts.Program): void {
  const authored = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
    .filter((file) => !isSdkFile(file.fileName));
  const errors = authored
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(({ file, start = 0, messageText }) => ({
      place: file ? placeIn(file, start) : '',
      text: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }))
    .filter(({ text }) => !CANNOT_FIND_CONSOLE.test(text))
    .map(
      ({ place, text }) =>
        `${place}: ${text.replace(MISSING_PLATFORM, '$1 A Component runs without Node or a browser.')}`,
    );
  if (errors.length > 0) throw new InputError(errors.slice(0, MOST_ERRORS).join('\n'));
}

/** The class, then its bases up to but without ComponentResource. Undefined if it is no component. */
function lineage(checker: ts.TypeChecker, symbol: ts.Symbol): ts.ClassLikeDeclaration[] | undefined {
  if (isFromSdk(symbol, 'ComponentResource')) return [];
  const declaration = symbol.valueDeclaration;
  if (!declaration || !ts.isClassLike(declaration)) return undefined;
  const [base] = checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? [];
  const rest = base && lineage(checker, base.symbol);
  return rest && [declaration, ...rest];
}

/** The first argument of a `super` call that is a literal token. */
function tokenIn(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node) || node.expression.kind !== ts.SyntaxKind.SuperKeyword) {
    return ts.forEachChild(node, (child) => (ts.isClassLike(child) ? undefined : tokenIn(checker, child)));
  }
  const type = node.arguments[0] && checker.getTypeAtLocation(node.arguments[0]);
  return type?.isStringLiteral() ? type.value : undefined;
}

function exportedComponents(checker: ts.TypeChecker, file: ts.SourceFile): Map<string, ts.Symbol> {
  const module = checker.getSymbolAtLocation(file);
  const found = new Map<string, ts.Symbol>();
  for (const exported of module ? checker.getExportsOfModule(module) : []) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const [declaration] = lineage(checker, symbol) ?? [];
    const isAbstract = declaration && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Abstract;
    if (declaration && !isAbstract) found.set(exported.name, symbol);
  }
  return found;
}

function chooseExport(found: Map<string, ts.Symbol>, file: string, wanted: string | undefined): [string, ts.Symbol] {
  const names = [...found.keys()];
  const name = wanted ?? (names.length === 1 ? names[0] : 'default') ?? '';
  const symbol = found.get(name);
  if (symbol) return [name, symbol];
  if (names.length === 0) throw new InputError(`${file} exports no class that extends ComponentResource`);
  const cause = wanted === undefined ? 'several components' : `no component "${wanted}"${didYouMean(wanted, names)}`;
  throw new InputError(`${file} exports ${cause}; choose one of ${names.join(', ')} with --export`);
}

/** Type-checks the file, and finds the component among its exports. */
export function findComponent(file: string, wanted: string | undefined): ComponentClass {
  const program = createProgram(file);
  const source = program.getSourceFile(file);
  if (!source) throw new InputError(`${relative('', file)} is not a TypeScript file`);
  checkTypes(program);
  const checker = program.getTypeChecker();
  const [exportName, symbol] = chooseExport(exportedComponents(checker, source), relative('', file), wanted);
  const classes = lineage(checker, symbol) ?? [];
  const declaration = symbol.valueDeclaration as ts.ClassLikeDeclaration;
  const type = classes.map((each) => tokenIn(checker, each)).find((token) => token !== undefined);
  if (type === undefined) {
    throw errorAt(declaration, "the constructor must name the type by a constant, as in super('acme:web:Page', name)");
  }
  const [, args] = checker.getTypeOfSymbol(symbol).getConstructSignatures()[0]?.parameters ?? [];
  const description = ts.displayPartsToString(symbol.getDocumentationComment(checker));
  return { checker, exportName, declaration, type, description, args: args && checker.getTypeOfSymbol(args) };
}
