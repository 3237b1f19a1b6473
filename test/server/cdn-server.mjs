// Serves dist/cdn uncached at /cdn/, and holds or refuses the chunks that a test names.
import { EventEmitter, once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';

export function cdnServer() {
  /** By browser, since several run at once: `{ requests, faults }`, which know a chunk by its name. */
  const copies = new Map();
  const changes = new EventEmitter().setMaxListeners(0);
  const until = async (condition) => {
    while (!condition()) await once(changes, 'change');
  };
  const commands = {
    /** `faults` maps names to `'hold'` or `'refuse'`. Gives the names asked for since the last call. */
    'cdn-faults'({ copy, faults }) {
      const requests = copies.get(copy)?.requests ?? [];
      copies.set(copy, { faults, requests: [] });
      changes.emit('change');
      return requests;
    },
    async 'cdn-asked'({ copy, name }) {
      await until(() => copies.get(copy).requests.includes(name));
      return true;
    },
  };
  return {
    plugin: {
      name: 'cdn-server',
      executeCommand: ({ command, payload }) => commands[command]?.(payload),
    },
    async middleware(context, next) {
      const [, copy, file] = /^\/cdn\/(\w+)\/(.*)/.exec(context.path) ?? [];
      if (!copies.has(copy)) return next();
      const name = file.replace(/(-[\w-]{8})?\.js$/, '');
      copies.get(copy).requests.push(name);
      changes.emit('change');
      await until(() => copies.get(copy).faults[name] !== 'hold');
      const refused = copies.get(copy).faults[name] === 'refuse';
      const body = await readFile(new URL(`../../dist/cdn/${basename(file)}`, import.meta.url));
      context.respond = false;
      context.res
        .writeHead(refused ? 503 : 200, {
          'content-type': 'text/javascript',
          'cache-control': 'no-store',
        })
        .end(refused ? '' : body);
    },
  };
}
