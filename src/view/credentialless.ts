/** Whether a view shows an untrusted scene, whose URLs must be requested without credentials. */
export const isCredentialless = (view: Element): boolean => view.hasAttribute('credentialless');
