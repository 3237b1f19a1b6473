/**
 * Makes a request through the page's fetch hook.
 *
 * Fetch removes `Authorization` from a request that is redirected to another origin, but keeps any
 * other header, such as an API key. So for the page's own origin the hook gets a `same-origin`
 * request, which fails before it leaves that origin, and we follow such a redirect ourselves.
 */
import { loadError, transient } from '../image-error.js';
import type { FetchHook } from '../settings.js';
import type { ImageAddress } from './address.js';

type View = typeof globalThis;
type Send = (init: RequestInit) => Promise<Response>;

async function call(hook: FetchHook, request: Request): Promise<Response> {
  const response = await hook(request);
  if (typeof response?.status !== 'number') throw new Error('it gave no Response');
  return response;
}

/**
 * Sends a request without cross-origin credentials, and again with them if that fails and `init`
 * allows them. A CDN that allows `*` refuses a request with cookies, but another may need them.
 */
async function withEitherCredentials(send: Send, init: RequestInit): Promise<Response | undefined> {
  const attempt = (credentials: RequestCredentials): Promise<Response | undefined> =>
    send({ ...init, credentials }).catch(() => undefined);
  const reply = await attempt('same-origin');
  const wantsMore = !reply || (reply.type === 'cors' && !reply.ok);
  return (wantsMore && init.credentials === 'include' && (await attempt('include'))) || reply;
}

/**
 * Returns the cross-origin response, if the request `tried` failed because it was redirected there.
 */
async function followRedirect(
  view: View,
  hook: FetchHook,
  tried: Request,
  init: RequestInit,
): Promise<Response | undefined> {
  const { url } = tried;
  const headers = new Headers(init.headers);
  const authorization = tried.headers.get('authorization');
  if (authorization) headers.set('authorization', authorization);
  const reply =
    (await withEitherCredentials((each) => view.fetch(url, each), { ...init, headers })) ??
    (await view.fetch(url, { ...init, mode: 'no-cors' }).catch(() => undefined));
  if (!reply || reply.type !== 'basic') return reply;
  const held = [...tried.headers.keys()].filter((name) => !headers.has(name));
  // The server wants an Authorization header, so the hook must be adding it to a copy of the
  // request, where we cannot see it.
  if (held.length === 0 && reply.status === 401 && reply.headers.has('www-authenticate'))
    return withEitherCredentials((each) => call(hook, new view.Request(url, each)), init);
  if (reply.status !== 401 && reply.status !== 403) return undefined;
  const reason =
    `the fetch hook failed. If the server redirects to another origin, the hook's headers ` +
    `would follow, and the hook must allow that with fetch(request, { mode: 'cors' })`;
  throw transient(loadError('NS_ERROR_NOT_AVAILABLE', url, reason));
}

/** Sends a request through `hook`. Rejects with an `ImageError`. */
export async function requestThrough(
  hook: FetchHook,
  view: View,
  { url, sameOrigin }: ImageAddress,
  init: RequestInit,
): Promise<Response> {
  init = { ...init, mode: 'cors' };
  const request = new view.Request(url, { ...init, mode: sameOrigin ? 'same-origin' : 'cors' });
  // `new Request(otherUrl, request)` reads this property, and a hook that does that must be able to
  // reach another origin.
  Object.defineProperty(request, 'mode', { value: 'cors' });
  try {
    return await call(hook, request);
  } catch (error) {
    const mayHaveLeft = sameOrigin && (error as Error | null)?.name === 'TypeError';
    const reply = mayHaveLeft && (await followRedirect(view, hook, request, init));
    if (reply) return reply;
    const reason = `the fetch hook failed (${String(error)})`;
    throw transient(loadError('NS_ERROR_NOT_AVAILABLE', url, reason, error));
  }
}
