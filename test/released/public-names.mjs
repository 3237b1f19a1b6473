// Lists every name that a built checkout offers its users, one line for each.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';

const ELEMENT_LISTS = ['attributes', 'events', 'slots', 'cssParts', 'cssStates', 'cssProperties'];

const readJson = (root, path) => JSON.parse(readFileSync(join(root, path), 'utf8'));

function elementNames(root) {
  return readJson(root, 'custom-elements.json')
    .modules.flatMap((module) => module.declarations)
    .flatMap((element) =>
      ELEMENT_LISTS.flatMap((list) =>
        (element[list] ?? []).map(({ name }) => `<${element.tagName}> ${list} "${name}"`),
      ),
    );
}

/** What a type inherits from the DOM or from Lit is not ours to keep. */
const isOurs = ({ name, declarations = [] }) =>
  name !== '#private' &&
  declarations.some((node) => !node.getSourceFile().fileName.includes('/node_modules/'));

/** A union gives the members of each of its types, and its strings. */
function membersOf(type) {
  if (type.isUnion()) return type.types.flatMap(membersOf);
  if (type.isStringLiteral()) return [`"${type.value}"`];
  return type
    .getProperties()
    .filter(isOurs)
    .map(({ name }) => name);
}

async function exportedNames(root) {
  const entries = Object.entries(readJson(root, 'package.json').exports);
  const modules = entries.filter(([, target]) => target.default);
  const program = ts.createProgram(
    modules.map(([, { types }]) => join(root, types)),
    { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const names = entries.map(([entry]) => `entry ${entry}`);
  for (const [entry, { types, default: code }] of modules) {
    const values = Object.keys(await import(pathToFileURL(join(root, code))));
    names.push(...values.map((name) => `entry ${entry} exports ${name}`));
    const module = checker.getSymbolAtLocation(program.getSourceFile(join(root, types)));
    for (const exported of checker.getExportsOfModule(module)) {
      const isAlias = exported.flags & ts.SymbolFlags.Alias;
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
      names.push(`entry ${entry} declares ${exported.name}`);
      for (const [kind, flags, type] of [
        ['value', ts.SymbolFlags.Value, checker.getTypeOfSymbol(symbol)],
        ['type', ts.SymbolFlags.Type, checker.getDeclaredTypeOfSymbol(symbol)],
      ]) {
        if (!(symbol.flags & flags)) continue;
        names.push(...membersOf(type).map((member) => `${kind} ${exported.name}.${member}`));
      }
    }
  }
  return names;
}

export const publicNames = async (root) =>
  [...new Set([...(await exportedNames(root)), ...elementNames(root)])].sort();
