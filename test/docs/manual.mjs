import { readdirSync, readFileSync } from 'node:fs';

/** The README and the docs of the checkout at `root`, each page with its snippets and their outcomes. */
export async function readManual(root) {
  const folder = new URL('test/docs/outcomes/', root);
  const OUTCOMES = {};
  for (const file of ['../outcomes.mjs', ...readdirSync(folder)])
    Object.assign(OUTCOMES, (await import(new URL(file, folder))).OUTCOMES);
  const docs = readdirSync(new URL('docs', root)).filter((name) => name.endsWith('.md'));
  return ['README.md', ...docs.map((name) => `docs/${name}`)].map((name) => {
    const text = readFileSync(new URL(name, root), 'utf8');
    const outcomes = OUTCOMES[name] ?? [];
    const snippets = text.matchAll(/^```(js|html|css|json)\n(.*?)^```/gms);
    const examples = Array.from(snippets, ([, language, snippet], index) => {
      const [given, expression, expected] = outcomes[index] ?? [];
      const title = `${name}, snippet ${index + 1}`;
      return { name: title, language, snippet, given, expression, expected };
    });
    return { name, text, outcomes, examples };
  });
}
