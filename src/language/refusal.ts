/** A request that cannot be met, with the reason in words for the user. */
export class UserError extends Error {}
