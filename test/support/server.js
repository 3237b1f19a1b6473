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
 * `offline`, `failures` (answer 503 that many times), `needs` (text that request headers must hold)
 * and `endless` (send the body and stay open, for `push()` and `hangUp()`).
 */
export async function serve(body, options = {}) {
  const path = await executeServerCommand('serve', {
    type: body.type,
    ...options,
    base64: await base64(body),
  });
  const url = new URL(path, location.href);
  const elsewhere = new URL(url);
  elsewhere.hostname = url.hostname === 'localhost' ? '127.0.0.1' : 'localhost';
  const configure = (changes) => executeServerCommand('configure', { path, ...changes });
  return {
    url: url.href,
    crossOriginUrl: elsewhere.href,
    configure,
    release: () => configure({ holdAt: null }),
    replace: async (next, changes) => configure({ ...changes, base64: await base64(next) }),
    push: async (more, times = 1) =>
      executeServerCommand('push', { path, times, base64: await base64(more) }),
    hangUp: (abruptly) => executeServerCommand('hang-up', { path, abruptly }),
    /** `{ requests, aborted, finished, headers, statuses, streaming }`, once `field` has reached `count`. */
    log: (field, count = 1) => executeServerCommand('log', { path, field, count }),
  };
}
