/**
 * Called as long work advances, with the name of its step and, if that step counts items, how many are done of how
 * many.
 */
export type Progress = (step: string, done?: number, total?: number) => void;
