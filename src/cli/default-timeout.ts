/** The seconds that a search gets when no --timeout is given. */
export const DEFAULT_TIMEOUT = 60;
