import { loadError, type ImageError } from '../image-error.js';

/** The answers of a content policy, and the values of `imageBlockingStatus`. */
export const ContentPolicy = Object.freeze({
  /** The image may load. */
  ACCEPT: 1,
  /** This one request is refused. */
  REJECT_REQUEST: -1,
  /** The user wants no images: the element is `:state(user-disabled)`. */
  REJECT_TYPE: -2,
  /** Nothing from this server is wanted: the element is `:state(suppressed)`. */
  REJECT_SERVER: -3,
  /**
   * The load is refused for another reason. A policy that throws or returns an invalid value counts
   * as this.
   */
  REJECT_OTHER: -4,
} as const);

/** Answers, with a `ContentPolicy` value, whether `element` may load the absolute `url`. */
export type ContentPolicyCheck = (url: string, element: Element) => number;

export interface Refusal {
  readonly status: number;
  readonly error: ImageError;
}

function answerOf(policy: ContentPolicyCheck, url: string, element: Element): number {
  try {
    const answer = policy(url, element);
    if (Object.values<number>(ContentPolicy).includes(answer)) return answer;
    throw new TypeError(
      `A content policy must return a ContentPolicy value, not ${String(answer)}`,
    );
  } catch (error) {
    // Fail closed, so that a broken policy does not allow what it was meant to block.
    reportError(error);
    return ContentPolicy.REJECT_OTHER;
  }
}

/** Asks each policy in turn, and returns the first refusal, if there is one. */
export function askPolicies(
  policies: readonly ContentPolicyCheck[],
  url: string,
  element: Element,
): Refusal | undefined {
  for (const policy of policies) {
    const status = answerOf(policy, url, element);
    if (status === ContentPolicy.ACCEPT) continue;
    const [name] = Object.entries(ContentPolicy).find(([, value]) => value === status)!;
    const reason = `a content policy answered ${name}`;
    return { status, error: loadError('NS_ERROR_CONTENT_BLOCKED', url, reason) };
  }
  return undefined;
}
