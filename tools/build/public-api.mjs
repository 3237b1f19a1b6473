// Reads what each entry of the package exports, with its doc comments, from the TypeScript sources.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('../..', import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'));

export const { options: COMPILER_OPTIONS } = ts.convertCompilerOptionsFromJson(
  readJson('tsconfig.json').compilerOptions,
  root,
);

/** The entries that are built from a source file. The main one only repeats the others' names. */
export const ENTRIES = Object.entries(readJson('package.json').exports)
  .filter(([name, { types }]) => name !== '.' && types?.startsWith('./dist/types/'))
  .map(([name, { types }]) => ({
    name: name.replace('.', 'moz-elements'),
    source: join(root, types.replace('./dist/types/', '').replace('.d.ts', '.ts')),
  }));

/** An entry that defines elements passes its classes on as constants, which have no comments. */
const declaringFile = (source) => source.replace(/define\.ts$/, 'api.ts');

export const program = ts.createProgram(
  ENTRIES.flatMap(({ source }) => [source, declaringFile(source)]),
  COMPILER_OPTIONS,
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const entries = ENTRIES.map((entry) => ({ ...entry, all: exportsOf(entry.source) }));
const exported = entries.flatMap(({ all }) => all);
const exportedNames = new Set(exported.map(({ name }) => name));
const listed = new Set(exported.map(({ symbol }) => symbol));

const MOST_CHOICES = 12;

/** Whether a type is a few literal values or a tuple, which say more than a name that is not exported. */
function isPlain(type) {
  const choices = type.isUnion() ? type.types : [type];
  if (checker.isTupleType(type)) return true;
  return choices.length <= MOST_CHOICES && choices.every((each) => each.isLiteral());
}

/** Prints a type as the source has it, but spells out those that a reader could not look up. */
function print(type) {
  const { InTypeAlias, NoTruncation, UseSingleQuotesForStringLiteralType } = ts.NodeBuilderFlags;
  function spellOut(node) {
    const isIndirect =
      ts.isIndexedAccessTypeNode(node) || ts.isTypeOperatorNode(node) || ts.isTypeQueryNode(node);
    const isPrivate = ts.isTypeReferenceNode(node) && !exportedNames.has(node.typeName.getText());
    const resolved = (isIndirect || isPrivate) && checker.getTypeFromTypeNode(node);
    if (!resolved || !isOurs(resolved.aliasSymbol?.declarations[0] ?? node) || !isPlain(resolved))
      return ts.visitEachChild(node, spellOut, undefined);
    return checker.typeToTypeNode(
      resolved,
      undefined,
      InTypeAlias | NoTruncation | UseSingleQuotesForStringLiteralType,
    );
  }
  return printer.printNode(ts.EmitHint.Unspecified, spellOut(type), type.getSourceFile());
}

const oneLine = (text) => text.replace(/\s*\n\s*/g, ' ');
const isOurs = (node) => !node.getSourceFile().fileName.includes('/node_modules/');
const isInternal = (node) =>
  ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');
const hasModifier = (node, flags) => Boolean(ts.getCombinedModifierFlags(node) & flags);
const isHidden = (node) =>
  isInternal(node) || hasModifier(node, ts.ModifierFlags.NonPublicAccessibilityModifier);

function commentOf(symbol) {
  const examples = symbol.getJsDocTags(checker).filter(({ name }) => name === 'example');
  return {
    description: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
    examples: examples.map(({ text }) =>
      ts
        .displayPartsToString(text)
        .replace(/^```.*$/gm, '')
        .trim(),
    ),
  };
}

/** A type as the source writes it, which keeps its aliases, or else as it is inferred. */
const typeOf = (node) =>
  node.type
    ? oneLine(print(node.type))
    : checker.typeToString(checker.getTypeAtLocation(node), node, ts.TypeFormatFlags.NoTruncation);

function parameter(node) {
  const name = ts.isIdentifier(node.name) ? node.name.text : 'options';
  const optional = node.questionToken || node.initializer;
  return `${node.dotDotDotToken ? '...' : ''}${name}${optional ? '?' : ''}: ${typeOf(node)}`;
}

function signaturesOf(name, signatures) {
  return signatures
    .filter(({ declaration }) => !declaration || !isHidden(declaration))
    .map((signature) => {
      const { parameters = [], type } = signature.declaration ?? {};
      return {
        call: `${name}(${parameters.map(parameter).join(', ')})`,
        returns: type ? oneLine(print(type)) : checker.typeToString(signature.getReturnType()),
      };
    });
}

function member(symbol, prefix) {
  const [node] = symbol.declarations;
  const name = prefix + symbol.name;
  const common = { name, ...commentOf(symbol) };
  if (symbol.flags & ts.SymbolFlags.Method) {
    const type = checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
    return { ...common, signatures: signaturesOf(name, type.getCallSignatures()) };
  }
  const getterAlone = (symbol.flags & ts.SymbolFlags.Accessor) === ts.SymbolFlags.GetAccessor;
  return {
    ...common,
    type: ts.isSetAccessor(node) ? typeOf(node.parameters[0]) : typeOf(node),
    optional: Boolean(symbol.flags & ts.SymbolFlags.Optional),
    readonly: getterAlone || hasModifier(node, ts.ModifierFlags.Readonly),
  };
}

/** The public members of a type, without those of the DOM, of Lit, or of a base that is listed itself. */
function membersOf(type, { prefix = '', bases = [] } = {}) {
  return type
    .getProperties()
    .filter(({ name }) => !/^(#|__@|prototype$)|EventListener$/.test(name))
    .filter(({ declarations }) => declarations?.every((node) => isOurs(node) && !isHidden(node)))
    .filter(
      ({ name, declarations }) =>
        !bases.some((base) => base.getProperty(name)?.declarations[0] === declarations[0]),
    )
    .map((symbol) => member(symbol, prefix));
}

/** An export's kind, comment, and whichever of `signatures`, `members` and `definition` it has. */
function describe({ name, symbol, isValue }) {
  const [node] = symbol.declarations;
  const common = { name, ...commentOf(symbol) };
  if (symbol.flags & ts.SymbolFlags.Function) {
    const signatures = signaturesOf(name, checker.getTypeOfSymbol(symbol).getCallSignatures());
    return { ...common, kind: 'function', signatures };
  }
  if (symbol.flags & ts.SymbolFlags.Variable)
    return { ...common, kind: 'constant', members: membersOf(checker.getTypeOfSymbol(symbol)) };

  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (ts.isTypeAliasDeclaration(node)) {
    const members = type.isUnion() ? [] : membersOf(type);
    const definition = members.length > 0 ? undefined : `type ${name} = ${print(node.type)};`;
    return { ...common, kind: 'type', members, definition };
  }
  const bases = checker
    .getBaseTypes(type)
    .filter((base) => base.isClassOrInterface())
    .filter(
      (base) => listed.has(base.symbol) || base.symbol?.declarations.every((each) => !isOurs(each)),
    );
  const described = {
    ...common,
    kind: ts.isClassDeclaration(node) ? 'class' : 'type',
    bases: bases.map((base) => base.symbol.name),
    members: membersOf(type, { bases }),
  };
  if (!ts.isClassDeclaration(node) || !isValue) return described;
  const statics = checker.getTypeOfSymbol(symbol);
  const inherited = bases.map((base) => checker.getTypeOfSymbol(base.symbol));
  described.members.push(...membersOf(statics, { prefix: `${name}.`, bases: inherited }));
  const constructors = signaturesOf(`new ${name}`, statics.getConstructSignatures());
  return { ...described, signatures: constructors.map(({ call }) => ({ call })) };
}

function exportsOf(source) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(declaringFile(source)));
  return checker.getExportsOfModule(module).map((each) => {
    const isAlias = each.flags & ts.SymbolFlags.Alias;
    const target = isAlias ? checker.getAliasedSymbol(each) : each;
    // A constant that holds a class, as `LayerView` is, is described by that class.
    const held = target.flags & ts.SymbolFlags.Variable && checker.getTypeOfSymbol(target).symbol;
    const symbol = held?.flags & ts.SymbolFlags.Class ? held : target;
    const isValue =
      Boolean(symbol.flags & ts.SymbolFlags.Value) &&
      !each.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
    return { name: each.name, symbol, isValue };
  });
}

/** Each entry with its `own` exports, described, and the names that it `shares` with an earlier one. */
export function readPublicApi() {
  const seen = new Set();
  return entries.map(({ name, source, all }) => {
    all.sort((a, b) => a.name.localeCompare(b.name, 'en'));
    const shares = all.filter((each) => seen.has(each.name)).map((each) => each.name);
    const own = all.filter((each) => !seen.has(each.name));
    for (const each of own) seen.add(each.name);
    const values = own.filter(({ isValue }) => isValue).map((each) => each.name);
    return { name, source, shares, values, own: own.map(describe) };
  });
}
