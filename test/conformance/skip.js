export const REFUSED = 'it is rightly refused, and has no pixels';

/** Ends a Mocha test as skipped. The reason goes in the title, which is all that reaches the report. */
export function skip(context, reason) {
  context.test.title += ` # ${reason}`;
  context.skip();
}
