import { executeServerCommand } from '@web/test-runner-commands';

async function base64(body) {
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([body]));
  await new Promise((resolve) => (reader.onload = resolve));
  return reader.result.split(',')[1] ?? '';
}

/**
 * Puts a file on the loopback server. Options: `status`, `type`, `headers`, `chunked`, `cutAt` (drop
 * the connection after that many bytes) `holdAt` (send that many, then wait for `release()`),
 * `silent` (send not even the headers until then), `byCookie` (the `path` to answer as, for each cookie),
 * `offline`, `failures` (answer 503 that many times), `needs` (text that request headers must hold)
 * and `endless` (send the body and stay open, for `push()` and `hangUp()`).
 */
export async function serve(body, options = {}) {
  const { path, siblingPort } = await executeServerCommand('serve', {
    type: body.type,
    ...options,
    base64: await base64(body),
  });
  const url = new URL(path, location.href);
  const elsewhere = new URL(url);
  elsewhere.hostname = url.hostname === 'localhost' ? '127.0.0.1' : 'localhost';
  const configure = (changes) => executeServerCommand('configure', { path, ...changes });
  return {
    path,
    url: url.href,
    /** Another origin, but of the same site, so that it is sent the page's cookies. */
    siblingUrl: Object.assign(new URL(url), { port: siblingPort }).href,
    crossOriginUrl: elsewhere.href,
    configure,
    release: () => configure({ holdAt: null, silent: false }),
    replace: async (next, changes) => configure({ ...changes, base64: await base64(next) }),
    push: async (more, times = 1) =>
      executeServerCommand('push', { path, times, base64: await base64(more) }),
    hangUp: (abruptly) => executeServerCommand('hang-up', { path, abruptly }),
    /** `{ requests, aborted, finished, headers, statuses, methods, streaming }`, once `field` has reached `count`. */
    log: (field, count = 1) => executeServerCommand('log', { path, field, count }),
  };
}
