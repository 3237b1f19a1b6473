// Reads the manual for the tests. Each block of js, html, css or json in it has an outcome in the
// `outcomes` folder, in the page's order: `[given, expression, expected]`. The code `given` runs
// before the snippet, and `expression` after it. An outcome of `CONTINUED` joins a snippet to the next,
// for a guide that builds one page step by step.
import { readdirSync, readFileSync } from 'node:fs';

export const CONTINUED = 'continued';

/** The path and the text of the README and of each page under `docs`, in the checkout at `root`. */
export function readPages(root) {
  const docs = readdirSync(new URL('docs', root), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll('\\', '/')}`);
  return ['README.md', ...docs].map((name) => ({
    name,
    text: readFileSync(new URL(name, root), 'utf8'),
  }));
}

/** Makes one HTML snippet of several, with all their code in one module. */
function joined(snippets) {
  let [markup, code] = ['', ''];
  for (const { language, snippet } of snippets) {
    if (language === 'js') code += snippet;
    else if (language === 'css') markup += `<style>${snippet}</style>`;
    else
      markup += snippet.replace(
        /<script type="module">(.*?)<\/script>/gs,
        (_, own) => ((code += own), ''),
      );
  }
  return { language: 'html', snippet: `${markup}<script type="module">${code}</script>` };
}

/** Each page with its `snippets`, their `outcomes`, and the `examples` to run that follow from both. */
export async function readManual(root) {
  const folder = new URL('test/docs/outcomes/', root);
  const OUTCOMES = {};
  for (const file of readdirSync(folder))
    Object.assign(OUTCOMES, (await import(new URL(file, folder))).OUTCOMES);
  // The reference's examples are fragments, which its generator checks against the types.
  const pages = readPages(root).filter(({ name }) => name !== 'docs/reference.md');
  return pages.map(({ name, text }) => {
    const outcomes = OUTCOMES[name] ?? [];
    const blocks = text.matchAll(/^```(js|html|css|json)\n(.*?)^```/gms);
    const snippets = Array.from(blocks, ([, language, snippet]) => ({ language, snippet }));
    const steps = [];
    const examples = snippets.flatMap((snippet, index) => {
      steps.push(snippet);
      if (outcomes[index] === CONTINUED) return [];
      const [given, expression, expected] = outcomes[index] ?? [];
      const whole = steps.length > 1 ? joined(steps) : snippet;
      steps.length = 0;
      return { name: `${name}, snippet ${index + 1}`, ...whole, given, expression, expected };
    });
    return { name, snippets, outcomes, examples };
  });
}
