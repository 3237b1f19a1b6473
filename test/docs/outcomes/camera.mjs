export const OUTCOMES = {};
