/** Whether a view shows a scene that is not trusted, whose URLs are then asked for with no credentials. */
export const isCredentialless = (view: Element): boolean => view.hasAttribute('credentialless');
